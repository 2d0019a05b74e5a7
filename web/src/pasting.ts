// Cells that are pasted into a table without their headings.
import { BLANK_ROW, type List, type Project, type Row, withRows } from "./project.js";
import type { Spot } from "./table.js";

const SIZE = /^[\d.,½¼¾][\d\s.,/¼-¾⅐-⅞'"-]*(mm|cm|m|in|ft)?$/;

function isSize(cell = ""): boolean {
  return SIZE.test(cell);
}

function cellsOf(text: string): string[][] {
  const unquoted = (cell: string): string =>
    /^"(.*)"$/.exec(cell)?.[1]?.replaceAll('""', '"') ?? cell;
  const lines = text.trimEnd().split(/\r\n?|\n/);
  return lines.map((line) => line.split("\t").map((cell) => unquoted(cell.trim())));
}

/** Whether the text is for the library's reader: it has headings, or is no block of cells. */
export function needsReading(text: string): boolean {
  const [first = [], ...rest] = cellsOf(text);
  if (!text.includes("\t")) return (first[0] ?? "").split(/[,;|]/).length > 2;
  return rest.length > 0 && !first.some(isSize);
}

/** One column fills the table downwards, as in a spreadsheet. Several are new rows. */
export function withPasted(
  project: Project,
  list: List,
  { row, key, keys }: Spot,
  text: string,
): Project {
  const lines = cellsOf(text);
  if (!text.includes("\t")) {
    const rows = [...project[list]];
    lines.forEach(
      ([cell], at) => (rows[row + at] = { ...(rows[row + at] ?? BLANK_ROW[list]), [key]: cell }),
    );
    return { ...project, [list]: rows };
  }
  // Whole rows start with a name, which may be a number, or else with the length.
  const hasNames = lines.some((cells) =>
    cells[0] === ""
      ? cells.length > 1
      : !isSize(cells[0]) || [1, 2, 3].every((at) => isSize(cells[at])),
  );
  const used = keys.slice(keys.indexOf(hasNames ? "name" : "length"));
  const rowOf = (cells: string[]): Row => {
    const given = cells.slice(0, used.length).map((cell, at) => [used[at], cell]);
    const notes = cells.slice(used.length).filter(Boolean).join("; ");
    return { ...BLANK_ROW[list], ...(Object.fromEntries(given) as Row), ...(notes && { notes }) };
  };
  return withRows(project, list, row, lines.filter((cells) => cells.some(Boolean)).map(rowOf));
}
