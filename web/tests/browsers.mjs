// Serves the built page, and drives it in headless browsers. Pictures and printouts go to target/web-tests.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { basename, resolve } from "node:path";
import { after, test } from "node:test";
import axe from "axe-core";
import { chromium, firefox } from "playwright-core";

export const out = "target/web-tests";
mkdirSync(out, { recursive: true });

export const files = new Map(
  readdirSync("target/web").map((name) => [`/${name}`, readFileSync(`target/web/${name}`)]),
);
const server = createServer((request, response) => {
  const path = request.url === "/" ? "/index.html" : request.url;
  const type = { html: "text/html", css: "text/css", js: "text/javascript" }[path.split(".")[1]];
  response
    .writeHead(files.has(path) ? 200 : 404, { "content-type": type ?? "application/wasm" })
    .end(files.get(path));
});
await new Promise((done) => server.listen(0, "127.0.0.1", done));
export const address = `http://127.0.0.1:${server.address().port}/`;

const program = (name) => execFileSync("which", [name], { encoding: "utf8" }).trim();
export const browser = await chromium.launch({
  executablePath: process.env.TWOCUT_CHROMIUM ?? program("chromium"),
});
// This channel drives an unpatched Firefox. From 1.65 on, Playwright sends a command that Debian's lacks.
const firefoxBrowser = await firefox.launch({
  channel: "moz-firefox",
  executablePath: process.env.TWOCUT_FIREFOX ?? program("firefox-esr"),
});
after(() => Promise.all([browser.close(), firefoxBrowser.close(), server.close()]));

/**
 * Runs `drive` on a fresh page, which must then have thrown nothing and requested nothing.
 * Its second argument allows requests from then on, for a reload.
 */
export function onPage(name, drive, width = 1440, engine = browser) {
  test(name, async (context) => {
    const profile = await engine.newContext({ viewport: { width, height: 900 } });
    context.after(() => profile.close());
    const page = await profile.newPage();
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push(dialog.message()));
    page.setDefaultTimeout(Number(process.env.TWOCUT_WAIT ?? 60_000));
    await page.goto(address);
    await heading(page, "2 sheets, proved the fewest");
    const watch = (request) => request.url().startsWith("blob:") || faults.push(request.url());
    profile.on("request", watch);
    await drive(page, () => profile.off("request", watch));
    assert.deepEqual(faults, []);
  });
}

export function inBothBrowsers(name, drive, width = 1440) {
  onPage(name, drive, width);
  onPage(`in Firefox, ${name}`, drive, width, firefoxBrowser);
}

export const isFirefox = (page) => page.context().browser() === firefoxBrowser;

export const heading = (page, hasText) =>
  page
    .locator("#result[aria-busy=false] #summary h2", { hasText })
    .waitFor()
    .catch(async () => assert.fail(`no ${hasText}: ${await page.locator("#result").innerText()}`));

/** Waits for the end of the run, since a plan with as many sheets may still take this one's place. */
export async function finished(page, headline) {
  await heading(page, headline);
  await page.locator("#running").waitFor({ state: "hidden" });
}

/** Only in Chromium: in Firefox it would add a style, which the page's policy reports as an error. */
export async function picture(page, name, fullPage = false) {
  if (!isFirefox(page)) await page.screenshot({ path: `${out}/${name}.png`, fullPage });
}

/** Playwright hands Firefox the paper's size in inches, where that takes centimetres. */
export function printed(page, [width, height]) {
  const scale = isFirefox(page) ? 2.54 : 1;
  return page.pdf({ width: `${scale * width}mm`, height: `${scale * height}mm` });
}

export const field = (page, label) => page.getByLabel(label, { exact: true });
export const press = (page, name) => page.getByRole("button", { name }).first().click();

export const cell = (page, label) => field(page, label).inputValue();
export const setting = (page, name) => page.locator(`#saw [name=${name}]`);
export const said = (page, hasText, place = "main") =>
  page
    .locator(`${place} .message`, { hasText })
    .first()
    .waitFor()
    .catch(async () =>
      assert.fail(`no ${hasText}: ${await page.locator(".message > p").allInnerTexts()}`),
    );
/** The cells of one column, from the top. */
export const column = (page, key, list = "parts") =>
  page.locator(`#${list} [name=${key}]`).evaluateAll((all) => all.map((field) => field.value));

/** Through the browser's own clipboard and keys: into the field with that label, or else onto the page. */
export async function paste(page, text, label) {
  const source = await page.evaluateHandle((value) => {
    const area = Object.assign(document.createElement("textarea"), { value });
    document.body.append(area);
    area.focus();
    area.select();
    return area;
  }, text);
  await page.keyboard.press("Control+c");
  await source.evaluate((area) => area.remove());
  if (label) await field(page, label).focus();
  if (label) await field(page, label).evaluate((target) => target.select?.());
  await page.keyboard.press("Control+v");
}

export async function downloaded(page, form, button = `Download ${form}`) {
  if (isFirefox(page)) {
    // This Firefox reports no downloads, so the file is taken as the page hands it over.
    await page.evaluate(() => {
      window.handed = new Promise((hand) => {
        URL.createObjectURL = (blob) => (hand(blob.text()), "#");
        HTMLAnchorElement.prototype.click = () => undefined;
      });
    });
    await press(page, button);
    return page.evaluate(() => window.handed);
  }
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return readFileSync(await download.path(), "utf8");
}

export async function assertAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
  assert.deepEqual(
    violations.map((violation) => `${violation.id}: ${violation.nodes[0].html}`),
    [],
  );
}

/** `contents` has each file's text by its name. */
export function open(page, contents, picker = "#file") {
  const file = ([name, text]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  return page.setInputFiles(picker, Object.entries(contents).map(file));
}

/**
 * Drops files on the element that `selector` finds. Chromium takes them from disk through its own input
 * handling. Firefox's protocol cannot drag from outside the window, so there a script sends the events.
 */
export async function drop(page, paths, selector) {
  const target = page.locator(selector);
  await target.scrollIntoViewIfNeeded();
  if (isFirefox(page)) {
    const files = paths.map((path) => ({ name: basename(path), bytes: [...readFileSync(path)] }));
    await target.evaluate((place, files) => {
      const dataTransfer = new DataTransfer();
      for (const { name, bytes } of files)
        dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
      for (const type of ["dragenter", "dragover", "drop"])
        place.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));
    }, files);
    return;
  }
  const { x, y } = await target.boundingBox();
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: paths.map((path) => resolve(path)), dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await session.send("Input.dispatchDragEvent", { type, x: x + 5, y: y + 5, data });
}
