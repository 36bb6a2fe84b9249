// Starts the page, and holds what is hovered and selected.

import { panned, pointFromWorld, zoomed } from "./camera.js";
import { unpack } from "./data.js";
import { byId, element } from "./dom.js";
import { Graph } from "./graph.js";
import { MOUSE_REACH, ZOOM_STEP, attachInput } from "./input.js";
import { elided, holds } from "./labels.js";
import { levelAt } from "./look.js";
import { describeFocus, describeGraph, summary } from "./panel.js";
import { pick } from "./pick.js";
import { attachSearch } from "./search.js";
import { Stage } from "./stage.js";

/** @import {Chosen, Data} from "./data.js" */
/** @import {Focus} from "./graph.js" */

class Explorer {
  /** @type {Focus | null} */
  #selected = null;
  /** @type {Focus | null} */
  #hovered = null;
  #straight = false;
  #graph;
  #stage;
  #actions = { choose: (/** @type {Chosen} */ chosen) => this.#reveal(chosen), straighten: () => this.#straighten() };

  /** @param {Data} data */
  constructor(data) {
    const graph = (this.#graph = new Graph(data));
    const stage = (this.#stage = new Stage(graph));
    /** @type {(factor: number, about?: number[]) => void} */
    const zoom = (factor, about) => stage.move(zoomed(stage.view, data, factor, about));
    const [fit, close] = [() => stage.fit(), () => this.#select(null)];
    const field = /** @type {HTMLInputElement} */ (byId("search"));
    attachInput(byId("stage"), {
      pan: (right, down) => stage.move(panned(stage.view, right, down)),
      zoom,
      hover: (point) => this.#hover(point && this.#pick(point, MOUSE_REACH), point),
      click: (point, reach, adding) => this.#click(this.#pick(point, reach), adding),
      keys: { f: fit, home: fit, escape: close, s: this.#actions.straighten, "/": () => field.focus() },
    });
    attachSearch(field, byId("matches"), graph, (vertex) => this.#reveal({ vertices: [vertex], bundles: [], edges: null }));
    const about = () => this.#showPanel(byId("panel").hidden || this.#selected ? describeGraph(graph, this.#actions) : []);
    const clicks = { "zoom-in": () => zoom(ZOOM_STEP), "zoom-out": () => zoom(1 / ZOOM_STEP), fit, about, close };
    for (const [id, act] of Object.entries(clicks)) byId(id).addEventListener("click", act);
    this.#select(data.selection);
  }

  /**
   * @param {number[]} point
   * @param {number} reach
   */
  #pick(point, reach) {
    const [{ data }, { view }] = [this.#graph, this.#stage];
    const name = this.#stage.names.find(({ box }) => holds(box, point));
    return name ? this.#graph.group(name.group) : pick(data, levelAt(data, view.zoom).look, view, point, reach);
  }

  /**
   * A hover lights its edges only while nothing is selected.
   * @param {Chosen | null} chosen
   * @param {number[] | null} point
   */
  #hover(chosen, point) {
    const tip = byId("tip");
    const name = (/** @type {Chosen | null} */ one) => one && `${one.vertices};${one.bundles}`;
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

  /** @param {Chosen | null} chosen */
  #select(chosen) {
    const focus = chosen && this.#graph.focus(chosen);
    [this.#selected, this.#hovered, byId("tip").hidden] = [focus, null, true];
    this.#straight &&= focus !== null;
    this.#stage.light(focus, this.#straight);
    this.#showPanel(focus ? describeFocus(this.#graph, focus, this.#actions) : []);
    byId("matches").replaceChildren();
  }

  /**
   * Selects what was chosen by its name, and brings it into view.
   * @param {Chosen} chosen
   */
  #reveal(chosen) {
    this.#select(chosen);
    byId("stage").focus();
    const [{ nodes, bundles }, { view }] = [this.#graph.data, this.#stage];
    const node = chosen.vertices[0] ?? bundles.node[chosen.bundles[0]];
    const [x, y] = pointFromWorld(view, nodes.x[node], nodes.y[node]);
    if (document.elementFromPoint(x, y) === byId("stage")) return;
    // On a phone the panel covers the lower part of the window.
    this.#stage.move(panned(view, view.width / 2 - x, view.height / 3 - y));
  }

  #straighten() {
    this.#straight = !this.#straight;
    this.#stage.light(this.#selected ?? this.#hovered, this.#straight);
  }

  /** @param {Node[]} contents */
  #showPanel(contents) {
    byId("details").replaceChildren(...contents);
    byId("details").scrollTo(0, 0);
    byId("panel").hidden = contents.length === 0;
  }
}

new Explorer(await unpack(byId("data").textContent ?? ""));
