// Makes rows and settings of what the library has read, and says what that changes.
import type { Defect, FaultyRow, Job, Part, Reading, Size, Stock } from "twocut/manual";
import { counted } from "./dom.js";
import { BLANK_ROW, EDGES, type Project, type Row, withChoice } from "./project.js";
import { exactly } from "./tape.js";
import { inUnit, withPlainDecimals, withUsualSaw } from "./units.js";

/** What a file holds. */
export type Content = Pick<Reading, "lines" | "faultyRows"> & { instance: Job };

/** The most items that the library takes. */
const MOST_ROWS = 50_000;

type Writer = (size: Size | undefined) => string;

function text(value: Size | null | undefined): string {
  return String(value ?? "");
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

/** A size without a unit has the file's, which need not be the page's. */
function writerOf(instance: Job, pageUnit: string): Writer {
  const unit = unitOf(instance);
  return (value) => {
    const size = unit && value !== 0 ? text(value).replace(/\d$/, `$& ${unit}`) : text(value);
    return exactly(size.replace(new RegExp(` ${pageUnit}$`), ""), pageUnit);
  };
}

function rowOf(entry: Part | Stock, size: Writer, own: Row): Row {
  const cells = {
    name: text(entry.name),
    length: size(entry.length),
    width: size(entry.width),
    material: text(entry.material),
    thickness: exactly(text(entry.thickness), ""),
    ...own,
  };
  return Object.fromEntries(Object.entries(cells).filter(([, cell]) => cell));
}

export function sheetRows(instance: Job, pageUnit: string): Row[] {
  const size = writerOf(instance, pageUnit);
  return stockOf(instance).map((sheet) => {
    const form = sheet.width === undefined ? "bar" : sheet.length === undefined ? "roll" : "";
    const defect = ({ x, y, length, width }: Defect): string =>
      form === "bar"
        ? `${size(x)},${size(length)}`
        : `${size(x)},${size(y)},${size(length)}x${size(width)}`;
    return rowOf(sheet, size, {
      form,
      width: size(sheet.width ?? sheet.section),
      quantity: text(sheet.count),
      cost: text(sheet.cost),
      margin: [sheet.margin ?? []].flat().map(size).join("; "),
      defects: sheet.defects?.map(defect).join("; "),
    });
  });
}

function partRow(item: Part, size: Writer): Row {
  return rowOf(item, size, {
    quantity: String(item.demand ?? "unlimited"),
    value: text(item.value),
    rotate: item.rotate === undefined ? "" : item.rotate ? "yes" : "no",
    notes: (item.details ?? []).map((pair) => pair.filter(Boolean).join(": ")).join("; "),
    match: item.match,
    finishedlength: size(item.finished?.length),
    finishedwidth: size(item.finished?.width),
    ...Object.fromEntries(EDGES.map((key, at) => [key, text(item.edges?.[at])])),
  });
}

/** The words for grain are the library's to read, so such a part keeps its grain, and shows them. */
function faultyRow({ cells }: FaultyRow): Row {
  const { demand = "1", size, grain, rotate, ...rest } = cells;
  const word = grain ?? rotate;
  const turning = word ? { rotate: "no", notes: `${grain ? "Grain" : "Rotate"}: ${word}` } : {};
  return { length: size, ...rest, quantity: demand, ...turning };
}

export function partRows({ instance, lines, faultyRows }: Content, pageUnit: string): Row[] {
  const [size, rows, faulty] = [
    writerOf(instance, pageUnit),
    [] as Row[],
    [...faultyRows].reverse(),
  ];
  const addFaulty = (line: number): void => {
    for (let own = faulty.at(-1); own && own.line < line; own = faulty.at(-1)) {
      rows.push(faultyRow(own));
      faulty.pop();
    }
  };
  instance.items.forEach((item, at) => {
    addFaulty(lines[at] ?? 0);
    // A part keeps its number, so an empty row of a project stays.
    while (rows.length + 1 < Math.min(item.number ?? 0, MOST_ROWS)) rows.push(BLANK_ROW.parts);
    rows.push(partRow(item, size));
  });
  addFaulty(Infinity);
  return rows;
}

/** The project with the parts of a file, and with its sheets and saw if it has any. */
export function withContent(before: Project, content: Content): Project {
  const { instance } = content;
  const [settings, unit] = [instance.settings ?? {}, unitOf(instance)];
  let project: Project = {
    ...before,
    parts: [],
    choices: {},
    title: text(settings.title?.toString()),
  };
  if (unit)
    project = withUsualSaw(inUnit(project, ["in", "ft"].includes(unit) ? "in" : "mm"), before);
  const size = writerOf(instance, project.unit);
  const sizes = (value: unknown, otherwise: string): string =>
    typeof value === "string" || typeof value === "number"
      ? String(value).split(";").map(size).join("; ")
      : otherwise;
  const flag = (value: unknown, otherwise: boolean): boolean =>
    value === undefined ? otherwise : value === true || value === "true";
  // A file that brings its sheets brings its saw too, or means none.
  const [parts, sheets] = [partRows(content, project.unit), sheetRows(instance, project.unit)];
  const saw = sheets.length
    ? { kerf: "0", margin: "0", minStrip: "", maxStrip: "", minWaste: "" }
    : project;
  project = {
    ...project,
    parts,
    sheets: sheets.length ? sheets : project.sheets,
    kerf: sizes(settings.kerf, saw.kerf),
    margin: sizes(settings.margin, saw.margin),
    minStrip: sizes(settings.min_strip, saw.minStrip),
    maxStrip: sizes(settings.max_strip, saw.maxStrip),
    minWaste: sizes(settings.min_waste, saw.minWaste),
    edgeThickness: sizes(settings.edge_thickness, project.edgeThickness),
    deductEdges: flag(settings.deduct_edges, project.deductEdges),
    rotate: flag(settings.rotate, project.rotate),
    firstCut: String(settings.first_cut ?? project.firstCut),
    patternType: String(settings.pattern_type ?? project.patternType),
    goal: parts.some((part) => part.quantity === "unlimited") ? "sheet" : project.goal,
  };
  if (flag(settings.skip_oversize, false)) project = withChoice(project, "skipOversize", "true");
  if (settings.cut_type) project = withChoice(project, "cutType", String(settings.cut_type));
  return withPlainDecimals(project);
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
