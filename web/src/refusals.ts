// A refusal in the page's words, with the changes that would settle it.
import type { Message } from "twocut/manual";
import { labelOf } from "./messages.js";
import { type List, type Project, withCells, withChoice } from "./project.js";
import type { Obstacle, Refusal } from "./tasks.js";
import { type Remedy, gradeRemedies } from "./warnings.js";

export interface Fault {
  message: Message;
  remedies: Remedy[];
  /** `column` is the library's word for it. */
  cell?: { list: List; row: number; column: string };
}

function choosing(setting: string): Remedy {
  return { label: labelOf(setting, "true"), edit: (own) => withChoice(own, setting, "true") };
}

function overcoming(obstacle: Obstacle, part: number, project: Project): [string, Remedy] {
  const hasGrain = project.parts[part]?.rotate === "no";
  const noMargin = (own: Project): Project => ({
    ...own,
    margin: "0",
    sheets: own.sheets.map((row) => ({ ...row, margin: "" })),
  });
  const turning = (own: Project): Project => withCells(own, "parts", part, { rotate: "yes" });
  return obstacle === "margin"
    ? [
        "The margin is why: without it, the part fits",
        { label: "Cut with no margin", edit: noMargin },
      ]
    : [
        `${hasGrain ? "The grain is why: turned" : "Turned"}, the part fits`,
        { label: "Let this part turn", edit: turning },
      ];
}

export function faultOf({ message, obstacles }: Refusal, project: Project): Fault {
  const [part, sheet] = [message.item ?? undefined, message.sheet ?? undefined];
  const [list, row] =
    sheet === undefined ? (["parts", part] as const) : (["sheets", sheet] as const);
  const isShort = message.cause.includes("; short are ");
  const column = isShort
    ? "quantity"
    : (/, (\w+)( \(column .*\))?$/.exec(message.place)?.[1] ?? "");
  const cell = row === undefined ? undefined : { list, row, column };
  const settled = (remedies: Remedy[], ...reasons: string[]): Fault => {
    const cause = [message.cause, ...reasons].join(". ");
    return { message: { ...message, cause, setting: null, choices: [] }, remedies, cell };
  };
  if (obstacles && part !== undefined) {
    const ways = obstacles.map((obstacle) => overcoming(obstacle, part, project));
    return settled(
      [...ways.map((way) => way[1]), choosing("skipOversize")],
      ...ways.map((way) => way[0]),
    );
  }
  if (sheet === undefined)
    return isShort ? settled([choosing("partial")]) : { message, remedies: [], cell };
  const changing = (label: string, cells: Record<string, string>): Remedy => ({
    label,
    edit: (own) => withCells(own, "sheets", sheet, cells),
  });
  if (isShort)
    return settled([
      changing("Use as many of these as needed", { quantity: "" }),
      choosing("partial"),
    ]);
  if (message.cause.includes("must be of one material"))
    return settled(gradeRemedies(project, [sheet]));
  const form = { width: "bar", length: "roll" }[column];
  if (form && !project.sheets[sheet]?.[column])
    return settled([changing(`It is a ${form}`, { form })]);
  return { message, remedies: [], cell };
}
