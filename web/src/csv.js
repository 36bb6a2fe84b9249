// Saves tables as CSV. That of edges is what `lsqt export` writes for them, cell for cell.

import { element } from "./dom.js";
import { valueOf } from "./graph.js";

/** @import {Graph} from "./graph.js" */
/** @import {Column} from "./table.js" */

/**
 * @param {string} file
 * @param {Column[]} columns
 * @param {number[]} rows
 */
export function saveTable(file, columns, rows) {
  const line = (/** @type {(column: Column) => unknown} */ cell) =>
    `${columns.map((column) => csvCell(String(cell(column) ?? ""))).join()}\n`;
  const lines = [line(({ name }) => name)].concat(rows.map((row) => line(({ value }) => value(row))));
  const href = URL.createObjectURL(new Blob(lines, { type: "text/csv" }));
  Object.assign(element("a"), { href, download: file }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {Graph} graph
 * @returns {Column[]}
 */
export function exportedColumns(graph) {
  const { ids, edges, attributes, csv } = graph.data;
  const bends = new Map(csv.bends);
  /** @type {Record<string, Column["value"]>} */
  const derived = {
    source: (edge) => ids[graph.source(edge)],
    target: (edge) => ids[graph.target(edge)],
    weight: (edge) => floatText(edges.weights[edge]),
    direction: (edge) => graph.direction(edge).replace("undirected", "none"),
    backbone: (edge) => String(edges.stretch[edge] === 1),
    stretch: (edge) => edges.stretch[edge],
    path: (edge) => JSON.stringify(Array.from(graph.route(edge), (node) => bends.get(node) ?? ids[node])),
    source_label: (edge) => graph.label(graph.source(edge)),
    target_label: (edge) => graph.label(graph.target(edge)),
  };
  return csv.columns.map((column) => {
    const { name, isDerived, attribute } = column;
    /** @type {Column["value"]} */
    const usual = isDerived ? derived[name] : (edge) => (attribute === null ? "" : valueOf(attributes.edges[attribute], edge));
    return { name, value: (edge) => valueOf(column, edge) ?? usual(edge) };
  });
}

/**
 * As Rust writes a float: with a point, or with an exponent if it is very large or very small.
 * @param {number} number
 */
function floatText(number) {
  const size = Math.abs(number);
  if (size >= 1e16 || (size > 0 && size < 1e-4)) return number.toExponential().replace("+", "");
  return Number.isInteger(number) ? number.toFixed(1) : String(number);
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
