// What a cell means, as the library reads it. The page has no parser of its own.
import * as core from "twocut/core";

export type Mark = "point" | "comma";

/** A size in a table, a size of the saw, margins, defects, a band, a sheet as in "96x48", or a roll's cost. */
export type Field = "size" | "setting" | "margins" | "defects" | "band" | "sheet" | "rate";

/** How sizes are written: the unit of those that name none, and the decimal mark. */
export interface Notation {
  unit: string;
  mark?: string;
}

/**
 * The same sizes in the notation `to`, or undefined if the library cannot read them. Those without a
 * unit are in `from`, and a point is a decimal mark.
 */
export function restated(
  field: Field,
  text: string,
  from: string,
  to: Notation,
): string | undefined {
  return core.restate(field, text, from, to.unit, to.mark === "comma");
}

export function isSize(cell = ""): boolean {
  return restated("size", cell, "mm", { unit: "mm" }) !== undefined;
}

/** The cell with its number as `mark` has it, written so that it reads only that way. */
export function readWith(mark: Mark, cell: string): string | undefined {
  return core.read_with(cell, mark === "comma");
}

/** The cell for a table with tabs between its cells. */
export function quoted(cell = ""): string {
  return `"${cell.replace(/\s/g, " ").replaceAll('"', '""')}"`;
}
