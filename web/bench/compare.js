// Times a page beside sigma.js and cosmos.gl, and prints every run as JSON. scripts/benchmark.py runs it.
//
// usage: node compare.js PAGE.html EXPORT.json REPEATS
//
// The peers draw straight edges at the export's positions. Their times run until a pixel can be read
// back. For a hover they are told the vertex, while the page has to find it under the pointer.

import { readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { launch } from "../tests/browser.js";

/** @import {Page} from "playwright-core" */
/** @typedef {{points: number[][], links: number[][], hub: number}} Drawing */
/** @typedef {{first: number, frame: number, hover: number, moving?: number}} Times In milliseconds. */

const viewport = { width: 1280, height: 720 };
const [pageFile, exportFile, repeats] = process.argv.slice(2);

/** @type {{nodes: {id: string, x: number, y: number}[], edges: {source: string, target: string}[]}} */
const { nodes, edges } = JSON.parse(readFileSync(exportFile, "utf8"));
const numbers = new Map(nodes.map(({ id }, number) => [id, number]));
const links = edges.map(({ source, target }) => [numbers.get(source) ?? 0, numbers.get(target) ?? 0]);
const degrees = nodes.map(() => 0);
for (const end of links.flat()) degrees[end]++;
const drawing = { points: nodes.map(({ x, y }) => [x, y]), links, hub: degrees.indexOf(Math.max(...degrees)) };

/**
 * @param {Page} page
 * @returns {Promise<Times>}
 */
async function ours(page) {
  await page.goto(pathToFileURL(pageFile).href, { waitUntil: "commit" });
  await page.waitForFunction(() => document.getElementById("stage"));
  return page.evaluate(async () => {
    const stage = /** @type {HTMLElement} */ (document.getElementById("stage"));
    const nextFrame = () => new Promise(requestAnimationFrame);
    const press = (/** @type {string} */ key) => document.dispatchEvent(new KeyboardEvent("keydown", { key }));
    const settled = async (start = performance.now(), act = () => {}) => {
      for (act(); stage.ariaBusy === "true"; ) await nextFrame();
      for (const canvas of stage.querySelectorAll("canvas")) if (!canvas.hidden) canvas.getContext("2d")?.getImageData(0, 0, 1, 1);
      return performance.now() - start;
    };
    const first = await settled(0);
    const frame = await settled(undefined, () => press("f"));

    // The dearest hover on a grid of points, which lands on hubs and trunks.
    let hover = 0;
    for (let cell = 0; cell < 24; cell++) {
      const at = { clientX: 440 + 80 * (cell % 6), clientY: 210 + 80 * Math.floor(cell / 6) };
      hover = Math.max(hover, await settled(undefined, () => stage.dispatchEvent(new PointerEvent("pointermove", at))));
    }
    await settled(undefined, () => stage.dispatchEvent(new PointerEvent("pointerleave")));
    const gaps = [];
    for (let step = 0, last = performance.now(); step < 100; step++, last = performance.now()) {
      press(step % 10 < 5 ? "ArrowLeft" : "ArrowRight");
      await nextFrame();
      gaps.push(performance.now() - last);
    }
    return { first, frame, hover, moving: gaps.sort((a, b) => a - b)[94] };
  });
}

/**
 * Runs in the browser.
 * @param {Drawing} drawing
 */
function sigma({ points, links, hub }) {
  const { graphology, Sigma, timed } = /** @type {any} */ (window);
  const graph = new graphology.Graph();
  /** @type {any} */
  let renderer;
  const first = timed(() => {
    points.forEach(([x, y], vertex) => graph.addNode(vertex, { x, y, size: 1 }));
    for (const [source, target] of links) graph.addEdge(source, target);
    renderer = new Sigma(graph, document.querySelector("div"));
  });
  const frame = timed(() => renderer.render());
  const hover = timed(() => renderer.setEdgesState(graph.edges(hub), { isHighlighted: true }).render());
  return { first, frame, hover };
}

/**
 * Runs in the browser. Its own loop is stopped, so that a time is that of one frame.
 * @param {Drawing} drawing
 */
async function cosmos({ points, links, hub }) {
  const { Cosmos, timed } = /** @type {any} */ (window);
  const start = performance.now();
  const settings = { enableSimulation: false, transitionDuration: 0, fitViewOnInit: false, rescalePositions: true };
  const graph = new Cosmos.Graph(document.querySelector("div"), { ...settings, pixelRatio: 1, pointDefaultSize: 2 });
  await graph.ready;
  graph.setPointPositions(new Float32Array(points.flat()));
  graph.setLinks(new Float32Array(links.flat()));
  graph.render();
  graph.stopFrames();
  graph.fitView(0, 0.03);
  await new Promise((resolve) => setTimeout(resolve, 50));
  const first = performance.now() - start - 50 + timed(() => graph.renderFrame());
  const frame = timed(() => graph.renderFrame());
  const hover = timed(() => {
    graph.setConfigPartial({ highlightedLinkIndices: links.flatMap((ends, link) => (ends.includes(hub) ? [link] : [])) });
    graph.renderFrame();
  });
  return { first, frame, hover };
}

/**
 * @param {string[]} scripts
 * @param {(drawing: Drawing) => Times | Promise<Times>} measure
 */
function peer(scripts, measure) {
  return async (/** @type {Page} */ page) => {
    await page.setContent(`<body style="margin:0"><div style="width:100vw;height:100vh"></div>`);
    for (const script of scripts) await page.addScriptTag({ path: fileURLToPath(new URL(`node_modules/${script}`, import.meta.url)) });
    await page.evaluate(() => {
      const timed = (/** @type {() => void} */ work) => {
        const start = performance.now();
        work();
        for (const canvas of document.querySelectorAll("canvas")) {
          const gl = canvas.getContext("webgl2");
          gl?.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
        }
        return performance.now() - start;
      };
      Object.assign(window, { timed });
    });
    return page.evaluate(measure, drawing);
  };
}

const CONTENDERS = {
  lsqt: ours,
  "sigma.js": peer(["graphology/dist/graphology.umd.min.js", "sigma/dist/sigma.min.js"], sigma),
  "cosmos.gl": peer(["@cosmos.gl/graph/dist/index.min.js"], cosmos),
};

const browser = await launch();
/** @type {Record<string, Times[]>} */
const results = {};
for (const [name, measure] of Object.entries(CONTENDERS)) {
  results[name] = [];
  for (let run = 0; run < Number(repeats); run++) {
    const page = await browser.newPage({ viewport, offline: true });
    page.setDefaultTimeout(0);
    results[name].push(await measure(page));
    // To see that each drew the whole graph.
    if (process.env.LSQT_PICTURES) await page.screenshot({ path: `${process.env.LSQT_PICTURES}/${name}.png` });
    await page.close();
  }
}
await browser.close();
console.log(JSON.stringify(results));
