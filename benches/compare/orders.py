"""Whole orders beside PackingSolver: sheets, and the time to them, on the same core.

docs/benchmarks.md has the method. Linux only.
"""

import argparse
import json
import math
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import cases
import run


def saw_of(path: Path) -> tuple[int, int]:
    """The kerf and the margin."""
    data = json.loads(path.read_text(encoding="utf-8")) if path.suffix == ".json" else {}
    settings = data.get("settings", {})
    return settings.get("kerf", 0), settings.get("margin", 0)


def sizes_of(path: Path) -> tuple[tuple[int, int], list[tuple[int, int, int, bool | None]]]:
    if path.suffix == ".json":
        data = json.loads(path.read_text(encoding="utf-8"))
        items = [
            (item["length"], item["width"], item["demand"], item.get("rotate"))
            for item in data["items"]
        ]
        trim = 2 * saw_of(path)[1]
        return (data["sheet"]["length"] - trim, data["sheet"]["width"] - trim), items
    [sheet], rows = (cases.rows(Path(f"{path}_{part}.csv")) for part in ("bins", "items"))
    items = [
        (int(row["WIDTH"]), int(row["HEIGHT"]), int(row.get("COPIES", 1)), None) for row in rows
    ]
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
    builder.set_number_of_stages(int(row["stages"]))
    builder.set_cut_type(guillotine.CutType.NonExact)
    builder.set_first_stage_orientation(ways.Any if row["first_cut"] == "best" else ways.Horizontal)
    builder.set_cut_thickness(saw_of(path)[0])
    builder.add_bin_type(*sheet, copies=sum(item[2] for item in items))
    for length, width, demand, rotate in items:
        turns = row["rotate"] == "yes" if rotate is None else rotate
        builder.add_item_type(length, width, oriented=not turns, copies=demand)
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
    """Its time is that of the whole run, with the proof."""
    command = [str(binary), "stock", str(path), "--first-cut", row["first_cut"], "--json"]
    command += ["--threads", "1", "--time-limit", str(limit), "--prefer", "speed"]
    command += ["--rotate"] * (row["rotate"] == "yes")
    command += ["--pattern-type", "three-stage"] * (row["stages"] == "3")
    plan = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    return plan["sheets"], plan["seconds"], plan["status"] == "optimal"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "suites", nargs="*", default=["shop", "atp", "large"], help="as in orders.csv"
    )
    parser.add_argument("--limit", type=float, default=10.0, help="seconds a run (10)")
    parser.add_argument("--stages", choices=["2", "3"], default="2")
    parser.add_argument("--every", type=int, default=1, help="take one order in so many (1)")
    parser.add_argument("--twocut", type=Path, help="a binary to use instead of building one")
    arguments = parser.parse_args()
    data = Path(os.environ.get("TWOCUT_DATA", run.ROOT.parent / "shared" / "benchmarks"))
    run.enter_environment()
    binary = arguments.twocut or run.build_twocut(run.HOME)
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-1:])
    print("| suite | solver | sheets | no plan | proved | median time to them |")
    print("|---|---|--:|--:|--:|--:|")
    for suite in arguments.suites:
        table = cases.rows(
            data / ("orders.csv" if arguments.stages == "2" else "three-stage-orders.csv")
        )
        rows = [row | {"stages": arguments.stages} for row in table if row["suite"] == suite]
        rows = rows[:: arguments.every]
        if not rows:
            sys.exit(f"the table for {arguments.stages} stages has no suite {suite}")
        ours = [twocut(binary, data / row["path"], row, arguments.limit) for row in rows]
        theirs = [packingsolver(data / row["path"], row, arguments.limit) for row in rows]
        for name, runs in (("twocut", ours), ("PackingSolver", theirs)):
            sheets, seconds, proofs = zip(*runs, strict=True)
            median = 1e3 * sorted(seconds)[len(seconds) // 2]
            # An order without a plan counts with twocut's sheets, which flatters the peer.
            pairs = zip(sheets, ours, strict=True)
            total = sum(count if count < math.inf else our_run[0] for count, our_run in pairs)
            missing = sheets.count(math.inf)
            cells = [f"`{suite}`", name, total, missing, sum(proofs), f"{median:.0f} ms"]
            print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main()
