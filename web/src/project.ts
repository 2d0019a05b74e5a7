// What the user has entered, as text, with its plan. A project is never changed in place.
import type { Note, Plan, Solution } from "twocut/manual";

export type Row = Readonly<Partial<Record<string, string>>>;
export type Choices = Row;
export const LISTS = ["parts", "sheets"] as const;
export type List = (typeof LISTS)[number];

export interface KeptPlan {
  /** The `planKey` of the project that it is for. */
  key: string;
  result: Plan | Solution;
  warnings: Note[];
  /** Whether its first run has ended or was stopped. */
  isSettled: boolean;
}

const EXAMPLE_PARTS = [
  ["Side", "720", "560", "4", "no"],
  ["Door", "716", "396", "4", "no"],
  ["Drawer front", "596", "176", "3", "no"],
  ["Bottom", "564", "560", "2", ""],
  ["Shelf", "562", "300", "3", ""],
  ["Rail", "564", "100", "4", ""],
  ["Plinth", "1600", "150", "1", "no"],
].map(([name, length, width, quantity, rotate]): Row => ({
  name,
  length,
  width,
  quantity,
  rotate,
}));

export const USUAL = {
  mm: { sheets: [{ length: "2440", width: "1220" }] as Row[], kerf: "4", margin: "10" },
  in: { sheets: [{ length: "96", width: "48" }] as Row[], kerf: "1/8", margin: "1/4" },
};

/** A stored history counts characters in the JSON of these, so their keys and order must stay. */
const SETTINGS = {
  unit: "mm",
  kerf: USUAL.mm.kerf,
  margin: USUAL.mm.margin,
  firstCut: "best",
  patternType: "three-stage",
  goal: "order",
  rotate: false,
  title: "",
  minStrip: "",
  maxStrip: "",
  minWaste: "",
  deductEdges: false,
  edgeThickness: "",
  /** Whether the tables show their rarer columns, and those for edge banding. */
  isFull: false,
  showsEdges: false,
};

export type Project = Readonly<
  typeof SETTINGS & {
    version: 1;
    parts: readonly Row[];
    sheets: readonly Row[];
    /** The options that have settled refusals. */
    choices: Choices;
    plan?: KeptPlan;
  }
>;

export const EXAMPLE: Project = {
  version: 1,
  ...SETTINGS,
  parts: EXAMPLE_PARTS,
  sheets: USUAL.mm.sheets,
  choices: {},
};
export const BLANK_ROW: Record<List, Row> = { parts: { quantity: "1" }, sheets: {} };
/** Among the choices: why a file's list cannot be planned on a single sheet. The library refuses that. */
export const ONE_SHEET_RULE = "oneSheetRule";
export const EDGES = ["edgel1", "edgel2", "edgew1", "edgew2"];

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isRow(value: unknown): value is Row {
  return isRecord(value) && Object.values(value).every((cell) => typeof cell === "string");
}

function isRows(value: unknown): value is Row[] {
  return Array.isArray(value) && value.every(isRow);
}

/** The library checks the result itself, before it is shown. */
export function planOf(value: unknown): KeptPlan | undefined {
  const isNote = (note: unknown): boolean =>
    isRecord(note) &&
    [note.place, note.cause].every((text) => typeof text === "string") &&
    Array.isArray(note.choices);
  const isWhole =
    isRecord(value) &&
    isRecord(value.result) &&
    [value.result.cuts, value.result.cut_length].every(Number.isFinite) &&
    Array.isArray(value.warnings) &&
    value.warnings.every(isNote);
  return isWhole ? (value as unknown as KeptPlan) : undefined;
}

