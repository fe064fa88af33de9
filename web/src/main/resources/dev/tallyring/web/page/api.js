// The server's answers, and how to ask for them. Times are epoch seconds.

/**
 * @typedef {"counter" | "gauge" | "span"} Kind
 * @typedef {{ name: string, kind: Kind, first: number, last: number }} Metric
 * @typedef {{ store: string, now: number, metrics: Metric[] }} Catalog
 * @typedef {{ from: number, to: number, reason: string }} Doubt a stretch that is not exact
 * @typedef {(number | null)[]} Values one for each column; null where it is not known
 * @typedef {{ second: number, value: number, exact: boolean }} Peak
 * @typedef {{ bounds: number[], counts: number[][] }} Heat counts by column, then by band
 *
 * @typedef {object} Trace
 * @property {Values} mean
 * @property {Values} min
 * @property {Values} max
 * @property {Values} [p50]
 * @property {Values} [p99]
 * @property {Doubt[]} doubts
 *
 * @typedef {object} Plot
 * @property {string} step
 * @property {number} stepSeconds
 * @property {string} kept the coarsest tier that the range rests on
 * @property {boolean} cutsBuckets whether the columns are finer than that
 * @property {number[]} edges one more than there are columns
 * @property {Trace} total
 * @property {Values} maxAt the second of the total's maximum
 * @property {{ value: string, trace: Trace }[]} groups
 * @property {{ count: number, trace: Trace }} [other]
 * @property {Peak[]} peaks
 * @property {Heat} [heat]
 *
 * @typedef {{ label: string, others: number, parts: { value: string, amount: number }[] }} Makeup
 * @typedef {{ value?: number, reason?: string, labels: Makeup[] }} Parts
 *
 * @typedef {object} Finding
 * @property {string} selector
 * @property {number | null} value
 * @property {number | null} usual
 * @property {string | null} since when it began, as ISO 8601
 * @property {boolean} exact
 *
 * @typedef {{ reason?: string, [aggregate: string]: unknown }} Row
 *
 * @typedef {object} Answers
 * @property {Catalog} catalog
 * @property {{ names: string[], more: number }} labels
 * @property {Plot} plot
 * @property {Parts} parts
 * @property {Finding[]} explain
 * @property {Row[]} query
 *
 * @typedef {Record<string, string | number | boolean | undefined>} Parameters
 */

/** @param {string} route @param {Parameters} parameters */
export function apiUrl(route, parameters) {
  // Relative to this file, so that the page works wherever a host mounts it.
  const url = new URL(`api/${route}`, import.meta.url);
  url.username = "";
  url.password = "";
  for (const [name, value] of Object.entries(parameters)) {
    if (value !== undefined && value !== false) {
      url.searchParams.set(name, `${value}`);
    }
  }
  return url;
}

/**
 * @template {keyof Answers} Route
 * @param {Route} route
 * @param {Parameters} parameters
 * @param {AbortSignal} [signal]
 * @returns {Promise<Answers[Route]>} rejected with a sentence for the user
 */
export async function ask(route, parameters, signal) {
  const response = await fetch(apiUrl(route, parameters), { signal }).catch(() => {
    throw new Error("The server does not answer. Is it still running?");
  });
  const body = await response.json().catch(() => undefined);
  signal?.throwIfAborted();
  if (!response.ok || body === undefined) {
    throw new Error(body?.error ?? `The server answered with status ${response.status}.`);
  }
  return body;
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : `${error}`;
}
