// What the user has entered, as text, and how it is kept.
import type { Instance, Item, Sheet, Size } from "twocut/manual";
import { exactly } from "./tape.js";

export type Row = Partial<Record<string, string>>;
export type Choices = Partial<Record<string, string>>;

export interface Project {
  version: 1;
  parts: Row[];
  sheets: Row[];
  unit: string;
  kerf: string;
  margin: string;
  firstCut: string;
  patternType: string;
  goal: string;
  rotate: boolean;
  /** Whether the tables show their rarer columns. */
  isFull: boolean;
  /** The options that have settled refusals. */
  choices: Choices;
}

const KEY = "twocut";
/** The most items that the library takes. */
const MOST_ROWS = 50_000;
const USUAL = {
  mm: { sheets: [{ length: "2440", width: "1220" }], kerf: "4", margin: "10" },
  in: { sheets: [{ length: "96", width: "48" }], kerf: "1/8", margin: "1/4" },
};
const EXAMPLE = [
  ["Side", "720", "560", "4", "no"],
  ["Door", "716", "396", "4", "no"],
  ["Drawer front", "596", "176", "3", "no"],
  ["Bottom", "564", "560", "2", ""],
  ["Shelf", "562", "300", "3", ""],
  ["Rail", "564", "100", "4", ""],
  ["Plinth", "1600", "150", "1", "no"],
];

function example(): Project {
  const parts = EXAMPLE.map(([name, length, width, quantity, rotate]) => ({
    name,
    length,
    width,
    quantity,
    rotate,
  }));
  const saw = {
    unit: "mm",
    firstCut: "best",
    patternType: "three-stage",
    goal: "order",
    rotate: true,
  };
  return { version: 1, parts, ...structuredClone(USUAL.mm), ...saw, isFull: false, choices: {} };
}

export function restore(): Project {
  try {
    const saved = JSON.parse(localStorage.getItem(KEY) ?? "{}") as Partial<Project>;
    const isWhole =
      saved.version === 1 && [saved.parts, saved.sheets].every((rows) => rows?.every(Boolean));
    // A list that names no type was planned in two stages.
    return isWhole ? { ...example(), patternType: "two-stage", ...saved } : example();
  } catch {
    return example();
  }
}

/** Whether the browser took it. */
export function save(project: Project): boolean {
  try {
    localStorage.setItem(KEY, JSON.stringify(project));
    return true;
  } catch {
    return false;
  }
}

/** The usual sheet and saw become the new unit's. Any other keep their size by naming their unit. */
export function changeUnit(project: Project, unit: "mm" | "in"): void {
  const [before, usual] = [project.unit, project.unit === "in" ? USUAL.in : USUAL.mm];
  if (unit === before) return;
  const kept = (size = ""): string =>
    /\d$/.test(size) && size !== "0"
      ? `${size} ${before}`
      : size.replace(new RegExp(` ${unit}$`), "");
  const hasUsualSheet = JSON.stringify(project.sheets) === JSON.stringify(usual.sheets);
  const own = project.sheets.map((row) => ({
    ...row,
    length: kept(row.length),
    width: kept(row.width),
  }));
  project.sheets = hasUsualSheet ? structuredClone(USUAL[unit].sheets) : own;
  for (const key of ["kerf", "margin"] as const) {
    project[key] = project[key] === usual[key] ? USUAL[unit][key] : kept(project[key]);
  }
  project.unit = unit;
}

/** The unit that the library works in for these entries, if they name any. */
function unitOf(entries: { length: Size; width: Size }[]): string | undefined {
  const named = new Set(
    entries.flatMap((entry) =>
      [entry.length, entry.width].map((side) => String(side).split(" ")[1]),
    ),
  );
  return ["mm", "cm", "dm", "m", "in", "ft"].find((unit) => named.has(unit));
}

function text(value: Size | null | undefined): string {
  return String(value ?? "");
}

