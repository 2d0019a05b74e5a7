"""Whole orders beside PackingSolver: sheets, and the time to them, on the same core.

docs/benchmarks.md has the method. Linux only.
"""

import argparse
import json
import math
import os
import subprocess
import time
from pathlib import Path
from typing import Any

import cases
import run


def sizes_of(path: Path) -> tuple[tuple[int, int], list[tuple[int, int, int]]]:
    if path.suffix == ".json":
        data = json.loads(path.read_text(encoding="utf-8"))
        items = [(item["length"], item["width"], item["demand"]) for item in data["items"]]
        return (data["sheet"]["length"], data["sheet"]["width"]), items
    [sheet], rows = (cases.rows(Path(f"{path}_{part}.csv")) for part in ("bins", "items"))
    items = [(int(row["WIDTH"]), int(row["HEIGHT"]), int(row.get("COPIES", 1))) for row in rows]
    return (int(sheet["WIDTH"]), int(sheet["HEIGHT"])), items


def packingsolver(path: Path, row: dict[str, str], limit: float) -> tuple[float, float, bool]:
    """Its sheets, the seconds after which it had them, and whether it proved them."""
    from packingsolver import rectangleguillotine as guillotine

    (sheet, items), builder, ways = (
        sizes_of(path),
        guillotine.InstanceBuilder(),
        guillotine.CutOrientation,
    )
    builder.set_objective(guillotine.Objective.BinPacking)
    builder.set_number_of_stages(2)
    builder.set_cut_type(guillotine.CutType.NonExact)
    builder.set_first_stage_orientation(ways.Any if row["first_cut"] == "best" else ways.Horizontal)
    builder.add_bin_type(*sheet, copies=sum(item[2] for item in items))
    for length, width, demand in items:
        builder.add_item_type(length, width, oriented=row["rotate"] != "yes", copies=demand)
    instance, found = builder.build(), [(math.inf, limit)]

    def note(output: Any) -> None:
        if output.solution.number_of_items() == sum(item[2] for item in items):
            found.append((output.solution.number_of_bins(), time.perf_counter() - start))

    parameters = guillotine.OptimizeParameters()
    parameters.verbosity_level, parameters.time_limit = 0, limit
    parameters.new_solution_callback = note
    start = time.perf_counter()
    output = guillotine.optimize(instance, parameters)
    note(output)
    return *min(found), output.is_proven_optimal()


def twocut(
    binary: Path, path: Path, row: dict[str, str], limit: float
) -> tuple[float, float, bool]:
    """Its time is that of the whole run, with the proof and the offcut."""
    command = [str(binary), "stock", str(path), "--first-cut", row["first_cut"], "--json"]
    command += ["--threads", "1", "--time-limit", str(limit)] + ["--rotate"] * (
        row["rotate"] == "yes"
    )
    plan = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    return plan["sheets"], plan["seconds"], plan["status"] == "optimal"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "suites", nargs="*", default=["shop", "atp", "large"], help="as in orders.csv"
    )
    parser.add_argument("--limit", type=float, default=10.0, help="seconds a run (10)")
    parser.add_argument("--twocut", type=Path, help="a binary to use instead of building one")
    arguments = parser.parse_args()
    data = Path(os.environ.get("TWOCUT_DATA", run.ROOT.parent / "shared" / "benchmarks"))
    run.enter_environment()
    binary = arguments.twocut or run.build_twocut(run.HOME)
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-1:])
    print("| suite | solver | sheets | proved | median time to them |\n|---|---|--:|--:|--:|")
    for suite in arguments.suites:
        rows = [row for row in cases.rows(data / "orders.csv") if row["suite"] == suite]
        ours = [twocut(binary, data / row["path"], row, arguments.limit) for row in rows]
        theirs = [packingsolver(data / row["path"], row, arguments.limit) for row in rows]
        for name, runs in (("twocut", ours), ("PackingSolver", theirs)):
            sheets, seconds, proofs = zip(*runs, strict=True)
            median = 1e3 * sorted(seconds)[len(seconds) // 2]
            print(
                f"| `{suite}` | {name} | {sum(sheets)} | {sum(proofs)} | {median:.0f} ms |",
                flush=True,
            )


if __name__ == "__main__":
    main()
