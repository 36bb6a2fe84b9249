// Spans as quadratic Bézier curves, which is what both ways of summing them draw.

import { pixelFromWorld } from "./camera.js";
import { mix } from "./look.js";

/** @import {View} from "./camera.js" */
/** @import {Data, Spans} from "./data.js" */
/** @typedef {(index: number, curve: Float64Array) => void} Visit Gets x and y of start, control and end. */

/** Spans between looks at the clock. */
const SPANS_PER_STEP = 512;

/**
 * Visits each span that may touch the canvas, in pixels, pausing now and then.
 * @param {Data["nodes"]} nodes
 * @param {Spans} spans
 * @param {View} view
 * @param {number} margin
 * @param {Visit} visit
 */
export function* eachCurve(nodes, spans, view, margin, visit) {
  const frame = pixelFromWorld(view);
  const curve = new Float64Array(6);
  const count = spans.weight.length;
  const run = (/** @type {number} */ first) => {
    for (let index = first; index < Math.min(first + SPANS_PER_STEP, count); index++) {
      placeAlong(0, nodes.x, spans, index, frame.scale, frame.left, curve);
      placeAlong(1, nodes.y, spans, index, frame.scale, frame.top, curve);
      if (mayTouch(curve, frame, margin)) visit(index, curve);
    }
  };
  for (let first = 0; first < count; first += SPANS_PER_STEP) yield run(first);
}

/**
 * @param {Float64Array} curve
 * @param {{width: number, height: number}} canvas
 * @param {number} margin
 */
export function mayTouch(curve, { width, height }, margin) {
  return (
    Math.max(curve[0], curve[2], curve[4]) > -margin &&
    Math.min(curve[0], curve[2], curve[4]) < width + margin &&
    Math.max(curve[1], curve[3], curve[5]) > -margin &&
    Math.min(curve[1], curve[3], curve[5]) < height + margin
  );
}

/**
 * One coordinate of `Spans::curve`.
 * @param {number} axis
 * @param {Float32Array} positions
 * @param {Spans} spans
 * @param {number} index
 * @param {number} scale
 * @param {number} shift
 * @param {Float64Array} curve
 */
function placeAlong(axis, positions, { nodes, ties, strength }, index, scale, shift, curve) {
  let before = positions[nodes[0][index]];
  let at = positions[nodes[1][index]];
  let after = positions[nodes[2][index]];
  if (ties[0].length > 0) {
    const source = positions[ties[0][index]];
    const target = positions[ties[1][index]];
    const step = ties[2][index];
    const stretch = ties[3][index];
    before = mix(mix(source, target, Math.max(step - 1, 0) / stretch), before, strength);
    at = mix(mix(source, target, step / stretch), at, strength);
    after = mix(mix(source, target, Math.min(step + 1, stretch) / stretch), after, strength);
  }
  const start = (before + at) / 2;
  const end = (at + after) / 2;
  // The first and last spans are straight, and are better walked at an even pace.
  const isEnd = nodes[0][index] === nodes[1][index] || nodes[1][index] === nodes[2][index];
  curve[axis] = start * scale + shift;
  curve[axis + 2] = (isEnd ? (start + end) / 2 : at) * scale + shift;
  curve[axis + 4] = end * scale + shift;
}
