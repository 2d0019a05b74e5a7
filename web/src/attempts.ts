// Turns the library's refusals from exceptions into values. Any other exception goes on.
import { InputError } from "twocut/manual";
import type { Refusal } from "./tasks.js";

/** What `work` returns, or else the error with which the library refuses it. */
export function attempt<Value>(work: () => Value): Value | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

export function isRefused(outcome: unknown): outcome is InputError {
  return outcome instanceof InputError;
}

/** As plain data, since an error that leaves a worker loses its fields. */
export function refusalOf(error: InputError): Refusal {
  const { message, cause, place, line, column, item, sheet, setting, choices, answers } = error;
  return {
    kind: "refusal",
    message: { message, cause, place, line, column, item, sheet, setting, choices, answers },
  };
}
