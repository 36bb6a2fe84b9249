import assert from "node:assert/strict";
import { test } from "node:test";
import { difference, find, lsqt, open, photograph, read, savedRows, settled } from "./support.js";

const OFFICE = "sample:office --legend off --labels 0";

test("a stop of the slider shows and lists what --during does", async () => {
  const wanted = await photograph(await open(`${OFFICE} --during 2024-09`));
  const page = await open(OFFICE);
  const whole = await photograph(page);
  await page.getByLabel("Time").fill("9");
  assert.equal(await page.locator("#when").innerText(), "2024-09");
  const [before, after] = [await difference(wanted, whole), await difference(wanted, await photograph(page))];
  assert.ok(before > 0.2 && after < 0.02, `${before} and ${after}`);

  lsqt("export sample:office --during 2024-09 --shown -o september.json");
  const atHub = JSON.parse(read("september.json")).edges.filter((edge) => [edge.source, edge.target].includes("web-1"));
  await find(await settled(page), "web-1");
  assert.deepEqual((await savedRows(page)).map((row) => Number(row.weight)).sort(), atHub.map((edge) => edge.weight).sort());
});

test("a page without attributes, or of a comparison, has no slider", async () => {
  for (const flags of ["--attributes off", "--against ..2024-06"]) {
    assert.ok(await (await open(`${OFFICE} ${flags}`)).getByLabel("Time").isHidden());
  }
});
