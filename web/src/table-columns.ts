// The columns of the tables of parts and sheets.
import { EDGES, type List, type Project } from "./project.js";

export interface Column {
  key: string;
  title: string;
  /** With these, its cells are menus. */
  options?: { value: string; label: string }[];
  /** Whether it shows while it is empty. By default it does. */
  isShown?: (project: Project) => boolean;
  hint?: string;
}

const isFull = (project: Project): boolean => project.isFull;
const never = (): boolean => false;

/** Both tables start with these columns. */
const COMMON: Column[] = [
  { key: "name", title: "Name" },
  { key: "length", title: "Length" },
  { key: "width", title: "Width" },
  { key: "quantity", title: "Number" },
  { key: "material", title: "Material" },
  { key: "thickness", title: "Thick", isShown: isFull },
];

/** Each table has these columns, in this order. */
export const COLUMNS: Record<List, Column[]> = {
  parts: [
    ...COMMON,
    {
      key: "rotate",
      title: "Grain",
      options: [
        { value: "", label: "Not set" },
        { value: "no", label: "Keep" },
        { value: "yes", label: "Free to turn" },
      ],
    },
    {
      key: "grain",
      title: "Grain as written",
      isShown: never,
      hint: "Yes, no, length or width. It decides before the menu does",
    },
    {
      key: "match",
      title: "Match",
      isShown: isFull,
      hint: "Parts with the same word lie end to end along the grain",
    },
    ...EDGES.map((key) => ({
      key,
      title: `Edge ${key.slice(-2).toUpperCase()}`,
      isShown: (project: Project) => project.showsEdges,
      hint: "The band's name, as in “Oak 2 mm”",
    })),
    { key: "finishedlength", title: "Finished length", isShown: never },
    { key: "finishedwidth", title: "Finished width", isShown: never },
    { key: "value", title: "Value", isShown: isFull },
    { key: "notes", title: "On the label", isShown: isFull },
  ],
  sheets: [
    ...COMMON,
    { key: "cost", title: "Cost" },
    {
      key: "form",
      title: "Kind",
      options: [
        { value: "", label: "Sheet" },
        { value: "bar", label: "Bar" },
        { value: "roll", label: "Roll" },
      ],
      isShown: isFull,
    },
    {
      key: "margin",
      title: "Own margin",
      isShown: isFull,
      hint: "One size, or four: left, right, top, bottom",
    },
    {
      key: "defects",
      title: "Defects",
      isShown: isFull,
      hint: "X,Y,LxW from the corner, with ; between them. On a bar: X,L",
    },
    { key: "notes", title: "Remark", isShown: never },
  ],
};
