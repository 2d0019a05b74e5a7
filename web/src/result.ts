// Shows the library's report of a result, and the progress of a run.
import type { PlanProgress, Progress } from "twocut/manual";
import { button, counted, element } from "./dom.js";
import type { Project } from "./project.js";
import type { Outcome, Report, Section } from "./tasks.js";

/** More patterns than this are left to the downloads. */
const MOST_PAGES = 400;

export function figure(number: number, decimals = 4): string {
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

export function summaryOf({ summary }: Report): HTMLElement[] {
  const { headline, isProved, stock, facts } = summary;
  const lines = [...stock, ...facts].flatMap(({ brief }) => brief ?? []);
  return [
    element("h2", { className: isProved ? "proved" : "" }, headline.brief ?? ""),
    ...lines.map((line) => element("p", {}, line)),
  ];
}

export function sectionOf({ heading, lines }: Section): HTMLElement {
  const list = element("ol", {}, ...lines.map((line) => element("li", {}, line)));
  return element("div", {}, element("h3", {}, heading), ...(lines.length ? [list] : []));
}

function patternOf(svg: string | null, steps: Section[], at: number): HTMLElement {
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
    element("div", { className: "cuts" }, ...steps.map(sectionOf)),
  );
}

export function patternsOf({ report: { patterns }, diagrams }: Outcome): HTMLElement[] {
  const shown = patterns.slice(0, MOST_PAGES);
  const rest = element("p", {}, `The downloads have all ${patterns.length} patterns.`);
  return [
    ...shown.map(({ steps }, at) => patternOf(diagrams[at] ?? null, steps, at)),
    ...(patterns.length > MOST_PAGES ? [rest] : []),
  ];
}
