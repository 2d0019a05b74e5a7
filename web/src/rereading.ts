// A file is read again when a column's menu changes or a doubt is answered. That keeps every edit since.
import type { ColumnUse } from "twocut/manual";
import { LISTS, type List, type Project, type Row } from "./project.js";
import { inUnit, unitOf } from "./units.js";

/** A row has its origin under this key. As a symbol it stays with the row through edits, and is never stored. */
const ORIGIN = Symbol("origin");

interface Origin {
  /** The file's position among those that were opened together, or the list that had the row before. */
  source: number | List;
  line: number;
}

type Traced = Row & { [ORIGIN]?: Origin };

/** What reading some files gave. */
export interface Import {
  project: Project;
  /** For each file: what its columns were read as. */
  columns: ColumnUse[][];
}

export function traced(row: Row, source: Origin["source"], line: number): Traced {
  return { ...row, [ORIGIN]: { source, line } };
}

/** The project that files are read into, with an origin for each row. */
export function withOrigins(project: Project): Project {
  const rowsOf = (list: List): Row[] => project[list].map((row, at) => traced(row, list, at));
  return { ...project, parts: rowsOf("parts"), sheets: rowsOf("sheets") };
}

function idOf(row: Traced): string | undefined {
  const origin = row[ORIGIN];
  return origin && `${origin.source} ${origin.line}`;
}

function byOrigin(rows: readonly Row[]): Map<string | undefined, Row> {
  return new Map(rows.filter(idOf).map((row) => [idOf(row), row]));
}

/** The table's key for a column's role. */
function keyOf({ role }: ColumnUse): string | null {
  return role === "demand" ? "quantity" : role === "grain" ? "rotate" : role;
}

/** An edit moves with its column, so that a mended length is the width once the two have changed places. */
function movedKey(key: string, row: Traced, first: Import, second: Import): string {
  const source = row[ORIGIN]?.source;
  if (typeof source !== "number") return key;
  const column = first.columns[source]?.find((use) => keyOf(use) === key);
  const now = second.columns[source]?.find((use) => use.number === column?.number);
  const moved = now && keyOf(now);
  return moved && ![key, moved].includes("rotate") ? moved : key;
}

function editedKeys(row: Row, original: Row): string[] {
  const keys = Object.keys({ ...original, ...row });
  return keys.filter((key) => (row[key] ?? "") !== (original[key] ?? ""));
}

function mergedRows(list: List, edited: Project, first: Import, second: Import): Row[] {
  const originals = byOrigin(first.project[list]);
  const fresh = byOrigin(second.project[list]);
  // A new row follows the nearest one before it that is still in the table.
  const present = byOrigin(edited[list]);
  const following = new Map<string | undefined, Row[]>([[undefined, []]]);
  let anchor: string | undefined;
  for (const [id, row] of fresh) {
    if (present.has(id)) {
      anchor = id;
      following.set(anchor, []);
    } else if (!originals.has(id)) {
      following.get(anchor)?.push(row);
    }
  }
  const merged = (row: Row): Row[] => {
    const id = idOf(row);
    const original = originals.get(id);
    if (!original) return [row];
    const edits = editedKeys(row, original);
    const reread = fresh.get(id);
    if (!reread) return edits.length ? [row] : [];
    const cells = { ...reread };
    for (const key of edits) cells[movedKey(key, row, first, second)] = row[key] ?? "";
    return [cells, ...(following.get(id) ?? [])];
  };
  return [...(following.get(undefined) ?? []), ...edited[list].flatMap(merged)];
}

/** Whether the user has changed the unit and kept the numbers, as they were meant in it. */
function isRelabelled(edited: Project, read: Project): boolean {
  const sameLengths = (project: Project): number => {
    const rows = byOrigin(project.parts);
    return edited.parts.filter((row) => row.length === rows.get(idOf(row))?.length).length;
  };
  return sameLengths(read) > sameLengths(inUnit(read, unitOf(edited)));
}

/** The `second` reading, with all that `edited` has changed in the `first`. */
export function withEdits(edited: Project, first: Import, second: Import): Project {
  const unit = unitOf(edited.unit === first.project.unit ? second.project : edited);
  const keepsNumbers = isRelabelled(edited, first.project);
  const aligned = ({ project, columns }: Import): Import => ({
    project: keepsNumbers ? { ...project, unit } : inUnit(project, unit),
    columns,
  });
  const current = inUnit(edited, unit);
  const old = aligned(first);
  const fresh = aligned(second);
  const isEdited = ([key, value]: [string, unknown]): boolean =>
    JSON.stringify(value) !== JSON.stringify(old.project[key as keyof Project]);
  const edits = Object.entries(current).filter(isEdited);
  const lists = LISTS.map((list) => [list, mergedRows(list, current, old, fresh)]);
  return { ...fresh.project, ...Object.fromEntries([...edits, ...lists]) } as Project;
}
