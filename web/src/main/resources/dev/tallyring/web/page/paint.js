// Draws layers, hatching and heat on a canvas.
//
// A column is drawn as a box from its lowest to its highest value, at least a pixel wide and in
// its layer's colour. So one second stands out in a year, whatever the mean does.

import { color } from "./dom.js";
import { doubtAt } from "./layers.js";

/** @import { Doubt, Heat, Values } from "./api.js" */
/** @import { Layer } from "./layers.js" */

/**
 * @typedef {object} Frame a drawing area, in the canvas's pixels
 * @property {CanvasRenderingContext2D} context
 * @property {{ left: number, top: number, width: number, height: number }} box
 * @property {(second: number) => number} x
 * @property {(value: number) => number} y
 */

/** Where samples come at a steady pace, a line holds the last for this many of their gaps. */
const GAPS_BRIDGED = 2.5;

/** So many pixels above a layer are hatched with it, so that a low one shows it too. */
const HATCH_MARGIN = 14;

const HEAT_SHADES = 48;

/** @param {Frame} frame @param {Layer[]} layers the first lies on top */
export function paintLayers(frame, layers) {
  const { context } = frame;
  const strong = layers.filter((layer) => !layer.isFaint);
  context.save();
  context.lineJoin = context.lineCap = "round";
  paintBands(frame, strong);
  for (const layer of strong.toReversed()) {
    const { high, color: name, isDashed } = layer;
    context.globalAlpha = isDashed ? 0.22 : 1;
    context.fillStyle = color(name);
    context.strokeStyle = fadingDown(frame, color(name));
    paintLine(frame, layer, high ?? [], 1);
  }
  for (const layer of layers.toReversed()) {
    const { line, color: name, isDashed, isFaint } = layer;
    context.globalAlpha = isFaint ? 0.15 : isDashed ? 0.65 : 1;
    context.fillStyle = context.strokeStyle = color(name);
    context.setLineDash(isDashed ? [2 * devicePixelRatio, 4 * devicePixelRatio] : []);
    paintLine(frame, layer, line, isDashed ? 1.2 : 1.5);
  }
  context.restore();
}

/** A colour between two, from 0 to 1. @param {string} from @param {string} to @param {number} share */
function mixed(from, to, share) {
  const channels = [1, 3, 5].map((at) => {
    const [a, b] = [from, to].map((hex) => Number.parseInt(hex.slice(at, at + 2), 16));
    return Math.round(a + (b - a) * share);
  });
  return `rgb(${channels.join(" ")})`;
}

/** The everyday ripple of the maxima stays faint, and a spike does not. @param {Frame} frame @param {string} hex */
function fadingDown({ context, box }, hex) {
  const gradient = context.createLinearGradient(
    0,
    box.top + box.height * 0.4,
    0,
    box.top + box.height,
  );
  gradient.addColorStop(0, hex);
  gradient.addColorStop(1, `${hex}59`);
  return gradient;
}

/**
 * See-through bands would blend to grey. So they are opaque, and in each column the taller one lies
 * behind: all that shows of a band has its own colour.
 * @param {Frame} frame @param {Layer[]} layers
 */
function paintBands({ context, x, y }, layers) {
  const bands = layers.flatMap(({ low, high, edges, isFilled, color: name }) =>
    low && high
      ? [{ low, high, edges, isFilled, tint: mixed(color("panel"), color(name), 0.2) }]
      : [],
  );
  context.globalCompositeOperation = "destination-over";
  for (let i = 0; i < bands[0]?.high.length; i++) {
    const left = Math.round(x(bands[0].edges[i]));
    const width = Math.max(1, Math.round(x(bands[0].edges[i + 1])) - left);
    for (const band of bands.toSorted((a, b) => (a.high[i] ?? 0) - (b.high[i] ?? 0))) {
      const top = band.high[i];
      const bottom = band.isFilled && band.low[i] === top ? 0 : band.low[i];
      if (top !== null && bottom !== null) {
        context.fillStyle = band.tint;
        context.fillRect(left, y(top), width, y(bottom) - y(top));
      }
    }
  }
  context.globalCompositeOperation = "source-over";
}

/**
 * Steps where columns are wide enough to tell apart. A value with no neighbour is a dot.
 * @param {Frame} frame @param {Layer} layer @param {Values} values @param {number} width
 */
