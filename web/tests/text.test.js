import assert from "node:assert/strict";
import { test } from "node:test";
import { inflateSync } from "node:zlib";
import { find, lsqt, open, parseCsv, read, saveWithView, savedRows, write } from "./support.js";

const NAMES = ["</script><b>bold</b>", "<img src=x>", `"double" and 'single'`, "=1+1", "@SUM(A1)", "{{script}}", "<!--", "a,b &amp; c", "-5"];
const nodes = NAMES.map((id) => ({ id, "<i>key</i>": `<u>${id}</u>`, salary: "confidential" }));
const links = NAMES.flatMap((source, at) => NAMES.slice(at + 1).map((target) => ({ source, target, note: "+cmd" })));
write("odd.json", JSON.stringify({ nodes: [...nodes, { id: "outsider" }], links }));

const dataOf = (name) => String(inflateSync(Buffer.from(String(read(name)).match(/id="data"[^>]*>([^<]*)/)[1], "base64")));

test("names and attributes stay text", async () => {
  const page = await open("odd.json --colour-by <i>key</i>");
  for (const name of NAMES) {
    await find(page, name);
    assert.equal(await page.locator("#details h2").innerText(), name);
    assert.ok((await page.locator("#details dd").allInnerTexts()).includes(`<u>${name}</u>`));
  }
  assert.ok((await page.locator("#legend").innerText()).includes("<i>key</i>"));
  assert.equal(await page.locator("b, u, img:not(#picture)").count(), 0);
});

test("saved cells are guarded from spreadsheets as the export's are", async () => {
  const page = await open("odd.json");
  await find(page, "=1+1");
  lsqt("export odd.json -o edges.csv --table edges");
  const cells = ({ source, target, path, note }) => [source, target, path, note];
  const exported = parseCsv(String(read("edges.csv"))).map(cells).filter((row) => row.includes("'=1+1"));
  assert.equal(exported.length, NAMES.length - 1);
  assert.deepEqual((await savedRows(page)).map(cells), exported);
});

test("the file's name is its title, as text", () => {
  lsqt("render odd.json -o <b>&{{data}}.html --size 100x100");
  assert.ok(String(read("<b>&{{data}}.html")).includes("<title>&lt;b&gt;&amp;{{data}}</title>"));
});

test("the policy admits only the page's own script and style", () => {
  lsqt("render odd.json -o page.html --size 100x100");
  const policy = /"default-src 'none'; img-src data:; style-src 'sha256-[^' ]+'; script-src 'sha256-[^' ]+';/;
  assert.match(String(read("page.html")).slice(0, 500), policy);
});

test("attributes are announced, and can be left out", () => {
  assert.match(lsqt("render odd.json -o with.html"), /holds the graph's data.*--attributes off/);
  lsqt("render odd.json -o without.html --attributes off");
  assert.match(dataOf("with.html"), /confidential/);
  assert.doesNotMatch(dataOf("without.html"), /confidential|salary|\+cmd/);
});

test("what a filter hides is not in the file", () => {
  saveWithView("odd.json", "filtered.json", { filters: { degree: { min: 1 } } });
  lsqt("render odd.json -o all.html");
  lsqt("render filtered.json -o some.html");
  assert.match(dataOf("all.html"), /outsider/);
  assert.doesNotMatch(dataOf("some.html"), /outsider/);
});
