"""The comparison's tables and its plot."""

from pathlib import Path
from statistics import fmean, geometric_mean

import matplotlib
from cases import Case
from matplotlib.figure import Figure
from solvers import TWOCUT, Run

Runs = dict[str, Run]
Results = list[tuple[Case, Runs]]

HEADER = (
    "| solver | proved | at the best value | value / best | mean gap "
    "| time to a proof | time to the best value | peak MB |\n" + "|---" * 8 + "|"
)


def line(case: Case, runs: Runs) -> str:
    def outcome(run: Run) -> str:
        proof = "not proved" if run.proof_seconds is None else f"in {run.proof_seconds:.5f} s"
        return f"failed ({run.failure})" if run.failure else f"{run.value} {proof}"

    return f"{case.name}: " + "; ".join(f"{name} {outcome(run)}" for name, run in runs.items())


def best_value(runs: Runs) -> int:
    return max(run.value for run in runs.values())


def proof_ratio(runs: Runs, solver: str, limit: float) -> float:
    """A run without a proof counts as the limit."""
    return (runs[solver].proof_seconds or limit) / (runs[TWOCUT].proof_seconds or limit)


def best_ratio(runs: Runs, solver: str, limit: float) -> float:
    """twocut is charged its whole run, proof included."""

    def seconds(run: Run) -> float:
        return min([limit] + [time for time, value in run.found if value == best_value(runs)])

    return seconds(runs[solver]) / seconds(runs[TWOCUT])


def gap(run: Run) -> float:
    """Against the solver's own bound; 1 if it has none."""
    return max(0.0, 1 - run.value / run.bound) if run.bound else 1.0


def solver_row(table: list[Runs], solver: str, limit: float) -> str:
    own = [runs[solver] for runs in table]
    failures = sum(run.failure is not None for run in own)
    cells = [
        solver + (f" ({failures} failed)" if failures else ""),
        sum(run.proof_seconds is not None for run in own),
        sum(runs[solver].value == best_value(runs) for runs in table),
        f"{fmean(runs[solver].value / best_value(runs) for runs in table):.2%}",
        f"{fmean(map(gap, own)):.2%}",
        f"{geometric_mean(proof_ratio(runs, solver, limit) for runs in table):,.0f}×",
        f"{geometric_mean(best_ratio(runs, solver, limit) for runs in table):,.0f}×",
        f"{max(run.megabytes for run in own):.0f}",
    ]
    return "| " + " | ".join(map(str, cells)) + " |"


def against_the_faster_peer(results: Results, limit: float) -> str:
    ratios = [
        (min(proof_ratio(runs, peer, limit) for peer in runs if peer != TWOCUT), case.name)
        for case, runs in results
    ]
    mean = geometric_mean(ratio for ratio, _ in ratios)
    least = ", ".join(f"{ratio:,.0f}× on {name}" for ratio, name in sorted(ratios)[:3])
    return f"Against the faster peer of each case: {mean:,.0f}×. The least: {least}."


def tables(results: Results, limit: float) -> str:
    parts = []
    for suite in dict.fromkeys(case.suite for case, _ in results):
        own = [(case, runs) for case, runs in results if case.suite == suite]
        table = [runs for _, runs in own]
        rows = [solver_row(table, solver, limit) for solver in table[0]]
        parts += [f"### {suite}: {len(own)} cases", "\n".join([HEADER, *rows])]
        parts.append(against_the_faster_peer(own, limit))
    parts += [f"### All {len(results)} cases", against_the_faster_peer(results, limit)]
    parts.append(
        f"Times are geometric means of a solver's time over twocut's, {limit:g} s standing for "
        "never. PackingSolver aims at good patterns rather than proofs, so its time to the best "
        "value is the fairer measure of it."
    )
    return "\n\n".join(parts) + "\n"


def conflicts(results: Results) -> list[str]:
    """A peer's value above our bound, or a peer's proof of a value below ours."""
    return [
        f"{case.name}: twocut and {name} contradict each other"
        for case, runs in results
        for name, run in runs.items()
        if run.value > (runs[TWOCUT].bound or 0)
        or (run.proof_seconds is not None and run.value < runs[TWOCUT].value)
    ]


def plot(results: Results, limit: float, path: Path) -> None:
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "twocut"})
    figure = Figure(figsize=(7.5, 4), layout="constrained")
    axes = figure.subplots()
    for solver, style in zip(results[0][1], ["-", "--", "-.", ":"], strict=True):
        times = sorted(filter(None, (runs[solver].proof_seconds for _, runs in results)))
        counts = [*range(len(times) + 1), len(times)]
        axes.step([1e-5, *times, limit], counts, style, where="post", label=solver)
    suites = ", ".join(dict.fromkeys(case.suite for case, _ in results))
    axes.set(xscale="log", xlim=(1e-5, limit), ylim=(0, 1.03 * len(results)), xlabel="seconds")
    axes.set(ylabel=f"cases proved, of {len(results)}", title=f"Proofs against time: {suites}")
    axes.grid(alpha=0.3)
    axes.legend(loc="upper left")
    figure.savefig(path, metadata={"Date": None})
