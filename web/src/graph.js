// Looks things up: names, routes, attributes, and the edges of whatever is hovered or selected.
// A scan of the routes takes a millisecond or so for 100,000 edges, so nothing is indexed.

import { counted } from "./dom.js";

/** @import {Attribute, Chosen, Data, Group, Moment} from "./data.js" */
/** @typedef {Chosen & {title: string, edges: number[]}} Focus What is chosen, with its edges found. */

export const DIRECTIONS = ["undirected", "forward", "both"];
const ARROWS = ["–", "→", "↔"];

/**
 * The ends of a bundle's band, or of its two parts if it crosses a map's seam.
 * @param {Data["bundles"]} bundles
 * @param {number} bundle
 */
export function partsOf({ node, other, gates }, bundle) {
  const gate = gates[bundle];
  return gate ? [[node[bundle], gate[0]], [gate[1], other[bundle]]] : [[node[bundle], other[bundle]]];
}

export class Graph {
  /** What a moment replaces. */
  #allTime;
  /** @type {Set<number> | null} The edges of the moment, if one is shown. */
  #present = null;

  /** @param {Data} data */
  constructor(data) {
    const { stretch } = data.edges;
    this.data = data;
    this.#allTime = { ranked: data.ranked, bundles: data.bundles, drawList: data.drawList, weights: data.edges.weights };
    this.edgeCount = stretch.length;
    this.isDirected = data.edges.direction.length > 0;
    /** Where each edge's route starts, and where the last ends. */
    this.offsets = new Uint32Array(stretch.length + 1);
    stretch.forEach((steps, edge) => (this.offsets[edge + 1] = this.offsets[edge] + steps + 1));
    /** Each vertex's place in the order of labels. */
    this.rank = new Uint32Array(data.ids.length);
    data.ranked.forEach((vertex, place) => (this.rank[vertex] = place));
  }

  /** @param {Moment | null} moment */
  showMoment(moment) {
    const { ranked, bundles, drawList } = moment ?? this.#allTime;
    const weights = this.#allTime.weights.slice();
    moment?.weights.forEach((weight, place) => (weights[moment.edges[place]] = weight));
    Object.assign(this.data, { ranked, bundles, drawList, edges: { ...this.data.edges, weights } });
    this.#present = moment && new Set(moment.edges);
  }

  /** @param {number} node */
  label(node) {
    return this.data.labels[node] || this.data.ids[node] || "(bend)";
  }

  /** @param {number} edge */
  route(edge) {
    return this.data.edges.routes.subarray(this.offsets[edge], this.offsets[edge + 1]);
  }

  /**
   * The three points of each span along an edge.
   * @param {number} edge
   * @param {number} strength 0, or the drawing's.
   */
  spans(edge, strength) {
    const route = strength > 0 ? this.route(edge) : [this.source(edge), this.target(edge)];
    const cut = this.data.crossing[strength > 0 ? "curved" : "straight"][edge];
    return cut ?? Array.from(route, (at, step) => [route[step - 1] ?? at, at, route[step + 1] ?? at]);
  }

  /** @param {number} edge */
  source(edge) {
    return this.data.edges.routes[this.offsets[edge]];
  }

  /** @param {number} edge */
  target(edge) {
    return this.data.edges.routes[this.offsets[edge + 1] - 1];
  }

  /** @param {number} edge */
  direction(edge) {
    return DIRECTIONS[this.isDirected ? this.data.edges.direction[edge] : 0];
  }

  /** @param {number} edge */
  arrow(edge) {
    return ARROWS[DIRECTIONS.indexOf(this.direction(edge))];
  }

  /**
   * @param {Chosen} chosen
   * @returns {Focus}
   */
  focus(chosen) {
    const { vertices, bundles } = chosen;
    const found = chosen.edges ?? (bundles.length > 0 ? this.#edgesIn(bundles) : this.#edgesAt(vertices));
    const edges = found.filter((edge) => this.#present?.has(edge) ?? true);
    let title = vertices.length > 0 ? counted(vertices.length, "vertex", "vertices") : "Selected edges";
    if (chosen.isPath) title = `A path of ${counted(edges.length, "step")}`;
    if (vertices.length === 1) title = this.label(vertices[0]);
    if (bundles.length > 0) title = bundles.map((bundle) => this.bundleName(bundle)).join(" and ");
    return { title, ...chosen, edges };
  }

  /**
   * @param {Group} group
   * @returns {Chosen}
   */
  group({ number, name }) {
    const vertices = Array.from(this.data.ranked).filter((vertex) => this.data.groups?.of[vertex] === number);
    return { vertices, bundles: [], edges: null, title: `${name}: ${counted(vertices.length, "vertex", "vertices")}` };
  }

  /** @param {number} bundle */
  bundleName(bundle) {
    return `${this.label(this.data.bundles.node[bundle])} – ${this.label(this.data.bundles.other[bundle])}`;
  }

  /** @param {number[]} vertices */
  #edgesAt(vertices) {
    const isOwn = new Uint8Array(this.data.ids.length);
    for (const vertex of vertices) isOwn[vertex] = 1;
    const edges = [];
    for (let edge = 0; edge < this.edgeCount; edge++) {
      if (isOwn[this.source(edge)] || isOwn[this.target(edge)]) edges.push(edge);
    }
    return edges;
  }

  /**
   * The edges that run through every one of the bundles. A link's own edge is not in its bundle.
   * @param {number[]} bundles
   */
  #edgesIn(bundles) {
    const { node, other } = this.data.bundles;
    const { routes, stretch } = this.data.edges;
    const edges = [];
    for (let edge = 0; edge < this.edgeCount; edge++) {
      let passed = 0;
      for (let nth = 0; nth < bundles.length && passed === nth && stretch[edge] > 1; nth++) {
        const a = node[bundles[nth]];
        const b = other[bundles[nth]];
        for (let at = this.offsets[edge] + 1; at < this.offsets[edge + 1]; at++) {
          if (routes[at] === a ? routes[at - 1] === b : routes[at] === b && routes[at - 1] === a) passed++;
        }
      }
      if (passed === bundles.length) edges.push(edge);
    }
    return edges;
  }
}

/**
 * @param {Attribute} attribute
 * @param {number} row
 * @returns {string | undefined}
 */
export function valueOf({ rows, values }, row) {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (rows[middle] < row) low = middle + 1;
    else high = middle;
  }
  return rows[low] === row ? values[low] : undefined;
}
