// Every metric as a card with a sparkline. Only the cards in sight are asked for.

import { ask, messageOf } from "./api.js";
import { el, notice, patch } from "./dom.js";
import { layersOf, valuesOf } from "./layers.js";
import { meterOf, showing } from "./meters.js";
import { paintDoubts, paintLayers } from "./paint.js";
import { scaleFor } from "./scale.js";
import { spellSelector } from "./selector.js";
import { formatAge, formatTime } from "./time.js";
import { formatValue } from "./units.js";
import { adjust, currentZone, link, opening } from "./view.js";

/** @import { Metric, Plot } from "./api.js" */
/** @import { Visit } from "./main.js" */

export class Overview {
  #search = el("input", {
    type: "search",
    class: "search",
    placeholder: "Search metrics",
    "aria-label": "Search metrics",
    "data-key": "/",
  });
  #sections = el("div");
  element = el("div", {}, this.#search, this.#sections);
  /** @type {Map<string, Card>} */
  #cards = new Map();
  #listed = "";
  /** @type {Visit | undefined} */
  #visit;
  #inSight = new IntersectionObserver((entries) => this.#onSight(entries), { rootMargin: "200px" });

  constructor() {
    this.#search.addEventListener("input", () => adjust({ search: this.#search.value }));
    this.#search.addEventListener(
      "keydown",
      ({ key }) => key === "Enter" && this.#sections.querySelector("a")?.click(),
    );
  }

  /** @param {Visit} visit */
  async show(visit) {
    this.#visit = visit;
    const { catalog, view } = visit;
    if (document.activeElement !== this.#search) {
      this.#search.value = view.search ?? "";
    }
    this.#search.hidden = catalog.metrics.length === 0;
    const words = (view.search ?? "").toLowerCase().split(/\s+/);
    const cards = catalog.metrics
      .map((metric) => this.#cardOf(metric))
      .filter((card) => words.every((word) => card.text.includes(word)))
      .sort((a, b) => a.meter.rank - b.meter.rank);
    this.#list(cards, catalog.metrics.length);
    await Promise.all(cards.map((card) => card.show(visit)));
  }

  close() {
    this.#inSight.disconnect();
  }

  /** @param {Metric} metric */
  #cardOf(metric) {
    const card = this.#cards.get(metric.name) ?? new Card(metric);
    card.metric = metric;
    this.#cards.set(metric.name, card);
    this.#inSight.observe(card.element);
    return card;
  }

  /** @param {Card[]} cards @param {number} metricCount */
  #list(cards, metricCount) {
    const listed = JSON.stringify([metricCount, cards.map((card) => card.metric.name)]);
    if (listed === this.#listed) {
      return;
    }
    this.#listed = listed;
    const sections = [...new Set(cards.map((card) => card.meter.section))].map((section, i) => {
      const members = cards.filter((card) => card.meter.section === section);
      const heading = section === "Metrics" && i > 0 ? "Other metrics" : section;
      return el(
        "section",
        {},
        el("h2", {}, heading, el("span", { class: "muted" }, `${members.length}`)),
        el("div", { class: "cards" }, ...members.map((card) => card.element)),
      );
    });
    const nothing =
      metricCount === 0
        ? notice(
            "This store has no data yet",
            "Record some, or read a log with ",
            el("code", {}, "tallyring import STORE FILE"),
            ". It will show up here.",
          )
        : notice("No metric has such a name", "Try a shorter part of it.");
    this.#sections.replaceChildren(...(sections.length > 0 ? sections : [nothing]));
  }

  /** @param {IntersectionObserverEntry[]} entries */
  #onSight(entries) {
    for (const { target, isIntersecting } of entries) {
      const card = this.#cards.get(target.getAttribute("data-metric") ?? "");
      if (card && this.#visit) {
        card.isInSight = isIntersecting;
        card.show(this.#visit);
      }
    }
  }
}

class Card {
  isInSight = false;
  #canvas = el("canvas");
  #foot = el("footer");

  /** @param {Metric} metric */
  constructor(metric) {
    this.metric = metric;
    this.meter = meterOf(metric);
    const { title } = this.meter;
    this.text = `${metric.name} ${title ?? ""}`.toLowerCase();
    this.element = el(
      "a",
      { class: "card pending", "data-metric": metric.name, title: metric.name },
      el("h3", {}, title ?? metric.name),
      el("p", { class: "muted" }, title ? metric.name : metric.kind),
      this.#canvas,
      this.#foot,
    );
  }

  /** @param {Visit} visit */
  async show({ catalog, range, signal }) {
    const { metric, meter } = this;
    const selector = spellSelector({ metric: metric.name, conditions: [] });
    this.element.href = link(opening(selector));
    if (!this.isInSight) {
      return;
    }
    const age = el(
      "span",
      { class: "muted", title: `Last data: ${formatTime(metric.last, currentZone())}` },
      formatAge(metric.last, catalog.now),
    );
    try {
      const { combine } = showing(metric, meter.show);
      const plot = await ask("plot", { selector, ...range, combine, columns: 150 }, signal);
      const [peak] = plot.peaks;
      const value =
        peak && el("b", {}, (peak.exact ? "" : "~") + formatValue(peak.value, meter.unit));
      patch(
        this.#foot,
        el(
          "span",
          {},
          el("span", { class: "muted" }, peak ? "peak " : "nothing in this range"),
          value,
        ),
        age,
      );
      this.#draw(plot, range.to);
    } catch (error) {
      if (signal.aborted) {
        return;
      }
      patch(
        this.#foot,
        el("span", { class: "doubt", title: messageOf(error) }, messageOf(error)),
        age,
      );
    }
    this.element.classList.remove("pending");
  }

  /** @param {Plot} plot @param {number} end */
  #draw(plot, end) {
    const width = Math.round(this.#canvas.clientWidth * devicePixelRatio);
    const height = Math.round(this.#canvas.clientHeight * devicePixelRatio);
    Object.assign(this.#canvas, { width, height });
    const context = this.#canvas.getContext("2d");
    if (context) {
      const layers = layersOf(plot);
      const { place } = scaleFor(valuesOf(layers), false, 1);
      const [from, to] = [plot.edges[0], Math.max(end, ...plot.edges)];
      const frame = {
        context,
        box: { left: 0, top: 0, width, height },
        x: (/** @type {number} */ second) => ((second - from) / (to - from)) * width,
        y: (/** @type {number} */ value) => (1 - place(value)) * (height - 2 * devicePixelRatio),
      };
      paintDoubts(frame, plot.total.doubts);
      paintLayers(frame, layers);
    }
  }
}
