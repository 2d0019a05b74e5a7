// Changes a project's unit.
import { type Project, type Row, USUAL, withChoice } from "./project.js";
import { asFraction, isOnTape } from "./tape.js";

export type Unit = "mm" | "in";

const MILLIMETRES_PER_INCH = 25.4;
const SIZE_SETTINGS = ["kerf", "minStrip", "maxStrip", "minWaste", "edgeThickness"] as const;
const SIZE_CELLS = ["length", "width", "thickness", "finishedlength", "finishedwidth"];
/** A number that reads only one way: 1.200 may be 1200. */
const DECIMAL = /^(\d+([.,](\d{1,2}|\d{4,}))?|0?[.,]\d+)$/;
const THREE_DECIMALS = /^[1-9]\d{0,2}\.\d{3}(?!\d)/;

export function unitOf(project: Project): Unit {
  return project.unit === "in" ? "in" : "mm";
}

function numberOf(size: string, unit: Unit): number {
  const [, whole = "0", numerator, denominator] = /^(?:(\d+)[ -])?(\d+)\/(\d+)$/.exec(size) ?? [];
  if (numerator) return Number(whole) + Number(numerator) / Number(denominator);
  const isPlain = DECIMAL.test(size) || (unit === "in" && THREE_DECIMALS.test(size));
  return isPlain ? Number(size.replace(",", ".")) : NaN;
}

/** The same size exactly: as a number of the other unit if it is a short one, else with its own. */
function converted(size: string, from: Unit, to: Unit, mark = "."): string {
  if (size.endsWith(` ${to}`)) return size.slice(0, -to.length - 1);
  if (!/^[\d\s.,/¼-¾⅐-⅞~-]+$/.test(size)) return size;
  const number = numberOf(size, from);
  const other = to === "mm" ? number * MILLIMETRES_PER_INCH : number / MILLIMETRES_PER_INCH;
  const short = Number(other.toFixed(6));
  if (!(Math.abs(short - other) < 1e-10)) return `${size} ${from}`;
  if (to === "mm") return String(short).replace(".", mark);
  return isOnTape(short) ? asFraction(short) : `${size} ${from}`;
}

/** One margin or four. Spaces may part them, also where one is a number such as 1 1/2. */
export function marginsOf(text: string): string[] {
  const ways = [/\s*;\s*/, /\s*,\s*/, /\s+/, /(?<!^\d+|\s\d+)\s+(?=\d)|\s+(?=\d+(?![\d/]))/];
  return ways.map((between) => text.split(between)).find((own) => own.length === 4) ?? [text];
}

/** A point before three digits that the page itself wrote is a decimal mark. */
export function withPlainDecimals(project: Project): Project {
  const cells = (row: Row): string[] =>
    [...SIZE_CELLS, "value", "cost"].map((key) => row[key] ?? "");
  const isInDoubt = [...project.parts, ...project.sheets]
    .flatMap(cells)
    .some((cell) => THREE_DECIMALS.test(cell));
  const needs = isInDoubt && project.unit !== "in" && !project.choices.decimal;
  return needs ? withChoice(project, "decimal", "point") : project;
}

/** Every size stays what it is. */
export function inUnit(project: Project, unit: Unit): Project {
  const from = unitOf(project);
  if (from === unit) return project;
  const size = (text: string): string => converted(text, from, unit);
  const margin = (text: string): string => marginsOf(text).map(size).join("; ");
  const cell = (key: string, text = ""): string => {
    if (key === "margin") return margin(text);
    if (key === "defects") return text.replace(/[^;,x×]+/g, (own) => size(own.trim()));
    const mark = project.choices.decimal === "comma" ? "," : ".";
    return SIZE_CELLS.includes(key) ? converted(text, from, unit, mark) : text;
  };
  const row = (own: Row): Row =>
    Object.fromEntries(Object.entries(own).map(([key, text]) => [key, cell(key, text)]));
  return withPlainDecimals({
    ...project,
    ...Object.fromEntries(SIZE_SETTINGS.map((key) => [key, size(project[key])])),
    margin: margin(project.margin),
    parts: project.parts.map(row),
    sheets: project.sheets.map(row),
    unit,
  });
}

/** Where `before` had its unit's usual sheet, kerf or margin, `project` gets its own unit's. */
export function withUsualSaw(project: Project, before: Project): Project {
  const [old, usual] = [USUAL[unitOf(before)], USUAL[unitOf(project)]];
  const keys = (["sheets", "kerf", "margin"] as const).filter(
    (key) => JSON.stringify(before[key]) === JSON.stringify(old[key]),
  );
  return { ...project, ...Object.fromEntries(keys.map((key) => [key, usual[key]])) };
}