/** A size without a unit has the list's, which need not be the page's. */
function sizeOf(value: Size, unit: string | undefined, pageUnit: string): string {
  const size = unit ? String(value).replace(/\d$/, `$& ${unit}`) : String(value);
  return exactly(size.replace(new RegExp(` ${pageUnit}$`), ""), pageUnit);
}

function rowOf(entry: Item | Sheet, unit: string | undefined, pageUnit: string): Row {
  return {
    name: text(entry.name),
    length: sizeOf(entry.length, unit, pageUnit),
    width: sizeOf(entry.width, unit, pageUnit),
    material: text(entry.material),
    thickness: exactly(text(entry.thickness), ""),
  };
}

function sheetRows(sheets: Sheet[], unit: string | undefined, pageUnit: string): Row[] {
  const row = (sheet: Sheet): Row => ({
    ...rowOf(sheet, unit, pageUnit),
    quantity: text(sheet.count),
    cost: text(sheet.cost),
  });
  return sheets.map(row);
}

/** What has been read is no longer in doubt about a point before three digits. */
function settleDecimals(project: Project): void {
  const hasThreeDecimals = ({ length, width, value, cost, thickness }: Row): boolean =>
    [length, width, value, cost, thickness].some((cell = "") => /^\d{1,3}\.\d{3}(?!\d)/.test(cell));
  if (project.unit !== "in" && [...project.parts, ...project.sheets].some(hasThreeDecimals))
    project.choices.decimal = "point";
}

/** The project for the next job: these sheets, and no parts yet. */
export function withLeftover(before: Project, sheets: Sheet[]): Project {
  const project = { ...structuredClone(before), parts: [{ quantity: "1" }], choices: {} };
  project.sheets = sheetRows(sheets, undefined, project.unit);
  settleDecimals(project);
  return project;
}

/** The project with the parts of a file, and with its sheets and saw if it has any. */
export function withInstance(before: Project, instance: Instance): Project {
  const project = { ...structuredClone(before), parts: [] as Row[], choices: {} as Choices };
  const [settings, sheets] = [
    instance.settings ?? {},
    instance.sheets ?? (instance.sheet ? [instance.sheet] : []),
  ];
  const unit = settings.unit?.toString() ?? unitOf(instance.items) ?? unitOf(sheets);
  if (unit) changeUnit(project, unit === "in" || unit === "ft" ? "in" : "mm");
  const size = (value: Size): string => sizeOf(value, unit, project.unit);
  for (const item of instance.items) {
    // A part keeps its number, so an empty row of a project stays.
    const row = Math.min(item.number ?? 0, MOST_ROWS);
    while (project.parts.length + 1 < row) project.parts.push({ quantity: "1" });
    project.parts.push({
      ...rowOf(item, unit, project.unit),
      quantity: String(item.demand ?? "unlimited"),
      value: text(item.value),
      rotate: item.rotate === undefined ? "" : item.rotate ? "yes" : "no",
      notes: (item.details ?? []).map((pair) => pair.filter(Boolean).join(": ")).join("; "),
    });
  }
  if (sheets.length > 0) {
    // A file that brings its sheets brings its saw too, or means none.
    project.sheets = sheetRows(sheets, unit, project.unit);
    [project.kerf, project.margin] = ["0", "0"];
  }
  project.kerf = settings.kerf === undefined ? project.kerf : size(String(settings.kerf));
  project.margin = settings.margin === undefined ? project.margin : size(String(settings.margin));
  if (settings.rotate !== undefined) project.rotate = String(settings.rotate) === "true";
  if (String(settings.skip_oversize) === "true") project.choices.skipOversize = "true";
  settleDecimals(project);
  project.firstCut = String(settings.first_cut ?? project.firstCut);
  project.patternType = String(settings.pattern_type ?? project.patternType);
  if (settings.cut_type) project.choices.cutType = String(settings.cut_type);
  if (project.parts.some((part) => part.quantity === "unlimited")) project.goal = "sheet";
  project.isFull = [...project.parts, ...project.sheets].some(
    (row) => Boolean(row.thickness) || Boolean(row.value) || Boolean(row.notes),
  );
  return project;
}
