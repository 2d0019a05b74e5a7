// Notes and refusals, each with the controls that would settle it.
import type { Message } from "twocut/manual";
import { numberInDoubt } from "./decimals.js";
import { button, element } from "./dom.js";
import { type List, withChoice } from "./project.js";
import type { Store } from "./store.js";
import { plainMessage } from "./tasks.js";

/** The buttons of these choices have words of their own. A key is a setting and its value. */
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
  "labels part": "One label for each part",
};
/** More choices than this go into a menu. */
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

/** A message in the page's own words. */
export function remark(kind: Kind, text: string, ...buttons: HTMLElement[]): HTMLElement {
  return messageBox(kind, plainMessage(text), undefined, ...buttons);
}

function sentenceOf({ place, cause }: Message): string {
  // The library's word for the column is "demand", and the page's is "Number".
  const text = (place ? `${place}: ${cause}.` : `${cause}.`).replace(
    /, demand(?=:| \()/,
    ", number",
  );
  const startsWithFileName = place.split(" ")[0]?.includes(".");
  return startsWithFileName ? text : capitalised(text);
}

/** A field for the answer, with the button that takes it. */
function answerField(
  field: HTMLInputElement | HTMLSelectElement,
  setting: string,
  settle: Settle,
): HTMLElement[] {
  field.ariaLabel = setting === "columns" ? "The columns in order; - skips one" : setting;
  const use = button("Use this", () => {
    settle(setting, field.value);
  });
  return [field, use];
}

/** A button for each choice, or a menu if there are many. Columns that were not understood can be typed. */
function controlsFor(kind: Kind, message: Message, settle: Settle): HTMLElement[] {
  const { setting, choices, answers = [] } = message;
  if (!setting) return [];
  const explained = answers.filter(({ value, label }) => label !== value);
  const labelFor = (choice: string): string => {
    const answer = explained.find(({ value }) => value === choice);
    return answer ? capitalised(answer.label) : labelOf(setting, choice);
  };
  if (choices.length > MOST_BUTTONS) {
    const options = choices.map((value) => element("option", { value }, labelFor(value)));
    return answerField(element("select", {}, ...options), setting, settle);
  }
  const buttons = choices.map((choice) =>
    button(labelFor(choice), () => {
      settle(setting, choice);
    }),
  );
  if (kind !== "error" || setting !== "columns" || explained.length > 0) return buttons;
  const columns = element("input", { placeholder: "name,length,width,quantity" });
  return [...buttons, ...answerField(columns, setting, settle)];
}

/** With `settle`, the box offers the message's choices. They come before any further `buttons`. */
export function messageBox(
  kind: Kind,
  message: Message,
  settle?: Settle,
  ...buttons: HTMLElement[]
): HTMLElement {
  const text = element("p", {}, sentenceOf(message));
  const box = element("div", { className: `message ${kind}` }, text);
  const controls = [...(settle ? controlsFor(kind, message, settle) : []), ...buttons];
  if (controls.length > 0) box.append(element("div", { className: "actions" }, ...controls));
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
