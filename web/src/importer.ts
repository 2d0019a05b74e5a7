// Takes lists from files, a drop or the clipboard.
import { columnsView } from "./columns.js";
import { button, byId, counted, element } from "./dom.js";
import { type Settle, messageBox, remark } from "./messages.js";
import { needsReading, withPasted } from "./pasting.js";
import { type List, type Project, withRows } from "./project.js";
import { changesBetween, partRows, sheetRows, stockOf, withContent } from "./rows.js";
import type { Store } from "./store.js";
import type { Table } from "./table.js";
import type { Found, Refusal, Source, Start } from "./tasks.js";
import { inUnit, unitOf, withPlainDecimals } from "./units.js";

/** One byte past the library's limit, which it then names. */
const MOST_BYTES = 2 ** 25 + 1;
const MOST_FAULTS = 5;
const SIDE_FILE = /(bins|defects|parameters)\.csv$/;

type Loaded = Source["files"][number];

/** PackingSolver's side files go with their items. Every other file is a list of its own. */
function sourcesOf(files: Loaded[], list: List): Source[] {
  const hasItems = files.some(([name]) => name.endsWith("items.csv"));
  const sides = files.filter(([name]) => hasItems && SIDE_FILE.test(name));
  return files
    .filter((file) => !sides.includes(file))
    .map((file) => ({ files: [file, ...sides], list, choices: {} }));
}

/** The first source of a list replaces it, unless it was pasted at a row. The others add to it. */
function withFound(
  project: Project,
  { list, row }: Source,
  found: Found,
  isFirst: boolean,
): Project {
  const at = row ?? (isFirst ? undefined : project[list].length - 1);
  if ("project" in found) {
    if (at === undefined) return found.project;
    return withRows(project, list, at, inUnit(found.project, unitOf(project)).parts);
  }
  if (list === "parts" && at === undefined)
    return { ...withContent(project, found), ...(found.goal && { goal: found.goal }) };
  const rows =
    list === "parts" ? partRows(found, project.unit) : sheetRows(found.instance, project.unit);
  return withPlainDecimals(
    at === undefined ? { ...project, [list]: rows } : withRows(project, list, at, rows),
  );
}

function refusalBox({ files }: Source, { message }: Refusal, settle: Settle): HTMLElement {
  const text = new TextDecoder().decode(files[0]?.[1]);
  const line =
    text.includes("\0") || files.length > 1 ? "" : text.split(/\r\n?|\n/)[(message.line ?? 0) - 1];
  return messageBox(
    "error",
    message,
    settle,
    ...(line ? [element("pre", {}, line.slice(0, 300))] : []),
  );
}

function foundBoxes(
  source: Source,
  found: Found,
  isAdded: boolean,
  again: (source: Source) => void,
): HTMLElement[] {
  const name = source.files[0]?.[0] ?? "";
  if ("project" in found)
    return [remark("note", isAdded ? `added the parts of ${name}` : `opened the project ${name}`)];
  const settle: Settle = (setting, choice) => {
    again({ ...source, choices: { ...source.choices, [setting]: choice } });
  };
  const [sheets, isParts] = [stockOf(found.instance).length, source.list === "parts"];
  const rows = counted(
    isParts ? found.instance.items.length + found.faultyRows.length : sheets,
    "row",
  );
  const asSheets = button("These are sheets", () => {
    again({ ...source, list: "sheets", row: undefined, choices: {} });
  });
  const isTable = found.columns.length > 0;
  const done = remark(
    "note",
    `${isAdded ? "added" : "read"} ${rows}${name && ` of ${name}`}`,
    ...(isTable ? [asSheets] : []),
  );
  if (isTable) done.append(columnsView(found.columns, settle.bind(null, "columns")));
  const warnings = [
    found.faultyRows.length > 0 && `mend ${counted(found.faultyRows.length, "row")} in the table`,
    ...found.faultyRows.slice(0, MOST_FAULTS).map((row) => row.message),
    isAdded && isParts && sheets > 0 && `the sheets of ${name || "this list"} are not used`,
  ];
  return [
    done,
    ...warnings.flatMap((text) => (text ? [remark("warning", text)] : [])),
    ...found.notes.map((note) => messageBox(note.isWarning ? "warning" : "note", note, settle)),
  ];
}

