// No size changes silently: not by another unit, a decimal mark, a paste or a file that is read again.
import assert from "node:assert/strict";
import { cell, column, downloaded, field, heading, inBothBrowsers, onPage } from "./browsers.mjs";
import { drop, open, paste, picture, press, said, setting } from "./browsers.mjs";

/** The size that each part is cut at, in millimetres, with the longer side first. */
async function cutSizes(page) {
  await heading(page, "proved");
  const scale = (await setting(page, "unit").inputValue()) === "in" ? 25.4 : 1;
  const pieces = (await downloaded(page, "CSV")).matchAll(/,([\d.]+),([\d.]+),(?:true|false)/g);
  const sides = ([, ...both]) => both.map((side) => Number((side * scale).toFixed(3)));
  const sizes = Array.from(pieces, (piece) => sides(piece).sort((a, b) => b - a));
  return Array.from(new Set(sizes.map((size) => size.join("x")))).sort();
}

async function startWith(page, cells) {
  await press(page, "Clear the list");
  await paste(page, cells, "Length of part 1");
}

inBothBrowsers(
  "inches come back from millimetres as typed, and no size is clipped",
  async (page) => {
    const clipped = () =>
      page
        .locator("td.length input, td.width input")
        .evaluateAll((all) =>
          all.filter((size) => size.scrollWidth > size.clientWidth).map((size) => size.value),
        );
    await setting(page, "unit").selectOption("in");
    await field(page, "Length of part 1").fill("22 3/8");
    await field(page, "Width of part 1").fill("1219.25 mm");
    assert.equal(await cell(page, "Length of sheet 1"), "2440 mm");
    assert.deepEqual(await clipped(), []);
    await picture(page, "inches");
    await setting(page, "unit").selectOption("mm");
    assert.deepEqual(await clipped(), []);
    assert.equal(await cell(page, "Length of sheet 1"), "2440");
    await setting(page, "unit").selectOption("in");
    assert.equal(await cell(page, "Length of part 1"), "22 3/8");
    await page.setViewportSize({ width: 375, height: 700 });
    assert.deepEqual(await clipped(), []);
  },
);

inBothBrowsers("every size that the library reads keeps its size in another unit", async (page) => {
  await setting(page, "unit").selectOption("in");
  await press(page, "Use the usual sheet and saw");
  await page.getByLabel("Show more columns").check();
  await page.getByLabel("Show edge banding").check();
  await startWith(page, `34 1⁄2\t≈24\n２４\t1½\n2' 6"\tca. 10\n22.375\t1.2e1\n="20"\t22-3/8\n`);
  await field(page, "Edge L1 of part 1").fill("1/32");
  await field(page, "Defects of sheet 1").fill("300,200,80x40 mm");
  await press(page, "cut the parts smaller by their bands");
  const sizes = await cutSizes(page);
  assert.ok(sizes.includes("876.3x608.806"), sizes.join());
  await setting(page, "unit").selectOption("mm");
  assert.deepEqual((await column(page, "length")).slice(0, 4), [
    "876.3",
    "609.6",
    "30 in",
    "568.3250",
  ]);
  assert.equal(await cell(page, "Defects of sheet 1"), "300,200,80x40");
  // What only a table's reader understands is refused, and never taken for millimetres.
  await said(page, "Part 5, length", "#parts");
  await field(page, "Length of part 5").fill("20 in");
  assert.deepEqual(await cutSizes(page), sizes);
  await setting(page, "unit").selectOption("in");
  assert.equal(await cell(page, "Length of part 4"), "22 3/8");
  assert.deepEqual(await cutSizes(page), sizes);
});

inBothBrowsers("1.200 beside 720,5 stays 1200 through units and imports", async (page) => {
  const typed = async () => {
    await startWith(page, "1.200\t500\n720,5\t400\n");
    assert.deepEqual(await cutSizes(page), ["1200x500", "720.5x400"]);
  };
  await typed();
  for (const unit of ["in", "mm"]) {
    await setting(page, "unit").selectOption(unit);
    assert.deepEqual(await cutSizes(page), ["1200x500", "720.5x400"]);
  }
  await typed();
  await open(page, { "stock.csv": "length,width,cost\n2440.5,1220,12.345\n" }, "#stock-file");
  await heading(page, "cost 12.345");
  await paste(page, "length\twidth\n300.5\t200.125\n", "Length of part 2");
  await said(page, "Added 1 row");
  assert.deepEqual(await cutSizes(page), ["1200x500", "300.5x200.125", "720.5x400"]);
  assert.equal(await page.locator("#choices button").count(), 0);
});

onPage("a number in doubt is asked about first, and the answer stays", async (page) => {
  await field(page, "Length of sheet 1").fill("2.440");
  await said(page, "could be 2.44 or 2440", "#sheets");
  await setting(page, "unit").selectOption("in");
  assert.equal(await setting(page, "unit").inputValue(), "mm");
  await page.locator("#unit-messages").getByText("The comma is the decimal mark").click();
  assert.equal(await cell(page, "Length of sheet 1"), "2440 mm");
  await setting(page, "unit").selectOption("mm");
  await field(page, "Length of sheet 1").fill("2.440");
  await open(page, { "a.csv": "length,width\n300.5,200.125\n" });
  await said(page, "Read 1 row");
  assert.deepEqual(await cutSizes(page), ["300.5x200.125"]);
  await startWith(page, "1.200\t500\n");
  assert.deepEqual(await cutSizes(page), ["1200x500"]);
});

