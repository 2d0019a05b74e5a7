// Drives the built page in headless Chromium. Screenshots and the printed pages go to target/web-tests.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import * as twocut from "../../target/npm/node.js";

const data = process.env.TWOCUT_DATA ?? "../shared/benchmarks";
const out = "target/web-tests";
mkdirSync(out, { recursive: true });

const files = new Map(
  readdirSync("target/web").map((name) => [`/${name}`, readFileSync(`target/web/${name}`)]),
);
const server = createServer((request, response) => {
  const path = request.url === "/" ? "/index.html" : request.url;
  const type = { html: "text/html", css: "text/css", js: "text/javascript" }[path.split(".")[1]];
  response
    .writeHead(files.has(path) ? 200 : 404, { "content-type": type ?? "application/wasm" })
    .end(files.get(path));
});
await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
const executablePath =
  process.env.TWOCUT_CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath });
after(() => Promise.all([browser.close(), server.close()]));

/** Runs `drive` on a fresh page, which must then have thrown nothing and requested nothing. */
function onPage(name, drive, width = 1440) {
  test(name, async () => {
    const context = await browser.newContext({ viewport: { width, height: 900 } });
    const [page, faults] = [await context.newPage(), []];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push(dialog.message()));
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    await heading(page, "2 sheets, proved the fewest");
    const watch = (request) => request.url().startsWith("blob:") || faults.push(request.url());
    context.on("request", watch);
    await drive(page, () => context.off("request", watch));
    assert.deepEqual(faults, []);
    await context.close();
  });
}

const heading = (page, hasText) =>
  page.locator("#result[aria-busy=false] #summary h2", { hasText }).waitFor();
const field = (page, label) => page.getByLabel(label, { exact: true });
const press = (page, name) => page.getByRole("button", { name }).click();

async function paste(page, text) {
  await page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, text);
}

async function downloaded(page, form) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    press(page, `Download ${form}`),
  ]);
  return readFileSync(await download.path(), "utf8");
}

async function assertAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
  assert.deepEqual(
    violations.map((violation) => `${violation.id}: ${violation.nodes[0].html}`),
    [],
  );
}

test("the page is under 1.3 MB compressed", () => {
  assert.ok([...files.values()].reduce((sum, bytes) => sum + gzipSync(bytes).length, 0) < 1.3e6);
});

onPage(
  "a part lights up in the table and the diagrams, and the page is accessible",
  async (page) => {
    await assertAccessible(page);
    await page.locator('.piece[data-item="0"]').first().hover();
    assert.equal(await page.locator("tr.lit input").first().inputValue(), "Side");
    await field(page, "Name of part 2").focus();
    assert.equal(await page.locator(".piece.lit").count(), 4);
    await page.screenshot({ path: `${out}/desktop.png` });
  },
);

onPage(
  "it fits a phone",
  async (page) => {
    await assertAccessible(page);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
    await page.screenshot({ path: `${out}/phone.png`, fullPage: true });
  },
  375,
);

onPage("a pasted list follows edits, and survives a reload", async (page, allowRequests) => {
  await paste(page, "Part\tLength\tWidth\tQty\nTop\t1200\t590\t9\n");
  await heading(page, "3 sheets, proved");
  await field(page, "Length of part 1").fill("12oo");
  await page.getByText('Part 1 ("Top"), length').waitFor();
  assert.equal(await page.locator("#parts tr.faulty").count(), 1);
  await field(page, "Length of part 1").fill("2400");
  await heading(page, "5 sheets, proved");
  allowRequests();
  await page.reload();
  await heading(page, "5 sheets, proved");
});

onPage("a list that an earlier release saved opens whole", async (page, allowRequests) => {
  await page.evaluate(
    (saved) => localStorage.setItem("twocut", saved),
    readFileSync("tests/inputs/version-1-page.json", "utf8"),
  );
  allowRequests();
  await page.reload();
  await heading(page, "2 sheets, cost 55, proved the cheapest");
  assert.equal(await page.locator("[name=patternType]").inputValue(), "two-stage");
});

onPage("a new visitor cuts three stages, and can choose two", async (page) => {
  await paste(page, "length\twidth\tqty\n1500\t800\t1\n900\t395\t2\n2400\t390\t1\n");
  await page.getByLabel("Parts without grain may turn").uncheck();
  await heading(page, "1 sheet, proved");
  await page.getByText("Third cuts, strip").waitFor();
  await page.getByText("No way of cutting needs fewer sheets.").waitFor();
  await page.screenshot({ path: `${out}/three-stages.png` });
  await page.getByLabel("Way of cutting").selectOption("two-stage");
  await heading(page, "2 sheets, proved");
});

onPage("an xlsx file is planned and downloaded", async (page) => {
  await page.setInputFiles("#file", "tests/inputs/workbooks/hidden-row.xlsx");
  await page.locator(".message.warning", { hasText: "hidden" }).waitFor();
  await heading(page, "proved");
  assert.equal((await downloaded(page, "CSV")).trim().split("\n").length, 1 + 11);
  assert.match(await downloaded(page, "SVG"), /^<\?xml/);
  assert.equal(JSON.parse(await downloaded(page, "JSON")).status, "optimal");
});

onPage("a list in inches brings the page to inches", async (page) => {
  await page.setInputFiles("#file", "tests/inputs/exports/cutlistplus.csv");
  await heading(page, "1 sheet, proved");
  assert.equal(await field(page, "Length of sheet 1").inputValue(), "96");
});

