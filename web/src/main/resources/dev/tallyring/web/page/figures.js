// What stands beside a chart: the figures of its whole range, and its peaks.

import { ask, messageOf } from "./api.js";
import { el, patch } from "./dom.js";
import { examining } from "./range.js";
import { fields, formatPeriod, formatTime, iso } from "./time.js";
import { formatValue, unitOfSum } from "./units.js";
import { currentZone, link } from "./view.js";

/** @import { Visit } from "./main.js" */
/** @import { Picture } from "./scenes.js" */

/** The aggregates that say most about each sort of chart, with their names. */
const FIGURES = {
  counter: { sum: "Total", rate: "Mean" },
  span: { mean: "Mean", min: "Lowest" },
  gauge: { mean: "Mean", min: "Lowest" },
  percentiles: { p50: "p50", p99: "p99", mean: "Mean", count: "Samples" },
};

export class Figures {
  #period = el("p", { class: "covered muted", title: "The range, widened to whole columns" });
  #totals = el("dl", { class: "totals" });
  #peaks = el("div", { class: "peaks" });
  element = el("aside", { class: "panel" }, this.#period, this.#totals, this.#peaks);

  /** @param {Visit} visit @param {Picture} picture @param {string | undefined} combine */
  async show({ view, signal }, picture, combine) {
    patch(this.#peaks, el("h2", {}, "Peaks"), peakList(picture, view.at));
    const { edges, total, cutsBuckets } = picture.plot;
    const [from, to] = [edges[0], edges[edges.length - 1]];
    const names = FIGURES[total.p99 ? "percentiles" : picture.metric.kind];
    const question = {
      selector: view.selector,
      from: iso(from),
      to: iso(to),
      agg: Object.keys(names).join(),
      combine,
    };
    // The chart is worth seeing even if these fail.
    const row = await ask("query", question, signal).then(
      ([row]) => row,
      (error) => /** @type {import("./api.js").Row} */ ({ reason: messageOf(error) }),
    );
    if (signal.aborted) {
      return;
    }
    const doubt = row.reason !== "rounded" && row.reason;
    const summed = unitOfSum(picture.unit);
    const figures = Object.entries(names).map(([aggregate, name]) => {
      // Part of a bucket gets all of its sum or none, which is not worth showing.
      const value = doubt && cutsBuckets ? undefined : row[aggregate];
      const unit = aggregate === "sum" || aggregate === "count" ? summed : picture.unit;
      const text = typeof value === "number" ? (doubt ? "~" : "") + formatValue(value, unit) : "–";
      return el(
        "div",
        { title: doubt && `Not exact: ${doubt}` },
        el("dt", { class: "muted" }, name),
        el("dd", {}, text),
      );
    });
    patch(this.#period, formatPeriod(from, to, currentZone()));
    patch(this.#totals, ...figures);
  }

  clear() {
    patch(this.#period);
    patch(this.#totals);
    patch(this.#peaks);
  }
}

/** @param {Picture} picture @param {string | undefined} at the second that is examined */
function peakList({ plot, unit, range }, at) {
  const zone = currentZone();
  const isOneYear = fields(range.from, zone).year === fields(range.to, zone).year;
  const items = plot.peaks.map(({ second, value, exact }, i) => {
    const { day, time } = fields(second, zone);
    return el(
      "a",
      {
        href: link(examining(second)),
        "data-key": i + 1,
        "aria-current": `${second}` === at && "true",
        title: !exact && "Not exact: point at it in the chart for the reason",
      },
      el("span", { class: "rank" }, `${i + 1}`),
      el("b", {}, (exact ? "" : "~") + formatValue(value, unit)),
      el("span", { class: "muted" }, isOneYear ? `${day}, ${time}` : formatTime(second, zone)),
    );
  });
  return items.length > 0
    ? el("nav", { "aria-label": "Peaks" }, ...items)
    : el("p", { class: "muted" }, "None in this range.");
}
