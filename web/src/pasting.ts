// Cells that are pasted into a table without their headings.
import { isSize } from "./cells.js";
import { withPlainNumbers } from "./decimals.js";
import { grainsOf, isGrainHeading, withGrain } from "./grain.js";
import { BLANK_ROW, type List, type Project, type Row, hasSize, withRows } from "./project.js";
import type { Spot } from "./table.js";
import type { Column } from "./table-columns.js";

/** Cells, line by line. */
type Block = string[][];

export interface Pasted {
  project: Project;
  /** The cells that are no kind of stock. */
  unknown: string[];
}

/** This matches a cell and what ends it. A spreadsheet quotes a cell that has a line break or a quote. */
const CELL = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/g;
/** These may part the cells of a line without tabs. A comma with no space after it may be a decimal mark. */
const SEPARATORS = [/;/, /\|/, /,\s/, /,/];
/** In these columns, commas between numbers are part of one cell. */
const LIST_KEYS = ["margin", "defects", "notes"];
/** A name cannot be meant for these columns. */
const NUMBER_KEYS = ["length", "width", "quantity"];

function tabbedCells(text: string): Block {
  const block: Block = [[]];
  const lines = text.replace(/\r\n?/g, "\n").trimEnd();
  for (const [, inQuotes, plain = "", end] of lines.matchAll(CELL)) {
    block.at(-1)?.push((inQuotes?.replaceAll('""', '"') ?? plain).replace(/\n/g, " ").trim());
    if (end === "") break;
    if (end === "\n") block.push([]);
  }
  return block;
}

function sizesIn(cells: string[]): number {
  return cells.filter(isSize).length;
}

/** The cells in a text that is pasted into the column `key`. */
export function blockOf(text: string, key = "name"): Block {
  const block = tabbedCells(text);
  if (text.includes("\t") || LIST_KEYS.includes(key)) return block;
  const lines = block.map(([line = ""]) => line);
  for (const separator of SEPARATORS) {
    const parted = lines.map((line) => line.split(separator).map((cell) => cell.trim()));
    const isRow = (cells: string[], at: number): boolean =>
      sizesIn(cells) >= 2 && (cells.length > 2 || !isSize(lines[at]));
    if (parted.some(isRow)) return parted;
  }
  return block;
}

/** Whether the block is a table with headings, which is for the library's reader. */
export function hasHeadings([first = [], ...rest]: Block): boolean {
  return sizesIn(first) === 0 && rest.some((cells) => sizesIn(cells) >= 2);
}

/** The first column that the block goes to. It is the chosen one, unless the cells cannot be meant for that. */
function startOf(block: Block, { key }: Spot): string {
  const startsWithName = ([first = "", ...rest]: string[]): boolean =>
    !isSize(first) && sizesIn(rest.slice(0, 2)) === 2;
  if (NUMBER_KEYS.includes(key) && block.some(startsWithName)) return "name";
  // A name may be a number, but then the two sides and the number of parts follow it.
  const lacksName = (cells: string[]): boolean =>
    sizesIn(cells.slice(0, 2)) === 2 && sizesIn(cells.slice(0, 4)) < 4;
  const lines = block.filter((cells) => cells.some(Boolean));
  return key === "name" && lines.every(lacksName) ? "length" : key;
}

function optionOf({ options }: Column, word: string): string | undefined {
  return options?.find(({ label }) => label.toLowerCase() === word.toLowerCase())?.value;
}

function withNote(row: Row, note: string): Row {
  return note ? { ...row, notes: [row.notes, note].filter(Boolean).join("; ") } : row;
}

/** Puts the cells of a block into rows, and collects those that their menu does not have. */
class Filler {
  readonly unknown: string[] = [];
  readonly #grains: ReturnType<typeof grainsOf>;

  constructor(
    private readonly columns: Column[],
    block: Block,
    grainHeading?: string,
  ) {
    const at = columns.findIndex(({ key }) => key === "rotate");
    this.#grains = grainsOf(
      block.flatMap((cells) => cells[at] ?? []),
      grainHeading,
    );
  }

  fill(row: Row, cells: string[]): Row {
    let filled = row;
    for (const [at, cell] of cells.entries()) {
      const column = this.columns[at];
      filled = column ? this.#put(filled, column, cell) : withNote(filled, cell);
    }
    return filled;
  }

  #put(row: Row, column: Column, cell: string): Row {
    const { key } = column;
    const value = column.options && cell ? optionOf(column, cell) : cell;
    if (value !== undefined) return { ...row, [key]: value };
    const grain = key === "rotate" && this.#grains.get(cell);
    if (grain) return withGrain(row, grain);
    // The library refuses such a word at its row.
    if (key === "rotate") return { ...row, grain: cell };
    this.unknown.push(cell);
    return row;
  }
}

/** Among several columns, a menu is passed over unless a cell has one of its words. */
function withoutIdleMenus(columns: Column[], block: Block): Column[] {
  if (block.every((cells) => cells.length <= 1)) return columns;
  const used: Column[] = [];
  for (const column of columns) {
    const words = block.flatMap((cells) => cells[used.length] ?? []).filter(Boolean);
    const isOption = (word: string): boolean => optionOf(column, word) !== undefined;
    const isGrain = column.key === "rotate" && grainsOf(words).size > 0;
    if (!column.options || words.length === 0 || words.some(isOption) || isGrain) used.push(column);
  }
  return used;
}

/** A column that was copied with its heading starts below that. */
function headingOf(block: Block, [column]: Column[]): string | undefined {
  const first = block[0]?.[0];
  if (!first || !column || block.length < 2 || block.some((cells) => cells.length > 1))
    return undefined;
  const isTitle = first.toLowerCase() === column.title.toLowerCase();
  return isTitle || (column.key === "rotate" && isGrainHeading(first)) ? first : undefined;
}

/**
 * A block with both sides is new rows, which first fill the rows that still lack their size. Any
 * other block fills the table downwards, as in a spreadsheet.
 */
export function withPasted(before: Project, list: List, spot: Spot, block: Block): Pasted {
  const project = withPlainNumbers(before, list);
  const keys = spot.columns.map(({ key }) => key);
  const columns = withoutIdleMenus(spot.columns.slice(keys.indexOf(startOf(block, spot))), block);
  const heading = headingOf(block, columns);
  const lines = block.slice(heading ? 1 : 0);
  const filler = new Filler(columns, lines, heading);
  const side = columns.findIndex(({ key }) => key === "length");
  const isNewRows = side >= 0 && lines.some((cells) => cells.length > side + 1);
  const waiting = isNewRows ? lines.filter((cells) => cells.some(Boolean)) : lines;
  const rows = [...project[list]];
  const isFree = (row: Row | undefined): boolean =>
    row !== undefined && !hasSize(row) && (side === 0 || !row.name);
  let filled = 0;
  for (const cells of waiting) {
    const at = spot.row + filled;
    if (isNewRows && !isFree(rows[at])) break;
    rows[at] = filler.fill(rows[at] ?? BLANK_ROW[list], cells);
    filled += 1;
  }
  const added = waiting.slice(filled).map((cells) => filler.fill(BLANK_ROW[list], cells));
  const next = { ...project, [list]: rows };
  const last = spot.row + Math.max(filled - 1, 0);
  return {
    project: added.length ? withRows(next, list, last, added) : next,
    unknown: filler.unknown,
  };
}
