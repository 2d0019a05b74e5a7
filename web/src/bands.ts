// Whether the typed sizes of banded parts are finished sizes. The page asks when the first band is entered.
import { InputError } from "twocut/manual";
import { BAND_QUESTION, EDGES, type Project, type Row, withChoice } from "./project.js";

/** The column of the row's first band, unless its finished size is listed too. */
export function bandOf(row: Row): string | undefined {
  return row.finishedlength ? undefined : EDGES.find((key) => row[key]);
}

export function hasBands({ parts }: Project): boolean {
  return parts.some(bandOf);
}

/** Opens the question if an edit has entered the list's first band. */
export function withBandQuestion(before: Project, edited: Project): Project {
  const isSettled = edited.deductEdges || edited.choices[BAND_QUESTION] !== undefined;
  if (isSettled || hasBands(before) || !hasBands(edited)) return edited;
  return withChoice(edited, BAND_QUESTION, "open");
}

/** No plan is made while the question is open. */
export function refuseOpenBandQuestion({ parts, choices }: Project): void {
  const row = parts.findIndex(bandOf);
  if (choices[BAND_QUESTION] !== "open" || row < 0) return;
  const setting = "deductEdges";
  throw new InputError({
    message: "say whether the sizes of banded parts include their bands",
    item: row,
    setting,
    choices: ["true", "false"],
    answers: [
      { setting, value: "true", label: "they do: cut the parts smaller by their bands" },
      { setting, value: "false", label: "they do not: cut them as listed" },
    ],
  });
}
