// Shows a result: what it takes and what is proved, and then each pattern.
import type {
  Page,
  PatternType,
  Plan,
  PlanProgress,
  Progress,
  Solution,
  Stock,
} from "twocut/manual";
import { button, counted, element } from "./dom.js";
import type { Project } from "./project.js";
import { stockOf } from "./rows.js";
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

export function progressText(progress: Progress | PlanProgress, project?: Project): string {
  if (!("cost" in progress)) return `At most ${gapOf(progress)} from the best.`;
  const stock = project?.sheets ?? [];
  if (stock.some(({ cost }) => cost && cost !== "0"))
    return `Cost ${figure(progress.cost)} so far; no plan costs less than ${figure(progress.cost_bound)}.`;
  // With several sizes, a better plan may well take more sheets.
  if (stock.length > 1 || stock[0]?.form === "roll")
    return `At most ${gapOf({ value: progress.cost_bound, bound: progress.cost })} from the least stock.`;
  return `${counted(progress.sheets, stock[0]?.form === "bar" ? "bar" : "sheet")} so far; at least ${progress.bound} are needed.`;
}

function nounOf(size: Stock | undefined): string {
  return size?.width === undefined ? "bar" : size.length === undefined ? "roll" : "sheet";
}

/** Adds up the plan's sheets by their titles. */
function totalsOf(
  plan: Plan,
  titleOf: (pattern: Plan["patterns"][number]) => [string, string],
): string[] {
  const totals = new Map<string, number>();
  for (const pattern of plan.patterns) {
    const title = JSON.stringify(titleOf(pattern));
    totals.set(title, (totals.get(title) ?? 0) + pattern.sheets);
  }
  return Array.from(totals, ([title, count]) => {
    const [noun, rest] = JSON.parse(title) as [string, string];
    return counted(count, noun) + rest;
  });
}

function ofPlan({ instance }: Outcome, plan: Plan): [string, string[]] {
  const sizes = stockOf(instance);
  const [hasCosts, isProved] = [
    sizes.some((size) => Boolean(size.cost)) || sizes.every((size) => size.cost !== undefined),
    plan.status === "optimal",
  ];
  const isByNumber = sizes.length === 1 && plan.length === undefined;
  const least = isByNumber ? "the fewest" : hasCosts ? "the cheapest" : "the least stock";
  const used =
    plan.length === undefined || sizes.length > 1
      ? new Intl.ListFormat("en-GB").format(
          totalsOf(plan, ({ sheet }) => [nounOf(sizes[sheet]), ""]),
        )
      : `${reading(plan.length, plan.unit)} ${plan.unit ?? ""} of the roll`;
  const head = `${used}${hasCosts ? `, cost ${figure(plan.cost)}` : ""}`;
  const lines = totalsOf(plan, ({ sheet, material }) => {
    const size = sizes[sheet];
    const sides = [size?.length ?? [], size?.width ?? []]
      .flat()
      .map((side) => exactly(String(side), plan.unit ?? ""));
    return [
      nounOf(size),
      ` of ${[sides.join(" × "), size?.name, material].filter(Boolean).join(", ")}.`,
    ];
  });
  if (plan.length !== undefined && sizes.length > 1)
    lines.push(`Roll used: ${reading(plan.length, plan.unit)} ${plan.unit ?? ""}.`);
  if (!isProved) {
    const gap = gapOf({ value: plan.cost_bound, bound: plan.cost });
    lines.push(
      isByNumber
        ? `No plan takes fewer than ${plan.bound}.`
        : `No plan is more than ${gap} cheaper.`,
    );
  }
  if (plan.skipped?.length)
    lines.push(`Not cut, as too large: ${counted(plan.skipped.length, "row")}.`);
  for (const { item, count } of plan.uncut ?? []) {
    const { number, name } = instance.items[item] ?? {};
    lines.push(
      `Not cut, for lack of stock: ${count} × part ${number ?? item + 1}${name ? ` (${name})` : ""}.`,
    );
  }
  if (plan.offcut) {
    const { length, width, pattern } = plan.offcut;
    lines.push(
      `Largest offcut: ${reading(length, plan.unit)} × ${reading(width, plan.unit)} ${plan.unit ?? ""}, from pattern ${pattern + 1}.`,
    );
  }
  const proof = plan.uncut?.length
    ? "for part of the order"
    : isProved
      ? `proved ${least}`
      : "not proved";
  return [plan.sheets === 0 ? "Nothing to cut" : `${head}, ${proof}`, lines];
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
  const length = (size: number): string =>
    result.unit === "in" ? `${figure(size / 12, 1)} ft` : `${figure(size / 1000, 1)} m`;
  const bands = (result.edge_banding ?? []).map(
    (band) => `Edge banding, ${band.name}: ${length(band.length)}.`,
  );
  const facts = [
    ...lines,
    ...(result.cuts === 0
      ? []
      : [`${counted(result.cuts, "cut")}, ${length(result.cut_length)} in all.`]),
    ...bands,
  ];
  const isOrder = "patterns" in result;
  const scope =
    isOrder && result.sheets === result.any_cut_bound && result.length === undefined
      ? "No way of cutting needs fewer sheets."
      : `${wayOfCutting(result.pattern_type)} The proof is for that way of cutting.`;
  const isWhole = !isOrder || (result.sheets > 0 && !result.uncut?.length);
  const hasScope = isWhole && stockOf(outcome.instance).some((size) => nounOf(size) !== "bar");
  return [
    element("h2", { className: isWhole && result.status === "optimal" ? "proved" : "" }, head),
    ...facts.map((line) => element("p", {}, line)),
    ...(hasScope ? [element("p", { className: "hint" }, scope)] : []),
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
