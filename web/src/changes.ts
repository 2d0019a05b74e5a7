// Says in words how two projects differ, apart from their parts.
import { counted } from "./dom.js";
import type { Project } from "./project.js";

/** What the page's messages call each setting. */
export const SETTING_NAMES = new Map<keyof Project, string>([
  ["unit", "the unit"],
  ["kerf", "the kerf"],
  ["margin", "the margin"],
  ["patternType", "the way of cutting"],
  ["firstCut", "the first cuts"],
  ["goal", "the plan"],
  ["prefer", "what to prefer"],
  ["rotate", "turning"],
  ["minStrip", "the narrowest strip"],
  ["maxStrip", "the widest strip"],
  ["minWaste", "the narrowest waste"],
  ["book", "the sheets in a book"],
  ["cycleCost", "the cost of a cycle"],
  ["deductEdges", "taking the bands off"],
  ["edgeThickness", "the bands' thickness"],
  ["title", "the title"],
]);

function settingText(value: unknown): string {
  if (typeof value === "boolean") return value ? "on" : "off";
  return String(value) || "none";
}

function stockText({ sheets, unit }: Project): string {
  const [only, ...others] = sheets;
  if (!only || others.length > 0) return counted(sheets.length, "row");
  return `${[only.length, only.width].filter(Boolean).join(" × ")} ${unit}`;
}

export function changesBetween(before: Project, after: Project): string[] {
  const changes: string[] = [];
  for (const [key, name] of SETTING_NAMES) {
    if (before[key] !== after[key])
      changes.push(`${name} from ${settingText(before[key])} to ${settingText(after[key])}`);
  }
  if (JSON.stringify(before.sheets) !== JSON.stringify(after.sheets))
    changes.push(`the sheets from ${stockText(before)} to ${stockText(after)}`);
  return changes;
}
