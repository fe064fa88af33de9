// The keyboard. A key works the control in sight whose data-key names it.

import { el } from "./dom.js";

const HELP = [
  ["/", "Search, or filter by a label"],
  ["s", "Split by a label"],
  ["← →", "Earlier and later; in a chart, move the cursor"],
  ["+ −", "Zoom in and out; or drag across a chart"],
  ["b", "Back"],
  ["1 … 8", "Examine a peak; or click in a chart"],
  ["Esc", "Close what is examined"],
  ["r", "Type a range"],
  ["l", "Follow the present"],
  ["y", "Lay yesterday over today"],
  ["g", "Logarithmic values"],
  ["c", "The command that asks the same"],
  ["o", "All metrics"],
  ["t", "Light or dark"],
];

export function helpDialog() {
  const rows = HELP.flatMap(([keys, does]) => [
    el("dt", {}, el("kbd", {}, keys)),
    el("dd", {}, does),
  ]);
  return el(
    "dialog",
    {},
    el("h2", {}, "Keys"),
    el("dl", {}, ...rows),
    el("form", { method: "dialog" }, el("button", {}, "Close")),
  );
}

/** @param {KeyboardEvent} event */
export function onKey(event) {
  const { key, target } = event;
  if (
    event.defaultPrevented ||
    event.ctrlKey ||
    event.metaKey ||
    event.altKey ||
    document.querySelector("dialog[open]")
  ) {
    return;
  }
  if (isField(target)) {
    if (key === "Escape") {
      target.blur();
    }
    return;
  }
  const control = document.querySelector(`[data-key="${CSS.escape(key === "=" ? "+" : key)}"]`);
  if (control instanceof HTMLElement && !control.closest("[hidden]")) {
    event.preventDefault();
    if (isField(control)) {
      control.focus();
    } else {
      control.click();
    }
  }
}

/** @param {unknown} target @returns {target is HTMLInputElement | HTMLSelectElement} */
function isField(target) {
  return target instanceof HTMLInputElement || target instanceof HTMLSelectElement;
}
