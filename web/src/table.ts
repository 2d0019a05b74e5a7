// The tables of parts and sheets.
import { button, element } from "./dom.js";
import type { Row } from "./project.js";

export interface Column {
  key: string;
  title: string;
  /** `[value, label]`, for a menu. */
  options?: [string, string][];
  isRare?: boolean;
}

const COMMON: Column[] = [
  { key: "name", title: "Name" },
  { key: "length", title: "Length" },
  { key: "width", title: "Width" },
  { key: "quantity", title: "Number" },
  { key: "material", title: "Material" },
  { key: "thickness", title: "Thick", isRare: true },
];
export const PART_COLUMNS: Column[] = [
  ...COMMON,
  {
    key: "rotate",
    title: "Grain",
    options: [
      ["", "None"],
      ["no", "Keep"],
      ["yes", "Free to turn"],
    ],
  },
  { key: "value", title: "Value", isRare: true },
  { key: "notes", title: "On the label", isRare: true },
];
export const SHEET_COLUMNS: Column[] = [...COMMON, { key: "cost", title: "Cost" }];

/** The rows that are added to the page at a time, so that a long list does not freeze it. */
const PAGE = 200;

export class Table {
  #shown = PAGE;
  #rows: Row[] = [];
  #columns: Column[] = [];

  constructor(
    private readonly place: HTMLElement,
    private readonly noun: string,
    private readonly blank: Row,
    private readonly onEdit: () => void,
  ) {}

  show(rows: Row[], columns: Column[]): void {
    this.#shown = rows === this.#rows ? this.#shown : PAGE;
    [this.#rows, this.#columns] = [rows, columns];
    const heading = (className: string, title: Node | string): HTMLElement =>
      element("th", { className, scope: "col" }, title);
    const unseen = (text: string): HTMLElement => element("span", { className: "unseen" }, text);
    const titles = columns.map((column) => heading(classOf(column), column.title));
    const head = element(
      "tr",
      {},
      heading("row", unseen("Row")),
      ...titles,
      heading("remove", unseen("Remove")),
    );
    const body = element(
      "tbody",
      {},
      ...rows.slice(0, this.#shown).map((row, at) => this.#row(row, at)),
    );
    const add = button(`Add a ${this.noun}`, () => {
      rows.push({ ...this.blank });
      this.#changed(rows.length - 1);
    });
    const more = button(`Show more of the ${rows.length} rows`, () => {
      this.#reveal(this.#shown)?.querySelector("input")?.focus();
    });
    const actions = element(
      "div",
      { className: "actions" },
      rows.length > this.#shown ? more : add,
    );
    this.place.replaceChildren(element("table", {}, element("thead", {}, head), body), actions);
  }

  /** Gives one row the class, or none. */
  mark(className: string, at: number | undefined): void {
    this.place.querySelector(`tr.${className}`)?.classList.remove(className);
    if (at !== undefined) this.place.querySelector("tbody")?.rows[at]?.classList.add(className);
  }

  focus(at: number): void {
    this.#reveal(at)?.querySelector("input")?.focus();
  }

  #reveal(at: number): HTMLElement | undefined {
    if (at >= this.#shown) {
      this.#shown = at + PAGE;
      this.show(this.#rows, this.#columns);
    }
    return this.place.querySelector("tbody")?.rows[at];
  }

  #changed(at: number): void {
    this.show(this.#rows, this.#columns);
    const next = this.#reveal(Math.min(at, this.#rows.length - 1))?.querySelector("input");
    (next ?? this.place.querySelector("button"))?.focus();
    this.onEdit();
  }

  #row(row: Row, at: number): HTMLElement {
    const cells = this.#columns.map((column) => {
      const options = column.options?.map(([value, label]) => element("option", { value }, label));
      const field = options
        ? element("select", {}, ...options)
        : element("input", { autocomplete: "off" });
      field.value = row[column.key] ?? "";
      field.ariaLabel = `${column.title} of ${this.noun} ${at + 1}`;
      field.oninput = () => {
        row[column.key] = field.value.trim();
        this.onEdit();
      };
      return element(
        "td",
        { className: classOf(column) },
        element("span", { ariaHidden: "true" }, column.title),
        field,
      );
    });
    const remove = button("×", () => {
      this.#rows.splice(at, 1);
      this.#changed(at);
    });
    remove.ariaLabel = `Remove ${this.noun} ${at + 1}`;
    const number = element("th", { className: "row", scope: "row" }, String(at + 1));
    return element("tr", {}, number, ...cells, element("td", { className: "remove" }, remove));
  }
}

function classOf(column: Column): string {
  return column.key === "rotate" ? "grain" : column.key;
}
