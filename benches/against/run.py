"""Times this checkout against another commit, in turns: run.py COMMIT [PART ...]."""

import os
import statistics
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ROUNDS = {"paper": 301, "classic": 301, "atp": 301, "large": 5, "pricing": 5, "shop-pricing": 1}
MANIFEST = """
[workspace]
[package]
name = "timer"
edition = "2024"
[[bin]]
name = "timer"
path = '{timer}'
[dependencies]
serde_json = "1"
twocut = {{ path = '{library}', default-features = false, features = ["clock", "threads"] }}
[profile.release]
codegen-units = 1
"""


def build(folder: Path, library: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    timer = ROOT / "benches/against/timer.rs"
    (folder / "Cargo.toml").write_text(MANIFEST.format(timer=timer, library=library))
    (folder / "Cargo.lock").write_bytes((library / "Cargo.lock").read_bytes())
    subprocess.run(["cargo", "build", "--quiet", "--release"], cwd=folder, check=True)
    return folder / "target/release/timer"


def main(commit: str, *parts: str) -> None:
    work = ROOT / "target/against"
    source = work / commit / "source"
    source.mkdir(parents=True, exist_ok=True)
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    subprocess.run(["tar", "-x"], input=archive, cwd=source, check=True)
    timers = [build(work / commit / "timer", source), build(work / "checkout", ROOT)]
    os.environ.setdefault("TWOCUT_DATA", str(ROOT.parent / "shared/benchmarks"))
    for part in parts or ROUNDS:
        rounds = [
            [float(subprocess.check_output([timer, part])) for timer in timers]
            for _ in range(ROUNDS[part])
        ]
        then, now = (statistics.median(times) for times in zip(*rounds, strict=True))
        print(f"{part:13} {commit} {then:8.4f} s, this {now:8.4f} s: {then / now:.2f} as fast")


if __name__ == "__main__":
    main(*sys.argv[1:])
