// Makes rows and settings of what the library has read.
import type { Defect, FaultyRow, Job, NotCut, Part, Reading, Size, Stock } from "twocut/manual";
import { type Field, type Notation, readWith, restated } from "./cells.js";
import { rotateCell, withGrain } from "./grain.js";
import { BLANK_ROW, type Choices, EDGES, type Project, type Row } from "./project.js";
import { ONE_SHEET_RULE, hasSize, withoutChoices } from "./project.js";
import { traced } from "./rereading.js";
import { inUnit, withUsualSaw } from "./units.js";

/** What a file holds. */
export type Content = Pick<
  Reading,
  "lines" | "faultyRows" | "notCut" | "notCutForms" | "columns"
> & { instance: Job };

/** The library takes at most this many items. */
const MOST_ROWS = 50_000;
/** These settings take nothing off a sheet, and limit no cut. */
const NO_SAW = { kerf: "0", margin: "0", minStrip: "", maxStrip: "", minWaste: "", book: "" };
/** A part's sides are under these keys. */
const SIDE_KEYS = ["length", "width", "finishedlength", "finishedwidth"];
/** The table has these roles of a file's columns under the same key. */
const FORM_KEYS = [
  ...SIDE_KEYS,
  ...EDGES,
  "name",
  "material",
  "thickness",
  "value",
  "match",
  "rotate",
];

/** Writes a file's sizes as the page's cells have them. */
type Writer = (sizes: Size | undefined, field?: Field) => string;

function text(value: Size | null | undefined): string {
  return String(value ?? "");
}

/** Whether an instance's switch is on. */
export function isSet(value: unknown): boolean {
  return value === true || value === "true";
}

export function stockOf(instance: Job): Stock[] {
  return instance.sheets ?? (instance.sheet ? [instance.sheet] : []);
}

/** The smallest unit that a side of these names, as in "720 mm". */
function unitNamedBy(entries: (Part | Stock)[]): string | undefined {
  const sides = entries.flatMap(({ length, width }) => [length, width]);
  const units = new Set(sides.map((side) => text(side).split(" ")[1]));
  return ["mm", "cm", "dm", "m", "in", "ft"].find((unit) => units.has(unit));
}

/** The unit that the library works in for this file, if it names any. */
function unitOfFile(instance: Job): string | undefined {
  const asked = instance.settings?.unit?.toString();
  return asked ?? unitNamedBy(instance.items) ?? unitNamedBy(stockOf(instance));
}

export function notationOf({ unit, choices }: Project): Notation {
  return { unit, mark: choices.decimal };
}

/** A size without a unit has the file's, which need not be the page's. */
function writerOf(instance: Job, notation: Notation): Writer {
  const unit = unitOfFile(instance) ?? notation.unit;
  return (sizes, field = "size") => restated(field, text(sizes), unit, notation) ?? text(sizes);
}

/** A number of the library's, written so that no table takes its point for anything else. */
function plain(number: Size | undefined): string {
  return readWith("point", text(number)) ?? text(number);
}

/** A thickness in inches gets its fraction back. Any other stays as it is, since it may be words. */
function thicknessCell(thickness: string): string | undefined {
  const isInInches = /^[\d.]+ in$/.test(thickness);
  return isInInches ? restated("size", thickness, "mm", { unit: "mm" }) : plain(thickness);
}

function withoutEmptyCells(row: Row): Row {
  return Object.fromEntries(Object.entries(row).filter(([, cell]) => cell));
}

function rowOf(entry: Part | Stock, size: Writer, further: Row): Row {
  return withoutEmptyCells({
    name: text(entry.name),
    length: size(entry.length),
    width: size(entry.width),
    material: text(entry.material),
    thickness: thicknessCell(text(entry.thickness)),
    ...further,
  });
}

/** `source` is the position of their file among those that were opened together. */
export function sheetRows(instance: Job, notation: Notation, source = 0): Row[] {
  const size = writerOf(instance, notation);
  return stockOf(instance).map((sheet, at) => {
    const form = sheet.width === undefined ? "bar" : sheet.length === undefined ? "roll" : "";
    const defect = ({ x, y, length, width }: Defect): string =>
      form === "bar" ? `${x},${length}` : `${x},${y},${length}x${width}`;
    const row = rowOf(sheet, size, {
      form,
      width: size(sheet.width ?? sheet.section),
      quantity: text(sheet.count),
      cost: form === "roll" ? size(sheet.cost, "rate") : plain(sheet.cost),
      margin: size([sheet.margin ?? []].flat().join("; "), "margins"),
      defects: size(sheet.defects?.map(defect).join("; "), "defects"),
    });
    return traced(row, source, at);
  });
}

function partRow(item: Part, size: Writer): Row {
  return rowOf(item, size, {
    quantity: String(item.demand ?? "unlimited"),
    value: plain(item.value),
    rotate: rotateCell(item.rotate),
    notes: (item.details ?? []).map((pair) => pair.filter(Boolean).join(": ")).join("; "),
    match: item.match,
    finishedlength: size(item.finished?.length),
    finishedwidth: size(item.finished?.width),
    ...Object.fromEntries(EDGES.map((key, at) => [key, size(item.edges?.[at] ?? "", "band")])),
  });
}

/** A dash says that there is no size. A number that reads two ways is left for the page to ask about. */
function unmendedSide(cell: string, notation: Notation): string {
  if (/^[-–—−]*$/.test(cell)) return "";
  const readsOneWay = readWith("point", cell) === cell;
  const size = readsOneWay ? restated("size", cell, notation.unit, notation) : undefined;
  return size ?? cell.replace(new RegExp(` ${notation.unit}$`), "");
}

