// The slider over time. Its first stop is all that the page holds, and lsqt drew each of the others.

import { byId } from "./dom.js";

/** @import {Moment} from "./data.js" */

/** Milliseconds that each stop lasts while they play. */
const STOP_TIME = 500;

/**
 * @param {Moment[]} moments
 * @param {(moment: Moment | null) => void} show
 */
export function attachSlider(moments, show) {
  const slider = /** @type {HTMLInputElement} */ (byId("moment"));
  let timer = 0;
  const go = (/** @type {number} */ stop) => {
    slider.valueAsNumber = stop;
    slider.ariaValueText = byId("when").textContent = moments[stop - 1]?.text ?? "All";
    show(moments[stop - 1] ?? null);
  };
  const pause = () => {
    clearInterval(timer);
    [timer, byId("play").textContent] = [0, "Play"];
  };
  const advance = () => (slider.valueAsNumber < moments.length ? go(slider.valueAsNumber + 1) : pause());
  byId("time").hidden = moments.length === 0;
  slider.max = String(moments.length);
  slider.addEventListener("input", () => {
    pause();
    go(slider.valueAsNumber);
  });
  byId("play").addEventListener("click", () => {
    if (timer) return pause();
    go((slider.valueAsNumber % moments.length) + 1);
    [timer, byId("play").textContent] = [window.setInterval(advance, STOP_TIME), "Pause"];
  });
}
