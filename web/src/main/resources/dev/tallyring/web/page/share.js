// The chart's rows as a file, and the command that asks for them.

import { apiUrl } from "./api.js";
import { button, el } from "./dom.js";
import { narrowed } from "./selector.js";
import { iso, offsetSeconds } from "./time.js";
import { currentZone } from "./view.js";

/** @import { Picture } from "./scenes.js" */
/** @import { Visit } from "./main.js" */

export class Share {
  #csv = el("a", { class: "button", title: "Download the chart's rows" }, "CSV");
  #command = el("code");
  #copy = button({}, () => this.#copyCommand(), "Copy");
  #dialog = el(
    "dialog",
    {},
    el("h2", {}, "The same from the command line"),
    el("pre", {}, this.#command),
    el("form", { method: "dialog" }, this.#copy, el("button", {}, "Close")),
  );
  element = el(
    "div",
    { class: "share", hidden: true },
    this.#csv,
    button(
      { "data-key": "c", title: "The command that asks the same (c)" },
      () => this.#open(),
      "Command",
    ),
    this.#dialog,
  );

  /** @param {Visit} visit @param {Picture} picture @param {string | undefined} combine */
  show({ view, catalog }, { plot, metric }, combine) {
    const { edges, stepSeconds } = plot;
    const [from, to] = [edges[0], edges[edges.length - 1]];
    const zone = currentZone();
    // The chart's steps align to UTC. Another zone is given only where that changes no row.
    const fitsZone = edges.every(
      (edge, i) => i % 20 !== 0 || offsetSeconds(edge, zone) % stepSeconds === 0,
    );
    const usual = metric.kind === "counter" ? "sum,rate,min,max,max_at" : "mean,min,max,max_at";
    const flags = {
      from: iso(from),
      to: iso(to),
      step: plot.step,
      agg: plot.total.p99 ? "count,p50,p99,max,max_at" : usual,
      by: view.by,
      combine,
      compare: view.yesterday && "1d",
      zone: fitsZone && zone !== "UTC" ? zone : undefined,
    };
    const selector =
      plot.other && view.by
        ? narrowed(view.selector ?? "", anyOf(view.by, plot.groups))
        : (view.selector ?? "");
    this.#csv.href = `${apiUrl("query", { selector, ...flags, format: "csv" })}`;
    this.#csv.download = `${metric.name}.csv`;
    if (!this.#dialog.open) {
      this.#command.textContent = queryCommand(catalog.store, selector, flags);
    }
    this.element.hidden = false;
  }

  /** Without a chart there are no rows, and those of the chart before must not pass for them. */
  clear() {
    this.#dialog.close();
    this.element.hidden = true;
  }

  #open() {
    this.#copy.textContent = "Copy";
    this.#dialog.showModal();
  }

  async #copyCommand() {
    getSelection()?.selectAllChildren(this.#command);
    try {
      await navigator.clipboard.writeText(this.#command.textContent ?? "");
      this.#copy.textContent = "Copied";
    } catch {
      // Browsers keep the clipboard from pages that come over plain HTTP.
      this.#copy.textContent = "Selected: copy it with the keyboard";
    }
  }
}

/** The condition that selects just these groups. @param {string} label @param {{ value: string }[]} groups */
function anyOf(label, groups) {
  const literals = groups.map(({ value }) => value.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  return { label, operator: "=~", value: literals.join("|") };
}

/** @param {string} store @param {string} selector @param {Record<string, string | undefined>} flags */
export function queryCommand(store, selector, flags) {
  const options = Object.entries(flags).flatMap(([name, value]) =>
    value ? [`--${name}${value.startsWith("-") ? "=" : " "}${shellWord(value)}`] : [],
  );
  // A selector may start with a space, and then passes for no flag.
  const words = [store.replace(/^-/, "./-"), selector.replace(/^-/, " -")].map(shellWord);
  return ["tallyring query", ...words, ...options].join(" ");
}

/** Quoted so that a shell runs no part of a label. @param {string} word */
function shellWord(word) {
  return /^[\w.,:/+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
