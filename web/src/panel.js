// The panel that lists what is selected or, with no selection, what there is to select.

import { exportedColumns, saveTable } from "./csv.js";
import { button, byId, counted, element } from "./dom.js";
import { valueOf } from "./graph.js";
import { chosenEdges } from "./pick.js";
import { sortableTable } from "./table.js";
import { shownEdges } from "./walk.js";

/** @import {Attribute, Chosen, Question} from "./data.js" */
/** @import {Focus, Graph} from "./graph.js" */
/** @import {Column} from "./table.js" */
/** @import {Follow} from "./walk.js" */
/**
 * @typedef {object} Actions
 * @property {(chosen: Chosen) => void} choose
 * @property {() => void} straighten
 * @property {(question: Question) => void} ask One with neither steps nor an end waits for the end to be picked.
 * @property {Follow} follow
 */

const [EDGES_PER_PAGE, VERTICES_PER_PAGE] = [100, 10];
const LISTED_BUNDLES = 10;
/** That of a junction or a hidden vertex. */
const NO_GROUP = 0xffffffff;
/** @type {[Follow, string][]} */
const WAYS = [["both", "Either way"], ["out", "Out"], ["in", "In"]];

/**
 * @param {Graph} graph
 * @param {Focus} focus
 * @param {Actions} actions
 */
export function describeFocus(graph, focus, actions) {
  const { ids, labels, attributes } = graph.data;
  const facts = element("dl");
  if (focus.vertices.length === 1) {
    const [vertex] = focus.vertices;
    const rows = attributes.vertices.map((attribute) => [attribute.name, valueOf(attribute, vertex)]);
    for (const [name = "", value] of labels[vertex] ? [["id", ids[vertex]], ...rows] : rows) {
      if (value !== undefined) facts.append(element("dt", element("bdi", name)), element("dd", element("bdi", value)));
    }
  }

  const { vertices, isPath } = focus;
  const question = focus.question ?? (vertices.length === 1 ? { from: vertices[0] } : null);
  const edges = sortableTable(edgeColumns(graph, actions), focus.edges, EDGES_PER_PAGE);
  const save = () => saveTable("edges.csv", exportedColumns(graph), edges.listed());
  const tools = [...(isPath ? [] : [button("Straighten", actions.straighten)]), button("Save as CSV", save)];
  return [
    element("h2", element("bdi", focus.title)),
    facts,
    ...(question ? questionTools(graph, question, actions) : []),
    ...(vertices.length > 1 ? vertexTable(graph, vertices, isPath ? EDGES_PER_PAGE : VERTICES_PER_PAGE, actions) : []),
    element("p", summary(graph, focus)),
    ...(focus.edges.length > 0 ? [element("menu", ...tools), ...edges.parts] : []),
  ];
}

/**
 * @param {Graph} graph
 * @param {Question} question What was last asked, or only the vertex to ask about.
 * @param {Actions} actions
 */
function questionTools(graph, question, actions) {
  /** @type {(text: string, isPressed: boolean, act: () => void) => HTMLElement} */
  const toggle = (text, isPressed, act) => Object.assign(button(text, act), { ariaPressed: String(isPressed) });
  const { from } = question;
  const counts = [1, 2, 3].map((steps) => toggle(`${steps}`, steps === question.steps, () => actions.ask({ from, steps })));
  const ways = WAYS.map(([follow, text]) =>
    toggle(text, follow === actions.follow, () => {
      actions.follow = follow;
      actions.ask(question.to === undefined ? { steps: 1, ...question } : question);
    }),
  );
  const reach = element("menu", "Within steps ", ...counts, button("Path to…", () => actions.ask({ from })));
  return graph.isDirected ? [reach, element("menu", "Follow edges ", ...ways)] : [reach];
}

/**
 * @param {Graph} graph
 * @param {number[]} vertices
 * @param {number} pageSize
 * @param {Actions} actions
 */
