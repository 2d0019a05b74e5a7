// Runs one task off the page's thread.
import * as twocut from "twocut/manual";
import { readSource, readStock } from "./files.js";
import { type Job, jobOf, projectFile } from "./job.js";
import { type Project, isRecord, planKey } from "./project.js";
import { stockOf } from "./rows.js";
import type { Obstacle, Outcome, Refusal, Reply, Report, Task } from "./tasks.js";
import { piecesLeft, savingByTurning } from "./turning.js";

/** Milliseconds, after which the first result is shown, and between two reports of the bound. */
const FIRST_LOOK = 300;
const PROGRESS_PAUSE = 100;
/** The search gets at least so many times the time that drawing its results takes. */
const SEARCH_PER_DRAWING = 3;

const WRITERS = { svg: twocut.toSvg, csv: twocut.toCsv, html: twocut.toHtml, dxf: twocut.toDxf };

function reply(message: Reply): void {
  postMessage(message);
}

type Result = Outcome["result"];

/** What `work` returns, or else its refusal. */
function attempt<Value>(work: () => Value): Value | Refusal {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof twocut.InputError)) throw error;
    const { message, cause, place, line, column, item, sheet, setting, choices, answers } = error;
    return {
      kind: "refusal",
      message: { message, cause, place, line, column, item, sheet, setting, choices, answers },
    };
  }
}

function isRefusal(value: unknown): value is Refusal {
  return isRecord(value) && value.kind === "refusal";
}

function obstaclesOf(
  { instance, rules, rows }: Job,
  { item }: twocut.Message,
): Obstacle[] | undefined {
  const part = instance.items[rows.indexOf(item ?? -1)];
  if (!part) return undefined;
  const fits = (own: Partial<twocut.Part>, margin?: 0): boolean => {
    const sheets = stockOf(instance).map((sheet) => ({
      ...sheet,
      count: null,
      margin: margin ?? sheet.margin,
    }));
    const items = [{ ...part, demand: 1, match: undefined, ...own }];
    return !isRefusal(
      attempt(() => twocut.planOrder({ sheets, items }, { ...rules, timeLimit: 0 })),
    );
  };
  return [
    ...(fits({}, 0) ? ["margin" as const] : []),
    ...(fits({ rotate: true }) ? ["grain" as const] : []),
  ].filter(() => !fits({}));
}

function isBetter(next: Result, kept: Result): boolean {
  if ("cost" in next)
    return !("cost" in kept) || next.cost < kept.cost || piecesLeft(next) < piecesLeft(kept);
  return !("value" in kept) || next.value > kept.value;
}

/** A further run starts afresh. The layout that labels may rely on gives way only to a better one. */
function merged(next: Result, kept: Result | undefined): Result {
  if (!kept || isBetter(next, kept)) return next;
  const isEqual = !isBetter(kept, next) && next.status === "optimal";
  if (!isEqual) return kept;
  const proof = { status: "optimal" as const, bound: next.bound, stopped_by: undefined };
  return { ...kept, ...proof, ...("cost" in next && { cost_bound: next.cost_bound }) };
}

/** A plan is kept while the title, the names and the rows without a size change, so it gets today's. */
function withWordsOf({ instance, rules }: Job, result: Result): Result {
  const skipped = ("skipped" in result ? (result.skipped ?? []) : []).map((item) => ({
    line: null,
    name: instance.items[item]?.name ?? null,
    cause: "it fits no stock",
  }));
  const notCut = [...(instance.not_cut ?? []), ...skipped];
  const settings = result.settings && { ...result.settings, title: rules.title ?? "" };
  return { ...result, settings, not_cut: notCut.length ? notCut : undefined };
}

/** A busy worker cannot be asked for its plan, so it sends each better one, and can be ended at any time. */
function plan(job: Job, project: Project, prove: boolean): void {
  const { instance, rules, rows } = job;
  const warnings: twocut.Note[] = [];
  const show = (found: Result, isFinal: boolean, own = warnings): void => {
    const result = withWordsOf(job, found);
    const report = twocut.toDocument(instance, result, rules) as Report;
    const diagrams = twocut.toPages(instance, result, rules).map((page) => page.svg);
    const html = attempt(() => twocut.toHtml(instance, result, rules));
    const printout = isRefusal(html) ? null : html;
    const notes = [...job.notes.filter((note) => note.isWarning), ...own];
    const outcome = { instance, rules, result, report, diagrams, printout, rows, notes };
    reply({ kind: "outcome", outcome, warnings: own, isFinal });
  };
  // Drawing checks a kept plan. If that fails, the job is planned anew.
  let kept = project.plan?.key === planKey(project) ? project.plan : undefined;
  const isDone = kept?.isSettled === true && !prove;
  if (
    isRefusal(
      attempt(() => {
        if (kept) show(kept.result, isDone, kept.warnings);
      }),
    )
  )
    kept = undefined;
  else if (isDone) return;
  let waiting: Result | undefined;
  let [due, told] = [performance.now() + FIRST_LOOK, 0];
  const options = {
    ...rules,
    onNote: (note: twocut.Note) => note.isWarning && warnings.push(note),
    onResult: (result: Result) =>
      (waiting = !kept || isBetter(result, kept.result) ? result : undefined),
    onProgress: (progress: twocut.Progress | twocut.PlanProgress) => {
      if (performance.now() < told + PROGRESS_PAUSE || waiting) return;
      told = performance.now();
      if (!kept) reply({ kind: "progress", progress });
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
  const partial = project.choices.partial === "true";
  const result =
    project.goal === "order"
      ? twocut.planOrder(instance, { ...options, prove, partial })
      : twocut.solve(instance, options);
  show(merged(result, kept?.result), true);
}

function leftoverOf({ instance, result, rules }: Outcome): twocut.Job {
  const sheets = twocut.toLeftover(instance, result, rules);
  return sheets.trim().includes("\n")
    ? readStock(sheets, { decimal: "point" }).instance
    : { items: [] };
}

function run(task: Task): void {
  switch (task.kind) {
    case "plan": {
      const job = jobOf(task.project);
      const refusal = attempt(() => {
        plan(job, task.project, task.prove);
      });
      if (!isRefusal(refusal)) break;
      const isMisfit = ["rotate", "skipOversize"].includes(refusal.message.setting ?? "");
      reply({ ...refusal, obstacles: isMisfit ? obstaclesOf(job, refusal.message) : undefined });
      break;
    }
    case "read":
      reply({
        kind: "read",
        results: task.sources.map((source) => attempt(() => readSource(source, task.unit))),
      });
      break;
    case "save":
      reply({ kind: "written", text: projectFile(task.project) });
      break;
    case "turning":
      reply({ kind: "turning", saving: savingByTurning(task.outcome) });
      break;
    case "leftover":
      reply({ kind: "stock", instance: leftoverOf(task.outcome) });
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
  const refusal = attempt(() => {
    run(task);
  });
  if (isRefusal(refusal)) reply(refusal);
};
