// What the page does unasked: what may turn, what a plan leaves, and what earlier releases stored.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { assertAccessible, cell, column, downloaded, field, heading } from "./browsers.mjs";
import { inBothBrowsers, onPage, open, paste, picture, press, said, setting } from "./browsers.mjs";

const STOCK = "name,length,width,material,cost\nVeneer,2440,1220,Oak,90\nBoard,2440,1220,MDF,30\n";

async function keepOffcuts(page) {
  await heading(page, "proved");
  await press(page, "Keep the offcuts");
  await heading(page, "No parts yet");
}

async function stockOf(page) {
  const keys = ["name", "length", "width", "quantity", "material", "cost"];
  const columns = await Promise.all(keys.map((key) => column(page, key, "sheets")));
  return columns[0].map((_, row) => columns.map((cells) => cells[row]).join());
}

async function reloadWith(page, stored) {
  await page.evaluate((text) => localStorage.setItem("twocut", text), stored);
  await page.reload();
}

inBothBrowsers("keeping the offcuts loses no stock of another material", async (page) => {
  await open(page, { "stock.csv": STOCK }, "#stock-file");
  await said(page, "of stock.csv");
  await paste(page, "length\twidth\tmaterial\n700\t500\tOak\n600\t400\tMDF\n");
  await heading(page, "cost 120");
  await keepOffcuts(page);
  const first = await stockOf(page);
  await paste(page, "300\t200\n", "Length of part 1");
  await press(page, "Material: MDF");
  assert.equal(await cell(page, "Material of part 1"), "MDF");
  await keepOffcuts(page);
  const second = await stockOf(page);
  const others = first.filter((row) => !/^Offcut.*MDF/.test(row));
  assert.ok(others.length > 2 && others.every((row) => second.includes(row)), second.join("\n"));
  assert.equal(second.filter((row) => first.includes(row)).length, first.length - 1);
  const names = await column(page, "name", "sheets");
  assert.equal(new Set(names).size, names.length);
});

onPage("keeping the offcuts keeps every row that the plan has not used", async (page, allow) => {
  const sized = (name, length, material, quantity = "1") => ({
    name,
    length,
    width: "1000",
    material,
    quantity,
  });
  allow();
  const project = {
    version: 1,
    parts: [
      sized("Door", "700", "Oak"),
      sized("Back", "2000", "MDF", "3"),
      sized("Worktop", "3000", "MDF"),
      { name: "Plinth", quantity: "1" },
    ],
    sheets: [
      { name: "Ordered", material: "Ply" },
      { ...sized("Veneer", "2440", "Oak", "4"), width: "1220", cost: "90" },
      { ...sized("Board", "2440", "MDF", "2"), width: "1220", cost: "30" },
    ],
    choices: { material: "MDF", skipOversize: "true", partial: "true" },
  };
  await reloadWith(page, JSON.stringify(project));
  await heading(page, "for part of the order");
  for (const name of ["Door", "Worktop", "Plinth"])
    await page.locator("#not-cut li", { hasText: name }).waitFor();
  await picture(page, "not-cut");
  await press(page, "Keep the offcuts");
  await said(page, "only the parts that it does not cut");
  assert.deepEqual(await column(page, "name"), ["Door", "Back", "Worktop", "Plinth"]);
  assert.equal(await cell(page, "Number of part 2"), "1");
  const stock = await stockOf(page);
  assert.deepEqual(stock.slice(0, 2), ["Ordered,,,,Ply,", "Veneer,2440,1220,4,Oak,90"]);
  assert.ok(stock.length > 2 && stock.slice(2).every((row) => /^Offcut.*MDF,0$/.test(row)));
});

inBothBrowsers(
  "only parts that say so turn, and turning is offered with its saving",
  async (page) => {
    await paste(page, "name\tlength\twidth\tqty\tmaterial\nPanel\t1100\t750\t6\tOak veneer\n");
    await heading(page, "3 sheets, proved");
    assert.doesNotMatch(await downloaded(page, "CSV"), /,true/);
    await said(page, "saves 1 sheet", "#result");
    assert.equal(await page.getByText("No way of cutting needs fewer").count(), 0);
    await assertAccessible(page);
    await picture(page, "turning");
    await field(page, "Grain of part 1").selectOption("yes");
    await heading(page, "2 sheets, proved");
    await press(page, "Undo");
    await press(page, "Let parts turn");
    await heading(page, "2 sheets, proved");
    assert.ok(await setting(page, "rotate").isChecked());
    await field(page, "Grain of part 1").selectOption("no");
    await heading(page, "3 sheets, proved");
    assert.equal(await page.locator("#messages .message").count(), 0);
  },
);

inBothBrowsers("a stored history opens whole, and its parts still turn", async (page, allow) => {
  allow();
  await reloadWith(page, readFileSync("tests/inputs/version-1-history.json", "utf8"));
  await heading(page, "2 sheets, proved");
  assert.match(await downloaded(page, "CSV"), /,750,1100,true/);
  await press(page, "Redo");
  assert.equal(await setting(page, "kerf").inputValue(), "3");
  await press(page, "Undo");
  await press(page, "Undo");
  assert.equal(await cell(page, "Length of part 1"), "1000");
  await press(page, "Undo");
  assert.equal(await cell(page, "Name of part 7"), "Plinth");
  assert.ok(await setting(page, "rotate").isChecked());
  const parts = [{ length: "1100", width: "750", quantity: "6" }];
  const sheets = [{ length: "2440", width: "1220" }];
  await reloadWith(page, JSON.stringify({ version: 1, parts, sheets }));
  await heading(page, "2 sheets, proved");
});
