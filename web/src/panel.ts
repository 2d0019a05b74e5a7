// The panel of the plan, and the marks of a refusal in the tables.
import { button, byId, element } from "./dom.js";
import { type Settle, labelOf, messageBox, remark } from "./messages.js";
import type { State } from "./planner.js";
import { type List, hasSize, withAnswer } from "./project.js";
import { faultOf } from "./refusals.js";
import { patternsOf, progressText, sectionOf, summaryOf } from "./result.js";
import type { Store } from "./store.js";
import type { Table } from "./table.js";
import type { Refusal } from "./tasks.js";
import { type Remedy, warningsOf } from "./warnings.js";

export class Panel {
  #last: State = { isCurrent: false, isRunning: true };

  constructor(
    private readonly store: Store,
    private readonly tables: Record<List, Table>,
  ) {}

  show(state: State): void {
    const { outcome, refusal, isCurrent, isRunning, progress } = state;
    const isEmpty = !this.store.project.parts.some(hasSize);
    const isNews = (["outcome", "refusal", "isCurrent", "isRunning", "saving"] as const).some(
      (key) => state[key] !== this.#last[key],
    );
    if (outcome !== this.#last.outcome || isEmpty)
      byId("patterns").replaceChildren(...(outcome && !isEmpty ? patternsOf(outcome) : []));
    if (isNews) this.#showWords(state, isEmpty);
    this.#last = state;
    byId("result").ariaBusy = String(isRunning && !isCurrent);
    byId("result").classList.toggle("stale", !isCurrent);
    byId("progress").textContent = progress
      ? progressText(progress, this.store.project)
      : "Planning…";
    byId("running").hidden = !isRunning;
    byId("plan-again").hidden = isRunning || isCurrent || refusal !== undefined;
    byId("search-on").hidden = isRunning || outcome?.result.status === "optimal";
    const hasCuts =
      outcome &&
      ("patterns" in outcome.result ? outcome.result.patterns : outcome.result.strips).length > 0;
    byId("outputs").hidden = !isCurrent || !hasCuts;
    byId("leftover").hidden = !outcome || !("patterns" in outcome.result);
    byId("print").hidden = !outcome?.printout;
  }

  /** After the tables were built anew. */
  refresh(): void {
    this.#showWords(this.#last, !this.store.project.parts.some(hasSize));
  }

  #showWords(state: State, isEmpty: boolean): void {
    const { outcome, refusal, isCurrent, isRunning, saving } = state;
    const { project } = this.store;
    const waiting = outcome ? "The plan is out of date" : isRunning ? "Planning…" : "No plan yet";
    const words =
      outcome && isCurrent && !isEmpty
        ? summaryOf(outcome.report)
        : [element("h2", {}, isEmpty ? "No parts yet" : waiting)];
    if (words.map((own) => own.textContent).join("") !== byId("summary").textContent)
      byId("summary").replaceChildren(...words);
    const notCut = isCurrent && !isEmpty ? outcome?.report.notCut : undefined;
    byId("not-cut").hidden = !notCut;
    byId("not-cut").replaceChildren(...(notCut ? [sectionOf(notCut)] : []));
    byId("glance").textContent = words[0]?.textContent ?? "";
    for (const table of Object.values(this.tables)) table.clearFault();
    const notes = isCurrent && !isEmpty ? (outcome?.notes ?? []) : [];
    byId("messages").replaceChildren(
      ...(refusal ? [this.#refusalBox(refusal)] : []),
      ...(saving ? [this.#turningBox(saving)] : []),
      ...notes.map((note) => messageBox("warning", note, this.#settle)),
      ...warningsOf(project).map(([text, remedies]) =>
        remark("warning", text, ...this.#buttons(remedies)),
      ),
    );
  }

  #turningBox(saving: string): HTMLElement {
    return remark(
      "note",
      `turning the parts whose grain is not set ${saving}. First set “Keep” for any whose grain matters`,
      button(labelOf("rotate", "true"), () => {
        this.#settle("rotate", "true");
      }),
    );
  }

  #refusalBox(refusal: Refusal): HTMLElement {
    const { message, remedies, cell } = faultOf(refusal, this.store.project);
    const box = (...more: HTMLElement[]): HTMLElement =>
      messageBox(
        "error",
        message,
        this.#settle,
        element("div", { className: "actions" }, ...this.#buttons(remedies), ...more),
      );
    if (!cell) return box();
    this.tables[cell.list].showFault(cell.row, cell.column, box());
    return box(
      button("Go to the row", () => {
        this.tables[cell.list].focus(cell.row);
      }),
    );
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
