"""The fewest sheets by branch and price, with twocut as a pricer inside SCIP.

    pip install . pyscipopt
    python examples/branch_and_price.py instances/vianna.json [--cold]

It starts from the patterns of twocut's own plan, or with --cold from none. A node ends once the LP's
value and its bound round up to the same number of sheets.

Where two items are each wanted once, and share a sheet in a part of the LP's solution, it branches
as Ryan and Foster do: they are together, or apart. Elsewhere it branches on a column, and takes the
larger side first, which is a dive. Pricing must not return a capped column again, so the columns
that SCIP has are excluded.

Neither branch raises the bound much. So a search that goes on for long also gets the bound of
strip_bound.py, which knows that strips come in whole numbers.
"""

import itertools
import math
import sys
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import pyscipopt
import twocut
from pyscipopt.scip import PY_SCIP_PARAMSETTING as SCIP_PARAMSETTING
from pyscipopt.scip import PY_SCIP_PRESOLTIMING as SCIP_PRESOLTIMING
from pyscipopt.scip import PY_SCIP_PROPTIMING as SCIP_PROPTIMING
from pyscipopt.scip import PY_SCIP_RESULT as SCIP_RESULT
from strip_bound import strip_bound

TOLERANCE = 1e-6
# SCIP asks the plug-ins with this priority before any of its own.
FIRST = 10_000_000
# After so many nodes, the search is worth the time of the strips' bound.
LONG_SEARCH = 100


@dataclass(frozen=True)
class Rule:
    """One side of a branch on a pair of items."""

    pair: tuple[int, int]
    is_together: bool

    def allows(self, column: list[int]) -> bool:
        present = sum(column[item] > 0 for item in self.pair)
        return present != (1 if self.is_together else 2)


@dataclass
class Column:
    counts: list[int]
    variable: Any


class Patterns(pyscipopt.Pricer):
    def __init__(self, instance: twocut.Instance, rows: list[Any]) -> None:
        super().__init__()
        self.pricer = twocut.Pricer(instance, first_cut="length")
        self.rows = rows
        self.demands = [item.demand or 0 for item in instance.items]
        self.known: list[Column] = []
        # By the number of the node that each was added at.
        self.rule_at: dict[int, Rule] = {}
        # No plan has fewer sheets.
        self.least_sheets = 0

    def rules(self) -> list[Rule]:
        """Those that hold at the current node."""
        rules = []
        node = self.model.getCurrentNode()
        while node is not None:
            if rule := self.rule_at.get(node.getNumber()):
                rules.append(rule)
            node = node.getParent()
        return rules

    def demands_left(self) -> list[int]:
        """Without the pieces on sheets that the node has fixed. No further column needs more."""
        left = self.demands
        for column in self.known:
            if fixed := round(column.variable.getLbLocal()):
                left = [max(0, n - fixed * k) for n, k in zip(left, column.counts, strict=True)]
        return left

    def pricerinit(self) -> None:
        self.rows = [self.model.getTransformedCons(row) for row in self.rows]
        for column in self.known:
            column.variable = self.model.getTransformedVar(column.variable)

    def pricerredcost(self) -> dict[str, Any]:
        best = self.add_columns([self.model.getDualsolLinear(row) for row in self.rows], 1)
        # Farley's bound: no column that is still missing is worth more than the best.
        value = self.model.getLPObjVal()
        lower = max(self.least_sheets, math.ceil(value / max(1.0, best) - TOLERANCE))
        is_decided = lower >= math.ceil(value - TOLERANCE)
        return {"result": SCIP_RESULT.SUCCESS, "lowerbound": lower, "stopearly": is_decided}

    def pricerfarkas(self) -> dict[str, Any]:
        self.add_columns([self.model.getDualfarkasLinear(row) for row in self.rows], 0)
        return {"result": SCIP_RESULT.SUCCESS}

    def add_columns(self, duals: list[float], threshold: float) -> float:
        """Returns a bound on the best column's value."""
        rules = self.rules()
        self.pricer.set_demands(self.demands_left())
        priced = self.pricer.improve(
            duals,
            threshold=threshold + TOLERANCE,
            apart=[rule.pair for rule in rules if not rule.is_together],
            together=[rule.pair for rule in rules if rule.is_together],
            exclude=[column.counts for column in self.known],
        )
        for counts in priced.columns:
            self.add(counts, is_priced=True)
        return priced.bound

    def add(self, counts: list[int], is_priced: bool) -> Any:
        variable = self.model.addVar(vtype="I", obj=1, pricedVar=is_priced)
        self.known.append(Column(counts, variable))
        for row, pieces in zip(self.rows, counts, strict=True):
            if pieces:
                self.model.addConsCoeff(row, variable, pieces)
        return variable


