"""The fewest sheets by branch and price, with twocut as a pricer inside SCIP.

    pip install . pyscipopt
    python examples/branch_and_price.py instances/vianna.json [--cold]

It starts from the patterns of twocut's own plan, or with --cold from none. A node ends once the LP's
value and its bound round up to the same number of sheets. SCIP branches on the columns. Where it has
capped one, pricing must not return that column again, so the columns that it has are excluded.
"""

import math
import sys
from typing import Any

import pyscipopt
import twocut
from pyscipopt.scip import PY_SCIP_PARAMSETTING as SCIP_PARAMSETTING
from pyscipopt.scip import PY_SCIP_RESULT as SCIP_RESULT

TOLERANCE = 1e-6


class Patterns(pyscipopt.Pricer):
    def __init__(self, instance: twocut.Instance, rows: list[Any]) -> None:
        super().__init__()
        self.pricer = twocut.Pricer(instance, first_cut="length")
        self.rows = rows
        self.known: list[list[int]] = []

    def pricerinit(self) -> None:
        self.rows = [self.model.getTransformedCons(row) for row in self.rows]

    def pricerredcost(self) -> dict[str, Any]:
        best = self.add_columns([self.model.getDualsolLinear(row) for row in self.rows], 1)
        # Farley's bound: no column that is still missing is worth more than the best.
        value = self.model.getLPObjVal()
        lower = math.ceil(value / max(1.0, best) - TOLERANCE)
        is_decided = lower >= math.ceil(value - TOLERANCE)
        return {"result": SCIP_RESULT.SUCCESS, "lowerbound": lower, "stopearly": is_decided}

    def pricerfarkas(self) -> dict[str, Any]:
        self.add_columns([self.model.getDualfarkasLinear(row) for row in self.rows], 0)
        return {"result": SCIP_RESULT.SUCCESS}

    def add_columns(self, duals: list[float], threshold: float) -> float:
        """Returns a bound on the best column's value."""
        priced = self.pricer.price(
            duals,
            threshold=threshold + TOLERANCE,
            stop_at_first=True,
            max_columns=10,
            exclude=self.known,
        )
        for column in priced.columns:
            self.add(column, is_priced=True)
        return priced.bound

    def add(self, column: list[int], is_priced: bool) -> Any:
        self.known.append(column)
        variable = self.model.addVar(vtype="I", obj=1, pricedVar=is_priced)
        for row, pieces in zip(self.rows, column, strict=True):
            if pieces:
                self.model.addConsCoeff(row, variable, pieces)
        return variable


def start_from_a_plan(instance: twocut.Instance, patterns: Patterns) -> None:
    batches = twocut.plan_order(instance, first_cut="length").patterns
    items = range(len(instance.items))
    columns = [[batch.counts.get(item, 0) for item in items] for batch in batches]
    variables = [patterns.add(column, is_priced=False) for column in columns]
    solution = patterns.model.createSol()
    for variable, batch in zip(variables, batches, strict=True):
        patterns.model.setSolVal(solution, variable, batch.sheets)
    patterns.model.addSol(solution)


def main(path: str, is_cold: bool) -> None:
    instance = twocut.read(path)
    demands = [item.demand or 0 for item in instance.items]
    model = pyscipopt.Model()
    model.hideOutput()
    model.setPresolve(SCIP_PARAMSETTING.OFF)
    model.setSeparating(SCIP_PARAMSETTING.OFF)
    model.setObjIntegral()
    # A sheet for each single piece, to start from.
    rows = [
        model.addCons(model.addVar(vtype="I", obj=1) >= demand, modifiable=True)
        for demand in demands
    ]
    patterns = Patterns(instance, rows)
    model.includePricer(patterns, "twocut", "two-stage patterns")
    if not is_cold:
        start_from_a_plan(instance, patterns)
    model.optimize()
    print(
        f"{model.getStatus()}: {model.getObjVal():.0f} sheets, from {len(patterns.known)} columns in {model.getNNodes()} nodes"
    )


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[2:] not in ([], ["--cold"]):
        sys.exit(__doc__)
    main(sys.argv[1], is_cold=len(sys.argv) == 3)
