// A browser, a scratch folder and the program (LSQT, or the debug build) for each file of tests.

import assert from "node:assert/strict";
import { execSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isFirefox, launch } from "./browser.js";

const program = process.env.LSQT ?? fileURLToPath(new URL("../../target/debug/lsqt", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "lsqt-page-"));
const downloads = mkdtempSync(join(folder, "downloads-"));
const browser = await launch(downloads);
const blank = await browser.newPage();
const [faults, contexts] = [[], []];

/** Before a screenshot in Firefox, Playwright adds this style, which the page's policy rightly refuses. */
const PLAYWRIGHT_S_STYLE = createHash("sha256").update("body {}").digest("base64");

afterEach(async () => {
  for (const context of contexts.splice(0)) await context.close();
  const own = faults.splice(0).filter((fault) => !fault.includes(PLAYWRIGHT_S_STYLE));
  assert.deepEqual(own, [], "the page logged errors or made requests");
});
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

export const read = (name) => readFileSync(join(folder, name));
export const write = (name, text) => writeFileSync(join(folder, name), text);

/** Runs the program, and gives its standard error. */
export function lsqt(words, status = 0) {
  const outcome = spawnSync(program, words.split(" "), { cwd: folder, encoding: "utf8" });
  assert.equal(outcome.status, status, outcome.error ?? outcome.stderr);
  return outcome.stderr;
}

/** What a line of other programs prints. */
export const tool = (line) => execSync(line, { cwd: folder, maxBuffer: 1 << 26 });

/** Opens a file. The function `first` runs in it before its own script. */
export async function visit(name, { hash = "", first, ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 800, height: 500 }, offline: true, ...options });
  contexts.push(context);
  const [page, address] = [await context.newPage(), pathToFileURL(join(folder, name)).href];
  page.setDefaultTimeout(120_000);
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(`${error.message}\n${error.stack}`));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => {
    if (!request.url().startsWith(address) && !/^(data|blob):/.test(request.url())) faults.push(request.url());
  });
  if (first) await page.addInitScript(first);
  await page.goto(address + hash);
  return page;
}

/** Renders a page of 800 by 500, opens it and waits for its exact picture. */
export async function open(words, options) {
  lsqt(`render ${words} -o page.html --size 800x500 --renderer cpu`);
  return settled(await visit("page.html", options));
}

export async function settled(page) {
  await page.locator('#stage[aria-busy="false"]').waitFor();
  return page;
}

/** The picture, once it is exact, without the controls over it. */
export async function photograph(page) {
  await settled(page);
  const show = (opacity) => {
    for (const control of document.querySelectorAll("nav, search, #time, #panel, #tip")) control.style.opacity = opacity;
  };
  await page.evaluate(show, "0");
  const picture = await page.screenshot({ caret: "initial" });
  await page.evaluate(show, "");
  return picture;
}

/**
 * How far two pictures differ, as a share of the first one's ink: 0 if they are the same, and 1 if the
 * second is blank. Blocks of four pixels square are compared, since rasterisers differ at edges.
 */
export function difference(...pictures) {
  const compare = async (encoded) => {
    const decode = async (text) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0))]));
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      const [{ data }, across] = [context.getImageData(0, 0, image.width, image.height), Math.ceil(image.width / 4)];
      const blocks = new Float32Array(4 * across * Math.ceil(image.height / 4));
      data.forEach((value, at) => {
        const [x, y] = [(at >> 2) % image.width, Math.floor((at >> 2) / image.width)];
        blocks[4 * ((y >> 2) * across + (x >> 2)) + (at & 3)] += value;
      });
      return blocks;
    };
    const [first, second] = await Promise.all(encoded.map(decode));
    // A browser may round each of a block's sixteen pixels the other way as it blends layers.
    const total = (other) => first.reduce((sum, value, at) => sum + Math.max(Math.abs(value - other(at)) - 16, 0), 0);
    return total((at) => second[at]) / total((at) => first[at & 3]);
  };
  return blank.evaluate(compare, pictures.map((picture) => picture.toString("base64")));
}

export async function find(page, text) {
  await page.locator("#search").fill(text);
  await page.keyboard.press("Enter");
}

/** Presses "Save as CSV", and gives the rows under their column's names. */
export async function savedRows(page) {
  if (isFirefox) return page.getByText("Save as CSV").click().then(takeDownload).then(parseCsv);
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Save as CSV").click()]);
  return parseCsv(readFileSync(await download.path(), "utf8"));
}

/** Playwright does not hear of Firefox's downloads, so their folder is watched. */
async function takeDownload() {
  for (let tries = 0; tries < 600; tries++) {
    await sleep(100);
    // Firefox makes an empty file, and fills a ".part" beside it.
    const names = readdirSync(downloads);
    const text = names.length === 1 && names[0].endsWith(".csv") && readFileSync(join(downloads, names[0]), "utf8");
    if (text) {
      rmSync(join(downloads, names[0]));
      return text;
    }
  }
  assert.fail("nothing was downloaded");
}

export function parseCsv(text) {
  const rows = [[]];
  for (const [, quoted, bare, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^,\n]*))([,\n])/g)) {
    rows.at(-1).push(bare ?? quoted.replaceAll('""', '"'));
    if (end === "\n") rows.push([]);
  }
  return rows.slice(1, -1).map((row) => Object.fromEntries(row.map((cell, at) => [rows[0][at], cell])));
}

/**
 * Exports a graph with a saved view that puts the origin in the middle of an 800 by 500 window.
 * Gives the export, and where each vertex is in that window.
 */
export function saveWithView(words, name, settings = {}) {
  lsqt(`export ${words} -o ${name}`);
  const saved = JSON.parse(read(name));
  const zoom = Math.min(...saved.nodes.flatMap(({ x, y }) => [380 / Math.abs(x), 165 / Math.abs(y)]));
  saved.lsqt.view = { camera: { centre: [0, 0], zoom }, size: [800, 500], scale: 1, ...settings };
  write(name, JSON.stringify(saved));
  return { saved, places: new Map(saved.nodes.map(({ id, x, y }) => [id, [400 + x * zoom, 250 + y * zoom]])) };
}
