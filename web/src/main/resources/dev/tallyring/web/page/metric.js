// One metric's page: its chart, with the legend, the heat map, the peaks and the examined second.

import { ask, messageOf } from "./api.js";
import { Chart } from "./chart.js";
import { Controls } from "./controls.js";
import { el, notice, patch } from "./dom.js";
import { Figures } from "./figures.js";
import { layersOf, totalLayer, yesterdayLayer } from "./layers.js";
import { isLogarithmic, meterOf, showing } from "./meters.js";
import { Moment } from "./moment.js";
import { examining, latest } from "./range.js";
import { heatScene, lineScene, swatch } from "./scenes.js";
import { narrowed, parseSelector } from "./selector.js";
import { Share } from "./share.js";
import { dayBefore, formatAge, formatDuration } from "./time.js";
import { formatValue } from "./units.js";
import { currentZone, link, opening } from "./view.js";

/** @import { Metric } from "./api.js" */
/** @import { Visit } from "./main.js" */
/** @import { Picture } from "./scenes.js" */
/** @import { View } from "./view.js" */

const PIXELS_A_COLUMN = 1.25;

/** Percentiles and heat need many samples to a column to mean much. */
const PIXELS_A_HEAT_COLUMN = 3;

export class MetricPage {
  #up = el(
    "a",
    { class: "button icon", title: "All metrics (o)", "aria-label": "All metrics" },
    "←",
  );
  #title = el("div", { class: "title" });
  #share = new Share();
  #controls = new Controls();
  #chart = new Chart("The metric over time");
  #heat = new Chart("A heat map of the samples");
  #heatSection = el(
    "div",
    { class: "heat", hidden: true },
    el("h2", {}, "Distribution"),
    this.#heat.element,
  );
  #message = el("div", { class: "message" });
  #legend = el("div", { class: "legend" });
  #caption = el("p", { class: "caption muted" });
  #panel = el(
    "section",
    { class: "panel main pending" },
    this.#legend,
    this.#chart.element,
    this.#message,
    this.#heatSection,
    this.#caption,
  );
  #figures = new Figures();
  #moment = new Moment();
  element = el(
    "div",
    {},
    el("div", { class: "heading" }, this.#up, this.#title, this.#share.element),
    this.#controls.element,
    el("div", { class: "columns" }, this.#panel, this.#figures.element),
    this.#moment.element,
  );

  /** Draws the chart again, with the layer that the legend points at in front. */
  #showChart = () => {};

  constructor() {
    for (const type of ["mouseover", "mouseout", "focusin", "focusout"]) {
      this.#legend.addEventListener(type, () => this.#showChart());
    }
  }

  /** @param {Visit} visit */
  async show(visit) {
    const name = parseSelector(visit.view.selector ?? "").metric;
    const metric = visit.catalog.metrics.find((metric) => metric.name === name);
    this.#up.href = link(opening(undefined));
    this.#controls.element.hidden = !metric;
    if (!metric) {
      patch(this.#title, el("h1", {}, name));
      this.#fail(
        "The store has no such metric",
        el("a", { href: link(opening(undefined)) }, "See those that it has"),
      );
      return;
    }
    const meter = meterOf(metric);
    const age = formatAge(metric.last, visit.catalog.now);
    const about = [
      meter.title && metric.name,
      metric.kind,
      age === "now" ? "being recorded" : `last data ${age}`,
    ];
    patch(
      this.#title,
      el("h1", {}, meter.title ?? metric.name),
      el("p", { class: "muted" }, about.filter((part) => part).join(" · ")),
    );
    const show = visit.view.show ?? meter.show;
    try {
      await Promise.all([
        this.#controls.show(visit, metric, show),
        this.#draw(visit, metric, show),
        this.#moment.show(visit, metric),
      ]);
    } catch (error) {
      if (!visit.signal.aborted) {
        this.#fail("This cannot be shown", messageOf(error));
      }
    }
  }

  close() {
    this.#chart.close();
    this.#heat.close();
    this.#moment.close();
  }

  /** @param {string} title @param {Node | string} explanation */
  #fail(title, explanation) {
    this.#panel.className = "panel main failed";
    patch(this.#message, notice(title, explanation));
    this.#figures.clear();
    this.#share.clear();
  }

  /** @param {Visit} visit @param {Metric} metric @param {string} show */
  async #draw(visit, metric, show) {
    const { view, range, signal } = visit;
    const drawn = showing(metric, show);
    const pixels = drawn.percentiles ? PIXELS_A_HEAT_COLUMN : PIXELS_A_COLUMN;
    const columns = Math.min(
      2000,
      Math.max(100, Math.round(this.#chart.element.clientWidth / pixels)),
    );
    const question = { selector: view.selector, columns, ...drawn };
    const shift = range.to - dayBefore(range.to, currentZone());
    const [plot, before] = await Promise.all([
      ask("plot", { ...question, ...range, by: view.by, heat: question.percentiles }, signal),
      view.yesterday &&
        range.from >= shift &&
        ask("plot", { ...question, from: range.from - shift, to: range.to - shift }, signal),
    ]);
    const layers = [
      ...layersOf(plot, metric),
      // Yesterday is a total, and so is what a sum is about.
      ...(plot.groups.length > 1 && (before || drawn.combine) ? [totalLayer(plot)] : []),
      ...(before ? [yesterdayLayer(before, shift)] : []),
    ];
    const picture = { plot, layers, metric, range, unit: meterOf(metric).unit };

    this.#panel.className = "panel main";
    this.#heatSection.hidden = !plot.heat;
    const marks = plot.peaks.map(({ second, value }, i) => ({
      second,
      value,
      link: el(
        "a",
        {
          class: "rank",
          href: link(examining(second)),
          tabindex: -1,
          title: formatValue(value, picture.unit),
        },
        `${i + 1}`,
      ),
    }));
    this.#showChart = () => {
      const pointed = this.#legend.querySelector(":scope > :is(:hover, :focus-visible)");
      const chosen = layers[pointed ? [...this.#legend.children].indexOf(pointed) : -1];
      const shown = layers.map((layer) => ({ ...layer, isFaint: chosen && layer !== chosen }));
      const axis = { isLog: isLogarithmic(view, show), tickCount: 8 };
      this.#chart.show({ ...lineScene({ ...picture, layers: shown }, axis), marks });
    };
    patch(this.#legend, ...legend(picture, view));
    this.#showChart();
    if (plot.heat) {
      this.#heat.show(heatScene(picture, plot.heat));
    }
    const isEmpty = plot.peaks.length === 0 && plot.total.doubts.length === 0;
    patch(
      this.#message,
      isEmpty &&
        notice(
          "Nothing in this range",
          el("a", { href: link({ ...latest("all"), live: undefined }) }, "Show all that there is"),
        ),
    );
    patch(this.#caption, ...caption(picture));
    this.#share.show(visit, picture, question.combine);
    await this.#figures.show(visit, picture, question.combine);
  }
}

/** A group's entry narrows the chart to it. @param {Picture} picture @param {View} view */
function legend({ layers, unit }, { selector = "", by }) {
  if (layers.length === 1 && !by) {
    return [];
  }
  return layers.map((layer) => {
    const { value } = layer;
    const highs = (layer.low ? (layer.high ?? []) : []).filter((high) => high !== null);
    const peak = (layer.doubts.length > 0 ? "~" : "") + formatValue(Math.max(...highs), unit);
    const content = [
      swatch(layer),
      el("span", {}, layer.name),
      by && highs.length > 0 && el("small", { class: "muted", title: "Its peak" }, peak),
    ];
    if (by === undefined || value === undefined) {
      return el("span", {}, ...content);
    }
    const only = narrowed(selector, { label: by, operator: "=", value });
    return el(
      "a",
      { href: link({ selector: only, by: undefined }), title: `Show only ${layer.name}` },
      ...content,
    );
  });
}

/** Says how finely the chart shows time, and what its ink means. @param {Picture} picture */
function caption({ plot, layers, metric }) {
  const one = { counter: "second", span: "level", gauge: "sample" }[metric.kind];
  const isPlain = plot.stepSeconds === 1 && metric.kind !== "gauge";
  const percentiles =
    plot.groups.length > 0
      ? "The line is p99, the band p50 to the maximum, to 1.1%."
      : "Percentiles are good to 1.1%.";
  return [
    el("b", { class: "resolution" }, `${formatDuration(plot.stepSeconds)} a column`),
    !isPlain &&
      el(
        "span",
        {},
        plot.total.p99
          ? percentiles
          : `The line is the mean, the band the lowest to the highest ${one}.`,
      ),
    plot.kept !== "second" && el("span", {}, `Some of this time is kept only by the ${plot.kept}.`),
    [plot.total, ...layers].some(({ doubts }) => doubts.length > 0) &&
      el(
        "span",
        {},
        el("i", { class: "swatch hatched" }),
        "Not exact: point there for the reason.",
      ),
  ];
}