function changesBox(store: Store, before: Project): HTMLElement[] {
  const changes = changesBetween(before, store.project);
  const { kerf, margin } = inUnit(before, unitOf(store.project));
  const keep = button("Keep my kerf and margin", () => {
    store.change((own) => ({ ...own, kerf, margin }));
  });
  const isSawSame = kerf === store.project.kerf && margin === store.project.margin;
  return changes.length
    ? [remark("warning", `this changed ${changes.join(", ")}`, ...(isSawSame ? [] : [keep]))]
    : [];
}

export function listenForLists(start: Start, store: Store, tables: Record<List, Table>): void {
  const place = byId("file-messages");
  let cancel = (): void => undefined;

  /** With `base`, the sources are read again, in place of what they gave before. */
  function read(sources: Source[], base?: Project): void {
    cancel();
    cancel = start({ kind: "read", sources, unit: (base ?? store.project).unit }, (reply) => {
      const results =
        reply.kind === "read" ? reply.results : reply.kind === "refusal" ? [reply] : [];
      const [before, boxes, filled] = [base ?? store.project, [] as HTMLElement[], new Set<List>()];
      let next = before;
      for (const [at, source] of sources.entries()) {
        const again = (changed: Source): void => {
          // A refused file is not in the project yet, so it goes on top of any edits since.
          read(
            sources.map((own) => (own === source ? changed : own)),
            filled.size > 0 || base ? before : undefined,
          );
          byId("open").focus();
        };
        const found = results[at];
        if (!found) continue;
        if ("message" in found) {
          boxes.push(
            refusalBox(source, found, (setting, choice) => {
              again({ ...source, choices: { ...source.choices, [setting]: choice } });
            }),
          );
          continue;
        }
        const isFirst = !filled.has(source.list);
        next = withFound(next, source, found, isFirst);
        boxes.push(...foundBoxes(source, found, !isFirst || source.row !== undefined, again));
        filled.add(source.list);
      }
      if (filled.size > 0) store.change(() => next);
      place.replaceChildren(...boxes, ...(filled.size > 0 ? changesBox(store, before) : []));
      place.scrollIntoView({ block: "nearest" });
    });
  }

  function readFiles(files: FileList | null | undefined, list: List): void {
    const load = async (file: File): Promise<Loaded> => [
      file.name,
      await file.slice(0, MOST_BYTES).arrayBuffer(),
    ];
    if (!files?.length) return;
    Promise.all(Array.from(files, load)).then(
      (loaded) => {
        read(sourcesOf(loaded, list));
      },
      () => {
        place.replaceChildren(remark("error", "the file cannot be opened"));
      },
    );
  }

  function readText(text: string, list: List, row?: number): void {
    read([{ files: [["", new TextEncoder().encode(text).buffer]], list, row, choices: {} }]);
  }

  const listAt = ({ target }: Event): List =>
    target instanceof Element && target.closest("#stock") ? "sheets" : "parts";
  for (const [list, opener, id] of [
    ["parts", "open", "file"],
    ["sheets", "open-stock", "stock-file"],
  ] as const) {
    const picker = byId(id) as HTMLInputElement;
    byId(opener).onclick = () => {
      picker.click();
    };
    picker.onchange = () => {
      readFiles(picker.files, list);
      picker.value = "";
    };
  }
  const pasted = byId("pasted") as HTMLTextAreaElement;
  byId("use-pasted").onclick = () => {
    readText(pasted.value, "parts");
  };
  document.addEventListener("paste", (event) => {
    const [text, list] = [event.clipboardData?.getData("text/plain") ?? "", listAt(event)];
    if (event.target === pasted || !/\S.*[\t\n].*\S/s.test(text)) return;
    event.preventDefault();
    const spot = tables[list].spotOf(event.target);
    if (spot && !needsReading(text)) store.change((own) => withPasted(own, list, spot, text));
    else
      readText(
        text,
        list,
        spot?.row ?? (list === "sheets" ? store.project.sheets.length - 1 : undefined),
      );
  });
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") readFiles(event.dataTransfer.files, listAt(event));
    });
  }
}
