// Runs one task off the page's thread.
import * as twocut from "twocut/manual";
import { attempt, isRefused, refusalOf } from "./attempts.js";
import { readSource, readStock } from "./files.js";
import { jobOf, projectFile } from "./job.js";
import { obstaclesOf } from "./obstacles.js";
import { plan } from "./planning.js";
import type { Project } from "./project.js";
import type { Form, Outcome, Reply, Task } from "./tasks.js";
import { savingByTurning } from "./turning.js";

/** The library's writer for each download. */
const WRITERS = { svg: twocut.toSvg, csv: twocut.toCsv, html: twocut.toHtml, dxf: twocut.toDxf };

function send(reply: Reply): void {
  postMessage(reply);
}

function planOrExplain(project: Project, prove: boolean): void {
  const job = jobOf(project);
  const error = attempt(() => {
    plan(job, project, prove, send);
  });
  if (!isRefused(error)) return;
  const isMisfit = error.setting === "rotate" || error.setting === "skipOversize";
  const obstacles =
    isMisfit && error.item !== null ? obstaclesOf(job, project, error.item) : undefined;
  send({ ...refusalOf(error), obstacles });
}

function leftoverOf({ instance, result, rules }: Outcome): twocut.Job {
  const table = twocut.toLeftover(instance, result, rules);
  const hasRows = table.trim().includes("\n");
  return hasRows ? readStock(table, { decimal: "point" }).instance : { items: [] };
}

function written(form: Form, { instance, result, rules, labels }: Outcome): string {
  return WRITERS[form](instance, result, form === "html" ? { ...rules, labels } : rules);
}

function run(task: Task): void {
  switch (task.kind) {
    case "plan":
      planOrExplain(task.project, task.prove);
      break;
    case "read": {
      const readings = task.sources.map((source) => attempt(() => readSource(source, task.unit)));
      const results = readings.map((found) => (isRefused(found) ? refusalOf(found) : found));
      send({ kind: "read", results });
      break;
    }
    case "save":
      send({ kind: "written", text: projectFile(task.project) });
      break;
    case "turning":
      send({ kind: "turning", saving: savingByTurning(task.outcome) });
      break;
    case "leftover":
      send({ kind: "stock", instance: leftoverOf(task.outcome) });
      break;
    case "write":
      send({ kind: "written", text: written(task.form, task.outcome) });
  }
}

onmessage = ({ data }: MessageEvent<{ module: WebAssembly.Module; task: Task }>) => {
  twocut.load(data.module);
  const error = attempt(() => {
    run(data.task);
  });
  if (isRefused(error)) send(refusalOf(error));
};
