"""The fewest sheets by branch and price, with twocut as a pricer inside SCIP.

    pip install . pyscipopt
    python examples/branch_and_price.py instances/vianna.json

SCIP branches on the columns. Where it has capped one, pricing must not return that column again.
So it prices again with one piece fewer of each of that column's items in turn.
"""

import heapq
import sys
from typing import Any

import pyscipopt
import twocut
from pyscipopt.scip import PY_SCIP_PARAMSETTING as SCIP_PARAMSETTING
from pyscipopt.scip import PY_SCIP_RESULT as SCIP_RESULT

Column = tuple[int, ...]


class Patterns(pyscipopt.Pricer):
    def __init__(self, instance: twocut.Instance, demands: list[int], rows: list[Any]) -> None:
        super().__init__()
        self.pricer = twocut.Pricer(instance, first_cut="length")
        self.demands, self.rows = demands, rows
        self.known: set[Column] = set()

    def pricerinit(self) -> None:
        self.rows = [self.model.getTransformedCons(row) for row in self.rows]

    def pricerredcost(self) -> dict[str, Any]:
        return self.add_best([self.model.getDualsolLinear(row) for row in self.rows], threshold=1)

    def pricerfarkas(self) -> dict[str, Any]:
        return self.add_best(
            [self.model.getDualfarkasLinear(row) for row in self.rows], threshold=0
        )

    def add_best(self, duals: list[float], threshold: float) -> dict[str, Any]:
        if column := self.best_new_column(duals, threshold + 1e-6):
            self.known.add(column)
            variable = self.model.addVar(vtype="I", obj=1, pricedVar=True)
            for row, pieces in zip(self.rows, column, strict=True):
                if pieces:
                    self.model.addConsCoeff(row, variable, pieces)
        return {"result": SCIP_RESULT.SUCCESS}

    def best_new_column(self, duals: list[float], threshold: float) -> Column | None:
        # Every piece is worth a little, so no pattern within the demands has the best one's and more.
        worth = [max(dual, 0) + 1e-8 for dual in duals]
        waiting, seen = [(0.0, tuple(self.demands))], set()
        while waiting:
            demands = heapq.heappop(waiting)[1]
            self.pricer.set_demands(demands)
            priced = self.pricer.price(worth, threshold=threshold, tolerance=5e-9)
            if priced.column is None:
                continue
            if tuple(priced.column) not in self.known:
                return tuple(priced.column)
            for item, pieces in enumerate(priced.column):
                fewer = (*demands[:item], pieces - 1, *demands[item + 1 :])
                if pieces and fewer not in seen:
                    seen.add(fewer)
                    heapq.heappush(waiting, (-priced.value, fewer))
        return None


def main(path: str) -> None:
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
    patterns = Patterns(instance, demands, rows)
    model.includePricer(patterns, "twocut", "two-stage patterns")
    model.optimize()
    print(
        f"{model.getStatus()}: {model.getObjVal():.0f} sheets, from {len(patterns.known)} columns in {model.getNNodes()} nodes"
    )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
