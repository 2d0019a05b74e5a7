// Makes an instance and its rules of a project, by way of the library's own reader.
import * as twocut from "twocut/manual";
import type { Project, Row } from "./project.js";

export interface Job {
  instance: twocut.Instance;
  rules: twocut.Rules;
  /** For each item: its row of the table, from 0. */
  rows: number[];
  notes: twocut.Note[];
}

/** With the name first, one such as "# 2" would be a comment. */
const COMMON = ["length", "width", "name", "quantity", "material", "thickness"];

function hasSize(row: Row): boolean {
  return Boolean(row.length) || Boolean(row.width);
}

/** A line for each row, which is empty for one without a size. */
function tableOf(rows: Row[], headings: string[]): string {
  const used = headings.filter(
    (key) => key === "length" || key === "width" || rows.some((row) => hasSize(row) && row[key]),
  );
  const cell = (text = ""): string => `"${text.replace(/\s/g, " ").replaceAll('"', '""')}"`;
  const lines = rows.map((row) => (hasSize(row) ? used.map((key) => cell(row[key])) : []));
  return [used, ...lines].map((cells) => cells.join("\t")).join("\n");
}

export function jobOf(project: Project): Job {
  const { sheet, cutType, skipOversize, ...choices } = project.choices;
  const { unit, rotate, firstCut, patternType } = project;
  const saw = { kerf: project.kerf || 0, margin: project.margin || 0 };
  const rules = {
    unit,
    rotate,
    firstCut,
    patternType,
    sheet,
    cutType,
    ...saw,
    skipOversize: skipOversize === "true",
  };
  const parts = tableOf(project.parts, [...COMMON, "rotate", "value"]);
  const sheets = tableOf(project.sheets, [...COMMON, "cost"]);
  const { instance, lines, notes } = twocut.read(parts, { sheets, unit, isForm: true, ...choices });
  const rows = lines.map((line) => (line ?? 0) - 2);
  instance.items.forEach((item, at) => {
    const row = rows[at] ?? 0;
    const notes = project.parts[row]?.notes;
    Object.assign(item, { number: row + 1 }, notes && { details: [["", notes]] });
  });
  const sheetRows = [...project.sheets.entries()].filter(([, row]) => hasSize(row));
  if (instance.sheets?.length === sheetRows.length)
    instance.sheets.forEach((own, at) => (own.number = (sheetRows[at]?.[0] ?? at) + 1));
  return { instance, rules: rules as twocut.Rules, rows, notes };
}

/** An instance with its settings, which the command line reads too. */
export function projectFile(project: Project): string {
  const { instance, rules } = jobOf(project);
  const { unit, kerf, margin, rotate } = rules;
  const settings = {
    ...{ unit, kerf, margin, rotate },
    pattern_type: rules.patternType,
    first_cut: rules.firstCut,
    cut_type: rules.cutType,
    skip_oversize: rules.skipOversize,
  };
  return JSON.stringify({ ...instance, settings, page: { goal: project.goal } }, null, 1);
}
