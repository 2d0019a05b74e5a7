// Shows the library's report of a result, and the progress of a run.
import type { PlanProgress, Progress } from "twocut/manual";
import { button, counted, element } from "./dom.js";
import type { Project } from "./project.js";
import type { Outcome, PatternSteps, Report, Section } from "./tasks.js";

/** The page shows this many patterns, and leaves the rest to the downloads. */
const MOST_PAGES = 400;

export function figure(number: number, decimals = 4): string {
  return number.toLocaleString("en", { maximumFractionDigits: decimals, useGrouping: false });
}

function gapOf({ value, bound }: Progress): string {
  const share = bound > 0 ? (bound - value) / bound : 0;
  // It is an upper limit, so it is rounded up.
  return `${figure(Math.ceil(1e4 * share) / 100)}%`;
}

export function progressText(progress: Progress | PlanProgress, project: Project): string {
  if (!("cost" in progress)) return `At most ${gapOf(progress)} from the best.`;
  const stock = project.sheets;
  if (stock.some(({ cost }) => cost && cost !== "0"))
    return `Cost ${figure(progress.cost)} so far; no plan costs less than ${figure(progress.cost_bound)}.`;
  // With several sizes, a better plan may well take more sheets.
  if (stock.length > 1 || stock[0]?.form === "roll")
    return `At most ${gapOf({ value: progress.cost_bound, bound: progress.cost })} from the least stock.`;
  const noun = stock[0]?.form === "bar" ? "bar" : "sheet";
  return `${counted(progress.sheets, noun)} so far; at least ${progress.bound} are needed.`;
}

export function summaryOf({ summary }: Report): HTMLElement[] {
  const { headline, isProved, stock, facts } = summary;
  const lines = [...stock, ...facts].flatMap(({ brief }) => brief ?? []);
  return [
    element("h2", { className: isProved ? "proved" : "" }, headline.brief ?? ""),
    ...lines.map((line) => element("p", {}, line)),
  ];
}

/** A section without lines is a plain sentence. */
export function sectionOf({ heading, lines }: Section, level: "h3" | "h4" = "h3"): HTMLElement {
  if (lines.length === 0) return element("p", {}, heading);
  const list = element("ol", {}, ...lines.map((line) => element("li", {}, line)));
  return element("div", {}, element(level, {}, heading), list);
}

function patternOf(svg: string | null, { sheets, steps }: PatternSteps, at: number): HTMLElement {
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
    element("div", { className: "title" }, element("h3", {}, sheets), enlarge),
    frame,
    element("div", { className: "cuts" }, ...steps.map((step) => sectionOf(step, "h4"))),
  );
}

export function patternsOf({ report: { patterns }, diagrams }: Outcome): HTMLElement[] {
  const shown = patterns.slice(0, MOST_PAGES);
  const rest = element("p", {}, `The downloads have all ${patterns.length} patterns.`);
  return [
    ...shown.map((pattern, at) => patternOf(diagrams[at] ?? null, pattern, at)),
    ...(patterns.length > MOST_PAGES ? [rest] : []),
  ];
}
