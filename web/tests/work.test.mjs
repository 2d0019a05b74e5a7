// The page keeps people's work: through units, undo, tabs, files, offcuts and refusals.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as twocut from "../../target/npm/node.js";
import { address, assertAccessible, downloaded, field, heading, open } from "./browsers.mjs";
import { cell, column, finished, said, setting } from "./browsers.mjs";
import { inBothBrowsers, onPage, paste, picture, press } from "./browsers.mjs";

const KITCHEN =
  "name,length,width,qty,material\nSide,720,560,4,MDF\nDoor,716,396,4,Oak\nBack,700,590,2,Ply\n";

const names = async (page, list) => (await column(page, "name", list)).join();

async function openKitchen(page) {
  await open(page, { "kitchen.csv": KITCHEN });
  await heading(page, "3 sheets, proved");
}

inBothBrowsers(
  "another unit keeps every size, unless the numbers were meant in it",
  async (page) => {
    await setting(page, "rotate").check();
    await setting(page, "unit").selectOption("in");
    await press(page, "Use the usual sheet and saw");
    assert.equal(await cell(page, "Length of part 1"), "720 mm");
    await paste(page, "length\twidth\tqty\tmaterial\n34 1/2\t23 1/4\t6\tOak\n10 1/3\t9\t1\tPly\n");
    await page.getByText("Read 2 rows").waitFor();
    await heading(page, "3 sheets, proved");
    assert.equal(await cell(page, "Length of part 2"), "10 1/3");
    await setting(page, "margin").fill("1/4 1/4 1 1/2 0");
    await setting(page, "unit").selectOption("mm");
    const labels = ["Length of part 1", "Length of part 2", "Length of sheet 1"];
    const sizes = await Promise.all(labels.map((label) => cell(page, label)));
    assert.deepEqual(sizes, ["876.3", "10 1/3 in", "2438.4"]);
    assert.equal(await setting(page, "kerf").inputValue(), "3.175");
    assert.equal(await setting(page, "margin").inputValue(), "6.35; 6.35; 38.1; 0");
    await heading(page, "3 sheets, proved");
    await press(page, "These numbers were meant as mm");
    assert.equal(await cell(page, "Length of part 1"), "34 1/2");
    await said(page, "kerf from 1/8 to 4");
    await heading(page, "2 sheets, proved");
  },
);

inBothBrowsers("undo and redo go many steps, and survive a reload", async (page, allowRequests) => {
  await openKitchen(page);
  await press(page, "Remove part 2");
  await field(page, "Name of part 1").pressSequentially("xyz");
  await page.getByRole("button", { name: "Clear the list" }).dblclick();
  allowRequests();
  await page.reload();
  await heading(page, "No parts yet");
  for (const expected of [/xyz.*,Back$/, /^Side,Back$/, /^Side,Door,Back$/, /Plinth$/]) {
    await press(page, "Undo");
    assert.match(await names(page), expected);
  }
  assert.ok(await page.getByRole("button", { name: "Undo" }).isDisabled());
  await page.reload();
  await press(page, "Redo");
  await page.keyboard.press("Control+y");
  assert.equal(await names(page), "Side,Back");
});

inBothBrowsers("two tabs lose none of each other's changes", async (page, allowRequests) => {
  await openKitchen(page);
  allowRequests();
  const second = await page.context().newPage();
  await second.goto(address);
  await press(second, "Remove part 1");
  await said(page, "Another tab has changed");
  // Storage has no lock, so each step waits until neither tab is about to store a plan.
  const settled = async () => {
    for (const tab of [second, page, second]) {
      await heading(tab, "2 sheets, proved");
      await tab.locator("#running").waitFor({ state: "hidden" });
    }
  };
  await settled();
  await field(page, "Name of part 2").fill("Rear");
  await said(second, "Another tab has changed");
  assert.equal(await names(second), "Door,Rear");
  await settled();
  await press(second, "Undo");
  await settled();
  await press(second, "Undo");
  assert.equal(await names(second), "Side,Door,Back");
});

