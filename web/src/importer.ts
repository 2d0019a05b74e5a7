// Reads files and pasted tables into the project, and reads them again under the user's choices.
import { withPlainNumbers } from "./decimals.js";
import { button, byId } from "./dom.js";
import { boxesOf } from "./findings.js";
import { remark, whenNumbersAreSettled } from "./messages.js";
import { EDGES, type List, type Project, withRows } from "./project.js";
import { type Import, traced, withEdits, withOrigins } from "./rereading.js";
import { changesBetween, isSet, notationOf, partRows, sheetRows, withContent } from "./rows.js";
import type { Store } from "./store.js";
import type { Found, Refusal, Source, Start } from "./tasks.js";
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

/** The first source of a list replaces it, unless it was pasted at a row. The others add to it. */
function withFound(
  before: Project,
  { list, row }: Source,
  found: Found,
  { position, isFirst }: { position: number; isFirst: boolean },
): Project {
  const at = row ?? (isFirst ? undefined : before[list].length - 1);
  const project = withPlainNumbers(before, list);
  if ("project" in found) {
    const saved = at === undefined ? found.project : withPlainNumbers(found.project, "parts");
    const parts = saved.parts.map((part, line) => traced(part, position, line));
    const sheets = saved.sheets.map((sheet, line) => traced(sheet, position, line));
    if (at === undefined) return { ...saved, parts, sheets };
    return withRows(project, list, at, inUnit({ ...saved, parts }, unitOf(project)).parts);
  }
  if (list === "parts" && at === undefined)
    return { ...withContent(project, found, position), ...(found.goal && { goal: found.goal }) };
  const rows =
    list === "parts"
      ? partRows(found, notationOf(project), position)
      : sheetRows(found.instance, notationOf(project), position);
  const deductEdges = isSet(found.instance.settings?.deduct_edges ?? project.deductEdges);
  if (at === undefined) return { ...project, [list]: rows };
  return withRows({ ...project, deductEdges }, list, at, rows);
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

/** The answer for one list may be wrong for the next. */
function bandsBox(store: Store, before: Project, read: Project): HTMLElement[] {
  const isBanded = read.parts.some((row) => !row.finishedlength && EDGES.some((key) => row[key]));
  if (!before.deductEdges || !read.deductEdges || !isBanded) return [];
  const asListed = button("Cut them as listed", () => {
    store.change((project) => ({ ...project, deductEdges: false }));
  });
  return [remark("warning", "the parts are cut smaller by their bands, as before", asListed)];
}

export class Importer {
  readonly #place = byId("file-messages");
  #cancel = (): void => undefined;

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
    this.#cancel();
    const { sources, taken } = opening;
    const { unit } = taken?.before ?? this.store.project;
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
      const isFirst = !filled.has(source.list);
      boxes.push(...boxesOf(source, result, !isFirst || source.row !== undefined, again));
      if (!isUsable(result)) continue;
      project = withFound(project, source, result, { position, isFirst });
      filled.add(source.list);
    }
    // If a choice has led to a refusal or a doubt, the table stays as it is until that is settled.
    const count = results.filter(isUsable).length;
    if (count > 0 && count >= (earlier?.count ?? 0)) {
      const columns = results.map((result) => ("columns" in result ? result.columns : []));
      const read = { project, columns };
      this.store.change((edited) => (earlier ? withEdits(edited, earlier.first, read) : project));
      taken = { before, first: read, count };
      boxes.push(
        ...changesBox(this.store, before, project),
        ...bandsBox(this.store, before, project),
      );
    }
    this.#place.replaceChildren(...boxes);
    this.#place.scrollIntoView({ block: "nearest" });
  }
}
