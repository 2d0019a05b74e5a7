// Whatever keeps the page from a plan, or ends a search, is said in its own words, with a way on.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { assertAccessible, cell, column, downloaded, drop, field, heading } from "./browsers.mjs";
import { inBothBrowsers, open, out, paste, picture, press, said, setting } from "./browsers.mjs";

const data = process.env.TWOCUT_DATA ?? "../shared/benchmarks";

inBothBrowsers("a search for a proof says how it has ended", async (page) => {
  // Two parts would fit a sheet but for the least waste, which the bound does not know of.
  await page.getByText("Title, saw limits").click();
  await field(page, "Narrowest waste").fill("50");
  await paste(page, "length\twidth\tqty\n1200\t1200\t2\n");
  await said(page, "Read 1 row");
  await setting(page, "goal").selectOption("sheet");
  await heading(page, "1 sheet with 1 part, not proved");
  await press(page, "Search on");
  await said(page, "The search has ended without a proof", "#result");
  await picture(page, "search-ended");
  await page.locator("#summary", { hasText: "The run ended by itself" }).waitFor();
  assert.ok(await page.locator("#running").isHidden());
});

inBothBrowsers("a search for a proof outlasts a new name, but not a new size", async (page) => {
  await drop(page, [`${data}/generated/order300.json`], "#parts-title");
  await heading(page, /5\d sheets, not proved/);
  await press(page, "Stop and keep the best");
  await press(page, "Search on");
  await field(page, "Name of part 1").fill("Renamed");
  await page.locator("#result[aria-busy=false] .cuts", { hasText: "Renamed" }).first().waitFor();
  assert.ok(await page.locator("#running").isVisible());
  await field(page, "Length of part 1").fill("tbd");
  await said(page, "The search for a proof has ended, as the job has changed", "#result");
});

inBothBrowsers("a sheet with defects and no number is one, and more can be added", async (page) => {
  await page.getByLabel("Show more columns").check();
  await field(page, "Defects of sheet 1").fill("100,100,50x50");
  assert.equal(await field(page, "Number of sheet 1").getAttribute("placeholder"), "1");
  await said(page, "counts as just one: sheet 1", "#result");
  await said(page, "short", "#sheets");
  await picture(page, "defect");
  await page.locator("#sheets").getByText("Add as many as needed without defects").click();
  await heading(page, /2 sheets/);
  assert.deepEqual(await column(page, "quantity", "sheets"), ["1", ""]);
  assert.deepEqual(await column(page, "defects", "sheets"), ["100,100,50x50", ""]);
});

inBothBrowsers("as a stock list, a project or an instance gives its sheets", async (page) => {
  await field(page, "Length of sheet 1").fill("2540");
  await field(page, "Cost of sheet 1").fill("40");
  const saved = await downloaded(page, "", "Save the project");
  await paste(page, "name\tlength (in)\twidth (in)\nTop\t30\t20\n");
  await said(page, "Read 1 row");
  await field(page, "Length of sheet 1").fill("96");
  await open(page, { "project.json": saved }, "#stock-file");
  await said(page, "Read the sheets of project.json");
  assert.deepEqual(await column(page, "length", "sheets"), ["100"]);
  assert.deepEqual(await column(page, "name"), ["Top"]);
  await heading(page, "1 sheet, cost 40");

  const path = `${out}/edited.json`;
  writeFileSync(path, JSON.stringify({ ...JSON.parse(saved), name: "Edited since" }));
  await drop(page, [path], "#sheets-title");
  await said(page, "Read 1 row of edited.json");
  assert.deepEqual(await column(page, "cost", "sheets"), ["40"]);
  assert.deepEqual(await column(page, "name"), ["Top"]);
});

inBothBrowsers(
  "lengths are offered bars, no stock a sheet, and a bad number its cell",
  async (page) => {
    await press(page, "Remove sheet 1");
    await said(page, "There is no stock to cut from", "#result");
    await press(page, "Use sheets of 2440 × 1220 mm");
    await heading(page, "2 sheets, proved");

    await drop(page, ["examples/lengths.csv"], "header");
    await said(page, "cut from bars", "#parts");
    await picture(page, "lengths");
    await press(page, "Use bars of 6000 mm");
    await heading(page, "5 bars, proved");
    assert.deepEqual(await column(page, "form", "sheets"), ["bar"]);

    await field(page, "Number of part 1").fill("four");
    await said(page, /, number: .*"four"/, "#parts");
    assert.equal(await page.locator("[aria-invalid]").inputValue(), "four");
    assert.doesNotMatch(await page.locator("main").innerText(), /demand/i);
    await open(page, { "a.csv": "name,length,width,qty\nA,700,500,1\nB,600,400,two\n" });
    await said(page, "Mend 1 row");
    assert.doesNotMatch(await page.locator("main").innerText(), /demand/i);
  },
);

inBothBrowsers("millimetres on a page in inches are asked about", async (page) => {
  await setting(page, "unit").selectOption("in");
  await press(page, "Use the usual sheet and saw");
  await press(page, "Clear the list");
  await paste(page, "720\t560\t4\n", "Length of part 1");
  await said(page, "looks like millimetres", "#parts");
  await press(page, "All the parts are in millimetres");
  await heading(page, "1 sheet, proved");
  assert.equal(await cell(page, "Length of part 1"), "720");
  assert.equal(await cell(page, "Length of sheet 1"), "2438.4");

  await press(page, "Undo");
  await open(page, { "a.csv": "name,length,width\nSide,716,560\n" });
  await said(page, "do not look like inches");
  await press(page, "Unit: mm");
  await said(page, "the unit from in to mm");
  await heading(page, "1 sheet, proved");
  assert.match(await downloaded(page, "CSV"), /716,560/);
});

inBothBrowsers("the first band asks whether the sizes include it", async (page) => {
  await page.getByLabel("Show edge banding").check();
  await field(page, "Edge L1 of part 1").pressSequentially("Oak 2 mm");
  await said(page, "whether the sizes of banded parts include their bands", "#parts");
  await heading(page, "No plan yet");
  await assertAccessible(page);
  await picture(page, "first-band");
  await press(page, "cut the parts smaller by their bands");
  await heading(page, "proved");
  assert.match(await downloaded(page, "CSV"), /720,558/);
  await page.getByLabel("Take the bands off").uncheck();
  await field(page, "Edge L1 of part 2").fill("Oak 2 mm");
  await heading(page, "proved");
  assert.match(await downloaded(page, "CSV"), /720,560/);

  await press(page, "Clear the list");
  await paste(page, "Top\t600\t500\t1\t\tyes\tOak 2 mm\n", "Name of part 1");
  await press(page, "cut them as listed");
  await heading(page, "1 sheet, proved");
  assert.match(await downloaded(page, "CSV"), /600,500/);

  await open(page, { "a.csv": "length,width,Edge L1\n700,500,Oak 2 mm\n" });
  await press(page, "Cut them smaller by their bands");
  await heading(page, "1 sheet, proved");
  assert.match(await downloaded(page, "CSV"), /700,498/);
});
