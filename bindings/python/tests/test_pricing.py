"""What a pricer returns, and the rules that a call can set."""

import copy
import json
import pickle
from decimal import Decimal

import pytest
import twocut
from twocut import Instance, Item, Sheet

# One sheet holds all of these only if the two small ones make a stack.
STACKED = Instance(Sheet(100, 100), [Item(60, 70, 1), Item(39.5, 35, 2), Item(100, 30, 1)])
TYPES = ["two-stage", "three-stage", "t-shape", "guillotine", "1-group", "2-group"]


def facts_of(priced):
    places = range(len(priced.columns))
    return {
        "json": priced.to_json(),
        "summary": (repr(priced), priced.stopped_by, priced.statistics, priced.values),
        "trees": [priced.tree(column) for column in places],
        "placements": [priced.placements(column) for column in places],
    }


def test_each_column_has_its_tree():
    pricer = twocut.Pricer(STACKED, pattern_type="three-stage", first_cut="length")
    priced = pricer.price([1, 1, 1], max_columns=5)
    assert priced.tree().stages == 3
    assert Decimal("39.5") in [
        stack.length for strip in priced.tree().strips for stack in strip.stacks
    ]
    several = twocut.Pricer(STACKED).price([1, 1, 1], threshold=0.5, max_columns=5)
    assert len(several.columns) > 1
    for place, column in enumerate(several.columns):
        counts = [0] * len(column)
        for strip in several.tree(place).strips:
            for lot in strip.pieces:
                counts[lot.item] += lot.count * strip.repeat
        assert counts == column
    with pytest.raises(IndexError, match="no column 0"):
        pricer.price([0, 0, 0], threshold=1).tree()


@pytest.mark.parametrize("pattern_type", TYPES)
@pytest.mark.parametrize("options", [{}, {"stop_at_first": True}, {"threshold": 99}])
def test_a_priced_result_is_pickled_whole(pattern_type, options):
    pricer = twocut.Pricer(STACKED, pattern_type=pattern_type, rotate=True, margin=0)
    # Its columns may then be no patterns of the instance itself.
    pricer.set_demands([None, 5, 1])
    priced = pricer.price([0.7, 0.31, 0.3], max_columns=4, **options)
    assert facts_of(pickle.loads(pickle.dumps(priced))) == facts_of(priced)
    assert json.loads(copy.deepcopy(priced).to_json())["found"] == ("threshold" not in options)
