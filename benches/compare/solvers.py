"""Runs each solver on one case, in a process of its own."""

import json
import subprocess
import sys
import tempfile
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from cases import Case

TWOCUT = "twocut"
MODELS = {
    "HiGHS, LM2": ["--model", "lm2", "--cap-shelves", "--symmetry"],
    "HiGHS, Model 3": ["--model", "model3", "--symmetry"],
}
PEER = [sys.executable, str(Path(__file__).with_name("peer.py"))]


@dataclass
class Run:
    value: int = 0
    bound: float | None = None
    proof_seconds: float | None = None
    # The time and the value of each better pattern.
    found: list[tuple[float, int]] = field(default_factory=list)
    megabytes: float = 0.0
    failure: str | None = None


@dataclass(frozen=True)
class Bench:
    twocut: Path
    limit: float
    cores: int

    def run_all(self, case: Case) -> dict[str, Run]:
        runs = {TWOCUT: self.run_twocut(case)}
        runs |= {name: self.run_highs(case, model) for name, model in MODELS.items()}
        return runs | {"PackingSolver": self.run_peer("packingsolver", json.dumps(asdict(case)))}

    def run_twocut(self, case: Case) -> Run:
        command = [str(self.twocut), "solve", *case.arguments(), "--json"]
        command += ["--time-limit", str(self.limit), "--threads", str(self.cores)]
        trials = [self.measured(command)]
        # One hiccup of the machine is longer than a whole short run, so those take a median.
        if trials[0][0]["seconds"] < 0.1:
            trials += [self.measured(command) for _ in range(4)]
        result, megabytes = sorted(trials, key=lambda trial: trial[0]["seconds"])[len(trials) // 2]
        seconds, value = result["seconds"], result["value"]
        proof = seconds if result["status"] == "optimal" else None
        return Run(value, result["bound"], proof, [(seconds, value)], megabytes)

    def run_highs(self, case: Case, model: list[str]) -> Run:
        with tempfile.TemporaryDirectory() as folder:
            path = f"{folder}/model.mps"
            export = [str(self.twocut), "export", *case.arguments(), *model, "-o", path]
            written = subprocess.run(export, capture_output=True, text=True, check=False)
            if written.returncode != 0:
                return Run(failure=written.stderr.strip())
            return self.run_peer("highs", path)

    def run_peer(self, peer: str, problem: str) -> Run:
        try:
            result, peak = self.measured([*PEER, peer, problem, str(self.limit), str(self.cores)])
        except subprocess.CalledProcessError as error:
            return Run(failure=f"exit status {error.returncode}: {error.stderr.strip()[-200:]}")
        # A peer that overruns the limit keeps its value and its bound, but not a proof.
        proof = result["seconds"] if result["proved"] and result["seconds"] <= self.limit else None
        megabytes = peak - result["startup_megabytes"]
        return Run(result["value"], result["bound"], proof, result["found"], megabytes)

    def measured(self, command: list[str]) -> tuple[dict[str, Any], float]:
        """The JSON on the command's last line of output, and its peak memory."""
        guarded = ["time", "-f", "%M", "timeout", str(3 * self.limit + 30), *command]
        done = subprocess.run(guarded, capture_output=True, text=True, check=True)
        kibibytes = int(done.stderr.splitlines()[-1])
        return json.loads(done.stdout.splitlines()[-1]), kibibytes * 1024 / 1e6
