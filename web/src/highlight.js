// What is drawn over the dimmed graph to show a focus, as `src/scene/highlight.rs` has it.

import { partsOf } from "./graph.js";
import { levelAt, onLadder } from "./look.js";

/** @import {Marks, Spans} from "./data.js" */
/** @import {Focus, Graph} from "./graph.js" */
/** @import {Subject} from "./layer.js" */

/**
 * @param {Graph} graph
 * @param {Focus} focus
 * @param {boolean} straight Whether edges leave their routes and show their true ends.
 * @returns {Subject & {ranked: number[]}} With its vertices, in the order that they deserve labels.
 */
export function highlight(graph, focus, straight) {
  const { nodes, bundles, palette, highlight: { order, thinnestBand, ladder } } = graph.data;
  /** @type {(a: number, b: number) => number} */
  const byRank = (a, b) => graph.rank[a] - graph.rank[b];
  const ends = new Set();
  for (const edge of focus.edges) ends.add(graph.source(edge)).add(graph.target(edge));
  for (const vertex of focus.vertices) ends.delete(vertex);
  const [own, reached] = [[...focus.vertices].sort(byRank), [...ends].sort(byRank)];
  const ranked = own.concat(reached);

  const least = onLadder(ladder, ranked.length).leastSize;
  const ownSize = Math.max(onLadder(ladder, own.length).ownSize, least);
  const discs = marksOf([...ranked.keys()].reverse().map((place) => {
    const [vertex, isOwn] = [ranked[place], place < own.length];
    const size = Math.max(nodes.size[vertex], isOwn ? ownSize : least);
    return [vertex, vertex, size, isOwn ? palette.ink : nodes.colour[vertex]];
  }));
  const bands = focus.bundles.flatMap((bundle) => {
    return partsOf(bundles, bundle).map((part) => [...part, Math.max(bundles.width[bundle], thinnestBand), palette.ink]);
  });
  const spans = spansOf(graph, focus, straight ? 0 : graph.data.drawList.spans.strength);
  const { widening, tones, tintedTones } = onLadder(ladder, focus.edges.length);
  return {
    drawList: { spans, lines: marksOf([]), bands: marksOf(bands), discs, order },
    look: (zoom) => {
      const { lit } = levelAt(graph.data, zoom);
      return { ...lit, edgeWidth: lit.edgeWidth * widening, tones: spans.tints[0].length > 0 ? tintedTones : tones };
    },
    opaque: false,
    ranked,
  };
}

/**
 * @param {number[][]} rows Each has both nodes, the size and the colour.
 * @returns {Marks}
 */
function marksOf(rows) {
  const words = (/** @type {number} */ field) => Uint32Array.from(rows, (row) => row[field]);
  return { node: words(0), other: words(1), size: Float32Array.from(rows, (row) => row[2]), colour: words(3) };
}

/**
 * Cuts the routes into spans. At full strength, routes share those that have the same nodes and colour.
 * @param {Graph} graph
 * @param {Focus} focus
 * @param {number} strength
 * @returns {Spans}
 */
function spansOf(graph, focus, strength) {
  const { palette, nodes: { x: { length: pointCount } } } = graph.data;
  const colours = [...palette.direction, palette.ink];
  const tinted = graph.isDirected && focus.vertices.length === 1;
  const loose = strength > 0 && strength < 1;
  /** @type {number[][]} */
  const [befores, ats, afters, weights, tints, ...ties] = Array.from({ length: 9 }, () => []);
  /** @type {Map<number, number>[]} By middle node, the place of each span in the lists. */
  const places = [];
  for (const edge of focus.edges) {
    const [source, target] = [graph.source(edge), graph.target(edge)];
    const spans = graph.spans(edge, strength);
    const stretch = spans.length - 1;
    const way = tinted && graph.direction(edge) === "forward" ? Number(source !== focus.vertices[0]) : 2;
    for (let step = 0; step <= stretch; step++) {
      const [before, at, after] = spans[step];
      if (loose) {
        [source, target, step, stretch].forEach((value, field) => ties[field].push(value));
      } else {
        const key = (Math.min(before, after) * pointCount + Math.max(before, after)) * 3 + way;
        const place = (places[at] ??= new Map()).get(key);
        if (place !== undefined) {
          weights[place]++;
          continue;
        }
        places[at].set(key, weights.length);
      }
      befores.push(before);
      ats.push(at);
      afters.push(after);
      weights.push(1);
      if (tinted) tints.push(colours[way]);
    }
  }
  const words = (/** @type {number[]} */ list) => new Uint32Array(list);
  const nodes = [befores, ats, afters].map(words);
  return { nodes, weight: words(weights), tints: [tints, tints].map(words), ties: ties.map(words), strength };
}
