// The value axis: where a value lies, and which values get a tick.

/**
 * @typedef {object} Scale
 * @property {(value: number) => number} place from 0 at the bottom to 1 at the top
 * @property {number[]} ticks
 */

/** Leaves room above the highest value, for the peaks' marks. */
const HEADROOM = 1.14;

/**
 * It starts at 0, unless that would flatten a level that varies little.
 * @param {number} least
 * @param {number} most
 * @param {number} tickCount at most
 * @returns {Scale}
 */
export function linearScale(least, most, tickCount) {
  const isNarrow = least > most * 0.8 && least < most;
  // Halves, so that the span between the extremes of a double is finite.
  const low = (isNarrow ? least - (most - least) / 8 : Math.min(0, least)) / 2;
  const span = (Math.max(most, least === most ? 0 : most) / 2 - low) * HEADROOM || 0.5;
  const magnitude = 10 ** Math.floor(Math.log10((span / tickCount) * 2));
  const multiple = [1, 2, 5].find((n) => n * magnitude >= (span / tickCount) * 2) ?? 10;
  const step = multiple * magnitude;
  const first = Math.ceil((low / step) * 2);
  const place = (/** @type {number} */ value) => (value / 2 - low) / span;
  const ticks = Array.from({ length: tickCount + 1 }, (_, i) => (first + i) * step || 0);
  return { place, ticks: ticks.filter((tick) => place(tick) <= 1) };
}

/**
 * What is less than `least`, such as 0, lies on the bottom.
 * @param {number} least above 0
 * @param {number} most
 * @param {number} tickCount at most
 * @param {number} headroom
 * @returns {Scale}
 */
export function logScale(least, most, tickCount, headroom = HEADROOM) {
  const low = Math.log10(least);
  const span = Math.max(Math.log10(most) - low, 0.01) * headroom;
  const place = (/** @type {number} */ value) =>
    value > least ? (Math.log10(value) - low) / span : 0;
  const multiples = span * 3 <= tickCount ? [1, 2, 5] : span * 2 <= tickCount ? [1, 3] : [1];
  const ticks = [];
  for (let power = Math.floor(low); power <= low + span; power += Math.ceil(span / tickCount)) {
    ticks.push(...multiples.map((multiple) => multiple * 10 ** power));
  }
  return { place, ticks: ticks.filter((tick) => tick >= least && place(tick) <= 1) };
}

/**
 * A scale that holds all of some values.
 * @param {(number | null)[]} values
 * @param {boolean} isLog
 * @param {number} tickCount
 */
export function scaleFor(values, isLog, tickCount) {
  let [least, leastPositive, most] = [Infinity, Infinity, -Infinity];
  for (const value of values) {
    if (value !== null) {
      least = Math.min(least, value);
      leastPositive = value > 0 ? Math.min(leastPositive, value) : leastPositive;
      most = Math.max(most, value);
    }
  }
  if (isLog && least >= 0 && most > 0) {
    return logScale(Math.max(leastPositive, most / 1e9) / 1.5, most, tickCount);
  }
  return least > most ? linearScale(0, 0, tickCount) : linearScale(least, most, tickCount);
}
