// A picture that the page never waits for. The last finished one is moved to where the camera is now,
// while the next is drawn on a second canvas a few milliseconds at a time.

import { paintOrnaments } from "./annotations.js";
import { pointFromWorld } from "./camera.js";
import { CpuDensity } from "./density-cpu.js";
import { GlDensity } from "./density-gl.js";
import { newCanvas, resize } from "./dom.js";
import { css } from "./look.js";
import { paintBand, paintDisc, paintMarks } from "./marks.js";

/** @import {View} from "./camera.js" */
/** @import {Data, DrawList, Toned} from "./data.js" */
/** @typedef {{drawList: DrawList, look: (zoom: number) => Toned, opaque: boolean}} Subject */

export class Layer {
  #data;
  #front = newCanvas();
  #back = newCanvas();
  /** @type {GlDensity | CpuDensity | null} */
  #density = null;
  /** @type {Subject | null} */
  #subject = null;
  /** @type {View | null} What the front canvas shows of the subject. */
  #drawn = null;
  /** @type {{view: View, steps: Generator<unknown>} | null} */
  #job = null;
  /** @type {View | null} */
  #wanted = null;

  /**
   * @param {HTMLElement} holder
   * @param {Data} data
   */
  constructor(holder, data) {
    this.#data = data;
    this.#front.canvas.hidden = this.#back.canvas.hidden = true;
    holder.append(this.#front.canvas, this.#back.canvas);
  }

  /**
   * The old subject stays in sight until the new one is ready, so that a hover does not flicker.
   * @param {Subject | null} subject
   */
  show(subject) {
    [this.#subject, this.#drawn, this.#job] = [subject, null, null];
    if (!subject) this.#front.canvas.hidden = true;
  }

  /** @param {View} view The view to work towards. */
  aim(view) {
    this.#wanted = view;
  }

  /** @param {View} view The view to move the finished picture into. */
  place(view) {
    if (!this.#drawn) return;
    const { x, y, zoom, width, height } = this.#drawn;
    const [left, top] = pointFromWorld(view, x - width / 2 / zoom, y - height / 2 / zoom);
    const transform = view === this.#drawn ? "" : `translate(${left}px, ${top}px) scale(${view.zoom / zoom})`;
    Object.assign(this.#front.canvas.style, { width: `${width}px`, height: `${height}px`, transform });
  }

  get isBusy() {
    return this.#subject !== null && this.#drawn !== this.#wanted;
  }

  get hasPicture() {
    return !this.#front.canvas.hidden;
  }

  /** @param {Layer} other A layer of the same subject, whose finished picture is taken as it is. */
  copy(other) {
    if (!other.#drawn) return;
    resize(this.#front.canvas, other.#drawn);
    this.#front.drawImage(other.#front.canvas, 0, 0);
    [this.#drawn, this.#wanted, this.#front.canvas.hidden] = [other.#drawn, other.#drawn, false];
  }

  /**
   * Draws until the deadline. A picture that was begun is finished, however the camera has moved since.
   * @param {number} deadline
   * @returns {"wait" | "more" | "finished"}
   */
  work(deadline) {
    if (!this.#subject || !this.#wanted) return "finished";
    this.#job ??= { view: this.#wanted, steps: this.#paint(this.#subject, this.#wanted) };
    for (let step = this.#job.steps.next(); !step.done; step = this.#job.steps.next()) {
      if (step.value === "wait") return "wait";
      if (performance.now() > deadline) return "more";
    }
    [this.#front, this.#back, this.#drawn, this.#job] = [this.#back, this.#front, this.#job.view, null];
    [this.#front.canvas.hidden, this.#back.canvas.hidden] = [false, true];
    return "finished";
  }

  /**
   * @param {Subject} subject
   * @param {View} view
   */
  *#paint({ drawList, look, opaque }, view) {
    const context = this.#back;
    const surface = { context, data: this.#data, look: look(view.zoom), view };
    resize(context.canvas, view);
    context.reset();
    if (opaque) {
      context.fillStyle = css(this.#data.palette.background);
      context.fillRect(0, 0, context.canvas.width, context.canvas.height);
    }
    context.scale(view.ratio, view.ratio);
    if (opaque) paintOrnaments(context, this.#data, view, true);
    for (const kind of drawList.order) {
      if (kind !== "spans") yield* paintMarks(surface, drawList[kind], kind === "discs" ? paintDisc : paintBand);
      else if (drawList.spans.weight.length > 0) {
        const edges = yield* this.#sum(drawList, surface.look, view);
        context.drawImage(edges, 0, 0, edges.width / view.ratio, edges.height / view.ratio);
      }
    }
  }

  /**
   * `#webgl` or `#cpu` at the end of the page's address overrides the choice.
   * @param {DrawList} drawList
   * @param {Toned} look
   * @param {View} view
   * @returns {Generator<unknown, HTMLCanvasElement>}
   */
  *#sum({ spans }, look, view) {
    this.#density ??= location.hash === "#cpu" ? null : GlDensity.create(location.hash === "#webgl");
    const edges = this.#density && (yield* this.#density.draw(this.#data.nodes, spans, look, view));
    if (edges) return edges;
    const fallback = (this.#density = new CpuDensity());
    return yield* fallback.draw(this.#data.nodes, spans, look, view);
  }
}
