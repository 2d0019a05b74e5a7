// Takes lists from files, a drop or the clipboard.
import { withBandQuestion } from "./bands.js";
import { byId } from "./dom.js";
import type { Importer } from "./importer.js";
import { remark } from "./messages.js";
import { blockOf, hasHeadings, withPasted } from "./pasting.js";
import type { List } from "./project.js";
import type { Store } from "./store.js";
import type { Spot, Table } from "./table.js";
import type { LoadedFile, Source } from "./tasks.js";

/** A file is loaded up to this size. It is one byte past the library's limit, which that then names. */
const MOST_BYTES = 2 ** 25 + 1;
/** A message names at most this many unknown words. */
const MOST_LISTED = 5;
/** The names of PackingSolver's side files end so. */
const SIDE_FILE = /(bins|defects|parameters)\.csv$/;

/** PackingSolver's side files go with their items. Every other file is a list of its own. */
function sourcesOf(files: LoadedFile[], list: List): Source[] {
  const hasItems = files.some(({ name }) => name.endsWith("items.csv"));
  const sideFiles = files.filter(({ name }) => hasItems && SIDE_FILE.test(name));
  return files
    .filter((file) => !sideFiles.includes(file))
    .map((file) => ({ file, sideFiles, list, choices: {} }));
}

function textSource(text: string, list: List, row?: number): Source {
  const file = { name: "", bytes: new TextEncoder().encode(text).buffer };
  return { file, sideFiles: [], list, row, choices: {} };
}

async function load(file: File): Promise<LoadedFile> {
  return { name: file.name, bytes: await file.slice(0, MOST_BYTES).arrayBuffer() };
}

function listAt(target: EventTarget | null): List {
  return target instanceof Element && target.closest("#stock") ? "sheets" : "parts";
}

export function listenForFiles(importer: Importer): void {
  function readFiles(files: FileList | null | undefined, list: List): void {
    if (!files?.length) return;
    Promise.all(Array.from(files, load)).then(
      (loaded) => {
        importer.open(sourcesOf(loaded, list));
      },
      () => {
        byId("file-messages").replaceChildren(remark("error", "the file cannot be opened"));
      },
    );
  }

  function listenToPicker(list: List, opener: HTMLElement, picker: HTMLInputElement): void {
    opener.onclick = () => {
      picker.click();
    };
    picker.onchange = () => {
      readFiles(picker.files, list);
      picker.value = "";
    };
  }

  listenToPicker("parts", byId("open"), byId("file") as HTMLInputElement);
  listenToPicker("sheets", byId("open-stock"), byId("stock-file") as HTMLInputElement);
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") readFiles(event.dataTransfer.files, listAt(event.target));
    });
  }
}

function pasteCells(store: Store, list: List, spot: Spot, block: string[][]): void {
  let unknown: string[] = [];
  store.change((before) => {
    const pasted = withPasted(before, list, spot, block);
    unknown = Array.from(new Set(pasted.unknown), (word) => `“${word}”`);
    return withBandQuestion(before, pasted.project);
  });
  if (unknown.length === 0) return;
  const words = unknown.slice(0, MOST_LISTED).join(", ");
  const text = `twocut knows no such kind of stock as ${words}, so those rows keep theirs`;
  byId("file-messages").append(remark("error", text));
}

export function listenForPasting(
  store: Store,
  tables: Record<List, Table>,
  importer: Importer,
): void {
  const box = byId("pasted") as HTMLTextAreaElement;
  byId("use-pasted").onclick = () => {
    importer.open([textSource(box.value, "parts")]);
  };
  document.addEventListener("paste", (event) => {
    // The event of a menu goes to the page, or to wherever text was last selected.
    const target = document.activeElement;
    if (target === box) return;
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const list = listAt(target);
    const spot = tables[list].spotOf(target);
    const block = blockOf(text, spot?.key);
    const isForMenu = spot !== undefined && target instanceof HTMLSelectElement;
    const isSeveral = spot ? block.flat().length > 1 : /\S.*[\t\n].*\S/s.test(text);
    if (!isSeveral && !(isForMenu && text.trim())) return;
    event.preventDefault();
    const end = list === "sheets" ? store.project.sheets.length - 1 : undefined;
    if (spot && !hasHeadings(block)) pasteCells(store, list, spot, block);
    else importer.open([textSource(text, list, spot?.row ?? end)]);
  });
}
