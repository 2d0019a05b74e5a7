// Downloads, the project's file, and the offcuts for the next job.
import { byId, counted, element } from "./dom.js";
import { nextJob } from "./leftover.js";
import { messageBox, remark } from "./messages.js";
import { isBlank } from "./project.js";
import type { Store } from "./store.js";
import type { Outcome, Reply, Start, Task } from "./tasks.js";

/** Each ending of a download has this media type. */
const TYPES = {
  svg: "image/svg+xml",
  csv: "text/csv",
  html: "text/html",
  dxf: "image/vnd.dxf",
  json: "application/json",
};
/** The browser has this many milliseconds to take a download. */
const DOWNLOAD_TIME = 60_000;

function offer(name: string, ending: keyof typeof TYPES, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: TYPES[ending] }));
  element("a", { href, download: `${name}.${ending}` }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, DOWNLOAD_TIME);
}

/** `current` gives the outcome that is for the project, if there is one. */
export function listenForOutputs(
  start: Start,
  store: Store,
  current: () => Outcome | undefined,
): void {
  /** Runs a task beside the planning. */
  const ask = (task: Task, use: (reply: Reply) => void): void => {
    byId("output-messages").replaceChildren();
    start(task, (reply) => {
      if (reply.kind !== "refusal") use(reply);
      // No option would settle it without planning anew, so none is offered.
      else byId("output-messages").replaceChildren(messageBox("error", reply.message));
    });
  };
  const download = (name: string, ending: keyof typeof TYPES, task: Task): void => {
    ask(task, (reply) => {
      if (reply.kind === "written") offer(name, ending, reply.text);
    });
  };
  for (const form of ["svg", "csv", "html", "dxf", "json"] as const)
    byId(form).onclick = () => {
      const outcome = current();
      if (!outcome) return;
      if (form === "json") offer("plan", form, JSON.stringify(outcome.result));
      else download("plan", form, { kind: "write", form, outcome });
    };
  byId("save").onclick = () => {
    download("project", "json", { kind: "save", project: store.project });
  };
  byId("leftover").onclick = () => {
    const outcome = current();
    const plan = outcome?.result;
    if (!outcome || !plan || !("patterns" in plan)) return;
    ask({ kind: "leftover", outcome }, (reply) => {
      if (reply.kind !== "stock" || plan !== current()?.result) return;
      store.change((project) => nextJob(project, outcome, plan, reply.instance));
      const { sheets, parts } = store.project;
      const rest = parts.every(isBlank)
        ? "the parts are cleared"
        : "only the parts that it does not cut are still listed";
      const done = `the sheets are now what that plan leaves, in ${counted(sheets.length, "row")}, and ${rest}`;
      byId("file-messages").replaceChildren(remark("note", done));
      byId("undo").focus();
    });
  };
}
