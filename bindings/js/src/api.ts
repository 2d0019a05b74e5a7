// The package's functions, which wrap the WebAssembly module.
import {
  InputError,
  jsonOf,
  refusing,
  requestOf,
  run,
  settingsOf,
  switchOf,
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
  return run(instance, options, (problem, watcher) => problem.solve(watcher));
}

/** Cuts the whole demand from the fewest sheets, or with several sizes from the cheapest. */
export function planOrder(instance: T.Job, options: T.PlanOptions = {}): T.Plan {
  const { prove = false, convergeLp = false, partial = false, ...rest } = options;
  return run(instance, rest, (problem, watcher) =>
    problem.plan(watcher, prove, convergeLp, partial),
  );
}

/** @internal Throws what `planOrder` would throw before its search. */
export function reviewOrder(instance: T.Job, rules: T.Rules): void {
  withProblem(instance, rules, (problem) => {
    problem.review_order();
  });
}

type Result = T.Pattern | Pick<T.Plan, "patterns">;

/** Without its certificate, which is long and is no part of the JSON format. */
function textOf(result: Result | string): string {
  if (typeof result !== "object") return jsonOf(result);
  return jsonOf({ ...result, certificate: undefined, no_certificate: undefined });
}

function write(form: string, instance: T.Job, result: Result, options: T.PrintOptions): string {
  const { minOffcut, labels, ...rules } = options;
  return withProblem(instance, rules, (problem) =>
    problem.write(textOf(result), form, minOffcut, labels),
  );
}

/**
 * Checks anyone's pattern or plan, the value, sheets and cost that it states, and perhaps a proof that
 * nothing is better. The result's own rules hold only where the options and the instance give none.
 * A result that is text is JSON, or a table of the pieces' coordinates.
 */
export function check(
  instance: T.Job,
  result: Result | string,
  options: T.CheckOptions = {},
): T.Finding {
  const { certificate, allowSurplus, ...limits } = options;
  const text = textOf(result);
  return withProblem(instance, limits, (problem) => {
    if (switchOf("allowSurplus", allowSurplus)) problem.allow_surplus();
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

/** One page to print: what to buy, each pattern with its cuts, and the labels. */
export function toHtml(instance: T.Job, result: Result, rules: T.PrintOptions = {}): string {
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
  const source = new core.Source(
    name,
    bytesOf(content),
    sheets === undefined ? undefined : bytesOf(sheets),
  );
  try {
    for (const [sideName, sideContent] of Object.entries(sideFiles))
      source.add_side_file(sideName, bytesOf(sideContent));
    source.is_form = isForm;
    source.keeps_faulty_rows = keepFaultyRows;
    source.keeps_doubts = keepDoubts;
    return JSON.parse(refusing(() => source.read(settingsOf(settings)))) as T.Reading;
  } finally {
    source.free();
  }
}

/** The pricing step of column generation. A time limit holds for each call. */
export class Pricer {
  readonly #pricer: core.Pricer;

  constructor(instance: T.Job, options: T.Limits = {}) {
    this.#pricer = withProblem(instance, options, (problem) => problem.pricer());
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
