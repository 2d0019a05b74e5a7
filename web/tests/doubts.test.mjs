// The reader's doubts are questions on the page, and no plan comes from a guess.
import assert from "node:assert/strict";
import { assertAccessible, cell, column, downloaded, field, heading } from "./browsers.mjs";
import { inBothBrowsers, onPage, open, paste, picture, press, said, setting } from "./browsers.mjs";

const DOUBTFUL = `name,length,width,Wanted,Range
Side,720,560,4,Luna
Door,716,396,2,Terra
Top,600,500,3,Luna
Back,700,590,2,Terra
Shelf,560,300,5,Luna
Rail,560,100,4,Terra`;

const doubtAt = (page, hasText) => page.locator(".doubted", { hasText });

for (const width of [1440, 375])
  (width > 375 ? inBothBrowsers : onPage)(
    `at ${width} px each doubt stands at its column, and nothing is planned until all are answered`,
    async (page) => {
      const names = await column(page, "name");
      await open(page, { "a.csv": DOUBTFUL });
      await said(page, "2 questions open");
      await assertAccessible(page);
      await picture(page, `doubts-${width}`);
      assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= width);
      await setting(page, "kerf").fill("3");
      await doubtAt(page, "Column 4")
        .getByRole("button", { name: /quantity/i })
        .click();
      await said(page, "1 question open");
      assert.deepEqual(await column(page, "name"), names);
      await doubtAt(page, "Column 5")
        .getByRole("button", { name: /material/i })
        .click();
      await said(page, "Read 6 rows");
      assert.deepEqual(await column(page, "quantity"), ["4", "2", "3", "2", "5", "4"]);
      assert.equal(await cell(page, "Material of part 2"), "Terra");
      assert.equal(await setting(page, "kerf").inputValue(), "3");
      await heading(page, "proved");
    },
    width,
  );

onPage("a menu answers only the doubt of its own column", async (page) => {
  await open(page, { "a.csv": DOUBTFUL });
  await field(page, "Column 4, “Wanted”").selectOption("demand");
  await said(page, "1 question open");
  await field(page, "Column 5, “Range”").selectOption("material");
  await said(page, "Read 6 rows");
  await field(page, "Name of part 1").fill("Gable");
  await field(page, "Column 2, “length”").selectOption("");
  await press(page, "Take my choices back");
  await said(page, "2 questions open");
  assert.equal(await cell(page, "Name of part 1"), "Gable");
});

onPage("a material of several columns can lose one of them", async (page) => {
  await paste(page, "length\twidth\tmaterial\tcolour\n700\t500\tMFC\tWhite\n600\t400\tMFC\tGrey\n");
  await said(page, "Read 2 rows");
  await heading(page, "2 sheets, proved");
  assert.deepEqual(await column(page, "material"), ["MFC | White", "MFC | Grey"]);
  await field(page, "Column 4, “colour”").selectOption("");
  await heading(page, "1 sheet, proved");
  assert.equal(await cell(page, "On the label of part 2"), "colour: Grey");
});

onPage("a doubt on a row shows that row", async (page) => {
  await open(page, {
    "a.csv":
      "name,length,width\nLuna\nSide,720,560\nTop,600,500\nTerra\nDoor,716,396\nRail,560,90\n",
  });
  await page.locator(".message.error pre", { hasText: "Luna" }).waitFor();
  await picture(page, "doubt-row");
  await page.getByRole("button", { name: /material/i }).click();
  await said(page, "Read 4 rows");
  assert.deepEqual(await column(page, "material"), ["Luna", "Luna", "Terra", "Terra"]);
});

