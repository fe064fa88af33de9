// One metric in the overview: its sparkline, its peak and its last activity.

import { ask, messageOf } from "./api.js";
import { el, patch } from "./dom.js";
import { columnAt, doubtAt, layersOf, valuesOf } from "./layers.js";
import { meterOf, showing } from "./meters.js";
import { paintDot, paintDoubts, paintLayers, paintPeriod } from "./paint.js";
import { scaleFor } from "./scale.js";
import { spellSelector } from "./selector.js";
import { formatAge, formatTime } from "./time.js";
import { formatValue } from "./units.js";
import { currentZone, link, opening } from "./view.js";

/** @import { Metric, Plot } from "./api.js" */
/** @import { Visit } from "./main.js" */

const COLUMNS = 200;

export class Card {
  isInSight = false;
  #canvas = el("canvas");
  #cursor = el("i", { hidden: true });
  #foot = el("footer");
  /** @type {{ plot: Plot, from: number, to: number, now: number } | undefined} */
  #drawn;
  /** Where the cursor is, from 0 to 1. @type {number | undefined} */
  #share;

  /** @param {Metric} metric @param {(share: number | undefined) => void} onPoint */
  constructor(metric, onPoint) {
    this.metric = metric;
    this.meter = meterOf(metric);
    const { title } = this.meter;
    this.text = `${metric.name} ${title ?? ""}`.toLowerCase();
    this.element = el(
      "a",
      { class: "card pending", "data-metric": metric.name },
      el("h3", { title: metric.name }, title ?? metric.name),
      el("p", { class: "muted" }, title ? metric.name : metric.kind),
      el("div", { class: "spark" }, this.#canvas, this.#cursor),
      this.#foot,
    );
    this.#canvas.addEventListener("pointermove", ({ offsetX }) =>
      onPoint(offsetX / this.#canvas.clientWidth),
    );
    this.#canvas.addEventListener("pointerleave", () => onPoint(undefined));
  }

  /** @param {Visit} visit */
  async show({ catalog, range, signal }) {
    const { metric, meter } = this;
    const selector = spellSelector({ metric: metric.name, conditions: [] });
    this.element.href = link(opening(selector));
    if (!this.isInSight) {
      return;
    }
    try {
      const { combine } = showing(metric, meter.show);
      const plot = await ask("plot", { selector, ...range, combine, columns: COLUMNS }, signal);
      const [from, to] = [plot.edges[0], Math.max(range.to, ...plot.edges)];
      this.#drawn = { plot, from, to, now: catalog.now };
      this.#draw(plot, from, to);
      this.point(this.#share);
    } catch (error) {
      if (signal.aborted) {
        return;
      }
      this.#drawn = undefined;
      this.#canvas.width = 0;
      patch(this.#foot, el("span", { class: "doubt", title: messageOf(error) }, messageOf(error)));
    }
    this.element.classList.remove("pending");
  }

  /** Shows the peak of the column under the cursor, or else of all. @param {number | undefined} share */
  point(share) {
    this.#share = share;
    this.#cursor.hidden = share === undefined || !this.#drawn;
    if (!this.#drawn) {
      return;
    }
    const { plot, from, to, now } = this.#drawn;
    const muted = (/** @type {string} */ text) => el("span", { class: "muted" }, text);
    /** @type {(value: number | null, isExact: boolean) => Node} */
    const figure = (value, isExact) =>
      el("b", {}, (isExact ? "" : "~") + formatValue(value, this.meter.unit));
    if (share === undefined) {
      const [peak] = plot.peaks;
      const age = muted(formatAge(this.metric.last, now));
      age.title = `Last data: ${formatTime(this.metric.last, currentZone())}`;
      const highest = peak && el("span", {}, muted("peak "), figure(peak.value, peak.exact));
      patch(this.#foot, highest ?? muted("nothing in this range"), age);
    } else {
      const second = Math.floor(from + share * (to - from));
      const column = columnAt(plot.edges, second);
      const time = formatTime(plot.maxAt[column] ?? second, currentZone());
      this.#cursor.style.left = `${share * 100}%`;
      patch(this.#foot, figure(plot.total.max[column], !doubtAt(plot.total, second)), muted(time));
    }
  }

  /** @param {Plot} plot @param {number} from @param {number} to */
  #draw(plot, from, to) {
    const width = Math.round(this.#canvas.clientWidth * devicePixelRatio);
    const height = Math.round(this.#canvas.clientHeight * devicePixelRatio);
    Object.assign(this.#canvas, { width, height });
    const context = this.#canvas.getContext("2d");
    if (context) {
      const { color } = this.meter;
      const layers = layersOf(plot, this.metric, color);
      const { place } = scaleFor(valuesOf(layers), false, 1);
      const frame = {
        context,
        box: { left: 0, top: 0, width, height },
        x: (/** @type {number} */ second) => ((second - from) / (to - from)) * width,
        y: (/** @type {number} */ value) => (1 - place(value)) * (height - 2 * devicePixelRatio),
      };
      paintPeriod(frame, from, this.metric.first, "void");
      paintDoubts(frame, plot.total.doubts);
      paintLayers(frame, layers);
      for (const { second, value } of plot.peaks.slice(0, 1)) {
        const column = columnAt(plot.edges, second);
        paintDot(frame, (plot.edges[column] + plot.edges[column + 1]) / 2, value, color);
      }
    }
  }
}
