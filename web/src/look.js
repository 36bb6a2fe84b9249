// Sizes, tones and colours. lsqt worked the look out for a ladder of zooms; the page reads between them.

/** @import {Data, Level, Look} from "./data.js" */

/**
 * @param {Data} data
 * @param {number} zoom
 * @returns {Level}
 */
export function levelAt({ levels }, zoom) {
  const above = levels.findIndex((level) => level.zoom > zoom);
  if (above <= 0) return levels[above === 0 ? 0 : levels.length - 1];
  const [low, high] = [levels[above - 1], levels[above]];
  const share = (zoom - low.zoom) / (high.zoom - low.zoom);
  const look = { ...low.look };
  for (const key of /** @type {(keyof Look)[]} */ (Object.keys(look))) {
    const [from, to] = [low.look[key], high.look[key]];
    if (typeof from === "number" && typeof to === "number") Object.assign(look, { [key]: mix(from, to, share) });
  }
  return { ...(share < 0.5 ? low : high), look };
}

/**
 * @param {number} from
 * @param {number} to
 * @param {number} share
 */
export function mix(from, to, share) {
  return from + (to - from) * share;
}

/**
 * @param {Look} look
 * @param {number} size
 */
export function discRadius(look, size) {
  return mix(look.smallestRadius, look.largestRadius, size);
}

/**
 * Red, green and blue, from 0 to 1.
 * @param {number} colour
 */
export function channels(colour) {
  return [0, 8, 16].map((shift) => ((colour >>> shift) & 255) / 255);
}

/** @param {number} colour */
export function css(colour) {
  return `rgb(${colour & 255} ${(colour >>> 8) & 255} ${(colour >>> 16) & 255} / ${(colour >>> 24) / 255})`;
}
