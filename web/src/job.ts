// Makes an instance and its rules of a project, by way of the library's own reader.
import * as twocut from "twocut/manual";
import { quoted } from "./cells.js";
import { ONE_SHEET_RULE, type Project, type Row, digest, hasSize, isBlank } from "./project.js";
import { stockOf } from "./rows.js";
import { partedMargins } from "./units.js";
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
const PART_KEYS = [...COMMON, "rotate", "grain", "value", "match", ...Object.keys(HEADINGS)];
const SHEET_KEYS = [...COMMON, "cost", "margin", "defects", "section"];

/** A line for each row, which is empty for one without a size. */
function tableOf(rows: readonly Row[], keys: string[]): string {
  const used = keys.filter(
    (key) => key === "length" || key === "width" || rows.some((row) => hasSize(row) && row[key]),
  );
  const lines = rows.map((row) => (hasSize(row) ? used.map((key) => quoted(row[key])) : []));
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
  const optional = ["minStrip", "maxStrip", "minWaste", "edgeThickness"] as const;
  return {
    ...{
      unit,
      kerf: project.kerf || 0,
      margin: partedMargins(project.margin) || 0,
      rotate,
      // An empty one too, or a kept plan would bring back its own.
      title: project.title,
      deductEdges: project.deductEdges,
      patternType,
      firstCut,
    },
    ...{
      sheet: choices.sheet,
      cutType: choices.cutType,
      skipOversize: choices.skipOversize === "true",
      ignoreRules: choices.ignoreRules === "true" || undefined,
    },
    ...Object.fromEntries(optional.map((key) => [key, project[key]]).filter(([, value]) => value)),
  } as twocut.Rules;
}

function readTables(project: Project, sheets: Row[]): twocut.Reading {
  const forRules = ["sheet", "cutType", "skipOversize", "partial", "ignoreRules", ONE_SHEET_RULE];
  const choices = Object.entries(project.choices).filter(([key]) => !forRules.includes(key));
  return twocut.read(tableOf(project.parts, PART_KEYS), {
    ...Object.fromEntries(choices),
    sheets: tableOf(sheets, SHEET_KEYS),
    unit: project.unit,
    isForm: true,
  });
}

/** The row of each of the job's `count` sheets, from 1. Choosing a material leaves some rows out. */
function sheetNumbers(project: Project, count: number): number[] {
  const numbered = stockRows(project).map((row, at) => ({ ...row, name: String(at + 1) }));
  const sized = numbered.filter(hasSize);
  const used = sized.length === count ? sized : stockOf(readTables(project, numbered).instance);
  return used.map(({ name }) => Number(name));
}

/** Each row that gives no piece, with the cause. `planned` are the rows that the job has. */
function notCutOf({ parts }: Project, planned: number[], read: twocut.NotCut[]): twocut.NotCut[] {
  const inJob = new Set(planned);
  const causes = new Map(read.map(({ line, cause }) => [(line ?? 0) - 2, cause]));
  const causeOf = (row: Row, at: number): string | undefined => {
    if (!hasSize(row)) return isBlank(row) ? undefined : (row.cause ?? "it has no size");
    if (/^0+$/.test(row.quantity ?? "")) return "the number is 0";
    if (inJob.has(at)) return undefined;
    return causes.get(at) ?? "it is not of the chosen material or thickness";
  };
  return parts.flatMap((row, at) => {
    const cause = causeOf(row, at);
    const name = row.name ? `${row.name} (part ${at + 1})` : `Part ${at + 1}`;
    return cause ? [{ line: null, name, cause }] : [];
  });
}

export function jobOf(project: Project): Job {
  const { instance, lines, notes, notCut } = readTables(project, stockRows(project));
  const rows = lines.map((line) => (line ?? 0) - 2);
  instance.items.forEach((item, at) => {
    const row = rows[at] ?? 0;
    const notes = project.parts[row]?.notes;
    Object.assign(item, { number: row + 1 }, notes && { details: [["", notes]] });
  });
  instance.not_cut = notCutOf(project, rows, notCut);
  const cause = project.choices[ONE_SHEET_RULE];
  if (cause) instance.unhonoured_rule = { place: "", line: null, cause };
  const numbers = sheetNumbers(project, stockOf(instance).length);
  for (const [at, sheet] of stockOf(instance).entries()) sheet.number = numbers[at];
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
    const settings = Object.entries<unknown>({
      ...rules,
      sheet: undefined,
      ignoreRules: undefined,
    }).map(([key, value]) => [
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
