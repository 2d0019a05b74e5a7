"""Solves each model file named on the command line with HiGHS, and prints one JSON line for it."""

import json
import sys

import highspy

for path in sys.argv[1:]:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    assert highs.readModel(path) == highspy.HighsStatus.kOk, path
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal, path
    result = {
        "value": highs.getObjectiveValue(),
        "maximises": highs.getObjectiveSense()[1] == highspy.ObjSense.kMaximize,
        "variables": highs.getNumCol(),
        "rows": highs.getNumRow(),
    }
    print(json.dumps(result))
