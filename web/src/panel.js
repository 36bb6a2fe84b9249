// The panel that lists what is selected or, with no selection, what there is to select.

import { saveEdges } from "./csv.js";
import { button, counted, element } from "./dom.js";
import { valueOf } from "./graph.js";

/** @import {Chosen} from "./data.js" */
/** @import {Focus, Graph} from "./graph.js" */
/** @typedef {{choose: (chosen: Chosen) => void, straighten: () => void}} Actions */

const ROWS_PER_PAGE = 100;
const LISTED_BUNDLES = 10;
/** That of a junction or a hidden vertex. */
const NO_GROUP = 0xffffffff;
const ARROWS = { undirected: "–", forward: "→", both: "↔" };

/**
 * @param {Graph} graph
 * @param {Focus} focus
 * @param {Actions} actions
 */
export function describeFocus(graph, focus, actions) {
  const { ids, labels, edges, attributes } = graph.data;
  const facts = element("dl");
  if (focus.vertices.length === 1) {
    const [vertex] = focus.vertices;
    const rows = attributes.vertices.map((attribute) => [attribute.name, valueOf(attribute, vertex)]);
    for (const [name = "", value] of labels[vertex] ? [["id", ids[vertex]], ...rows] : rows) {
      if (value !== undefined) facts.append(element("dt", element("bdi", name)), element("dd", element("bdi", value)));
    }
  }

  const end = (/** @type {number} */ vertex) =>
    element("td", button(graph.label(vertex), () => actions.choose({ vertices: [vertex], bundles: [], edges: null })));
  const row = (/** @type {number} */ edge) => {
    const values = attributes.edges.map((attribute) => valueOf(attribute, edge) ?? "");
    if (edges.weights.length > 0) values.unshift(String(Number(edges.weights[edge].toPrecision(6))));
    const arrow = element("td", ARROWS[/** @type {keyof typeof ARROWS} */ (graph.direction(edge))]);
    const cells = values.map((value) => element("td", element("bdi", value)));
    return element("tr", end(graph.source(edge)), arrow, end(graph.target(edge)), ...cells);
  };
  const names = ["source", "", "target"].concat(edges.weights.length > 0 ? ["weight"] : []);
  const headings = names.concat(attributes.edges.map(({ name }) => name)).map((name) => element("th", name));
  const body = element("tbody");
  const more = button("Show more", () => {
    body.append(...focus.edges.slice(body.rows.length, body.rows.length + ROWS_PER_PAGE).map(row));
    more.hidden = body.rows.length === focus.edges.length;
  });
  more.click();

  const tools = [button("Straighten", actions.straighten), button("Save as CSV", () => saveEdges(graph, focus.edges))];
  return [
    element("h2", element("bdi", focus.title)),
    facts,
    element("p", summary(graph, focus)),
    element("menu", ...tools),
    element("table", element("thead", element("tr", ...headings)), body),
    more,
  ];
}

/**
 * @param {Graph} graph
 * @param {Focus} focus
 */
export function summary(graph, { vertices, bundles, edges }) {
  const count = counted(edges.length, "edge");
  if (bundles.length > 1) return `${count} in all these bundles`;
  if (bundles.length === 1) return `${count} in this bundle${traffic(graph, bundles[0], edges)}`;
  if (vertices.length !== 1 || !graph.isDirected) return count;
  const oneWay = edges.filter((edge) => graph.direction(edge) === "forward");
  const outgoing = oneWay.filter((edge) => graph.source(edge) === vertices[0]).length;
  return `${count}: ${outgoing} out, ${oneWay.length - outgoing} in, ${edges.length - oneWay.length} both ways`;
}

/**
 * Of a band between two groups, how many edges join those two and how many only pass.
 * @param {Graph} graph
 * @param {number} bundle
 * @param {Focus["edges"]} edges
 */
function traffic(graph, bundle, edges) {
  const [groups, { node, other }] = [graph.data.groups?.of, graph.data.bundles];
  if (!groups) return "";
  const sides = [groups[node[bundle]], groups[other[bundle]]];
  if (sides[0] === sides[1] || sides.includes(NO_GROUP)) return "";
  const pair = (/** @type {number} */ edge) => [groups[graph.source(edge)], groups[graph.target(edge)]];
  const joining = edges.filter((edge) => sides.every((side) => pair(edge).includes(side))).length;
  return `: ${joining.toLocaleString("en")} between these two groups, ${(edges.length - joining).toLocaleString("en")} only passing`;
}

/**
 * @param {Graph} graph
 * @param {Actions} actions
 */
export function describeGraph(graph, actions) {
  const { ranked, bundles, attributes } = graph.data;
  const largest = Array.from(bundles.size.subarray(0, LISTED_BUNDLES), (size, bundle) => {
    const choose = () => actions.choose({ vertices: [], bundles: [bundle], edges: null });
    return element("li", button(graph.bundleName(bundle), choose), ` ${counted(size, "edge")}`);
  });
  const groups = (graph.data.groups?.major ?? []).map((group) =>
    element("li", button(group.name, () => actions.choose(graph.group(group)))),
  );
  const hasAttributes = attributes.vertices.length + attributes.edges.length > 0;
  return [
    element("h2", `${counted(ranked.length, "vertex", "vertices")}, ${counted(graph.edgeCount, "edge")}`),
    element("p", "Edges are routed along a backbone, so two that share a route need not share an end."),
    element("p", "Click a vertex, a bundle or a group's name to list its edges. Drag or use the arrow keys to pan; scroll, pinch or press + and − to zoom. F fits, S straightens the selected edges, and / searches."),
    ...(groups.length > 0 ? [element("h3", "Groups"), element("ul", ...groups)] : []),
    ...(largest.length > 0 ? [element("h3", "Largest bundles"), element("ul", ...largest)] : []),
    element("p", `This file holds the graph's data: its ids, labels, edges${hasAttributes ? ", weights and attributes" : " and weights"}. It sends nothing anywhere. Made with lsqt.`),
  ];
}
