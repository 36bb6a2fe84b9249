// Sums the edges over each pixel by additive blending into a float texture, and tones the sums.
// iOS can blend only half floats, which soon stop counting. There, each batch of curves is summed in half
// floats, and then added to the total by a shader.

import { pixelFromWorld } from "./camera.js";
import { eachCurve, mayTouch } from "./curves.js";
import { resize } from "./dom.js";

/** @import {View} from "./camera.js" */
/** @import {Data, Toned, Spans} from "./data.js" */

/** A curve is drawn in this many straight pieces, after halving it until they stray under a quarter pixel. */
const PIECES = 12;
const LONGEST_CURVE = 4096;
/** Curves per draw call, which keeps each call short of any driver's watchdog. */
const CURVES_PER_DRAW = 16384;
/** The same in half floats, which count by ones only up to 2,048. */
const CURVES_PER_HALF_DRAW = 2048;
/** Half floats end at 65,504, so they hold weights that are divided by this. */
const HALF_UNIT = 64;
/** Three points, the weight, the part of the span that the curve is, and two colours. */
const CURVE_WORDS = 11;

const SUM_SHADERS = [
  `layout(location = 0) in vec4 startAndControl;
  layout(location = 1) in vec3 endAndWeight;
  layout(location = 2) in vec2 part;
  layout(location = 3) in vec4 startTint;
  layout(location = 4) in vec4 endTint;
  uniform vec2 size;
  uniform float width;
  out float across;
  out vec4 amount;
  void main() {
    float t = float(gl_VertexID / 2) / ${PIECES}.0;
    vec2 near = mix(startAndControl.xy, startAndControl.zw, t);
    vec2 far = mix(startAndControl.zw, endAndWeight.xy, t);
    vec2 along = normalize(far - near + vec2(1e-6, 0.0));
    across = (float(gl_VertexID % 2) - 0.5) * (width + 1.0);
    amount = vec4(mix(startTint.rgb, endTint.rgb, mix(part.x, part.y, t)), 1.0) * endAndWeight.z;
    vec2 pixel = mix(near, far, t) + vec2(-along.y, along.x) * across;
    gl_Position = vec4(pixel / size * vec2(2.0, -2.0) + vec2(-1.0, 1.0), 0.0, 1.0);
  }`,
  `uniform float width;
  in float across;
  in vec4 amount;
  out vec4 sum;
  void main() {
    sum = amount * clamp(0.5 * (width + 1.0) - abs(across), 0.0, min(width, 1.0));
  }`,
];

const WHOLE_CANVAS = `void main() {
  gl_Position = vec4(float(gl_VertexID & 1) * 4.0 - 1.0, float(gl_VertexID & 2) * 2.0 - 1.0, 0.0, 1.0);
}`;

const ADD_SHADERS = [
  WHOLE_CANVAS,
  `uniform highp sampler2D sums, batch;
  out vec4 sum;
  void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    sum = texelFetch(sums, at, 0) + min(texelFetch(batch, at, 0), 65504.0) * ${HALF_UNIT}.0;
  }`,
];

// As shaders/tone.wgsl.
const TONE_SHADERS = [
  WHOLE_CANVAS,
  `uniform highp sampler2D sums, tones;
  uniform vec3 sparse, dense;
  uniform float tinted;
  out vec4 pixel;
  void main() {
    vec4 sum = texelFetch(sums, ivec2(gl_FragCoord.xy), 0);
    float count = float(textureSize(tones, 0).x);
    vec2 paint = texture(tones, vec2((log2(1.0 + sum.a) * (count - 1.0) / 32.0 + 0.5) / count, 0.5)).xy;
    pixel = vec4(mix(tinted > 0.0 ? sum.rgb / max(sum.a, 1e-6) : sparse, dense, paint.y), 1.0) * paint.x;
  }`,
];

export class GlDensity {
  #gl;
  #canvas;
  #summing;
  #toning;
  /** Only without float blending. */
  #adding;
  /** The sums. Without float blending, also the next sums and a batch's half floats. */
  #targets;
  #floats = new Float32Array(CURVES_PER_DRAW * CURVE_WORDS);
  #words = new Uint32Array(this.#floats.buffer);
  #count = 0;

