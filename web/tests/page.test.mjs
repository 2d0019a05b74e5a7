// The page, as a user drives it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import * as twocut from "../../target/npm/node.js";
import {
  address,
  assertAccessible,
  browser,
  downloaded,
  field,
  files,
  finished,
  heading,
} from "./browsers.mjs";
import { inBothBrowsers, onPage, out, paste, picture, press, printed } from "./browsers.mjs";

const data = process.env.TWOCUT_DATA ?? "../shared/benchmarks";

test("the page is under 1.6 MB compressed", () => {
  assert.ok([...files.values()].reduce((sum, bytes) => sum + gzipSync(bytes).length, 0) < 1.6e6);
});

onPage(
  "a part lights up in the table and the diagrams, and the page is accessible",
  async (page) => {
    await finished(page, "2 sheets");
    await assertAccessible(page);
    await page.locator('.piece[data-item="0"]').first().hover();
    assert.equal(await page.locator("tr.lit input").first().inputValue(), "Side");
    await field(page, "Name of part 2").focus();
    assert.equal(await page.locator(".piece.lit").count(), 4);
    await picture(page, "desktop");
  },
);

onPage(
  "it fits a phone",
  async (page) => {
    await finished(page, "2 sheets");
    await assertAccessible(page);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
    await picture(page, "phone", true);
    await press(page, "Enlarge pattern 1");
    assert.ok((await page.locator(".pattern svg").first().boundingBox()).width >= 1500);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
    await assertAccessible(page);
  },
  375,
);

inBothBrowsers(
  "a pasted list follows edits, and survives a reload",
  async (page, allowRequests) => {
    await paste(page, "Part\tLength\tWidth\tQty\nTop\t1200\t590\t9\n");
    await heading(page, "3 sheets, proved");
    await field(page, "Length of part 1").fill("12oo");
    await page.locator("#parts").getByText('Part 1 ("Top"), length').waitFor();
    assert.equal(await page.locator("#parts tr.faulty").count(), 1);
    await field(page, "Length of part 1").fill("2400");
    await heading(page, "5 sheets, proved");
    allowRequests();
    await page.reload();
    await heading(page, "5 sheets, proved");
  },
);

inBothBrowsers("a list that an earlier release saved opens whole", async (page, allowRequests) => {
  await page.evaluate(
    (saved) => localStorage.setItem("twocut", saved),
    readFileSync("tests/inputs/version-1-page.json", "utf8"),
  );
  allowRequests();
  await page.reload();
  await heading(page, "2 sheets, cost 55, proved the cheapest");
  assert.equal(await page.locator("[name=patternType]").inputValue(), "two-stage");
});

inBothBrowsers("a new visitor cuts three stages, and can choose two", async (page) => {
  await paste(page, "length\twidth\tqty\n1500\t800\t1\n900\t395\t2\n2400\t390\t1\n");
  await heading(page, "1 sheet, proved");
  await page.getByText("Set 2").first().waitFor();
  await page.getByText("No way of cutting needs fewer sheets.").waitFor();
  await page.getByLabel("Way of cutting").selectOption("two-stage");
  await heading(page, "2 sheets, proved");
});

onPage("an xlsx file is planned and downloaded", async (page) => {
  await page.setInputFiles("#file", "tests/inputs/workbooks/hidden-row.xlsx");
  await page.locator(".message.error", { hasText: "hidden" }).getByRole("button").first().click();
  await page.getByText(/^Read \d+ rows/).waitFor();
  await heading(page, "proved");
  assert.equal((await downloaded(page, "CSV")).trim().split("\n").length, 1 + 11);
  assert.match(await downloaded(page, "SVG"), /^<\?xml/);
  assert.equal(JSON.parse(await downloaded(page, "JSON")).status, "optimal");
});

