// The layers of the picture, and the loop that keeps them up with the camera.

import { fitted, opening } from "./camera.js";
import { byId, newCanvas } from "./dom.js";
import { highlight } from "./highlight.js";
import { paintLabels } from "./labels.js";
import { Layer } from "./layer.js";
import { showLegend } from "./legend.js";
import { levelAt } from "./look.js";

/** @import {View} from "./camera.js" */
/** @import {Level} from "./data.js" */
/** @import {Focus, Graph} from "./graph.js" */

/** Milliseconds of drawing between chances for the browser to take input. */
const SLICE = 8;
/** More pixels to a point than this cost time and show little. */
const FINEST_RATIO = 2;

export class Stage {
  /** @type {View} */
  view = { x: 0, y: 0, zoom: 1, width: 1, height: 1, ratio: 1 };
  /** @type {ReturnType<typeof paintLabels>} Where the groups' names are. */
  names = [];
  #graph;
  #holder = byId("stage");
  #legend = byId("legend");
  #labels = newCanvas();
  /** The whole graph, which shows wherever the main layer's last picture falls short. */
  #overview;
  #main;
  #lit;
  /** @type {number[] | null} The vertices to label while some are lit. */
  #ranked = null;
  /** @type {Level["legend"] | null} */
  #legendEntries = null;
  /** The heights of the title and of the legend. */
  #reserved = [0, 0];
  /** The place that each label last had. */
  #places;
  /** @type {"opening" | "fitted" | "free"} What the camera does when the window changes size. */
  #framing = "opening";
  #channel = new MessageChannel();
  #isWorking = false;
  #isFrameDue = false;
  /** @type {unknown[]} The view and the vertices that the labels were last painted for. */
  #labelled = [];

  /** @param {Graph} graph */
  constructor(graph) {
    const { data } = graph;
    this.#graph = graph;
    this.#places = new Map(data.labelling.first);
    this.#overview = new Layer(byId("graph"), data);
    this.#main = new Layer(byId("graph"), data);
    this.#lit = new Layer(byId("lit"), data);
    this.redraw();
    byId("labels").append(this.#labels.canvas);
    this.#channel.port1.onmessage = () => this.#work();
    this.#resize();
    addEventListener("resize", () => this.#resize());
  }

  /** Takes up the graph's draw list, which the slider may have replaced. */
  redraw() {
    const { data } = this.#graph;
    const look = (/** @type {number} */ zoom) => ({ ...levelAt(data, zoom).look, tones: levelAt(data, zoom).tones });
    for (const layer of [this.#overview, this.#main]) layer.show({ drawList: data.drawList, look, opaque: true });
    this.#labelled = [];
  }

  /** @param {View} view */
  move(view) {
    [this.view, this.#framing] = [view, "free"];
    this.#main.aim(view);
    this.#lit.aim(view);
    this.#wake();
  }

  fit() {
    this.#places = new Map(this.#graph.data.labelling.first);
    this.move(fitted(this.view, this.#graph.data.view, this.#reserved));
    this.#framing = "fitted";
  }

  /**
   * @param {Focus | null} focus
   * @param {boolean} straight
   */
  light(focus, straight) {
    const subject = focus && highlight(this.#graph, focus, straight);
    this.#lit.show(subject);
    this.#ranked = subject?.ranked ?? null;
    this.#wake();
  }

  #resize() {
    const { data } = this.#graph;
    const [width, height, framing] = [innerWidth, innerHeight, this.#framing];
    // A hidden frame has no size yet.
    if (width === 0 || height === 0) return;
    let view = { ...this.view, width, height, ratio: Math.min(devicePixelRatio, FINEST_RATIO) };
    this.#showLegend(data.view.camera.zoom);
    this.#reserved = [byId("heading").offsetHeight, this.#legend.offsetHeight];
    const whole = fitted(view, data.view, this.#reserved);
    if (framing !== "free") view = framing === "fitted" ? whole : opening(view, data, this.#reserved);
    this.#overview.aim(whole);
    this.move(view);
    this.#framing = framing;
  }

  #wake() {
    this.#holder.ariaBusy = "true";
    this.#requestFrame();
    if (!this.#isWorking) this.#channel.port2.postMessage(null);
    this.#isWorking = true;
  }

  #work() {
    const layer = [this.#lit, this.#main, this.#overview].find((candidate) => candidate.isBusy);
    this.#isWorking = layer !== undefined;
    const state = layer?.work(performance.now() + SLICE) ?? "finished";
    if (state === "finished") {
      const showsAll = this.#framing === "fitted" || (this.#framing === "opening" && this.#graph.data.view.fitted);
      if (layer === this.#main && showsAll && !layer.isBusy && this.#overview.isBusy) this.#overview.copy(layer);
      this.#requestFrame();
    }
    if (state === "wait") setTimeout(() => this.#work());
    else if (layer) this.#channel.port2.postMessage(null);
  }

  #requestFrame() {
    if (!this.#isFrameDue) requestAnimationFrame(() => this.#frame());
    this.#isFrameDue = true;
  }

  #frame() {
    const { view } = this;
    this.#isFrameDue = false;
    if (!this.#main.hasPicture) return;
    for (const layer of [this.#overview, this.#main, this.#lit]) layer.place(view);
    document.body.classList.add("drawn");
    document.body.classList.toggle("dimmed", this.#lit.hasPicture);
    this.#showLegend(view.zoom);
    if (this.#labelled[0] !== view || this.#labelled[1] !== this.#ranked) {
      this.#labelled = [view, this.#ranked];
      this.names = paintLabels(this.#labels, this.#graph, view, this.#ranked, this.#reserved, this.#places);
    }
    this.#holder.ariaBusy = String(this.#main.isBusy || this.#lit.isBusy);
  }

  /** @param {number} zoom */
  #showLegend(zoom) {
    const { legend } = levelAt(this.#graph.data, zoom);
    if (legend !== this.#legendEntries) showLegend(this.#legend, legend, Math.round(0.92 * this.#graph.data.labelling.size));
    this.#legendEntries = legend;
  }
}
