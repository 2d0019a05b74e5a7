"""What is gained among the cheapest plans: `preferences.py TWOCUT [PART...]`.

The parts are offcut, cuts, stacks, books and rolls. Each runs the command line on one thread.
"""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

DATA = Path(os.environ.get("TWOCUT_DATA", Path(__file__).parents[2] / "shared/benchmarks"))
FACTORY = DATA.parent / "inputs/factory"
TEN_ORDERS = [f"joinery{n}" for n in range(3, 54, 10)] + [f"shop{n}" for n in (2, 6, 10, 14)]
IMAHORI = sorted((DATA / "rectangle/imahori2005").glob("*_items.csv"))


def plan(path: Path, options: str, stock: str | None = None) -> Any:
    command = [sys.argv[1], "stock", str(path), *options.split(), "--threads", "1", "--json"]
    if stock:
        command += ["--sheets", str(FACTORY / stock)]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)


def waste_outside_the_offcut(name: str, options: str) -> float:
    """In sheets."""
    path = DATA / f"generated/{name}.json"
    order = json.loads(path.read_text())
    result = plan(path, f"--pattern-type three-stage --first-cut length --rotate {options}")
    used = sum(item["length"] * item["width"] * item["demand"] for item in order["items"])
    kept = result["offcut"]["length"] * result["offcut"]["width"] if result["offcut"] else 0
    sheet = order["sheet"]["length"] * order["sheet"]["width"]
    return float(result["sheets"] - (used + kept) / sheet)


def show(label: str, results: list[Any], *keys: str) -> None:
    totals = (f"{key} {sum(result[key] for result in results):g}" for key in (*keys, "seconds"))
    print(f"{label}: {', '.join(totals)}")


def offcut() -> None:
    for limits in ("", "--min-strip 80 --min-waste 10"):
        waste = sum(waste_outside_the_offcut(name, limits) for name in TEN_ORDERS)
        print(f"waste outside the offcut {limits}: {waste:.2f} sheets")


def cuts() -> None:
    for preference in ("offcut", "cuts"):
        options = f"--kerf 3.2 --margin 10 --deduct-edges --rotate --prefer {preference}"
        results = [plan(FACTORY / "kitchen.csv", options, "rack.csv")]
        show(f"kitchen, {preference}", results, "cost", "cuts")


def stacks() -> None:
    show("imahori2005", [plan(path, "") for path in IMAHORI], "sheets", "open_stacks")


def books() -> None:
    show("imahori2005 in books", [plan(path, "--book 5") for path in IMAHORI], "sheets", "cycles")
    options = "--kerf 4.4 --margin 15 --rotate --book 5"
    results = [plan(FACTORY / "batch.csv", options, "batch-stock.csv")]
    show("batch in books", results, "sheets", "cycles")


def rolls() -> None:
    results = [plan(FACTORY / "banners.csv", "--kerf 10 --margin 15 --rotate", "rolls.csv")]
    show("banners", results, "cost", "cost_bound")


if __name__ == "__main__":
    for part in (offcut, cuts, stacks, books, rolls):
        if part.__name__ in sys.argv[2:] or not sys.argv[2:]:
            part()