inBothBrowsers("a list in inches brings the page to inches", async (page) => {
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
  const sheets = [{ length: "2440", width: "1220" }];
  const start = JSON.stringify({ version: 1, parts: [], sheets, margin: "0", rotate: true });
  for (const name of names) {
    // A list may have brought its own unit and stock.
    await page.evaluate((project) => {
      localStorage.setItem("twocut", project);
      dispatchEvent(new Event("storage"));
      document.getElementById("file-messages").replaceChildren();
    }, start);
    await page.setInputFiles("#file", `tests/inputs/${name}`);
    await page.locator("#file-messages .message").first().waitFor();
    const isRefused = (await page.locator("#file-messages .error").count()) > 0;
    const rules = { sheet: "2440x1220mm", kerf: 0, rotate: true, skipOversize: true, timeLimit: 0 };
    let expected;
    try {
      const { instance } = twocut.read(readFileSync(`tests/inputs/${name}`), {
        sheet: "2440x1220",
      });
      const plan = twocut.planOrder(instance, rules);
      expected = piecesOf(twocut.toCsv(instance, plan, rules), plan.unit);
    } catch (error) {
      assert.ok(error instanceof twocut.InputError, `${name}: ${error}`);
      // A bad cell, or a list of lengths, is refused only once it is in the table.
      if (!isRefused) await heading(page, "No plan yet");
      continue;
    }
    assert.ok(!isRefused, name);
    await heading(page, /sheet|No plan/);
    if (
      await page
        .getByRole("button", { name: /^Leave out what/ })
        .first()
        .isVisible()
    ) {
      await press(page, /^Leave out what/);
      await heading(page, /sheet|Nothing to cut/);
    }
    const unit = await page.locator("[name=unit]").inputValue();
    assert.deepEqual(piecesOf(await downloaded(page, "CSV"), unit), expected, name);
    planned += 1;
  }
  assert.ok(planned > 60, `${planned}`);
});

inBothBrowsers("a part that fits no sheet can be left out", async (page) => {
  await page.setInputFiles("#file", "tests/inputs/lists/one-oversize.csv");
  await press(page, /^Leave out what does not fit/);
  await page.getByText("Not cut, as too large: 1 row.").waitFor();
  await page.locator("#not-cut", { hasText: "Alcove cornice" }).waitFor();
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
  await page.route("**/core_bg.wasm", (route) =>
    route.fulfill({ contentType: "application/wasm", path: "target/npm/core_bg.wasm" }),
  );
  await page.goto(`${address}bundled`);
  await page.waitForFunction(() => document.title === "64");
  await page.close();
});

