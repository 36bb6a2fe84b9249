// Labels the vertices in view. lsqt chose their order, the places that they may take, and those of the opening view.
// The page only gives each the first of its places that is free, starting with the one that it had.

import { paintOrnaments, paintRing } from "./annotations.js";
import { pointFromWorld } from "./camera.js";
import { resize } from "./dom.js";
import { css, discRadius, levelAt } from "./look.js";

/** @import {View} from "./camera.js" */
/** @import {Group} from "./data.js" */
/** @import {Graph} from "./graph.js" */
/** @typedef {number[]} Box Left, top, right and bottom. */

/** In ems: those of DejaVu Sans, which figures are set in. */
const [ASCENT, DESCENT] = [0.928, 0.236];
const [TRIES_PER_LABEL, TRIES_ON_A_RING] = [4, 2000];
const GUARDED_DISCS = 4000;
const [MOST_CHARACTERS, TAIL_CHARACTERS] = [60, 16];
/** @type {WeakMap<number[], Map<number, number>>} Each highlight's labels find places of their own. */
const litPlaces = new WeakMap();

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Graph} graph
 * @param {View} view
 * @param {number[] | null} lit The vertices to label, if not the usual ones.
 * @param {number[]} reserved Points at the top and at the bottom, which are covered.
 * @param {Map<number, number>} usual The place that each vertex's label last had while nothing was lit.
 * @returns {{box: Box, group: Group}[]} Where the groups' names are.
 */
export function paintLabels(context, graph, view, lit, reserved, usual) {
  const kept = lit ? (litPlaces.get(lit) ?? new Map()) : usual;
  if (lit) litPlaces.set(lit, kept);
  const { nodes, palette, labelling, ranked, ring, view: saved } = graph.data;
  const [{ look, labels }, { size, listed, places }] = [levelAt(graph.data, view.zoom), labelling];
  const share = ((view.width * view.height) / (saved.width * saved.height)) * (lit ? labelling.roomForLit : 1);
  const quota = labelling.automatic ? Math.ceil(labels * share) : Math.round(labels);
  const page = [0, reserved[0], view.width, view.height - reserved[1]];
  const where = (/** @type {number} */ node) => pointFromWorld(view, nodes.x[node], nodes.y[node]);
  const radiusOf = (/** @type {number} */ vertex) => discRadius(look, nodes.size[vertex]);

  const candidates = [...listed].filter((vertex) => holds(page, where(vertex)));
  const tries = candidates.length + (ring ? TRIES_ON_A_RING : quota * TRIES_PER_LABEL);
  for (const vertex of lit ?? labelling.only ?? ranked) {
    if (candidates.length >= tries) break;
    if (holds(page, where(vertex)) && !listed.includes(vertex)) candidates.push(vertex);
  }
  const discs = [];
  for (const vertex of candidates.length > 0 ? (lit ?? ranked) : []) {
    if (discs.length === GUARDED_DISCS) break;
    if (radiusOf(vertex) < labelling.smallestRival || !holds(page, where(vertex))) continue;
    discs.push({ vertex, radius: radiusOf(vertex), centre: where(vertex) });
  }

  resize(context.canvas, view);
  context.reset();
  context.scale(view.ratio, view.ratio);
  const taken = lit ? [] : paintOrnaments(context, graph.data, view, false);
  const isOnRing = (/** @type {number} */ vertex) => typeof ring?.texts[vertex] === "string";
  if (ring) paintRing(context, graph.data, ring, view, candidates.filter(isOnRing), labelling.automatic ? Infinity : quota);
  const names = paintNames(context, graph, view, page);
  taken.push(...names.map(({ box }) => box));
  context.font = `${size}px ${getComputedStyle(context.canvas).fontFamily}`;
  Object.assign(context, { fillStyle: css(palette.ink), lineJoin: "round" });

  const clearance = size * (labelling.automatic && !labelling.only && !lit ? 0.3 : 0.12);
  let room = labelling.automatic ? Math.max(quota - names.length, names.length) : quota;
  for (const [rank, vertex] of candidates.entries()) {
    const [isListed, centre, radius] = [listed.includes(vertex), where(vertex), radiusOf(vertex)];
    if (room <= 0 && !isListed) break;
    if (isOnRing(vertex) || (!isListed && taken.some((box) => holds(box, centre)))) continue;
    const text = elided(graph.label(vertex));
    const extent = [context.measureText(text).width, (ASCENT + DESCENT) * size];
    const around = grown([...centre, ...centre], extent[0] + radius + 8 * size);
    const rivals = discs.filter((disc) => disc.vertex !== vertex && disc.radius >= labelling.rivalShare * radius && holds(around, disc.centre));
    /** @type {(place: number, reach?: number) => number[]} */
    const tip = (place, reach = radius + places[place][2] * size) => centre.map((at, axis) => at + places[place][axis] * reach);
    const frame = (/** @type {number} */ place) => {
      const corner = tip(place).map((at, axis) => at + ((Math.min(Math.max(2 * places[place][axis], -1), 1) - 1) * extent[axis]) / 2);
      return [...corner, corner[0] + extent[0], corner[1] + extent[1]];
    };
    const isFree = (/** @type {number} */ place) => {
      const box = grown(frame(place), clearance);
      const isInside = holds(page, frame(place)) && holds(page, frame(place).slice(2));
      const covers = (/** @type {{radius: number, centre: number[]}} */ disc) => holds(grown(box, 0.7 * disc.radius), disc.centre);
      return isInside && !taken.some((other) => overlap(other, box)) && !rivals.some(covers);
    };
    const choices = [...places.keys()].slice(0, isListed || rank < quota ? undefined : labelling.touching);
    const place = [kept.get(vertex) ?? 0, ...choices].find(isFree) ?? (isListed ? 0 : null);
    if (place === null) continue;
    kept.set(vertex, place);
    taken.push(frame(place), grown([...centre, ...centre], radius));
    room--;
    if (place >= labelling.touching) {
      Object.assign(context, { strokeStyle: css(palette.ink), lineWidth: size / 12 });
      context.stroke(new Path2D(`M${tip(place, radius).join(" ")}L${tip(place).join(" ")}`));
    }
    const [left, baseline] = [Math.round(frame(place)[0]), Math.round(frame(place)[1] + ASCENT * size)];
    Object.assign(context, { strokeStyle: css((palette.background & 0xffffff) | (217 << 24)), lineWidth: size / 4 });
    context.strokeText(text, left, baseline);
    context.fillText(text, left, baseline);
  }
  return names;
}

