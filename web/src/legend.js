// The legend's entries as HTML, which wraps to the window.

import { element, newCanvas } from "./dom.js";
import { traceBand } from "./marks.js";

/** @import {LegendEntry} from "./data.js" */

/** In ems, as in `src/scene/legend.rs`. */
const [BAND_LENGTH, ROW_HEIGHT] = [4, 2.6];

/**
 * @param {HTMLElement} holder
 * @param {LegendEntry[][]} groups
 * @param {number} em
 */
export function showLegend(holder, groups, em) {
  const entry = (/** @type {LegendEntry} */ parts) => element("span", ...swatch(parts, em), element("bdi", parts.text));
  holder.style.fontSize = `${em}px`;
  holder.replaceChildren(...groups.map((group) => element("div", ...group.map(entry))));
}

/**
 * @param {LegendEntry} entry
 * @param {number} em
 * @returns {(Node | string)[]}
 */
function swatch({ disc, radius, line, way, band, ramp }, em) {
  const patch = (/** @type {string} */ className, /** @type {string} */ background) => {
    const made = Object.assign(element("i"), { className });
    made.style.background = background;
    return made;
  };
  if (disc) {
    const made = patch("disc", disc);
    if (radius !== undefined) made.style.width = made.style.height = `${2 * radius}px`;
    return [made];
  }
  if (line) return [patch("line", line)];
  if (way) return [Object.assign(patch("way", way), { textContent: "››" })];
  if (ramp) return [ramp[0], patch("ramp", `linear-gradient(to right, ${ramp[1].join()})`)];
  if (!band) return [];
  const context = newCanvas();
  const [width, height] = [BAND_LENGTH * em, ROW_HEIGHT * em];
  Object.assign(context.canvas, { width: 2 * width, height: 2 * height });
  context.scale(2, 2);
  context.fillStyle = band[1];
  traceBand(context, [0, height / 2], [1, 0], width, band[0], 1);
  context.fill();
  return [context.canvas];
}
