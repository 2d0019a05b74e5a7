"""One sheet in three or more stages beside PackingSolver, on the same core. docs/benchmarks.md has the method."""

import argparse
import json
import os
import sys
from dataclasses import asdict, replace
from pathlib import Path
from statistics import geometric_mean

import cases
import run
import solvers


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=float, default=10.0, help="seconds a run (10)")
    parser.add_argument("--every", type=int, default=1, help="take one case in so many (1)")
    parser.add_argument("--unlimited", action="store_true", help="any number of stages")
    parser.add_argument("--twocut", type=Path, help="a binary to use instead of building one")
    arguments = parser.parse_args()
    data = Path(os.environ.get("TWOCUT_DATA", run.ROOT.parent / "shared" / "benchmarks"))
    run.enter_environment()
    bench = solvers.Bench(arguments.twocut or run.build_twocut(run.HOME), arguments.limit, 1)
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-1:])
    by_limit, by_arrival, reached = [], [], 0
    for case in cases.read(data, ["classic", "atp"], "")[:: arguments.every]:
        case = replace(case, stages=cases.UNLIMITED if arguments.unlimited else 3)
        ours, theirs = (
            bench.run_twocut(case),
            bench.run_peer("packingsolver", json.dumps(asdict(case))),
        )
        if theirs.failure or ours.proof_seconds is None or theirs.value > ours.value:
            sys.exit(f"{case.name}: twocut has {ours}, and PackingSolver {theirs}")
        arrival = min(seconds for seconds, value in theirs.found if value == theirs.value)
        by_limit.append(theirs.found[-1][0] / ours.proof_seconds)
        by_arrival.append(arrival / ours.proof_seconds)
        reached += theirs.value == ours.value
    print(f"PackingSolver reaches the optimum on {reached} of {len(by_limit)} cases.")
    print(f"Its run takes {geometric_mean(by_limit):.0f} times as long as twocut's proof,")
    print(f"and its last improvement comes after {geometric_mean(by_arrival):.0f} times.")


if __name__ == "__main__":
    main()
