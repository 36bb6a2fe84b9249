// Saves edges as CSV, under the names that `lsqt export` gives the same columns.

import { element } from "./dom.js";
import { valueOf } from "./graph.js";

/** @import {Graph} from "./graph.js" */
/** @typedef {[string, (edge: number) => string | number | undefined]} Column */

/**
 * @param {Graph} graph
 * @param {number[]} edges
 */
export function saveEdges(graph, edges) {
  const columns = edgeColumns(graph);
  const line = (/** @type {(column: Column) => unknown} */ cell) =>
    `${columns.map((column) => csvCell(String(cell(column) ?? ""))).join()}\n`;
  const lines = [line(([name]) => name)].concat(edges.map((edge) => line(([, cell]) => cell(edge))));
  const href = URL.createObjectURL(new Blob(lines, { type: "text/csv" }));
  Object.assign(element("a"), { href, download: "edges.csv" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {Graph} graph */
function edgeColumns(graph) {
  const { ids, labels, edges, attributes } = graph.data;
  /** @type {Column[]} */
  const columns = [
    ["source", (edge) => ids[graph.source(edge)]],
    ["target", (edge) => ids[graph.target(edge)]],
  ];
  if (edges.weights.length > 0) columns.push(["weight", (edge) => edges.weights[edge]]);
  if (graph.isDirected) columns.push(["direction", (edge) => graph.direction(edge)]);
  columns.push(["stretch", (edge) => edges.stretch[edge]]);
  columns.push(["path", (edge) => JSON.stringify(Array.from(graph.route(edge), (node) => ids[node]))]);
  if (labels.some(Boolean)) {
    columns.push(["source_label", (edge) => graph.label(graph.source(edge))]);
    columns.push(["target_label", (edge) => graph.label(graph.target(edge))]);
  }
  for (const attribute of attributes.edges) {
    let { name } = attribute;
    while (columns.some(([taken]) => taken === name)) name += "_";
    columns.push([name, (edge) => valueOf(attribute, edge)]);
  }
  return columns;
}

/**
 * As in `src/write/csv.rs`, control characters are spelt out, and what a spreadsheet would run as a
 * formula gets an apostrophe.
 * @param {string} raw
 */
function csvCell(raw) {
  const text = raw.replace(/(?![\t\n\r])\p{Cc}/gu, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const isFormula = /^'*\s*[=+\-@]/.test(text) && !/^'*[+-](\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text);
  const inert = isFormula ? `'${text}` : text;
  return /[",\n\r]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
