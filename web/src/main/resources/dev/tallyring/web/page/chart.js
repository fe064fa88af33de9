// A chart's frame, from uPlot: axes, the cursor that all charts share, and dragging to zoom.

import { color, el, patch } from "./dom.js";
import { examining, fixed } from "./range.js";
import { TICK_SECONDS, tickLabel, timeTicks } from "./ticks.js";
import { formatTick } from "./units.js";
import uPlot from "./uplot.js";
import { currentZone, go } from "./view.js";

/** @import { Child } from "./dom.js" */
/** @import { Frame } from "./paint.js" */
/** @import { Scale } from "./scale.js" */
/** @import { Unit } from "./units.js" */

/**
 * @typedef {object} Scene what a chart shows
 * @property {number} from
 * @property {number} to
 * @property {number} stepSeconds how far an arrow key moves the cursor
 * @property {Scale} scale
 * @property {Unit} unit
 * @property {(frame: Frame) => void} paint
 * @property {(second: number, place: number) => Child[]} describe what lies under the pointer
 * @property {(second: number) => number | undefined} pick the second that a click there examines
 * @property {{ second: number, value: number, link: HTMLElement }[]} [marks]
 * @property {(second: number | undefined) => void} [onCursor] also for another chart's cursor
 */

const SYNC_KEY = "time";
const DRAG_PIXELS = 5;
const FONT = '11px Inter, system-ui, "Segoe UI", sans-serif';

export class Chart {
  element = el("div", { class: "chart", tabindex: 0, role: "group" });
  #tip = el("div", { class: "tip", role: "status", hidden: true });
  #marks = el("div", { class: "marks" });
  #resizes = new ResizeObserver(() => this.#plot?.setSize(this.#size()));
  #isPointedAt = false;
  /** @type {Scene | undefined} */
  #scene;
  /** @type {uPlot | undefined} */
  #plot;

  /** @param {string} description for those who cannot see it */
  constructor(description) {
    this.element.ariaLabel = `${description}. Arrow keys move the cursor, and Enter examines the peak under it.`;
    this.element.addEventListener("keydown", (event) => this.#onKey(event));
    this.element.addEventListener("blur", () => moveCursors(undefined));
  }

  /** @param {Scene} scene */
  show(scene) {
    this.#scene = scene;
    /** @type {uPlot.AlignedData} */
    const corners = [
      [scene.from, scene.to],
      [0, 1],
    ];
    if (this.#plot) {
      this.#plot.setData(corners);
      this.#plot.redraw(false, true);
    } else {
      this.#plot = new uPlot(
        this.#options(() => this.#scene ?? scene),
        corners,
        this.element,
      );
      this.#listen(this.#plot);
    }
  }

  close() {
    this.#resizes.disconnect();
    this.#plot?.destroy();
  }

