// Draws what the URL says: when it changes, and in live mode every second.

import { ask, messageOf } from "./api.js";
import { el } from "./dom.js";
import { onKey } from "./keys.js";
import { MetricPage } from "./metric.js";
import { Overview } from "./overview.js";
import { rangeOf } from "./range.js";
import { parseSelector } from "./selector.js";
import { Toolbar } from "./toolbar.js";
import { currentTheme, currentView, markEntry } from "./view.js";

/**
 * @typedef {object} Visit one drawing of a view
 * @property {import("./view.js").View} view
 * @property {import("./api.js").Catalog} catalog
 * @property {import("./range.js").Range} range
 * @property {boolean} isTick whether only the time has moved since the last
 * @property {AbortSignal} signal aborts when a newer drawing starts
 */

const RETRY_MILLIS = 3000;
const RESIZE_MILLIS = 300;

const toolbar = new Toolbar();
const banner = el("p", { class: "banner", role: "alert", hidden: true });
const main = el("main");

/** @type {Overview | MetricPage | undefined} */
let page;
let drawing = new AbortController();
let timer = 0;

/** @param {boolean} isTick */
async function draw(isTick) {
  drawing.abort();
  drawing = new AbortController();
  clearTimeout(timer);
  const { signal } = drawing;
  const view = currentView();
  const startedAt = performance.now();
  document.documentElement.dataset.theme = currentTheme();
  main.ariaBusy = `${!isTick}`;
  let failure = "";
  let isEmpty = false;
  try {
    const catalog = await ask("catalog", {}, signal);
    const metric = view.selector && parseSelector(view.selector).metric;
    const visit = {
      view,
      catalog,
      range: rangeOf(view, catalog, metric),
      isTick: isTick && banner.hidden,
      signal,
    };
    isEmpty = catalog.metrics.length === 0;
    document.title = metric ? `${metric} · Tallyring` : "Tallyring";
    toolbar.show(visit);
    await pageOf(view.selector ? MetricPage : Overview).show(visit);
  } catch (error) {
    failure = `${messageOf(error)} Trying again…`;
  }
  if (signal.aborted) {
    return;
  }
  main.ariaBusy = "false";
  banner.textContent = failure;
  banner.hidden = failure === "";
  if (failure || isEmpty || view.live) {
    // A slow view rests as long as it took, so that watching it cannot keep a host busy.
    const took = performance.now() - startedAt;
    timer = setTimeout(tick, view.live && !failure ? Math.max(1000 - took, took) : RETRY_MILLIS);
  }
}

/** A tab that nobody sees gets no frames, and so asks nothing. */
function tick() {
  const { signal } = drawing;
  requestAnimationFrame(() => signal.aborted || draw(true));
}

/** @param {typeof Overview | typeof MetricPage} Kind */
function pageOf(Kind) {
  if (!page || page.constructor !== Kind) {
    page?.close();
    page = new Kind();
    main.replaceChildren(page.element);
    scrollTo(0, 0);
  }
  return page;
}

document.body.append(toolbar.element, banner, main);
markEntry();
addEventListener("hashchange", () => draw(false));
addEventListener("resize", () => {
  clearTimeout(timer);
  timer = setTimeout(tick, RESIZE_MILLIS);
});
addEventListener("keydown", onKey);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => draw(false));
draw(false);
