"""Rolls, saw limits and defects beside PackingSolver, on the same core. docs/benchmarks.md has the method."""

import argparse
import json
import os
import subprocess
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

import run
from cases import rows

ROLL_SECONDS = 1.0
OUR_SAW_SECONDS, PEER_SAW_SECONDS = 1.0, 3.0


def ours(twocut: Path, seconds: float, *words: str) -> Any:
    line = [str(twocut), *words, "--threads", "1", "--time-limit", str(seconds), "--json"]
    return json.loads(subprocess.run(line, capture_output=True, check=False).stdout)


def peer_builder(objective: str, stages: int, orientation: str) -> Any:
    from packingsolver import rectangleguillotine as guillotine

    builder = guillotine.InstanceBuilder()
    builder.set_objective(getattr(guillotine.Objective, objective))
    builder.set_cut_type(guillotine.CutType.NonExact)
    builder.set_number_of_stages(stages)
    builder.set_first_stage_orientation(getattr(guillotine.CutOrientation, orientation))
    return builder


def peer_solution(builder: Any, seconds: float) -> Any:
    from packingsolver import rectangleguillotine as guillotine

    parameters = guillotine.OptimizeParameters()
    parameters.verbosity_level, parameters.time_limit = 0, seconds
    return guillotine.optimize(builder.build(), parameters).solution


def roll(twocut: Path, data: Path, case: dict[str, str]) -> tuple[int, int]:
    width = int(rows(data / f"{case['path']}_bins.csv")[0]["WIDTH"])
    parts = [
        {"length": int(own["HEIGHT"]), "width": int(own["WIDTH"]), "demand": int(own["COPIES"])}
        for own in rows(data / f"{case['path']}_items.csv")
    ]
    builder = peer_builder("OpenDimensionX", 2, "Vertical")
    builder.add_bin_type(sum(own["length"] * own["demand"] for own in parts), width)
    for own in parts:
        builder.add_item_type(own["length"], own["width"], oriented=True, copies=own["demand"])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "roll.json"
        path.write_text(json.dumps({"items": parts}), encoding="utf-8")
        options = ["--roll", str(width), "--first-cut", "width", "--prove"]
        plan = ours(twocut, ROLL_SECONDS, "stock", str(path), *options)
    return plan["length"], peer_solution(builder, ROLL_SECONDS).width()


def saw(twocut: Path, data: Path, case: dict[str, str]) -> tuple[int, int]:
    path, turns = data / case["path"], case["rotate"] == "yes"
    instance = json.loads(path.read_text(encoding="utf-8"))
    sheet, limits = instance["sheet"], instance.get("settings", {})
    builder = peer_builder("Knapsack", 3, "Horizontal")
    builder.set_cut_through_defects(True)
    if limits:
        builder.set_minimum_distance_1_cuts(limits["min_strip"])
        builder.set_maximum_distance_1_cuts(limits["max_strip"])
        builder.set_minimum_waste_length(limits["min_waste"])
    number = builder.add_bin_type(sheet["length"], sheet["width"])
    for own in sheet.get("defects", []):
        builder.add_defect(number, own["x"], own["y"], own["length"], own["width"])
    for own in instance["items"]:
        sides = own["length"], own["width"]
        builder.add_item_type(*sides, oriented=not turns, profit=own["value"], copies=own["demand"])
    options = ["--pattern-type", "three-stage", "--first-cut", "length", *["--rotate"] * turns]
    solution = ours(twocut, OUR_SAW_SECONDS, "solve", str(path), *options)
    return solution["value"], round(peer_solution(builder, PEER_SAW_SECONDS).profit())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--twocut", type=Path, help="a binary to use instead of building one")
    arguments = parser.parse_args()
    data = Path(os.environ.get("TWOCUT_DATA", run.ROOT.parent / "shared" / "benchmarks"))
    run.enter_environment()
    twocut = arguments.twocut or run.build_twocut(run.HOME)
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-1:])
    for table, measure in [("rolls.csv", roll), ("saw.csv", saw)]:
        own, theirs = Counter[str](), Counter[str]()
        for case in rows(data / table):
            ours_here, theirs_here = measure(twocut, data, case)
            own[case["suite"]] += ours_here
            theirs[case["suite"]] += theirs_here
        for suite, total in own.items():
            share = 100 * (total / theirs[suite] - 1)
            print(f"{table} {suite}: twocut {total}, PackingSolver {theirs[suite]}, {share:+.2f}%")


if __name__ == "__main__":
    main()
