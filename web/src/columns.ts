// Shows what each column of a file was read as, and lets the user change it.
import type { ColumnUse } from "twocut/manual";
import { element } from "./dom.js";

/** A column's menu has these roles, by the library's name for each. */
const ROLES = {
  "": "None of these",
  name: "Name",
  length: "Length",
  width: "Width",
  unit: "Unit",
  demand: "Number",
  sets: "Sets, times the number",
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

export type Choose = (column: ColumnUse, role: string) => void;

/**
 * The option `columns` that gives one column another role. The column that had it gets the old one.
 * It names no other column, since that would answer the doubts about those.
 */
export function choiceOf(
  columns: ColumnUse[],
  changed: ColumnUse,
  role: string,
  earlier = "",
): string {
  const roleOf = (column: ColumnUse): string => {
    if (column === changed) return role;
    // Only the material may have several columns.
    const isRival = column.role === role && role !== "material";
    return (isRival ? changed.role : column.role) ?? "";
  };
  // The option either lists every role in order, or picks columns as in "length=2".
  const isInOrder = earlier ? !earlier.includes("=") : columns.every(({ heading }) => !heading);
  if (isInOrder) return columns.map((column) => roleOf(column) || "-").join(",");
  const roles = [role, changed.role ?? ""];
  const named = columns.filter(
    (column) => column === changed || (column.role !== null && roles.includes(column.role)),
  );
  const picks = named.map((column) => `${roleOf(column) || "label"}=${column.number}`);
  if (changed.role && !named.some((column) => roleOf(column) === changed.role))
    picks.push(`${changed.role}=-`);
  const stays = (pick: string): boolean => {
    const [kind = "", column] = pick.split("=");
    const isReplaced =
      roles.includes(kind) || named.some(({ number }) => column === String(number));
    return pick !== "" && (column === "headings" || !isReplaced);
  };
  return [...earlier.split(",").filter(stays), ...picks].join(",");
}

/** `doubtsAt` gives the boxes that stand at the column with that number. */
export function columnsView(
  columns: ColumnUse[],
  choose: Choose,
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
      choose(column, select.value);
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
