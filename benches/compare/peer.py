"""One run of one peer: `peer.py highs|packingsolver PROBLEM SECONDS CORES`. Prints JSON.

The clock runs around the solve alone, after the import and after the problem is loaded.
"""

import json
import math
import sys
import time
from pathlib import Path
from typing import Any

from cases import UNLIMITED, Case, rows


def resident_megabytes() -> float:
    lines = Path("/proc/self/status").read_text(encoding="utf-8").splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith("VmRSS")) * 1024 / 1e6


def highs(path: str, limit: float, cores: int) -> dict[str, Any]:
    import highspy

    startup = resident_megabytes()
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", cores)
    solver.setOptionValue("mip_rel_gap", 0.0)
    if solver.readModel(path) != highspy.HighsStatus.kOk:
        sys.exit(f"HiGHS cannot read {path}")
    solver.setOptionValue("time_limit", limit)
    found: list[tuple[float, int]] = []

    def note(event: Any) -> None:
        found.append((time.perf_counter() - start, round(event.data_out.objective_function_value)))

    solver.cbMipImprovingSolution.subscribe(note)
    start = time.perf_counter()
    solver.run()
    seconds = time.perf_counter() - start
    value, bound = solver.getObjectiveValue(), solver.getInfo().mip_dual_bound
    found.append((seconds, round(value) if math.isfinite(value) else 0))
    return {
        "value": found[-1][1],
        "bound": bound if math.isfinite(bound) else None,
        "proved": solver.getModelStatus() == highspy.HighsModelStatus.kOptimal,
        "seconds": seconds,
        "found": found,
        "startup_megabytes": startup,
    }


def packing_instance(case: Case) -> Any:
    from packingsolver import rectangleguillotine as guillotine

    builder = guillotine.InstanceBuilder()
    builder.set_objective(guillotine.Objective.Knapsack)
    cuts, ways = guillotine.CutType, guillotine.CutOrientation
    builder.set_cut_type(cuts.Exact if case.cut_type == "exact" else cuts.NonExact)
    along_length = case.first_cut == "length"
    builder.set_first_stage_orientation(ways.Horizontal if along_length else ways.Vertical)
    if case.stages == UNLIMITED:
        builder.set_number_of_stages_unlimited()
    else:
        builder.set_number_of_stages(case.stages)
    sheet = rows(Path(case.items.removesuffix("items.csv") + "bins.csv"))[0]
    builder.add_bin_type(int(sheet["WIDTH"]), int(sheet["HEIGHT"]))
    for item in rows(Path(case.items)):
        length, width = int(item["WIDTH"]), int(item["HEIGHT"])
        demand = case.demand or item.get("COPIES", "1")
        most = max(1, int(sheet["WIDTH"]) * int(sheet["HEIGHT"]) // (length * width))
        builder.add_item_type(
            length,
            width,
            oriented=not case.rotate,
            profit=float(item.get("PROFIT", length * width)),
            copies=most if demand == "unlimited" else int(demand),
        )
    return builder.build()


def packingsolver(case: Case, limit: float) -> dict[str, Any]:
    from packingsolver import rectangleguillotine as guillotine

    startup = resident_megabytes()
    instance = packing_instance(case)
    found: list[tuple[float, int]] = []

    def note(output: Any) -> None:
        found.append((time.perf_counter() - start, round(output.solution.profit())))

    parameters = guillotine.OptimizeParameters()
    parameters.verbosity_level = 0
    parameters.new_solution_callback = note
    parameters.time_limit = limit
    start = time.perf_counter()
    output = guillotine.optimize(instance, parameters)
    note(output)
    return {
        "value": found[-1][1],
        "bound": output.knapsack_bound if math.isfinite(output.knapsack_bound) else None,
        "proved": output.is_proven_optimal(),
        "seconds": found[-1][0],
        "found": found,
        "startup_megabytes": startup,
    }


def main() -> None:
    peer, problem, limit, cores = sys.argv[1:]
    if peer == "highs":
        print(json.dumps(highs(problem, float(limit), int(cores))))
    else:
        print(json.dumps(packingsolver(Case(**json.loads(problem)), float(limit))))


if __name__ == "__main__":
    main()
