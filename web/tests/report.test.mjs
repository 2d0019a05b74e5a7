// The page offers the whole job, and says of a plan what the printout says.
import assert from "node:assert/strict";
import {
  assertAccessible,
  cell,
  column,
  downloaded,
  field,
  finished,
  heading,
} from "./browsers.mjs";
import { inBothBrowsers, open, paste, picture, press, said, setting } from "./browsers.mjs";

const textOf = (page, selector) =>
  page
    .locator(selector)
    .allTextContents()
    .then((all) => all.join("\n"));
const planOf = async (page) => JSON.parse(await downloaded(page, "JSON"));

/** The text of each element that the selector finds in what would be printed. */
function inPrint(page, selector) {
  return page.evaluate((wanted) => {
    dispatchEvent(new Event("beforeprint"));
    const texts = Array.from(
      document.querySelectorAll(`#printout ${wanted}`),
      (one) => one.textContent,
    );
    dispatchEvent(new Event("afterprint"));
    return texts;
  }, selector);
}

inBothBrowsers(
  "the largest offcut and the banding are those of the steps and the printout",
  async (page) => {
    const list = `name,length,width,qty,grain,Edge L1,Cabinet
Tall,2100,560,1,yes,Oak,Larder
Side,720,560,1,yes,Oak,Sink
Side,720,560,1,yes,Oak,Hob`;
    await open(page, { "a.csv": list });
    await finished(page, "1 sheet, proved");
    const summary = await textOf(page, "#summary");
    const printout = (await inPrint(page, "> *")).join("\n");
    const offcuts = (await textOf(page, ".cuts")).matchAll(/[Oo]ffcut \d+\D+(\d+) x (\d+)/g);
    const areas = Array.from(offcuts, ([, length, width]) => length * width);
    const [largest, length, width] = /Largest offcut: (\d+) x (\d+) mm/.exec(summary);
    assert.equal(length * width, Math.max(...areas));
    assert.doesNotMatch(summary, /pattern/);
    assert.ok(printout.includes(largest));
    // The edges are 3,540 mm long.
    for (const text of [summary, printout]) assert.match(text, /Edge banding.*3\.6 m/);
    assert.match((await inPrint(page, "tr")).join("\n"), /Side.*Sink[^]*Side.*Hob/);
  },
);

inBothBrowsers(
  "bars have only a length and their angles, and rolls show each part once",
  async (page) => {
    await paste(page, "name\tlength\tqty\tAngle 1\tAngle 2\nRail\t1380\t3\t45\t90\n");
    await press(page, "Use bars of 3000 mm");
    await finished(page, "2 bars, proved");
    assert.doesNotMatch(await textOf(page, "#result"), /[x×] 1\b|0 m in all|is 1:|\bsheets?\b/);
    for (const selector of [".cuts", ".pattern svg"])
      assert.match(await textOf(page, selector), /45°/);
    await picture(page, "bars");

    await paste(page, "name\tlength\twidth\tqty\nBanner\t2150\t850\t3\nFlag\t1400\t1300\t4\n");
    await said(page, "Read 2 rows");
    await open(page, { "rolls.csv": "width (mm),price per m\n900,2\n1370,3.5\n" }, "#stock-file");
    await said(page, "of rolls.csv");
    await finished(page, "cost");
    assert.deepEqual(await column(page, "form", "sheets"), ["roll", "roll"]);
    assert.match(await textOf(page, "#summary"), /900 mm wide[^]*1370 mm wide/);
    assert.equal(await page.locator(".piece").count(), 7);
    assert.doesNotMatch((await inPrint(page, "> *")).join(), /grain/i);
    await picture(page, "rolls");
  },
);

inBothBrowsers(
  "books, preferences and labels can be chosen, and a phone shows how many sheets are alike",
  async (page, allowRequests) => {
    await paste(page, "name\tlength\twidth\tqty\nSide\t1200\t590\t48\n");
    await page.getByText("Title, saw limits and books").click();
    await field(page, "Sheets in a book").fill("five");
    await said(page, "The sheets in a book:", "#result");
    await field(page, "Sheets in a book").fill("5");
    await field(page, "Cost of a cycle").fill("10");
    await field(page, "Cost of sheet 1").fill("40");
    await setting(page, "prefer").selectOption("cuts");
    await finished(page, "12 sheets");
    const plan = await planOf(page);
    const { prefer, book, cycle_cost } = plan.settings;
    assert.deepEqual([prefer, book, cycle_cost, plan.cycles], ["cuts", "5", "10", 3]);
    assert.match(await textOf(page, ".cuts"), /2 cycles of 5 sheets/);
    const title = page.locator(".pattern h3", { hasText: "12 alike" });
    assert.ok((await title.evaluate((one) => parseFloat(getComputedStyle(one).fontSize))) >= 15);
    await assertAccessible(page);
    await picture(page, "phone-books", true);

    assert.equal((await inPrint(page, ".label")).length, 48);
    for (const [labels, count] of Object.entries({ part: 1, none: 0 })) {
      await setting(page, "labels").selectOption(labels);
      await finished(page, "12 sheets");
      assert.equal((await inPrint(page, ".label")).length, count);
    }
    assert.doesNotMatch(await downloaded(page, "HTML"), /class="label"/);
    assert.deepEqual(await planOf(page), plan);

    // An instance brings these rules too.
    const saved = JSON.parse(await downloaded(page, "", "Save the project"));
    allowRequests();
    await page.reload();
    for (let step = 0; step < 6; step++) await press(page, "Undo");
    assert.equal(await setting(page, "book").inputValue(), "");
    await heading(page, "12 sheets");
    await open(page, { "instance.json": JSON.stringify({ ...saved, page: undefined }) });
    await said(page, "what to prefer from offcut to cuts");
    assert.equal(await cell(page, "Sheets in a book"), "5");
  },
  375,
);