onPage(
  "full storage is said at once, and what cannot be read is kept",
  async (page, allowRequests) => {
    await page.evaluate(() => {
      localStorage.setItem("twocut", '{"version": 9}');
      Storage.prototype.setItem = () => {
        throw new DOMException("full", "QuotaExceededError");
      };
    });
    await field(page, "Length of part 1").fill("tbd");
    await said(page, "storage is full or blocked");
    allowRequests();
    await page.reload();
    await said(page, "cannot be read");
    assert.equal(await page.evaluate(() => localStorage["twocut-unread"]), '{"version": 9}');
  },
);

inBothBrowsers("whatever is typed is saved, and what is not cut is named", async (page) => {
  await openKitchen(page);
  await field(page, "Name of part 1").fill("Total");
  await field(page, "Number of part 2").fill("0");
  await field(page, "Length of part 3").fill("");
  await field(page, "Width of part 3").fill("");
  await heading(page, "1 sheet, proved");
  await said(page, /Not cut:.*Back.*no size/s, "#result");
  await said(page, /Not cut:.*Door.*number is 0/s, "#result");
  await field(page, "Length of part 3").fill("tbd");
  await field(page, "Width of part 2").fill("3g6");
  const saved = await downloaded(page, "", "Save the project");
  assert.throws(() => twocut.read(saved), /items/);
  await press(page, "Clear the list");
  await open(page, { "project.json": saved });
  await said(page, "Opened the project");
  assert.equal(await names(page), "Total,Door,Back");
  assert.equal(await cell(page, "Length of part 3"), "tbd");
});

inBothBrowsers("rows are added where they are pasted, and every file is read", async (page) => {
  await openKitchen(page);
  await paste(page, "Shelf\t560\t300\t2\tMDF\nRail\t560\t90\t2\tOak\n", "Name of part 1");
  assert.equal(await names(page), "Side,Shelf,Rail,Door,Back");
  await paste(page, "width\tlength\tname\tmaterial\n80\t900\tPlinth\tOak\n", "Width of part 4");
  await said(page, "Added 1 row");
  assert.equal(await cell(page, "Length of part 5"), "900");
  await paste(page, "2800\t2070\n3050\t1220\n", "Length of sheet 1");
  assert.equal(await cell(page, "Width of sheet 3"), "1220");
  await paste(page, "7\n8\n", "Number of part 2");
  assert.equal(await cell(page, "Number of part 3"), "8");
  assert.equal(await names(page), "Side,Shelf,Rail,Door,Plinth,Back");
  await open(page, { "a.csv": KITCHEN, "b.csv": "name,length (cm),width (cm)\nTop,120,60\n" });
  await said(page, "Added 1 row of b.csv");
  assert.equal(await names(page), "Side,Door,Back,Top");
  assert.equal(await cell(page, "Length of part 4"), "120 cm");
});

onPage("a file says what it changes", async (page) => {
  await page.setInputFiles("#file", "instances/vianna.json");
  await said(page, /kerf from 4 to 0, the margin from 10 to 0.*the sheets from 2440 × 1220/);
  await said(page, "The kerf is 0", "#result");
  await press(page, "Keep my kerf and margin");
  assert.equal(await setting(page, "kerf").inputValue(), "4");
});