class ObeyRules(pyscipopt.Prop):
    """Switches off the known columns that break a rule of the current node."""

    def __init__(self, patterns: Patterns) -> None:
        super().__init__()
        self.patterns = patterns

    def propexec(self, proptiming: Any) -> dict[str, Any]:
        rules = self.patterns.rules()
        result = SCIP_RESULT.DIDNOTFIND
        for column in self.patterns.known:
            if not all(rule.allows(column.counts) for rule in rules):
                is_infeasible, is_tightened = self.model.tightenVarUb(column.variable, 0)
                if is_infeasible:
                    return {"result": SCIP_RESULT.CUTOFF}
                if is_tightened:
                    result = SCIP_RESULT.REDUCEDDOM
        return {"result": result}


class Branching(pyscipopt.Branchrule):
    def __init__(self, patterns: Patterns) -> None:
        super().__init__()
        self.patterns = patterns
        self.singles = [item for item, demand in enumerate(patterns.demands) if demand == 1]

    def branchexeclp(self, allowaddcons: bool) -> dict[str, Any]:
        pair = self.fractional_pair()
        estimate = self.model.getLocalEstimate()
        later = self.model.createChild(0, estimate)
        first = self.model.createChild(1, estimate)
        if pair is None:
            variables, values, fractions, *_ = self.model.getLPBranchCands()
            place = fractions.index(max(fractions))
            self.model.chgVarLbNode(first, variables[place], math.ceil(values[place]))
            self.model.chgVarUbNode(later, variables[place], math.floor(values[place]))
        else:
            self.patterns.rule_at[first.getNumber()] = Rule(pair, is_together=True)
            self.patterns.rule_at[later.getNumber()] = Rule(pair, is_together=False)
        return {"result": SCIP_RESULT.BRANCHED}

    def fractional_pair(self) -> tuple[int, int] | None:
        """The pair of single items that is most nearly together, of those that have no rule yet."""
        shares: defaultdict[tuple[int, int], float] = defaultdict(float)
        for column in self.patterns.known:
            if (sheets := column.variable.getLPSol()) > TOLERANCE:
                present = [item for item in self.singles if column.counts[item]]
                for pair in itertools.combinations(present, 2):
                    shares[pair] += sheets
        ruled = {rule.pair for rule in self.patterns.rules()}
        pairs = [pair for pair in shares if shares[pair] < 1 - TOLERANCE and pair not in ruled]
        return max(pairs, key=shares.__getitem__, default=None)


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
    model.includeBranchrule(Branching(patterns), "pairs", "", FIRST, -1, 1.0)
    model.includeProp(
        ObeyRules(patterns),
        "rules",
        "",
        presolpriority=0,
        presolmaxrounds=0,
        proptiming=SCIP_PROPTIMING.BEFORELP,
        presoltiming=SCIP_PRESOLTIMING.FAST,
        priority=FIRST,
        delay=False,
    )
    model.setParam("nodeselection/dfs/stdpriority", FIRST)
    if not is_cold:
        start_from_a_plan(instance, patterns)
    model.setParam("limits/nodes", LONG_SEARCH)
    model.optimize()
    if model.getStatus() == "nodelimit":
        patterns.least_sheets = strip_bound(instance)
        model.resetParam("limits/nodes")
        model.optimize()
    print(
        f"{model.getStatus()}: {model.getObjVal():.0f} sheets, from {len(patterns.known)} columns in {model.getNNodes()} nodes"
    )


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[2:] not in ([], ["--cold"]):
        sys.exit(__doc__)
    main(sys.argv[1], is_cold=len(sys.argv) == 3)
