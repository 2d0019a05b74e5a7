// What the user has entered, as text, with its plan. A project is never changed in place.
import type { Note, Plan, Solution } from "twocut/manual";

/** A row of a table: the text of each cell, by the key of its column. */
export type Row = Readonly<Partial<Record<string, string>>>;
/** The text of each option, by its name. */
export type Choices = Row;
/** The page has these two tables. */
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

/** A new visitor sees these parts. */
const EXAMPLE_PARTS: Row[] = [
  { name: "Side", length: "720", width: "560", quantity: "4", rotate: "no" },
  { name: "Door", length: "716", width: "396", quantity: "4", rotate: "no" },
  { name: "Drawer front", length: "596", width: "176", quantity: "3", rotate: "no" },
  { name: "Bottom", length: "564", width: "560", quantity: "2", rotate: "" },
  { name: "Shelf", length: "562", width: "300", quantity: "3", rotate: "" },
  { name: "Rail", length: "564", width: "100", quantity: "4", rotate: "" },
  { name: "Plinth", length: "1600", width: "150", quantity: "1", rotate: "no" },
];

/** The page offers this stock and saw for each unit. */
export const USUAL = {
  mm: { sheet: { length: "2440", width: "1220" }, bars: ["3000", "6000"], kerf: "4", margin: "10" },
  in: { sheet: { length: "96", width: "48" }, bars: ["96", "144"], kerf: "1/8", margin: "1/4" },
};

/** A stored project need not have these settings. While unused, they count in no history and no key. */
const OPTIONAL_SETTINGS = { prefer: "offcut", book: "", cycleCost: "", labels: "piece" };

/**
 * A new visitor has these settings. A stored history counts characters in their JSON, so their keys and
 * order must stay, and a new one goes among the optional ones.
 */
export const SETTINGS = {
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
  /** Whether the tables show their rarer columns. */
  isFull: false,
  /** Whether the table of parts shows its columns for edge banding. */
  showsEdges: false,
  ...OPTIONAL_SETTINGS,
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

/** A new visitor starts with this project. */
export const EXAMPLE: Project = {
  version: 1,
  ...SETTINGS,
  parts: EXAMPLE_PARTS,
  sheets: [USUAL.mm.sheet],
  choices: {},
};
/** A row that is added starts with these cells. */
export const BLANK_ROW: Record<List, Row> = { parts: { quantity: "1" }, sheets: {} };
/** This choice holds why a file's list cannot be planned on a single sheet. The library refuses that. */
export const ONE_SHEET_RULE = "oneSheetRule";
/** This choice is "open" or "answered", once the page has asked whether sizes include their bands. */
export const BAND_QUESTION = "bandQuestion";
/** These choices are the page's own notes, which the user has not made and cannot turn off. */
export const HIDDEN_CHOICES = [ONE_SHEET_RULE, BAND_QUESTION];
/** A part's bands are under these keys. */
export const EDGES = ["edgel1", "edgel2", "edgew1", "edgew2"];

export function withoutUnusedSettings(project: Project): Partial<Project> {
  const usual: Partial<Record<string, unknown>> = OPTIONAL_SETTINGS;
  return Object.fromEntries(Object.entries(project).filter(([key, value]) => value !== usual[key]));
}

export function hasSize(row: Row): boolean {
  return Boolean(row.length) || Boolean(row.width);
}

export function isBlank(row: Row): boolean {
  return Object.entries(row).every(([key, cell]) => !cell || (key === "quantity" && cell === "1"));
}

export function withCells(project: Project, list: List, at: number, cells: Row): Project {
  const rows = project[list].map((row, index) => (index === at ? { ...row, ...cells } : row));
  return { ...project, [list]: rows };
}

/** The rows take the place of the row `at` if that is blank, and otherwise follow it. */
export function withRows(project: Project, list: List, at: number, added: readonly Row[]): Project {
  const rows = project[list];
  const kept = rows.slice(0, isBlank(rows[at] ?? {}) ? Math.max(at, 0) : at + 1);
  return { ...project, [list]: [...kept, ...added, ...rows.slice(at + 1)] };
}

/** Without a `choice`, the setting has none any more. */
export function withChoice(project: Project, setting: string, choice?: string): Project {
  const choices = new Map(Object.entries(project.choices));
  choices.delete(setting);
  if (choice !== undefined) choices.set(setting, choice);
  return { ...project, choices: Object.fromEntries(choices) };
}

/** For another list of parts. The decimal mark stays, as the sheets and whatever is typed next rely on it. */
export function withoutChoices(project: Project): Project {
  const { decimal } = project.choices;
  return { ...project, choices: decimal ? { decimal } : {} };
}

/** Sets an option, as the answer to a refusal does. What the form or the table has a place for goes there, where it can be seen. */
export function withAnswer(project: Project, setting: string, value: string): Project {
  const isGrade = setting === "material" || setting === "thickness";
  if (isGrade && !project.parts.some((row) => hasSize(row) && row[setting])) {
    const parts = project.parts.map((row) => (hasSize(row) ? { ...row, [setting]: value } : row));
    return { ...project, parts };
  }
  if (setting === "unit" || !Object.hasOwn(SETTINGS, setting))
    return withChoice(project, setting, value);
  const isTick = typeof SETTINGS[setting as keyof typeof SETTINGS] === "boolean";
  const answered = { ...project, [setting]: isTick ? value === "true" : value };
  const wasAsked = setting === "deductEdges" && project.choices[BAND_QUESTION] !== undefined;
  return wasAsked ? withChoice(answered, BAND_QUESTION, "answered") : answered;
}
