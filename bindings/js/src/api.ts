// The package's functions.
import {
  InputError,
  jsonOf,
  notesOf,
  refusing,
  requestOf,
  run,
  settingsOf,
  withProblem,
} from "./boundary.js";
import * as core from "./core.js";
import type * as T from "./types.js";

export { InputError };
export type * from "./types.js";

/** Finds the most valuable pattern for one sheet, and proves it. */
export function solve(
  instance: T.Job,
  options: T.RunOptions<T.Progress, T.Solution> = {},
): T.Solution {
  return run(instance, options, (problem, watcher, certifies) =>
    problem.solve(watcher, Boolean(options.onProgress), Boolean(options.onResult), certifies),
  ) as T.Solution;
}

/** Cuts the whole demand from the fewest sheets, or with several sizes from the cheapest. */
export function planOrder(instance: T.Job, options: T.PlanOptions = {}): T.Plan {
  const { prove = false, convergeLp = false, partial = false, ...rest } = options;
  return run(instance, rest, (problem, watcher, certifies) =>
    problem.plan(watcher, prove, convergeLp, partial, Boolean(options.onResult), certifies),
  ) as T.Plan;
}

type Result = T.Pattern | Pick<T.Plan, "patterns">;

/** Without its certificate, which is long and is no part of the JSON format. */
function textOf(result: Result): string {
  const isObject = typeof (result as unknown) === "object";
  return jsonOf(
    isObject ? { ...result, certificate: undefined, no_certificate: undefined } : result,
  );
}

function write(form: string, instance: T.Job, result: Result, options: T.LeftoverOptions): string {
  const { minOffcut, ...rules } = options;
  return withProblem(instance, rules, false, (problem) =>
    problem.write(textOf(result), form, minOffcut),
  );
}

/**
 * Checks anyone's pattern or plan, the value, sheets and cost that it states, and perhaps a proof that
 * nothing is better. The result's own rules hold only where the options and the instance give none.
 */
export function check(instance: T.Job, result: Result, options: T.CheckOptions = {}): T.Finding {
  const { certificate, ...limits } = options;
  const text = textOf(result);
  return withProblem(instance, limits, false, (problem) => {
    const finding = JSON.parse(
      problem.check(text),
      (_, part: unknown) => part ?? undefined,
    ) as T.Finding;
    if (certificate === undefined) return finding;
    if (!finding.valid) return { ...finding, certified: false };
    const rejection =
      certificate === null
        ? "there is no certificate"
        : problem.rejection(text, bytesOf(certificate));
    return rejection === undefined
      ? { ...finding, certified: true }
      : { ...finding, certified: false, rejection };
  });
}

/** A cutting diagram. Like the other writers, it uses the rules that the result carries. */
export function toSvg(instance: T.Job, result: Result, rules: T.LeftoverOptions = {}): string {
  return write("svg", instance, result, rules);
}

/** Every piece with its sheet, position and size. */
export function toCsv(instance: T.Job, result: Result, rules: T.Rules = {}): string {
  return write("csv", instance, result, rules);
}

/** One page to print: what to buy, each pattern with its cuts, and a label for each piece. */
export function toHtml(instance: T.Job, result: Result, rules: T.LeftoverOptions = {}): string {
  return write("html", instance, result, rules);
}

/** Every sheet, side by side, for CAD and CNC programs. */
export function toDxf(instance: T.Job, result: Result, rules: T.Rules = {}): string {
  return write("dxf", instance, result, rules);
}

/** The unused stock and every usable offcut, as a table for the next job's `sheets`. */
export function toLeftover(
  instance: T.Job,
  result: Result,
  options: T.LeftoverOptions = {},
): string {
  return write("leftover", instance, result, options);
}

/** The cuts in the order that they are made. */
export function toText(instance: T.Job, result: Result, rules: T.LeftoverOptions = {}): string {
  return write("text", instance, result, rules);
}

/** Each pattern's own diagram and cuts. */
export function toPages(instance: T.Job, result: Result, rules: T.LeftoverOptions = {}): T.Page[] {
  return JSON.parse(write("pages", instance, result, rules)) as T.Page[];
}

/** @internal The report as a value, which the page renders. It may change with any release. */
export function toDocument(instance: T.Job, result: Result, rules: T.LeftoverOptions): unknown {
  return JSON.parse(write("document", instance, result, rules));
}

function bytesOf(content: T.Content): Uint8Array {
  return typeof content === "string" ? new TextEncoder().encode(content) : new Uint8Array(content);
}

/** Reads a cut list, a workbook, JSON or a benchmark's file. */
export function read(content: T.Content, options: T.ReadOptions = {}): T.Reading {
  const { name = "", sideFiles = {}, sheets, isForm = false, ...rest } = options;
  const { keepFaultyRows = false, keepDoubts = false, ...settings } = rest;
  const files: [string, T.Content][] = [[name, content], ...Object.entries(sideFiles)];
  if (sheets !== undefined) files.push(["the sheets", sheets]);
  const parts = files.map((file) => bytesOf(file[1]));
  const lengths = Uint32Array.from(parts, (part) => part.length);
  const all = new Uint8Array(lengths.reduce((sum, length) => sum + length, 0));
  let offset = 0;
  for (const part of parts) {
    all.set(part, offset);
    offset += part.length;
  }
  const json = refusing(() =>
    core.read(
      files.map((file) => file[0]),
      lengths,
      all,
      JSON.stringify({ hasSheets: sheets !== undefined, isForm, keepFaultyRows, keepDoubts }),
      settingsOf(settings),
    ),
  );
  const reading = JSON.parse(json) as Omit<T.Reading, "notes"> & { notes: [boolean, T.Message][] };
  return { ...reading, notes: notesOf(reading.notes) };
}

/** The pricing step of column generation. A time limit holds for each call. */
export class Pricer {
  readonly #pricer: core.Pricer;

  constructor(instance: T.Job, options: T.Limits = {}) {
    this.#pricer = withProblem(instance, options, false, (problem) => problem.pricer());
  }

  /**
   * The call for column generation: several good columns above the threshold, soon, or the proof
   * that there is none. It is `price` with `stopAtFirst` and 30 columns.
   */
  improve(
    duals: ArrayLike<number>,
    threshold: number,
    options: Omit<T.PriceOptions, "threshold"> = {},
  ): T.Priced {
    const call = (): string =>
      this.#pricer.improve(Float64Array.from(duals), threshold, requestOf(options));
    return JSON.parse(refusing(call)) as T.Priced;
  }

  /** The pattern whose pieces have the largest sum of duals, one dual per item. */
  price(duals: ArrayLike<number>, options: T.PriceOptions = {}): T.Priced {
    const { threshold, ...rest } = options;
    const call = (): string =>
      this.#pricer.price(Float64Array.from(duals), threshold, requestOf(rest));
    return JSON.parse(refusing(call)) as T.Priced;
  }

  /** Replaces the demands for the calls that follow. `null` is no limit. */
  setDemands(demands: (number | null)[]): void {
    const bad = demands.findIndex(
      (demand) => demand !== null && !(Number.isInteger(demand) && demand >= 0),
    );
    if (bad >= 0)
      throw new InputError({ message: `item ${bad}: a demand is a whole number from 0, or null` });
    const numbers = Float64Array.from(demands, (demand) => demand ?? Infinity);
    refusing(() => {
      this.#pricer.set_demands(numbers);
    });
  }

  /** Frees its memory now, and not only when it is collected. */
  free(): void {
    this.#pricer.free();
  }
}
