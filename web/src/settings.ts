// The form of the saw and the rules.
import { hasBands } from "./bands.js";
import { changesBetween } from "./changes.js";
import { button, byId, element } from "./dom.js";
import { labelOf, remark, whenNumbersAreSettled } from "./messages.js";
import { HIDDEN_CHOICES, LISTS, type Project, withAnswer, withChoice } from "./project.js";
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
  byId("banding").hidden = !(project.showsEdges || project.deductEdges || hasBands(project));
  const made = Object.entries(project.choices).filter(([key]) => !HIDDEN_CHOICES.includes(key));
  const buttons = made.map(([setting, choice = ""]) =>
    button(`Turn off “${labelOf(setting, choice)}”`, () => {
      store.change((current) => withChoice(current, setting));
    }),
  );
  byId("choices").replaceChildren(...buttons);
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
  store.change((project) => inUnit(project, unit));
  const name = unit === "in" ? "inches" : "mm";
  const relabelled = withUsualSaw({ ...before, unit }, before);
  const offers = [offer(`These numbers were meant as ${name}`, relabelled)];
  const usual = withUsualSaw(store.project, before);
  if (changesBetween(store.project, usual).length > 0)
    offers.push(offer(`Use the usual sheet and saw for ${name}`, usual));
  say(
    `every size is as large as before, and one that is no short number of ${name} keeps its unit`,
    ...offers,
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
    const text = type === "checkbox" ? String(checked) : value.trim();
    store.change((project) => withAnswer(project, name, text), type === "text" ? name : undefined);
  };
}