  #size() {
    return { width: this.element.clientWidth, height: this.element.clientHeight };
  }

  /** @param {() => Scene} scene @returns {uPlot.Options} */
  #options(scene) {
    const axis = { font: FONT, stroke: () => color("muted"), ticks: { show: false } };
    const grid = { stroke: () => color("grid"), width: 1 };
    return {
      ...this.#size(),
      padding: [6, 14, 0, 0],
      legend: { show: false },
      scales: {
        x: { time: false, range: () => [scene().from, scene().to] },
        y: { range: () => [0, 1] },
      },
      series: [{}, { paths: () => null, points: { show: false } }],
      axes: [
        {
          ...axis,
          grid,
          size: 26,
          space: 84,
          incrs: TICK_SECONDS,
          splits: (_plot, _axis, from, to, apart) => timeTicks(from, to, apart, currentZone()),
          values: (_plot, seconds, _axis, _space, apart) =>
            seconds.map((second) => tickLabel(second, apart, currentZone())),
        },
        {
          ...axis,
          grid,
          size: 60,
          space: 1,
          splits: () => scene().scale.ticks.map(scene().scale.place),
          filter: (_, places) => places,
          values: () => scene().scale.ticks.map((tick) => formatTick(tick, scene().unit)),
        },
      ],
      cursor: {
        y: false,
        points: { show: false },
        drag: { x: true, y: false, dist: DRAG_PIXELS, setScale: false },
        bind: { dblclick: () => null },
        sync: { key: SYNC_KEY, filters: { pub: (type) => type === "mousemove", sub: () => true } },
      },
      hooks: {
        draw: [(plot) => this.#draw(plot, scene())],
        setCursor: [(plot) => this.#describe(plot, scene())],
        setSelect: [zoomToSelection],
      },
    };
  }

  /** @param {uPlot} plot */
  #listen(plot) {
    this.element.append(this.#tip);
    plot.over.after(this.#marks);
    this.#resizes.observe(this.element);
    let pressedAt = 0;
    plot.over.addEventListener("pointerenter", () => {
      this.#isPointedAt = true;
    });
    plot.over.addEventListener("pointerleave", () => {
      this.#isPointedAt = false;
      this.#tip.hidden = true;
    });
    plot.over.addEventListener("pointerdown", (event) => {
      pressedAt = event.clientX;
    });
    plot.over.addEventListener("click", (event) => {
      // A finger's tap only asks what is there.
      const isTap = event instanceof PointerEvent && event.pointerType === "touch";
      this.#isPointedAt = true;
      if (isTap && this.#scene) {
        this.#describe(plot, this.#scene);
      } else if (Math.abs(event.clientX - pressedAt) < DRAG_PIXELS) {
        this.#examine(plot);
      }
    });
  }

  /** @param {uPlot} plot @param {Scene} scene */
  #draw(plot, scene) {
    const { ctx: context, bbox: box } = plot;
    const x = (/** @type {number} */ second) => plot.valToPos(second, "x", true);
    const y = (/** @type {number} */ value) => plot.valToPos(scene.scale.place(value), "y", true);
    context.save();
    context.beginPath();
    context.rect(box.left, box.top, box.width, box.height + devicePixelRatio);
    context.clip();
    scene.paint({ context, box, x, y });
    context.restore();

    const marks = scene.marks ?? [];
    patch(this.#marks, ...marks.map(({ link }) => link.cloneNode(true)));
    this.#marks.querySelectorAll("a").forEach((mark, i) => {
      mark.style.left = `${x(marks[i].second + 0.5) / devicePixelRatio}px`;
      mark.style.top = `${y(marks[i].value) / devicePixelRatio}px`;
    });
    this.#describe(plot, scene);
  }

  /** @param {uPlot} plot @param {Scene} scene */
  #describe(plot, scene) {
    const second = cursorSecond(plot);
    scene.onCursor?.(second);
    const isOwn = this.#isPointedAt || this.element.matches(":focus-visible");
    const { left = 0, top = 0 } = plot.cursor;
    const content =
      isOwn && second !== undefined ? scene.describe(second, plot.posToVal(top, "y")) : [];
    this.#tip.hidden = content.length === 0;
    if (!this.#tip.hidden) {
      patch(this.#tip, ...content);
      const at = plot.over.offsetLeft + left;
      const fitsRight = at + 16 + this.#tip.offsetWidth < this.element.clientWidth;
      this.#tip.style.left = `${fitsRight ? at + 16 : Math.max(0, at - 16 - this.#tip.offsetWidth)}px`;
    }
  }

  /** @param {uPlot} plot */
  #examine(plot) {
    const second = cursorSecond(plot);
    const picked = second === undefined ? undefined : this.#scene?.pick(second);
    if (picked !== undefined) {
      go(examining(picked));
    }
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const [plot, scene] = [this.#plot, this.#scene];
    const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (
      !plot ||
      !scene ||
      !this.element.matches(":focus-visible") ||
      event.altKey ||
      event.metaKey
    ) {
      return;
    }
    if (event.key === "Enter") {
      this.#examine(plot);
    } else if (direction) {
      const second = cursorSecond(plot) ?? (scene.from + scene.to) / 2;
      const moved = second + direction * scene.stepSeconds * (event.shiftKey ? 10 : 1);
      moveCursors(Math.min(Math.max(moved, scene.from), scene.to - 1));
      event.preventDefault();
    }
  }
}

/** @param {uPlot} plot */
function cursorSecond(plot) {
  const { left = -1 } = plot.cursor;
  return left < 0 ? undefined : Math.floor(plot.posToVal(left, "x"));
}

/** In every chart; undefined hides them. @param {number | undefined} second */
function moveCursors(second) {
  for (const plot of uPlot.sync(SYNC_KEY).plots) {
    const left = second === undefined ? -10 : plot.valToPos(second + 0.5, "x");
    plot.setCursor({ left, top: plot.over.clientHeight / 2 });
  }
}

/** @param {uPlot} plot */
function zoomToSelection(plot) {
  const { left, width } = plot.select;
  if (width >= DRAG_PIXELS) {
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    go(fixed(plot.posToVal(left, "x"), plot.posToVal(left + width, "x")));
  }
}
