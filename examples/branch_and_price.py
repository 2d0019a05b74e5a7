"""The fewest sheets by branch and price, with twocut as a pricer inside SCIP.

    pip install . pyscipopt
    python examples/branch_and_price.py instances/vianna.json

SCIP branches on the columns. Where it has capped one, pricing must not return that column again,
so the columns that it has are excluded.
"""

import sys
from typing import Any

import pyscipopt
import twocut
from pyscipopt.scip import PY_SCIP_PARAMSETTING as SCIP_PARAMSETTING
from pyscipopt.scip import PY_SCIP_RESULT as SCIP_RESULT


class Patterns(pyscipopt.Pricer):
    def __init__(self, instance: twocut.Instance, rows: list[Any]) -> None:
        super().__init__()
        self.pricer = twocut.Pricer(instance, first_cut="length")
        self.rows = rows
        self.known: list[list[int]] = []

    def pricerinit(self) -> None:
        self.rows = [self.model.getTransformedCons(row) for row in self.rows]

    def pricerredcost(self) -> dict[str, Any]:
        return self.add_best([self.model.getDualsolLinear(row) for row in self.rows], threshold=1)

    def pricerfarkas(self) -> dict[str, Any]:
        return self.add_best(
            [self.model.getDualfarkasLinear(row) for row in self.rows], threshold=0
        )

    def add_best(self, duals: list[float], threshold: float) -> dict[str, Any]:
        priced = self.pricer.price(duals, threshold=threshold + 1e-6, exclude=self.known)
        if column := priced.column:
            self.known.append(column)
            variable = self.model.addVar(vtype="I", obj=1, pricedVar=True)
            for row, pieces in zip(self.rows, column, strict=True):
                if pieces:
                    self.model.addConsCoeff(row, variable, pieces)
        return {"result": SCIP_RESULT.SUCCESS}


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
    patterns = Patterns(instance, rows)
    model.includePricer(patterns, "twocut", "two-stage patterns")
    model.optimize()
    print(
        f"{model.getStatus()}: {model.getObjVal():.0f} sheets, from {len(patterns.known)} columns in {model.getNNodes()} nodes"
    )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
