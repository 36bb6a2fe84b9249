// Sums the edges over each pixel and tones the sums, as `src/render/cpu/density.rs` does.
// It serves browsers with no graphics hardware, where it is many times quicker than emulated WebGL.

import { pixelFromWorld } from "./camera.js";
import { eachCurve } from "./curves.js";
import { newCanvas, resize } from "./dom.js";
import { mix } from "./look.js";

/** @import {View} from "./camera.js" */
/** @import {Data, Toned, Spans} from "./data.js" */

/** Rows toned between looks at the clock. */
const ROWS_PER_STEP = 64;
/** The tone curve is looked up by the top bits of a sum: its exponent and six bits of its fraction. */
const TONE_SHIFT = 17;

export class CpuDensity {
  #context = newCanvas();
  #image = new ImageData(1, 1);
  #sums = new Float32Array(0);
  /** Red, green and blue, weighted like the sums. */
  #tints = new Float32Array(0);

  /**
   * @param {Data["nodes"]} nodes
   * @param {Spans} spans
   * @param {Toned} look
   * @param {View} view
   * @returns {Generator<unknown, HTMLCanvasElement>}
   */
  *draw(nodes, spans, look, view) {
    const { width, height } = pixelFromWorld(view);
    const [starts, ends] = spans.tints;
    const tinted = starts.length > 0;
    if (this.#image.width !== width || this.#image.height !== height) {
      this.#image = new ImageData(width, height);
      this.#sums = new Float32Array(width * height);
      resize(this.#context.canvas, view);
    }
    if (tinted && this.#tints.length !== 3 * width * height) this.#tints = new Float32Array(3 * width * height);
    const [sums, tints] = [this.#sums.fill(0), tinted ? this.#tints.fill(0) : null];

    const pen = { sums, tints, width, height, thickness: look.edgeWidth * view.ratio, weight: 0, start: 0, end: 0 };
    yield* eachCurve(nodes, spans, view, pen.thickness + 2, (index, curve) => {
      pen.weight = spans.weight[index];
      if (tinted) [pen.start, pen.end] = [starts[index], ends[index]];
      for (let way = 0; way < 4; way++) walk(pen, curve, way & 1, way & 2 ? -1 : 1);
    });

    const [pixels, table] = [new Uint32Array(this.#image.data.buffer), toneTable(look)];
    for (let row = 0; row < height; row += ROWS_PER_STEP) {
      yield tone(pen, look, table, pixels, row * width, Math.min(row + ROWS_PER_STEP, height) * width);
    }
    this.#context.putImageData(this.#image, 0, 0);
    return this.#context.canvas;
  }
}

/**
 * @typedef {object} Pen
 * @property {Float32Array} sums
 * @property {Float32Array | null} tints
 * @property {number} width
 * @property {number} height
 * @property {number} thickness
 * @property {number} weight
 * @property {number} start
 * @property {number} end
 */

/**
 * Adds the part of a curve that heads one way along one axis, a column of pixels at a time.
 * @param {Pen} pen
 * @param {Float64Array} curve
 * @param {number} axis 0 to walk along x, 1 along y.
 * @param {number} forward 1 or -1.
 */
function walk(pen, curve, axis, forward) {
  const bendX = curve[axis] - 2 * curve[axis + 2] + curve[axis + 4];
  const bendY = curve[1 - axis] - 2 * curve[3 - axis] + curve[5 - axis];
  let speedX = 2 * (curve[axis + 2] - curve[axis]);
  let speedY = 2 * (curve[3 - axis] - curve[1 - axis]);

  // Near the diagonal the two axes' walks overlap, and each fades out.
  const fade = pen.thickness > 1 ? 0.08 : 0.01;
  const steepest = (1 + fade) / (1 - fade);
  let first = 0;
  let last = 1;
  for (let side = -1; side <= 1; side += 2) {
    const value = steepest * forward * speedX + side * speedY;
    const rate = 2 * (steepest * forward * bendX + side * bendY);
    if (rate > 1e-9) first = Math.max(first, -value / rate);
    else if (rate < -1e-9) last = Math.min(last, -value / rate);
    else if (value <= 0) return;
  }
  if (first >= last) return;

  const duration = last - first;
  const startX = curve[axis] + first * (speedX + first * bendX);
  const startY = curve[1 - axis] + first * (speedY + first * bendY);
  speedX += 2 * first * bendX;
  speedY += 2 * first * bendY;
  const endX = startX + duration * (speedX + duration * bendX);
  const { sums, tints, weight, thickness: lineWidth } = pen;
  const rows = axis ? pen.width : pen.height;
  const columnStride = axis ? pen.width : 1;
  const rowStride = axis ? 1 : pen.width;
  const low = Math.max(Math.min(startX, endX), 0);
  const high = Math.min(Math.max(startX, endX), axis ? pen.height : pen.width);
  const extra = Math.max(lineWidth - 1, 0);
  if (!(low < high)) return;

  for (let column = low | 0; column < high; column++) {
    const left = column < low ? low : column;
    const right = column + 1 > high ? high : column + 1;
    const x = (left + right) / 2 - startX;
    const squared = speedX * speedX + 4 * bendX * x;
    const speed = squared > 1e-12 ? Math.sqrt(squared) : 1e-6;
    let t = (2 * Math.abs(x)) / (Math.abs(speedX) + speed);
    if (t > duration) t = duration;
    let slope = Math.abs(speedY + 2 * t * bendY) / speed;
    let brightness = weight * (right - left) * lineWidth;
    if (slope * steepest > 1) {
      if (slope > steepest) slope = steepest;
      brightness *= 0.5 + (1 - slope) / ((1 + slope) * 2 * fade);
    }
    const secant = Math.sqrt(1 + slope * slope);
    const thickness = 1 + extra * secant;
    brightness *= extra > 0 ? secant / thickness : secant;
    let top = startY + t * (speedY + t * bendY) - thickness / 2;
    const bottom = top + thickness < rows ? top + thickness : rows;
    if (top < 0) top = 0;
    if (top >= bottom) continue;
    for (let row = top | 0; row < bottom; top = ++row) {
      const pixel = column * columnStride + row * rowStride;
      const cover = brightness * ((row + 1 < bottom ? row + 1 : bottom) - top);
      sums[pixel] += cover;
      if (tints === null) continue;
      for (let channel = 0; channel < 3; channel++) {
        const from = (pen.start >>> (8 * channel)) & 255;
        tints[3 * pixel + channel] += cover * (from + (((pen.end >>> (8 * channel)) & 255) - from) * (first + t));
      }
    }
  }
}

/**
 * The table of tones, read out for every sum that differs in its top bits.
 * @param {Toned} look
 */
function toneTable({ tones, sparse, dense }) {
  const [count, halves] = [1 << (32 - TONE_SHIFT), new Uint16Array(tones.buffer)];
  const [glows, colours] = [new Float32Array(count), new Uint32Array(count)];
  const bits = new Uint32Array(1);
  const sum = new Float32Array(bits.buffer);
  // From 2^-12, which is invisible, to 2^32.
  for (let index = 115 << (23 - TONE_SHIFT); index < 159 << (23 - TONE_SHIFT); index++) {
    bits[0] = (index + 0.5) * 2 ** TONE_SHIFT;
    const place = (Math.min(Math.log2(1 + sum[0]), 31.99) * (tones.length - 1)) / 32;
    const [at, share] = [2 * Math.floor(place), place % 1];
    const [opacity, glow] = [0, 1].map((half) => mix(halves[at + half], halves[at + 2 + half], share) / 0xffff);
    [glows[index], colours[index]] = [glow, Math.round(255 * opacity) << 24];
    for (let channel = 0; channel < 3; channel++) {
      colours[index] |= Math.round(255 * mix(sparse[channel], dense[channel], glow)) << (8 * channel);
    }
  }
  return { glows, colours };
}

/**
 * @param {Pen} pen
 * @param {Toned} look
 * @param {ReturnType<typeof toneTable>} table
 * @param {Uint32Array} pixels
 * @param {number} from
 * @param {number} to
 */
function tone({ sums, tints }, { dense }, { glows, colours }, pixels, from, to) {
  const bits = new Uint32Array(sums.buffer);
  for (let pixel = from; pixel < to; pixel++) {
    const index = bits[pixel] >>> TONE_SHIFT;
    let colour = colours[index];
    if (tints !== null && colour !== 0) {
      const glow = glows[index];
      colour &= 0xff000000;
      for (let channel = 0; channel < 3; channel++) {
        const value = (tints[3 * pixel + channel] / sums[pixel]) * (1 - glow) + 255 * dense[channel] * glow;
        colour |= Math.min(value + 0.5, 255) << (8 * channel);
      }
    }
    pixels[pixel] = colour;
  }
}
