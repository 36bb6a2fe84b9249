// Starts the page, and holds what is hovered and selected.

import { clearOfPanel, showPanel, stackWideTables } from "./aside.js";
import { panned, zoomed } from "./camera.js";
import { unpack } from "./data.js";
import { byId, element } from "./dom.js";
import { Graph } from "./graph.js";
import { MOUSE_REACH, ZOOM_STEP, attachInput } from "./input.js";
import { elided, holds } from "./labels.js";
import { levelAt } from "./look.js";
import { describeFocus, describeGraph, summary } from "./panel.js";
import { pick, pickEdges } from "./pick.js";
import { attachSearch } from "./search.js";
import { attachSlider } from "./slider.js";
import { Stage } from "./stage.js";
import { neighbourhood, shortestPath, shownEdges } from "./walk.js";

/** @import {Chosen, Data, Question} from "./data.js" */
/** @import {Focus} from "./graph.js" */

/** With more edges than this, finding the one under the pointer is too slow for a hover, and takes a click. */
const MOST_HOVERED_EDGES = 30_000;

class Explorer {
  /** @type {Focus | null} */
  #selected = null;
  /** @type {Focus | null} */
  #hovered = null;
  #straight = false;
  #graph;
  #stage;
  /** @type {number | null} The start of a path whose end is yet to be picked. */
  #pathStart = null;
  /** The vertices that are always labelled, to which a path adds its own. */
  #listed;
  /** @type {import("./panel.js").Actions} */
  #actions = {
    choose: (chosen) => this.#reveal(chosen),
    straighten: () => this.#straighten(),
    ask: (question) => this.#ask(question),
    follow: "both",
  };

  /** @param {Data} data */
  constructor(data) {
    const graph = (this.#graph = new Graph(data));
    const stage = (this.#stage = new Stage(graph));
    /** @type {(factor: number, about?: number[]) => void} */
    const zoom = (factor, about) => stage.move(zoomed(stage.view, data, factor, about));
    const fit = () => {
      this.#hover(null, null);
      stage.fit();
    };
    const close = () => this.#select(null);
    const about = () => showPanel(byId("panel").hidden || this.#selected ? describeGraph(graph, this.#actions) : []);
    this.#listed = data.labelling.listed;
    const asking = (/** @type {number | undefined} */ steps) => () => {
      const { question, vertices = [] } = this.#selected ?? {};
      if (question || vertices.length === 1) this.#ask({ from: question?.from ?? vertices[0], steps });
    };
    const questions = { 1: asking(1), 2: asking(2), 3: asking(3), p: asking(undefined) };
    byId("details").addEventListener("click", stackWideTables);
    const field = /** @type {HTMLInputElement} */ (byId("search"));
    attachInput(byId("stage"), {
      pan: (right, down) => stage.move(panned(stage.view, right, down)),
      zoom,
      hover: (point) => this.#hover(point && this.#pick(point, MOUSE_REACH, MOST_HOVERED_EDGES), point),
      click: (point, reach, adding) => this.#click(this.#pick(point, reach), adding),
      keys: { f: fit, home: fit, escape: close, s: this.#actions.straighten, "/": () => field.focus(), "?": about, ...questions },
    });
    attachSearch(field, byId("matches"), graph, (vertex) => this.#reveal({ vertices: [vertex], bundles: [], edges: null }));
    const clicks = { "zoom-in": () => zoom(ZOOM_STEP), "zoom-out": () => zoom(1 / ZOOM_STEP), fit, about, close };
    for (const [id, act] of Object.entries(clicks)) byId(id).addEventListener("click", act);
    attachSlider(data.moments, (moment) => {
      graph.showMoment(moment);
      stage.redraw();
      // Each moment numbers its own bundles.
      const held = this.#selected;
      this.#select(held?.vertices.length ? { vertices: held.vertices, bundles: [], edges: null } : null);
    });
    this.#select(data.selection);
  }

  /**
   * @param {number[]} point
   * @param {number} reach
   * @param {number} mostEdges
   */
  #pick(point, reach, mostEdges = Infinity) {
    const [{ data }, { view }] = [this.#graph, this.#stage];
    const name = this.#stage.names.find(({ box }) => holds(box, point));
    const mark = name ? this.#graph.group(name.group) : pick(data, levelAt(data, view.zoom).look, view, point, reach);
    if (mark || (this.#selected?.edges.length ?? this.#graph.edgeCount) > mostEdges) return mark;
    // While something is selected only its edges can be picked, so that a click elsewhere lets it go.
    const { spans } = data.drawList;
    const isDrawn = (/** @type {number} */ edge) => spans.weight.length > 0 || data.edges.stretch[edge] === 1;
    const edges = this.#selected?.edges ?? shownEdges(this.#graph).filter(isDrawn);
    return pickEdges(this.#graph, edges, this.#isStraight(this.#selected) ? 0 : spans.strength, view, point, reach);
  }

  /**
   * A hover lights its edges only while nothing is selected.
   * @param {Chosen | null} chosen
   * @param {number[] | null} point
   */
  #hover(chosen, point) {
    const tip = byId("tip");
    const name = (/** @type {Chosen | null} */ one) => one && `${one.vertices};${one.bundles};${one.vertices.length + one.bundles.length > 0 || one.edges}`;
    if (name(chosen) !== name(this.#hovered)) {
      const focus = (this.#hovered = chosen && this.#graph.focus(chosen));
      if (focus) tip.replaceChildren(element("bdi", elided(focus.title)), element("p", summary(this.#graph, focus)));
      if (!this.#selected) this.#stage.light(focus, this.#straight);
    }
    tip.hidden = !chosen || !point;
    byId("stage").style.cursor = chosen ? "pointer" : "";
    if (!chosen || !point) return;
    const [x, y] = point;
    tip.style.left = `${Math.max(Math.min(x + 14, innerWidth - tip.offsetWidth - 4), 0)}px`;
    tip.style.top = `${y + 18 + tip.offsetHeight > innerHeight ? y - 8 - tip.offsetHeight : y + 18}px`;
  }

  /**
   * With Shift, a second bundle narrows the selection to the edges that run through both.
   * @param {Chosen | null} chosen
   * @param {boolean} adding
   */
  #click(chosen, adding) {
    const held = adding && chosen?.bundles.length ? (this.#selected?.bundles ?? []) : [];
    this.#select(chosen && { ...chosen, bundles: [...new Set([...held, ...chosen.bundles])] });
  }

  /**
   * @param {Chosen | null} chosen
   * @param {boolean} mustShow Whether to bring it into view.
   * @returns {void}
   */
  #select(chosen, mustShow = false) {
    const [graph, from] = [this.#graph, this.#pathStart];
    this.#pathStart = null;
    if (from !== null && chosen?.vertices.length === 1) return this.#ask({ from, to: chosen.vertices[0] });
    const focus = chosen && graph.focus(chosen);
    [this.#selected, this.#hovered, byId("tip").hidden] = [focus, null, true];
    this.#straight &&= focus !== null;
    graph.data.labelling.listed = Uint32Array.from(new Set([...this.#listed, ...(focus?.isPath ? focus.vertices : [])]));
    this.#stage.light(focus, this.#isStraight(focus));
    showPanel(focus ? describeFocus(graph, focus, this.#actions) : []);
    byId("matches").replaceChildren();
    const view = focus && clearOfPanel(graph, focus, this.#stage.view, mustShow);
    if (view) this.#stage.move(view);
  }

  /**
   * Selects what was chosen by its name, and brings it into view.
   * @param {Chosen} chosen
   */
  #reveal(chosen) {
    this.#select(chosen, true);
    byId("stage").focus();
  }

  /** @param {Question} question */
  #ask({ from, steps, to }) {
    const [graph, { follow }] = [this.#graph, this.#actions];
    this.#pathStart = null;
    if (steps !== undefined) return this.#reveal(neighbourhood(graph, from, steps, follow));
    if (to !== undefined) return this.#reveal(shortestPath(graph, from, to, follow));
    this.#reveal({ vertices: [from], bundles: [], edges: null });
    showPanel([element("h2", element("bdi", `A path from ${graph.label(from)}`)), element("p", "Click its other end, or search for it.")]);
    this.#pathStart = from;
  }

  /** @param {Focus | null} focus */
  #isStraight(focus) {
    return this.#straight || Boolean(focus?.isPath);
  }

  #straighten() {
    this.#straight = !this.#straight;
    this.#stage.light(this.#selected ?? this.#hovered, this.#isStraight(this.#selected));
  }
}

new Explorer(await unpack(byId("data").textContent ?? ""));
