"""Prints the paper's cases for `interface.c`."""

import csv
import os
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
DATA = Path(os.environ.get("TWOCUT_DATA", ROOT.parent / "shared/benchmarks")) / "rectangle"
NO_LIMIT = 2**64 - 1


def table(path):
    return list(csv.DictReader(Path(path).read_text().splitlines()))


for case in table(ROOT / "instances/published.csv"):
    if case["suite"] == "paper":
        [sheet], items = (table(f"{DATA / case['path']}_{part}.csv") for part in ("bins", "items"))
        rules = (case["first_cut"] == "width", case["cut_type"] == "exact", case["rotate"] == "yes")
        print(*map(int, rules), case["ours"], sheet["WIDTH"], sheet["HEIGHT"], len(items))
        for item in items:
            demand = (
                NO_LIMIT
                if case["demand"] == "unlimited"
                else case["demand"] or item.get("COPIES", 1)
            )
            print(item["WIDTH"], item["HEIGHT"], demand, item.get("PROFIT", NO_LIMIT))
