// Shows what reading a file has found: its columns, its doubts and its notes, or why it is refused.
import type { ColumnUse, Message } from "twocut/manual";
import { type Choose, choiceOf, columnsView } from "./columns.js";
import { button, counted, element } from "./dom.js";
import { type Settle, messageBox, remark } from "./messages.js";
import { stockOf } from "./rows.js";
import type { Found, Listed, Refusal, Source } from "./tasks.js";

/** The messages of at most this many faulty rows are shown. */
const MOST_FAULTS = 5;
/** At most this many characters of a line are shown. */
const LONGEST_LINE = 300;

/** The line that a message is about, if the file is text. */
function lineOf({ file, sideFiles }: Source, { line }: Message): string | undefined {
  if (!line || sideFiles.length > 0) return undefined;
  const text = new TextDecoder().decode(file.bytes);
  return text.includes("\0") ? undefined : text.split(/\r\n?|\n/)[line - 1];
}

/** A refusal or a doubt, with the file's `line` below its text. */
function errorBox(
  message: Message,
  line: string | undefined,
  settle: Settle,
  ...buttons: HTMLElement[]
): HTMLElement {
  const box = messageBox("error", message, settle, ...buttons);
  if (line) box.firstChild?.after(element("pre", {}, line.slice(0, LONGEST_LINE)));
  return box;
}

function chooser(source: Source, columns: ColumnUse[], settle: Settle): Choose {
  return (column, role) => {
    settle("columns", choiceOf(columns, column, role, source.choices.columns));
  };
}

/** Each doubt stands at its column, or with its row. */
function doubtsBox(source: Source, { columns, doubts }: Listed, settle: Settle): HTMLElement {
  const { name } = source.file;
  const isAt = (doubt: Message, column: number): boolean =>
    doubt.column === column && doubt.setting !== "stockColumns";
  const boxOf = (doubt: Message): HTMLElement =>
    errorBox(doubt, doubt.column ? undefined : lineOf(source, doubt), settle);
  const elsewhere = doubts.filter((doubt) => !columns.some(({ number }) => isAt(doubt, number)));
  const box = remark(
    "warning",
    `the list${name && ` of ${name}`} is not in the table yet, as it leaves ${counted(doubts.length, "question")} open`,
  );
  if (columns.length)
    box.append(
      columnsView(columns, chooser(source, columns, settle), (column) =>
        doubts.filter((doubt) => isAt(doubt, column)).map(boxOf),
      ),
    );
  box.append(...elsewhere.map(boxOf));
  return box;
}

function listBoxes(
  source: Source,
  found: Listed,
  isAdded: boolean,
  { settle, asSheets }: { settle: Settle; asSheets: HTMLElement },
): HTMLElement[] {
  const { name } = source.file;
  const sheets = stockOf(found.instance).length;
  const isParts = source.list === "parts";
  const parts = found.instance.items.length + found.faultyRows.length + found.notCut.length;
  const isTable = isParts && found.columns.length > 0;
  const done = remark(
    "note",
    `${isAdded ? "added" : "read"} ${counted(isParts ? parts : sheets, "row")}${name && ` of ${name}`}`,
    ...(isTable ? [asSheets] : []),
  );
  if (isTable) done.append(columnsView(found.columns, chooser(source, found.columns, settle)));
  const warnings = [
    found.faultyRows.length > 0 && `mend ${counted(found.faultyRows.length, "row")} in the table`,
    ...found.faultyRows.slice(0, MOST_FAULTS).map((row) => row.message),
    isAdded && isParts && sheets > 0 && `the sheets of ${name || "this list"} are not used`,
  ];
  return [
    done,
    ...warnings.flatMap((text) => (text ? [remark("warning", text)] : [])),
    ...found.notes.map((note) => messageBox(note.isWarning ? "warning" : "note", note, settle)),
  ];
}

/** `again` reads the source anew, as it is given. */
export function boxesOf(
  source: Source,
  result: Found | Refusal,
  isAdded: boolean,
  again: (source: Source) => void,
): HTMLElement[] {
  const { name } = source.file;
  const settle: Settle = (setting, choice) => {
    again({ ...source, choices: { ...source.choices, [setting]: choice } });
  };
  if ("message" in result) {
    const afresh = button("Take my choices back", () => {
      again({ ...source, choices: {} });
    });
    const buttons = Object.keys(source.choices).length > 0 ? [afresh] : [];
    return [errorBox(result.message, lineOf(source, result.message), settle, ...buttons)];
  }
  if ("project" in result) {
    if (isAdded) return [remark("note", `added the ${source.list} of ${name}`)];
    const isWhole = source.list === "parts";
    return [remark("note", isWhole ? `opened the project ${name}` : `read the sheets of ${name}`)];
  }
  if (result.doubts.length) return [doubtsBox(source, result, settle)];
  const asSheets = button("These are sheets", () => {
    again({ ...source, list: "sheets", row: undefined, choices: {} });
  });
  return listBoxes(source, result, isAdded, { settle, asSheets });
}
