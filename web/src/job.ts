// Makes an instance and its rules of a project, by way of the library's own reader.
import * as twocut from "twocut/manual";
import { type Project, type Row, digest, hasSize } from "./project.js";
import { stockOf } from "./rows.js";
import { marginsOf } from "./units.js";
import { UNKNOWN, lackingGrades } from "./warnings.js";

export interface Job {
  instance: twocut.Job;
  rules: twocut.Rules;
  /** For each item: its row of the table, from 0. */
  rows: number[];
  notes: twocut.Note[];
}

/** The library's heading for each key of a row. With the name first, "# 2" would be a comment. */
const COMMON = ["length", "width", "name", "quantity", "material", "thickness"];
const HEADINGS: Row = {
  edgel1: "Edge L1",
  edgel2: "Edge L2",
  edgew1: "Edge W1",
  edgew2: "Edge W2",
  finishedlength: "finished length",
  finishedwidth: "finished width",
};
const PART_KEYS = [...COMMON, "rotate", "value", "match", ...Object.keys(HEADINGS)];
const SHEET_KEYS = [...COMMON, "cost", "margin", "defects", "section"];

/** A line for each row, which is empty for one without a size. */
function tableOf(rows: readonly Row[], keys: string[]): string {
  const used = keys.filter(
    (key) => key === "length" || key === "width" || rows.some((row) => hasSize(row) && row[key]),
  );
  const cell = (text = ""): string => `"${text.replace(/\s/g, " ").replaceAll('"', '""')}"`;
  const lines = rows.map((row) => (hasSize(row) ? used.map((key) => cell(row[key])) : []));
  const header = used.map((key) => HEADINGS[key] ?? key);
  return [header, ...lines].map((cells) => cells.join("\t")).join("\n");
}

/** To the library, stock without a width is a bar, and stock without a length a roll. */
function stockRows(project: Project): Row[] {
  const lacking = lackingGrades(project);
  return project.sheets.map((given, at) => {
    const row = { ...given, ...Object.fromEntries(lacking(given).map((key) => [key, UNKNOWN])) };
    const needed = { bar: ["length"], roll: ["width"] }[row.form ?? ""] ?? ["length", "width"];
    const missing = needed.find((side) => !row[side]);
    if (missing && hasSize(row)) {
      const [place, cause] = [`sheet ${at + 1}, ${missing}`, "it is empty"];
      throw new twocut.InputError({ message: `${place}: ${cause}`, place, cause, sheet: at });
    }
    if (row.form === "bar") return { ...row, width: "", section: row.width };
    return row.form === "roll" ? { ...row, length: "" } : row;
  });
}

function rulesOf(project: Project): twocut.Rules {
  const { unit, rotate, firstCut, patternType, choices } = project;
  const optional = [
    "title",
    "minStrip",
    "maxStrip",
    "minWaste",
    "deductEdges",
    "edgeThickness",
  ] as const;
  return {
    ...{
      unit,
      kerf: project.kerf || 0,
      margin: marginsOf(project.margin).join("; ") || 0,
      rotate,
      patternType,
      firstCut,
    },
    ...{
      sheet: choices.sheet,
      cutType: choices.cutType,
      skipOversize: choices.skipOversize === "true",
    },
    ...Object.fromEntries(optional.map((key) => [key, project[key]]).filter(([, value]) => value)),
  } as twocut.Rules;
}

export function jobOf(project: Project): Job {
  const forRules = ["sheet", "cutType", "skipOversize", "partial"];
  const choices = Object.entries(project.choices).filter(([key]) => !forRules.includes(key));
  const { instance, lines, notes } = twocut.read(tableOf(project.parts, PART_KEYS), {
    ...Object.fromEntries(choices),
    sheets: tableOf(stockRows(project), SHEET_KEYS),
    unit: project.unit,
    isForm: true,
  });
  const rows = lines.map((line) => (line ?? 0) - 2);
  instance.items.forEach((item, at) => {
    const row = rows[at] ?? 0;
    const notes = project.parts[row]?.notes;
    Object.assign(item, { number: row + 1 }, notes && { details: [["", notes]] });
  });
  const sheetRows = [...project.sheets.entries()].filter(([, row]) => hasSize(row));
  if (stockOf(instance).length === sheetRows.length)
    stockOf(instance).forEach((own, at) => (own.number = (sheetRows[at]?.[0] ?? at) + 1));
  return { instance, rules: rulesOf(project), rows, notes };
}

/**
 * An instance with its settings for the command line, and the project as typed for the page.
 * A list with a fault has no instance, so that nothing else plans a part of it.
 */
export function projectFile(project: Project): string {
  let content = {};
  try {
    const { instance, rules } = jobOf(project);
    const settings = Object.entries<unknown>({ ...rules, sheet: undefined }).map(([key, value]) => [
      key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
      value,
    ]);
    content = { ...instance, settings: Object.fromEntries(settings) as unknown };
  } catch (error) {
    if (!(error instanceof twocut.InputError)) throw error;
  }
  const page = { goal: project.goal, digest: digest(content), project };
  return JSON.stringify({ ...content, page }, null, 1);
}
