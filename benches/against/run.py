"""Runs this checkout and another commit in turns, case by case, and compares each part.

Times are processor seconds on one thread. A cell has the mean over the seeds, and after the ± half
of the distance between the best seed and the worst. The result is a sum: of values for one sheet
and for pricing, and of sheets, costs or lengths for orders.
"""

import argparse
import os
import statistics
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "target/against"
# A quick case is repeated until it has taken this many seconds, and its best time counts.
LEAST_SECONDS = 0.005
MANIFEST = """
[workspace]
[package]
name = "timer"
edition = "2024"
[[bin]]
name = "timer"
path = '{timer}'
[features]
# A version that can choose among the cheapest plans is told not to.
preferences = []
[dependencies]
rustix = {{ version = "1", features = ["time"] }}
serde_json = "1"
twocut = {{ path = '{library}', default-features = false, features = ["stock", "threads"] }}
[profile.release]
codegen-units = 3
"""


@dataclass
class Outcome:
    seconds: float
    is_proved: bool
    result: float


# The outcomes of one version on one part: for each seed, those of all cases.
Runs = list[list[Outcome]]


class Timer:
    """A running timer.rs, which holds the cases of one part."""

    def __init__(self, program: Path, part: str) -> None:
        self.process = subprocess.Popen(
            [program, part], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )
        self.cases = self.answer().split("\t")

    def answer(self) -> str:
        assert self.process.stdout
        line: str = self.process.stdout.readline()
        if not line:
            raise SystemExit(f"{self.process.args!r} has failed")
        return line.strip()

    def run(self, case: int, seed: int) -> Outcome:
        print(case, seed, file=self.process.stdin, flush=True)
        seconds, is_proved, result = self.answer().split()
        return Outcome(float(seconds), is_proved == "1", float(result))


def build(folder: Path, library: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    timer = ROOT / "benches/against/timer.rs"
    (folder / "Cargo.toml").write_text(MANIFEST.format(timer=timer, library=library))
    (folder / "Cargo.lock").write_bytes((library / "Cargo.lock").read_bytes())
    # Incremental code is slower, and both versions must be built alike.
    environment = os.environ | {"CARGO_INCREMENTAL": "0"}
    command = ["cargo", "build", "--quiet", "--release", "--target-dir", "target"]
    if "Preference" in (library / "src/lib.rs").read_text():
        command += ["--features", "preferences"]
    subprocess.run(command, cwd=folder, env=environment, check=True)
    return folder / "target/release/timer"


def build_commit(commit: str) -> Path:
    """A commit's source and build are kept, so only the first run pays for them."""
    name = subprocess.check_output(["git", "rev-parse", "--short=12", commit], cwd=ROOT, text=True)
    folder = WORK / name.strip()
    source = folder / "source"
    if not source.exists():
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        source.mkdir(parents=True)
        subprocess.run(["tar", "-x"], input=archive, cwd=source, check=True)
    return build(folder / "timer", source)


def run_case(timers: list[Timer], case: int, seed: int) -> list[Outcome]:
    """Each timer's fastest run. They take turns, so that noise hits both alike."""
    rounds = [[timer.run(case, seed) for timer in timers]]
    while sum(outcomes[0].seconds for outcomes in rounds) < LEAST_SECONDS:
        rounds.append([timer.run(case, seed) for timer in timers])
    return [min(runs, key=lambda run: run.seconds) for runs in zip(*rounds, strict=True)]


def run_part(programs: list[Path], part: str, arguments: argparse.Namespace) -> list[Runs]:
    timers = [Timer(program, part) for program in programs]
    all_runs: list[Runs] = [[[] for _ in range(arguments.seeds)] for _ in timers]
    for case in range(0, len(timers[0].cases), arguments.every):
        for seed in range(arguments.seeds):
            outcomes = run_case(timers, case, seed)
            for runs, outcome in zip(all_runs, outcomes, strict=True):
                runs[seed].append(outcome)
            if arguments.cases:
                print(f"  {timers[0].cases[case]}, seed {seed}:", *outcomes)
    for timer in timers:
        timer.process.communicate()
    return all_runs


def total(runs: Runs, measure: Callable[[Outcome], float]) -> list[float]:
    return [sum(map(measure, outcomes)) for outcomes in runs]


def with_spread(figures: list[float], style: str) -> str:
    spread = (max(figures) - min(figures)) / 2
    return f"{statistics.mean(figures):{style}} ±{spread:.2g}"


def cells(then: Runs, now: Runs) -> list[str]:
    seconds = [total(runs, lambda outcome: outcome.seconds) for runs in (then, now)]
    ratios = [
        new.seconds / old.seconds
        for olds, news in zip(then, now, strict=True)
        for old, new in zip(olds, news, strict=True)
    ]
    return [
        str(len(then[0])),
        *(with_spread(figures, ".3g") for figures in seconds),
        f"{sum(seconds[1]) / sum(seconds[0]):.2f}",
        f"{statistics.geometric_mean(ratios):.2f}",
        *(with_spread(total(runs, lambda outcome: outcome.is_proved), "g") for runs in (then, now)),
        *(with_spread(total(runs, lambda outcome: outcome.result), ".9g") for runs in (then, now)),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    parser.add_argument("parts", nargs="*", help="the parts whose names start so; all by default")
    parser.add_argument("--seeds", type=int, default=2, help="orders of the items to run")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth case")
    parser.add_argument("--cases", action="store_true", help="list each case")
    arguments = parser.parse_args()
    programs = [build_commit(arguments.commit), build(WORK / "checkout", ROOT)]
    os.environ.setdefault("TWOCUT_DATA", str(ROOT.parent / "shared/benchmarks"))
    known = subprocess.check_output([programs[1]], text=True).split()
    parts = [part for part in known if part.startswith(tuple(arguments.parts or [""]))]
    if not parts:
        parser.error(f"no such part; the parts are {', '.join(known)}")
    print(
        "| part | cases | seconds then | now | now / then | mean of the cases' ratios "
        "| proved then | now | result then | now |"
    )
    print("|---" + "|--:" * 9 + "|")
    for part in parts:
        then, now = run_part(programs, part, arguments)
        print(f"| {part} | {' | '.join(cells(then, now))} |", flush=True)


if __name__ == "__main__":
    main()
