// The tables of parts and sheets.
import { button, byId, element } from "./dom.js";
import { BLANK_ROW, EDGES, type List, type Project, type Row, withCells } from "./project.js";
import type { Store } from "./store.js";

export interface Column {
  key: string;
  title: string;
  /** `[value, label]`, for a menu. */
  options?: [string, string][];
  /** What shows it even while it is empty. */
  isShown?: (project: Project) => boolean;
  hint?: string;
}

/** A cell, with the columns that its table shows. */
export interface Spot {
  row: number;
  key: string;
  columns: Column[];
}

const isFull = (project: Project): boolean => project.isFull;
const COMMON: Column[] = [
  { key: "name", title: "Name" },
  { key: "length", title: "Length" },
  { key: "width", title: "Width" },
  { key: "quantity", title: "Number" },
  { key: "material", title: "Material" },
  { key: "thickness", title: "Thick", isShown: isFull },
];
const COLUMNS: Record<List, Column[]> = {
  parts: [
    ...COMMON,
    {
      key: "rotate",
      title: "Grain",
      options: [
        ["", "Not set"],
        ["no", "Keep"],
        ["yes", "Free to turn"],
      ],
    },
    {
      key: "grain",
      title: "Grain as written",
      isShown: () => false,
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
    { key: "finishedlength", title: "Finished length", isShown: () => false },
    { key: "finishedwidth", title: "Finished width", isShown: () => false },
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
        ["", "Sheet"],
        ["bar", "Bar"],
        ["roll", "Roll"],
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
    { key: "notes", title: "Remark", isShown: () => false },
  ],
};

/** The rows that are added to the page at a time, so that a long list does not freeze it. */
const PAGE = 200;

type Field = HTMLInputElement | HTMLSelectElement;

export class Table {
  readonly #place: HTMLElement;
  readonly #noun: string;
  #shown = PAGE;
  #columns: Column[] = [];
  /** By row and column. */
  #fields: Field[][] = [];
  #layout = "";

  constructor(
    private readonly list: List,
    private readonly store: Store,
  ) {
    [this.#place, this.#noun] = [byId(list), list.slice(0, -1)];
  }

  /** Builds the table anew only if its rows or columns change, so that typing keeps its place. */
  show(): void {
    const { project } = this.store;
    const [rows, typedIn] = [project[this.list], this.spotOf(document.activeElement)?.key];
    this.#columns = COLUMNS[this.list].filter(
      ({ key, isShown }) =>
        (isShown?.(project) ?? true) || key === typedIn || rows.some((row) => row[key]),
    );
    const layout = JSON.stringify([rows.length, this.#shown, this.#columns.map(({ key }) => key)]);
    if (layout !== this.#layout) this.#build(rows);
    this.#layout = layout;
    this.#fields.forEach((fields, at) => {
      fields.forEach((field) => {
        const cell = rows[at]?.[field.name] ?? "";
        if (field.value.trim() !== cell) field.value = cell;
        field.disabled = field.name === "length" && rows[at]?.form === "roll";
      });
    });
  }

  spotOf(target: EventTarget | null): Spot | undefined {
    const row = this.#fields.findIndex((fields) => fields.some((field) => field === target));
    return row < 0 ? undefined : { row, key: (target as Field).name, columns: this.#columns };
  }

  light(at: number | undefined): void {
    this.#place.querySelector("tr.lit")?.classList.remove("lit");
    if (at !== undefined) this.#fields[at]?.[0]?.closest("tr")?.classList.add("lit");
  }

  clearFault(): void {
    this.#place.querySelector("tr.fault")?.remove();
    this.#place.querySelector("tr.faulty")?.classList.remove("faulty");
    for (const field of this.#place.querySelectorAll("[aria-invalid]")) field.ariaInvalid = null;
  }

  /** Marks the cell, or else the row, and puts the box below it. */
  showFault(at: number, column: string, box: HTMLElement): void {
    const fields = this.#reveal(at);
    const key =
      { demand: "quantity", value: this.list === "sheets" ? "cost" : "value" }[column] ?? column;
    const own = fields.filter((field) => field.name === key);
    for (const field of own.length ? own : fields) field.ariaInvalid = "true";
    const line = fields[0]?.closest("tr");
    line?.classList.add("faulty");
    line?.after(
      element("tr", { className: "fault" }, element("td", { colSpan: fields.length + 2 }, box)),
    );
  }

  focus(at: number): void {
    const fields = this.#reveal(at);
    (
      fields.find((field) => field.ariaInvalid) ??
      fields[0] ??
      this.#place.querySelector("button")
    )?.focus();
  }

  #reveal(at: number): Field[] {
    if (at >= this.#shown) {
      this.#shown = at + PAGE;
      this.show();
    }
    return this.#fields[at] ?? [];
  }

  #build(rows: readonly Row[]): void {
    const heading = (className: string, title: Node | string): HTMLElement =>
      element("th", { className, scope: "col" }, title);
    const unseen = (text: string): HTMLElement => element("span", { className: "unseen" }, text);
    const titles = this.#columns.map((column) => heading(column.key, column.title));
    const head = element(
      "tr",
      {},
      heading("row", unseen("Row")),
      ...titles,
      heading("remove", unseen("Remove")),
    );
    const focused = this.spotOf(document.activeElement);
    this.#fields = rows
      .slice(0, this.#shown)
      .map((_, at) => this.#columns.map((column) => this.#field(column, at)));
    const body = element("tbody", {}, ...this.#fields.map((fields, at) => this.#line(fields, at)));
    const add = button(`Add a ${this.#noun}`, () => {
      this.#change((own) => [...own, BLANK_ROW[this.list]], rows.length);
    });
    const more = button(`Show more of the ${rows.length} rows`, () => {
      this.focus(this.#shown);
    });
    this.#place.replaceChildren(
      element(
        "div",
        { className: "scrolling" },
        element("table", {}, element("thead", {}, head), body),
      ),
      element("div", { className: "actions" }, ...(rows.length > this.#shown ? [more] : []), add),
    );
    if (focused) this.#fields[focused.row]?.find((field) => field.name === focused.key)?.focus();
  }

  #change(edit: (rows: readonly Row[]) => Row[], focused: number): void {
    this.store.change((project) => ({ ...project, [this.list]: edit(project[this.list]) }));
    this.focus(Math.min(focused, this.store.project[this.list].length - 1));
  }

  #field({ key, title, options, hint }: Column, at: number): Field {
    const field = options
      ? element(
          "select",
          {},
          ...options.map(([value, label]) => element("option", { value }, label)),
        )
      : element("input", { autocomplete: "off" });
    Object.assign(
      field,
      { name: key, ariaLabel: `${title} of ${this.#noun} ${at + 1}` },
      hint && { title: hint },
    );
    field.oninput = () => {
      // Choosing a grain replaces a word for it that was not understood.
      const cells = { [key]: field.value.trim(), ...(key === "rotate" && { grain: "" }) };
      this.store.change(
        (project) => withCells(project, this.list, at, cells),
        `${this.list} ${at} ${key}`,
      );
    };
    return field;
  }

  #line(fields: Field[], at: number): HTMLElement {
    const cells = fields.map((field, column) => {
      const title = element("span", { ariaHidden: "true" }, this.#columns[column]?.title ?? "");
      return element("td", { className: field.name }, title, field);
    });
    const remove = button("×", () => {
      this.#change((rows) => rows.filter((_, own) => own !== at), at);
    });
    remove.ariaLabel = `Remove ${this.#noun} ${at + 1}`;
    const number = element("th", { className: "row", scope: "row" }, String(at + 1));
    return element("tr", {}, number, ...cells, element("td", { className: "remove" }, remove));
  }
}
