// Turns the mouse, fingers and keys into moves of the camera, hovers and clicks.

/**
 * @typedef {object} Controls Points are measured from the stage's top left corner.
 * @property {(right: number, down: number) => void} pan
 * @property {(factor: number, about?: number[]) => void} zoom
 * @property {(point: number[] | null) => void} hover
 * @property {(point: number[], reach: number, adding: boolean) => void} click
 * @property {Record<string, () => void>} keys
 */

/** How far a pointer may be from what it picks, and may slip in a click. */
export const MOUSE_REACH = 4;
const FINGER_REACH = 14;
const KEY_STEP = 60;
export const ZOOM_STEP = 1.5;

/**
 * @param {HTMLElement} stage
 * @param {Controls} controls
 */
export function attachInput(stage, controls) {
  /** @type {Map<number, number[]>} Where each pressed pointer is. */
  const pressed = new Map();
  let travel = 0;
  const pointOf = (/** @type {MouseEvent} */ event) => [event.clientX, event.clientY];
  const reachOf = (/** @type {PointerEvent} */ event) => (event.pointerType === "touch" ? FINGER_REACH : MOUSE_REACH);

  stage.addEventListener("pointerdown", (event) => {
    if (event.button > 1) return;
    travel = pressed.size > 0 ? Infinity : 0;
    pressed.set(event.pointerId, pointOf(event));
    stage.setPointerCapture(event.pointerId);
  });
  stage.addEventListener("pointermove", (event) => {
    const [from, to] = [pressed.get(event.pointerId), pointOf(event)];
    if (!from) return controls.hover(to);
    travel += Math.hypot(to[0] - from[0], to[1] - from[1]);
    if (travel > reachOf(event)) controls.hover(null);
    pressed.set(event.pointerId, to);
    controls.pan((to[0] - from[0]) / pressed.size, (to[1] - from[1]) / pressed.size);
    const other = [...pressed.values()].find((point) => point !== to);
    if (!other) return;
    const [before, after] = [from, to].map(([x, y]) => Math.max(Math.hypot(x - other[0], y - other[1]), 1));
    controls.zoom(after / before, [(to[0] + other[0]) / 2, (to[1] + other[1]) / 2]);
  });
  stage.addEventListener("pointerup", (event) => {
    if (!pressed.delete(event.pointerId) || travel > reachOf(event)) return;
    controls.click(pointOf(event), reachOf(event), event.shiftKey);
  });
  stage.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  stage.addEventListener("pointerleave", () => controls.hover(null));
  stage.addEventListener("dblclick", (event) => controls.zoom(2, pointOf(event)));

  const zoomByWheel = (/** @type {WheelEvent} */ event) => {
    // Inside a longer page, the wheel goes on scrolling that until the reader has clicked here.
    if (window.top !== window && !document.hasFocus() && !event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    // A pinch on a touchpad comes as small steps with Control held.
    const pixels = event.deltaY * [event.ctrlKey ? 5 : 1, 30, 400][event.deltaMode];
    controls.hover(null);
    controls.zoom(2 ** (-Math.min(Math.max(pixels, -300), 300) / 300), pointOf(event));
  };
  stage.addEventListener("wheel", zoomByWheel, { passive: false });

  /** @type {Controls["keys"]} */
  const keys = {
    arrowleft: () => controls.pan(KEY_STEP, 0),
    arrowright: () => controls.pan(-KEY_STEP, 0),
    arrowup: () => controls.pan(0, KEY_STEP),
    arrowdown: () => controls.pan(0, -KEY_STEP),
    "+": () => controls.zoom(ZOOM_STEP),
    "=": () => controls.zoom(ZOOM_STEP),
    "-": () => controls.zoom(1 / ZOOM_STEP),
    ...controls.keys,
  };
  document.addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    const isTyping = event.target instanceof HTMLInputElement && key !== "escape";
    if (isTyping || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || !keys[key]) return;
    event.preventDefault();
    keys[key]();
  });
}
