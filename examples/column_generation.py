"""The cutting-stock LP by column generation: HiGHS is the master and twocut the pricer.

    pip install . highspy
    python examples/column_generation.py instances/vianna.json

The instance may be in any format that twocut reads, and needs a demand on every item.
"""

import sys

import highspy
import twocut

# Dearer than any sheet, so that these stand-in columns leave the LP as real ones arrive.
PENALTY = 2.0


def add_column(master: highspy.Highs, cost: float, counts: list[int]) -> None:
    items = [item for item, count in enumerate(counts) if count]
    master.addCol(cost, 0, highspy.kHighsInf, len(items), items, [counts[item] for item in items])


def main(path: str) -> None:
    instance = twocut.read(path)
    demands = [item.demand for item in instance.items]
    master = highspy.Highs()
    master.setOptionValue("output_flag", False)
    for item, demand in enumerate(demands):
        if demand is None:
            sys.exit(f"{path}: item {item} has no demand")
        master.addRow(demand, highspy.kHighsInf, 0, [], [])
        add_column(master, PENALTY, [0] * item + [1])

    pricer, calls, lower = twocut.Pricer(instance), 0, 0.0
    while True:
        master.run()
        priced = pricer.price(master.getSolution().row_dual, threshold=1, max_columns=3)
        calls += 1
        # Farley's bound: the duals divided by their best pattern are feasible.
        lower = max(lower, master.getObjectiveValue() / max(1.0, priced.bound))
        if not priced.found:
            break
        for column in priced.columns:
            add_column(master, 1.0, column)

    if any(pieces > 1e-6 for pieces in master.getSolution().col_value[: len(demands)]):
        sys.exit("an item fits no sheet")
    print(f"LP value {master.getObjectiveValue():.4f}, at least {lower:.4f}, after {calls} calls")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
