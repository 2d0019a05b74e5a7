// Makes rows and settings of what the library has read, and says what that changes.
import type { Defect, FaultyRow, Job, NotCut, Part, Reading, Size, Stock } from "twocut/manual";
import { type Field, type Notation, readWith, restated } from "./cells.js";
import { counted } from "./dom.js";
import { rotateCell, withGrain } from "./grain.js";
import { BLANK_ROW, EDGES, type Project, type Row, hasSize } from "./project.js";
import { ONE_SHEET_RULE, withChoice, withoutChoices } from "./project.js";
import { traced } from "./rereading.js";
import { inUnit, withUsualSaw } from "./units.js";

/** What a file holds. */
export type Content = Pick<
  Reading,
  "lines" | "faultyRows" | "notCut" | "notCutForms" | "columns"
> & { instance: Job };

/** The most items that the library takes. */
const MOST_ROWS = 50_000;

const SIDE_KEYS = ["length", "width", "finishedlength", "finishedwidth"];
/** The roles of a file's columns that the table has under the same key. */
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

/** The unit that the library works in for this file, if it names any. */
function unitOf(instance: Job): string | undefined {
  const named = (entries: (Part | Stock)[]): string | undefined => {
    const units = new Set(
      entries.flatMap((own) => [own.length, own.width].map((side) => text(side).split(" ")[1])),
    );
    return ["mm", "cm", "dm", "m", "in", "ft"].find((unit) => units.has(unit));
  };
  return instance.settings?.unit?.toString() ?? named(instance.items) ?? named(stockOf(instance));
}

export function notationOf({ unit, choices }: Project): Notation {
  return { unit, mark: choices.decimal };
}

/** A size without a unit has the file's, which need not be the page's. */
function writerOf(instance: Job, notation: Notation): Writer {
  const unit = unitOf(instance) ?? notation.unit;
  return (sizes, field = "size") => restated(field, text(sizes), unit, notation) ?? text(sizes);
}

/** A number of the library's, written so that no table takes its point for anything else. */
function plain(number: Size | undefined): string {
  return readWith("point", text(number)) ?? text(number);
}

function rowOf(entry: Part | Stock, size: Writer, further: Row): Row {
  const cells = {
    name: text(entry.name),
    length: size(entry.length),
    width: size(entry.width),
    material: text(entry.material),
    thickness: /^[\d.]+ in$/.test(text(entry.thickness))
      ? restated("size", text(entry.thickness), "mm", { unit: "mm" })
      : plain(entry.thickness),
    ...further,
  };
  return Object.fromEntries(Object.entries(cells).filter(([, cell]) => cell));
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
  for (const key of SIDE_KEYS) {
    const cell = cells[key] ?? "";
    // A dash says that there is no size. A number that reads two ways is left for the page to ask about.
    const isPlain = readWith("point", cell) === cell;
    cells[key] = /^[-–—−]*$/.test(cell)
      ? ""
      : ((isPlain ? restated("size", cell, notation.unit, notation) : undefined) ??
        cell.replace(new RegExp(` ${notation.unit}$`), ""));
  }
  const row = Object.fromEntries(Object.entries(cells).filter(([, cell]) => cell));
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

/** The project with the parts of a file, and with its sheets and saw if it has any. */
export function withContent(before: Project, content: Content, source: number): Project {
  const { instance } = content;
  const settings = instance.settings ?? {};
  const unit = unitOf(instance);
  let project: Project = {
    ...withoutChoices(before),
    parts: [],
    title: text(settings.title?.toString()),
  };
  if (unit)
    project = withUsualSaw(inUnit(project, ["in", "ft"].includes(unit) ? "in" : "mm"), before);
  const size = writerOf(instance, notationOf(project));
  const sizes = (value: unknown, otherwise: string, field: Field = "setting"): string =>
    typeof value === "string" || typeof value === "number" ? size(value, field) : otherwise;
  const parts = partRows(content, notationOf(project), source);
  const sheets = sheetRows(instance, notationOf(project), source);
  // An instance that brings its sheets brings its saw too, or means none. A table cannot say.
  const isInstance = sheets.length > 0 && content.columns.length === 0;
  const saw = isInstance
    ? { kerf: "0", margin: "0", minStrip: "", maxStrip: "", minWaste: "" }
    : project;
  project = {
    ...project,
    parts,
    sheets: sheets.length ? sheets : project.sheets,
    kerf: sizes(settings.kerf, saw.kerf),
    margin: sizes(settings.margin, saw.margin, "margins"),
    minStrip: sizes(settings.min_strip, saw.minStrip),
    maxStrip: sizes(settings.max_strip, saw.maxStrip),
    minWaste: sizes(settings.min_waste, saw.minWaste),
    edgeThickness: sizes(settings.edge_thickness, project.edgeThickness),
    deductEdges: isSet(settings.deduct_edges ?? project.deductEdges),
    rotate: isSet(settings.rotate ?? project.rotate),
    firstCut: String(settings.first_cut ?? project.firstCut),
    patternType: String(settings.pattern_type ?? project.patternType),
    goal: parts.some((part) => part.quantity === "unlimited") ? "sheet" : project.goal,
  };
  if (isSet(settings.skip_oversize)) project = withChoice(project, "skipOversize", "true");
  const hasLeast = instance.items.some((item) => (item.least ?? 0) > 0);
  const least = hasLeast ? "the page cannot honour an item's least count on one sheet" : undefined;
  const rule = instance.unhonoured_rule?.cause ?? least;
  if (rule) project = withChoice(project, ONE_SHEET_RULE, rule);
  if (settings.cut_type) project = withChoice(project, "cutType", String(settings.cut_type));
  return project;
}

const SETTING_NAMES = {
  unit: "the unit",
  kerf: "the kerf",
  margin: "the margin",
  patternType: "the way of cutting",
  firstCut: "the first cuts",
  goal: "the plan",
  rotate: "turning",
  minStrip: "the narrowest strip",
  maxStrip: "the widest strip",
  minWaste: "the narrowest waste",
  deductEdges: "taking the bands off",
  edgeThickness: "the bands' thickness",
  title: "the title",
};

/** What differs besides the parts, in words. */
export function changesBetween(before: Project, after: Project): string[] {
  const shown = (value: string | boolean): string =>
    value === true ? "on" : value === false ? "off" : value || "none";
  const stock = ({ sheets, unit }: Project): string =>
    sheets.length === 1
      ? `${[sheets[0]?.length, sheets[0]?.width].filter(Boolean).join(" × ")} ${unit}`
      : counted(sheets.length, "row");
  const changes = (Object.keys(SETTING_NAMES) as (keyof typeof SETTING_NAMES)[])
    .filter((key) => before[key] !== after[key])
    .map((key) => `${SETTING_NAMES[key]} from ${shown(before[key])} to ${shown(after[key])}`);
  if (JSON.stringify(before.sheets) !== JSON.stringify(after.sheets))
    changes.push(`the sheets from ${stock(before)} to ${stock(after)}`);
  return changes;
}
