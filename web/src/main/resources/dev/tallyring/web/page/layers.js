// Turns a plot into the layers of a picture: which values are drawn, and in which colour.

import { meterOf } from "./meters.js";
import { valueName } from "./selector.js";

/** @import { Doubt, Metric, Plot, Trace, Values } from "./api.js" */

/**
 * @typedef {object} Layer
 * @property {string} name
 * @property {string} color its name in theme.css
 * @property {number[]} edges
 * @property {Values} line
 * @property {Values} [low] with `high`, the band around the line
 * @property {Values} [high]
 * @property {Doubt[]} doubts
 * @property {string} [value] the label's value, if the layer is one group
 * @property {boolean} [isFilled] from 0 up to the line, where the band has no height
 * @property {boolean} [isHeld] between samples that come at a steady pace, as a latency is not
 * @property {boolean} [isDashed]
 * @property {boolean} [isFaint] while the legend points at another
 */

const COLORS = ["blue", "orange", "teal", "violet", "green", "pink", "amber", "brown", "red"];

/** Values that engineers expect in a colour. @type {[RegExp, string][]} */
const CUSTOMARY = [
  [/^5\d\d$|error|fail|fatal/i, "red"],
  [/^5\d\d$/, "pink"],
  [/^4\d\d$|^warn/i, "amber"],
];

/** The colour that each group had last, so that none changes as the range does. @type {Map<string, string>} */
let lastColors = new Map();

/** @param {string[]} values */
function colorsOf(values) {
  /** @type {Map<string, string>} */
  const colors = new Map();
  /** @type {((value: string) => (string | undefined)[])[]} */
  const preferences = [customaryColors, (value) => [lastColors.get(value)], () => COLORS];
  for (const preferred of preferences) {
    for (const value of values.filter((value) => !colors.has(value))) {
      const free = preferred(value).find((color) => color && ![...colors.values()].includes(color));
      if (free) {
        colors.set(value, free);
      }
    }
  }
  lastColors = colors;
  return colors;
}

/** The colours that engineers expect of a label's value, the best first. @param {string} value */
export function customaryColors(value) {
  return CUSTOMARY.filter(([pattern]) => pattern.test(value)).map(([, color]) => color);
}

/**
 * @param {Plot} plot
 * @param {Metric} metric
 * @param {string} plain the colour of a total that stands alone
 * @returns {Layer[]} in the order of the legend
 */
export function layersOf({ edges, stepSeconds, total, groups, other }, metric, plain = "blue") {
  const areEvents = meterOf(metric).show === "percentiles";
  /** @type {(name: string, color: string, trace: Trace) => Layer} */
  const layer = (name, color, { p50, p99, mean, min, max, doubts }) => ({
    name,
    color,
    edges,
    line: p99 ?? mean,
    low: p50 ?? min,
    high: max,
    doubts,
    isFilled: metric.kind === "gauge" ? areEvents && groups.length === 0 : stepSeconds === 1,
    isHeld: !areEvents,
  });
  if (groups.length > 0) {
    const colors = colorsOf(groups.map(({ value }) => value));
    return [
      ...groups.map(({ value, trace }) => ({
        ...layer(valueName(value), colors.get(value) ?? "grey", trace),
        value,
      })),
      ...(other ? [layer(`${other.count.toLocaleString("en")} other`, "grey", other.trace)] : []),
    ];
  }
  if (total.p50 && total.p99) {
    const { doubts } = total;
    return [
      { name: "p50", color: "blue", edges, line: total.p50, doubts },
      { name: "p99", color: "orange", edges, line: total.p99, doubts },
      { name: "max", color: "pink", edges, line: total.max, doubts },
    ];
  }
  return [layer("all", plain, total)];
}

/** The line of all groups together. @param {Plot} plot @returns {Layer} */
export function totalLayer({ edges, total: { p99, mean, doubts } }) {
  return { name: "all", color: "ink", edges, line: p99 ?? mean, doubts, isHeld: !p99 };
}

/** An earlier plot, moved onto the present one. @param {Plot} plot @param {number} shift @returns {Layer} */
export function yesterdayLayer({ edges, total }, shift) {
  return {
    name: total.p99 ? "p99 a day before" : "a day before",
    color: "ink",
    edges: edges.map((edge) => edge + shift),
    line: total.p99 ?? total.mean,
    high: total.p99 ? undefined : total.max,
    doubts: total.doubts.map(({ from, to, reason }) => ({
      from: from + shift,
      to: to + shift,
      reason,
    })),
    isDashed: true,
    isHeld: !total.p99,
  };
}

/** The column that holds a time, or -1. @param {number[]} edges @param {number} second */
export function columnAt(edges, second) {
  return Math.max(-1, edges.findIndex((edge) => edge > second) - 1);
}

/** @param {{ doubts: Doubt[] }} layer @param {number} second */
export function doubtAt(layer, second) {
  return layer.doubts.find(({ from, to }) => from <= second && second < to);
}

/** What a finding's chart says under the cursor. @param {Plot} plot @param {number} second */
export function readingAt({ edges, total }, second) {
  const column = columnAt(edges, second);
  const value = total.max[column];
  // A finding's own value is a mean, so the highest of several says that it is.
  const remark = value === total.min[column] ? "at the cursor" : "highest at the cursor";
  return { value, exact: !doubtAt(total, second), remark };
}

/** @param {Layer[]} layers */
export function valuesOf(layers) {
  return layers.flatMap(({ line, low, high }) => [...line, ...(low ?? []), ...(high ?? [])]);
}
