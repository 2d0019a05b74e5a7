// Shows what each column of a file was read as, and lets the user change it.
import type { ColumnUse } from "twocut/manual";
import { element } from "./dom.js";

const ROLES = {
  "": "None of these",
  name: "Name",
  length: "Length",
  width: "Width",
  demand: "Number",
  material: "Material",
  thickness: "Thickness",
  grain: "Grain",
  rotate: "May turn",
  value: "Value",
  enabled: "Is included",
  match: "Matched grain",
  edgel1: "Edge L1",
  edgel2: "Edge L2",
  edgew1: "Edge W1",
  edgew2: "Edge W2",
};

/** The option `columns` that gives one column another role. The column that had it gets the old one. */
function choiceOf(columns: ColumnUse[], changed: ColumnUse, role: string): string {
  const roles = columns.map(
    (own) => (own === changed ? role : own.role === role ? changed.role : own.role) ?? "",
  );
  if (columns.every((own) => !own.heading)) return roles.map((own) => own || "-").join(",");
  const picks = new Map(columns.map((own, at) => [roles[at], String(own.number)]));
  for (const own of Object.keys(ROLES)) if (!picks.has(own)) picks.set(own, "-");
  return Array.from(picks)
    .filter(([own]) => own)
    .map((pick) => pick.join("="))
    .join(",");
}

/** `doubtsAt` gives the boxes that stand at the column with that number. */
export function columnsView(
  columns: ColumnUse[],
  choose: (choice: string) => void,
  doubtsAt: (column: number) => HTMLElement[] = () => [],
): HTMLElement {
  const field = (column: ColumnUse): HTMLElement => {
    const role = column.role ?? "";
    const labels = { [role]: role, ...ROLES, ...(column.isOnLabels && { "": "On the label" }) };
    const options = Object.entries(labels).map(([value, label]) =>
      element("option", { value }, label),
    );
    const select = element("select", {}, ...options);
    const title = `Column ${column.number}${column.heading && `, “${column.heading}”`}`;
    Object.assign(select, { value: role, ariaLabel: title });
    select.onchange = () => {
      choose(choiceOf(columns, column, select.value));
    };
    const label = element("label", {}, title, select);
    const doubts = doubtsAt(column.number);
    if (doubts.length === 0) return label;
    select.ariaInvalid = "true";
    return element("div", { className: "doubted" }, label, ...doubts);
  };
  return element(
    "fieldset",
    { className: "fields" },
    element("legend", {}, "The columns were read as"),
    ...columns.map(field),
  );
}
