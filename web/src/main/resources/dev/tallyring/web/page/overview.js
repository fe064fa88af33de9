// Every metric as a card with a sparkline. Only the cards in sight are asked for.

import { Card } from "./card.js";
import { el, notice } from "./dom.js";
import { adjust } from "./view.js";

/** @import { Metric } from "./api.js" */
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
    const card = this.#cards.get(metric.name) ?? new Card(metric, (share) => this.#point(share));
    card.metric = metric;
    this.#cards.set(metric.name, card);
    this.#inSight.observe(card.element);
    return card;
  }

  /** One cursor crosses all sparklines. @param {number | undefined} share */
  #point(share) {
    for (const card of this.#cards.values()) {
      card.point(card.isInSight ? share : undefined);
    }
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
