// What the user would gain by letting the parts turn that say nothing of their grain.
import * as twocut from "twocut/manual";
import { counted } from "./dom.js";
import { figure } from "./result.js";
import { stockOf } from "./rows.js";
import type { Outcome } from "./tasks.js";

/** A single sheet's search goes on until a proof, so the trial ends after this many seconds. */
const TRIAL_SECONDS = 5;

export function piecesLeft({ uncut = [] }: twocut.Plan): number {
  return uncut.reduce((sum, lot) => sum + lot.count, 0);
}

function percent(part: number, whole: number): string {
  return `${figure((100 * part) / whole, 1)}%`;
}

function savingOfPlan({ instance, rules }: Outcome, plan: twocut.Plan): string | undefined {
  const partial = plan.uncut !== undefined;
  const turned = twocut.planOrder(instance, { ...rules, rotate: true, partial, prefer: "speed" });
  const gained = piecesLeft(plan) - piecesLeft(turned);
  const fitting = (plan.skipped?.length ?? 0) - (turned.skipped?.length ?? 0);
  if (fitting > 0) return `makes ${counted(fitting, "more row")} fit`;
  if (gained !== 0) return gained > 0 ? `gives ${counted(gained, "more part")}` : undefined;
  const sheets = plan.sheets - turned.sheets;
  const cost = plan.cost - turned.cost;
  if (cost < 0 || (cost === 0 && sheets <= 0)) return undefined;
  const hasPrices = stockOf(instance).some((sheet) => sheet.cost);
  const savings = [
    sheets > 0 && counted(sheets, "sheet"),
    hasPrices && cost > 0 && `${figure(cost)} of the cost`,
    !hasPrices && sheets <= 0 && `${percent(cost, plan.cost)} of the stock`,
  ];
  return `saves ${savings.filter(Boolean).join(" and ")}`;
}

/** Plans once more, with turning allowed. */
export function savingByTurning(outcome: Outcome): string | undefined {
  const { instance, rules, result } = outcome;
  if ("patterns" in result) return savingOfPlan(outcome, result);
  const { value } = twocut.solve(instance, { ...rules, rotate: true, timeLimit: TRIAL_SECONDS });
  return value > result.value ? `raises the value to ${figure(value)}` : undefined;
}
