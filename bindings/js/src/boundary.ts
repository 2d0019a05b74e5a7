// Turns arguments into the text that the module takes, and its refusals into exceptions.
import { Problem, type Watcher } from "./core.js";
import type { Answer, Certified, Job, Limits, Message, Note, Rules, RunOptions } from "./types.js";

/** Input that twocut refuses. The module stays usable. */
export class InputError extends Error implements Omit<Message, "cause"> {
  override readonly name = "InputError";
  override readonly cause: string;
  readonly place: string;
  readonly line: number | null;
  readonly column: number | null;
  readonly item: number | null;
  readonly sheet: number | null;
  /** The option that would settle it, and its choices where they can be listed. */
  readonly setting: string | null;
  readonly choices: string[];
  readonly answers: Answer[];

  constructor(fields: Partial<Message> & { message: string }) {
    super(fields.message);
    this.cause = fields.cause ?? fields.message;
    this.place = fields.place ?? "";
    this.line = fields.line ?? null;
    this.column = fields.column ?? null;
    this.item = fields.item ?? null;
    this.sheet = fields.sheet ?? null;
    this.setting = fields.setting ?? null;
    this.choices = fields.choices ?? [];
    this.answers = fields.answers ?? [];
  }
}

/** The module throws a refusal as its JSON, which this turns into an `InputError`. */
export function refusing<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw typeof error === "string" ? new InputError(JSON.parse(error) as Message) : error;
  }
}

/** As JSON: each option's name with its texts. */
export function settingsOf(options: object): string {
  const lists = Object.entries(options).flatMap(
    ([name, value]: [string, Rules[keyof Rules] | null]) =>
      value === undefined || value === null ? [] : [[name, [value].flat().map(String)]],
  );
  // The encoder mends half a surrogate pair, which JSON would keep and Rust refuse.
  return JSON.stringify(lists, (_, part: unknown) =>
    typeof part === "string" ? new TextDecoder().decode(new TextEncoder().encode(part)) : part,
  );
}

/** JSON would turn NaN into null, which for a demand means no limit. */
export function jsonOf(value: unknown): string {
  const finite = (_: string, part: unknown): unknown =>
    typeof part === "number" && !Number.isFinite(part) ? String(part) : part;
  return typeof value === "string" ? value : JSON.stringify(value ?? null, finite);
}

/** A pricing call's options as JSON, in which sets and typed arrays are lists. */
export function requestOf(options: object): string {
  const listed = (part: unknown): unknown =>
    typeof part === "object" && part !== null
      ? Array.from(part as ArrayLike<unknown>, listed)
      : part;
  return jsonOf(
    Object.fromEntries(Object.entries(options).map(([name, part]) => [name, listed(part)])),
  );
}

/** Refuses what is not `true` or `false`, as a text such as "false" would count as true. */
export function switchOf(name: string, value: unknown = false): boolean {
  if (typeof value === "boolean") return value;
  throw new InputError({ message: `${name}: expected true or false` });
}

/** Calls `use` with the module's form of the instance, and frees that afterwards. */
export function withProblem<T>(instance: Job, options: Limits, use: (problem: Problem) => T): T {
  const { timeLimit = Infinity, memoryLimit = 1000, ...rules } = options;
  if (!(timeLimit >= 0 && memoryLimit >= 16 && memoryLimit <= 3000)) {
    throw new InputError({ message: "timeLimit must be from 0, and memoryLimit from 16 to 3000" });
  }
  const problem = refusing(
    () => new Problem(jsonOf(instance), settingsOf(rules), timeLimit, memoryLimit),
  );
  try {
    return refusing(() => use(problem));
  } finally {
    problem.free();
  }
}

/** An exception in a callback stops the run, and is thrown once the module has returned. */
export function run<News, Result>(
  instance: Job,
  options: RunOptions<News, Result>,
  call: (problem: Problem, watcher: Watcher) => string,
): Result {
  const { onNote, onProgress, onResult, shouldStop, certificate, ...limits } = options;
  let proof: Certified = {};
  const thrown: unknown[] = [];
  // Returns whether the callback returned true, or any has thrown.
  const guarded = (callback: () => unknown): boolean => {
    if (thrown.length > 0) return true;
    try {
      return Boolean(callback());
    } catch (error) {
      thrown.push(error);
      return true;
    }
  };
  const watcher: Watcher = {
    wantsProgress: Boolean(onProgress),
    wantsResults: Boolean(onResult),
    wantsCertificate: switchOf("certificate", certificate),
    notes: (json) => {
      for (const note of JSON.parse(json) as Note[]) guarded(() => onNote?.(note));
    },
    progress: (json) => guarded(() => onProgress?.(JSON.parse(json) as News)),
    result: (json) => guarded(() => onResult?.(JSON.parse(json) as Result)),
    certificate: (text) => {
      proof = { certificate: text };
    },
    noCertificate: (cause) => {
      proof = { certificate: null, no_certificate: cause };
    },
    stops: () => guarded(() => shouldStop?.()),
  };
  const json = withProblem(instance, limits, (problem) => {
    if (onNote ?? onProgress ?? onResult ?? shouldStop) problem.allow_stopping();
    return call(problem, watcher);
  });
  if (thrown.length > 0) throw thrown[0];
  return { ...(JSON.parse(json) as Result), ...proof };
}
