// Notes and refusals, each with the controls that would settle it.
import type { Message } from "twocut/manual";
import { numberInDoubt } from "./decimals.js";
import { button, element } from "./dom.js";
import { type List, withChoice } from "./project.js";
import type { Store } from "./store.js";
import { plainMessage } from "./tasks.js";

const LABELS: Partial<Record<string, string>> = {
  "decimal point": "The point is the decimal mark (1.5)",
  "decimal comma": "The comma is the decimal mark (1,5)",
  "rotate true": "Let parts turn",
  "ignoreDefects true": "Ignore the defects",
  "ignoreRules true": "Plan without that rule",
  "stockColumns material=-": "Each sheet serves every material",
  "skipOversize true": "Leave out what does not fit",
  "partial true": "Plan what the stock gives",
  "cutType exact": "Cuts without trimming",
};
const MOST_BUTTONS = 6;

export type Settle = (setting: string, choice: string) => void;
type Kind = "note" | "warning" | "error";

export function labelOf(setting: string, choice: string): string {
  const columns = choice
    .replaceAll("demand", "number")
    .replace(/(\w+)=-/g, "no $1")
    .replace(/=(\d+)/g, " in column $1")
    .replaceAll(",", ", ");
  const general =
    setting === "columns" ? `Columns: ${columns}` : `${capitalised(setting)}: ${choice || "none"}`;
  return LABELS[`${setting} ${choice}`] ?? general;
}

function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** In the page's own words. */
export function remark(kind: Kind, text: string, ...buttons: HTMLElement[]): HTMLElement {
  const actions = buttons.length ? [element("div", { className: "actions" }, ...buttons)] : [];
  return messageBox(kind, plainMessage(text), undefined, ...actions);
}

export function messageBox(
  kind: Kind,
  { place, cause, setting, choices, answers = [] }: Message,
  settle?: Settle,
  ...more: Node[]
): HTMLElement {
  const text = element("p", {}, place ? `${place}: ${cause}.` : `${capitalised(cause)}.`);
  // A place that starts with a file's name keeps its case.
  if (!place.split(" ")[0]?.includes(".")) text.textContent = capitalised(text.textContent);
  const box = element("div", { className: `message ${kind}` }, text, ...more);
  if (!settle || !setting || (choices.length === 0 && (kind !== "error" || setting !== "columns")))
    return box;
  const meanings = new Map(answers.map(({ value, label }) => [value, label]));
  const labelFor = (choice: string): string => {
    const meaning = meanings.get(choice) ?? choice;
    return meaning === choice ? labelOf(setting, choice) : capitalised(meaning);
  };
  const isExplained = answers.some(({ value, label }) => label !== value);
  const controls = element("div", { className: "actions" });
  if (choices.length <= MOST_BUTTONS) {
    controls.append(
      ...choices.map((choice) =>
        button(labelFor(choice), () => {
          settle(setting, choice);
        }),
      ),
    );
  }
  const options = choices.map((value) => element("option", { value }, labelFor(value)));
  const field =
    choices.length > MOST_BUTTONS
      ? element("select", {}, ...options)
      : element("input", { placeholder: "name,length,width,quantity" });
  if (
    choices.length > MOST_BUTTONS ||
    (kind === "error" && setting === "columns" && !isExplained)
  ) {
    field.ariaLabel = setting === "columns" ? "The columns in order; - skips one" : setting;
    controls.append(
      field,
      button("Use this", () => {
        settle(setting, field.value);
      }),
    );
  }
  box.append(controls);
  return box;
}

/** A change by the page could settle a number such as 1.200 in the wrong way, so that is asked first. */
export function whenNumbersAreSettled(
  store: Store,
  lists: readonly List[],
  place: HTMLElement,
  goOn: () => void,
): void {
  const number = numberInDoubt(store.project, lists);
  if (number === undefined) {
    goOn();
    return;
  }
  const answers = ["point", "comma"].map((mark) =>
    button(labelOf("decimal", mark), () => {
      store.change((project) => withChoice(project, "decimal", mark));
      goOn();
    }),
  );
  place.replaceChildren(remark("error", `first say how “${number}” is meant`, ...answers));
}
