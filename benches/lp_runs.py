"""Whole column generations with HiGHS as the master, and `twocut price` as the pricer.

    pip install highspy && python benches/lp_runs.py [--pattern-type TYPE] BINARY[:COLUMNS] ...

Each binary gets each order in turn, on one thread, and stops each call at the first column. It is
asked for 30 columns, as `improve` does, or for the number after its name. Times are those of the
processor, for the master and the pricer together, as Linux counts them. The last lines give the
geometric mean of the first binary's time over each other's. A run that does not converge counts
with the limit.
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
# The shop lists with more types than this are left out, unless they are named.
MOST_TYPES = 35
# An LP value within this factor of the best one counts as close.
CLOSE = 1.001
# So many columns does `improve` ask for.
IMPROVING_COLUMNS = "30"


@dataclass
class Order:
    path: Path
    options: list[str]

    @property
    def name(self) -> str:
        return self.path.stem.removesuffix("_items")

    def demands(self) -> list[int]:
        text = self.path.read_text(encoding="utf-8")
        if self.path.suffix == ".json":
            return [item["demand"] for item in json.loads(text)["items"]]
        return [int(row["COPIES"]) for row in csv.DictReader(text.splitlines())]


@dataclass
class Step:
    seconds: float
    value: float


@dataclass
class Run:
    steps: list[Step] = field(default_factory=list)
    seconds: float = 0.0
    pricer_seconds: float = 0.0
    is_converged: bool = False


def orders() -> list[Order]:
    atp = [Order(DATA / f"rectangle/alvarez2002/ATP{n}_items.csv", []) for n in range(30, 50)]
    shop = [Order(DATA / f"generated/shop{n}.json", ["--rotate"]) for n in range(20)]
    return atp + shop


def is_chosen(order: Order, names: str | None) -> bool:
    if names:
        return order.name in names.split(",")
    return order.name.startswith("ATP") or len(order.demands()) <= MOST_TYPES


def processor_seconds(process: int) -> float:
    threads = Path(f"/proc/{process}/task").glob("*/schedstat")
    return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9


def generate(contender: str, order: Order, pattern_type: str, limit: float) -> Run:
    binary, _, columns = contender.partition(":")
    master = highspy.Highs()
    master.setOptionValue("output_flag", False)
    master.setOptionValue("threads", 1)
    for item, demand in enumerate(order.demands()):
        master.addRow(demand, highspy.kHighsInf, 0, [], [])
        master.addCol(1.0, 0, highspy.kHighsInf, 1, [item], [1])
    line = [binary, "price", str(order.path), *order.options, "--pattern-type", pattern_type]
    line += ["--first-cut", "length", "--threads", "1", "--time-limit", str(limit)]
    line += ["--threshold", "1", "--stop-at-first", "--max-columns", columns or IMPROVING_COLUMNS]
    run = Run()
    with subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as pricer:
        assert pricer.stdin and pricer.stdout
        start = time.process_time()
        while run.seconds < limit:
            master.run()
            run.steps.append(Step(run.seconds, master.getObjectiveValue()))
            print(*master.getSolution().row_dual, file=pricer.stdin, flush=True)
            answer = json.loads(pricer.stdout.readline())
            run.pricer_seconds = processor_seconds(pricer.pid)
            run.seconds = time.process_time() - start + run.pricer_seconds
            if not answer["found"]:
                run.is_converged = answer["status"] == "optimal"
                break
            for column in (found["column"] for found in [answer, *answer["more"]]):
                used = [item for item, count in enumerate(column) if count]
                counts = [column[item] for item in used]
                master.addCol(1.0, 0, highspy.kHighsInf, len(used), used, counts)
    return run


def describe(run: Run, best: float) -> str:
    close = [step.seconds for step in run.steps if step.value <= CLOSE * best]
    return (
        f"{run.steps[-1].value:.4f}, {'converged' if run.is_converged else 'stopped'}"
        f" after {run.seconds:.2f} s ({run.pricer_seconds:.2f} s in {len(run.steps)} calls);"
        f" within 0.1% {f'after {close[0]:.2f} s' if close else 'never'}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("contenders", nargs="+", metavar="BINARY[:COLUMNS]")
    parser.add_argument("--pattern-type", default="three-stage")
    parser.add_argument("--limit", type=float, default=20.0, help="seconds a run (20)")
    parser.add_argument("--only", help="the names of some orders, with commas between them")
    arguments = parser.parse_args()
    times: dict[str, list[float]] = {contender: [] for contender in arguments.contenders}
    for order in orders():
        if not is_chosen(order, arguments.only):
            continue
        runs = [generate(each, order, arguments.pattern_type, arguments.limit) for each in times]
        best = min(run.steps[-1].value for run in runs)
        for contender, run in zip(times, runs, strict=True):
            times[contender].append(run.seconds if run.is_converged else arguments.limit)
            print(f"{order.name} {contender}: {describe(run, best)}", flush=True)
    first, *others = times
    for contender in others:
        ratios = [a / b for a, b in zip(times[first], times[contender], strict=True)]
        mean = statistics.geometric_mean(ratios)
        print(f"{contender}: {mean:.2f} times as fast, and at worst {min(ratios):.2f}")


if __name__ == "__main__":
    main()
