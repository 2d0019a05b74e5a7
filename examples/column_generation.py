"""The cutting-stock LP by column generation: HiGHS is the master and `twocut price` the pricer.

    pip install highspy
    python examples/column_generation.py instances/vianna.json [options of twocut price]

The instance is twocut's JSON, with a demand on every item. `twocut` must be on the PATH.
"""

import json
import subprocess
import sys

import highspy

# Dearer than any sheet, so that these stand-in columns leave the LP as real ones arrive.
PENALTY = 2.0


def add_column(master: highspy.Highs, cost: float, counts: list[int]) -> None:
    items = [item for item, count in enumerate(counts) if count]
    master.addCol(cost, 0, highspy.kHighsInf, len(items), items, [counts[item] for item in items])


def main(path: str, options: list[str]) -> None:
    with open(path, encoding="utf-8-sig") as file:
        demands = [item.get("demand") for item in json.load(file)["items"]]
    if None in demands:
        sys.exit(f"{path}: item {demands.index(None)} has no demand")
    master = highspy.Highs()
    master.setOptionValue("output_flag", False)
    for item, demand in enumerate(demands):
        master.addRow(demand, highspy.kHighsInf, 0, [], [])
        add_column(master, PENALTY, [0] * item + [1])

    command = ["twocut", "price", path, "--threshold", "1", "--max-columns", "3", *options]
    pipe, calls, lower = subprocess.PIPE, 0, 0.0
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as pricer:
        assert pricer.stdin and pricer.stdout
        while True:
            master.run()
            print(*master.getSolution().row_dual, file=pricer.stdin, flush=True)
            answer = json.loads(pricer.stdout.readline() or '{"error": "twocut has ended"}')
            if "error" in answer:
                sys.exit(answer["error"])
            calls += 1
            # Farley's bound: the duals divided by their best pattern are feasible.
            lower = max(lower, master.getObjectiveValue() / max(1.0, answer["bound"]))
            if not answer["found"]:
                break
            for column in [answer, *answer["more"]]:
                add_column(master, 1.0, column["column"])

    if any(pieces > 1e-6 for pieces in master.getSolution().col_value[: len(demands)]):
        sys.exit("an item fits no sheet")
    print(f"LP value {master.getObjectiveValue():.4f}, at least {lower:.4f}, after {calls} calls")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2:])