  /**
   * Null without float textures, and on an emulated adapter unless `evenIfEmulated`.
   * @param {boolean} evenIfEmulated
   */
  static create(evenIfEmulated) {
    const canvas = document.createElement("canvas");
    const options = { antialias: false, depth: false, failIfMajorPerformanceCaveat: !evenIfEmulated };
    const gl = /** @type {WebGL2RenderingContext | null} */ (canvas.getContext("webgl2", options));
    if (!gl?.getExtension("EXT_color_buffer_float")) return null;
    const names = gl.getExtension("WEBGL_debug_renderer_info");
    const adapter = gl.getParameter(names?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER);
    if (!evenIfEmulated && /swiftshader|llvmpipe|software|basic render/i.test(adapter)) return null;
    const [summing, toning] = [SUM_SHADERS, TONE_SHADERS].map((sources) => linkProgram(gl, sources));
    const adding = gl.getExtension("EXT_float_blend") ? undefined : linkProgram(gl, ADD_SHADERS);
    return summing && toning && adding !== null ? new GlDensity(gl, canvas, summing, toning, adding) : null;
  }

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {HTMLCanvasElement} canvas
   * @param {WebGLProgram} summing
   * @param {WebGLProgram} toning
   * @param {WebGLProgram | undefined} adding
   */
  constructor(gl, canvas, summing, toning, adding) {
    this.#gl = gl;
    this.#canvas = canvas;
    this.#summing = summing;
    this.#toning = toning;
    this.#adding = adding;
    canvas.width = 0;
    gl.activeTexture(gl.TEXTURE1);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
    gl.activeTexture(gl.TEXTURE0);
    this.#targets = (adding ? [gl.RGBA32F, gl.RGBA32F, gl.RGBA16F] : [gl.RGBA32F]).map((format) => {
      const texture = gl.createTexture();
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
      return { format, texture, buffer: gl.createFramebuffer() };
    });
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ARRAY_BUFFER, this.#floats, gl.STREAM_DRAW);
    let offset = 0;
    for (const [location, length] of [4, 3, 2, 4, 4].entries()) {
      const isColour = location >= 3;
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, length, isColour ? gl.UNSIGNED_BYTE : gl.FLOAT, isColour, 4 * CURVE_WORDS, offset);
      gl.vertexAttribDivisor(location, 1);
      offset += isColour ? length : 4 * length;
    }
    gl.blendFunc(gl.ONE, gl.ONE);
  }

  /**
   * Returns null if the adapter was lost, or cannot hold a picture of this size.
   * @param {Data["nodes"]} nodes
   * @param {Spans} spans
   * @param {Toned} look
   * @param {View} view
   * @returns {Generator<unknown, HTMLCanvasElement | null>}
   */
  *draw(nodes, spans, look, view) {
    const [gl, frame, width] = [this.#gl, pixelFromWorld(view), look.edgeWidth * view.ratio];
    const isResized = resize(this.#canvas, view);
    // The last of them stays bound, for the curves to be blended into.
    for (const { format, texture, buffer } of this.#targets) {
      gl.bindFramebuffer(gl.FRAMEBUFFER, buffer);
      if (isResized) {
        gl.bindTexture(gl.TEXTURE_2D, texture);
        gl.texImage2D(gl.TEXTURE_2D, 0, format, frame.width, frame.height, 0, gl.RGBA, gl.FLOAT, null);
        gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
        const complete = gl.checkFramebufferStatus(gl.FRAMEBUFFER) === gl.FRAMEBUFFER_COMPLETE;
        if (!complete || gl.drawingBufferWidth !== frame.width) return null;
      }
      gl.clear(gl.COLOR_BUFFER_BIT);
    }
    gl.viewport(0, 0, frame.width, frame.height);
    gl.enable(gl.BLEND);
    useProgram(gl, this.#summing, { size: [frame.width, frame.height], width });
    this.#count = 0;
    yield* eachCurve(nodes, spans, view, width + 2, (index, curve) => {
      this.#add(spans, index, curve, 0, 1, frame, width + 2);
    });
    this.#flush();

    // The picture is copied out at once, which would stall the page until the adapter had finished.
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    while (fence && gl.clientWaitSync(fence, 0, 0) === gl.TIMEOUT_EXPIRED) yield "wait";
    gl.deleteSync(fence);

    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.disable(gl.BLEND);
    const tones = Float32Array.from(new Uint16Array(look.tones.buffer), (half) => half / 0xffff);
    gl.activeTexture(gl.TEXTURE1);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RG16F, look.tones.length, 1, 0, gl.RG, gl.FLOAT, tones);
    gl.activeTexture(gl.TEXTURE0);
    gl.bindTexture(gl.TEXTURE_2D, this.#targets[0].texture);
    useProgram(gl, this.#toning, { sparse: look.sparse, dense: look.dense, tinted: spans.tints[0].length });
    gl.uniform1i(gl.getUniformLocation(this.#toning, "tones"), 1);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    return gl.isContextLost() ? null : this.#canvas;
  }

  /**
   * Queues the curve, which is the part of a span from `from` to `to`.
   * @param {Spans} spans
   * @param {number} index
   * @param {Float64Array} curve
   * @param {number} from
   * @param {number} to
   * @param {{width: number, height: number}} canvas
   * @param {number} margin
   */
  #add(spans, index, curve, from, to, canvas, margin) {
    const bend = Math.abs(curve[0] - 2 * curve[2] + curve[4]) + Math.abs(curve[1] - 2 * curve[3] + curve[5]);
    if (bend > PIECES * PIECES || Math.abs(curve[4] - curve[0]) + Math.abs(curve[5] - curve[1]) > LONGEST_CURVE) {
      const cuts = [from, (from + to) / 2, to];
      for (const [nth, half] of halves(curve).entries()) {
        if (mayTouch(half, canvas, margin)) this.#add(spans, index, half, cuts[nth], cuts[nth + 1], canvas, margin);
      }
      return;
    }
    const at = CURVE_WORDS * this.#count++;
    for (let word = 0; word < 6; word++) this.#floats[at + word] = curve[word];
    this.#floats[at + 6] = spans.weight[index] / (this.#adding ? HALF_UNIT : 1);
    this.#floats[at + 7] = from;
    this.#floats[at + 8] = to;
    if (spans.tints[0].length > 0) {
      this.#words[at + 9] = spans.tints[0][index];
      this.#words[at + 10] = spans.tints[1][index];
    }
    if (this.#count === (this.#adding ? CURVES_PER_HALF_DRAW : CURVES_PER_DRAW)) this.#flush();
  }

  #flush() {
    const gl = this.#gl;
    if (this.#count === 0) return;
    gl.bufferData(gl.ARRAY_BUFFER, this.#floats.subarray(0, CURVE_WORDS * this.#count), gl.STREAM_DRAW);
    gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, 2 * PIECES + 2, this.#count);
    if (this.#adding) this.#addBatch(this.#adding);
    gl.flush();
    this.#count = 0;
  }

  /**
   * Moves the half floats into the sums, and is then ready for more curves.
   * @param {WebGLProgram} adding
   */
  #addBatch(adding) {
    const [gl, [sums, next, batch]] = [this.#gl, this.#targets];
    gl.bindFramebuffer(gl.FRAMEBUFFER, next.buffer);
    gl.disable(gl.BLEND);
    gl.useProgram(adding);
    gl.uniform1i(gl.getUniformLocation(adding, "batch"), 2);
    gl.activeTexture(gl.TEXTURE2);
    gl.bindTexture(gl.TEXTURE_2D, batch.texture);
    gl.activeTexture(gl.TEXTURE0);
    gl.bindTexture(gl.TEXTURE_2D, sums.texture);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    this.#targets = [next, sums, batch];

    gl.bindFramebuffer(gl.FRAMEBUFFER, batch.buffer);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.enable(gl.BLEND);
    gl.useProgram(this.#summing);
  }
}

/** @param {Float64Array} curve */
function halves(curve) {
  const [first, second] = [curve.slice(), curve.slice()];
  for (const axis of [0, 1]) {
    first[axis + 2] = (curve[axis] + curve[axis + 2]) / 2;
    second[axis + 2] = (curve[axis + 2] + curve[axis + 4]) / 2;
    first[axis + 4] = second[axis] = (first[axis + 2] + second[axis + 2]) / 2;
  }
  return [first, second];
}

/**
 * @param {WebGL2RenderingContext} gl
 * @param {string[]} sources
 */
function linkProgram(gl, sources) {
  const program = gl.createProgram();
  for (const [stage, kind] of [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].entries()) {
    const shader = gl.createShader(kind);
    if (!shader) return null;
    gl.shaderSource(shader, `#version 300 es\nprecision highp float;\n${sources[stage]}`);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  return gl.getProgramParameter(program, gl.LINK_STATUS) ? program : null;
}

/**
 * @param {WebGL2RenderingContext} gl
 * @param {WebGLProgram} program
 * @param {Record<string, number | number[]>} uniforms
 */
function useProgram(gl, program, uniforms) {
  gl.useProgram(program);
  for (const [name, value] of Object.entries(uniforms)) {
    const location = gl.getUniformLocation(program, name);
    if (typeof value === "number") gl.uniform1f(location, value);
    else if (value.length === 2) gl.uniform2fv(location, value);
    else gl.uniform3fv(location, value);
  }
}
