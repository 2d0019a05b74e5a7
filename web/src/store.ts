// The project and its history. Every change goes through here, and is stored at once.
import { planKey } from "./keys.js";
import { EXAMPLE, type KeptPlan, type Project, withoutUnusedSettings } from "./project.js";
import { isRecord, parsed, planOf, projectOf } from "./saved.js";

/** Local storage has the project under this key. */
const KEY = "twocut";
/** What this release cannot read is moved to this key, and not overwritten. */
const UNREAD_KEY = "twocut-unread";
/** The history keeps this many steps. */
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
export type Way = "past" | "future";

/** The text that steps apply to. */
function textOf(project: Project): string {
  const ordered = projectOf(project) ?? project;
  return JSON.stringify({ ...withoutUnusedSettings(ordered), plan: undefined });
}

function stepBetween(from: string, to: string): Step {
  const shorter = Math.min(from.length, to.length);
  let head = 0;
  while (head < shorter && from[head] === to[head]) head++;
  let tail = 0;
  while (head + tail < shorter && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
  return { at: head, length: from.length - head - tail, text: to.slice(head, to.length - tail) };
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
  #steps: Record<Way, Step[]> = { past: [], future: [] };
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

  can(way: Way): boolean {
    return this.#steps[way].length > 0;
  }

  /** `field` names the field that is typed in, if any. */
  change(edit: (project: Project) => Project, field?: string): void {
    // All tabs share one project, so a change builds on the last one of any tab.
    this.#load();
    const next = edit(this.#project);
    this.#recordStep(this.#project, next, field);
    this.#set(next, "change");
  }

  /** Undoes or redoes one step. */
  go(way: Way): void {
    this.#load();
    const step = this.#steps[way].pop();
    const from = textOf(this.#project);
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

  /** Records the way back from `next`. A step holds the earlier plan, unless that is still the project's. */
  #recordStep(before: Project, next: Project, field?: string): void {
    const from = textOf(next);
    const to = textOf(before);
    if (from === to) return;
    const sameEdit = field && field === this.#field ? this.#steps.past.pop() : undefined;
    const step = stepBetween(from, sameEdit ? stepped(to, sameEdit) : to);
    const keepsPlan = before.plan === next.plan && next.plan?.key === planKey(next);
    const plan = sameEdit?.plan ?? (keepsPlan ? undefined : before.plan);
    const past = [...this.#steps.past, { ...step, plan }].slice(-MOST_STEPS);
    this.#steps = { past, future: [] };
    this.#field = field;
  }

  #set(project: Project, cause: Cause): void {
    // An input that comes back gets the layout that it had, which printed labels may rely on.
    const key = planKey(project);
    const plans = [project, ...this.#steps.past.toReversed()].map(({ plan }) => planOf(plan));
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
      this.#project = project;
      this.#field = undefined;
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
