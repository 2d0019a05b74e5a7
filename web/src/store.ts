// The project and its history. Every change goes through here, and is stored at once.
import { EXAMPLE, type KeptPlan, type Project, isRecord } from "./project.js";
import { planKey, planOf, projectOf } from "./project.js";

const KEY = "twocut";
/** What this release cannot read is moved here, and not overwritten. */
const UNREAD_KEY = "twocut-unread";
const MOST_STEPS = 500;

/** Leads to a neighbouring project: `length` characters of the JSON from `at` become `text`. */
interface Step {
  at: number;
  length: number;
  text: string;
  plan?: KeptPlan;
}

export type Cause = "change" | "plan" | "other tab";
export type Trouble = "unsaved" | "short history" | "unread";

function textOf(project: Project): string {
  return JSON.stringify({ ...projectOf(project), plan: undefined });
}

function stepBetween(from: string, to: string): Step {
  const most = Math.min(from.length, to.length);
  let [at, tail] = [0, 0];
  while (at < most && from[at] === to[at]) at++;
  while (at + tail < most && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
  return { at, length: from.length - at - tail, text: to.slice(at, to.length - tail) };
}

export function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function stepped(from: string, { at, length, text }: Step): string {
  return from.slice(0, at) + text + from.slice(at + length);
}

function stepsOf(saved: unknown): Step[] {
  const isStep = (step: unknown): step is Step => isRecord(step) && typeof step.text === "string";
  return Array.isArray(saved) && saved.every(isStep) ? saved : [];
}

export class Store {
  #project = EXAMPLE;
  #steps: Record<"past" | "future", Step[]> = { past: [], future: [] };
  /** What storage held when this tab last read or wrote it. */
  #stored: string | null = null;
  /** Keystrokes in one field make one step. */
  #field: string | undefined;
  trouble: Trouble | undefined;

  constructor(private readonly onChange: (cause: Cause) => void) {
    this.#load();
    addEventListener("storage", () => {
      if (this.#load()) onChange("other tab");
    });
  }

  get project(): Project {
    return this.#project;
  }

  can(way: "past" | "future"): boolean {
    return this.#steps[way].length > 0;
  }

  change(edit: (project: Project) => Project, field?: string): void {
    // All tabs share one project, so a change builds on the last one of any tab.
    this.#load();
    const [before, next] = [this.#project, edit(this.#project)];
    const [from, to] = [textOf(next), textOf(before)];
    if (from !== to) {
      const last = field && field === this.#field ? this.#steps.past.pop() : undefined;
      const step = stepBetween(from, last ? stepped(to, last) : to);
      const plan =
        last?.plan ??
        (before.plan === next.plan && this.#isPlanned(next) ? undefined : before.plan);
      this.#steps = {
        past: [...this.#steps.past, { ...step, plan }].slice(-MOST_STEPS),
        future: [],
      };
      this.#field = field;
    }
    this.#set(next, "change");
  }

  /** Undoes or redoes one step. */
  go(way: "past" | "future"): void {
    this.#load();
    const [step, from] = [this.#steps[way].pop(), textOf(this.#project)];
    const next = step && projectOf(parsed(stepped(from, step)));
    if (!next) return;
    const back = { ...stepBetween(textOf(next), from), plan: this.#project.plan };
    this.#steps[way === "past" ? "future" : "past"].push(back);
    this.#field = undefined;
    this.#set({ ...next, plan: planOf(step.plan) ?? this.#project.plan }, "change");
  }

  /** A plan is no step of its own. */
  keep(plan: KeptPlan): void {
    if (this.#load()) this.onChange("other tab");
    else this.#set({ ...this.#project, plan }, "plan");
  }

  #isPlanned(project: Project): boolean {
    return project.plan?.key === planKey(project);
  }

  #set(project: Project, cause: Cause): void {
    // An input that comes back gets the layout that it had, which printed labels may rely on.
    const key = planKey(project);
    const plans = [project, ...[...this.#steps.past].reverse()].map((own) => planOf(own.plan));
    this.#project = { ...project, plan: plans.find((plan) => plan?.key === key) };
    this.#save();
    this.onChange(cause);
  }

  /** Returns whether storage held another project. */
  #load(): boolean {
    try {
      const text = localStorage.getItem(KEY);
      if (text === null || text === this.#stored) return false;
      this.#stored = text;
      const saved = parsed(text);
      const project = projectOf(saved);
      if (!project || !isRecord(saved)) {
        localStorage.setItem(UNREAD_KEY, text);
        this.trouble = "unread";
        return false;
      }
      [this.#project, this.#field] = [project, undefined];
      this.#steps = { past: stepsOf(saved.past), future: stepsOf(saved.future) };
      return true;
    } catch {
      this.trouble = "unsaved";
      return false;
    }
  }

  /** Where storage is short, the farthest steps are left out of it first. */
  #save(): void {
    const { past, future } = this.#steps;
    const all = Math.max(past.length, future.length);
    for (let kept = all; ; kept >>= 1) {
      const nearest = (steps: Step[]): Step[] => steps.slice(Math.max(steps.length - kept, 0));
      const text = JSON.stringify({
        ...this.#project,
        past: nearest(past),
        future: nearest(future),
      });
      try {
        localStorage.setItem(KEY, text);
        this.#stored = text;
        if (kept === 0 && all > 0) this.trouble = "short history";
        else if (this.trouble !== "unread") this.trouble = undefined;
        return;
      } catch {
        this.trouble = "unsaved";
        if (kept === 0) return;
      }
    }
  }
}
