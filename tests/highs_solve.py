"""Solves each model file named on the command line with HiGHS, and prints one JSON line for it.

With TWOCUT_HIGHS_SECONDS set, a run may end at that limit, with its value below its bound.
"""

import json
import math
import os
import sys

import highspy


def finite(number, otherwise):
    """A run that ends early may have no value or no bound, and JSON has no infinity."""
    return number if math.isfinite(number) else otherwise


limit = os.environ.get("TWOCUT_HIGHS_SECONDS")
for path in sys.argv[1:]:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    if limit:
        highs.setOptionValue("time_limit", float(limit))
        highs.setOptionValue("threads", 1)
    assert highs.readModel(path) == highspy.HighsStatus.kOk, path
    highs.run()
    proved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    assert proved or limit, path
    result = {
        "value": max(finite(highs.getObjectiveValue(), 0), 0),
        "bound": min(finite(highs.getInfo().mip_dual_bound, 1e18), 1e30),
        "proved": proved,
        "maximises": highs.getObjectiveSense()[1] == highspy.ObjSense.kMaximize,
        "variables": highs.getNumCol(),
        "rows": highs.getNumRow(),
    }
    print(json.dumps(result))
