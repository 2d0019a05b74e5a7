// Keeps a plan for the project, and runs the search for a proof. What is shown follows from `state`.
import type { Part, PlanProgress, Progress } from "twocut/manual";
import { digest, planKey, reportKey } from "./keys.js";
import type { KeptPlan } from "./project.js";
import type { Cause, Store } from "./store.js";
import type { Cancel, Outcome, Refusal, Reply, Start } from "./tasks.js";

/** The plan follows after this many milliseconds without typing. */
const PAUSE = 250;

/** How a search for a proof has ended, other than by the user's stop. */
export type Ending = "proved" | "unproved" | "outdated";

export interface State {
  /** The last one, which is for the project only if `isCurrent`. */
  outcome?: Outcome;
  isCurrent: boolean;
  refusal?: Refusal;
  /** Whether a plan is being made or drawn. */
  isRunning: boolean;
  /** Whether the search for a proof goes on. */
  isSearching?: boolean;
  ending?: Ending;
  progress?: Progress | PlanProgress;
  /** What turning would save, in words. */
  saving?: string;
}

interface ProofSearch {
  /** The `planKey` of the project that it is for. */
  key: string;
  cancel: Cancel;
}

export class Planner {
  state: State = { isCurrent: false, isRunning: true };
  #start: Start | undefined;
  /** Ends the pause, the planning or the trial of turning, whichever is under way. */
  #cancelTask: Cancel | undefined;
  /** It has a worker of its own, so that it goes on while the plan is drawn under new names. */
  #search: ProofSearch | undefined;
  /** The digests of the report and the plan that `state` is about. */
  #subject = "";

  constructor(
    private readonly store: Store,
    private readonly onState: (state: State) => void,
  ) {}

  begin(start: Start): void {
    this.#start = start;
    this.#subject = this.#subjectNow();
    this.plan();
  }

  /** Follows a change of the project. */
  follow(cause: Cause): void {
    const before = this.#subject;
    this.#subject = this.#subjectNow();
    if (cause === "plan" || before === this.#subject) return;
    this.#cancelTask?.();
    const { project } = this.store;
    // An ending stays through the keystrokes of one edit.
    let ending = this.state.isCurrent ? undefined : this.state.ending;
    if (this.#search && (cause === "other tab" || this.#search.key !== planKey(project))) {
      this.#endSearch();
      ending = "outdated";
    }
    // The tab that made a change plans it, so that two tabs do not come to two layouts.
    const isOurs = cause !== "other tab" || project.plan?.isSettled === true;
    if (isOurs) this.#planAfterPause();
    this.#update({
      isCurrent: false,
      isRunning: isOurs,
      ending,
      refusal: undefined,
      progress: undefined,
      saving: undefined,
    });
  }

  /** Plans the project, or only draws its plan if it has a settled one. */
  plan(): void {
    this.#cancelTask?.();
    const { project } = this.store;
    const key = planKey(project);
    this.#cancelTask = this.#start?.({ kind: "plan", project, prove: false }, (reply) => {
      if (reply.kind === "progress") this.#update({ progress: reply.progress });
      if (reply.kind === "refusal") this.#refuse(reply);
      if (reply.kind !== "outcome") return;
      const { outcome, warnings, isFinal } = reply;
      this.#show(outcome, !isFinal);
      this.#keep({ key, result: outcome.result, warnings, isSettled: isFinal });
      if (isFinal) this.#tryTurning();
    });
    this.#update({ refusal: undefined, isRunning: true });
  }

  searchForProof(): void {
    if (!this.#start) return;
    this.#cancelTask?.();
    this.#endSearch();
    const { project } = this.store;
    const key = planKey(project);
    const onReply = (reply: Reply): void => {
      if (reply.kind === "refusal") this.#refuse(reply);
      if (reply.kind !== "outcome") return;
      const { outcome, warnings, isFinal } = reply;
      if (isFinal) {
        this.#endSearch();
        this.#update({ ending: outcome.result.status === "optimal" ? "proved" : "unproved" });
      }
      this.#keep({ key, result: outcome.result, warnings, isSettled: true });
      // The search has drawn its plan under the names that it began with.
      if (reportKey(this.store.project) !== reportKey(project)) {
        this.plan();
        return;
      }
      this.#cancelTask?.();
      this.#show(outcome, false);
      this.#tryTurning();
    };
    this.#search = { key, cancel: this.#start({ kind: "plan", project, prove: true }, onReply) };
    this.#update({ ending: undefined });
  }

  stop(): void {
    this.#cancelTask?.();
    this.#endSearch();
    this.#update({ isRunning: false });
    const { plan } = this.store.project;
    if (plan && this.state.isCurrent) this.#keep({ ...plan, isSettled: true });
    this.#tryTurning();
  }

  #planAfterPause(): void {
    const timer = setTimeout(() => {
      this.plan();
    }, PAUSE);
    this.#cancelTask = () => {
      clearTimeout(timer);
    };
  }

  #endSearch(): void {
    this.#search?.cancel();
    this.#search = undefined;
  }

  #show(outcome: Outcome, isRunning: boolean): void {
    const progress = outcome.result;
    this.#update({ outcome, isCurrent: true, isRunning, progress, saving: undefined });
  }

  #refuse(refusal: Refusal): void {
    this.#endSearch();
    this.#update({ refusal, outcome: undefined, isCurrent: false, isRunning: false });
  }

  #tryTurning(): void {
    const { outcome, isCurrent } = this.state;
    if (this.#search || !outcome || !isCurrent || outcome.rules.rotate) return;
    const isFree = (part: Part): boolean => part.rotate === undefined && part.width !== undefined;
    if (!outcome.instance.items.some(isFree)) return;
    this.#cancelTask = this.#start?.({ kind: "turning", outcome }, (reply) => {
      if (reply.kind === "turning") this.#update({ saving: reply.saving });
    });
  }

  #keep(plan: KeptPlan): void {
    if (digest(plan) !== digest(this.store.project.plan ?? null)) this.store.keep(plan);
  }

  #subjectNow(): string {
    const { project } = this.store;
    return `${reportKey(project)} ${digest(project.plan ?? null)}`;
  }

  #update(changes: Partial<State>): void {
    this.state = { ...this.state, ...changes, isSearching: this.#search !== undefined };
    this.onState(this.state);
  }
}
