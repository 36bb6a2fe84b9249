// Fits the panel to its tables, and keeps it off what was selected.

import { panned, pointFromWorld, zoomed } from "./camera.js";
import { byId } from "./dom.js";

/** @import {View} from "./camera.js" */
/** @import {Focus, Graph} from "./graph.js" */

/** Points kept clear round a selection, and below the controls at the top. */
const [SELECTION_MARGIN, CONTROLS_HEIGHT] = [24, 44];

/** @param {Node[]} contents */
export function showPanel(contents) {
  const [panel, details] = [byId("panel"), byId("details")];
  details.replaceChildren(...contents);
  details.scrollTo(0, 0);
  panel.hidden = contents.length === 0;
  panel.classList.remove("left");
  stackWideTables();
}

/** A table whose columns would not fit gives each row several lines instead. */
export function stackWideTables() {
  const details = byId("details");
  for (const table of details.querySelectorAll("table")) {
    if (table.offsetLeft + table.offsetWidth > details.offsetLeft + details.clientWidth) table.classList.add("stacked");
  }
}

/**
 * Puts the panel on a side where it covers none of the focus. If there is no such side, or the focus should
 * be in the window and is not, gives a view in which all of it stands beside the panel.
 * @param {Graph} graph
 * @param {Focus} focus
 * @param {View} view
 * @param {boolean} mustShow
 * @returns {View | null}
 */
export function clearOfPanel(graph, focus, view, mustShow) {
  const [{ nodes }, panel] = [graph.data, byId("panel")];
  const points = ownNodes(graph, focus).map((node) => pointFromWorld(view, nodes.x[node], nodes.y[node]));
  const isCovered = () => {
    const { left, top, right, bottom } = panel.getBoundingClientRect();
    const half = SELECTION_MARGIN / 2;
    return points.some(([x, y]) => x > left - half && x < right + half && y > top - half && y < bottom + half);
  };
  const floor = view.height - byId("legend").offsetHeight;
  const isShown = points.every(([x, y]) => x > 0 && x < view.width && y > 0 && y < floor);
  for (const isLeft of isShown || !mustShow ? [false, true] : []) {
    panel.classList.toggle("left", isLeft);
    if (!isCovered()) return null;
  }
  panel.classList.remove("left");

  // On a phone the panel lies along the bottom.
  const { left, top } = panel.getBoundingClientRect();
  const room = [[0, left > 0 ? left : view.width], [CONTROLS_HEIGHT, left > 0 ? floor : top]];
  const spans = [0, 1].map((axis) => points.reduce(([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])], [Infinity, -Infinity]));
  const shrink = (/** @type {number} */ axis) => Math.max(room[axis][1] - room[axis][0] - 2 * SELECTION_MARGIN, 1) / (spans[axis][1] - spans[axis][0]);
  const middle = spans.map(([low, high]) => (low + high) / 2);
  const near = zoomed(view, graph.data, Math.min(1, shrink(0), shrink(1)), middle);
  const [right, down] = room.map(([low, high], axis) => (low + high) / 2 - middle[axis]);
  return panned(near, right, down);
}

/**
 * What was picked: the vertices, or else the ends of the bundles, or else those of the edges.
 * @param {Graph} graph
 * @param {Focus} focus
 */
function ownNodes(graph, { vertices, bundles, edges }) {
  const { node, other } = graph.data.bundles;
  if (vertices.length > 0) return vertices;
  if (bundles.length > 0) return bundles.flatMap((bundle) => [node[bundle], other[bundle]]);
  return edges.flatMap((edge) => [graph.source(edge), graph.target(edge)]);
}
