// Plans a job in a worker. A busy worker cannot be asked for its plan, so it sends each better one,
// and can be ended at any time.
import * as twocut from "twocut/manual";
import { attempt, isRefused } from "./attempts.js";
import type { Job } from "./job.js";
import { planKey } from "./keys.js";
import type { KeptPlan, Project } from "./project.js";
import type { Outcome, Reply, Report } from "./tasks.js";
import { piecesLeft } from "./turning.js";

/** The first result is shown after this many milliseconds, unless the run has ended by then. */
const FIRST_LOOK = 300;
/** At least this many milliseconds lie between two reports of the bound. */
const PROGRESS_PAUSE = 100;
/** The search gets at least this many times the time that drawing its results takes. */
const SEARCH_PER_DRAWING = 3;

type Result = Outcome["result"];
type Send = (reply: Reply) => void;

/** In books, a plan is better only if neither its stock nor its cycles are worse. */
function isBetter({ rules }: Job, next: Result, kept: Result): boolean {
  if (!("cost" in next)) return !("value" in kept) || next.value > kept.value;
  if (!("cost" in kept) || piecesLeft(next) < piecesLeft(kept)) return true;
  const savedCycles = rules.book ? (kept.cycles ?? 0) - (next.cycles ?? 0) : 0;
  const savedCost = kept.cost - next.cost;
  return savedCycles >= 0 && savedCost >= 0 && savedCycles + savedCost > 0;
}

/** A further run starts afresh. A settled layout, which labels may rely on, gives way only to a better one. */
function merged(job: Job, next: Result, { result, isSettled }: KeptPlan): Result {
  if (!isSettled) return isBetter(job, result, next) ? result : next;
  if (isBetter(job, next, result)) return next;
  const worth = (of: Result): number => ("cost" in of ? of.cost : of.value);
  const isProved = next.status === "optimal" && worth(next) === worth(result);
  if (!isProved) return { ...result, stopped_by: next.stopped_by };
  return {
    ...result,
    status: "optimal",
    stopped_by: undefined,
    bound: next.bound,
    ...("cost" in next && { cost_bound: next.cost_bound, length_bound: next.length_bound }),
  };
}

/** A plan is kept while the title, the names and the rows without a size change, so it gets today's. */
function withWordsOf({ instance, rules }: Job, result: Result): Result {
  const skipped = "skipped" in result ? (result.skipped ?? []) : [];
  const misfits = skipped.map((item) => ({
    line: null,
    name: instance.items[item]?.name ?? null,
    cause: "it fits no stock",
  }));
  const notCut = [...(instance.not_cut ?? []), ...misfits];
  const settings = result.settings && { ...result.settings, title: rules.title ?? "" };
  return { ...result, settings, not_cut: notCut.length ? notCut : undefined };
}

/** The result with its report, diagrams and printout. Writing those also checks it. */
function drawn(job: Job, found: Result, warnings: twocut.Note[], isFinal: boolean): Reply {
  const { instance, rules, labels, rows } = job;
  const result = withWordsOf(job, found);
  const report = twocut.toDocument(instance, result, rules) as Report;
  const diagrams = twocut.toPages(instance, result, rules).map((page) => page.svg);
  const html = attempt(() => twocut.toHtml(instance, result, { ...rules, labels }));
  const printout = isRefused(html) ? null : html;
  const notes = [...job.notes.filter((note) => note.isWarning), ...warnings];
  const outcome = { instance, rules, labels, result, report, diagrams, printout, rows, notes };
  return { kind: "outcome", outcome, warnings, isFinal };
}

/** Follows a run, and sends its news no more often than they are worth. */
class Reporter {
  readonly warnings: twocut.Note[] = [];
  /** The best result, unless it has been sent. */
  #unsent: Result | undefined;
  #nextDrawing = performance.now() + FIRST_LOOK;
  #nextProgress = 0;

  constructor(
    private readonly job: Job,
    private readonly kept: Result | undefined,
    private readonly send: Send,
  ) {}

  readonly callbacks = {
    onNote: (note: twocut.Note): void => {
      if (note.isWarning) this.warnings.push(note);
    },
    onResult: (result: Result): void => {
      if (!this.kept || isBetter(this.job, result, this.kept)) this.#unsent = result;
    },
    onProgress: (progress: twocut.Progress | twocut.PlanProgress): void => {
      if (this.kept || this.#unsent || performance.now() < this.#nextProgress) return;
      this.#nextProgress = performance.now() + PROGRESS_PAUSE;
      this.send({ kind: "progress", progress });
    },
    // This is called all through the search, so it serves as the clock.
    shouldStop: (): boolean => {
      if (this.#unsent && performance.now() > this.#nextDrawing) this.#draw(this.#unsent);
      return false;
    },
  };

  #draw(result: Result): void {
    const start = performance.now();
    this.send(drawn(this.job, result, this.warnings, false));
    const end = performance.now();
    this.#unsent = undefined;
    this.#nextDrawing = end + SEARCH_PER_DRAWING * (end - start);
  }
}

export function plan(job: Job, project: Project, prove: boolean, send: Send): void {
  let kept = project.plan?.key === planKey(project) ? project.plan : undefined;
  if (kept) {
    const { result, warnings, isSettled } = kept;
    const isDone = isSettled && !prove;
    const reply = attempt(() => drawn(job, result, warnings, isDone));
    // A kept plan that fails its check is made anew.
    if (isRefused(reply)) kept = undefined;
    else send(reply);
    if (kept && isDone) return;
  }
  const reporter = new Reporter(job, kept?.result, send);
  const options = { ...job.rules, ...reporter.callbacks };
  const partial = project.choices.partial === "true";
  const result =
    project.goal === "order"
      ? twocut.planOrder(job.instance, { ...options, prove, partial })
      : twocut.solve(job.instance, options);
  send(drawn(job, kept ? merged(job, result, kept) : result, reporter.warnings, true));
}
