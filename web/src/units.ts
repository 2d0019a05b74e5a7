// Changes a project's unit, and leaves every size as large as it was.
import { type Field, isSize, restated } from "./cells.js";
import { markOf, withPlainNumbers } from "./decimals.js";
import { EDGES, type List, type Project, type Row, USUAL } from "./project.js";

export type Unit = "mm" | "in";

/** Each of these settings holds one size. */
const SIZE_SETTINGS = ["kerf", "minStrip", "maxStrip", "minWaste", "edgeThickness"] as const;
/** Each column with sizes holds this kind of text. */
const FIELDS: Partial<Record<string, Field>> = {
  length: "size",
  width: "size",
  thickness: "size",
  finishedlength: "size",
  finishedwidth: "size",
  margin: "margins",
  defects: "defects",
  ...Object.fromEntries(EDGES.map((key) => [key, "band"])),
};

export function unitOf(project: Project): Unit {
  return project.unit === "in" ? "in" : "mm";
}

/** Spaces may part four margins also where one is a number such as 1 1/2. The library needs ";" there. */
export function partedMargins(text: string): string {
  const margins = text.split(/(?<!^\d+|\s\d+)\s+(?=\d)|\s+(?=\d+(?![\d/]))/);
  const needsParting = margins.length === 4 && margins.every(isSize);
  return needsParting ? margins.join("; ") : text;
}

/** A size that cannot be read yet names its unit, so that mending it does not change that. */
function withUnit(text: string, from: Unit, to: Unit): string {
  if (text.endsWith(` ${to}`)) return text.slice(0, -to.length - 1);
  return /\p{N}[^\p{L}]*$/u.test(text) ? `${text} ${from}` : text;
}

function rowsInUnit(project: Project, list: List, unit: Unit): Row[] {
  const from = unitOf(project);
  const notation = { unit, mark: markOf(project, list) };
  return withPlainNumbers(project, list)[list].map((row) => {
    const cells = { ...row };
    for (const [key, text] of Object.entries(row)) {
      const field = FIELDS[key];
      if (!field || !text) continue;
      // A thickness or a band may be any words.
      const unread = key === "thickness" || field === "band" ? text : withUnit(text, from, unit);
      cells[key] = restated(field, text, from, notation) ?? unread;
    }
    if (row.form === "roll" && row.cost)
      cells.cost = restated("rate", row.cost, from, notation) ?? row.cost;
    return cells;
  });
}

/** Every size stays what it is. No number may be in doubt: see `numberInDoubt`. */
export function inUnit(project: Project, unit: Unit): Project {
  const from = unitOf(project);
  if (from === unit) return project;
  const setting = (field: Field, text: string): string =>
    restated(field, text, from, { unit }) ?? withUnit(text, from, unit);
  const { sheet } = project.choices;
  return {
    ...project,
    ...Object.fromEntries(SIZE_SETTINGS.map((key) => [key, setting("setting", project[key])])),
    margin: setting("margins", partedMargins(project.margin)),
    parts: rowsInUnit(project, "parts", unit),
    sheets: rowsInUnit(project, "sheets", unit),
    choices: { ...project.choices, ...(sheet && { sheet: setting("sheet", sheet) }) },
    unit,
  };
}

/** Where `before` had its unit's usual sheet, kerf or margin, `project` gets its own unit's. */
export function withUsualSaw(project: Project, before: Project): Project {
  const old = USUAL[unitOf(before)];
  const usual = USUAL[unitOf(project)];
  const hadUsualSheet = JSON.stringify(before.sheets) === JSON.stringify([old.sheet]);
  return {
    ...project,
    sheets: hadUsualSheet ? [usual.sheet] : project.sheets,
    kerf: before.kerf === old.kerf ? usual.kerf : project.kerf,
    margin: before.margin === old.margin ? usual.margin : project.margin,
  };
}
