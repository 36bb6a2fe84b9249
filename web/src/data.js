// What lsqt wrote into the page. `src/write/figure/html/data.rs` is the other half of these types.
//
// A node is a point of the backbone: the vertices come first, then any junctions. A colour is four
// bytes in one word, red lowest. Lengths are in points, which are CSS pixels.

/**
 * @typedef {object} Look The sizes and colours at one zoom, as `Look` in `src/scene/look.rs`.
 * @property {number[]} sparse
 * @property {number[]} dense
 * @property {number} edgeWidth
 * @property {number} hairline
 * @property {number} hairlineOpacity
 * @property {number} widestBand
 * @property {number} smallestRadius
 * @property {number} largestRadius
 * @property {number} rimWidth
 */
/**
 * @typedef {object} LegendEntry
 * @property {string} text
 * @property {string} [disc]
 * @property {number} [radius]
 * @property {string} [line]
 * @property {string} [way]
 * @property {[number, string]} [band]
 * @property {[string, string[]]} [ramp]
 */
/** @typedef {Look & {tones: Uint32Array}} Toned With `Look::tone_table`. */
/** @typedef {{at: number, look: Look, lit: Look, tones: Uint32Array, labels: number, legend: LegendEntry[][]}} Level */
/** @typedef {{at: number, leastSize: number, ownSize: number, widening: number, tones: Uint32Array, tintedTones: Uint32Array}} Emphasis */
/** @typedef {("spans" | "lines" | "bands" | "discs")[]} Order From back to front. */
/** @typedef {{node: Uint32Array, other: Uint32Array, size: Float32Array, colour: Uint32Array, stripe?: Uint32Array}} Marks */
/**
 * @typedef {object} Spans As `Spans` in `src/scene/spans.rs`. Tints and ties may be empty.
 * @property {Uint32Array[]} nodes Before, at and after.
 * @property {Uint32Array} weight
 * @property {Uint32Array[]} tints Start and end.
 * @property {Uint32Array[]} ties Source, target, step and stretch.
 * @property {number} strength
 */
/** @typedef {{spans: Spans, lines: Marks, bands: Marks, discs: Marks, order: Order}} DrawList */
/** @typedef {{name: string, rows: Uint32Array, values: string[]}} Attribute */
/** @typedef {{x: number, y: number, zoom: number}} Camera The middle of the view, and points per unit. */
/** @typedef {{from: number, steps?: number, to?: number}} Question What lies near a vertex, or how it reaches another. */
/** @typedef {{vertices: number[], bundles: number[], edges: number[] | null, title?: string, isPath?: boolean, question?: Question}} Chosen */
/** @typedef {Attribute & {isDerived: boolean, attribute: number | null}} CsvColumn With the cells that differ from its source's. */
/** @typedef {{number: number, name: string, place: number[][] | null, frame: number, colour: number}} Group Its name starts a step in points from a place in the world. */
/** @typedef {{major: Group[], of: Uint32Array, padding: number[], size: number}} Groups */
/**
 * @typedef {object} Labelling `src/scene/labels/mod.rs` explains the numbers.
 * @property {number} size
 * @property {boolean} automatic
 * @property {Uint32Array} listed
 * @property {Uint32Array | null} only
 * @property {number[][]} places Round a disc: a direction, and a distance in ems.
 * @property {number} touching
 * @property {number} smallestRival
 * @property {number} rivalShare
 * @property {number} roomForLit
 * @property {[number, number][]} first The vertices that the opening view labels, and their places.
 */
/**
 * @typedef {object} Ring
 * @property {number[]} centre
 * @property {number} radius
 * @property {number} slot The usual angle between neighbours.
 * @property {number} offset From the ring to its labels.
 * @property {number} smallestText
 * @property {(string | null)[]} texts For each node that is on the ring.
 * @property {{text: string, colour: number, outward: number[], offset: number, angle: number}[]} names
 */
/**
 * @typedef {object} Moment What one stop of the slider shows.
 * @property {string} text
 * @property {Uint32Array} edges
 * @property {number[]} weights In step with those.
 * @property {Uint32Array} ranked
 * @property {Data["bundles"]} bundles
 * @property {DrawList} drawList
 */
/**
 * @typedef {object} Data
 * @property {{x: Float32Array, y: Float32Array, colour: Uint32Array, size: Float32Array}} nodes On a map, x and y go on to the stand-ins of `src/scene/seam.rs`.
 * @property {string[]} ids Empty for a bend, which stands where a hidden vertex does.
 * @property {string[]} labels Empty where the label is the id.
 * @property {Uint32Array} ranked The vertices on show, in the order that they deserve labels.
 * @property {{stretch: Uint32Array, routes: Uint32Array, direction: Uint32Array, weights: number[]}} edges
 * @property {{node: Uint32Array, other: Uint32Array, size: Uint32Array, width: Float32Array, gates: Record<number, number[]>}} bundles
 * @property {Record<"curved" | "straight", Record<number, number[][]>>} crossing The spans of each edge that crosses a map's seam.
 * @property {{vertices: Attribute[], edges: Attribute[]}} attributes
 * @property {{columns: CsvColumn[], bends: [number, string][]}} csv
 * @property {DrawList} drawList
 * @property {Moment[]} moments
 * @property {Level[]} levels By rising zoom.
 * @property {{order: Order, thinnestBand: number, ladder: Emphasis[]}} highlight By rising count.
 * @property {{background: number, ink: number, direction: number[]}} palette
 * @property {Labelling} labelling
 * @property {Groups | null} groups
 * @property {Ring | null} ring
 * @property {{isBehind: boolean, lengths: Uint32Array, colour: Uint32Array, width: Float32Array, corners: Float32Array[]}[]} ornaments
 * @property {{width: number, height: number, camera: Camera, fitted: boolean, margin: number, bounds: number[]}} view
 * @property {Chosen | null} selection
 */

/**
 * Undoes `Pack` in `src/write/figure/html/pack.rs`.
 * @param {string} base64
 * @returns {Promise<Data>}
 */
export async function unpack(base64) {
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) packed[index] = text.charCodeAt(index);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const start = 4 + new DataView(bytes.buffer).getUint32(0, true);
  return withArrays(JSON.parse(new TextDecoder().decode(bytes.subarray(4, start))), bytes.subarray(start));
}

/**
 * Replaces each reference to an array with the array, whose words were stored a byte plane at a time.
 * @param {any} value
 * @param {Uint8Array} planes
 * @returns {any}
 */
function withArrays(value, planes) {
  if (typeof value !== "object" || value === null) return value;
  if (!value.array) {
    for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      value[key] = withArrays(value[key], planes);
    }
    return value;
  }
  const { at, length } = value;
  const bytes = new Uint8Array(4 * length);
  for (let plane = 0; plane < 4; plane++) {
    for (let index = 0; index < length; index++) bytes[4 * index + plane] = planes[at + plane * length + index];
  }
  return value.array === "f32" ? new Float32Array(bytes.buffer) : new Uint32Array(bytes.buffer);
}