inBothBrowsers("offcuts go from job to job, whatever their materials", async (page) => {
  await press(page, "Keep the offcuts");
  await heading(page, "No parts yet");
  assert.equal(await page.locator("#summary .proved, #outputs:visible").count(), 0);
  const first = await names(page, "sheets");
  await openKitchen(page);
  await said(page, "offcuts that name none are not used", "#result");
  await finished(page, "3 sheets");
  const printed = await downloaded(page, "HTML");
  await press(page, "Keep the offcuts");
  await heading(page, "No parts yet");
  const all = (await names(page, "sheets")).split(",");
  const added = all.slice(first.split(",").length);
  assert.ok(all.join().startsWith(first) && new Set(all).size === all.length, all.join());
  assert.ok(added.length >= 3 && added.every((name) => printed.includes(name)), added.join());
  assert.equal(await cell(page, "Material of sheet 2"), "");
  await paste(page, "length\twidth\tmaterial\n300\t200\tOak\n300\t200\tPly\n");
  await page.getByText(/^1 sheet of .*Offcut \d+, Oak/).waitFor();
  await press(page, /^(They are|It is) Ply/);
  assert.equal(await cell(page, "Material of sheet 2"), "Ply");
});

inBothBrowsers("an old plan is marked, and a stopped run can be taken up", async (page) => {
  await openKitchen(page);
  const state = await page.evaluate(() => {
    const number = document.querySelector("#parts [name=quantity]");
    number.value = "40";
    number.dispatchEvent(new Event("input"));
    const isRunning = !document.getElementById("running").hidden;
    document.getElementById("stop").click();
    dispatchEvent(new Event("beforeprint"));
    return [isRunning, document.getElementById("printout").textContent];
  });
  assert.deepEqual(state, [true, "There is no plan to print for the list as it is now."]);
  await heading(page, "The plan is out of date");
  assert.ok(await page.locator("#outputs").isHidden());
  await press(page, "Plan it now");
  await heading(page, /^\d sheets, proved/);
});

onPage("a layout stays until its input changes", async (page, allowRequests) => {
  await open(page, { "a.json": readFileSync("tests/inputs/orders/tight-stock.json") });
  await page.locator("#summary h2", { hasText: /12\d sheets/ }).waitFor({ timeout: 200_000 });
  await page.evaluate(() => document.getElementById("stop").click());
  const plan = await downloaded(page, "JSON");
  const isKept = async () => {
    await heading(page, /12\d sheets/);
    assert.equal(await downloaded(page, "JSON"), plan);
  };
  await page.getByLabel("Show more columns").check();
  await field(page, "Name of part 1").fill("Renamed");
  await isKept();
  await press(page, "Clear the list");
  await heading(page, "No parts yet");
  allowRequests();
  await page.reload();
  await press(page, "Undo");
  await isKept();
  const saved = await downloaded(page, "", "Save the project");
  await page.evaluate(() => localStorage.clear());
  await page.reload();
  await heading(page, "2 sheets, proved");
  await open(page, { "project.json": saved });
  await isKept();
});

onPage("with priced sheets, progress shows the cost", async (page) => {
  await field(page, "Cost of sheet 1").fill("40");
  await heading(page, "2 sheets, cost 80");
  assert.match(await page.locator("#progress").textContent(), /^Cost 80 so far/);
});

for (const width of [1280, 1920]) {
  onPage(
    `at ${width} px every column shows its text`,
    async (page) => {
      await page.getByLabel("Show more columns").check();
      await page.getByLabel("Show edge banding").check();
      const clipped = await page
        .locator("thead th:not(.row, .remove), td input")
        .evaluateAll((all) =>
          all.filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.outerHTML),
        );
      assert.deepEqual(clipped, []);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
      await assertAccessible(page);
      await picture(page, `columns-${width}`);
    },
    width,
  );
}

