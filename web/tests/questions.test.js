import assert from "node:assert/strict";
import { test } from "node:test";
import { find, lsqt, open, parseCsv, read, saveWithView, savedRows, settled, write } from "./support.js";

const { saved, places } = saveWithView("sample:flare", "flare.json", { style: { legend: false } });
const labelOf = (id) => saved.nodes.find((node) => node.id === id).label;
const title = (page) => page.locator("#details h2").innerText();
const press = (page, name) => page.locator("#details").getByRole("button", { name, exact: true }).first().click();
const column = (page, nth) => page.locator("#details table").first().locator(`tbody td:nth-child(${nth})`).allInnerTexts();

// A ring of six one-way edges, a chord, and a pair apart, with many awkward columns.
const notes = Array.from({ length: 8 }, (_, nth) => `a_rather_long_column_name_${nth}`);
const rows = ["a,b,2,x,1.0", "b,a,0.5,y,2.5", "b,c,1e-7,x,", "c,d,3e20,=z,4", "d,e,1,x,5", "e,f,1,x,6", "f,a,1,x,7", "c,e,1,y,8", "g,h,1,x,9"];
write("ring.csv", [`source,target,weight,stretch,price,${notes}`, ...rows.map((row) => `${row},${notes}`), ""].join("\n"));

test("steps reach what --around keeps, each way", async () => {
  const page = await open("flare.json");
  await find(page, "Tween");
  for (const [follow, name] of [["both", "Either way"], ["out", "Out"], ["in", "In"]]) {
    lsqt(`export flare.json -o near.json --around Tween --steps 2 --follow ${follow} --layout none`);
    const near = JSON.parse(read("near.json"));
    await press(page, name);
    await page.keyboard.press("2");
    assert.equal(await title(page), `Within 2 steps of Tween: ${near.nodes.length - 1} others`);
    assert.equal((await savedRows(page)).length, near.edges.length);
  }
});

test("a path is listed in order, follows the way that is asked, and may not exist", async () => {
  const page = await open("ring.csv");
  await find(page, "a");
  await press(page, "Path to…");
  await find(page, "e");
  assert.deepEqual([await title(page), await column(page, 1)], ["2 steps from a to e", ["a", "f", "e"]]);
  await press(page, "Out");
  assert.deepEqual(await column(page, 1), ["a", "b", "c", "e"]);
  await page.keyboard.press("p");
  await find(page, "h");
  assert.equal(await title(page), "There is no path from a to h");
  assert.deepEqual(await column(await open("ring.csv --path a e --follow out"), 1), ["a", "b", "c", "e"]);
});

test("the saved table is the export's, cell for cell, and no column is clipped", async () => {
  saveWithView("ring.csv", "part.json", { filters: { degree: { min: 2, max: 2 } } });
  for (const [file, flags, vertex] of [["ring.csv", "", "a"], ["part.json", " --shown", "f"]]) {
    lsqt(`export ${file} -o edges.csv --table edges${flags}`);
    lsqt(`export ${file} -o same.json`);
    const page = await open("same.json");
    await find(page, vertex);
    await press(page, "3");
    const [listed, exported] = [await savedRows(page), parseCsv(String(read("edges.csv")))];
    assert.ok(listed.length > 0);
    assert.equal(JSON.stringify(listed), JSON.stringify(exported.filter(({ source }) => source !== "g")));
    assert.ok(await page.locator("#details").evaluate((details) => details.scrollWidth <= details.clientWidth));
  }
});

test("a community lists its members, and its tables sort", async () => {
  const page = await open("flare.json");
  await page.getByLabel("About this graph").click();
  await page.locator("#details ul button").first().click();
  const members = saved.nodes.filter((node) => node.lsqt_community === 0);
  const degree = ({ id }) => saved.edges.filter(({ source, target }) => source === id || target === id).length;
  const falling = members.map(degree).sort((a, b) => b - a);
  await press(page, "degree");
  assert.deepEqual((await column(page, 2)).map(Number), falling.slice(0, 10));
  await press(page, "degree");
  assert.deepEqual((await column(page, 2)).map(Number), falling.reverse().slice(0, 10));
  await press(page, "vertex");
  const names = members.map(({ label }) => label).sort(new Intl.Collator("en", { numeric: true }).compare);
  assert.deepEqual(await column(page, 1), names.slice(0, 10));
});

test("a click on a curve picks its edge", async () => {
  write("square.json", JSON.stringify({
    nodes: [["a", -9, -4], ["b", 9, -4], ["c", 9, 4], ["d", -9, 4]].map(([id, x, y]) => ({ id, x, y })),
    links: ["ab", "bc", "cd", "da"].map(([source, target]) => ({ source, target })),
  }));
  const square = saveWithView("square.json --layout input", "placed.json", { style: { strength: 0, mode: "edges" } });
  const page = await open("placed.json");
  for (const { source, target } of square.saved.edges) {
    await page.mouse.click(...[0, 1].map((axis) => 0.6 * square.places.get(source)[axis] + 0.4 * square.places.get(target)[axis]));
    assert.deepEqual((await savedRows(page)).map((row) => row.source + row.target), [source + target]);
    await page.reload().then(() => settled(page));
  }
});

test("the panel never covers the vertex that was just picked", async () => {
  const page = await open("flare.json");
  const [id, place] = [...places].filter(([, [, y]]) => y > 90 && y < 300).reduce((best, next) => (next[1][0] > best[1][0] ? next : best));
  assert.ok(place[0] > 480, "the panel usually stands there");
  await page.mouse.click(...place);
  assert.equal(await title(page), labelOf(id));
  assert.equal(await page.evaluate(([x, y]) => document.elementFromPoint(x, y).id, place), "stage");
});