function vertexTable(graph, vertices, pageSize, actions) {
  const [{ ids, labels, attributes }, degrees] = [graph.data, new Uint32Array(graph.data.ids.length)];
  for (const edge of shownEdges(graph)) {
    degrees[graph.source(edge)]++;
    degrees[graph.target(edge)]++;
  }
  const taken = attributes.vertices.map(({ name }) => name);
  /** @type {(name: string, value: Column["value"]) => Column} */
  const own = (name, value) => (taken.includes(name) ? own(`lsqt_${name}`, value) : { name, value });
  const values = [own("degree", (vertex) => degrees[vertex]), ...attributes.vertices.map(attributeColumn)];
  const table = sortableTable([vertexColumn(graph, "vertex", (vertex) => vertex, actions), ...values], vertices, pageSize);
  const names = [own("id", (vertex) => ids[vertex]), ...(labels.some(Boolean) ? [own("label", (vertex) => graph.label(vertex))] : [])];
  const save = () => saveTable("vertices.csv", [...names, ...values], table.listed());
  return [...table.parts, element("menu", button("Save these vertices", save))];
}

/**
 * @param {Graph} graph
 * @param {Actions} actions
 * @returns {Column[]}
 */
function edgeColumns(graph, actions) {
  const { edges, attributes } = graph.data;
  /** @type {Column} */
  const weight = { name: "weight", value: (edge) => edges.weights[edge], text: (edge) => shortened(edges.weights[edge]) };
  return [
    vertexColumn(graph, "source", (edge) => graph.source(edge), actions),
    { name: "", value: (edge) => graph.arrow(edge), choose: (edge) => actions.choose(chosenEdges(graph, [edge])) },
    vertexColumn(graph, "target", (edge) => graph.target(edge), actions),
    ...(edges.weights.length > 0 ? [weight] : []),
    { name: "stretch", value: (edge) => edges.stretch[edge] },
    ...attributes.edges.map(attributeColumn),
  ];
}

/**
 * @param {Graph} graph
 * @param {string} name
 * @param {(row: number) => number} vertexOf
 * @param {Actions} actions
 * @returns {Column}
 */
function vertexColumn(graph, name, vertexOf, actions) {
  const choose = (/** @type {number} */ row) => actions.choose({ vertices: [vertexOf(row)], bundles: [], edges: null });
  return { name, value: (row) => graph.label(vertexOf(row)), choose };
}

/**
 * @param {Attribute} attribute
 * @returns {Column}
 */
function attributeColumn(attribute) {
  const value = (/** @type {number} */ row) => valueOf(attribute, row);
  return { name: attribute.name, value, text: (row) => shortened(value(row) ?? "") };
}

/**
 * A number with many decimals loses the last of them. Anything else stays as it is.
 * @param {string | number} value
 */
function shortened(value) {
  const text = String(value ?? "");
  return /^-?\d{1,6}\.\d{7,}(e-?\d+)?$/.test(text) ? String(Number(Number(text).toPrecision(6))) : text;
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
    element("h3", "How to read the picture"),
    /** @type {HTMLTemplateElement} */ (byId("guide")).content.cloneNode(true),
    element("h3", "Mouse and keys"),
    element("p", "Click a vertex, an edge, a band or a group's name to list what it holds. Drag or use the arrow keys to pan; scroll, pinch or press + and − to zoom. F fits, and / searches. With a vertex selected, 1, 2 and 3 show what lies within so many steps, and P finds a path."),
    ...(groups.length > 0 ? [element("h3", "Groups"), element("ul", ...groups)] : []),
    element("h3", "Vertices"),
    ...vertexTable(graph, [...ranked], VERTICES_PER_PAGE, actions),
    ...(largest.length > 0 ? [element("h3", "Largest bundles"), element("ul", ...largest)] : []),
    element("p", `This file holds the graph's data: its ids, labels, edges${hasAttributes ? ", weights and attributes" : " and weights"}. It sends nothing anywhere. Made with lsqt.`),
  ];
}
