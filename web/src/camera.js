// The camera, as in `src/scene/view.rs`.

/** @import {Camera, Data} from "./data.js" */
/** @typedef {Camera & {width: number, height: number, ratio: number}} View `ratio` is pixels per point. */

/**
 * @param {View} view
 * @param {number} x
 * @param {number} y
 * @returns {[number, number]}
 */
export function pointFromWorld(view, x, y) {
  return [(x - view.x) * view.zoom + view.width / 2, (y - view.y) * view.zoom + view.height / 2];
}

/**
 * The factor and the shift that take a world position to a canvas pixel, and the canvas's size.
 * @param {View} view
 */
export function pixelFromWorld(view) {
  const [left, top] = pointFromWorld(view, 0, 0).map((length) => length * view.ratio);
  const [width, height] = [view.width, view.height].map((side) => Math.max(1, Math.round(side * view.ratio)));
  return { scale: view.zoom * view.ratio, left, top, width, height };
}

/**
 * @param {View} view
 * @param {number} right
 * @param {number} down
 * @returns {View}
 */
export function panned(view, right, down) {
  return { ...view, x: view.x - right / view.zoom, y: view.y - down / view.zoom };
}

/**
 * Zooms about a point, within the zooms that the page has a look for.
 * @param {View} view
 * @param {Data} data
 * @param {number} factor
 * @param {number[]} about
 * @returns {View}
 */
export function zoomed(view, { levels }, factor, [x, y] = [view.width / 2, view.height / 2]) {
  const least = Math.min(levels[0].at, view.zoom);
  const most = Math.max(levels[levels.length - 1].at, view.zoom);
  const zoom = Math.min(Math.max(view.zoom * factor, least), most);
  const [right, down] = [x - view.width / 2, y - view.height / 2];
  return panned({ ...panned(view, -right, -down), zoom }, right, down);
}

/**
 * Shows the whole graph with a margin, clear of so many points at the top and at the bottom.
 * @param {View} view
 * @param {Data["view"]} saved
 * @param {number[]} reserved
 * @returns {View}
 */
export function fitted(view, { bounds, margin: reach }, reserved) {
  const [left, top, right, bottom] = bounds;
  const side = Math.min(view.width, view.height);
  const margin = Math.min(Math.max(side * 0.03 + 6, reach + 2), side / 4);
  const [above, below] = reserved.map((height) => Math.min(height, 0.35 * view.height));
  const room = [view.width - 2 * margin, Math.max(view.height - 2 * margin - above - below, side / 4)];
  const closest = Math.min(room[0] / (right - left), room[1] / (bottom - top));
  const zoom = Number.isFinite(closest) ? closest : 1;
  return { ...view, x: (left + right) / 2, y: (top + bottom + (below - above) / zoom) / 2, zoom };
}

/**
 * The figure's own view, in a window of any size.
 * @param {View} view
 * @param {Data} data
 * @param {number[]} reserved
 * @returns {View}
 */
export function opening(view, { view: saved }, reserved) {
  if (saved.fitted && (view.width !== saved.width || view.height !== saved.height)) {
    return fitted(view, saved, reserved);
  }
  const shrink = Math.min(view.width / saved.width, view.height / saved.height);
  return { ...view, ...saved.camera, zoom: saved.camera.zoom * shrink };
}
