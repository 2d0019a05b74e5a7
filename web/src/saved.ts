// Checks what storage or a file holds, before the page takes it for a project.
import { type KeptPlan, type Project, type Row, SETTINGS } from "./project.js";

/** The value of a JSON text, or undefined if it is none. */
export function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isRow(value: unknown): value is Row {
  return isRecord(value) && Object.values(value).every((cell) => typeof cell === "string");
}

function isRows(value: unknown): value is Row[] {
  return Array.isArray(value) && value.every(isRow);
}

function isNote(note: unknown): boolean {
  return (
    isRecord(note) &&
    [note.place, note.cause].every((text) => typeof text === "string") &&
    Array.isArray(note.choices)
  );
}

/** The library checks the result itself, before it is shown. */
export function planOf(value: unknown): KeptPlan | undefined {
  const isWhole =
    isRecord(value) &&
    isRecord(value.result) &&
    [value.result.cuts, value.result.cut_length].every(Number.isFinite) &&
    Array.isArray(value.warnings) &&
    value.warnings.every(isNote);
  return isWhole ? (value as unknown as KeptPlan) : undefined;
}

/** The project, with its keys in their fixed order, or undefined if `saved` is none. */
export function projectOf(saved: unknown): Project | undefined {
  if (!isRecord(saved) || saved.version !== 1) return undefined;
  const { parts, sheets, choices = {} } = saved;
  if (!isRows(parts) || !isRows(sheets) || !isRow(choices)) return undefined;
  // A list that does not name these was planned in two stages, and its parts could turn.
  const defaults = { ...SETTINGS, patternType: "two-stage", rotate: true };
  const settings = Object.entries(defaults).map(([key, usual]) => [
    key,
    typeof saved[key] === typeof usual ? saved[key] : usual,
  ]);
  return {
    version: 1,
    ...(Object.fromEntries(settings) as typeof SETTINGS),
    parts,
    sheets,
    choices,
    plan: planOf(saved.plan),
  };
}
