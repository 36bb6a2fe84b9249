// Finds vertices by label or id.

import { button, element } from "./dom.js";
import { elided } from "./labels.js";

/** @import {Graph} from "./graph.js" */

const MOST_MATCHES = 8;

/**
 * Lists matches under the field as the reader types. Enter takes the first, and Down goes to the rest.
 * @param {HTMLInputElement} field
 * @param {HTMLElement} list
 * @param {Graph} graph
 * @param {(vertex: number) => void} choose
 */
export function attachSearch(field, list, graph, choose) {
  // Those of all time, whatever the slider shows later.
  const { ids, labels, ranked } = graph.data;
  /** @type {string[] | undefined} By rank, the label and the id, each between two line breaks. */
  let keys;
  field.addEventListener("input", () => {
    keys ??= Array.from(ranked, (vertex) => folded(`\n${labels[vertex]}\n${ids[vertex]}\n`));
    const query = folded(field.value.trim());
    const found = new Set();
    // Whole names come first, then those that begin so, then the rest.
    for (const wanted of query ? [`\n${query}\n`, `\n${query}`, query] : []) {
      for (let place = 0; place < keys.length && found.size < MOST_MATCHES; place++) {
        if (keys[place].includes(wanted)) found.add(ranked[place]);
      }
    }
    const match = (/** @type {number} */ vertex) =>
      button(elided(graph.label(vertex)), () => {
        list.replaceChildren();
        choose(vertex);
      });
    list.replaceChildren(...(query && found.size === 0 ? [element("p", "No vertex matches")] : [...found].map(match)));
  });
  field.addEventListener("keydown", ({ key }) => key === "Enter" && list.querySelector("button")?.click());
  field.parentElement?.addEventListener("keydown", (event) => {
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    const stops = [field, ...list.querySelectorAll("button")];
    stops[stops.findIndex((stop) => stop === event.target) + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
    event.preventDefault();
  });
}

/**
 * Without case or accents.
 * @param {string} text
 */
function folded(text) {
  return text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
}
