// The tables of parts and sheets.
import { withBandQuestion } from "./bands.js";
import { button, byId, element } from "./dom.js";
import { BLANK_ROW, type List, type Row, withCells } from "./project.js";
import type { Store } from "./store.js";
import { COLUMNS, type Column } from "./table-columns.js";
import { countsAsOne } from "./warnings.js";

/** A cell, with the columns that its table shows. */
export interface Spot {
  row: number;
  key: string;
  columns: Column[];
}

/** This many rows are added to the page at a time, so that a long list does not freeze it. */
const ROWS_AT_A_TIME = 200;

type Field = HTMLInputElement | HTMLSelectElement;

/** A cell that differs only by spaces is left alone, since it may be being typed. */
function fill(field: Field, row: Row): void {
  const cell = row[field.name] ?? "";
  if (field.value.trim() !== cell) field.value = cell;
  field.disabled = field.name === "length" && row.form === "roll";
  if (field.name === "quantity") field.setAttribute("placeholder", countsAsOne(row) ? "1" : "");
}

export class Table {
  readonly #place: HTMLElement;
  readonly #noun: string;
  #shown = ROWS_AT_A_TIME;
  #columns: Column[] = [];
  /** By row and column. */
  #fields: Field[][] = [];
  #layout = "";

  constructor(
    private readonly list: List,
    private readonly store: Store,
  ) {
    this.#place = byId(list);
    this.#noun = list === "parts" ? "part" : "sheet";
  }

  /** Builds the table anew only if its rows or columns change, so that typing keeps its place. */
  show(): void {
    const { project } = this.store;
    const rows = project[this.list];
    const typedIn = this.spotOf(document.activeElement)?.key;
    this.#columns = COLUMNS[this.list].filter(
      ({ key, isShown }) =>
        (isShown?.(project) ?? true) || key === typedIn || rows.some((row) => row[key]),
    );
    const layout = JSON.stringify([rows.length, this.#shown, this.#columns.map(({ key }) => key)]);
    if (layout !== this.#layout) this.#build(rows);
    this.#layout = layout;
    for (const [at, fields] of this.#fields.entries()) {
      for (const field of fields) fill(field, rows[at] ?? {});
    }
    this.#fitColumns();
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

  /** Marks the cell under `key`, or else the row, and puts the box below it. */
  showFault(at: number, key: string, box: HTMLElement): void {
    const fields = this.#reveal(at);
    const faulty = fields.find((field) => field.name === key);
    for (const field of faulty ? [faulty] : fields) field.ariaInvalid = "true";
    const line = fields[0]?.closest("tr");
    line?.classList.add("faulty");
    line?.after(
      element("tr", { className: "fault" }, element("td", { colSpan: fields.length + 2 }, box)),
    );
  }

  focus(at: number): void {
    const fields = this.#reveal(at);
    const field = fields.find(({ ariaInvalid }) => ariaInvalid) ?? fields[0];
    (field ?? this.#place.querySelector("button"))?.focus();
  }

  /** Tells the style sheet how long each column's longest cell is, so that it can show whole sizes. */
  #fitColumns(): void {
    for (const [column, { key }] of this.#columns.entries()) {
      const lengths = this.#fields.map((fields) => fields[column]?.value.length ?? 0);
      const heading = this.#place.querySelector<HTMLElement>(`th.${key}`);
      heading?.style.setProperty("--characters", String(Math.max(0, ...lengths)));
    }
  }

  #reveal(at: number): Field[] {
    if (at >= this.#shown) {
      this.#shown = at + ROWS_AT_A_TIME;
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
      this.#change((current) => [...current, BLANK_ROW[this.list]], rows.length);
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
    const choices = options?.map(({ value, label }) => element("option", { value }, label));
    const field = choices
      ? element("select", {}, ...choices)
      : element("input", { autocomplete: "off" });
    field.name = key;
    field.ariaLabel = `${title} of ${this.#noun} ${at + 1}`;
    if (hint) field.title = hint;
    field.oninput = () => {
      // Choosing a grain replaces a word for it that was not understood.
      const cells = { [key]: field.value.trim(), ...(key === "rotate" && { grain: "" }) };
      this.store.change(
        (project) => withBandQuestion(project, withCells(project, this.list, at, cells)),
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
      this.#change((rows) => rows.filter((_, index) => index !== at), at);
    });
    remove.ariaLabel = `Remove ${this.#noun} ${at + 1}`;
    const number = element("th", { className: "row", scope: "row" }, String(at + 1));
    return element("tr", {}, number, ...cells, element("td", { className: "remove" }, remove));
  }
}
