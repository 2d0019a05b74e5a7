// Ties the page together: an edit is saved and planned again.
import { button, byId, element } from "./dom.js";
import { listenForLists } from "./importer.js";
import { labelOf, messageBox } from "./messages.js";
import { printFrom } from "./printing.js";
import { type Project, changeUnit, restore, save, withInstance, withLeftover } from "./project.js";
import { patternsOf, progressText, summaryOf } from "./result.js";
import { type Column, PART_COLUMNS, SHEET_COLUMNS, Table } from "./table.js";
import {
  type Outcome,
  type Reply,
  type Start,
  type Task,
  loadWorkers,
  plainMessage,
} from "./tasks.js";

/** Milliseconds without typing, after which the plan follows. */
const PAUSE = 250;
const TYPES = {
  svg: "image/svg+xml",
  csv: "text/csv",
  html: "text/html",
  dxf: "image/vnd.dxf",
  json: "application/json",
};

const form = byId("saw") as HTMLFormElement;
const parts = new Table(byId("parts"), "part", { quantity: "1" }, edited);
const sheets = new Table(byId("sheets"), "sheet", {}, edited);
let project = restore();
let outcome: Outcome | undefined;
let start: Start | undefined;
let cancel = (): void => undefined;
let isSaved = true;

function showProject(): void {
  const shown = (columns: Column[]): Column[] =>
    columns.filter((column) => project.isFull || !column.isRare);
  parts.show(project.parts, shown(PART_COLUMNS));
  sheets.show(project.sheets, shown(SHEET_COLUMNS));
  for (const field of form.querySelectorAll<HTMLInputElement>("[name]")) {
    const value = project[field.name as keyof Project];
    if (typeof value === "boolean") field.checked = value;
    else if (typeof value === "string") field.value = value;
  }
  const chosen = Object.entries(project.choices).map(([setting, choice = ""]) =>
    button(`Undo “${labelOf(setting, choice)}”`, () => {
      project.choices = Object.fromEntries(
        Object.entries(project.choices).filter(([other]) => other !== setting),
      );
      showProject();
    }),
  );
  byId("choices").replaceChildren(...chosen);
  edited();
}

function replaceProject(next: Project): void {
  const before = project;
  project = next;
  byId("undo").hidden = false;
  byId("undo").onclick = () => {
    byId("file-messages").replaceChildren();
    replaceProject(before);
  };
  showProject();
}

function edited(): void {
  isSaved = save(project);
  cancel();
  const timer = setTimeout(plan, PAUSE, false);
  cancel = () => {
    clearTimeout(timer);
  };
  outcome = undefined;
  byId("result").ariaBusy = "true";
}

function plan(prove: boolean): void {
  cancel();
  byId("progress").textContent = outcome ? progressText(outcome.result) : "";
  setRunning(prove);
  if (start) cancel = start({ kind: "plan", project, prove }, onReply);
}

function setRunning(isRunning: boolean): void {
  byId("running").hidden = !isRunning;
  byId("search-on").hidden = isRunning || outcome?.result.status === "optimal";
}

function settle(setting: string, choice: string): void {
  if (setting === "rotate") project.rotate = true;
  else project.choices[setting] = choice;
  showProject();
  byId("result").focus();
}

function isWorse(next: Outcome["result"], shown: Outcome["result"] | undefined): boolean {
  return (
    shown !== undefined &&
    ("cost" in next
      ? "cost" in shown && next.cost > shown.cost
      : "value" in shown && next.value < shown.value)
  );
}

function onReply(reply: Reply): void {
  if (reply.kind === "progress") byId("progress").textContent = progressText(reply.progress);
  if (reply.kind !== "outcome" && reply.kind !== "refusal") return;
  const refusal = reply.kind === "refusal" ? reply.message : undefined;
  const [part, sheet] = [refusal?.item ?? undefined, refusal?.sheet ?? undefined];
  byId("result").ariaBusy = "false";
  byId("result").classList.toggle("stale", refusal !== undefined);
  parts.mark("faulty", part);
  sheets.mark("faulty", sheet);
  if (reply.kind === "refusal") {
    const [table, row] = sheet === undefined ? [parts, part] : [sheets, sheet];
    const jump =
      row === undefined
        ? []
        : [
            element(
              "div",
              { className: "actions" },
              button("Go to the row", () => {
                table.focus(row);
              }),
            ),
          ];
    if (reply.message.setting === "rotate") {
      const skip = (): void => {
        settle("skipOversize", "true");
      };
      jump[0]?.prepend(button(labelOf("skipOversize", "true"), skip));
    }
    byId("summary").replaceChildren(element("h2", {}, "No plan yet"));
    byId("messages").replaceChildren(messageBox("error", reply.message, settle, ...jump));
  } else if (!isWorse(reply.outcome.result, outcome?.result)) {
    // "Search on" is a new run, so its first results may be worse.
    showOutcome(reply.outcome);
  }
  byId("glance").textContent = byId("summary").querySelector("h2")?.textContent ?? "";
  setRunning(reply.kind === "outcome" && !reply.isFinal);
}