/** The project in what storage or a file holds, if that is one. */
export function projectOf(saved: unknown): Project | undefined {
  if (!isRecord(saved) || saved.version !== 1) return undefined;
  const { parts, sheets, choices = {} } = saved;
  if (!isRows(parts) || !isRows(sheets) || !isRow(choices)) return undefined;
  // A list that does not name these was planned in two stages, and its parts could turn.
  const defaults = { ...SETTINGS, patternType: "two-stage", rotate: true };
  const settings = Object.entries(defaults).map(([key, usual]) => [
    key,
    typeof saved[key] === typeof usual ? saved[key] : usual,
  ]);
  return {
    version: 1,
    ...(Object.fromEntries(settings) as typeof SETTINGS),
    parts,
    sheets,
    choices,
    plan: planOf(saved.plan),
  };
}

export function hasSize(row: Row): boolean {
  return Boolean(row.length) || Boolean(row.width);
}

export function isBlank(row: Row): boolean {
  return Object.entries(row).every(([key, cell]) => !cell || (key === "quantity" && cell === "1"));
}

export function withCells(project: Project, list: List, at: number, cells: Row): Project {
  const rows = project[list].map((row, own) => (own === at ? { ...row, ...cells } : row));
  return { ...project, [list]: rows };
}

/** The rows take the place of the row `at` if that is blank, and otherwise follow it. */
export function withRows(project: Project, list: List, at: number, added: readonly Row[]): Project {
  const rows = project[list];
  const kept = rows.slice(0, isBlank(rows[at] ?? {}) ? Math.max(at, 0) : at + 1);
  return { ...project, [list]: [...kept, ...added, ...rows.slice(at + 1)] };
}

export function withChoice(project: Project, setting: string, choice?: string): Project {
  const others = Object.entries(project.choices).filter(([other]) => other !== setting);
  const choices = Object.fromEntries(
    choice === undefined ? others : [...others, [setting, choice]],
  );
  return { ...project, choices };
}

/** For another list of parts. The decimal mark stays, as the sheets and whatever is typed next rely on it. */
export function withoutChoices(project: Project): Project {
  const { decimal } = project.choices;
  return { ...project, choices: decimal ? { decimal } : {} };
}

/** Answers a refusal. What the form or the table has a place for goes there, where it can be seen. */
export function withAnswer(project: Project, setting: string, value: string): Project {
  const isGrade = setting === "material" || setting === "thickness";
  if (isGrade && !project.parts.some((row) => hasSize(row) && row[setting])) {
    const parts = project.parts.map((row) => (hasSize(row) ? { ...row, [setting]: value } : row));
    return { ...project, parts };
  }
  if (setting === "unit" || !Object.hasOwn(SETTINGS, setting))
    return withChoice(project, setting, value);
  const isTick = typeof SETTINGS[setting as keyof typeof SETTINGS] === "boolean";
  return { ...project, [setting]: isTick ? value === "true" : value };
}

/** Two 32-bit hashes of a value's JSON: FNV-1a, and the same with another multiplier. */
export function digest(value: unknown): string {
  const text = JSON.stringify(value);
  let [first, second] = [0x811c9dc5, text.length];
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

const NO_SETTINGS = ["parts", "sheets", "choices", "plan", "isFull", "showsEdges"];

/** If the parts name their materials and the sheets do not, the library looks for those in the sheets' names. */
function namesOfBoards({ parts, sheets }: Project): string[] {
  const areRead = parts.some((row) => row.material) && !sheets.some((row) => row.material);
  return areRead
    ? sheets.flatMap(({ name }) => (name && !name.startsWith("Offcut") ? [name] : []))
    : [];
}

/** Changes with whatever can change the layout. Labels, empty rows and most names cannot. */
export function planKey(project: Project): string {
  const rows = (own: readonly Row[]): unknown[] =>
    own.filter(hasSize).map((row) => filled(row, "name", "notes", "cause"));
  const settings = filled(project, ...NO_SETTINGS, "title");
  const inputs = [settings, filled(project.choices), rows(project.parts), rows(project.sheets)];
  return digest([...inputs, ...namesOfBoards(project)]);
}

/** Changes with whatever can change how the plan is written. */
export function reportKey(project: Project): string {
  const { parts, sheets, choices } = project;
  return digest([filled(project, ...NO_SETTINGS), choices, parts, sheets]);
}