/** Each piece of a list in CSV as it lies, in millimetres. */
function piecesOf(csv, unit) {
  const millimetres = { cm: 10, m: 1000, in: 25.4 }[unit] ?? 1;
  const sizes = csv.matchAll(/,([\d.]+),([\d.]+),(true|false)\b/g);
  const sides = (found) => [found[1], found[2]].map((side) => (side * millimetres).toFixed(2));
  return Array.from(sizes, (found) => sides(found).sort().join("x")).sort();
}

onPage("the page plans the pieces that the library plans, for every list", async (page) => {
  const names = readdirSync("tests/inputs", { recursive: true }).filter((name) =>
    /^((exports|workbooks|lists|books)\/)?[^/]+\.(csv|tsv|txt|md|xlsx?|ods)$/.test(name),
  );
  let planned = 0;
  for (const name of names) {
    await page.locator("[name=unit]").selectOption("mm");
    await page.evaluate(() => document.getElementById("file-messages").replaceChildren());
    await page.setInputFiles("#file", `tests/inputs/${name}`);
    const isRefused = await page
      .locator("#file-messages .message")
      .first()
      .evaluate((box) => box.matches(".error"));
    const rules = { sheet: "2440x1220mm", rotate: true, skipOversize: true, timeLimit: 0 };
    let expected;
    try {
      const { instance } = twocut.read(readFileSync(`tests/inputs/${name}`), {
        sheet: "2440x1220",
      });
      const hasUnit = instance.items.some((item) => /[a-z]/.test(`${item.length}${item.width}`));
      const own = { ...rules, unit: hasUnit ? undefined : "mm" };
      const plan = twocut.planOrder(instance, own);
      expected = piecesOf(twocut.toCsv(instance, plan, own), plan.unit);
    } catch (error) {
      assert.ok(error instanceof twocut.InputError && isRefused, `${name}: ${error}`);
      continue;
    }
    assert.ok(!isRefused, name);
    await heading(page, /sheet|No plan/);
    if (await page.getByRole("button", { name: /^Leave out what/ }).isVisible()) {
      await press(page, /^Leave out what/);
      await heading(page, "sheet");
    }
    const unit = await page.locator("[name=unit]").inputValue();
    assert.deepEqual(piecesOf(await downloaded(page, "CSV"), unit), expected, name);
    planned += 1;
  }
  assert.ok(planned > 60, `${planned}`);
});

onPage("a part that fits no sheet can be left out", async (page) => {
  await page.setInputFiles("#file", "tests/inputs/lists/one-oversize.csv");
  await press(page, /^Leave out what does not fit/);
  await page.getByText("Not cut, as too large: 1 row.").waitFor();
  await page.locator(".message.warning", { hasText: "Alcove cornice" }).waitFor();
});

onPage("tight stock gets its plan, though a short run finds none", async (page) => {
  await page.setInputFiles("#file", "tests/inputs/orders/tight-stock.json");
  await page.locator("#summary h2", { hasText: /12[12] sheets/ }).waitFor({ timeout: 200_000 });
});

test("the package works under a bundler, with its module beside the bundle", async () => {
  const contents = `import { solve } from "twocut";
    document.title = solve({ sheet: { length: 9, width: 9 }, items: [{ length: 4, width: 4 }] }).value;`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: "target/npm" },
    bundle: true,
    format: "esm",
    target: "es2022",
    write: false,
  });
  const page = await browser.newPage();
  const body = `<script type="module">${outputFiles[0].text}</script>`;
  await page.route("**/bundled", (route) => route.fulfill({ contentType: "text/html", body }));
  await page.goto(`http://127.0.0.1:${server.address().port}/bundled`);
  await page.waitForFunction(() => document.title === "64");
  await page.close();
});

onPage("a refused file is settled by a control", async (page) => {
  const buffer = Buffer.from("name;length;width;qty\nTop;1.200;590;9\n");
  await page.setInputFiles("#file", { name: "list.csv", mimeType: "text/csv", buffer });
  await page.locator(".message.error pre", { hasText: "Top;1.200" }).waitFor();
  await assertAccessible(page);
  await page.screenshot({ path: `${out}/refused.png` });
  await press(page, "The comma is the decimal mark");
  await heading(page, "3 sheets, proved");
  await paste(page, "1200\t590\t4\n1200\t590\t9\n");
  await press(page, "Columns: length, width, number");
  await heading(page, "4 sheets, proved");
});

onPage("hostile names stay text", async (page) => {
  const name = "</text><img src=x onerror=alert(1)><script>alert(1)</script>";
  await paste(
    page,
    `name\tlength\twidth\tmaterial\n${name}\t2000\t900\t${name}\n=1+1\t9\t9\t${name}\n`,
  );
  await heading(page, "1 sheet, proved");
  assert.equal(await field(page, "Name of part 1").inputValue(), name);
  assert.equal(await page.locator("body img, body script").count(), 0);
  assert.ok((await page.locator(".pattern svg").textContent()).includes(name));
  assert.match(await downloaded(page, "CSV"), /,'=1\+1,/);
});

onPage("a hard case shows progress, and stops with its best plan", async (page) => {
  await page.setInputFiles("#file", `${data}/generated/order300.json`);
  await heading(page, /5\d sheets, not proved/);
  await page.getByText("at least 50 are needed").waitFor();
  await press(page, "Stop and keep the best");
  assert.ok(await page.locator("#running").isHidden());
  assert.ok((await page.locator(".pattern svg").count()) > 40);
  await press(page, "Search on");
  await press(page, "Stop and keep the best");
});

onPage("it prints one sheet to a page", async (page) => {
  const pdf = await page.pdf({
    path: `${out}/print.pdf`,
    format: "A4",
    margin: { top: "1cm", bottom: "1cm", left: "1cm", right: "1cm" },
  });
  assert.equal(
    pdf.toString("latin1").match(/\/Type \/Page\b/g).length,
    await page.locator(".pattern").count(),
  );
});
