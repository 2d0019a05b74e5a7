// Shows what reading a file has found: its columns, its doubts and its notes, or why it is refused.
import type { ColumnUse, Message } from "twocut/manual";
import { type Choose, choiceOf, columnsView } from "./columns.js";
import { button, counted, element } from "./dom.js";
import { type Settle, messageBox, remark } from "./messages.js";
import { stockOf } from "./rows.js";
import type { Found, Listed, Refusal, Source } from "./tasks.js";

const MOST_FAULTS = 5;
/** So many characters of a line are shown. */
const LONGEST_LINE = 300;

/** The line that a message is about, if the file is text. */
function lineOf({ files }: Source, { line }: Message): HTMLElement[] {
  if (!line || files.length > 1) return [];
  const text = new TextDecoder().decode(files[0]?.[1]);
  const shown = text.includes("\0") ? "" : text.split(/\r\n?|\n/)[line - 1];
  return shown ? [element("pre", {}, shown.slice(0, LONGEST_LINE))] : [];
}

function chooser(source: Source, columns: ColumnUse[], settle: Settle): Choose {
  return (column, role) => {
    settle("columns", choiceOf(columns, column, role, source.choices.columns));
  };
}

/** Each doubt stands at its column, or with its row. */
function doubtsBox(source: Source, { columns, doubts }: Listed, settle: Settle): HTMLElement {
  const name = source.files[0]?.[0] ?? "";
  const isAt = (doubt: Message, column: number): boolean =>
    doubt.column === column && doubt.setting !== "stockColumns";
  const boxOf = (doubt: Message): HTMLElement =>
    messageBox("error", doubt, settle, ...(doubt.column ? [] : lineOf(source, doubt)));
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
  const name = source.files[0]?.[0] ?? "";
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
  const name = source.files[0]?.[0] ?? "";
  const settle: Settle = (setting, choice) => {
    again({ ...source, choices: { ...source.choices, [setting]: choice } });
  };
  if ("message" in result) {
    const afresh = button("Take my choices back", () => {
      again({ ...source, choices: {} });
    });
    const box = messageBox("error", result.message, settle, ...lineOf(source, result.message));
    if (Object.keys(source.choices).length)
      box.append(element("div", { className: "actions" }, afresh));
    return [box];
  }
  if ("project" in result)
    return [remark("note", isAdded ? `added the parts of ${name}` : `opened the project ${name}`)];
  if (result.doubts.length) return [doubtsBox(source, result, settle)];
  const asSheets = button("These are sheets", () => {
    again({ ...source, list: "sheets", row: undefined, choices: {} });
  });
  return listBoxes(source, result, isAdded, { settle, asSheets });
}