/**
 * The groups' names, each in its frame, as far as they have room.
 * @param {CanvasRenderingContext2D} context
 * @param {Graph} graph
 * @param {View} view
 * @param {Box} page
 */
function paintNames(context, { data: { groups, palette } }, view, page) {
  /** @type {{box: Box, group: Group}[]} */
  const names = [];
  if (!groups) return names;
  const [{ size }, [padX, padY]] = [groups, groups.padding.map((ems) => ems * groups.size)];
  context.font = `${size}px ${getComputedStyle(context.canvas).fontFamily}`;
  for (const group of groups.major) {
    if (!group.place) continue;
    const [[worldX, worldY], step] = group.place;
    const anchor = pointFromWorld(view, worldX, worldY);
    const [width, height] = [context.measureText(group.name).width + 2 * padX, (ASCENT + DESCENT) * size + 2 * padY];
    const left = Math.round(Math.max(Math.min(anchor[0] + step[0] - padX, page[2] - width - 2), page[0] + 2));
    const top = Math.round(Math.max(Math.min(anchor[1] + step[1] - padY - ASCENT * size, page[3] - height - 2), page[1] + 2));
    const box = [left, top, left + width, top + height];
    if (!holds(page, anchor) || names.some((other) => overlap(other.box, box))) continue;
    names.push({ box, group });
    context.beginPath();
    context.roundRect(left + 0.5, top + 0.5, Math.round(width) - 1, Math.round(height) - 1, 0.35 * size);
    Object.assign(context, { fillStyle: css(palette.background), strokeStyle: css(group.frame), lineWidth: 1 });
    context.fill();
    context.stroke();
    context.fillStyle = css(group.colour);
    context.fillText(group.name, left + Math.round(padX), top + Math.round(padY + ASCENT * size));
  }
  return names;
}

/**
 * Long text loses its middle, since paths and dotted names differ at their ends.
 * @param {string} text
 */
export function elided(text) {
  const characters = [...text];
  if (characters.length <= MOST_CHARACTERS) return text;
  characters.splice(MOST_CHARACTERS - TAIL_CHARACTERS - 1, characters.length - MOST_CHARACTERS + 1, "…");
  return characters.join("");
}

/**
 * @param {Box} box
 * @param {number} margin
 */
function grown([left, top, right, bottom], margin) {
  return [left - margin, top - margin, right + margin, bottom + margin];
}

/**
 * @param {Box} box
 * @param {number[]} point
 */
export function holds(box, point) {
  return point[0] >= box[0] && point[1] >= box[1] && point[0] <= box[2] && point[1] <= box[3];
}

/**
 * @param {Box} a
 * @param {Box} b
 */
function overlap(a, b) {
  return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
}
