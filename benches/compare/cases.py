"""The benchmark's cases, from cases.csv."""

import csv
import sys
from dataclasses import dataclass
from pathlib import Path

UNLIMITED = 0
PATTERN_TYPES = {2: "two-stage", 3: "three-stage", UNLIMITED: "guillotine"}


@dataclass(frozen=True)
class Case:
    suite: str
    name: str
    items: str
    first_cut: str
    cut_type: str
    rotate: bool
    demand: str
    stages: int = 2

    def arguments(self) -> list[str]:
        """The case, as twocut's commands take it."""
        words = [self.items, "--first-cut", self.first_cut, "--cut-type", self.cut_type]
        words += ["--pattern-type", PATTERN_TYPES[self.stages]]
        words += ["--rotate"] if self.rotate else []
        return words + (["--demand", self.demand] if self.demand else [])


def rows(path: Path) -> list[dict[str, str]]:
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def read(data: Path, suites: list[str], only: str) -> list[Case]:
    if not (data / "cases.csv").is_file():
        sys.exit(f"{data} has no cases.csv; give the benchmark folder with --data")
    table = rows(data / "cases.csv")
    known = sorted({row["suite"] for row in table})
    if unknown := [suite for suite in suites if suite not in known]:
        sys.exit(f"no suite {unknown[0]}; the suites are {', '.join(known)}")
    chosen = [
        Case(
            suite=row["suite"],
            name=row["name"],
            items=str(data / "rectangle" / f"{row['path']}_items.csv"),
            first_cut=row["first_cut"],
            cut_type=row["cut_type"],
            rotate=row["rotate"] == "yes",
            demand=row["demand"],
        )
        for row in table
        if row["suite"] in suites and only in row["name"]
    ]
    if not chosen:
        sys.exit(f"no case in {', '.join(suites)} has {only!r} in its name")
    return chosen
