// What a metric's name says about it: the usual meters of a JVM and a web server are known, and
// other names often end in their unit.

/** @import { Metric } from "./api.js" */
/** @import { Unit } from "./units.js" */

/**
 * @typedef {object} Meter
 * @property {string} section its heading in the overview
 * @property {string | undefined} title
 * @property {Unit} unit
 * @property {string} color of its small charts
 * @property {string} show how a gauge is drawn unless the view says otherwise
 * @property {number} rank its place in the overview
 */

/** @type {[section: string, name: string, title: string, unit: Unit, show?: "sum"][]} */
const USUAL = [
  ["Web server", "http.server.requests", "Requests", "rate"],
  ["Web server", "http.server.requests.seconds", "Latency", "seconds"],
  ["Web server", "http.server.requests.active", "Requests in flight", "count"],
  ["Web server", "tomcat.threads.busy", "Busy threads", "count", "sum"],
  ["Web server", "http.client.requests", "Outgoing requests", "rate"],
  ["Web server", "http.client.requests.seconds", "Outgoing latency", "seconds"],
  ["Web server", "hikaricp.connections.active", "Database connections in use", "count", "sum"],
  ["Web server", "hikaricp.connections.pending", "Waiting for a connection", "count", "sum"],
  ["Web server", "logback.events", "Log events", "rate"],
  ["Web server", "log4j2.events", "Log events", "rate"],
  ["JVM", "process.cpu.usage", "Processor", "share"],
  ["JVM", "jvm.memory.used", "Memory in use", "bytes", "sum"],
  ["JVM", "jvm.gc.pause.seconds", "GC pauses", "seconds"],
  ["JVM", "jvm.gc.memory.allocated", "Allocation", "byteRate"],
  ["JVM", "jvm.threads.live", "Threads", "count"],
  ["JVM", "system.cpu.usage", "Processor of the machine", "share"],
  ["JVM", "process.files.open", "Open files", "count"],
];

/** The first that fits wins. @type {[RegExp, Unit][]} */
const GAUGE_UNITS = [
  [/[._](ms|millis|milliseconds)$/, "millis"],
  [/[._]seconds$|^process\.uptime$|^application\.(ready|started)\.time$/, "seconds"],
  [/[._]ratio$|cpu\.usage$|^jvm\.gc\.overhead$|^jvm\.memory\.usage/, "share"],
  [/[._]bytes$|^jvm\.(memory\.|buffer\.(memory|total)|gc\..*size)|^disk\.(free|total)$/, "bytes"],
];
const COUNTS_BYTES = /[._]bytes([._]total)?$|^jvm\.gc\.memory\./;
const ADDS_UP =
  /^jvm\.(memory\.committed|buffer\.|threads\.states)|^hikaricp\.connections(\.idle)?$/;
const OF_THE_PLATFORM = /^(jvm|process|system|disk)\./;
const IS_LATENCY =
  /latency|duration|took|elapsed|(request|response)[._]time|[._](seconds|ms|millis)$/i;

/** @param {Metric} metric @returns {Meter} */
export function meterOf({ name, kind }) {
  const plain = ADDS_UP.test(name) ? "sum" : "samples";
  const show = kind === "gauge" && IS_LATENCY.test(name) ? "percentiles" : plain;
  const rank = USUAL.findIndex((meter) => meter[1] === name);
  if (rank >= 0) {
    const [section, , title, unit, usualShow] = USUAL[rank];
    return {
      section,
      title,
      unit,
      color: section === "JVM" ? "violet" : "blue",
      show: usualShow ?? show,
      rank,
    };
  }
  /** @type {Record<Metric["kind"], Unit>} */
  const units = {
    counter: COUNTS_BYTES.test(name) ? "byteRate" : "rate",
    gauge: GAUGE_UNITS.find(([pattern]) => pattern.test(name))?.[1] ?? "count",
    span: "count",
  };
  const meter = { title: undefined, unit: units[kind], show };
  // An application's own metrics matter more than the JVM's dozens of lesser ones.
  return OF_THE_PLATFORM.test(name)
    ? {
        ...meter,
        section: "More of the JVM and the machine",
        color: "violet",
        rank: USUAL.length + 1,
      }
    : { ...meter, section: "Metrics", color: "teal", rank: USUAL.length };
}

/**
 * The parameters that draw a metric in some way.
 * @param {Metric} metric
 * @param {string} show
 */
export function showing(metric, show) {
  const isGauge = metric.kind === "gauge";
  return {
    percentiles: isGauge && show === "percentiles",
    combine: isGauge && show === "sum" ? "sum" : undefined,
  };
}

/** Percentiles lie orders of magnitude apart. @param {import("./view.js").View} view @param {string} show */
export function isLogarithmic({ scale }, show) {
  return scale ? scale === "log" : show === "percentiles";
}
