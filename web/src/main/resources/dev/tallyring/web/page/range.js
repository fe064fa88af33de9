// Which time is shown, and the moves through it.

import { parseDuration } from "./time.js";

/** @import { Catalog } from "./api.js" */
/** @import { View } from "./view.js" */
/** @typedef {{ from: number, to: number }} Range half-open, in epoch seconds */

const SHORTEST_SECONDS = 10;
const END_OF_TIME = 253402300800;
const LIVE_SECONDS = 300;
const HOUR = 3600;

/**
 * @param {View} view
 * @param {Catalog} catalog
 * @param {string} [metric] whose life "all" is; by default the store's
 * @returns {Range}
 */
export function rangeOf(view, catalog, metric) {
  const [from, to] = [Number(view.from), Number(view.to)];
  if (Number.isInteger(from) && Number.isInteger(to) && from < to) {
    return bounded(from, to);
  }
  const named = catalog.metrics.filter(({ name }) => name === metric);
  const lives = named.length > 0 ? named : catalog.metrics;
  const end = lives.reduce((most, { last }) => Math.max(most, last + 1), 0);
  const { now } = catalog;
  const length = parseDuration(view.last ?? "");
  if (length || lives.length === 0) {
    return bounded(now - (length ?? HOUR), now);
  }
  if (!view.last && end > now - HOUR && firstOf(lives) < now) {
    // It is being recorded. A store of a few minutes gets the whole width.
    return bounded(Math.max(now - HOUR, Math.min(firstOf(catalog.metrics), now - 60)), now);
  }
  return bounded(firstOf(lives), end);
}

/** @param {import("./api.js").Metric[]} metrics */
function firstOf(metrics) {
  return metrics.reduce((least, { first }) => Math.min(least, first), END_OF_TIME);
}

/** @param {number} from @param {number} to @returns {Range} */
function bounded(from, to) {
  const missing = Math.max(0, SHORTEST_SECONDS - (to - from));
  const start = Math.min(
    Math.max(0, Math.floor(from - missing / 2)),
    END_OF_TIME - SHORTEST_SECONDS,
  );
  return {
    from: start,
    to: Math.min(Math.max(Math.ceil(to), start + SHORTEST_SECONDS), END_OF_TIME),
  };
}

/** @param {number} from @param {number} to @returns {View} */
export function fixed(from, to) {
  const range = bounded(from, to);
  return { from: `${range.from}`, to: `${range.to}`, last: undefined, live: undefined };
}

/** @param {string} last @returns {View} */
export function latest(last) {
  return { last, from: undefined, to: undefined, at: undefined };
}

/** Starts to follow the present, or stops where it is. @param {View} view @param {Range} range */
export function liveToggled(view, range) {
  if (view.live) {
    return fixed(range.from, range.to);
  }
  const keepsLength = (parseDuration(view.last ?? "") ?? Infinity) <= HOUR;
  return { ...latest(keepsLength && view.last ? view.last : `${LIVE_SECONDS / 60}m`), live: "1" };
}

/** @param {Range} range @param {number} factor above 1 shows more */
export function zoomed({ from, to }, factor) {
  const half = ((to - from) * factor) / 2;
  return fixed((from + to) / 2 - half, (from + to) / 2 + half);
}

/** @param {Range} range @param {-1 | 1} direction */
export function panned({ from, to }, direction) {
  const shift = Math.max(-from, direction * Math.ceil((to - from) / 2));
  return fixed(from + shift, to + shift);
}

/** Zooms to a second, and explains it. @param {number} second @returns {View} */
export function examining(second) {
  return { ...fixed(second - 90, second + 90), at: `${second}` };
}
