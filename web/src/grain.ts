// Words for a part's grain, as the library reads them in a file.
import * as twocut from "twocut/manual";
import { attempt, isRefused } from "./attempts.js";
import { quoted } from "./cells.js";
import type { Row } from "./project.js";

export interface Grain {
  /** The cell of the Grain menu, which says whether the part may turn. */
  rotate: string;
  /** Whether the grain runs along the width, which then becomes the length. */
  isAcross: boolean;
}

/** The cells of each pair change places where a part is listed the other way round. */
const OPPOSITES = [
  ["length", "width"],
  ["finishedlength", "finishedwidth"],
  ["edgel1", "edgew1"],
  ["edgel2", "edgew2"],
] as const;

/** Reads a column beside a part of 200 by 100. It gives nothing unless all of it is understood. */
function readColumn(heading: string, words: string[]): Grain[] | undefined {
  const lines = words.map((word) => `200\t100\t${quoted(word)}`);
  const table = [`length\twidth\t${quoted(heading)}`, ...lines].join("\n");
  const reading = attempt(() => twocut.read(table, { unit: "mm", isForm: true }));
  if (isRefused(reading)) return undefined;
  const { instance, columns, notes } = reading;
  const isGrain = ["grain", "rotate"].includes(columns[2]?.role ?? "");
  if (!isGrain || notes.some((note) => note.cause.includes("is no word"))) return undefined;
  return instance.items.map(({ rotate, length }) => ({
    rotate: rotateCell(rotate),
    isAcross: String(length).startsWith("100"),
  }));
}

export function rotateCell(mayTurn: boolean | null | undefined): string {
  if (typeof mayTurn !== "boolean") return "";
  return mayTurn ? "yes" : "no";
}

/** Whether it heads a column on grain or on turning. */
export function isGrainHeading(cell: string): boolean {
  return readColumn(cell, ["yes"]) !== undefined;
}

/** The meaning of each word that the library knows. They are read together, as H beside V is no height. */
export function grainsOf(words: string[], heading = "Grain"): Map<string, Grain | undefined> {
  const known = Array.from(new Set(words)).filter((word) => readColumn(heading, [word]));
  const grains = readColumn(heading, known) ?? [];
  return new Map(known.map((word, at) => [word, grains[at]]));
}

export function withGrain(row: Row, { rotate, isAcross }: Grain): Row {
  const cells: Record<string, string | undefined> = { ...row, rotate };
  for (const [one, other] of isAcross ? OPPOSITES : []) {
    cells[one] = row[other] ?? "";
    cells[other] = row[one] ?? "";
  }
  return cells;
}
