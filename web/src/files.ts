// Reads the files that the user has given.
import * as twocut from "twocut/manual";
import type { Reply } from "./tasks.js";

export function readFiles(
  files: [string, ArrayBuffer][],
  choices: twocut.ReadOptions,
  pageUnit: string,
): Reply {
  const [name, bytes] = files.find((file) => file[0].endsWith("items.csv")) ??
    files[0] ?? ["", new ArrayBuffer(0)];
  const options = { name, sideFiles: Object.fromEntries(files), ...choices };
  let reading: twocut.Reading;
  let hasSheets = true;
  try {
    reading = twocut.read(bytes, options);
  } catch (error) {
    // The page has sheets of its own, so a list need bring none. They can settle a decimal mark too.
    if (!(error instanceof twocut.InputError)) throw error;
    reading = twocut.read(bytes, { ...options, sheet: pageUnit === "in" ? "96x48" : "2440x1220" });
    hasSheets = false;
  }
  const { instance, notes } = reading;
  const settings = { ...instance.settings, ...(choices.unit ? { unit: choices.unit } : {}) };
  refuseDoubtfulUnits({ items: instance.items, settings });
  const own = { ...(hasSheets ? instance : { items: instance.items }), settings };
  return { kind: "read", instance: own, goal: goalOf(bytes), notes };
}

/** What a project's file was planned for. */
function goalOf(bytes: ArrayBuffer): string | undefined {
  try {
    const { page } = JSON.parse(new TextDecoder().decode(bytes)) as { page?: { goal?: unknown } };
    return ["order", "sheet"].find((goal) => goal === page?.goal);
  } catch {
    return undefined;
  }
}

/** Sizes without a unit get that of the others, unless the library would not take them so. */
function refuseDoubtfulUnits(instance: twocut.Instance): void {
  try {
    twocut.check(instance, { patterns: [] }, { sheet: "1x1" });
  } catch (error) {
    if (!(error instanceof twocut.InputError) || error.setting === "unit") throw error;
  }
}
