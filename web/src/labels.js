// Labels the vertices in view, in lsqt's order, so that no two labels overlap. As `src/scene/labels.rs`.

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
/** How many of the first vertices, and of the heaviest bundles, a label tries to keep off. */
const [GUARDED_DISCS, GUARDED_BANDS] = [256, 64];
const [MOST_CHARACTERS, TAIL_CHARACTERS] = [60, 16];
const SIDES = [[1, 0], [-1, 0], [0, 1], [0, -1]];

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Graph} graph
 * @param {View} view
 * @param {number[] | null} lit The vertices to label, if not the usual ones.
 * @param {number} reserved Points at the bottom, which the legend covers.
 * @returns {{box: Box, group: Group}[]} Where the groups' names are.
 */
export function paintLabels(context, graph, view, lit, reserved) {
  const { nodes, palette, labelling, ranked, groups, ring, view: saved } = graph.data;
  const { look, labels } = levelAt(graph.data, view.zoom);
  const { size } = labelling;
  const share = Math.max((view.width * view.height) / (saved.width * saved.height), 0);
  const quota = labelling.automatic ? Math.ceil(labels * share) : Math.round(labels);
  const page = [0, 0, view.width, view.height - reserved];
  const where = (/** @type {number} */ node) => pointFromWorld(view, nodes.x[node], nodes.y[node]);

  const candidates = [...labelling.listed].filter((vertex) => holds(page, where(vertex)));
  const tries = candidates.length + (ring ? TRIES_ON_A_RING : quota * TRIES_PER_LABEL);
  for (const vertex of lit ?? labelling.only ?? ranked) {
    if (candidates.length >= tries) break;
    if (holds(page, where(vertex)) && !labelling.listed.includes(vertex)) candidates.push(vertex);
  }
  const guarded = candidates.slice(0, GUARDED_DISCS).map(where);

  resize(context.canvas, view);
  context.reset();
  context.scale(view.ratio, view.ratio);
  if (!lit) paintOrnaments(context, graph.data, view, false);
  const isOnRing = (/** @type {number} */ vertex) => typeof ring?.texts[vertex] === "string";
  if (ring) paintRing(context, graph.data, ring, view, candidates.filter(isOnRing), labelling.automatic ? Infinity : quota);
  Object.assign(context, { lineJoin: "round", lineWidth: size / 4 });
  context.strokeStyle = css((palette.background & 0xffffff) | (204 << 24));
  const names = paintNames(context, graph, view, page);
  context.font = `${size}px ${getComputedStyle(context.canvas).fontFamily}`;
  context.fillStyle = css(palette.ink);

  const taken = names.map(({ box }) => box);
  const clearance = size * (labelling.automatic && !labelling.only ? 0.45 : 0.15);
  let count = labelling.automatic ? names.length : 0;
  for (const vertex of candidates) {
    const isListed = labelling.listed.includes(vertex);
    if (count >= quota && !isListed) break;
    const isSaid = groups?.afterLeaders && names.some(({ group }) => group.leader === vertex);
    if (isOnRing(vertex) || (isSaid && !isListed)) continue;
    const [x, y] = where(vertex);
    const radius = discRadius(look, nodes.size[vertex]);
    const disc = grown([x, y, x, y], radius);
    if (!isListed && taken.some((box) => overlap(box, disc))) continue;
    const text = elided(graph.label(vertex));
    const [half, rise] = [context.measureText(text).width / 2, ((ASCENT + DESCENT) * size) / 2];
    let best = null;
    for (const side of SIDES) {
      const middle = [x + side[0] * (radius + 0.3 * size + half), y + side[1] * (radius + 0.1 * size + rise)];
      const box = [middle[0] - half, middle[1] - rise, middle[0] + half, middle[1] + rise];
      const isInside = holds(grown(page, -1), box) && holds(grown(page, -1), box.slice(2));
      const isFree = isInside && !taken.some((other) => overlap(other, grown(box, clearance)));
      if (!isFree && !isListed) continue;
      const discs = guarded.filter((point) => holds(grown(box, 2), point)).length;
      const hidden = (isFree ? 0 : 1000) + 4 * discs + Math.floor(4 * bandsTowards(graph, vertex, side));
      if (!best || hidden < best.hidden) best = { box, hidden };
    }
    if (!best) continue;
    taken.push(best.box, disc);
    count++;
    const [left, baseline] = [Math.round(best.box[0]), Math.round(best.box[1] + ASCENT * size)];
    context.strokeText(text, left, baseline);
    context.fillText(text, left, baseline);
  }
  return names;
}

/**
 * Each group's name, over or under its first leader.
 * @param {CanvasRenderingContext2D} context
 * @param {Graph} graph
 * @param {View} view
 * @param {Box} page
 */
function paintNames(context, { data }, view, page) {
  const { nodes, groups } = data;
  /** @type {{box: Box, group: Group}[]} */
  const names = [];
  if (!groups?.areNamed) return names;
  const [{ size }, { look }] = [groups, levelAt(data, view.zoom)];
  context.font = `${size}px ${getComputedStyle(context.canvas).fontFamily}`;
  for (const group of groups.major) {
    const centre = pointFromWorld(view, nodes.x[group.leader], nodes.y[group.leader]);
    const extent = [context.measureText(group.name).width, (ASCENT + DESCENT) * size];
    const gap = discRadius(look, nodes.size[group.leader]) + 0.1 * size;
    const boxes = [SIDES[3], SIDES[2], SIDES[0], SIDES[1]].map((side) => {
      const corner = centre.map((at, axis) => at + side[axis] * (gap + extent[axis] / 2) - extent[axis] / 2);
      const [left, top] = corner.map((at, axis) => Math.max(Math.min(at, page[2 + axis] - extent[axis]), 0));
      return [left, top, left + extent[0], top + extent[1]];
    });
    const box = boxes.find((one) => !names.some((other) => overlap(other.box, grown(one, 0.1 * size))));
    if (!box || !holds(page, centre)) continue;
    names.push({ box, group });
    context.fillStyle = css(group.colour);
    context.strokeText(group.name, Math.round(box[0]), Math.round(box[1] + ASCENT * size));
    context.fillText(group.name, Math.round(box[0]), Math.round(box[1] + ASCENT * size));
  }
  return names;
}

/**
 * How much of the heavy bundles a label on this side of the vertex would hide.
 * @param {Graph} graph
 * @param {number} vertex
 * @param {number[]} side
 */
function bandsTowards({ data: { nodes, bundles } }, vertex, side) {
  let hidden = 0;
  for (let bundle = 0; bundle < Math.min(bundles.size.length, GUARDED_BANDS); bundle++) {
    if (bundles.node[bundle] !== vertex && bundles.other[bundle] !== vertex) continue;
    const far = bundles.node[bundle] + bundles.other[bundle] - vertex;
    const [right, down] = [nodes.x[far] - nodes.x[vertex], nodes.y[far] - nodes.y[vertex]];
    const alignment = (right * side[0] + down * side[1]) / (Math.hypot(right, down) || 1);
    hidden += (0.3 + bundles.width[bundle]) * Math.max(alignment, 0) ** 6;
  }
  return hidden;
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
