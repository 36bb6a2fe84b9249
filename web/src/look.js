// Sizes, tones and colours. lsqt worked them out on ladders of zooms and counts; the page reads between the rungs.

/** @import {Data, Level, Look} from "./data.js" */

/**
 * @param {Data} data
 * @param {number} zoom
 * @returns {Level}
 */
export function levelAt({ levels }, zoom) {
  return onLadder(levels, zoom);
}

/**
 * @template {{at: number}} Rung
 * @param {Rung[]} ladder
 * @param {number} at
 * @returns {Rung}
 */
export function onLadder(ladder, at) {
  const above = ladder.findIndex((rung) => rung.at > at);
  if (above <= 0) return ladder[above === 0 ? 0 : ladder.length - 1];
  const [low, high] = [ladder[above - 1], ladder[above]];
  return between(low, high, (at - low.at) / (high.at - low.at));
}

/**
 * Mixes numbers and tables of tones. Of anything else it takes the nearer.
 * @param {any} low
 * @param {any} high
 * @param {number} share
 * @returns {any}
 */
function between(low, high, share) {
  if (typeof low === "number") return mix(low, high, share);
  if (Array.isArray(low)) return share < 0.5 ? low : high;
  if (!(low instanceof Uint32Array)) {
    return Object.fromEntries(Object.keys(low).map((key) => [key, between(low[key], high[key], share)]));
  }
  const [from, to] = [low, high].map((table) => new Uint16Array(table.buffer));
  return new Uint32Array(from.map((half, at) => Math.round(mix(half, to[at], share))).buffer);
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

/** @param {number} colour */
export function css(colour) {
  return `rgb(${colour & 255} ${(colour >>> 8) & 255} ${(colour >>> 16) & 255} / ${(colour >>> 24) / 255})`;
}