/** A row that is still to be mended, with all of it that can be read. */
function formRow(form: FaultyRow["form"], notation: Notation): Row {
  const { demand = "", sets, size, label, grain } = form;
  const cells: Record<string, string | undefined> = {
    ...Object.fromEntries(FORM_KEYS.map((key) => [key, form[key]])),
    length: form.length ?? size,
    quantity: sets ? `${demand} × ${sets}` : demand,
    notes: label,
    grain: grain === "across" ? "" : grain,
  };
  for (const key of SIDE_KEYS) cells[key] = unmendedSide(cells[key] ?? "", notation);
  const row = withoutEmptyCells(cells);
  return grain === "across" ? withGrain(row, { rotate: "no", isAcross: true }) : row;
}

/** A row that only lacks its size or number keeps its other cells, so that filling those in is enough. */
function leftOutRow({ name, cause }: NotCut, form: FaultyRow["form"], notation: Notation): Row {
  const named = { name: text(name), cause };
  if (cause === "it has no quantity")
    return { ...formRow(form, notation), ...named, quantity: "0" };
  if (cause !== "it has no size") return named;
  const row = { ...formRow(form, notation), ...named };
  // Beside one side, the library takes a dash for a row that waits, and an empty cell for a fault.
  return hasSize(row) ? { length: "-", width: "-", ...row } : row;
}

/** The rows in the file's order, also those that are still to be mended or to get a size. */
export function partRows(content: Content, notation: Notation, source: number): Row[] {
  const { instance, lines, faultyRows, notCut, notCutForms } = content;
  const size = writerOf(instance, notation);
  const entries: { line: number; row: Row; number?: number }[] = [
    ...instance.items.map((item, at) => ({
      line: lines[at] ?? at,
      row: partRow(item, size),
      number: item.number,
    })),
    ...faultyRows.map((row) => ({ line: row.line, row: formRow(row.form, notation) })),
    ...notCut.map((row, at) => ({
      line: row.line ?? Infinity,
      row: leftOutRow(row, notCutForms[at] ?? {}, notation),
    })),
  ];
  // Several worksheets start their lines afresh, so the parts that are sound keep their order.
  const isInOrder = lines.every((line, at) => (line ?? at) >= (lines[at - 1] ?? 0));
  if (isInOrder) entries.sort((one, other) => Math.sign(one.line - other.line) || 0);
  const rows: Row[] = [];
  for (const [at, { line, row, number = 0 }] of entries.entries()) {
    // A part keeps its number, so an empty row of a project stays.
    while (rows.length + 1 < Math.min(number, MOST_ROWS)) rows.push(BLANK_ROW.parts);
    rows.push(traced(row, source, isInOrder && line < Infinity ? line : -at));
  }
  return rows;
}

/** The project with a file's rules. What the file does not set stays as it is. */
function withRules(project: Project, instance: Job): Project {
  const settings = instance.settings ?? {};
  const size = writerOf(instance, notationOf(project));
  const sizeOr = (value: unknown, otherwise: string, field: Field = "setting"): string =>
    typeof value === "string" || typeof value === "number" ? size(value, field) : otherwise;
  return {
    ...project,
    title: String(settings.title ?? ""),
    kerf: sizeOr(settings.kerf, project.kerf),
    margin: sizeOr(settings.margin, project.margin, "margins"),
    minStrip: sizeOr(settings.min_strip, project.minStrip),
    maxStrip: sizeOr(settings.max_strip, project.maxStrip),
    minWaste: sizeOr(settings.min_waste, project.minWaste),
    edgeThickness: sizeOr(settings.edge_thickness, project.edgeThickness),
    deductEdges: isSet(settings.deduct_edges ?? project.deductEdges),
    rotate: isSet(settings.rotate ?? project.rotate),
    firstCut: String(settings.first_cut ?? project.firstCut),
    patternType: String(settings.pattern_type ?? project.patternType),
    prefer: String(settings.prefer ?? project.prefer),
    book: String(settings.book ?? project.book),
    cycleCost: String(settings.cycle_cost ?? project.cycleCost),
    choices: { ...project.choices, ...choicesOf(instance) },
  };
}

/** A file's rules that the form has no field for. */
function choicesOf({ settings = {}, items, unhonoured_rule }: Job): Choices {
  const choices: Record<string, string> = {};
  if (isSet(settings.skip_oversize)) choices.skipOversize = "true";
  if (items.some(({ least = 0 }) => least > 0))
    choices[ONE_SHEET_RULE] = "the page cannot honour an item's least count on one sheet";
  if (unhonoured_rule) choices[ONE_SHEET_RULE] = unhonoured_rule.cause;
  if (settings.cut_type) choices.cutType = String(settings.cut_type);
  return choices;
}

/** The project with the parts of a file, and with its sheets and saw if it has any. */
export function withContent(before: Project, content: Content, source: number): Project {
  const { instance } = content;
  let project: Project = { ...withoutChoices(before), parts: [] };
  const unit = unitOfFile(instance);
  if (unit) {
    const pageUnit = ["in", "ft"].includes(unit) ? "in" : "mm";
    project = withUsualSaw(inUnit(project, pageUnit), before);
  }
  const parts = partRows(content, notationOf(project), source);
  const sheets = sheetRows(instance, notationOf(project), source);
  // An instance that brings its sheets brings its saw too, or means none. A table cannot say.
  const isInstance = sheets.length > 0 && content.columns.length === 0;
  return {
    ...withRules(isInstance ? { ...project, ...NO_SAW } : project, instance),
    parts,
    sheets: sheets.length ? sheets : project.sheets,
    goal: parts.some((part) => part.quantity === "unlimited") ? "sheet" : project.goal,
  };
}
