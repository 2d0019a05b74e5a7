"""The cutting-stock LP by column generation: HiGHS is the master and twocut the pricer.

    pip install . highspy
    python examples/column_generation.py instances/vianna.json [PATTERN_TYPE]

The instance may be in any format that twocut reads, and needs a demand on every item. It stops once
the LP's value and its bound round up to the same number of sheets.
"""

import math
import sys
from fractions import Fraction

import highspy
import twocut

# Dearer than any sheet, so that these stand-in columns leave the LP as real ones arrive.
PENALTY = 2.0
TOLERANCE = 1e-6


def rounded(sheets: float) -> int:
    return math.ceil(sheets - TOLERANCE)


def add_column(master: highspy.Highs, cost: float, counts: list[int]) -> None:
    items = [item for item, count in enumerate(counts) if count]
    master.addCol(cost, 0, highspy.kHighsInf, len(items), items, [counts[item] for item in items])


def amount(size: object) -> float:
    """A size without its unit. A bar's missing width counts as 1."""
    return float(Fraction(str(size or 1).split()[0]))


def bound_by_area(pricer: twocut.Pricer, instance: twocut.Instance) -> float:
    """Any duals give Farley's bound, and those that go by area give a good one at once."""
    areas = [amount(item.length) * amount(item.width) for item in instance.items]
    duals = [area / max(areas) for area in areas]
    value = sum(dual * (item.demand or 0) for dual, item in zip(duals, instance.items, strict=True))
    return value / max(TOLERANCE, pricer.improve(duals, threshold=0).bound)


def main(path: str, pattern_type: str = "two-stage") -> None:
    instance = twocut.read(path)
    demands = [item.demand for item in instance.items]
    master = highspy.Highs()
    master.setOptionValue("output_flag", False)
    for item, demand in enumerate(demands):
        if demand is None:
            sys.exit(f"{path}: item {item} has no demand")
        master.addRow(demand, highspy.kHighsInf, 0, [], [])
        add_column(master, PENALTY, [0] * item + [1])

    pricer = twocut.Pricer(instance, pattern_type=pattern_type)
    calls = 0
    lower = bound_by_area(pricer, instance)
    while True:
        master.run()
        value, duals = master.getObjectiveValue(), master.getSolution().row_dual
        priced = pricer.improve(duals, threshold=1)
        calls += 1
        # Farley's bound: the duals divided by their best pattern are feasible.
        lower = max(lower, value / max(1.0, priced.bound))
        is_real = max(master.getSolution().col_value[: len(demands)]) <= TOLERANCE
        if not priced.found or (is_real and rounded(lower) >= rounded(value)):
            break
        for column in priced.columns:
            add_column(master, 1.0, column)

    if not is_real:
        sys.exit("an item fits no sheet")
    print(
        f"at least {rounded(lower)} sheets: the LP is from {lower:.4f} to {value:.4f}, after {calls} calls"
    )


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])
