// Reads the files that the user has given, in a worker.
import * as twocut from "twocut/manual";
import { attempt, isRefused } from "./attempts.js";
import { digest } from "./keys.js";
import { stockOf } from "./rows.js";
import { isRecord, parsed, projectOf } from "./saved.js";
import type { Found, Listed, Source } from "./tasks.js";
import { unitQuestion, usualSheet } from "./unit-question.js";
import type { Unit } from "./units.js";

/** A list of lengths is read beside a bar of this length, which is then dropped. */
const STAND_IN_BAR = "6000";

export function readSource(source: Source, pageUnit: Unit): Found {
  const { file, list, choices } = source;
  const json = parsed(new TextDecoder().decode(file.bytes));
  const { page, ...content } = isRecord(json) ? json : { page: undefined };
  // If the instance was edited since the page saved it, that is what counts.
  const project = isRecord(page) && page.digest === digest(content) && projectOf(page.project);
  if (project) return { project };
  if (list === "parts") {
    const goal = ["order", "sheet"].find((name) => isRecord(page) && name === page.goal);
    return { ...readParts(source, pageUnit), goal };
  }
  const options = { keepDoubts: true, ...choices };
  // An instance has stock and parts. Only its stock is wanted.
  const isInstance = "sheet" in content || "sheets" in content;
  return isInstance ? twocut.read(file.bytes, options) : readStock(file.bytes, options);
}

export function readStock(sheets: twocut.Content, options: twocut.ReadOptions): Listed {
  return twocut.read('{"items": []}', { ...options, sheets });
}

function readParts({ file, sideFiles, choices }: Source, pageUnit: Unit): Listed {
  const options: twocut.ReadOptions = {
    name: file.name,
    sideFiles: Object.fromEntries(sideFiles.map(({ name, bytes }) => [name, bytes])),
    keepDoubts: true,
    ...choices,
  };
  const alone = attempt(() => twocut.read(file.bytes, options));
  const reading = isRefused(alone) ? readBesideStock(file.bytes, options, pageUnit) : alone;
  const settings = { ...reading.instance.settings, ...(choices.unit && { unit: choices.unit }) };
  const instance = { ...reading.instance, settings };
  const isForOurSheets = stockOf(instance).length === 0;
  const question = unitQuestion(instance, isForOurSheets ? pageUnit : undefined);
  if (question && reading.doubts.length === 0) throw question;
  return { ...reading, instance };
}

/** Stock can settle what a list leaves open: its decimal mark, or whether it lacks its widths. */
function readBesideStock(
  bytes: ArrayBuffer,
  options: twocut.ReadOptions,
  pageUnit: Unit,
): twocut.Reading {
  const readWith = (stock: twocut.ReadOptions): twocut.Reading | twocut.InputError =>
    attempt(() => withoutStock(twocut.read(bytes, { ...options, ...stock })));
  const sheet = usualSheet(pageUnit);
  const onSheets = readWith({ sheet });
  if (!isRefused(onSheets)) return onSheets;
  const onBars = readWith({ bar: STAND_IN_BAR });
  if (!isRefused(onBars) && isOfLengths(onBars)) return onBars;
  const inPart = readWith({ sheet, keepFaultyRows: true });
  if (!isRefused(inPart) && inPart.instance.items.length > 0) return inPart;
  throw onSheets;
}

function withoutStock(reading: twocut.Reading): twocut.Reading {
  return { ...reading, instance: { ...reading.instance, sheet: undefined, sheets: undefined } };
}

/** Whether it is a list for bars, and not one whose widths went unrecognised. */
function isOfLengths({ columns, notes }: twocut.Reading): boolean {
  const hasWidths = columns.some((column) => column.role === "width");
  return !hasWidths && !notes.some((note) => note.isWarning);
}