onPage("a refused file is settled by a control", async (page) => {
  const buffer = Buffer.from("name;length;width;qty\nTop;1.200;590;9\n");
  await page.setInputFiles("#file", { name: "list.csv", mimeType: "text/csv", buffer });
  await page.locator(".message.error pre", { hasText: "Top;1.200" }).waitFor();
  await assertAccessible(page);
  await picture(page, "refused");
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

inBothBrowsers("a hard case shows progress, and stops with its best plan", async (page) => {
  await page.setInputFiles("#file", `${data}/generated/order300.json`);
  await heading(page, /5\d sheets, not proved/);
  await page.getByText("at least 50 are needed").waitFor();
  await press(page, "Stop and keep the best");
  assert.ok(await page.locator("#running").isHidden());
  assert.ok((await page.locator(".pattern svg").count()) > 40);
  await press(page, "Search on");
  await press(page, "Stop and keep the best");
});

inBothBrowsers(
  "a part has its row's number everywhere, and inches have fractions",
  async (page) => {
    await paste(page, "length (in)\twidth (in)\n30\t20\n22.375\t11\n");
    await heading(page, "1 sheet, proved");
    assert.equal(await field(page, "Length of part 2").inputValue(), "22 3/8");
    await field(page, "Length of part 1").fill("");
    await field(page, "Width of part 1").fill("");
    await heading(page, "1 sheet, proved");
    assert.match(await page.locator(".pattern svg").textContent(), /#2, 22 3\/8 x 11/);
    assert.match(await page.locator(".cuts").textContent(), /#2 \(22 3\/8 x 11/);
    await field(page, "Width of sheet 1").fill("4o");
    await page.locator("#sheets").getByText("Sheet 1, width").waitFor();
    assert.equal(await page.locator("#sheets tr.faulty").count(), 1);
  },
);

onPage(
  "a saved project opens again, and the library plans it the same",
  async (page, allowRequests) => {
    await page.getByLabel("Show more columns").check();
    await field(page, "On the label of part 3").fill("Edge: L1");
    await field(page, "Length of part 2").fill("");
    await field(page, "Width of part 2").fill("");
    await page.getByLabel("Margin on each").fill("5,5,10,0");
    await page.getByLabel("Way of cutting").selectOption("t-shape");
    await finished(page, "proved");
    const plan = JSON.parse(await downloaded(page, "JSON"));
    const saved = await downloaded(page, "", "Save the project");
    assert.deepEqual(twocut.planOrder(twocut.read(saved).instance).patterns, plan.patterns);
    await page.evaluate(() => localStorage.clear());
    allowRequests();
    await page.reload();
    await heading(page, "2 sheets, proved the fewest");
    await page.setInputFiles("#file", {
      name: "a.json",
      mimeType: "text/json",
      buffer: Buffer.from(saved),
    });
    assert.equal(await field(page, "On the label of part 3").inputValue(), "Edge: L1");
    assert.equal(await downloaded(page, "", "Save the project"), saved);
  },
);

onPage("a project file of version 1 opens whole", async (page) => {
  await page.setInputFiles("#file", "tests/inputs/version-1-project.json");
  assert.equal(await field(page, "On the label of part 3").inputValue(), "Edge: L1");
  await heading(page, "1 sheet with 3 parts");
});

/** For each page: its words, with their boxes in millimetres. */
function wordsOf(pdf, name) {
  writeFileSync(`${out}/${name}.pdf`, pdf);
  const text = execFileSync("pdftotext", ["-bbox", "-", "-"], { input: pdf, encoding: "utf8" });
  const word = ([, ...found]) => ({
    box: found.slice(0, 4).map((points) => (points * 25.4) / 72),
    text: found[4],
  });
  const words = (page) =>
    page.matchAll(/xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g);
  return text
    .split("<page ")
    .slice(1)
    .map((page) => Array.from(words(page), word));
}

/** The first label's corner, a label's size, the step to the next column, and the paper, in millimetres. */
const LABEL_SHEETS = {
  A4: { left: 4.65, top: 15.15, width: 99.1, height: 38.1, step: 101.6, paper: [210, 297] },
  Letter: {
    left: 3.96,
    top: 21.17,
    width: 101.6,
    height: 33.87,
    step: 106.36,
    paper: [215.9, 279.4],
  },
};

for (const [format, { left, top, width, height, step, paper }] of Object.entries(LABEL_SHEETS)) {
  inBothBrowsers(
    `the page and its file print the same on ${format}, with each label in its place`,
    async (page) => {
      const hostile = twocut.read(readFileSync("tests/inputs/hostile-names.csv")).instance.items;
      const names = [
        "A very long name ".repeat(20),
        "W".repeat(300),
        "食器棚の側板".repeat(9),
        "Боковина",
        "رف علوي",
      ];
      const items = [...names, ...hostile.map((item) => item.name)].map((name) => {
        const details = [["Edge banding", "front and left ".repeat(20)]];
        return {
          name,
          length: 700,
          width: 450,
          demand: 2,
          material: "Oak veneer ".repeat(9),
          details,
          rotate: false,
        };
      });
      const buffer = Buffer.from(JSON.stringify({ items }));
      await page.setInputFiles("#file", { name: "a.json", mimeType: "text/json", buffer });
      await page.getByText(`Read ${items.length} rows`).waitFor();
      await finished(page, "proved");
      const file = await page.context().newPage();
      const engine = page.context().browser().browserType().name();
      await file.setContent(await downloaded(page, "HTML"));
      assert.equal(await file.locator("body :is(script, img, a)").count(), 0);
      const pages = wordsOf(await printed(page, paper), `page-${engine}-${format}`);
      const pagesOfFile = wordsOf(await printed(file, paper), `file-${engine}-${format}`);
      const offcuts = await file.locator(".label", { hasText: /^Offcut/ }).count();
      await file.close();
      const firstOfLabels = pages.findIndex((words) => words.some(({ text }) => text === "Grain"));
      const labels = 2 * items.length + offcuts;
      // The first page has the time of the run. Text in a drawing may move by a hundredth of a millimetre.
      const words = pages.slice(1).flat();
      const others = pagesOfFile.slice(1).flat();
      const textOf = ({ text }) => text;
      assert.deepEqual(words.map(textOf), others.map(textOf));
      for (const [at, { box, text }] of words.entries())
        assert.ok(
          box.every((edge, side) => Math.abs(edge - others[at].box[side]) < 0.1),
          text,
        );
      const places = pages.slice(firstOfLabels).flatMap((words, sheet) =>
        words.map(({ box: [x0, y0, x1, y1], text }) => {
          const column = Math.floor((x0 - left) / step);
          const row = Math.floor(((y0 + y1) / 2 - top) / height);
          const isInside = x1 < left + column * step + width && y1 < top + (row + 1) * height;
          assert.ok(column >= 0 && row >= 0 && row < 7 && isInside, `${text} at ${x1}, ${y1}`);
          return text === "Grain" ? [14 * sheet + 2 * row + column] : [];
        }),
      );
      assert.deepEqual(
        places.flat().sort((a, b) => a - b),
        [...Array(labels).keys()],
      );
    },
  );
}
