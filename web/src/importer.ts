// Reads files and pasted tables into the project, and reads them again under the user's choices.
import { hasBands } from "./bands.js";
import { changesBetween } from "./changes.js";
import { withPlainNumbers } from "./decimals.js";
import { button, byId } from "./dom.js";
import { boxesOf } from "./findings.js";
import { remark, whenNumbersAreSettled } from "./messages.js";
import { type List, type Project, type Row, withAnswer, withRows } from "./project.js";
import { type Import, traced, withEdits, withOrigins } from "./rereading.js";
import { isSet, notationOf, partRows, sheetRows, withContent } from "./rows.js";
import type { Store } from "./store.js";
import type { Cancel, Found, Listed, Refusal, Source, Start } from "./tasks.js";
import { inUnit, unitOf } from "./units.js";

/** Files that were opened together. */
interface Opening {
  sources: Source[];
  /** Once any of them is in the project: the project before, and what they made of it. */
  taken?: { before: Project; first: Import; count: number };
}

/** A list with an open doubt is shown, but does not go into the project. */
function isUsable(result: Found | Refusal): result is Found {
  return "project" in result || ("instance" in result && result.doubts.length === 0);
}

/** Where the rows of one source go. */
interface Target {
  list: List;
  /** The row that they follow. Without one, they replace the list. */
  row: number | undefined;
  /** The source's position among those that were opened together. */
  position: number;
}

function withRowsAt(project: Project, { list, row }: Target, rows: readonly Row[]): Project {
  return row === undefined ? { ...project, [list]: rows } : withRows(project, list, row, rows);
}

/** A saved project replaces the whole project only if it replaces the parts. Otherwise it gives one list. */
function withSaved(project: Project, saved: Project, target: Target): Project {
  const { list, row, position } = target;
  const rowsOf = (rows: readonly Row[]): Row[] => rows.map((one, at) => traced(one, position, at));
  if (list === "parts" && row === undefined)
    return { ...saved, parts: rowsOf(saved.parts), sheets: rowsOf(saved.sheets) };
  const converted = inUnit(withPlainNumbers(saved, list), unitOf(project));
  return withRowsAt(project, target, rowsOf(converted[list]));
}

function withListed(project: Project, listed: Listed, target: Target): Project {
  const { list, row, position } = target;
  const { instance, goal } = listed;
  if (list === "sheets")
    return withRowsAt(project, target, sheetRows(instance, notationOf(project), position));
  if (row === undefined)
    return { ...withContent(project, listed, position), ...(goal && { goal }) };
  const deductEdges = isSet(instance.settings?.deduct_edges ?? project.deductEdges);
  const parts = partRows(listed, notationOf(project), position);
  return withRowsAt({ ...project, deductEdges }, target, parts);
}

function withFound(before: Project, found: Found, target: Target): Project {
  const project = withPlainNumbers(before, target.list);
  if ("project" in found) return withSaved(project, found.project, target);
  return withListed(project, found, target);
}

function changesBox(store: Store, before: Project, read: Project): HTMLElement[] {
  const changes = changesBetween(before, read);
  const { kerf, margin } = inUnit(before, unitOf(read));
  const keep = button("Keep my kerf and margin", () => {
    store.change((project) => {
      const saw = inUnit(before, unitOf(project));
      return { ...project, kerf: saw.kerf, margin: saw.margin };
    });
  });
  const isSawSame = kerf === read.kerf && margin === read.margin;
  return changes.length
    ? [remark("warning", `this changed ${changes.join(", ")}`, ...(isSawSame ? [] : [keep]))]
    : [];
}

/** Says what becomes of a list's bands. The answer for the last list may be wrong for this one. */
function bandsBox(store: Store, before: Project, read: Project): HTMLElement[] {
  if (!hasBands(read) || before.deductEdges !== read.deductEdges) return [];
  const label = read.deductEdges ? "Cut them as listed" : "Cut them smaller by their bands";
  const change = button(label, () => {
    store.change((project) => withAnswer(project, "deductEdges", String(!read.deductEdges)));
    box.remove();
    byId("open").focus();
  });
  const text = read.deductEdges
    ? "the parts are cut smaller by their bands, as before"
    : "the banded parts are cut at the sizes that are listed";
  const box = remark("warning", text, change);
  return [box];
}

export class Importer {
  readonly #place = byId("file-messages");
  #cancel: Cancel | undefined;

  constructor(
    private readonly start: Start,
    private readonly store: Store,
  ) {}

  open(sources: Source[]): void {
    // Parts may bring another unit, which rewrites the sheets.
    const staying = sources.flatMap(({ list, row }): List[] => {
      if (row !== undefined) return [list];
      return list === "parts" ? ["sheets"] : [];
    });
    whenNumbersAreSettled(this.store, staying, this.#place, () => {
      this.#read({ sources });
    });
  }

  #read(opening: Opening): void {
    this.#cancel?.();
    const { sources, taken } = opening;
    const unit = unitOf(taken?.before ?? this.store.project);
    this.#cancel = this.start({ kind: "read", sources, unit }, (reply) => {
      if (reply.kind === "read") this.#take(opening, reply.results);
      if (reply.kind === "refusal") this.#take(opening, [reply]);
    });
  }

  #take({ sources, taken: earlier }: Opening, results: (Found | Refusal)[]): void {
    const before = earlier?.before ?? withOrigins(this.store.project);
    const filled = new Set<List>();
    const boxes: HTMLElement[] = [];
    let project = before;
    let taken = earlier;
    for (const [position, source] of sources.entries()) {
      const result = results[position];
      if (!result) continue;
      const again = (changed: Source): void => {
        this.#read({ sources: sources.with(position, changed), taken });
        byId("open").focus();
      };
      // The first source of a list replaces it, unless it was pasted at a row. The others add to it.
      const { list } = source;
      const row = source.row ?? (filled.has(list) ? project[list].length - 1 : undefined);
      boxes.push(...boxesOf(source, result, row !== undefined, again));
      if (!isUsable(result)) continue;
      project = withFound(project, result, { list, row, position });
      filled.add(list);
    }
    // If a choice has led to a refusal or a doubt, the table stays as it is until that is settled.
    const count = results.filter(isUsable).length;
    if (count > 0 && count >= (earlier?.count ?? 0)) {
      const columns = results.map((result) => ("columns" in result ? result.columns : []));
      const read = { project, columns };
      this.store.change((edited) => (earlier ? withEdits(edited, earlier.first, read) : project));
      taken = { before, first: read, count };
      boxes.push(...changesBox(this.store, before, project));
      // A saved project has its own answer on its bands.
      const isList = (result: Found | Refusal): boolean => "instance" in result;
      if (filled.has("parts") && results.some(isList))
        boxes.push(...bandsBox(this.store, before, project));
    }
    this.#place.replaceChildren(...boxes);
    this.#place.scrollIntoView({ block: "nearest" });
  }
}
