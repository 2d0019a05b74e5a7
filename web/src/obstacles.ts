// Finds out, in a worker, what keeps a part from fitting any sheet.
import * as twocut from "twocut/manual";
import { attempt, isRefused } from "./attempts.js";
import type { Job } from "./job.js";
import type { Project } from "./project.js";
import { stockOf } from "./rows.js";
import type { Obstacle } from "./tasks.js";
import { unitQuestion } from "./unit-question.js";

/** Whether one piece of the part can be cut from the job's stock, perhaps with another margin. */
function fits({ instance, rules }: Job, part: twocut.Part, margin?: twocut.Size): boolean {
  const sheets = stockOf(instance).map((sheet) => ({
    ...sheet,
    count: null,
    margin: margin ?? sheet.margin,
  }));
  const items = [{ ...part, demand: 1, match: undefined }];
  return !isRefused(attempt(() => twocut.planOrder({ sheets, items }, { ...rules, timeLimit: 0 })));
}

function looksLikeMillimetres(project: Project, row: number): boolean {
  const { length = "", width } = project.parts[row] ?? {};
  const items = [{ length, width: width === "" ? undefined : width }];
  return project.unit === "in" && unitQuestion({ items }, "in") !== undefined;
}

/** `row` is the part's row of the table. */
export function obstaclesOf(job: Job, project: Project, row: number): Obstacle[] | undefined {
  const part = job.instance.items[job.rows.indexOf(row)];
  if (!part) return undefined;
  const obstacles: Obstacle[] = [];
  if (fits(job, part)) return obstacles;
  if (looksLikeMillimetres(project, row)) obstacles.push("unit");
  if (fits(job, part, 0)) obstacles.push("margin");
  if (fits(job, { ...part, rotate: true })) obstacles.push("grain");
  return obstacles;
}
