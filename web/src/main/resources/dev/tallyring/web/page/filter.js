// The box that adds a condition, and completes labels and then their values.

import { ask } from "./api.js";
import { el, patch } from "./dom.js";
import { narrowed, valueName } from "./selector.js";
import { currentView, go } from "./view.js";

const TYPED = /^(.*?)(=~|!~|!=|=)(.*)$/s;

export class FilterBox {
  #input = el("input", {
    placeholder: "Filter by label",
    "aria-label": "Filter by label",
    role: "combobox",
    "aria-controls": "completions",
    autocomplete: "off",
    spellcheck: "false",
    "data-key": "/",
  });
  #list = el("ul", { id: "completions", class: "popup", role: "listbox", hidden: true });
  element = el("div", { class: "filter" }, this.#input, this.#list);
  /** @type {string[]} */
  #names = [];
  #hint = "";
  #chosen = 0;
  #asking = new AbortController();

  constructor() {
    this.#input.addEventListener("focus", () => this.#complete());
    this.#input.addEventListener("input", () => this.#complete());
    this.#input.addEventListener("blur", () => this.#offer([], ""));
    this.#input.addEventListener("keydown", (event) => this.#onKey(event));
    this.#list.addEventListener("mousedown", (event) => {
      event.preventDefault(); // The box keeps the focus.
      const name = this.#names.find((_, i) => this.#list.children[i] === event.target);
      if (name !== undefined) {
        this.#accept(name);
      }
    });
  }

  #typed() {
    const [, label = this.#input.value, operator, value] = TYPED.exec(this.#input.value) ?? [];
    return { label: label.trim(), operator, value };
  }

  async #complete() {
    const { label, operator, value } = this.#typed();
    if (operator?.endsWith("~")) {
      this.#offer([], "A regular expression for the whole value. Enter applies it.");
      return;
    }
    // Until the answer comes, Enter must not pick from the last one.
    this.#offer([], "Looking…");
    const { selector } = currentView();
    const question = operator
      ? { selector, label, contains: value }
      : { selector, contains: label };
    const { signal } = this.#asking;
    const { names, more } = await ask("labels", question, signal).catch(() => ({
      names: [],
      more: 0,
    }));
    if (!signal.aborted) {
      const usual = operator ? "" : "Then =, !=, =~ or !~, and a value";
      this.#offer(
        names,
        more > 0 ? `${more} more: keep typing` : names.length > 0 ? usual : "Nothing matches",
      );
    }
  }

  /** @param {string[]} names @param {string} hint */
  #offer(names, hint) {
    this.#asking.abort();
    this.#asking = new AbortController();
    this.#names = names;
    this.#hint = hint;
    this.#choose(0);
  }

  /** @param {number} index */
  #choose(index) {
    this.#chosen = index;
    const options = this.#names.map((name, i) =>
      el(
        "li",
        { id: `completion-${i}`, role: "option", "aria-selected": `${i === index}` },
        valueName(name),
      ),
    );
    patch(this.#list, ...options, this.#hint !== "" && el("li", { class: "muted" }, this.#hint));
    this.#list.hidden = this.#list.children.length === 0;
    this.#list.children[index]?.scrollIntoView({ block: "nearest" });
    this.#input.ariaExpanded = `${!this.#list.hidden}`;
    this.#input.setAttribute(
      "aria-activedescendant",
      options.length > 0 ? `completion-${index}` : "",
    );
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const direction = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    const count = this.#names.length;
    if (direction && count > 0) {
      event.preventDefault();
      this.#choose((this.#chosen + direction + count) % count);
    } else if (event.key === "Enter") {
      const { label, operator, value } = this.#typed();
      this.#accept(this.#names[this.#chosen] ?? (operator ? value : label));
    }
  }

  /** @param {string} name a label, or else the value that completes the condition */
  #accept(name) {
    const { label, operator } = this.#typed();
    if (operator) {
      this.#input.value = "";
      this.#input.blur();
      go({ selector: narrowed(currentView().selector ?? "", { label, operator, value: name }) });
    } else if (name !== "") {
      this.#input.value = `${name}=`;
      this.#complete();
    }
  }
}
