// Keeps a plan for the project. What is shown and offered follows from `state`.
import type { Part, PlanProgress, Progress } from "twocut/manual";
import { type KeptPlan, digest, planKey, reportKey } from "./project.js";
import type { Cause, Store } from "./store.js";
import type { Outcome, Refusal, Reply, Start } from "./tasks.js";

/** Milliseconds without typing, after which the plan follows. */
const PAUSE = 250;

export interface State {
  /** The last one, which is for the project only if `isCurrent`. */
  outcome?: Outcome;
  isCurrent: boolean;
  refusal?: Refusal;
  isRunning: boolean;
  progress?: Progress | PlanProgress;
  /** What turning would save, in words. */
  saving?: string;
}

export class Planner {
  state: State = { isCurrent: false, isRunning: true };
  #start: Start | undefined;
  #cancel = (): void => undefined;
  /** The report and the plan that `state` is about. */
  #subject = "";

  constructor(
    private readonly store: Store,
    private readonly onState: (state: State) => void,
  ) {}

  begin(start: Start): void {
    this.#start = start;
    this.#subject = this.#subjectNow();
    this.run(false);
  }

  follow(cause: Cause): void {
    const [before, now] = [this.#subject, this.#subjectNow()];
    this.#subject = now;
    if (cause === "plan" || before === now) return;
    this.#cancel();
    // The tab that made a change plans it, so that two tabs do not come to two layouts.
    const isOurs = cause !== "other tab" || this.store.project.plan?.isSettled === true;
    const timer = isOurs
      ? setTimeout(() => {
          this.run(false);
        }, PAUSE)
      : undefined;
    this.#cancel = () => {
      clearTimeout(timer);
    };
    this.#set({ outcome: this.state.outcome, isCurrent: false, isRunning: isOurs });
  }

  run(prove: boolean): void {
    this.#cancel();
    const { project } = this.store;
    const key = planKey(project);
    const onReply = (reply: Reply): void => {
      if (reply.kind === "progress") this.#set({ ...this.state, progress: reply.progress });
      if (reply.kind === "refusal")
        this.#set({ refusal: reply, isCurrent: false, isRunning: false });
      if (reply.kind !== "outcome") return;
      const { outcome, isFinal, warnings } = reply;
      this.#set({ outcome, isCurrent: true, isRunning: !isFinal, progress: outcome.result });
      this.#keep({ key, result: outcome.result, warnings, isSettled: isFinal || prove });
      if (isFinal) this.#tryTurning();
    };
    if (this.#start) this.#cancel = this.#start({ kind: "plan", project, prove }, onReply);
    this.#set({ ...this.state, refusal: undefined, isRunning: true });
  }

  stop(): void {
    this.#cancel();
    this.#set({ ...this.state, isRunning: false });
    const { plan } = this.store.project;
    if (plan && this.state.isCurrent) this.#keep({ ...plan, isSettled: true });
    this.#tryTurning();
  }

  #tryTurning(): void {
    const { outcome, isCurrent } = this.state;
    if (!this.#start || !outcome || !isCurrent || outcome.rules.rotate) return;
    const isFree = (part: Part): boolean => part.rotate === undefined && part.width !== undefined;
    if (!outcome.instance.items.some(isFree)) return;
    this.#cancel = this.#start({ kind: "turning", outcome }, (reply) => {
      if (reply.kind === "turning") this.#set({ ...this.state, saving: reply.saving });
    });
  }

  #keep(plan: KeptPlan): void {
    if (digest(plan) !== digest(this.store.project.plan ?? null)) this.store.keep(plan);
  }

  #subjectNow(): string {
    const { project } = this.store;
    return `${reportKey(project)} ${digest(project.plan ?? null)}`;
  }

  #set(state: State): void {
    this.state = state;
    this.onState(state);
  }
}
