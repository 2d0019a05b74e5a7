// What the user has entered, as text, and how it is kept.
import type { Instance, Size } from "twocut/manual";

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

/** The project with the parts of a file, and with its sheets and saw if it has any. */
export function withInstance(before: Project, instance: Instance): Project {
  const project = { ...structuredClone(before), choices: {} as Choices };
  const [settings, sheets] = [
    instance.settings ?? {},
    instance.sheets ?? (instance.sheet ? [instance.sheet] : []),
  ];
  const unit = settings.unit?.toString() ?? unitOf(instance.items) ?? unitOf(sheets);
  if (unit) changeUnit(project, unit === "in" || unit === "ft" ? "in" : "mm");
  const text = (value: Size | null | undefined): string => String(value ?? "");
  // A size without a unit has the list's, which need not be the page's.
  const size = (value: Size): string =>
    String(value)
      .replace(/\d$/, unit ? `$& ${unit}` : "$&")
      .replace(new RegExp(` ${project.unit}$`), "");
  const common = (entry: Instance["items"][number]): Row => ({
    name: text(entry.name),
    length: size(entry.length),
    width: size(entry.width),
    material: text(entry.material),
    thickness: text(entry.thickness),
  });
  project.parts = instance.items.map((item) => ({
    ...common(item),
    quantity: String(item.demand ?? "unlimited"),
    value: text(item.value),
    rotate: item.rotate === undefined ? "" : item.rotate ? "yes" : "no",
  }));
  if (sheets.length > 0) {
    // A file that brings its sheets brings its saw too, or means none.
    project.sheets = sheets.map((sheet) => ({
      ...common(sheet),
      quantity: text(sheet.count),
      cost: text(sheet.cost),
    }));
    [project.kerf, project.margin] = ["0", "0"];
  }
  project.kerf = settings.kerf === undefined ? project.kerf : size(String(settings.kerf));
  project.margin = settings.margin === undefined ? project.margin : size(String(settings.margin));
  if (settings.rotate !== undefined) project.rotate = String(settings.rotate) === "true";
  if (String(settings.skip_oversize) === "true") project.choices.skipOversize = "true";
  // The file has been read, so a point before three digits is no longer in doubt.
  const hasThreeDecimals = ({ length, width, value, cost, thickness }: Row): boolean =>
    [length, width, value, cost, thickness].some((cell = "") => /^\d{1,3}\.\d{3}(?!\d)/.test(cell));
  if (project.unit !== "in" && [...project.parts, ...project.sheets].some(hasThreeDecimals))
    project.choices.decimal = "point";
  project.firstCut = String(settings.first_cut ?? project.firstCut);
  project.patternType = String(settings.pattern_type ?? project.patternType);
  if (settings.cut_type) project.choices.cutType = String(settings.cut_type);
  if (project.parts.some((part) => part.quantity === "unlimited")) project.goal = "sheet";
  project.isFull = [...project.parts, ...project.sheets].some(
    (row) => Boolean(row.thickness) || Boolean(row.value),
  );
  return project;
}
