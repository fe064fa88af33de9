// What a metric's page lets one change: conditions, the split, and how it is drawn.

import { ask } from "./api.js";
import { button, el, patch } from "./dom.js";
import { FilterBox } from "./filter.js";
import { isLogarithmic } from "./meters.js";
import { parseSelector, spellSelector, valueName } from "./selector.js";
import { go, link } from "./view.js";

/** @import { Metric } from "./api.js" */
/** @import { Visit } from "./main.js" */

const WAYS = [
  ["samples", "Samples", "The mean of all samples, from their lowest to their highest"],
  ["percentiles", "Percentiles", "p50, p99 and the maximum, with a heat map"],
  ["sum", "Sum", "The series added up, as for the pools of a heap"],
];

export class Controls {
  #chips = el("div", { class: "chips" });
  #filter = new FilterBox();
  #split = el("select", { "aria-label": "Split by", "data-key": "s" });
  #ways = el("nav", { class: "segments", "aria-label": "Show" });
  /** @type {HTMLButtonElement} */
  #yesterday = button(
    { "data-key": "y", title: "Lay the day before over it (y)" },
    () => go({ yesterday: isPressed(this.#yesterday) ? undefined : "1" }),
    "Yesterday",
  );
  /** @type {HTMLButtonElement} */
  #log = button(
    { "data-key": "g", title: "Logarithmic values (g)" },
    () => go({ scale: isPressed(this.#log) ? "linear" : "log" }),
    "Log",
  );
  element = el(
    "div",
    { class: "controls" },
    this.#chips,
    this.#filter.element,
    this.#split,
    el("span", { class: "hint muted" }, "Drag to zoom, click to examine"),
    this.#ways,
    this.#yesterday,
    this.#log,
  );

  constructor() {
    this.#split.addEventListener("change", () => go({ by: this.#split.value }));
  }

  /** @param {Visit} visit @param {Metric} metric @param {string} show */
  async show({ view, signal, isTick }, metric, show) {
    this.#showChips(view.selector ?? "");
    this.#ways.hidden = metric.kind !== "gauge";
    patch(
      this.#ways,
      ...WAYS.map(([way, name, title]) =>
        el("a", { href: link({ show: way }), title, "aria-current": way === show && "true" }, name),
      ),
    );
    this.#yesterday.ariaPressed = `${Boolean(view.yesterday)}`;
    this.#log.ariaPressed = `${isLogarithmic(view, show)}`;
    if (!isTick) {
      const { names } = await ask(
        "labels",
        { selector: spellSelector({ metric: metric.name, conditions: [] }) },
        signal,
      );
      patch(
        this.#split,
        el("option", { value: "" }, "No split"),
        ...names.map((name) => el("option", { value: name }, `Split by ${name}`)),
      );
      this.#split.value = view.by ?? "";
      this.#split.hidden = this.#filter.element.hidden = names.length === 0;
    }
  }

  /** @param {string} selector */
  #showChips(selector) {
    const { metric, conditions } = parseSelector(selector);
    const chips = conditions.map((condition) => {
      const without = spellSelector({
        metric,
        conditions: conditions.filter((other) => other !== condition),
      });
      const text = `${condition.label} ${condition.operator} ${valueName(condition.value)}`;
      return el(
        "a",
        { class: "chip", href: link({ selector: without }), title: `Remove ${text}` },
        el("span", {}, text),
        "×",
      );
    });
    patch(this.#chips, ...chips);
  }
}

/** @param {HTMLButtonElement} toggle */
function isPressed(toggle) {
  return toggle.ariaPressed === "true";
}
