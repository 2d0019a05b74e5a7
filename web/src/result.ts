// Shows a result: what it takes and what is proved, and then each pattern.
import type { Page, PatternType, Plan, PlanProgress, Progress, Solution } from "twocut/manual";
import { button, counted, element } from "./dom.js";
import { exactly, reading } from "./tape.js";
import type { Outcome } from "./tasks.js";

/** More patterns than this are left to the downloads. */
const MOST_PAGES = 400;

function figure(number: number, decimals = 4): string {
  return number.toLocaleString("en", { maximumFractionDigits: decimals, useGrouping: false });
}

function gapOf({ value, bound }: Progress): string {
  return `${figure(Math.ceil((1e4 * (bound - value)) / Math.max(bound, 1e-9)) / 100)}%`;
}

export function progressText(progress: Progress | PlanProgress): string {
  return "cost" in progress
    ? `${counted(progress.sheets, "sheet")} so far; at least ${progress.bound} are needed.`
    : `At most ${gapOf(progress)} from the best.`;
}

function ofPlan({ instance }: Outcome, plan: Plan): [string, string[]] {
  const sizes = instance.sheets ?? (instance.sheet ? [instance.sheet] : []);
  const [hasCosts, isProved] = [
    sizes.some((size) => Boolean(size.cost)) || sizes.every((size) => size.cost !== undefined),
    plan.status === "optimal",
  ];
  const least = sizes.length === 1 ? "the fewest" : hasCosts ? "the cheapest" : "the least area";
  const head = `${counted(plan.sheets, "sheet")}${hasCosts ? `, cost ${figure(plan.cost)}` : ""}`;
  const totals = new Map<string, number>();
  for (const { sheet, sheets, material } of plan.patterns) {
    const size = sizes[sheet];
    const sides = [size?.length, size?.width].map((side) => exactly(String(side), plan.unit ?? ""));
    const title = [sides.join(" × "), size?.name, material].filter(Boolean).join(", ");
    totals.set(title, (totals.get(title) ?? 0) + sheets);
  }
  const lines = Array.from(totals, ([title, sheets]) => `${counted(sheets, "sheet")} of ${title}.`);
  if (!isProved) {
    const gap = gapOf({ value: plan.cost_bound, bound: plan.cost });
    lines.push(
      sizes.length > 1
        ? `No plan is more than ${gap} cheaper.`
        : `No plan takes fewer than ${plan.bound}.`,
    );
  }
  if (plan.skipped?.length)
    lines.push(`Not cut, as too large: ${counted(plan.skipped.length, "row")}.`);
  if (plan.offcut) {
    const { length, width, pattern } = plan.offcut;
    lines.push(
      `Largest offcut: ${reading(length, plan.unit)} × ${reading(width, plan.unit)} ${plan.unit ?? ""}, from pattern ${pattern + 1}.`,
    );
  }
  return [
    plan.sheets === 0 ? "No parts yet" : `${head}, ${isProved ? `proved ${least}` : "not proved"}`,
    lines,
  ];
}

function ofSolution({ instance }: Outcome, solution: Solution): [string, string[]] {
  const lots = solution.strips.flatMap((strip) =>
    strip.pieces.map((lot) => lot.count * strip.repeat),
  );
  const [pieces, isProved] = [
    lots.reduce((sum, count) => sum + count, 0),
    solution.status === "optimal",
  ];
  const hasValues = instance.items.some((item) => item.value !== undefined);
  const lines = [
    `${hasValues ? "Value" : "Area used"}: ${figure(solution.value)}${hasValues ? "" : ` ${solution.unit ?? ""}²`}.`,
  ];
  if (!isProved) lines.push(progressText(solution));
  return [
    `1 sheet with ${counted(pieces, "part")}, ${isProved ? "proved the best" : "not proved"}`,
    lines,
  ];
}

function wayOfCutting(type: PatternType = "two-stage"): string {
  switch (type) {
    case "two-stage":
      return "Sheets are cut into strips, and strips into parts.";
    case "three-stage":
      return "Sheets are cut into strips, strips into stacks, and stacks into parts.";
    case "t-shape":
      return "A head cut divides each sheet, and each side is cut into strips and then parts.";
    case "guillotine":
      return "Every cut goes right through what is being cut, in any number of stages.";
    case "1-group":
      return "Sheets are cut into strips, and all strips of a sheet are crosscut at once.";
    default: {
      // A further type fails to compile here.
      const groups: `${number}-group` = type;
      return `Sheets are cut into strips, which are crosscut in up to ${groups.replace("-group", "")} bundles.`;
    }
  }
}

export function summaryOf(outcome: Outcome): HTMLElement[] {
  const { result } = outcome;
  const [head, lines] =
    "patterns" in result ? ofPlan(outcome, result) : ofSolution(outcome, result);
  const length =
    result.unit === "in"
      ? `${figure(result.cut_length / 12, 1)} ft`
      : `${figure(result.cut_length / 1000, 1)} m`;
  const facts =
    result.cuts === 0 ? [] : [...lines, `${counted(result.cuts, "cut")}, ${length} in all.`];
  const scope =
    "patterns" in result && result.sheets === result.any_cut_bound
      ? "No way of cutting needs fewer sheets."
      : `${wayOfCutting(result.pattern_type)} The proof is for that way of cutting.`;
  return [
    element("h2", { className: result.status === "optimal" ? "proved" : "" }, head),
    ...facts.map((line) => element("p", {}, line)),
    element("p", { className: "hint" }, scope),
  ];
}

/** The library's text has a heading, and then its steps indented. */
function cutsOf(text: string): HTMLElement {
  const groups = text
    .trimEnd()
    .split(/\n(?! )/)
    .map((group) => group.split("\n  "));
  const steps = (lines: string[]): HTMLElement[] =>
    lines.length ? [element("ol", {}, ...lines.map((line) => element("li", {}, line)))] : [];
  return element(
    "div",
    { className: "cuts" },
    ...groups.map(([title = "", ...lines]) =>
      element("div", {}, element("h3", {}, title), ...steps(lines)),
    ),
  );
}

function patternOf({ svg, cuts }: Page, at: number): HTMLElement {
  const diagram = svg
    ? new DOMParser().parseFromString(svg, "image/svg+xml").documentElement
    : element("p", {}, "There are too many parts to draw.");
  diagram.setAttribute("role", "img");
  diagram.setAttribute("aria-label", `The diagram of pattern ${at + 1}. Its cuts follow.`);
  const frame = element("div", { className: "diagram" }, diagram);
  const enlarge = button("Enlarge", () => {
    const isLarge = frame.classList.toggle("large");
    enlarge.ariaPressed = String(isLarge);
    // What scrolls must be within a keyboard's reach.
    frame.tabIndex = isLarge ? 0 : -1;
  });
  Object.assign(enlarge, {
    ariaPressed: "false",
    ariaLabel: `Enlarge pattern ${at + 1}`,
    hidden: !svg,
  });
  return element(
    "div",
    { className: "pattern" },
    element("div", { className: "actions" }, enlarge),
    frame,
    cutsOf(cuts),
  );
}

export function patternsOf({ pages }: Outcome): HTMLElement[] {
  const rest = element("p", {}, `The downloads have all ${pages.length} patterns.`);
  return [
    ...pages.slice(0, MOST_PAGES).map(patternOf),
    ...(pages.length > MOST_PAGES ? [rest] : []),
  ];
}
