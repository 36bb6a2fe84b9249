// What is under the pointer.

import { pointFromWorld } from "./camera.js";
import { partsOf } from "./graph.js";
import { discRadius, mix } from "./look.js";

/** @import {View} from "./camera.js" */
/** @import {Chosen, Data, Look} from "./data.js" */
/** @import {Graph} from "./graph.js" */

/** The straight pieces that stand for one bend of a curve. */
const PIECES_PER_BEND = 6;
/** In points: edges that are this much further than the nearest run along the same curve. */
const SAME_CURVE = 0.05;

/**
 * The nearest vertex or bundle within `reach` points. Among those that are hit, a large vertex wins,
 * then a wide bundle, then the specks that lie all over both.
 * @param {Data} data
 * @param {Look} look
 * @param {View} view
 * @param {number[]} point
 * @param {number} reach
 * @returns {Chosen | null}
 */
export function pick({ nodes, ranked, bundles }, look, view, point, reach) {
  const x = view.x + (point[0] - view.width / 2) / view.zoom;
  const y = view.y + (point[1] - view.height / 2) / view.zoom;
  /** @type {(right: number, down: number) => number} */
  const points = (right, down) => Math.sqrt(right * right + down * down) * view.zoom;

  let [vertex, vertexGap] = [-1, reach];
  for (const candidate of ranked) {
    const gap = points(nodes.x[candidate] - x, nodes.y[candidate] - y) - discRadius(look, nodes.size[candidate]);
    if (gap < vertexGap) [vertex, vertexGap] = [candidate, gap];
  }
  let [bundle, bundleGap] = [-1, reach];
  for (let candidate = 0; candidate < bundles.size.length; candidate++) {
    for (const [from, to] of partsOf(bundles, candidate)) {
      const [right, down] = [nodes.x[to] - nodes.x[from], nodes.y[to] - nodes.y[from]];
      const [offX, offY] = [x - nodes.x[from], y - nodes.y[from]];
      const along = Math.min(Math.max((offX * right + offY * down) / (right * right + down * down), 0), 1);
      const gap = points(offX - along * right, offY - along * down) - (bundles.width[candidate] * look.widestBand) / 2;
      if (gap < bundleGap) [bundle, bundleGap] = [candidate, gap];
    }
  }

  const isOnWideBundle = bundleGap < 0 && bundles.width[bundle] * look.widestBand > 2;
  const isOnLargeVertex = vertexGap < 1 && discRadius(look, nodes.size[vertex]) > 1.5;
  if (vertex >= 0 && (isOnLargeVertex || !isOnWideBundle)) return { vertices: [vertex], bundles: [], edges: null };
  return bundle >= 0 ? { vertices: [], bundles: [bundle], edges: null } : null;
}

/**
 * The edge whose curve is nearest and within `reach` points, with any others that share the curve there.
 * @param {Graph} graph
 * @param {number[]} edges
 * @param {number} strength
 * @param {View} view
 * @param {number[]} point
 * @param {number} reach
 * @returns {Chosen | null}
 */
export function pickEdges(graph, edges, strength, view, point, reach) {
  const { nodes, edges: { routes }, crossing } = graph.data;
  const [left, top] = pointFromWorld(view, 0, 0);
  const [xs, ys] = [nodes.x.map((x) => x * view.zoom + left - point[0]), nodes.y.map((y) => y * view.zoom + top - point[1])];
  const gapOf = (/** @type {number} */ edge) => {
    const cut = crossing[strength > 0 ? "curved" : "straight"][edge];
    const [first, stretch] = [graph.offsets[edge], cut ? cut.length - 1 : graph.data.edges.stretch[edge]];
    const [source, target] = [graph.source(edge), graph.target(edge)];
    /** @type {(along: Float32Array, step: number, slot: number) => number} */
    const control = (along, step, slot) => {
      const held = Math.min(Math.max(step + slot - 1, 0), stretch);
      const own = along[cut ? cut[step][slot] : routes[first + held]];
      return cut && strength === 0 ? own : mix(mix(along[source], along[target], held / stretch), own, strength);
    };
    let gap = Infinity;
    for (let step = 0; step <= stretch; step++) {
      const x = spanNear(control(xs, step, 0), control(xs, step, 1), control(xs, step, 2), reach);
      const y = x && spanNear(control(ys, step, 0), control(ys, step, 1), control(ys, step, 2), reach);
      if (x && y) gap = Math.min(gap, gapToCurve(x, y));
    }
    return gap;
  };
  const gaps = edges.map(gapOf);
  const nearest = gaps.reduce((least, gap) => Math.min(least, gap), Infinity);
  return nearest < reach ? chosenEdges(graph, edges.filter((_, place) => gaps[place] < nearest + SAME_CURVE)) : null;
}

/**
 * @param {Graph} graph
 * @param {number[]} edges
 * @returns {Chosen}
 */
export function chosenEdges(graph, edges) {
  const [edge] = edges;
  const own = [graph.label(graph.source(edge)), graph.arrow(edge), graph.label(graph.target(edge))].join(" ");
  return { vertices: [], bundles: [], edges, title: edges.length === 1 ? own : "Edges that share this curve" };
}

/**
 * One coordinate of a span's start, control and end, unless they all lie beyond `reach` on one side of 0.
 * @param {number} before
 * @param {number} at
 * @param {number} after
 * @param {number} reach
 */
function spanNear(before, at, after, reach) {
  const [start, end] = [(before + at) / 2, (at + after) / 2];
  return Math.min(start, at, end) > reach || Math.max(start, at, end) < -reach ? null : [start, at, end];
}

/**
 * How far a quadratic curve passes from the origin.
 * @param {number[]} xs
 * @param {number[]} ys
 */
function gapToCurve(xs, ys) {
  /** @type {(along: number[], share: number) => number} */
  const at = ([start, control, end], share) => mix(mix(start, control, share), mix(control, end, share), share);
  let [gap, x, y] = [Infinity, xs[0], ys[0]];
  for (let piece = 1; piece <= PIECES_PER_BEND; piece++) {
    const [right, down] = [at(xs, piece / PIECES_PER_BEND) - x, at(ys, piece / PIECES_PER_BEND) - y];
    const along = Math.min(Math.max(-(x * right + y * down) / (right * right + down * down) || 0, 0), 1);
    gap = Math.min(gap, Math.hypot(x + along * right, y + along * down));
    [x, y] = [x + right, y + down];
  }
  return gap;
}
