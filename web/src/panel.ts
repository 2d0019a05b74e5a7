// The panel of the plan, and the marks of a refusal in the tables.
import { button, byId, element } from "./dom.js";
import { type Settle, labelOf, messageBox, remark } from "./messages.js";
import type { Ending, State } from "./planner.js";
import { type List, hasSize, withAnswer } from "./project.js";
import { faultOf } from "./refusals.js";
import { patternsOf, progressText, sectionOf, summaryOf } from "./result.js";
import type { Store } from "./store.js";
import type { Table } from "./table.js";
import type { Outcome, Refusal } from "./tasks.js";
import { type Remedy, warningsOf } from "./warnings.js";

/** The panel's words depend on these fields of the state. */
const WORDED = ["outcome", "refusal", "isCurrent", "isRunning", "saving", "ending"] as const;

/** What is said when the search for a proof has ended. */
const ENDINGS: Record<Ending, string> = {
  proved: "the search has ended with a proof",
  unproved: "the search has ended without a proof, and this is the best plan that it has",
  outdated: "the search for a proof has ended, as the job has changed",
};

function hasCuts({ result }: Outcome): boolean {
  return ("patterns" in result ? result.patterns : result.strips).length > 0;
}

export class Panel {
  #state: State = { isCurrent: false, isRunning: true };

  constructor(
    private readonly store: Store,
    private readonly tables: Record<List, Table>,
  ) {}

  show(state: State): void {
    const before = this.#state;
    this.#state = state;
    const { outcome } = state;
    if (this.#isEmpty() || !outcome) byId("patterns").replaceChildren();
    else if (outcome !== before.outcome) byId("patterns").replaceChildren(...patternsOf(outcome));
    if (WORDED.some((key) => state[key] !== before[key])) this.showWords();
    this.#showControls();
  }

  /** Shows the summary and the messages. It must follow whenever the tables were built anew. */
  showWords(): void {
    const { outcome, refusal, isCurrent, saving, ending } = this.#state;
    const current = isCurrent && !this.#isEmpty() ? outcome : undefined;
    const summary = current ? summaryOf(current.report) : [element("h2", {}, this.#waitingText())];
    // A screen reader would say an unchanged summary again.
    if (summary.map((line) => line.textContent).join("") !== byId("summary").textContent)
      byId("summary").replaceChildren(...summary);
    byId("glance").textContent = summary[0]?.textContent ?? "";

    const notCut = current?.report.notCut;
    byId("not-cut").hidden = !notCut;
    byId("not-cut").replaceChildren(...(notCut ? [sectionOf(notCut)] : []));

    for (const table of Object.values(this.tables)) table.clearFault();
    const boxes: HTMLElement[] = [];
    if (refusal) boxes.push(this.#refusalBox(refusal));
    if (ending) boxes.push(remark("note", ENDINGS[ending]));
    if (saving) boxes.push(this.#turningBox(saving));
    if (current?.printout === null) boxes.push(this.#tooLongBox());
    for (const note of current?.notes ?? []) boxes.push(messageBox("warning", note, this.#settle));
    for (const { text, remedies } of warningsOf(this.store.project))
      boxes.push(remark("warning", text, ...this.#buttons(remedies)));
    byId("messages").replaceChildren(...boxes);
  }

  #isEmpty(): boolean {
    return !this.store.project.parts.some(hasSize);
  }

  #waitingText(): string {
    if (this.#isEmpty()) return "No parts yet";
    if (this.#state.outcome) return "The plan is out of date";
    return this.#state.isRunning ? "Planning…" : "No plan yet";
  }

  #showControls(): void {
    const { outcome, refusal, isCurrent, isRunning, isSearching = false, progress } = this.#state;
    const { project } = this.store;
    const isBusy = isRunning || isSearching;
    byId("result").ariaBusy = String(isRunning && !isCurrent);
    byId("result").classList.toggle("stale", !isCurrent);
    byId("progress").textContent = progress ? progressText(progress, project) : "Planning…";
    byId("running").hidden = !isBusy;
    byId("plan-again").hidden = isBusy || isCurrent || refusal !== undefined;
    byId("search-on").hidden = isBusy || outcome?.result.status === "optimal";
    byId("outputs").hidden = !isCurrent || !outcome || !hasCuts(outcome);
    byId("leftover").hidden = !outcome || !("patterns" in outcome.result);
    // While a run goes on, another layout with other offcuts may still come.
    (byId("leftover") as HTMLButtonElement).disabled = isBusy;
    byId("print").hidden = !outcome?.printout;
    byId("print").textContent = project.labels === "none" ? "Print" : "Print with labels";
  }

  #turningBox(saving: string): HTMLElement {
    return remark(
      "note",
      `turning the parts whose grain is not set ${saving}. First set “Keep” for any whose grain matters`,
      this.#answerButton("rotate", "true"),
    );
  }

  #tooLongBox(): HTMLElement {
    const hasFewer = this.store.project.labels === "piece";
    const buttons = hasFewer ? [this.#answerButton("labels", "part")] : [];
    return remark("warning", "there are too many pieces to print", ...buttons);
  }

  #refusalBox(refusal: Refusal): HTMLElement {
    const { message, remedies, cell } = faultOf(refusal, this.store.project);
    const boxWith = (...buttons: HTMLElement[]): HTMLElement =>
      messageBox("error", message, this.#settle, ...this.#buttons(remedies), ...buttons);
    if (!cell) return boxWith();
    const table = this.tables[cell.list];
    table.showFault(cell.row, cell.key, boxWith());
    return boxWith(
      button("Go to the row", () => {
        table.focus(cell.row);
      }),
    );
  }

  #answerButton(setting: string, choice: string): HTMLElement {
    return button(labelOf(setting, choice), () => {
      this.#settle(setting, choice);
    });
  }

  #buttons(remedies: Remedy[]): HTMLElement[] {
    return remedies.map(({ label, edit }) =>
      button(label, () => {
        this.#apply(edit);
      }),
    );
  }

  readonly #settle: Settle = (setting, choice) => {
    this.#apply((project) => withAnswer(project, setting, choice));
  };

  #apply(edit: Remedy["edit"]): void {
    this.store.change(edit);
    byId("result").focus({ preventScroll: true });
  }
}
