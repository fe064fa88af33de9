// The whole view lives in the URL's fragment, so every state can be linked, reloaded and gone
// back to. The page changes it and then draws what it says.

/**
 * @typedef {object} View
 * @property {string} [selector] the series shown; without it, the overview
 * @property {string} [search] narrows the overview
 * @property {string} [from] with `to`, a fixed range in epoch seconds
 * @property {string} [to]
 * @property {string} [last] a range that ends now, such as "15m"; or "all"
 * @property {string} [live] "1" follows the present
 * @property {string} [by] the label to split by
 * @property {string} [show] for a gauge: "samples", "percentiles" or "sum"
 * @property {string} [yesterday] "1" lays the day before over the chart
 * @property {string} [scale] of the value axis: "linear" or "log"
 * @property {string} [at] the second that is explained
 * @property {string} [zone]
 * @property {string} [theme] "light" or "dark"; by default the system's
 */

/** @returns {View} */
export function currentView() {
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
}

/** The address of the present view with some changes; undefined removes. @param {View} changes */
export function link(changes) {
  const parameters = new URLSearchParams();
  for (const [name, value] of Object.entries({ ...currentView(), ...changes })) {
    if (value) {
      parameters.set(name, value);
    }
  }
  return `#${parameters}`;
}

/** Goes to a changed view, as a step that Back undoes. @param {View} changes */
export function go(changes) {
  location.hash = link(changes);
}

/** Changes the view without a step in the history. @param {View} changes */
export function adjust(changes) {
  history.replaceState(history.state, "", link(changes));
  dispatchEvent(new HashChangeEvent("hashchange"));
}

/** Tags the view at which the visitor came in, since Back leaves the page from there. */
export function markEntry() {
  if (history.state === null) {
    history.replaceState("entry", "");
  }
  addEventListener("hashchange", () => history.replaceState(history.state ?? "step", ""));
}

export function canGoBack() {
  return history.state !== "entry";
}

/**
 * The changes that open other series, or the overview, and keep the time.
 * @param {string | undefined} selector
 * @returns {View}
 */
export function opening(selector) {
  return { selector, by: undefined, show: undefined, scale: undefined, at: undefined };
}

export function currentZone() {
  const { zone } = currentView();
  try {
    return new Intl.DateTimeFormat("en", { timeZone: zone }).resolvedOptions().timeZone;
  } catch {
    return "UTC";
  }
}

export function currentTheme() {
  const { theme } = currentView();
  if (theme === "light" || theme === "dark") {
    return theme;
  }
  return matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
}
