// Makes an instance and its rules of a project, by way of the library's own reader.
import * as twocut from "twocut/manual";
import { attempt, isRefused } from "./attempts.js";
import { refuseOpenBandQuestion } from "./bands.js";
import { quoted } from "./cells.js";
import { digest } from "./keys.js";
import { HIDDEN_CHOICES, ONE_SHEET_RULE, type Project, type Row } from "./project.js";
import { hasSize, isBlank } from "./project.js";
import { stockOf } from "./rows.js";
import { partedMargins } from "./units.js";
import { UNKNOWN, lackingGrades } from "./warnings.js";

export interface Job {
  instance: twocut.Job;
  rules: twocut.Rules;
  labels: twocut.PrintOptions["labels"];
  /** For each item: its row of the table, from 0. */
  rows: number[];
  notes: twocut.Note[];
}

/** Both tables start with these columns. With the name first, a row named "# 2" would be a comment. */
const COMMON_KEYS = ["length", "width", "name", "quantity", "material", "thickness"];
/** The library knows these keys by another heading. */
const HEADINGS: Row = {
  edgel1: "Edge L1",
  edgel2: "Edge L2",
  edgew1: "Edge W1",
  edgew2: "Edge W2",
  finishedlength: "finished length",
  finishedwidth: "finished width",
};
/** The library reads these columns of the parts. */
const PART_KEYS = [...COMMON_KEYS, "rotate", "grain", "value", "match", ...Object.keys(HEADINGS)];
/** The library reads these columns of the sheets. */
const SHEET_KEYS = [...COMMON_KEYS, "cost", "margin", "defects", "section"];
/** These choices are for the planning, and all others are for the reader. */
const PLANNING_CHOICES = ["sheet", "cutType", "skipOversize", "partial", "ignoreRules"];
/** A table's first row is on this line, below its header. */
const FIRST_LINE = 2;

function rowAt(line: number | null): number {
  return (line ?? 0) - FIRST_LINE;
}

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
      const place = `sheet ${at + 1}, ${missing}`;
      const cause = "it is empty";
      throw new twocut.InputError({ message: `${place}: ${cause}`, place, cause, sheet: at });
    }
    if (row.form === "bar") return { ...row, width: "", section: row.width };
    return row.form === "roll" ? { ...row, length: "" } : row;
  });
}

function rulesOf(project: Project): twocut.Rules {
  const { choices } = project;
  const given = (text: string): string | undefined => text || undefined;
  const forAnOrder = {
    prefer: project.prefer === "offcut" ? undefined : project.prefer,
    book: given(project.book),
    cycleCost: project.book ? given(project.cycleCost) : undefined,
  };
  return {
    unit: project.unit,
    kerf: project.kerf || 0,
    margin: partedMargins(project.margin) || 0,
    rotate: project.rotate,
    // An empty one too, or a kept plan would bring back its own.
    title: project.title,
    deductEdges: project.deductEdges,
    patternType: project.patternType,
    firstCut: project.firstCut,
    sheet: choices.sheet,
    cutType: choices.cutType,
    skipOversize: choices.skipOversize === "true",
    ignoreRules: choices.ignoreRules === "true" || undefined,
    minStrip: given(project.minStrip),
    maxStrip: given(project.maxStrip),
    minWaste: given(project.minWaste),
    edgeThickness: given(project.edgeThickness),
    ...(project.goal === "order" && forAnOrder),
  } as twocut.Rules;
}

function readTables(project: Project, sheets: Row[]): twocut.Reading {
  const choices = Object.entries(project.choices).filter(
    ([key]) => !PLANNING_CHOICES.includes(key) && !HIDDEN_CHOICES.includes(key),
  );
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
  const causes = new Map(read.map(({ line, cause }) => [rowAt(line), cause]));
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

/** A label's text as its headings and values again, by which the library finds angles and tells parts apart. */
function detailsOf(labelText: string): twocut.Item["details"] {
  return labelText.split("; ").map((detail) => {
    const [, heading = "", value = detail] = /^(.+?): (.+)$/.exec(detail) ?? [];
    return [heading, value];
  });
}

export function jobOf(project: Project): Job {
  const { instance, lines, notes, notCut } = readTables(project, stockRows(project));
  refuseOpenBandQuestion(project);
  const rows = lines.map(rowAt);
  for (const [at, item] of instance.items.entries()) {
    const row = rows[at] ?? 0;
    const labelText = project.parts[row]?.notes;
    item.number = row + 1;
    if (labelText) item.details = detailsOf(labelText);
  }
  instance.not_cut = notCutOf(project, rows, notCut);
  const cause = project.choices[ONE_SHEET_RULE];
  if (cause) instance.unhonoured_rule = { place: "", line: null, cause };
  const numbers = sheetNumbers(project, stockOf(instance).length);
  for (const [at, sheet] of stockOf(instance).entries()) sheet.number = numbers[at];
  const labels = project.labels as Job["labels"];
  return { instance, rules: rulesOf(project), labels, rows, notes };
}

/** The rules as an instance carries them. */
function settingsOf(rules: twocut.Rules): object {
  const carried = Object.entries<unknown>({ ...rules, sheet: undefined, ignoreRules: undefined });
  const inSnakeCase = (name: string): string =>
    name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  return Object.fromEntries(carried.map(([name, value]) => [inSnakeCase(name), value]));
}

/**
 * An instance with its settings for the command line, and the project as typed for the page.
 * A list with a fault has no instance, so that nothing else plans a part of it.
 */
export function projectFile(project: Project): string {
  const job = attempt(() => jobOf(project));
  const content = isRefused(job) ? {} : { ...job.instance, settings: settingsOf(job.rules) };
  const page = { goal: project.goal, digest: digest(content), project };
  return JSON.stringify({ ...content, page }, null, 1);
}
