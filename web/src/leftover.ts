// What a plan leaves for the next job: stock, offcuts, and the parts that it has not cut.
import type { Job, Plan } from "twocut/manual";
import { withPlainNumbers } from "./decimals.js";
import { BLANK_ROW, type Project, type Row, isBlank, withoutChoices } from "./project.js";
import { notationOf, sheetRows, stockOf } from "./rows.js";
import type { Outcome } from "./tasks.js";
import { UNKNOWN } from "./warnings.js";

/** The library names offcuts so. */
const OFFCUT_NAME = /^Offcut \d+$/;

function withoutUnknown(row: Row): Row {
  return Object.fromEntries(Object.entries(row).filter(([, cell]) => cell !== UNKNOWN));
}

/** Every row stays as it is typed, less the sheets that the plan takes. The new offcuts follow. */
function sheetsLeft(project: Project, { instance }: Outcome, plan: Plan, leftover: Job): Row[] {
  const rows: (Row | undefined)[] = [...withPlainNumbers(project, "sheets").sheets];
  const left = sheetRows(leftover, notationOf(project));
  for (const [size, sheet] of stockOf(instance).entries()) {
    const at = (sheet.number ?? size + 1) - 1;
    const row = rows[at];
    // Defects describe one sheet, unless a number says otherwise.
    const count = sheet.count ?? (sheet.defects?.length ? 1 : undefined);
    const isRoll = sheet.length === undefined;
    if (!row || count === undefined || isRoll) continue;
    const patterns = plan.patterns.filter((pattern) => pattern.sheet === size);
    if (patterns.length === 0 && (count > 0 || !OFFCUT_NAME.test(row.name ?? ""))) continue;
    const rest = patterns.reduce((sum, pattern) => sum - pattern.sheets, count);
    // The library keeps the last offcut's row even if it is used up, so that no number comes twice.
    const isKept = left.some(({ name, quantity }) => quantity === "0" && name === row.name);
    rows[at] = rest > 0 || isKept ? { ...row, quantity: String(rest) } : undefined;
  }
  const names = new Set(stockOf(instance).map(({ name }) => name));
  const offcuts = left.filter(({ name = "" }) => OFFCUT_NAME.test(name) && !names.has(name));
  return [...rows.filter((row) => row !== undefined), ...offcuts.map(withoutUnknown)];
}

function partsLeft(project: Project, { instance, rows }: Outcome, plan: Plan): Row[] {
  const left: (Row | undefined)[] = [...withPlainNumbers(project, "parts").parts];
  const skipped = new Set(plan.skipped);
  const uncut = new Map(plan.uncut?.map(({ item, count }) => [item, String(count)]));
  for (const [item, row] of rows.entries()) {
    if (skipped.has(item) || instance.items[item]?.demand === 0) continue;
    const quantity = uncut.get(item);
    left[row] = quantity ? { ...left[row], quantity } : undefined;
  }
  return left.filter((row) => row !== undefined).filter((row) => !isBlank(row));
}

/** `leftover` is the library's table of what the plan leaves of the sheets that it was given. */
export function nextJob(project: Project, outcome: Outcome, plan: Plan, leftover: Job): Project {
  const parts = partsLeft(project, outcome, plan);
  return {
    ...withoutChoices(project),
    sheets: sheetsLeft(project, outcome, plan, leftover),
    parts: parts.length ? parts : [BLANK_ROW.parts],
    title: parts.length ? project.title : "",
  };
}
