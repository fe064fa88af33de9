// What the charts of a plot show, and say under the pointer.

import { el } from "./dom.js";
import { columnAt, doubtAt, valuesOf } from "./layers.js";
import { paintDoubts, paintHeat, paintLayers, paintPeriod, paintStem } from "./paint.js";
import { logScale, scaleFor } from "./scale.js";
import { formatPeriod, formatTime } from "./time.js";
import { formatValue, unitOfSum } from "./units.js";
import { currentView, currentZone } from "./view.js";

/** @import { Heat, Metric, Plot } from "./api.js" */
/** @import { Scene } from "./chart.js" */
/** @import { Child } from "./dom.js" */
/** @import { Layer } from "./layers.js" */
/** @import { Frame } from "./paint.js" */
/** @import { Range } from "./range.js" */
/** @import { Unit } from "./units.js" */

/**
 * @typedef {object} Picture a plot, with all that it takes to draw it
 * @property {Plot} plot
 * @property {Layer[]} layers
 * @property {Metric} metric
 * @property {Unit} unit
 * @property {Range} range
 */

/** @param {Picture} picture @param {{ isLog: boolean, tickCount: number }} axis @returns {Scene} */
export function lineScene(picture, { isLog, tickCount }) {
  const { layers, plot } = picture;
  // The peaks are the total's, so they can stand above all groups.
  const peaks = plot.groups.length > 0 ? plot.peaks : [];
  return {
    ...common(picture),
    scale: scaleFor([...valuesOf(layers), ...peaks.map(({ value }) => value)], isLog, tickCount),
    paint(frame) {
      paintBackground(frame, picture);
      paintLayers(frame, layers);
      for (const { second, value } of peaks) {
        const column = columnAt(plot.edges, second);
        paintStem(
          frame,
          second,
          Math.max(...layers.map(({ low, high }) => (low && high?.[column]) ?? 0)),
          value,
        );
      }
    },
    describe: (second) =>
      describeColumn(picture, second, (column) => layerTable(picture, column, second)),
  };
}

/** @param {Picture} picture @param {Heat} heat @returns {Scene} */
export function heatScene(picture, heat) {
  const { bounds, counts } = heat;
  const { unit } = picture;
  const scale = logScale(bounds[0], bounds[bounds.length - 1], 6, 1);
  /** @param {number} column @param {number} place */
  const cell = (column, place) => {
    const band = bounds.findIndex((bound) => scale.place(bound) > place) - 1;
    const from = band > 0 ? `${formatValue(bounds[band], unit)} to` : "up to";
    const all = counts[column].reduce((sum, count) => sum + count, 0);
    const share = `${formatValue(counts[column][band] ?? 0, "count")} of ${formatValue(all, "count")} samples`;
    return (
      band >= 0 &&
      el("p", {}, el("b", {}, share), `: ${from} ${formatValue(bounds[band + 1], unit)}`)
    );
  };
  return {
    ...common(picture),
    scale,
    paint(frame) {
      paintBackground(frame, { ...picture, layers: [] });
      paintHeat(frame, picture.plot.edges, heat);
    },
    describe: (second, place) => describeColumn(picture, second, (column) => cell(column, place)),
  };
}

/** @param {Picture} picture */
function common({ plot, range, unit }) {
  const { edges, stepSeconds, maxAt } = plot;
  return {
    from: edges[0],
    to: Math.max(edges[edges.length - 1], range.to),
    stepSeconds,
    unit,
    pick: (/** @type {number} */ second) => maxAt[columnAt(edges, second)] ?? undefined,
  };
}

/** @param {Frame} frame @param {Picture} picture */
function paintBackground(frame, { layers, metric, plot, range }) {
  paintPeriod(frame, 0, metric.first, "void");
  paintPeriod(frame, plot.edges[plot.edges.length - 1], range.to, "void");
  paintDoubts(frame, plot.total.doubts, layers);
  const at = Number(currentView().at);
  paintPeriod(frame, at, at + 1, "moment");
}

/** @param {Picture} picture @param {number} second @param {(column: number) => Child} body @returns {Child[]} */
function describeColumn({ plot, layers, metric, unit }, second, body) {
  const { edges, total } = plot;
  const zone = currentZone();
  const column = columnAt(edges, second);
  if (column < 0) {
    return [el("p", {}, "This time is still to come.")];
  }
  const heading = el("h4", {}, formatPeriod(edges[column], edges[column + 1], zone));
  const reasons = new Set(
    [total, ...layers].flatMap((each) => doubtAt(each, second)?.reason ?? []),
  );
  if (edges[column + 1] <= metric.first && reasons.size === 0) {
    return [heading, el("p", {}, "Before this metric's first data.")];
  }
  const peakAt = plot.maxAt[column];
  const peak = el("b", {}, formatValue(total.max[column], unit));
  return [
    heading,
    body(column),
    peakAt !== null &&
      plot.stepSeconds > 1 &&
      el("p", {}, "Peak of ", peak, ` on ${formatTime(peakAt, zone)}`),
    peakAt !== null &&
      plot.stepSeconds === 1 &&
      plot.groups.length > 1 &&
      metric.kind !== "gauge" &&
      el("p", {}, peak, " in all"),
    ...[...reasons].map((reason) => el("p", { class: "doubt" }, `Not exact: ${reason}.`)),
  ];
}

/** @param {Picture} picture @param {number} column @param {number} second */
function layerTable({ plot, layers, metric, unit }, column, second) {
  const hasBands = layers.some(({ low, high }) => low && high && low[column] !== high[column]);
  const headings = plot.total.p99 ? ["p50", "p99", "max"] : ["min", "mean", "max"];
  const hasTotals = hasBands && metric.kind === "counter";
  const rows = layers.map((layer) => {
    const i = columnAt(layer.edges, second);
    const values = hasBands
      ? [layer.low?.[i], layer.line[i], layer.high?.[i]]
      : [layer.line[i] ?? layer.high?.[i]];
    const mark = doubtAt(layer, second) ? "~" : "";
    /** @type {(value: number | null | undefined, unit: Unit) => Node} */
    const cell = (value, unit) =>
      el("td", {}, (typeof value === "number" ? mark : "") + formatValue(value, unit));
    const mean = layer.line[i];
    const sum = mean && Math.round(mean * (layer.edges[i + 1] - layer.edges[i]));
    return el(
      "tr",
      {},
      el("th", {}, swatch(layer), layer.name),
      ...values.map((value) => cell(value, unit)),
      hasTotals && cell(sum, unitOfSum(unit)),
    );
  });
  const head = el(
    "tr",
    { class: "muted" },
    el("th"),
    ...headings.map((name) => el("td", {}, name)),
    hasTotals && el("td", {}, "total"),
  );
  return el("table", {}, hasBands && head, ...rows);
}

/** @param {Layer} layer */
export function swatch({ color, isDashed }) {
  return el("i", { class: `swatch ${isDashed ? "dashed" : color}` });
}
