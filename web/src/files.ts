// Reads the files that the user has given.
import * as twocut from "twocut/manual";
import { digest, isRecord, projectOf } from "./project.js";
import { stockOf } from "./rows.js";
import { parsed } from "./store.js";
import type { Found, Listed, Source } from "./tasks.js";

/** A list in millimetres has a part that is at least so long. */
const LEAST_PART_MM = 9;
/** A list that has decimals and no longer part than this is more likely in centimetres or inches. */
const LONGEST_DOUBTFUL_PART = 100;

export function readSource({ files, choices, list }: Source, pageUnit: string): Found {
  const [name, bytes] = files[0] ?? ["", new ArrayBuffer(0)];
  if (list === "sheets") return readStock(bytes, { keepDoubts: true, ...choices });
  const json = parsed(new TextDecoder().decode(bytes));
  const { page, ...content } = isRecord(json) ? json : { page: undefined };
  // If the instance was edited since the page saved it, that is what counts.
  const project = isRecord(page) && page.digest === digest(content) && projectOf(page.project);
  if (project) return { project };
  const goal = ["order", "sheet"].find((own) => isRecord(page) && own === page.goal);
  const options = { name, sideFiles: Object.fromEntries(files), keepDoubts: true, ...choices };
  // The page has sheets of its own, so a list need bring none. They can settle a decimal mark too.
  const sheet = pageUnit === "in" ? "96x48" : "2440x1220";
  let [reading, hasSheets] = [attempt(bytes, options), true];
  if (reading instanceof Error)
    [reading, hasSheets] = [attempt(bytes, { ...options, sheet }), false];
  for (const stock of [{ bar: "6000" }, { sheet, keepFaultyRows: true }]) {
    if (!(reading instanceof Error)) break;
    const other = attempt(bytes, { ...options, ...stock });
    const isSound =
      !(other instanceof Error) &&
      (stock.bar ? isOfLengths(other) : other.instance.items.length > 0);
    if (isSound) reading = other;
  }
  if (reading instanceof Error) throw reading;
  const { instance, doubts } = reading;
  const settings: twocut.Instance["settings"] = {
    ...instance.settings,
    ...(choices.unit ? { unit: choices.unit } : {}),
  };
  const isForOurSheets = pageUnit === "mm" && !(hasSheets && stockOf(instance).length);
  if (doubts.length === 0) {
    if (isForOurSheets && !settings.unit) refuseOtherThanMillimetres(reading);
    refuseDoubtfulUnits({ items: instance.items, settings }, isForOurSheets ? `${sheet}mm` : "1x1");
  }
  const stock = hasSheets ? {} : { sheet: undefined, sheets: undefined };
  return { ...reading, instance: { ...instance, ...stock, settings }, goal };
}

export function readStock(sheets: twocut.Content, choices: twocut.ReadOptions): Listed {
  return twocut.read('{"items": []}', { ...choices, sheets });
}

function attempt(bytes: ArrayBuffer, options: twocut.ReadOptions): twocut.Reading | Error {
  try {
    return twocut.read(bytes, options);
  } catch (error) {
    if (error instanceof twocut.InputError) return error;
    throw error;
  }
}

/** Whether it is a list for bars, and not one whose widths went unrecognised. */
function isOfLengths({ columns, notes }: twocut.Reading): boolean {
  return (
    columns.every((column) => column.role !== "width") && !notes.some((note) => note.isWarning)
  );
}

function unitQuestion({ message, cause }: { message: string; cause?: string }): twocut.InputError {
  const choices = ["mm", "cm", "m", "in"];
  return new twocut.InputError({ message, cause, setting: "unit", choices });
}

/** A table without a unit gets the page's, unless its sizes show another. */
function refuseOtherThanMillimetres({ instance, columns, hasBareFractions }: twocut.Reading): void {
  const amountOf = (side?: twocut.Size): number => Number(side ?? 0);
  const sides = instance.items.flatMap((item) => [item.length, item.width].map(amountOf));
  const isTiny = sides.every((side) => side < LEAST_PART_MM);
  const isDoubtful =
    sides.every((side) => side <= LONGEST_DOUBTFUL_PART) && !sides.every(Number.isInteger);
  if (hasBareFractions)
    throw unitQuestion({ message: "the sizes have fractions, as inches do, and no unit" });
  if (columns.length && sides.length && (isTiny || isDoubtful))
    throw unitQuestion({ message: "the sizes have no unit, and are too small for millimetres" });
}

/** Sizes without a unit get that of the others or of the sheet, unless the library would not take them so. */
function refuseDoubtfulUnits(instance: twocut.Instance, sheet: string): void {
  try {
    twocut.check(instance, { patterns: [] }, { sheet });
  } catch (error) {
    if (!(error instanceof twocut.InputError)) throw error;
    if (error.setting === "unit") throw unitQuestion(error);
  }
}
