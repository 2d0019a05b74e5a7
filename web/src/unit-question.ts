// Asks the library whether sizes without a unit can be taken to have the page's.
import * as twocut from "twocut/manual";
import { attempt, isRefused } from "./attempts.js";
import { USUAL } from "./project.js";
import type { Unit } from "./units.js";

/** The units that the question offers. */
const UNITS = ["mm", "cm", "m", "in"];

/** As an option, without its unit: "2440x1220". */
export function usualSheet(unit: Unit): string {
  const { length, width } = USUAL[unit].sheet;
  return `${length}x${width}`;
}

/**
 * The refusal that asks for the parts' unit, if it is in doubt beside stock in `stockUnit`.
 * Without that, only the parts' own units count.
 */
export function unitQuestion(list: twocut.Job, stockUnit?: Unit): twocut.InputError | undefined {
  // Only the sizes and demands go in, so that no other refusal comes first.
  const items = list.items.map(({ length, width = length, demand, name, number }) => ({
    length,
    width,
    demand,
    name,
    number,
  }));
  const { settings, needs_kerf, has_fractions } = list;
  const sheet = stockUnit ? usualSheet(stockUnit) + stockUnit : "1x1";
  const refusal = attempt(() => {
    twocut.reviewOrder({ items, settings, needs_kerf, has_fractions }, { sheet });
  });
  if (!isRefused(refusal) || refusal.setting !== "unit") return undefined;
  const message = stockUnit
    ? `the sizes name no unit, and do not look like ${stockUnit === "in" ? "inches" : "millimetres"}`
    : refusal.cause;
  return new twocut.InputError({ message, setting: "unit", choices: UNITS });
}
