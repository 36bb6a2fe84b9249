// The few things that the page does to its document. Text only ever goes in as text nodes.

import { pixelFromWorld } from "./camera.js";

/** @import {View} from "./camera.js" */

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {...(Node | string)} children
 */
export function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/**
 * @param {string} text
 * @param {() => void} act
 */
export function button(text, act) {
  const made = element("button", element("bdi", text));
  made.addEventListener("click", act);
  return made;
}

export function newCanvas() {
  return /** @type {CanvasRenderingContext2D} */ (element("canvas").getContext("2d"));
}

/**
 * Gives the canvas the view's pixels, and says whether that changed it.
 * @param {HTMLCanvasElement} canvas
 * @param {View} view
 */
export function resize(canvas, view) {
  const { width, height } = pixelFromWorld(view);
  if (canvas.width === width && canvas.height === height) return false;
  [canvas.width, canvas.height] = [width, height];
  return true;
}

/**
 * @param {number} count
 * @param {string} one
 * @param {string} many
 */
export function counted(count, one, many = `${one}s`) {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}
