import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { test } from "node:test";
import { isFirefox } from "./browser.js";
import { difference, lsqt, open, photograph, read, saveWithView, settled, tool, visit, write } from "./support.js";

/** Of the PNG's ink. Another mode of the same graph differs by several times this. */
const TOLERANCE = 0.1;
const WITHOUT_TEXT = "--labels off --legend off";

async function assertLikePng(words, picture, tolerance = TOLERANCE) {
  lsqt(`render ${words} -o figure.png --size 800x500 --renderer cpu`);
  const share = await difference(read("figure.png"), picture);
  assert.ok(share < tolerance, `the page differs from the PNG by ${share} of its ink`);
}

const CASES = [
  "sample:flare",
  "sample:flare --theme light --mode edges --layout radial",
  "sample:flare --mode bundles --layout tidy --tree bfs",
  "sample:flare --mode edges-over-bundles --colour-edges-by ends --edge-width 2",
  "sample:flare --strength 0.7 --colour-edges-by direction",
  "sample:flare --highlight Transitioner --arrows off",
  "sample:flights --layout input --strength 0",
  "sample:flights --colour-edges-by weight",
  "sample:flare --hierarchy path:. --layout circle",
  "sample:flights --highlight ORD --arrows off",
  "filtered.json",
  "sample:flights --projection equal-earth:85 --highlight ORD --arrows off",
  "kinds.csv --colour-edges-by kind --edge-width 2",
];
/** Many pairs have ties of several kinds, one way or both. */
const KINDS = ["source,target,kind"]
  .concat(Array.from({ length: 150 }, (_, row) => `v${row % 13},v${(row * row + 3 * row) % 17},${"abc"[row % 3]}`))
  .join("\n");

function painted(words, name, reader) {
  lsqt(`render ${words} -o ${name} --size 800x500 --renderer ${reader ? "cpu" : "gpu"}`);
  return reader ? tool(reader) : read(name);
}

/** How each paints a scene, and how far that may be from the CPU's picture. */
const BACK_ENDS = {
  WGSL: [(words) => painted(words, "gpu.png"), 0.01],
  SVG: [(words) => painted(words, "figure.svg", "rsvg-convert figure.svg"), 2 * TOLERANCE],
  // Poppler snaps thin lines to whole pixels, so it is given finer ones.
  PDF: [(words) => painted(words, "figure.pdf", "pdftoppm -r 384 figure.pdf | convert - -scale 25% -strip png:-"), 2 * TOLERANCE],
  "the page's script": [async (words) => photograph(await open(words, { hash: "#cpu" })), TOLERANCE],
  "the page's WebGL": [async (words) => photograph(await open(words, { hash: "#webgl" })), TOLERANCE],
};
for (const flags of CASES) {
  test(`every back end paints the same picture of ${flags}`, async () => {
    saveWithView("sample:flights --layout map", "filtered.json", { camera: null, filters: { degree: { min: 30 } } });
    write("kinds.csv", KINDS);
    const words = `${flags} ${WITHOUT_TEXT}`;
    lsqt(`render ${words} -o figure.png --size 800x500 --renderer cpu`);
    const reference = read("figure.png");
    for (const [name, [paint, tolerance]] of Object.entries(BACK_ENDS)) {
      const share = await difference(reference, await paint(words));
      assert.ok(share < tolerance, `${name} differs from the CPU by ${share} of its ink`);
    }
  });
}

/** Makes WebGL like iOS's, and counts the curves that it draws. */
function withoutFloatBlending() {
  const gl = WebGL2RenderingContext.prototype;
  const { getExtension, drawArraysInstanced } = gl;
  gl.getExtension = function (name) {
    return name === "EXT_float_blend" ? null : getExtension.call(this, name);
  };
  gl.drawArraysInstanced = function (...words) {
    const bits = this.getFramebufferAttachmentParameter(this.FRAMEBUFFER, this.COLOR_ATTACHMENT0, this.FRAMEBUFFER_ATTACHMENT_RED_SIZE);
    if (bits !== 16) throw new Error(`${bits} bits cannot be blended`);
    window.curves = (window.curves ?? 0) + words[3];
    drawArraysInstanced.apply(this, words);
  };
}

