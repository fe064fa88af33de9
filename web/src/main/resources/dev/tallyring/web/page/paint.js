// Draws layers, hatching and heat on a canvas.
//
// A column is drawn as a box from its lowest to its highest value, at least a pixel wide and in
// its layer's colour. So one second stands out in a year, whatever the mean does.

import { color } from "./dom.js";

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

/** @param {Frame} frame @param {Layer[]} layers the first lies on top */
export function paintLayers(frame, layers) {
  const { context } = frame;
  for (const layer of layers.toReversed()) {
    context.save();
    context.fillStyle = context.strokeStyle = color(layer.color);
    context.lineJoin = context.lineCap = "round";
    if (layer.isDashed) {
      context.setLineDash([3 * devicePixelRatio, 4 * devicePixelRatio]);
    }
    if (layer.low && layer.high) {
      paintBand(frame, layer.edges, layer.low, layer.high, layers.length > 2 ? 0.1 : 0.16);
    }
    if (layer.high) {
      context.globalAlpha = layer.isDashed ? 0.3 : 1;
      context.strokeStyle = fadingDown(frame, color(layer.color));
      paintLine(frame, layer.edges, layer.high, 1.1);
      context.strokeStyle = color(layer.color);
    }
    context.globalAlpha = layer.isDashed ? 0.55 : 1;
    paintLine(frame, layer.edges, layer.line, layer.isDashed ? 1.2 : 1.5);
    context.restore();
  }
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

/** @param {Frame} frame @param {number[]} edges @param {Values} low @param {Values} high @param {number} opacity */
function paintBand({ context, x, y }, edges, low, high, opacity) {
  context.globalAlpha = opacity;
  context.beginPath();
  high.forEach((top, i) => {
    const bottom = low[i];
    if (top !== null && bottom !== null) {
      const left = Math.round(x(edges[i]));
      context.rect(
        left,
        y(top),
        Math.max(1, Math.round(x(edges[i + 1])) - left),
        y(bottom) - y(top),
      );
    }
  });
  context.fill();
}

/**
 * Steps where columns are wide enough to tell apart. A value with no neighbour is a dot.
 * @param {Frame} frame @param {number[]} edges @param {Values} values @param {number} width
 */
function paintLine({ context, x, y }, edges, values, width) {
  const points = values.flatMap((value, i) => (value === null ? [] : [{ i, y: y(value) }]));
  const gaps = points
    .slice(1)
    .map(({ i }, n) => i - points[n].i)
    .sort((a, b) => a - b);
  const quartile = (/** @type {number} */ n) => gaps[(gaps.length * n) >> 2];
  const isPolled = gaps.length >= 8 && quartile(3) <= quartile(1) * 1.2 + 1;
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
      dots.arc(middle, point.y, width * 1.3 * devicePixelRatio, 0, 2 * Math.PI);
    }
  });
  context.lineWidth = width * devicePixelRatio;
  context.stroke(line);
  context.fill(dots);
}

/** Ties a mark to what it marks. @param {Frame} frame @param {number} second @param {number} low @param {number} high */
export function paintStem({ context, x, y }, second, low, high) {
  context.fillStyle = color("muted");
  for (let top = y(high); top < y(low); top += 4 * devicePixelRatio) {
    context.fillRect(Math.floor(x(second + 0.5)), top, devicePixelRatio, 2 * devicePixelRatio);
  }
}

/** Hatches the stretches that are not exact. @param {Frame} frame @param {Doubt[]} doubts */
export function paintDoubts({ context, box, x }, doubts) {
  if (doubts.length === 0) {
    return;
  }
  context.save();
  context.beginPath();
  for (const { from, to } of doubts) {
    context.rect(x(from), box.top, Math.max(x(to) - x(from), 3 * devicePixelRatio), box.height);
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
  context.save();
  context.fillStyle = color("violet");
  counts.forEach((column, i) => {
    const left = Math.round(x(edges[i]));
    const width = Math.max(1, Math.round(x(edges[i + 1])) - left);
    column.forEach((count, band) => {
      if (count > 0) {
        const top = Math.round(y(bounds[band + 1]));
        context.globalAlpha = 0.16 + 0.84 * (Math.log(count) / Math.log(most + 1)) ** 1.5;
        context.fillRect(left, top, width, Math.round(y(bounds[band])) - top);
      }
    });
  });
  context.restore();
}