inBothBrowsers(
  "a refusal is beside its row, with its cause and a way on",
  async (page) => {
    await openKitchen(page);
    const remedy = (name) => page.locator("tr.fault").getByRole("button", { name }).click();
    await field(page, "Length of part 2").fill("2430");
    await said(page, "The margin is why", "#parts");
    await field(page, "Length of part 2").fill("400");
    await field(page, "Width of part 2").fill("1300");
    await field(page, "Grain of part 2").selectOption("no");
    await said(page, "The grain is why", "#parts");
    assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= 375);
    await picture(page, "phone-refused", true);
    await remedy("Let this part turn");
    await heading(page, "proved");
    await field(page, "Number of sheet 1").fill("1");
    await said(page, "must be of one material", "#sheets");
    await paste(page, "length\twidth\tqty\n1200\t1000\t5\n");
    await said(page, "short", "#sheets");
    await remedy("Plan what the stock gives");
    await page.getByText("Not cut, for lack of stock: 3 × part 1").waitFor();
    await press(page, "Undo");
    await remedy("Use as many of these as needed");
    await heading(page, "3 sheets, proved");
    assert.equal(await page.locator(".message.error, [aria-invalid]").count(), 0);
  },
  375,
);

onPage("a file with a bad cell opens with that cell marked", async (page) => {
  const rows = Array.from({ length: 260 }, (_, at) => `P${at},300,${at === 249 ? "2oo" : 200},Oak`);
  await open(page, { "a.csv": ["name,length,width,material", ...rows].join("\n") });
  await page.locator('[aria-label="Width of part 250"][aria-invalid=true]').fill("200");
  await heading(page, /\d sheets/);
  assert.equal(await page.locator(".message.error").count(), 0);
});

inBothBrowsers("an import shows its columns, and they can be changed", async (page) => {
  await open(page, {
    "a.csv": "name,length,width,qty,Pack\nSide,720,560,4,20\nTop,600,500,1,20\n",
  });
  assert.equal(await cell(page, "Column 4, “qty”"), "demand");
  await field(page, "Column 5, “Pack”").selectOption("demand");
  await heading(page, /[5-7] sheets/);
  assert.equal(await cell(page, "Number of part 2"), "20");
  await field(page, "Column 2, “length”").selectOption("width");
  await page.waitForFunction(() => document.querySelector("#parts [name=length]").value === "560");
  await paste(page, "Side\t720\t560\t4\nTop\t600\t500\t3\n");
  await press(page, "Columns: name, length, width, number");
  await field(page, "Column 2").selectOption("width");
  await page.waitForFunction(() => document.querySelector("#parts [name=width]").value === "720");
});

inBothBrowsers(
  "a whole job: bands, matched grain, bars, a roll, limits and defects",
  async (page) => {
    assert.equal(await page.locator("#parts th[scope=col]").count(), 8);
    await open(page, {
      "job.csv": `name,length,width,qty,material,Edge L1,match
Drawer 1,200,596,1,Oak,Oak 2 mm,Fronts
Drawer 2,300,596,1,Oak,Oak 2 mm,Fronts
Leg,870,,5,Beech,,
Pad,500,400,4,Felt,,`,
    });
    await said(page, "of job.csv");
    const stock =
      'length,width,material,margin,defects\n2440,1220,Oak,5,"0,0,300x300"\n3000,,Beech,,\n,900,Felt,0,\n';
    await open(page, { "stock.csv": stock }, "#stock-file");
    await heading(page, /1 sheet|2 bars/);
    await page.getByText("Title, saw limits").click();
    await field(page, "Title").fill("Hall bench");
    await field(page, "Narrowest strip").fill("50");
    await page.getByLabel("Take the bands off").check();
    await page.getByLabel("Way of cutting").selectOption("guillotine");
    await finished(page, /2 bars.*proved/);
    await page.getByText("Edge banding, Oak 2 mm: 0.5 m.").waitFor();
    assert.equal(await cell(page, "Defects of sheet 1"), "0,0,300x300");
    assert.match(await downloaded(page, "HTML"), /Hall bench[^]*200 x 594/);
    const plan = JSON.parse(await downloaded(page, "JSON"));
    const { instance } = twocut.read(await downloaded(page, "", "Save the project"));
    assert.ok(twocut.check(instance, plan).valid);
    await picture(page, "whole-job", true);
    await press(page, "Keep the offcuts");
    await heading(page, "No parts yet");
    assert.equal(await cell(page, "Kind of sheet 2"), "roll");
  },
);