function showOutcome(next: Outcome): void {
  outcome = next;
  const unsaved = isSaved
    ? []
    : [plainMessage("this browser does not keep the list, so a reload will lose it")];
  byId("summary").replaceChildren(...summaryOf(next));
  byId("messages").replaceChildren(
    ...[...next.notes, ...unsaved].map((note) => messageBox("warning", note, settle)),
  );
  byId("patterns").replaceChildren(...patternsOf(next));
  byId("progress").textContent = progressText(next.result);
  byId("outputs").hidden = false;
  byId("leftover").hidden = !("patterns" in next.result) || next.result.sheets === 0;
  byId("print").hidden = next.printout === null;
}

/** Lights up the part under the pointer or in focus, in the table and in the diagrams. */
function light({ target }: Event): void {
  const [piece, line] =
    target instanceof Element
      ? [target.closest<SVGElement>(".piece"), target.closest("#parts tbody tr")]
      : [];
  const row =
    line instanceof HTMLTableRowElement
      ? line.sectionRowIndex
      : outcome?.rows[Number(piece?.dataset.item)];
  const item = row === undefined ? -1 : (outcome?.rows.indexOf(row) ?? -1);
  parts.mark("lit", row);
  for (const lit of document.querySelectorAll(".piece.lit")) lit.classList.remove("lit");
  for (const own of document.querySelectorAll(`.piece[data-item="${item}"]`))
    own.classList.add("lit");
}

function offer(name: string, ending: keyof typeof TYPES, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: TYPES[ending] }));
  element("a", { href, download: `${name}.${ending}` }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}

/** Runs a task beside the planning. A refusal is shown in `place`. */
function ask(task: Task, place: HTMLElement, use: (reply: Reply) => void): void {
  start?.(task, (reply) => {
    if (reply.kind === "refusal") place.append(messageBox("error", reply.message, settle));
    else use(reply);
  });
}

function download(ending: keyof typeof TYPES): void {
  if (!outcome) return;
  if (ending === "json") offer("plan", ending, JSON.stringify(outcome.result));
  else
    ask({ kind: "write", form: ending, outcome }, byId("messages"), (reply) => {
      if (reply.kind === "written") offer("plan", ending, reply.text);
    });
}

function keepLeftover(): void {
  if (!outcome) return;
  ask({ kind: "leftover", outcome }, byId("messages"), (reply) => {
    if (reply.kind !== "sheets") return;
    const done = plainMessage(
      "the sheets are now what that plan leaves, and the parts are cleared",
    );
    replaceProject(withLeftover(project, reply.sheets));
    byId("file-messages").replaceChildren(messageBox("note", done, settle));
    byId("undo").focus();
  });
}

form.onsubmit = () => false;
form.oninput = ({ target }) => {
  const field = target as HTMLInputElement;
  if (field.name === "unit") changeUnit(project, field.value === "in" ? "in" : "mm");
  else
    Object.assign(project, {
      [field.name]: field.type === "checkbox" ? field.checked : field.value.trim(),
    });
  if (field.name === "unit" || field.name === "isFull") showProject();
  else edited();
};
byId("clear").onclick = () => {
  byId("file-messages").replaceChildren();
  replaceProject({ ...structuredClone(project), parts: [{ quantity: "1" }], choices: {} });
  parts.focus(0);
};
byId("stop").onclick = () => {
  cancel();
  setRunning(false);
  byId("search-on").focus();
};
byId("search-on").onclick = () => {
  plan(true);
  byId("stop").focus();
};
byId("print").onclick = () => {
  print();
};
for (const ending of ["svg", "csv", "html", "dxf", "json"] as const)
  byId(ending).onclick = () => {
    download(ending);
  };
byId("save").onclick = () => {
  ask({ kind: "save", project }, byId("file-messages"), (reply) => {
    if (reply.kind === "written") offer("project", "json", reply.text);
  });
};
byId("leftover").onclick = keepLeftover;
printFrom(() => outcome?.printout);
document.addEventListener("pointerover", light);
document.addEventListener("focusin", light);

showProject();
loadWorkers().then(
  (loaded) => {
    start = loaded;
    listenForLists(
      loaded,
      () => project.unit,
      (instance, goal) => {
        replaceProject({ ...withInstance(project, instance), ...(goal && { goal }) });
      },
    );
    plan(false);
  },
  (error: unknown) => {
    byId("summary").replaceChildren(
      element("h2", {}, "The solver did not load"),
      element("p", {}, String(error)),
    );
  },
);
