// The bar on every page: the way home, the time shown, the zone and the theme.

import { button, el, patch } from "./dom.js";
import { helpDialog } from "./keys.js";
import { fixed, latest, liveToggled, panned, zoomed } from "./range.js";
import { formatPeriod, fromWallClock, wallClock } from "./time.js";
import {
  adjust,
  canGoBack,
  currentTheme,
  currentView,
  currentZone,
  go,
  link,
  opening,
} from "./view.js";

/** @import { Visit } from "./main.js" */

const PRESETS = ["5m", "1h", "6h", "1d", "7d", "30d", "1y", "all"];

export class Toolbar {
  #range = { from: 0, to: 1 };
  #home = el(
    "a",
    { class: "home", "data-key": "o", title: "All metrics (o)" },
    el("img", { src: `${new URL("icon.svg", import.meta.url)}`, alt: "" }),
    "Tallyring",
  );
  #back = this.#icon("↶", "Back to the view before", "b", () => history.back());
  #presets = el("nav", { class: "segments presets", "aria-label": "The latest" });
  #period = button(
    { class: "period", title: "Type a range (r)", "data-key": "r" },
    () => this.#askRange(),
    "…",
  );
  #live = button(
    { class: "live", title: "Follow the present (l)", "data-key": "l" },
    () => go(liveToggled(currentView(), this.#range)),
    "Live",
  );
  #zone = el("select", { class: "zone", "aria-label": "Time zone" });
  #from = el("input", {
    type: "datetime-local",
    step: 1,
    required: true,
    min: "1970-01-02T00:00",
    max: "9999-12-30T00:00",
  });
  #to = el("input", { type: "datetime-local", step: 1, required: true, max: "9999-12-30T00:00" });
  #form = el(
    "form",
    { method: "dialog" },
    el("label", {}, "From", this.#from),
    el("label", {}, "To", this.#to),
    button({}, () => this.#dialog.close(), "Cancel"),
    el("button", { class: "primary" }, "Show"),
  );
  /** @type {HTMLDialogElement} */
  #dialog = el("dialog", {}, el("h2", {}, "Range"), this.#form);
  #help = helpDialog();
  element = el(
    "header",
    {},
    this.#home,
    el(
      "div",
      { class: "segments moves" },
      this.#icon("‹", "Earlier", "ArrowLeft", () => go(panned(this.#range, -1))),
      this.#period,
      this.#icon("›", "Later", "ArrowRight", () => go(panned(this.#range, 1))),
      this.#icon("−", "Zoom out", "-", () => go(zoomed(this.#range, 4))),
      this.#icon("+", "Zoom in", "+", () => go(zoomed(this.#range, 1 / 4))),
      this.#back,
    ),
    this.#presets,
    this.#live,
    el(
      "div",
      { class: "settings" },
      this.#zone,
      this.#icon("◐", "Light or dark", "t", () =>
        adjust({ theme: currentTheme() === "dark" ? "light" : "dark" }),
      ),
      this.#icon("?", "Keys", "?", () => this.#help.showModal()),
    ),
    this.#dialog,
    this.#help,
  );

  constructor() {
    const own = new Intl.DateTimeFormat().resolvedOptions().timeZone;
    const zones = new Set([own, "UTC", currentZone(), ...Intl.supportedValuesOf("timeZone")]);
    this.#zone.append(...[...zones].map((zone) => el("option", {}, zone)));
    this.#zone.addEventListener("change", () => adjust({ zone: this.#zone.value }));
    this.#from.addEventListener("input", () => {
      this.#to.min = this.#from.value;
    });
    this.#form.addEventListener("submit", () =>
      go(
        fixed(
          fromWallClock(this.#from.value, currentZone()),
          fromWallClock(this.#to.value, currentZone()),
        ),
      ),
    );
  }

  /** @param {Visit} visit */
  show({ view, range, catalog }) {
    this.#range = range;
    this.#home.href = link(opening(undefined));
    this.#period.textContent = formatPeriod(range.from, range.to, currentZone());
    this.#live.ariaPressed = `${Boolean(view.live)}`;
    if (document.activeElement !== this.#zone) {
      this.#zone.value = currentZone();
    }
    this.#back.disabled = !canGoBack();
    const usual = range.from === catalog.now - 3600 ? "1h" : "all";
    const chosen = view.from ? undefined : (view.last ?? usual);
    patch(
      this.#presets,
      ...PRESETS.map((last) =>
        el(
          "a",
          { href: link(latest(last)), "aria-current": last === chosen && "true" },
          last === "all" ? "All" : last,
        ),
      ),
    );
  }

  /** @param {string} sign @param {string} name @param {string} key @param {() => void} action */
  #icon(sign, name, key, action) {
    return button(
      { class: "icon", title: name, "aria-label": name, "data-key": key },
      action,
      sign,
    );
  }

  #askRange() {
    this.#from.value = this.#to.min = wallClock(this.#range.from, currentZone());
    this.#to.value = wallClock(this.#range.to, currentZone());
    this.#dialog.showModal();
  }
}