function paintLine({ context, x, y }, { edges, isHeld }, values, width) {
  const points = values.flatMap((value, i) => (value === null ? [] : [{ i, y: y(value) }]));
  const gaps = points
    .slice(1)
    .map(({ i }, n) => i - points[n].i)
    .sort((a, b) => a - b);
  const quartile = (/** @type {number} */ n) => gaps[(gaps.length * n) >> 2];
  const isPolled = isHeld && gaps.length >= 8 && quartile(3) <= quartile(1) * 1.2 + 1;
  const reach = isPolled ? quartile(2) * GAPS_BRIDGED : 1;
  const isStepped = x(edges[1]) - x(edges[0]) >= 4 * devicePixelRatio;
  const line = new Path2D();
  const dots = new Path2D();
  points.forEach((point, n) => {
    const [left, right] = [x(edges[point.i]), x(edges[point.i + 1])];
    const middle = (left + right) / 2;
    const joinsLast = n > 0 && point.i - points[n - 1].i <= reach;
    const joinsNext = n + 1 < points.length && points[n + 1].i - point.i <= reach;
    if (joinsLast && point.i - points[n - 1].i > 1) {
      line.lineTo(isStepped ? left : middle, points[n - 1].y);
    }
    line[joinsLast ? "lineTo" : "moveTo"](isStepped ? left : middle, point.y);
    if (isStepped) {
      line.lineTo(right, point.y);
    }
    if (!joinsLast && !joinsNext) {
      dots.moveTo(middle, point.y);
      dots.arc(middle, point.y, width * 1.7 * devicePixelRatio, 0, 2 * Math.PI);
    }
  });
  context.lineWidth = width * devicePixelRatio;
  context.stroke(line);
  context.fill(dots);
}

/** @param {Frame} frame @param {number} second @param {number} value @param {string} name */
export function paintDot({ context, x, y }, second, value, name) {
  context.fillStyle = color(name);
  context.beginPath();
  context.arc(x(second), y(value), 2.5 * devicePixelRatio, 0, 2 * Math.PI);
  context.fill();
}

/** Ties a mark to what it marks. @param {Frame} frame @param {number} second @param {number} low @param {number} high */
export function paintStem({ context, x, y }, second, low, high) {
  context.fillStyle = color("muted");
  for (let top = y(high); top < y(low); top += 4 * devicePixelRatio) {
    context.fillRect(Math.floor(x(second + 0.5)), top, devicePixelRatio, 2 * devicePixelRatio);
  }
}

/**
 * Hatches the stretches that are not exact: those of the total from top to bottom, and those of a
 * single layer only up to its own height.
 * @param {Frame} frame @param {Doubt[]} doubts @param {Layer[]} layers
 */
export function paintDoubts({ context, box, x, y }, doubts, layers = []) {
  const bottom = box.top + box.height;
  /** @type {(from: number, to: number, top: number) => void} */
  const cover = (from, to, top) =>
    context.rect(x(from), top, Math.max(x(to) - x(from), 3 * devicePixelRatio), bottom - top);
  context.save();
  context.beginPath();
  for (const { from, to } of doubts) {
    cover(from, to, box.top);
  }
  for (const layer of layers) {
    (layer.high ?? layer.line).forEach((value, i) => {
      if (doubtAt(layer, layer.edges[i])) {
        const top = value === null ? bottom : Math.min(y(value), bottom);
        cover(layer.edges[i], layer.edges[i + 1], top - HATCH_MARGIN * devicePixelRatio);
      }
    });
  }
  context.clip();
  context.beginPath();
  for (
    let left = box.left - box.height;
    left < box.left + box.width;
    left += 8 * devicePixelRatio
  ) {
    context.moveTo(left, box.top + box.height);
    context.lineTo(left + box.height, box.top);
  }
  context.strokeStyle = color("hatch");
  context.lineWidth = devicePixelRatio;
  context.stroke();
  context.restore();
}

/** Tints a period, from top to bottom. @param {Frame} frame @param {number} from @param {number} to @param {string} tint */
export function paintPeriod({ context, box, x }, from, to, tint) {
  const left = Math.max(x(from), box.left);
  const right = Math.min(x(to), box.left + box.width);
  if (left < right) {
    context.fillStyle = color(tint);
    context.fillRect(left, box.top, Math.max(right - left, 2 * devicePixelRatio), box.height);
  }
}

/** The more samples a cell has, the stronger its colour; one alone still shows. @param {Frame} frame @param {number[]} edges @param {Heat} heat */
export function paintHeat({ context, x, y }, edges, { bounds, counts }) {
  const most = counts.reduce((most, column) => Math.max(most, ...column), 1);
  const ramp = ["cold", "cool", "warm", "hot"].map(color);
  const shades = Array.from({ length: HEAT_SHADES }, (_, i) => {
    const place = (i / HEAT_SHADES) * (ramp.length - 1);
    return mixed(ramp[Math.floor(place)], ramp[Math.floor(place) + 1], place % 1);
  });
  counts.forEach((column, i) => {
    const left = Math.round(x(edges[i]));
    const width = Math.max(1, Math.round(x(edges[i + 1])) - left);
    column.forEach((count, band) => {
      if (count > 0) {
        const top = Math.round(y(bounds[band + 1]));
        context.fillStyle = shades[Math.floor(Math.sqrt(count / (most + 1)) * HEAT_SHADES)];
        context.fillRect(left, top, width, Math.round(y(bounds[band])) - top);
      }
    });
  });
}
