// Bands and discs as canvas shapes, as `src/write/figure/marks.rs` gives them to SVG.

import { css, discRadius, mix } from "./look.js";

/** @import {View} from "./camera.js" */
/** @import {Data, Look, Marks} from "./data.js" */
/** @typedef {{context: CanvasRenderingContext2D, data: Data, look: Look, view: View}} Surface In points. */

/** Marks between looks at the clock. */
const MARKS_PER_STEP = 256;
/** A band is cut this many of its widths outside the view, which keeps the taper of a cut end out of sight. */
const OVERHANG = 32;
/** A stripe is two shares of a band's width, in 65,535ths. */
const WHOLE_WIDTH = 0xffff0000;

/**
 * Paints each mark in its colour, given where its two nodes are.
 * @param {Surface} surface
 * @param {Marks} marks
 * @param {(surface: Surface, size: number, x: number, y: number, toX: number, toY: number, stripe: number) => void} paint
 */
export function* paintMarks(surface, marks, paint) {
  const { context, data, look, view } = surface;
  const margin = Math.max(look.widestBand, look.largestRadius) + 2;
  const across = (/** @type {number} */ node) => (data.nodes.x[node] - view.x) * view.zoom + view.width / 2;
  const down = (/** @type {number} */ node) => (data.nodes.y[node] - view.y) * view.zoom + view.height / 2;
  let colour = -1;
  for (let index = 0; index < marks.node.length; index++) {
    const [x, y] = [across(marks.node[index]), down(marks.node[index])];
    const [toX, toY] = [across(marks.other[index]), down(marks.other[index])];
    if (index % MARKS_PER_STEP === 0) yield;
    if (Math.max(x, toX) < -margin || Math.min(x, toX) > view.width + margin) continue;
    if (Math.max(y, toY) < -margin || Math.min(y, toY) > view.height + margin) continue;
    if (colour !== marks.colour[index]) {
      colour = marks.colour[index];
      context.fillStyle = context.strokeStyle = css(colour);
    }
    paint(surface, marks.size[index], x, y, toX, toY, marks.stripe?.[index] ?? WHOLE_WIDTH);
  }
  context.globalAlpha = 1;
}

/** @type {Parameters<typeof paintMarks>[2]} */
export function paintBand({ context, look, view }, size, x, y, toX, toY, stripe) {
  const [trueWidth, length] = [size * look.widestBand, Math.hypot(toX - x, toY - y)];
  if (length === 0) return;
  const width = Math.max(trueWidth, look.hairline);
  const along = [(toX - x) / length, (toY - y) / length];
  const nearest = (view.width / 2 - x) * along[0] + (view.height / 2 - y) * along[1];
  const sight = (view.width + view.height) / 2 + OVERHANG * width;
  const [from, to] = [Math.max(nearest - sight, 0), Math.min(nearest + sight, length)];
  if (from >= to) return;
  const start = [x + along[0] * from, y + along[1] * from];
  context.globalAlpha = mix(look.hairlineOpacity, 1, Math.min(trueWidth / look.hairline, 1));
  context.beginPath();
  if (width > look.hairline || stripe !== WHOLE_WIDTH) {
    traceBand(context, start, along, to - from, width, look.hairline, [(stripe & 0xffff) / 0xffff, (stripe >>> 16) / 0xffff]);
    context.fill();
  } else {
    context.lineWidth = width;
    context.moveTo(start[0], start[1]);
    context.lineTo(x + along[0] * to, y + along[1] * to);
    context.stroke();
  }
}

/**
 * `Look::stripe_outline`: a band that tapers to a hairline at both ends.
 * @param {CanvasRenderingContext2D} context
 * @param {number[]} start
 * @param {number[]} along A unit vector.
 * @param {number} length
 * @param {number} width
 * @param {number} hairline
 * @param {number[]} part The shares of the width to fill between, from its left side.
 */
export function traceBand(context, [x, y], [right, down], length, width, hairline, part = [0, 1]) {
  const taper = Math.min(7 * width, 0.45 * length);
  for (const way of [1, -1]) {
    /** @type {(forward: number, breadth: number) => [number, number]} */
    const corner = (forward, breadth) => {
      const [far, out] = [way > 0 ? forward : length - forward, (part[way > 0 ? 1 : 0] - 0.5) * breadth];
      return [x + right * far - down * out, y + down * far + right * out];
    };
    context.lineTo(...corner(0, hairline));
    context.quadraticCurveTo(...corner(taper / 2, width), ...corner(taper, width));
    context.lineTo(...corner(length - taper, width));
    context.quadraticCurveTo(...corner(length - taper / 2, width), ...corner(length, hairline));
  }
}

/** @type {Parameters<typeof paintMarks>[2]} */
export function paintDisc({ context, data, look, view }, size, x, y) {
  const radius = discRadius(look, size);
  const pixels = radius * view.ratio;
  if (pixels < 0.6) {
    // Canvases draw specks poorly, so this is a pixel with as much ink as the renderers give them.
    context.globalAlpha = Math.min((Math.PI / 3) * (pixels + 0.5) ** 3 * Math.min(2 * pixels, 1), 1);
    context.fillRect(x - 0.5 / view.ratio, y - 0.5 / view.ratio, 1 / view.ratio, 1 / view.ratio);
    return;
  }
  const fillCircle = (/** @type {number} */ reach) => {
    context.beginPath();
    context.arc(x, y, reach, 0, 2 * Math.PI);
    context.fill();
  };
  const rim = Math.min(0.5 * radius - look.rimWidth, look.rimWidth);
  context.globalAlpha = 1;
  if (rim > 0) {
    context.fillStyle = css(data.palette.background);
    fillCircle(radius + rim);
    context.fillStyle = context.strokeStyle;
  }
  fillCircle(radius);
}
