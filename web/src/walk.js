// Shortest paths and neighbourhoods.

import { counted } from "./dom.js";

/** @import {Chosen} from "./data.js" */
/** @import {Graph} from "./graph.js" */
/** @typedef {"both" | "out" | "in"} Follow The way that a walk may take a one-way edge. */

/**
 * Every edge that is on show.
 * @param {Graph} graph
 */
export function shownEdges(graph) {
  return graph.focus({ vertices: [], bundles: [], edges: [...graph.data.edges.stretch.keys()] }).edges;
}

/**
 * The vertices within so many steps of the centre, and the edges among them.
 * @param {Graph} graph
 * @param {number} centre
 * @param {number} steps
 * @param {Follow} follow
 * @returns {Chosen}
 */
export function neighbourhood(graph, centre, steps, follow) {
  const all = shownEdges(graph);
  const reached = spread(graph, all, centre, follow, (_, taken) => taken === steps);
  const edges = all.filter((edge) => reached.has(graph.source(edge)) && reached.has(graph.target(edge)));
  const title = `Within ${counted(steps, "step")} of ${graph.label(centre)}: ${counted(reached.size - 1, "other")}`;
  return { vertices: [...reached.keys()], bundles: [], edges, title, question: { from: centre, steps } };
}

/**
 * A path of the fewest steps or, if there is none, its two ends alone.
 * @param {Graph} graph
 * @param {number} from
 * @param {number} to
 * @param {Follow} follow
 * @returns {Chosen}
 */
export function shortestPath(graph, from, to, follow) {
  const reached = spread(graph, shownEdges(graph), from, follow, (found) => found.has(to));
  const [vertices, edges, ends] = [[to], /** @type {number[]} */ ([]), `from ${graph.label(from)} to ${graph.label(to)}`];
  for (let edge = reached.get(to); edge !== undefined && edge >= 0; edge = reached.get(vertices[0])) {
    edges.unshift(edge);
    vertices.unshift(graph.source(edge) === vertices[0] ? graph.target(edge) : graph.source(edge));
  }
  if (!reached.has(to)) vertices.unshift(from);
  const title = reached.has(to) ? `${counted(edges.length, "step")} ${ends}` : `There is no path ${ends}`;
  return { vertices, bundles: [], edges, title, isPath: true, question: { from, to } };
}

/**
 * Searches breadth first. Gives each vertex that was reached, nearest first, with the edge that led to it.
 * @param {Graph} graph
 * @param {number[]} edges
 * @param {number} origin
 * @param {Follow} follow
 * @param {(reached: Map<number, number>, steps: number) => boolean} isDone
 */
function spread(graph, edges, origin, follow, isDone) {
  // The steps from each vertex are a linked list. Step 2n takes edge n onward, and step 2n + 1 takes it back.
  const [firsts, nexts] = [new Int32Array(graph.data.ids.length).fill(-1), new Int32Array(2 * graph.edgeCount)];
  const start = (/** @type {number} */ step) => (step % 2 ? graph.target(step >> 1) : graph.source(step >> 1));
  for (const edge of edges) {
    const barred = graph.direction(edge) === "forward" ? ["in", "out"].indexOf(follow) : -1;
    for (let step = 2 * edge; step < 2 * edge + 2; step++) {
      if (step % 2 !== barred) [nexts[step], firsts[start(step)]] = [firsts[start(step)], step];
    }
  }
  const reached = new Map([[origin, -1]]);
  for (let steps = 0, frontier = [origin]; frontier.length > 0 && !isDone(reached, steps); steps++) {
    for (const vertex of frontier.splice(0)) {
      for (let step = firsts[vertex]; step >= 0; step = nexts[step]) {
        if (reached.has(start(step ^ 1))) continue;
        reached.set(start(step ^ 1), step >> 1);
        frontier.push(start(step ^ 1));
      }
    }
  }
  return reached;
}