inBothBrowsers("a row without a size is named everywhere, until it gets one", async (page) => {
  await open(page, {
    "a.csv": "name,length,width,qty,material\nSide,720,560,2,MDF\nDoor,,,4,Oak\nTop,900,-,1,Oak\n",
  });
  await heading(page, "1 sheet, proved");
  await said(page, /Not cut:Door \(part 2\): it has no size.*Top \(part 3\)/, "#result");
  await picture(page, "no-size");
  assert.match(await downloaded(page, "HTML"), /Not cut:<\/h3><ol><li>Door/);
  await field(page, "Name of part 2").fill("Flap");
  await said(page, "Flap (part 2)", "#result");
  const { not_cut: rows } = JSON.parse(await downloaded(page, "JSON"));
  assert.deepEqual(
    rows.map(({ name }) => name),
    ["Flap (part 2)", "Top (part 3)"],
  );
  await paste(page, "700\t400\n", "Length of part 2");
  await field(page, "Width of part 3").fill("200");
  await heading(page, "2 sheets, proved");
  assert.equal((await downloaded(page, "CSV")).match(/Flap.*Oak/g).length, 4);
  assert.ok(await page.locator("#not-cut").isHidden());
});

onPage("a workbook gives its parts and its stock, and leaves the saw alone", async (page) => {
  await page.setInputFiles("#file", "tests/inputs/defaults/parts-stock.xlsx");
  await said(page, "the sheets from");
  await heading(page, "proved");
  assert.equal(await setting(page, "kerf").inputValue(), "4");
});

onPage("a doubt in a stock list is answered too, and a roll keeps its price", async (page) => {
  await paste(page, "length\twidth\tqty\n1000\t900\t2\n");
  await said(page, "Read 1 row");
  await open(page, { "s.csv": "width (mm),price per m\n1000,12\n" }, "#stock-file");
  await heading(page, "cost 24.");
  const cost = (await page.locator("#summary h2").textContent()).match(/cost [\d.]+/)[0];
  await setting(page, "unit").selectOption("in");
  await heading(page, new RegExp(` in of the roll, ${cost},`));
  await open(page, { "s.csv": "length,width,Spare\n96,48,3\n120,48,2\n" }, "#stock-file");
  await page.locator("#file-messages .message.error").getByRole("button").first().click();
  await said(page, "Read 2 rows of s.csv");
  assert.deepEqual(await column(page, "quantity", "sheets"), ["3", "2"]);
});

onPage("finished sizes with bands need a choice, and the next list is told of it", async (page) => {
  const finished = "finished length,finished width,Edge L1\n720,560,Oak 2 mm\n";
  await open(page, { "a.csv": finished });
  await press(page, "Cut the parts smaller by their bands");
  await heading(page, "1 sheet, proved");
  assert.match(await downloaded(page, "CSV"), /720,558/);
  await open(page, { "b.csv": "length,width,Edge L1\n700,500,Oak 2 mm\n" });
  await said(page, "cut smaller by their bands, as before");
  await press(page, "Cut them as listed");
  await heading(page, "1 sheet, proved");
  assert.match(await downloaded(page, "CSV"), /700,500/);
});

onPage("a file's rule that one sheet cannot honour is still refused on the page", async (page) => {
  await page.setInputFiles("#file", "tests/inputs/defaults/least-copies.txt");
  await said(page, "least-copies.txt");
  await setting(page, "goal").selectOption("sheet");
  await said(page, "cannot honour", "#result");
  await press(page, "Plan without that rule");
  await heading(page, "proved the best");
});

onPage("a formula that was never calculated must be mended", async (page) => {
  await page.setInputFiles("#file", "tests/inputs/defaults/formula-qty.xlsx");
  await said(page, "recalculate the file");
  await heading(page, "No plan yet");
  assert.equal(await page.locator("#parts [aria-invalid]").inputValue(), "#N/A");
});

onPage("fractions and metres without a unit are not taken for millimetres", async (page) => {
  await open(page, { "a.csv": "length,width\n1.2,0.6\n" });
  await press(page, /^Unit: m$/);
  await heading(page, "1 sheet, proved");
  assert.equal(await cell(page, "Length of part 1"), "1200");
  await open(page, { "b.csv": "length,width\n34 1/2,23 1/4\n" });
  await press(page, "Unit: in");
  await said(page, "the unit from mm to in");
  assert.equal(await cell(page, "Width of part 1"), "23 1/4");
});
