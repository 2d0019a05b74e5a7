"""Whole column generations with HiGHS as the master, and `twocut price` as the pricer.

    pip install highspy && python benches/lp_runs.py BINARY [BINARY ...]

Each binary gets each order in turn, on one thread. Their times are those to come within 0.1% of
the best LP value that any of them reaches.
"""

import argparse
import csv
import json
import os
import statistics
import subprocess
import time
from dataclasses import dataclass, field
from pathlib import Path

import highspy

DATA = Path(
    os.environ.get("TWOCUT_DATA", Path(__file__).resolve().parents[2] / "shared/benchmarks")
)
ORDERS = {
    "shop3": ["generated/shop3.json", "--rotate"],
    "shop7": ["generated/shop7.json", "--rotate"],
    "ATP30": ["rectangle/alvarez2002/ATP30_items.csv"],
}
CLOSE = 1.001


@dataclass
class Run:
    # The LP's value after so many seconds, and the seconds of each call.
    values: list[tuple[float, float]] = field(default_factory=list)
    calls: list[float] = field(default_factory=list)
    is_converged: bool = False


def demands_in(path: Path) -> list[int]:
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".json":
        return [item["demand"] for item in json.loads(text)["items"]]
    return [int(row["COPIES"]) for row in csv.DictReader(text.splitlines())]


def generate(binary: str, order: list[str], pattern_type: str, limit: float) -> Run:
    path, *options = order
    master, run = highspy.Highs(), Run()
    master.setOptionValue("output_flag", False)
    for item, demand in enumerate(demands_in(DATA / path)):
        master.addRow(demand, highspy.kHighsInf, 0, [], [])
        master.addCol(1.0, 0, highspy.kHighsInf, 1, [item], [1])
    options += ["--pattern-type", pattern_type, "--first-cut", "length", "--threads", "1"]
    options += ["--threshold", "1", "--stop-at-first", "--max-columns", "10"]
    line = [binary, "price", str(DATA / path), *options, "--time-limit", str(limit / 4)]
    with subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as pricer:
        assert pricer.stdin and pricer.stdout
        start = time.perf_counter()
        while time.perf_counter() - start < limit:
            master.run()
            run.values.append((time.perf_counter() - start, master.getObjectiveValue()))
            print(*master.getSolution().row_dual, file=pricer.stdin, flush=True)
            answer = json.loads(pricer.stdout.readline())
            run.calls.append(answer["seconds"])
            if not answer["found"]:
                run.is_converged = answer["status"] == "optimal"
                break
            for column in (own["column"] for own in [answer, *answer.get("more", [])]):
                used = [item for item, count in enumerate(column) if count]
                counts = [column[item] for item in used]
                master.addCol(1.0, 0, highspy.kHighsInf, len(used), used, counts)
    return run


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binaries", nargs="+")
    parser.add_argument("--pattern-type", default="three-stage")
    parser.add_argument("--limit", type=float, default=20.0, help="seconds a run (20)")
    arguments = parser.parse_args()
    for name, order in ORDERS.items():
        kind, limit = arguments.pattern_type, arguments.limit
        runs = [generate(binary, order, kind, limit) for binary in arguments.binaries]
        best = min(run.values[-1][1] for run in runs)
        for binary, run in zip(arguments.binaries, runs, strict=True):
            close = [seconds for seconds, value in run.values if value <= CLOSE * best]
            print(
                f"{name} {binary}: within 0.1% {f'after {close[0]:.2f} s' if close else 'never'};",
                f"{run.values[-1][1]:.4f}{', converged,' if run.is_converged else ''}",
                f"after {run.values[-1][0]:.1f} s and {len(run.calls)} calls;",
                f"median call {1e3 * statistics.median(run.calls):.2f} ms,",
                f"slowest {1e3 * max(run.calls):.0f} ms",
                flush=True,
            )


if __name__ == "__main__":
    main()
