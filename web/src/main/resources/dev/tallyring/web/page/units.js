// Numbers with their units.

/** @typedef {"count" | "rate" | "seconds" | "millis" | "bytes" | "byteRate" | "share"} Unit */

/** @type {[number, string][]} */
const TIMES = [
  [86400, "d"],
  [3600, "h"],
  [60, "min"],
  [1, "s"],
  [1e-3, "ms"],
  [1e-6, "µs"],
  [1e-9, "ns"],
];
/** @type {[number, string][]} */
const SIZES = [
  [1e12, "TB"],
  [1e9, "GB"],
  [1e6, "MB"],
  [1e3, "kB"],
  [1, "B"],
];

const rounded = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const tenths = new Intl.NumberFormat("en", { maximumFractionDigits: 1 });
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const everyDigit = new Intl.NumberFormat("en", { maximumSignificantDigits: 10 });

/** Counts keep every digit up to a billion. @param {number | null | undefined} value @param {Unit} unit */
export function formatValue(value, unit) {
  if (value === null || value === undefined) {
    return "–";
  }
  const suffix = unit === "rate" || unit === "byteRate" ? "/s" : "";
  return withUnit(value, unit, rounded, plain) + suffix;
}

/** What a rate adds up to. @param {Unit} unit @returns {Unit} */
export function unitOfSum(unit) {
  return unit === "byteRate" ? "bytes" : "count";
}

/** Short, yet with enough digits to tell close ticks apart. @param {number} value @param {Unit} unit */
export function formatTick(value, unit) {
  const short = (/** @type {number} */ n) =>
    Math.abs(n) >= 1e15 || (n !== 0 && Math.abs(n) < 1e-4)
      ? n.toExponential(1)
      : (Math.abs(n) >= 1e4 && n === Number(n.toPrecision(3)) ? compact : everyDigit).format(n);
  // Ticks are round in seconds, and so not in minutes.
  const isLong = (unit === "seconds" && value >= 60) || (unit === "millis" && value >= 60_000);
  return value === 0 ? "0" : withUnit(value, unit, isLong ? rounded : everyDigit, short);
}

/**
 * @param {number} value
 * @param {Unit} unit
 * @param {Intl.NumberFormat} digits for a number that a prefix has brought near 1
 * @param {(value: number) => string} bare for a number without a unit
 */
function withUnit(value, unit, digits, bare) {
  const scaled = (/** @type {number} */ amount, /** @type {[number, string][]} */ steps) => {
    const [size, name] =
      steps.find(([size]) => Math.abs(amount || 1) >= size) ?? steps[steps.length - 1];
    const times = amount / size;
    return `${Math.abs(times) < 1e6 ? digits.format(times) : bare(times)} ${name}`;
  };
  switch (unit) {
    case "seconds":
      return scaled(value, TIMES);
    case "millis":
      return scaled(value / 1000, TIMES);
    case "bytes":
    case "byteRate":
      return scaled(value, SIZES);
    case "share":
      return `${digits.format(value * 100)}%`;
    default:
      return bare(value);
  }
}

/** @param {number} value */
function plain(value) {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-5)) {
    return value.toExponential(2);
  }
  return (size >= 1e9 ? compact : size >= 1000 ? whole : size >= 100 ? tenths : rounded).format(
    value,
  );
}
