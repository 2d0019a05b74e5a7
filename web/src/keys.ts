// Digests that tell whether a plan, or its report, is still for the project.
import { type Project, type Row, hasSize, withoutUnusedSettings } from "./project.js";

/** These fields of a project change neither the plan nor its report, or have a digest of their own. */
const NO_SETTINGS = ["parts", "sheets", "choices", "plan", "isFull", "showsEdges"];

/** Two 32-bit hashes of a value's JSON: FNV-1a, and the same with another multiplier. */
export function digest(value: unknown): string {
  const text = JSON.stringify(value);
  let first = 0x811c9dc5;
  let second = text.length;
  for (let at = 0; at < text.length; at++) {
    first = Math.imul(first ^ text.charCodeAt(at), 0x01000193);
    second = Math.imul(second ^ text.charCodeAt(at), 0x5bd1e995);
    second ^= second >>> 15;
  }
  return [first, second].map((hash) => (hash >>> 0).toString(36)).join("-");
}

/** The entries that are set, by key, so that neither their order nor an emptied cell counts. */
function filled(entries: object, ...ignored: string[]): unknown[] {
  return Object.entries(entries)
    .filter(([key, value]) => Boolean(value) && !ignored.includes(key))
    .sort(([one], [other]) => (one < other ? -1 : 1));
}

/** If the parts name their materials and the sheets do not, the library looks for those in the sheets' names. */
function namesOfBoards({ parts, sheets }: Project): string[] {
  const areRead = parts.some((row) => row.material) && !sheets.some((row) => row.material);
  if (!areRead) return [];
  return sheets.flatMap(({ name }) => (name && !name.startsWith("Offcut") ? [name] : []));
}

function sizedRows(rows: readonly Row[]): unknown[] {
  return rows.filter(hasSize).map((row) => filled(row, "name", "notes", "cause"));
}

/**
 * Changes with whatever can change the layout. Labels, empty rows and most names cannot.
 * Stored plans carry this key, so it must stay the same for the same project.
 */
export function planKey(project: Project): string {
  return digest([
    filled(withoutUnusedSettings(project), ...NO_SETTINGS, "title", "labels"),
    filled(project.choices),
    sizedRows(project.parts),
    sizedRows(project.sheets),
    ...namesOfBoards(project),
  ]);
}

/** Changes with whatever can change how the plan is written. */
export function reportKey(project: Project): string {
  const { parts, sheets, choices } = project;
  return digest([filled(project, ...NO_SETTINGS), choices, parts, sheets]);
}
