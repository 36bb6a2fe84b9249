// A table that sorts by any column, and shows its rows a page at a time.

import { button, element } from "./dom.js";

/**
 * @typedef {object} Column
 * @property {string} name
 * @property {(row: number) => string | number | undefined} value
 * @property {(row: number) => string} [text] What is shown, if not the value itself.
 * @property {(row: number) => void} [choose] What a click on a cell does.
 */

const BY_NAME = new Intl.Collator("en", { numeric: true });

/**
 * @param {Column[]} columns
 * @param {number[]} given
 * @param {number} pageSize
 * @returns {{parts: HTMLElement[], listed: () => number[]}} What to show, and the rows in their present order.
 */
export function sortableTable(columns, given, pageSize) {
  let rows = given;
  const body = element("tbody");
  const cell = (/** @type {number} */ row, /** @type {Column} */ { name, value, text, choose }) => {
    const shown = text?.(row) ?? String(value(row) ?? "");
    const made = element("td", choose ? button(shown, () => choose(row)) : element("bdi", shown));
    if (!choose && shown) made.dataset.name = name;
    return made;
  };
  const more = button("Show more", () => {
    const next = rows.slice(body.rows.length, body.rows.length + pageSize);
    body.append(...next.map((row) => element("tr", ...columns.map((column) => cell(row, column)))));
    more.hidden = body.rows.length === rows.length;
  });
  const headings = columns.map((column) => {
    const heading = element("th");
    const sort = () => {
      const { keys, areNumbers } = sortKeys(column, given);
      // Numbers start from the largest, and names from A.
      const descends = heading.ariaSort ? heading.ariaSort === "ascending" : areNumbers;
      for (const other of headings) other.ariaSort = null;
      heading.ariaSort = descends ? "descending" : "ascending";
      rows = [...given.keys()].sort((a, b) => compareKeys(keys[a], keys[b], descends ? -1 : 1)).map((place) => given[place]);
      body.replaceChildren();
      more.click();
    };
    if (column.name) heading.append(button(column.name, sort));
    return heading;
  });
  more.click();
  return { parts: [element("table", element("thead", element("tr", ...headings)), body), more], listed: () => rows };
}

/**
 * Numbers if all the values are, and otherwise text; null where there is no value.
 * @param {Column} column
 * @param {number[]} rows
 */
function sortKeys({ value }, rows) {
  const texts = rows.map((row) => String(value(row) ?? "").trim());
  const areNumbers = texts.every((text) => !Number.isNaN(Number(text)));
  return { keys: texts.map((text) => (text === "" ? null : areNumbers ? Number(text) : text)), areNumbers };
}

/**
 * Rows with no value come last, whichever way the rest go.
 * @param {string | number | null} a
 * @param {string | number | null} b
 * @param {number} sign
 */
function compareKeys(a, b, sign) {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  return sign * (typeof a === "number" && typeof b === "number" ? a - b : BY_NAME.compare(String(a), String(b)));
}
