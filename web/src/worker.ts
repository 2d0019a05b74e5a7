// Runs one task off the page's thread.
import * as twocut from "twocut/manual";
import type { Project, Row } from "./project.js";
import type { Reply, Task } from "./tasks.js";

/** Seconds, after which the first result is shown. */
const FIRST_LOOK = 0.3;

function reply(message: Reply): void {
  postMessage(message);
}

/** The rows that have a size, as a table for the library's reader, and their places. */
function tableOf(all: Row[], headings: string[]): [string, number[]] {
  const places = [...all.keys()].filter(
    (at) => Boolean(all[at]?.length) || Boolean(all[at]?.width),
  );
  const rows = places.map((at) => all[at] ?? {});
  const used = headings.filter(
    (key) => key === "length" || key === "width" || rows.some((row) => row[key]),
  );
  const cell = (text = ""): string => `"${text.replace(/\s/g, " ").replaceAll('"', '""')}"`;
  return [
    [used, ...rows.map((row) => used.map((key) => cell(row[key])))]
      .map((cells) => cells.join("\t"))
      .join("\n"),
    places,
  ];
}

function plan(project: Project, prove: boolean): void {
  // With the name first, one such as "# 2" would be a comment.
  const common = ["length", "width", "name", "quantity", "material", "thickness"];
  const [parts, partRows] = tableOf(project.parts, [...common, "rotate", "value"]);
  const [sheets, sheetRows] = tableOf(project.sheets, [...common, "cost"]);
  const { sheet, cutType, skipOversize, ...choices } = project.choices;
  const { unit, rotate, firstCut, patternType } = project;
  const rules = {
    unit,
    rotate,
    firstCut,
    patternType,
    sheet,
    cutType,
    skipOversize: skipOversize === "true",
    kerf: project.kerf || 0,
    margin: project.margin || 0,
  } as twocut.Rules;
  let rows: number[] = [];
  // The library counts lines and items, and the page counts rows.
  const inRows = <T extends twocut.Message>(message: T): T => {
    const reworded = (text: string): string =>
      text.replace(
        /(?<=^|of |[:,] )(item|line|sheet) (\d+)/g,
        (all, word: string, digits: string) => {
          const [number, isSheet] = [
            Number(digits),
            word === "sheet" || message.place.startsWith("the sheets"),
          ];
          const row =
            word === "item"
              ? rows[number]
              : (isSheet ? sheetRows : partRows)[word === "line" ? number - 2 : number];
          return row === undefined ? all : `${isSheet ? "sheet" : "part"} ${row + 1}`;
        },
      );
    return {
      ...message,
      place: reworded(message.place).replace(/^the sheets: /, ""),
      cause: reworded(message.cause),
    };
  };
  try {
    const { instance, lines, notes } = twocut.read(parts, { sheets, unit, ...choices });
    rows = lines.map((line) => partRows[(line ?? 0) - 2] ?? 0);
    search(project.goal === "order", prove, instance, rules, (result, more, isFinal) => {
      const shown = [...notes, ...more].filter((note) => note.isWarning).map(inRows);
      const pages = twocut.toPages(instance, result, rules);
      reply({
        kind: "outcome",
        outcome: { instance, rules, result, pages, rows, notes: shown },
        isFinal,
      });
    });
  } catch (error) {
    const message = inRows(messageOf(error));
    const [, table, number] = /^(part|sheet) (\d+)/.exec(message.place) ?? [];
    reply({ kind: "refusal", message, ...(table ? { [table]: Number(number) - 1 } : {}) });
  }
}

/**
 * A busy worker cannot be asked for its plan, so the page must always have the best already. A run is
 * therefore ended soon after it has beaten the last one, and started again; it takes the same path.
 */
function search(
  isOrder: boolean,
  prove: boolean,
  instance: twocut.Instance,
  rules: twocut.Rules,
  show: (result: twocut.Plan | twocut.Solution, notes: twocut.Note[], isFinal: boolean) => void,
): void {
  const merit = (state: twocut.Progress | twocut.PlanProgress): number =>
    "cost" in state ? -state.cost : state.value;
  for (let [shown, seconds] = [-Infinity, FIRST_LOOK]; ;) {
    const [notes, due] = [[] as twocut.Note[], performance.now() + 1000 * seconds];
    let [isBetter, told] = [false, 0];
    const isDue = (): boolean => isBetter && performance.now() > due;
    const options = {
      ...rules,
      onNote: (note: twocut.Note) => notes.push(note),
      onProgress: (progress: twocut.Progress | twocut.PlanProgress) => {
        isBetter = merit(progress) > shown;
        if (merit(progress) === shown && performance.now() > told + 100) {
          told = performance.now();
          reply({ kind: "progress", progress });
        }
      },
      shouldStop: isDue,
    };
    let result;
    try {
      result = isOrder
        ? twocut.planOrder(instance, { ...options, prove })
        : twocut.solve(instance, options);
    } catch (error) {
      // With limited stock, a run that is ended early may have no plan yet.
      if (!isDue() || !(error instanceof twocut.InputError)) throw error;
      seconds *= 3;
      continue;
    }
    show(result, notes, result.stopped_by !== "signal");
    if (result.stopped_by !== "signal") return;
    [shown, seconds] = [merit(result), 1.3 * result.seconds];
  }
}

function read(files: [string, ArrayBuffer][], choices: twocut.ReadOptions, pageUnit: string): void {
  const [name, bytes] = files.find((file) => file[0].endsWith("items.csv")) ?? files[0] ?? ["", ""];
  const options = { name, sideFiles: Object.fromEntries(files), ...choices };
  let reading: twocut.Reading;
  let hasSheets = true;
  try {
    reading = twocut.read(bytes, options);
  } catch (error) {
    // The page has sheets of its own, so a list need bring none. They can settle a decimal mark too.
    if (!(error instanceof twocut.InputError)) throw error;
    if (!/sheet/.test(error.message) && error.setting !== "decimal") throw error;
    reading = twocut.read(bytes, { ...options, sheet: pageUnit === "in" ? "96x48" : "2440x1220" });
    hasSheets = false;
  }
  const { instance, notes } = reading;
  const settings = { ...instance.settings, ...(choices.unit ? { unit: choices.unit } : {}) };
  refuseDoubtfulUnits({ items: instance.items, settings });
  reply({
    kind: "read",
    instance: { ...(hasSheets ? instance : { items: instance.items }), settings },
    notes,
  });
}

/** Sizes without a unit get that of the others, unless the library would not take them so. */
function refuseDoubtfulUnits(instance: twocut.Instance): void {
  try {
    twocut.check(instance, { patterns: [] }, { sheet: "1x1" });
  } catch (error) {
    if (!(error instanceof twocut.InputError) || error.setting === "unit") throw error;
  }
}

function messageOf(error: unknown): twocut.Message {
  if (!(error instanceof twocut.InputError)) throw error;
  const { message, cause, place, line, setting, choices } = error;
  return { message, cause, place, line, setting, choices };
}

onmessage = ({
  data: { module, task },
}: MessageEvent<{ module: WebAssembly.Module; task: Task }>) => {
  twocut.load(module);
  try {
    if (task.kind === "plan") plan(task.project, task.prove);
    else if (task.kind === "read") read(task.files, task.choices, task.unit);
    else {
      const { instance, result, rules } = task.outcome;
      reply({
        kind: "written",
        text: (task.form === "svg" ? twocut.toSvg : twocut.toCsv)(instance, result, rules),
      });
    }
  } catch (error) {
    reply({ kind: "refusal", message: messageOf(error) });
  }
};
