import assert from "node:assert/strict";
import { test } from "node:test";
import { isFirefox } from "./browser.js";
import { difference, find, open, photograph, saveWithView, savedRows, settled } from "./support.js";

const { saved, places } = saveWithView("sample:flare", "flare.json", { style: { legend: false } });
const edgesAt = (id) => saved.edges.filter(({ source, target }) => source === id || target === id);
const hub = saved.nodes.reduce((best, node) => (edgesAt(node.id).length > edgesAt(best.id).length ? node : best));
const largest = saved.bundles.reduce((best, bundle) => (bundle.size > best.size ? bundle : best));
const middle = ({ source, target }) => [0, 1].map((axis) => (places.get(source)[axis] + places.get(target)[axis]) / 2);

test("hovering a vertex names it and lights its edges, as --highlight does", async () => {
  const wanted = await photograph(await open(`flare.json --highlight ${hub.id}`));
  const page = await open("flare.json");
  const plain = await photograph(page);
  await page.mouse.move(...places.get(hub.id));
  assert.match(await page.locator("#tip").innerText(), new RegExp(`^${hub.label}\\s+${edgesAt(hub.id).length} edges`));
  const [before, after] = [await difference(wanted, plain), await difference(wanted, await photograph(page))];
  assert.ok(before > 0.5 && after < 0.02, `${before} and ${after}`);
  await page.mouse.move(3, 250);
  assert.equal(await difference(plain, await photograph(page)), 0);
});

test("a bundle lists the edges that the export gives it", async () => {
  const page = await open("flare.json");
  await page.mouse.click(...middle(largest));
  assert.match(await page.locator("#details").innerText(), new RegExp(`${largest.size} edges in this bundle`));
  assert.equal(await page.locator("#details tbody tr").count(), Math.min(largest.size, 100));
  const listed = (await savedRows(page)).map(({ source, target, path }) => [source, target, JSON.parse(path)]);
  assert.deepEqual(listed, largest.edges.map((edge) => saved.edges[edge]).map(({ source, target, path }) => [source, target, path]));
});

test("? opens the guide to the picture", async () => {
  const page = await open("flare.json");
  await page.keyboard.press("?");
  assert.match(await page.locator("#details").innerText(), /How to read the picture[^]*A band is a bundle of edges/);
});

test("a community lists the edges at the vertices that the export gives it", async () => {
  const page = await open("flare.json");
  await page.getByLabel("About this graph").click();
  await page.locator("#details ul button").first().click();
  const members = new Set(saved.nodes.filter((node) => node.lsqt_community === 0).map(({ id }) => id));
  assert.match(await page.locator("#details h2").innerText(), new RegExp(`: ${members.size} vertices$`));
  const expected = saved.edges.filter(({ source, target }) => members.has(source) || members.has(target));
  assert.equal((await savedRows(page)).length, expected.length);
});

test("search finds a vertex in any case, and shows its attributes", async () => {
  const page = await open("flare.json");
  await find(page, hub.label.toUpperCase());
  assert.equal(await page.locator("#details h2").innerText(), hub.label);
  assert.ok((await page.locator("#details dd").allInnerTexts()).includes(hub.package));
  await page.locator("#search").fill("no such name");
  assert.equal(await page.locator("#matches").innerText(), "No vertex matches");
});

test("the mouse and the keys pan, zoom and fit", async () => {
  const page = await open("flare.json");
  const hubIsAt = async (x, y) => {
    await page.mouse.move(x, y);
    assert.equal(await page.locator("#tip:visible bdi").innerText(), hub.label);
  };
  const [x, y] = places.get(hub.id);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(300, 200);
  await page.mouse.up();
  // Firefox sends no move to where the pointer already is.
  await page.mouse.move(3, 250);
  await hubIsAt(300, 200);
  await page.mouse.wheel(0, -300);
  await page.locator("#tip").waitFor({ state: "hidden" });
  await hubIsAt(301, 200);
  await page.keyboard.press("ArrowLeft");
  await hubIsAt(360, 200);
  await page.keyboard.press("+");
  await hubIsAt(340, 175);

  await page.mouse.move(795, 20);
  await page.keyboard.press("f");
  const fitted = await photograph(page);
  assert.equal(await difference(fitted, await photograph(await refitted(await open("flare.json")))), 0);
});

async function refitted(page) {
  await page.getByText("Fit", { exact: true }).click();
  return page;
}

test("zooming in shows labels that had no room", async () => {
  const page = await open("sample:flare");
  await page.evaluate(() => {
    const { fillText } = CanvasRenderingContext2D.prototype;
    window.painted = new Set();
    CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
      window.painted.add(text);
      fillText.call(this, text, ...place);
    };
  });
  const labelsAfter = async (key) => {
    await page.keyboard.press(key);
    return (await settled(page)).evaluate(() => window.painted.size);
  };
  const whole = await labelsAfter("f");
  await labelsAfter("+");
  assert.ok(whole > 0 && (await labelsAfter("+")) > whole);
});

test("on a phone it fits the window, and fingers pinch and pick", async () => {
  const page = await open("sample:flare", { viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true });
  // Only Chromium lets a test use fingers.
  if (!isFirefox) {
    const [whole, touch] = [await photograph(page), await page.context().newCDPSession(page)];
    const fingers = (type, ...touchPoints) => touch.send("Input.dispatchTouchEvent", { type, touchPoints });
    await fingers("touchStart", { x: 170, y: 280, id: 0 }, { x: 200, y: 280, id: 1 });
    await fingers("touchMove", { x: 150, y: 280, id: 0 }, { x: 220, y: 280, id: 1 });
    await fingers("touchEnd");
    assert.ok((await difference(whole, await photograph(page))) > 0.5);
  }
  for (let y = 200; await page.locator("#panel").isHidden(); y += isFirefox ? 5 : 25) {
    assert.ok(y < 400, "no tap picked anything");
    await (isFirefox ? page.mouse.click(190, y) : page.touchscreen.tap(190, y));
  }
  for (const part of ["#panel", "nav", "search", "#legend"]) {
    const { x, y, width, height } = await page.locator(part).boundingBox();
    assert.ok(x >= 0 && y >= 0 && x + width <= 375 && y + height <= 667.5, part);
  }
});
