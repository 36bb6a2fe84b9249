// What is under the pointer.

import { discRadius } from "./look.js";

/** @import {View} from "./camera.js" */
/** @import {Chosen, Data, Look} from "./data.js" */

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
    const [from, to] = [bundles.node[candidate], bundles.other[candidate]];
    const [right, down] = [nodes.x[to] - nodes.x[from], nodes.y[to] - nodes.y[from]];
    const [offX, offY] = [x - nodes.x[from], y - nodes.y[from]];
    const along = Math.min(Math.max((offX * right + offY * down) / (right * right + down * down), 0), 1);
    const gap = points(offX - along * right, offY - along * down) - (bundles.width[candidate] * look.widestBand) / 2;
    if (gap < bundleGap) [bundle, bundleGap] = [candidate, gap];
  }

  const isOnWideBundle = bundleGap < 0 && bundles.width[bundle] * look.widestBand > 2;
  const isOnLargeVertex = vertexGap < 1 && discRadius(look, nodes.size[vertex]) > 1.5;
  if (vertex >= 0 && (isOnLargeVertex || !isOnWideBundle)) return { vertices: [vertex], bundles: [], edges: null };
  return bundle >= 0 ? { vertices: [], bundles: [bundle], edges: null } : null;
}
