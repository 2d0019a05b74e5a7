// Ties the page together: a change goes to the store, and all that is shown follows from there.
import { byId, element } from "./dom.js";
import { Importer } from "./importer.js";
import { listenForFiles, listenForPasting } from "./intake.js";
import { remark } from "./messages.js";
import { listenForOutputs } from "./outputs.js";
import { Panel } from "./panel.js";
import { Planner } from "./planner.js";
import { printFrom } from "./printing.js";
import { BLANK_ROW, withoutChoices } from "./project.js";
import { allowUnitChanges, listenForSettings, showSettings } from "./settings.js";
import { type Cause, Store, type Trouble, type Way } from "./store.js";
import { Table } from "./table.js";
import { type Outcome, loadWorkers } from "./tasks.js";

/** The page says this of each trouble with the storage. */
const TROUBLES: Record<Trouble, string> = {
  unsaved:
    "this browser's storage is full or blocked, so a reload will lose your changes; save the project to keep them",
  "short history":
    "this browser's storage is nearly full, so a reload will keep the list but not its undo",
  unread: "the list that this browser had stored cannot be read, so it was set aside",
};
/** The page says this when the project changes under it. */
const OTHER_TAB = "another tab has changed the project, which all tabs share; Undo takes that back";

const store = new Store(show);
const tables = { parts: new Table("parts", store), sheets: new Table("sheets", store) };
const panel = new Panel(store, tables);
const planner = new Planner(store, (state) => {
  panel.show(state);
});

function current(): Outcome | undefined {
  return planner.state.isCurrent ? planner.state.outcome : undefined;
}

function show(cause: Cause): void {
  const trouble = store.trouble ? [remark("warning", TROUBLES[store.trouble])] : [];
  if (byId("store-messages").textContent !== (trouble[0]?.textContent ?? ""))
    byId("store-messages").replaceChildren(...trouble);
  (byId("undo") as HTMLButtonElement).disabled = !store.can("past");
  (byId("redo") as HTMLButtonElement).disabled = !store.can("future");
  planner.follow(cause);
  if (cause === "plan") return;
  for (const table of Object.values(tables)) table.show();
  showSettings(store);
  panel.showWords();
  byId("output-messages").replaceChildren();
  for (const error of document.querySelectorAll("#file-messages > .error")) error.remove();
  if (cause === "other tab") byId("file-messages").replaceChildren(remark("warning", OTHER_TAB));
}

function go(way: Way): void {
  byId("file-messages").replaceChildren();
  store.go(way);
}

/** Lights up the part under the pointer or in focus, in the table and in the diagrams. */
function light({ target }: Event): void {
  const rows = current()?.rows ?? [];
  const piece = target instanceof Element ? target.closest<SVGElement>(".piece") : null;
  const row = tables.parts.spotOf(target)?.row ?? rows[Number(piece?.dataset.item)];
  tables.parts.light(row);
  for (const lit of document.querySelectorAll(".piece.lit")) lit.classList.remove("lit");
  const item = rows.indexOf(row ?? -1);
  for (const pieceOfItem of document.querySelectorAll(`.piece[data-item="${item}"]`))
    pieceOfItem.classList.add("lit");
}

/** Each button with one of these ids does this. */
const ACTIONS: Record<string, () => void> = {
  undo: () => {
    go("past");
  },
  redo: () => {
    go("future");
  },
  clear: () => {
    byId("file-messages").replaceChildren();
    store.change((project) => ({ ...withoutChoices(project), parts: [BLANK_ROW.parts] }));
    tables.parts.focus(0);
  },
  stop: () => {
    planner.stop();
    byId(current() ? "search-on" : "plan-again").focus();
  },
  "search-on": () => {
    planner.searchForProof();
    byId("stop").focus();
  },
  "plan-again": () => {
    planner.plan();
    byId("stop").focus();
  },
  print: () => {
    print();
  },
};
for (const [id, action] of Object.entries(ACTIONS)) byId(id).onclick = action;
document.addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key)) return;
  if (event.target instanceof HTMLTextAreaElement) return;
  event.preventDefault();
  go(key === "y" || event.shiftKey ? "future" : "past");
});
document.addEventListener("pointerover", light);
document.addEventListener("focusin", light);
listenForSettings(store);
printFrom(() => (byId("outputs").hidden ? undefined : current()?.printout));

show("change");
loadWorkers().then(
  (start) => {
    allowUnitChanges();
    const importer = new Importer(start, store);
    listenForFiles(importer);
    listenForPasting(store, tables, importer);
    listenForOutputs(start, store, current);
    planner.begin(start);
  },
  (error: unknown) => {
    byId("running").hidden = true;
    byId("summary").replaceChildren(
      element("h2", {}, "The solver did not load"),
      element("p", {}, String(error)),
    );
  },
);
