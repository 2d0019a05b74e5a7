"""A lower bound on the sheets of a two-stage plan, by branching on how many strips it has.

    pip install . pyscipopt
    python examples/strip_bound.py instances/vianna.json

A plan has a whole number of strips that are at least so wide, for each width. The LP of whole sheets
does not know that, and no branch on its columns or on pairs of items tells it. Gilmore and Gomory's
staged LP has strips of pieces and sheets of strips as its columns, so there these numbers are
variables, which SCIP branches on. Both sorts of column are bars, and twocut prices them.
"""

import math
import sys
from dataclasses import dataclass
from typing import Any

import pyscipopt
import twocut
from pyscipopt.scip import PY_SCIP_PARAMSETTING as SCIP_PARAMSETTING
from pyscipopt.scip import PY_SCIP_RESULT as SCIP_RESULT

TOLERANCE = 1e-6
# After so many nodes, the bound is taken as it is.
MOST_NODES = 500


@dataclass
class Stage:
    """The strips of one width, or the sheets."""

    pricer: twocut.Pricer
    # The row that each of the pricer's items counts in, or None if it is too wide for this stage.
    rows: list[Any]
    # The row that limits how many such columns there are.
    supply: Any


class Stages(pyscipopt.Pricer):
    def __init__(self, stages: list[Stage]) -> None:
        super().__init__()
        self.stages = stages

    def pricerinit(self) -> None:
        for stage in self.stages:
            stage.rows = [row and self.model.getTransformedCons(row) for row in stage.rows]
            stage.supply = self.model.getTransformedCons(stage.supply)

    def pricerredcost(self) -> dict[str, Any]:
        return self.add_columns(self.model.getDualsolLinear)

    def pricerfarkas(self) -> dict[str, Any]:
        return self.add_columns(self.model.getDualfarkasLinear)

    def add_columns(self, dual: Any) -> dict[str, Any]:
        for stage in self.stages:
            duals = [dual(row) if row else 0.0 for row in stage.rows]
            threshold = max(0.0, dual(stage.supply)) + TOLERANCE
            for counts in stage.pricer.price(duals, threshold=threshold).columns:
                column = self.model.addVar(pricedVar=True)
                self.model.addConsCoeff(stage.supply, column, -1)
                for row, count in zip(stage.rows, counts, strict=True):
                    if count:
                        self.model.addConsCoeff(row, column, count)
        return {"result": SCIP_RESULT.SUCCESS}


def bar_pricer(length: Any, items: list[twocut.Item]) -> twocut.Pricer:
    return twocut.Pricer(twocut.Instance(twocut.Sheet(length), items))


def is_plain(instance: twocut.Instance) -> bool:
    """Whether it has a sheet, widths without units, and nothing that could allow other patterns."""
    entries: list[twocut.Sheet | twocut.Item] = [instance.sheet, *instance.items]
    has_numbers = not any(isinstance(entry.width, str | None) for entry in entries)
    may_turn = any(item.rotate for item in instance.items)
    return has_numbers and not may_turn and not instance.settings


def strip_bound(instance: twocut.Instance) -> int:
    """The bound for strips along the length. It is 0 unless the instance is plain."""
    if not is_plain(instance):
        return 0
    model = pyscipopt.Model()
    model.hideOutput()
    model.setPresolve(SCIP_PARAMSETTING.OFF)
    model.setSeparating(SCIP_PARAMSETTING.OFF)
    model.setHeuristics(SCIP_PARAMSETTING.OFF)
    model.setObjIntegral()
    model.setParam("limits/nodes", MOST_NODES)

    def at_least(terms: Any, least: int) -> Any:
        """A row that columns are added to."""
        return model.addCons(terms >= least, modifiable=True)

    demands = [at_least(pyscipopt.Expr(), item.demand or 0) for item in instance.items]
    pieces = [twocut.Item(item.length, demand=item.demand) for item in instance.items]
    strip_pricer = bar_pricer(instance.sheet.length, pieces)
    item_widths: list[Any] = [item.width for item in instance.items]
    widths = sorted(set(item_widths), reverse=True)
    stages = []
    places = []
    wider_strips: Any = 0
    for width in widths:
        strips = model.addVar(vtype="I")
        rows = [row if w <= width else None for row, w in zip(demands, item_widths, strict=True)]
        stages.append(Stage(strip_pricer, rows, at_least(strips - wider_strips, 0)))
        # The sheets must have a place for each strip of this width.
        places.append(at_least(wider_strips - strips, 0))
        wider_strips = strips
    sheet_pricer = bar_pricer(instance.sheet.width, [twocut.Item(width) for width in widths])
    stages.append(Stage(sheet_pricer, places, at_least(model.addVar(vtype="I", obj=1), 0)))
    model.includePricer(Stages(stages), "twocut", "strips and sheets")
    model.optimize()
    return math.ceil(model.getDualbound() - TOLERANCE)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print(f"at least {strip_bound(twocut.read(sys.argv[1]))} sheets")
