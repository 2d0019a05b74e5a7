// The form of the saw and the rules.
import { button, byId, element } from "./dom.js";
import { labelOf, remark, whenNumbersAreSettled } from "./messages.js";
import { LISTS, ONE_SHEET_RULE, type Project, withChoice } from "./project.js";
import { changesBetween } from "./rows.js";
import type { Store } from "./store.js";
import { type Unit, inUnit, withUsualSaw } from "./units.js";

const form = byId("saw") as HTMLFormElement;

export function showSettings(store: Store): void {
  const { project } = store;
  for (const field of form.querySelectorAll<HTMLInputElement | HTMLSelectElement>("[name]")) {
    const value = project[field.name as keyof Project];
    if (typeof value === "boolean") (field as HTMLInputElement).checked = value;
    else if (typeof value === "string" && field.value.trim() !== value) {
      field.value = value;
      // A file may ask for a way of cutting that the menu lacks.
      if (field.value !== value) field.append(element("option", { value, selected: true }, value));
    }
    const details = field.closest("details");
    if (details && value) details.open = true;
  }
  const made = Object.entries(project.choices).filter(([setting]) => setting !== ONE_SHEET_RULE);
  const chosen = made.map(([setting, choice = ""]) =>
    button(`Turn off “${labelOf(setting, choice)}”`, () => {
      store.change((own) => withChoice(own, setting));
    }),
  );
  byId("choices").replaceChildren(...chosen);
  byId("unit-messages").replaceChildren();
}

function changeUnit(store: Store, unit: Unit): void {
  const before = store.project;
  const say = (text: string, ...buttons: HTMLElement[]): void => {
    byId("unit-messages").replaceChildren(remark("note", text, ...buttons));
  };
  const offer = (label: string, next: Project): HTMLElement =>
    button(label, () => {
      store.change(() => next);
      say(`this changed ${changesBetween(before, next).join(", ")}`);
      form.querySelector("select")?.focus();
    });
  store.change((own) => inUnit(own, unit));
  const [name, usual] = [unit === "in" ? "inches" : "mm", withUsualSaw(store.project, before)];
  say(
    `every size is as large as before, and one that is no short number of ${name} keeps its unit`,
    offer(`These numbers were meant as ${name}`, withUsualSaw({ ...before, unit }, before)),
    ...(changesBetween(store.project, usual).length
      ? [offer(`Use the usual sheet and saw for ${name}`, usual)]
      : []),
  );
}

/** Sizes are converted by the library, so this waits until that is loaded. */
export function allowUnitChanges(): void {
  form.querySelector("[name=unit]")?.removeAttribute("disabled");
}

export function listenForSettings(store: Store): void {
  form.onsubmit = () => false;
  form.oninput = ({ target }) => {
    const { name, type, checked, value } = target as HTMLInputElement;
    if (name === "unit") {
      // The menu shows the old unit for as long as a question is open.
      showSettings(store);
      whenNumbersAreSettled(store, LISTS, byId("unit-messages"), () => {
        changeUnit(store, value === "in" ? "in" : "mm");
      });
      return;
    }
    store.change(
      (project) => ({ ...project, [name]: type === "checkbox" ? checked : value.trim() }),
      type === "text" ? name : undefined,
    );
  };
}
