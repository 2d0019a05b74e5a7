// Runs one task off the page's thread.
import * as twocut from "twocut/manual";
import { readFiles } from "./files.js";
import { type Job, jobOf, projectFile } from "./job.js";
import type { Project } from "./project.js";
import type { Outcome, Reply, Task } from "./tasks.js";

/** Milliseconds, after which the first result is shown, and between two reports of the bound. */
const FIRST_LOOK = 300;
const PROGRESS_PAUSE = 100;
/** The search gets at least so many times the time that drawing its results takes. */
const SEARCH_PER_DRAWING = 3;

const WRITERS = { svg: twocut.toSvg, csv: twocut.toCsv, html: twocut.toHtml, dxf: twocut.toDxf };

function reply(message: Reply): void {
  postMessage(message);
}

/** Null if there is too much to print. */
function printoutOf({ instance, rules }: Job, result: Outcome["result"]): string | null {
  try {
    return twocut.toHtml(instance, result, rules);
  } catch (error) {
    if (error instanceof twocut.InputError) return null;
    throw error;
  }
}

/** A busy worker cannot be asked for its plan, so it sends each better one, and can be ended at any time. */
function plan(project: Project, prove: boolean): void {
  const job = jobOf(project);
  const { instance, rules, rows, notes } = job;
  let waiting: Outcome["result"] | undefined;
  let [due, told] = [performance.now() + FIRST_LOOK, 0];
  const show = (result: Outcome["result"], isFinal: boolean): void => {
    const [pages, printout] = [twocut.toPages(instance, result, rules), printoutOf(job, result)];
    const warnings = notes.filter((note) => note.isWarning);
    reply({
      kind: "outcome",
      outcome: { instance, rules, result, pages, printout, rows, notes: warnings },
      isFinal,
    });
  };
  const options = {
    ...rules,
    onNote: (note: twocut.Note) => notes.push(note),
    onResult: (result: Outcome["result"]) => (waiting = result),
    onProgress: (progress: twocut.Progress | twocut.PlanProgress) => {
      if (performance.now() < told + PROGRESS_PAUSE || waiting) return;
      told = performance.now();
      reply({ kind: "progress", progress });
    },
    shouldStop: () => {
      if (waiting && performance.now() > due) {
        const start = performance.now();
        show(waiting, false);
        [waiting, due] = [
          undefined,
          performance.now() + SEARCH_PER_DRAWING * (performance.now() - start),
        ];
      }
      return false;
    },
  };
  const isOrder = project.goal === "order";
  show(
    isOrder ? twocut.planOrder(instance, { ...options, prove }) : twocut.solve(instance, options),
    true,
  );
}

function leftoverOf({ instance, result, rules }: Outcome): twocut.Sheet[] {
  const sheets = twocut.toLeftover(instance, result, rules);
  if (!sheets.trim().includes("\n")) return [];
  const left = twocut.read('{"items": []}', { sheets }).instance;
  return left.sheets ?? (left.sheet ? [left.sheet] : []);
}

function run(task: Task): void {
  switch (task.kind) {
    case "plan":
      plan(task.project, task.prove);
      break;
    case "read":
      reply(readFiles(task.files, task.choices, task.unit));
      break;
    case "save":
      reply({ kind: "written", text: projectFile(task.project) });
      break;
    case "leftover":
      reply({ kind: "sheets", sheets: leftoverOf(task.outcome) });
      break;
    case "write": {
      const { instance, result, rules } = task.outcome;
      reply({ kind: "written", text: WRITERS[task.form](instance, result, rules) });
    }
  }
}

onmessage = ({
  data: { module, task },
}: MessageEvent<{ module: WebAssembly.Module; task: Task }>) => {
  twocut.load(module);
  try {
    run(task);
  } catch (error) {
    if (!(error instanceof twocut.InputError)) throw error;
    const { message, cause, place, line, item, sheet, setting, choices } = error;
    reply({
      kind: "refusal",
      message: { message, cause, place, line, item, sheet, setting, choices },
    });
  }
};
