"""Runs twocut, HiGHS and PackingSolver side by side. docs/benchmarks.md has the method.

It builds twocut and installs the peers under target/compare, where the results go too.
Linux only, as it pins every solver to the same cores.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path

import cases
import solvers

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
HOME = ROOT / "target" / "compare"


def parse_arguments() -> argparse.Namespace:
    data = os.environ.get("TWOCUT_DATA", ROOT.parent / "shared" / "benchmarks")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", default=["classic", "atp"], help="as in cases.csv")
    parser.add_argument("--data", type=Path, default=data, help="the folder with cases.csv")
    parser.add_argument("--limit", type=float, default=10.0, help="seconds a run (10)")
    parser.add_argument("--cores", type=int, default=1, help="for each solver (1)")
    parser.add_argument("--only", default="", help="keep the cases whose name contains this")
    parser.add_argument("--out", type=Path, default=HOME, help="the folder for the results")
    return parser.parse_args()


def recent_python() -> str:
    """PackingSolver needs Python 3.12."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    candidates = [sys.executable, shutil.which("python3.12"), shutil.which("python3.13")]
    candidates += map(str, sorted(pyenv.glob("versions/3.*/bin/python")))
    for python in filter(None, candidates):
        test = [python, "-c", "import sys; sys.exit(sys.version_info < (3, 12))"]
        if subprocess.run(test, capture_output=True, check=False).returncode == 0:
            return python
    sys.exit("PackingSolver needs Python 3.12 or later, and none was found")


def enter_environment() -> None:
    """Starts this script again in a virtual environment that has the peers."""
    environment = HOME / "venv"
    if Path(sys.prefix).resolve() == environment.resolve():
        return
    python = environment / "bin" / "python"
    if not python.exists():
        subprocess.run([recent_python(), "-m", "venv", environment], check=True)
    install = ["install", "--quiet", "--disable-pip-version-check", "-r"]
    subprocess.run([python, "-m", "pip", *install, HERE / "requirements.txt"], check=True)
    os.execv(python, [str(python), *sys.argv])


def build_twocut(out: Path) -> Path:
    build = ["cargo", "build", "--release", "--locked", "--message-format=json-render-diagnostics"]
    log = subprocess.run(build, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
    built = [json.loads(line).get("executable") for line in log.splitlines()]
    # A copy, so that a later build cannot change a run that is under way.
    return Path(shutil.copy(next(filter(None, built)), out))


def main() -> None:
    arguments = parse_arguments()
    cores = sorted(os.sched_getaffinity(0))
    if not 1 <= arguments.cores <= len(cores) or not arguments.limit > 0:
        sys.exit(f"--cores must be from 1 to {len(cores)}, and --limit above 0")
    if shutil.which("time") is None:
        sys.exit("GNU time measures the memory; install it (Debian: apt-get install time)")
    chosen = cases.read(arguments.data, arguments.suites, arguments.only)
    enter_environment()
    import report  # It needs matplotlib, which only the environment has.

    arguments.out.mkdir(parents=True, exist_ok=True)
    bench = solvers.Bench(build_twocut(arguments.out), arguments.limit, arguments.cores)
    os.sched_setaffinity(0, cores[-arguments.cores :])
    results = []
    with open(arguments.out / "runs.jsonl", "w", encoding="utf-8") as log:
        for case in chosen:
            runs = bench.run_all(case)
            results.append((case, runs))
            row = {name: asdict(run) for name, run in runs.items()}
            print(json.dumps({"suite": case.suite, "case": case.name, **row}), file=log, flush=True)
            print(report.line(case, runs), file=sys.stderr)
    text = report.tables(results, arguments.limit)
    (arguments.out / "report.md").write_text(text, encoding="utf-8")
    report.plot(results, arguments.limit, arguments.out / "proved.svg")
    print(f"{text}\nreport.md, proved.svg and runs.jsonl are in {arguments.out}")
    if conflicts := report.conflicts(results):
        sys.exit("\n".join(conflicts))


if __name__ == "__main__":
    main()
