// One second, examined: what it was made of, and what else was unusual then.

import { ask, messageOf } from "./api.js";
import { Chart } from "./chart.js";
import { el, notice, patch } from "./dom.js";
import { customaryColors, layersOf, readingAt } from "./layers.js";
import { meterOf } from "./meters.js";
import { lineScene } from "./scenes.js";
import { narrowed, parseSelector, valueName } from "./selector.js";
import { fields, formatTime, iso } from "./time.js";
import { formatValue } from "./units.js";
import { currentView, currentZone, link, opening } from "./view.js";

/** @import { Finding, Makeup, Metric } from "./api.js" */
/** @import { Visit } from "./main.js" */
/** @import { Unit } from "./units.js" */

const FINDINGS = 6;

export class Moment {
  #title = el("div", { class: "heading" });
  #parts = el("div", { class: "parts" });
  #findings = el("div", { class: "findings" });
  element = el(
    "section",
    { class: "moment", hidden: true },
    this.#title,
    el(
      "div",
      { class: "columns" },
      el("div", { class: "panel" }, el("h2", {}, "Unusual at that second"), this.#findings),
      el("div", { class: "panel" }, el("h2", {}, "Made of"), this.#parts),
    ),
  );
  /** @type {FindingChart[]} */
  #charts = [];
  /** The second that the charts are findings of. */
  #explained = Number.NaN;

  /** @param {Visit} visit @param {Metric} metric */
  async show(visit, metric) {
    const at = Number(visit.view.at);
    this.element.hidden = !Number.isInteger(at);
    if (!this.element.hidden) {
      /** @type {(place: Element) => (error: unknown) => void} */
      const report = (place) => (error) => {
        if (!visit.signal.aborted) {
          this.#explained = Number.NaN;
          place.replaceChildren(notice("This cannot be shown", messageOf(error)));
        }
      };
      await Promise.all([
        this.#showParts(visit, metric, at).catch(report(this.#parts)),
        this.#showFindings(visit, at).catch(report(this.#findings)),
      ]);
    }
  }

  close() {
    for (const chart of this.#charts.splice(0)) {
      chart.close();
    }
  }

  /** @param {Visit} visit @param {Metric} metric @param {number} at */
  async #showParts({ view, signal }, metric, at) {
    const { unit, show } = meterOf(metric);
    const combine = metric.kind === "gauge" && (view.show ?? show) === "sum" ? "sum" : undefined;
    const question = { selector: view.selector, at, combine };
    const { value, reason, labels } = await ask("parts", question, signal).catch((error) => {
      if (!signal.aborted) {
        this.#showTitle(at);
      }
      throw error;
    });
    this.#showTitle(at, value === undefined ? undefined : formatValue(value, unit), reason);
    const none =
      value === undefined ? "Nothing is known of this second." : "No label tells its parts apart.";
    patch(
      this.#parts,
      ...labels.map((makeup) => partList(makeup, unit)),
      labels.length === 0 && el("p", { class: "muted" }, none),
    );
  }

  /** @param {number} at @param {string} [value] @param {string} [reason] why it is not exact */
  #showTitle(at, value, reason) {
    patch(
      this.#title,
      el(
        "div",
        { class: "title" },
        el("h1", {}, value && el("span", { class: "value" }, value), formatTime(at, currentZone())),
        reason && el("p", { class: "doubt" }, `Not exact: ${reason}.`),
      ),
      el("a", { class: "button", href: link({ at: undefined }), "data-key": "Escape" }, "Close"),
    );
  }

  /** @param {Visit} visit @param {number} at */
  async #showFindings(visit, at) {
    if (at !== this.#explained) {
      this.close();
      this.#findings.replaceChildren(el("div", { class: "pending" }));
      if (!visit.isTick) {
        this.#title.scrollIntoView({ block: "nearest" });
      }
      const findings = await ask("explain", { at: iso(at), top: FINDINGS }, visit.signal);
      this.#explained = at;
      this.#charts = findings.flatMap((finding) => {
        const name = parseSelector(finding.selector).metric;
        return visit.catalog.metrics
          .filter((metric) => metric.name === name)
          .map((metric) => new FindingChart(finding, metric));
      });
      const ordinary = notice(
        "Nothing stands out",
        "Every metric was near its level of just before, as far as the store still knows.",
      );
      this.#findings.replaceChildren(
        ...(findings.length > 0 ? this.#charts.map((chart) => chart.element) : [ordinary]),
      );
    }
    await Promise.all(this.#charts.map((chart) => chart.show(visit)));
  }
}

/** The largest values of a label, as bars that narrow the chart. @param {Makeup} makeup @param {Unit} unit */
function partList({ label, parts, others }, unit) {
  const most = Math.max(...parts.map(({ amount }) => Math.abs(amount))) || 1;
  const rows = parts.map(({ value, amount }) =>
    el(
      "a",
      {
        href: link({
          selector: narrowed(currentView().selector ?? "", { label, operator: "=", value }),
        }),
        title: valueName(value),
      },
      el("span", {}, valueName(value)),
      el("b", {}, formatValue(amount, unit)),
      el("progress", { max: most, value: Math.abs(amount), "aria-hidden": "true" }),
    ),
  );
  return el(
    "div",
    {},
    el("h3", { class: "muted" }, label),
    ...rows,
    others > 0 && el("p", { class: "muted" }, `and ${others} more`),
  );
}

class FindingChart {
  #link = el("a");
  #readout = el("p");

  /** @param {Finding} finding @param {Metric} metric */
  constructor(finding, metric) {
    this.finding = finding;
    this.metric = metric;
    this.chart = new Chart(finding.selector);
    const conditions = parseSelector(finding.selector).conditions.map(({ label, value }) =>
      el("span", { class: "chip" }, `${label} = ${valueName(value)}`),
    );
    this.#link.append(el("b", {}, meterOf(metric).title ?? metric.name), ...conditions);
    this.#link.title = finding.selector;
    this.element = el("div", { class: "finding" }, this.#link, this.#readout, this.chart.element);
  }

  /** @param {Visit} visit */
  async show({ view, range, signal }) {
    const { finding, metric } = this;
    const { unit, color } = meterOf(metric);
    const [customary] = parseSelector(finding.selector).conditions.flatMap(({ value }) =>
      customaryColors(value),
    );
    const since = finding.since && fields(Date.parse(finding.since) / 1000, currentZone()).time;
    this.#link.href = link({ ...opening(finding.selector), at: view.at });
    const plot = await ask("plot", { selector: finding.selector, ...range, columns: 300 }, signal);
    const picture = {
      plot,
      layers: layersOf(plot, metric, customary ?? color),
      metric,
      unit,
      range,
    };
    this.chart.show({
      ...lineScene(picture, { isLog: false, tickCount: 3 }),
      onCursor: (second) => {
        const { value, exact, remark } =
          second === undefined
            ? { ...finding, remark: `usually ${formatValue(finding.usual, unit)}` }
            : readingAt(plot, second);
        patch(
          this.#readout,
          el("b", {}, (exact ? "" : "~") + formatValue(value, unit)),
          el("span", { class: "muted" }, ` ${remark}`),
          since && el("span", { class: "muted since" }, `since ${since}`),
        );
      },
    });
  }

  close() {
    this.chart.close();
  }
}