test("without float blending, WebGL paints the same picture of thousands of edges in a bundle", async () => {
  lsqt("generate complete:150 -o dense.txt");
  const words = `dense.txt --mode edges --strength 0.97 --colour-edges-by direction --layout radial ${WITHOUT_TEXT}`;
  const page = await open(words, { hash: "#webgl", first: withoutFloatBlending });
  const share = await difference(await photograph(await open(words, { hash: "#webgl" })), await photograph(page));
  assert.ok(share < 0.01 && (await page.evaluate(() => window.curves)) > 10_000, String(share));
});

test("scrollbars and controls take the page's theme, and the page carries its notices", async () => {
  for (const theme of ["dark", "light"]) {
    const page = await open(`sample:flare --theme ${theme}`);
    assert.equal(await page.evaluate(() => getComputedStyle(document.body).colorScheme), theme);
    assert.match(await page.evaluate(() => document.lastChild.data), /Natural Earth[^]*vega-datasets[^]*ColorBrewer/);
  }
});

test("the comparison can fail", async () => {
  const picture = await photograph(await open(`sample:flare ${WITHOUT_TEXT}`));
  await assert.rejects(assertLikePng(`sample:flare --mode bundles ${WITHOUT_TEXT}`, picture, 2 * TOLERANCE), /differs/);
});

test("labels and the legend are where the PNG has them", async () => {
  await assertLikePng("sample:flare", await photograph(await open("sample:flare")), 1.5 * TOLERANCE);
  const ring = "sample:flare --hierarchy path:. --layout circle --legend off";
  await assertLikePng(ring, await photograph(await open(ring)), 1.5 * TOLERANCE);
});

test("it opens on a saved view, with its filters", async () => {
  saveWithView("sample:flare", "saved.json", { filters: { degree: { min: 4 } }, style: { theme: "light" } });
  await assertLikePng(`saved.json ${WITHOUT_TEXT}`, await photograph(await open(`saved.json ${WITHOUT_TEXT}`)));
});

const skip = isFirefox && "Playwright cannot turn Firefox's JavaScript off";

test("without JavaScript, the embedded picture stands in", { skip }, async () => {
  lsqt("render sample:flare -o page.html --size 800x500");
  const page = await visit("page.html", { javaScriptEnabled: false });
  assert.ok(await page.locator("#picture").isVisible());
  await assertLikePng("sample:flare", await page.screenshot(), 2 * TOLERANCE);
});

test("it works in a sandboxed frame", async () => {
  const words = `sample:flare ${WITHOUT_TEXT}`;
  lsqt(`render ${words} -o page.html --size 800x500`);
  const source = String(read("page.html")).replaceAll("&", "&amp;").replaceAll('"', "&quot;");
  const frame = `<iframe sandbox="allow-scripts" width=800 height=500 style="border:0;display:block" srcdoc="${source}">`;
  write("host.html", `<!doctype html><link rel="icon" href="data:,"><body style="margin:0">${frame}</iframe>`);
  await assertLikePng(words, await photograph(await settled((await visit("host.html")).frames()[1]).then(framed)));
});

/** A frame, as much like a page as `photograph` needs. */
function framed(frame) {
  const [locator, evaluate] = [frame.locator.bind(frame), frame.evaluate.bind(frame)];
  return { locator, evaluate, screenshot: (options) => frame.page().screenshot(options) };
}

test("a graph with no edges has a page", async () => {
  write("lone.json", '{"nodes": [{"id": "a"}], "links": []}');
  await (await open("lone.json")).getByLabel("About this graph").click();
});

test("a graph past the limit is refused", () => {
  lsqt("generate complete:1420 -o large.txt");
  assert.match(lsqt("render large.txt -o large.html --tree bfs --layout radial", 1), /at most 1,000,000 edges.*PNG/);
  assert.throws(() => read("large.html"));
});

const wiki = `${process.env.LSQT_CORPUS}/paper/wiki-Vote.txt`;
test("Wiki's page is at most 3 MB", { skip: !statSync(wiki, { throwIfNoEntry: false }) }, () => {
  lsqt(`render ${wiki} -o wiki.html`);
  assert.ok(read("wiki.html").length <= 3e6);
});
