// Puts a refusal into the page's words, and finds the changes that would settle it.
import type { Message } from "twocut/manual";
import { bandOf } from "./bands.js";
import { SETTING_NAMES } from "./changes.js";
import { labelOf } from "./messages.js";
import { type List, type Project, type Row, USUAL } from "./project.js";
import { hasSize, isBlank, withCells, withChoice, withRows } from "./project.js";
import { type Obstacle, type Refusal, plainMessage } from "./tasks.js";
import { inUnit, unitOf } from "./units.js";
import { type Remedy, addingSoundSheets, gradeRemedies } from "./warnings.js";

interface Cell {
  list: List;
  row: number;
  /** The key of its column. It is empty where the whole row is meant. */
  key: string;
}

export interface Fault {
  message: Message;
  remedies: Remedy[];
  cell?: Cell;
}

/** What the page adds to a refusal, in place of the library's advice on options. */
interface WayOn {
  reasons?: string[];
  remedies: Remedy[];
}

function isShortOfStock({ cause }: Message): boolean {
  return cause.includes("; short are ");
}

function cellOf(message: Message, project: Project): Cell | undefined {
  const row = message.sheet ?? message.item;
  if (typeof row !== "number") return undefined;
  const list = typeof message.sheet === "number" ? "sheets" : "parts";
  if (isShortOfStock(message)) return { list, row, key: "quantity" };
  if (message.setting === "deductEdges" || message.setting === "edgeThickness")
    return { list, row, key: bandOf(project.parts[row] ?? {}) ?? "" };
  const role = /, (\w+)$/.exec(message.place)?.[1] ?? "";
  if (role === "demand") return { list, row, key: "quantity" };
  return { list, row, key: role === "value" && list === "sheets" ? "cost" : role };
}

function choosing(setting: string): Remedy {
  return {
    label: labelOf(setting, "true"),
    edit: (project) => withChoice(project, setting, "true"),
  };
}

function changingRow(label: string, { list, row }: Cell, cells: Row): Remedy {
  return { label, edit: (project) => withCells(project, list, row, cells) };
}

function overcoming(obstacle: Obstacle, cell: Cell, hasGrain: boolean): Remedy & { why: string } {
  switch (obstacle) {
    case "unit":
      return {
        why: "Its size looks like millimetres, and the unit is inches",
        label: "All the parts are in millimetres",
        edit: (project) => ({ ...inUnit(project, "mm"), parts: project.parts }),
      };
    case "margin":
      return {
        why: "The margin is why: without it, the part fits",
        label: "Cut with no margin",
        edit: (project) => ({
          ...project,
          margin: "0",
          sheets: project.sheets.map((row) => ({ ...row, margin: "" })),
        }),
      };
    case "grain":
      return {
        why: `${hasGrain ? "The grain is why: turned" : "Turned"}, the part fits`,
        ...changingRow("Let this part turn", cell, { rotate: "yes" }),
      };
  }
}

/** The bar takes the place of the usual sheet, if no part needs that. Of stock that serves alike, the first decides. */
function withBar(project: Project, bar: Row): Project {
  const isUsual = JSON.stringify(project.sheets) === JSON.stringify([USUAL[unitOf(project)].sheet]);
  const isNeeded = !isUsual || project.parts.some((row) => row.width);
  const sheets = isNeeded ? project.sheets.filter((row) => !isBlank(row)) : [];
  return { ...project, sheets: [{ ...bar, form: "bar" }, ...sheets] };
}

/** Offers bars for a part that has no width. One material cannot come as both bars and sheets. */
function offerBars(project: Project, { material = "" }: Row): WayOn {
  const wideParts = project.parts.filter((row) => row.width);
  if (wideParts.some((row) => !material || row.material === material)) {
    const reason = "Give it a width. To cut it from bars, give it a material of its own";
    return { reasons: [reason], remedies: [] };
  }
  const isOneOfSeveral = wideParts.length > 0 || project.sheets.some((row) => row.material);
  const remedies = USUAL[unitOf(project)].bars.map((length): Remedy => ({
    label: `Use bars of ${length} ${project.unit}`,
    edit: (current) => withBar(current, isOneOfSeveral ? { length, material } : { length }),
  }));
  const reason = "A part without a width is cut from bars, whose length you can change afterwards";
  return { reasons: [reason], remedies };
}

function offerStock(project: Project): WayOn {
  const [first, ...others] = project.parts.filter(hasSize);
  if (first && ![first, ...others].some((row) => row.width)) return offerBars(project, first);
  const { sheet } = USUAL[unitOf(project)];
  const adding: Remedy = {
    label: `Use sheets of ${sheet.length} × ${sheet.width} ${project.unit}`,
    edit: (current) => withRows(current, "sheets", current.sheets.length - 1, [sheet]),
  };
  return { remedies: [adding] };
}

function wayOnForPart(refusal: Refusal, project: Project, cell: Cell): WayOn | undefined {
  const { message, obstacles } = refusal;
  const part = project.parts[cell.row] ?? {};
  if (obstacles) {
    const ways = obstacles.map((obstacle) => overcoming(obstacle, cell, part.rotate === "no"));
    return { reasons: ways.map(({ why }) => why), remedies: [...ways, choosing("skipOversize")] };
  }
  if (cell.key === "width" && part.length && !part.width) return offerBars(project, part);
  if (message.setting !== "edgeThickness") return undefined;
  const reason = "Name it with the band, as in “Oak 2 mm”, or give the band thickness under Saw";
  return { reasons: [reason], remedies: [] };
}

function wayOnForSheet({ message }: Refusal, project: Project, cell: Cell): WayOn | undefined {
  const sheet = project.sheets[cell.row] ?? {};
  if (isShortOfStock(message)) {
    // Without a number, a sheet with defects is one sheet.
    const more = sheet.defects
      ? addingSoundSheets([cell.row])
      : changingRow("Use as many of these as needed", cell, { quantity: "" });
    return { remedies: [more, choosing("partial")] };
  }
  if (message.cause.includes("must be of one material"))
    return { remedies: gradeRemedies(project, [cell.row]) };
  const form = { width: "bar", length: "roll" }[cell.key];
  if (!form || sheet[cell.key]) return undefined;
  return { remedies: [changingRow(`It is a ${form}`, cell, { form })] };
}

function faultWith(message: Message, { reasons = [], remedies }: WayOn, cell?: Cell): Fault {
  const cause = [message.cause, ...reasons].join(". ");
  return { message: { ...message, cause, setting: null, choices: [] }, remedies, cell };
}

/** A setting has the page's name, and a cell lacks the heading that only the library has seen. */
function placeOnThePage({ place }: Message): string {
  return SETTING_NAMES.get(place as keyof Project) ?? place.replace(/ \(column [^()]*\)$/, "");
}

export function faultOf(refusal: Refusal, project: Project): Fault {
  const message = { ...refusal.message, place: placeOnThePage(refusal.message) };
  if (!project.sheets.some(hasSize))
    return faultWith(plainMessage("there is no stock to cut from"), offerStock(project));
  const cell = cellOf(message, project);
  let wayOn =
    cell && (cell.list === "parts" ? wayOnForPart : wayOnForSheet)(refusal, project, cell);
  if (!wayOn && isShortOfStock(message)) wayOn = { remedies: [choosing("partial")] };
  return wayOn ? faultWith(message, wayOn, cell) : { message, remedies: [], cell };
}