inBothBrowsers("edits stay when a workbook's columns are changed", async (page) => {
  await drop(page, ["tests/inputs/cabinet.xlsx"], "header");
  await said(page, "of cabinet.xlsx");
  const [names, lengths, widths] = await Promise.all(
    ["name", "length", "width"].map((key) => column(page, key)),
  );
  await field(page, "Length of part 2").fill("777");
  await setting(page, "kerf").fill("2.5");
  await field(page, "Cost of sheet 1").fill("40");
  await press(page, "Remove part 1");
  await press(page, "Add a part");
  await paste(page, "Extra\t300\t200\n", `Name of part ${names.length}`);
  const menus = page.locator("#file-messages select");
  const roles = await menus.evaluateAll((all) => all.map((menu) => menu.value));
  await menus.nth(roles.indexOf("length")).selectOption("width");
  await page.waitForFunction(() => document.querySelector("#parts [name=width]").value === "777");
  assert.deepEqual(await column(page, "name"), [...names.slice(1), "Extra"]);
  assert.deepEqual(await column(page, "length"), [...widths.slice(1), "300"]);
  assert.deepEqual(await column(page, "width"), ["777", ...lengths.slice(2), "200"]);
  await setting(page, "unit").selectOption("in");
  await menus.nth(roles.indexOf("length")).selectOption("length");
  await page.waitForFunction(
    () => document.querySelector("#parts [name=length]").value === "777 mm",
  );
  assert.equal(await setting(page, "kerf").inputValue(), "2.5 mm");
  assert.equal(await cell(page, "Cost of sheet 1"), "40");
});

onPage("a list that turns out to be of sheets gives the parts back", async (page) => {
  const names = await column(page, "name");
  await open(page, { "a.csv": "name,length,width,qty\nBoard,2800,2070,5\n" });
  await said(page, "Read 1 row");
  await setting(page, "kerf").fill("3");
  await press(page, "These are sheets");
  await heading(page, "1 sheet, proved");
  assert.deepEqual(await column(page, "name"), names);
  assert.deepEqual(await column(page, "length", "sheets"), ["2800"]);
  assert.equal(await setting(page, "kerf").inputValue(), "3");
});

inBothBrowsers("words that are pasted on Grain mean what they mean in a file", async (page) => {
  await paste(page, "yes\nno\nFree to turn\n\nacross\nwavy\n", "Grain of part 1");
  assert.deepEqual(await column(page, "rotate"), ["no", "yes", "yes", "", "no", "", "no"]);
  assert.equal(await cell(page, "Length of part 5"), "300");
  await said(page, '"wavy" is no word for the grain', "#parts");
  await picture(page, "pasted-grain");
  await field(page, "Grain of part 6").selectOption("no");
  await heading(page, "proved");
  await paste(page, "Rotate\nyes\nno\n", "Grain of part 1");
  assert.deepEqual((await column(page, "rotate")).slice(0, 2), ["yes", "no"]);
  await paste(page, "yes", "Grain of part 1");
  assert.equal(await cell(page, "Grain of part 1"), "no");
  await paste(page, "Top\t600\t500\t1\tOak\tyes\n", "Name of part 7");
  assert.equal(await cell(page, "Grain of part 8"), "no");
  await page.getByLabel("Show more columns").check();
  await paste(page, "Bar", "Kind of sheet 1");
  assert.equal(await cell(page, "Kind of sheet 1"), "bar");
});

inBothBrowsers("a faulty row keeps its grain, its other sizes and its label", async (page) => {
  await open(page, {
    "a.csv": `name;length;width;qty;grain;Cabinet
A;720,5;500;1;no;Left
B;1.200;5oo;1;no;Right
C;600;400;two;yes;Left
D;600;400;two;across;Left`,
  });
  await said(page, "Mend 3 rows");
  assert.deepEqual(await column(page, "rotate"), ["yes", "yes", "no", "no"]);
  assert.deepEqual(await column(page, "length"), ["720.5", "1200", "600", "400"]);
  assert.equal(await cell(page, "On the label of part 2"), "Cabinet: Right");
});

inBothBrowsers("pasted cells start at the chosen cell", async (page) => {
  const row = (number) =>
    Promise.all(
      ["Name", "Length", "Width", "Number", "Material"].map((title) =>
        cell(page, `${title} of part ${number}`),
      ),
    );
  for (const text of ["720, 560, 4", "720,560,4", "720;560;4", "720\t560\t4\n"]) {
    await startWith(page, text);
    assert.deepEqual(await row(1), ["", "720", "560", "4", ""], text);
  }
  await startWith(page, "720\t560\t4\t18\n600\t400\t2\t18\n");
  assert.deepEqual(await row(2), ["", "600", "400", "2", "18"]);
  await paste(page, "3\tOak\n5\tPly\n", "Number of part 1");
  assert.deepEqual(await row(2), ["", "600", "400", "5", "Ply"]);
  await press(page, "Clear the list");
  await paste(page, 'Door, left\n"Shelf,\n2"" lip"\n', "Name of part 1");
  await paste(page, "720,5, 560\n600, 400\n500, 300\n", "Length of part 1");
  assert.deepEqual(await column(page, "name"), ["Door, left", 'Shelf, 2" lip', ""]);
  assert.deepEqual(await column(page, "length"), ["720,5", "600", "500"]);
  await paste(page, "101\t900\t80\t2\n", "Name of part 3");
  assert.deepEqual(await row(4), ["101", "900", "80", "2", ""]);
  await paste(page, "720,5", "Width of part 4");
  assert.deepEqual(await row(4), ["101", "900", "720,5", "2", ""]);
});
