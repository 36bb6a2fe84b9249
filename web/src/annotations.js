// What stands beside the graph itself: ornaments, and the labels round a ring.

import { pointFromWorld } from "./camera.js";
import { css } from "./look.js";

/** @import {View} from "./camera.js" */
/** @import {Data, Ring} from "./data.js" */

/**
 * As `Ornament` in `src/scene/ornament.rs`. They shrink in a wider view than the opening one, which they would crowd.
 * @param {CanvasRenderingContext2D} context
 * @param {Data} data
 * @param {View} view
 * @param {boolean} behind Whether to paint the strata behind the graph, or those over it.
 * @returns {number[][]} The box round each of those over it.
 */
export function paintOrnaments(context, { ornaments, view: saved }, view, behind) {
  const scale = behind ? 1 : Math.min(view.zoom / saved.camera.zoom, 1);
  /** @type {number[][]} */
  const boxes = [];
  for (const { lengths, colour, width, corners } of ornaments.filter(({ isBehind }) => isBehind === behind)) {
    let at = 0;
    lengths.forEach((length, path) => {
      const [xs, ys] = [0, 1].map(() => new Float64Array(length));
      context.beginPath();
      for (let nth = 0; nth < length; nth++, at++) {
        const [x, y] = pointFromWorld(view, corners[0][at], corners[1][at]);
        context.lineTo((xs[nth] = x + scale * corners[2][at]), (ys[nth] = y + scale * corners[3][at]));
      }
      if (!behind) boxes.push([Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)]);
      const paint = css(colour[path]);
      Object.assign(context, { strokeStyle: paint, fillStyle: paint, lineWidth: width[path], lineJoin: "round" });
      if (width[path] > 0) context.stroke();
      else context.fill();
    });
  }
  return boxes;
}

/**
 * As `src/scene/ring.rs`.
 * @param {CanvasRenderingContext2D} context
 * @param {Data} data
 * @param {Ring} ring
 * @param {View} view
 * @param {number[]} candidates The vertices in view, in the order that they deserve labels.
 * @param {number} quota
 */
export function paintRing(context, { nodes, palette, labelling, groups }, ring, view, candidates, quota) {
  const radius = ring.radius * view.zoom;
  const size = Math.min(Math.max(Math.floor(1.8 * ring.slot * radius) / 2, ring.smallestText), labelling.size);
  const clearance = (size / radius) * (ring.slot * radius < size ? 1.5 : 0.9);
  const [centreX, centreY] = pointFromWorld(view, ring.centre[0], ring.centre[1]);
  /** @type {(text: string, x: number, y: number, angle: number, drop: number) => void} */
  const turned = (text, x, y, angle, drop) => {
    context.save();
    context.translate(x, y);
    context.rotate(angle);
    context.fillText(text, 0, drop);
    context.restore();
  };
  const family = getComputedStyle(context.canvas).fontFamily;
  context.save();
  Object.assign(context, { font: `${groups?.size}px ${family}`, textAlign: "center" });
  for (const { text, colour, outward, offset, angle } of ring.names) {
    context.fillStyle = css(colour);
    turned(text, centreX + outward[0] * (radius + offset), centreY + outward[1] * (radius + offset), angle, 0);
  }
  Object.assign(context, { font: `${size}px ${family}`, fillStyle: css(palette.ink), globalAlpha: 0.88 });
  /** @type {number[]} */
  const taken = [];
  for (const vertex of candidates) {
    const [x, y] = pointFromWorld(view, nodes.x[vertex], nodes.y[vertex]);
    const angle = Math.atan2(y - centreY, x - centreX);
    const isNear = (/** @type {number} */ other) => Math.cos(angle - other) > Math.cos(clearance);
    if ((taken.length >= quota || taken.some(isNear)) && !labelling.listed.includes(vertex)) continue;
    taken.push(angle);
    context.textAlign = x < centreX ? "right" : "left";
    const [startX, startY] = [x + Math.cos(angle) * ring.offset, y + Math.sin(angle) * ring.offset];
    turned(ring.texts[vertex] ?? "", startX, startY, x < centreX ? angle + Math.PI : angle, 0.35 * size);
  }
  context.restore();
}
