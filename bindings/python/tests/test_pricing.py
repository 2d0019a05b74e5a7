"""What a pricer returns, and the rules that a call can set."""

import copy
import json
import pickle
from decimal import Decimal

import numpy
import pytest
import twocut
from twocut import Instance, Item, Sheet

# One sheet holds all of these only if the two small ones make a stack.
STACKED = Instance(Sheet(100, 100), [Item(60, 70, 1), Item(39.5, 35, 2), Item(100, 30, 1)])
# Any two of these fill the sheet.
HALVES = [Item(100, 50, 2, value) for value in (5, 3, 1)]
DUALS = [0.7, 0.6, 0.45]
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
    priced = pricer.price([1, 1, 1])
    assert priced.tree().stages == 3
    assert Decimal("39.5") in [
        stack.length for strip in priced.tree().strips for stack in strip.stacks
    ]
    several = twocut.Pricer(Instance((100, 100), HALVES)).improve(DUALS, 1)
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


@pytest.mark.parametrize("pattern_type", TYPES)
def test_improve_gives_columns_above_the_threshold_or_proves_that_there_is_none(pattern_type):
    pricer = twocut.Pricer(Instance((100, 100), HALVES), pattern_type=pattern_type)
    priced = pricer.improve(DUALS, 1.0)
    assert len(priced.columns) > 1 and 1 < min(priced.values) and priced.bound >= 1.4 - 1e-9
    assert len(pricer.improve(DUALS, 1.0, max_columns=1).columns) == 1
    assert pricer.improve(DUALS, 1.0, least=[0, 0, 1], apart=[(0, 2)]).columns == [[0, 1, 1]]
    none = pricer.improve(DUALS, threshold=1.5)
    assert (none.status, none.columns) == ("optimal", [])


@pytest.mark.parametrize("pattern_type", TYPES)
@pytest.mark.parametrize(
    ("rules", "best"),
    [
        ({"least": [0, 0, 1]}, [1, 0, 1]),
        ({"least": numpy.array([0, 0, 1]), "apart": numpy.array([[0, 2]])}, [0, 1, 1]),
        ({"together": {(0, 1)}}, [1, 1, 0]),
        ({"together": [[0, 1]], "exclude": [[1, 1, 0]], "apart": None}, [0, 0, 2]),
        ({"least": [1, 1, 1]}, None),
    ],
)
def test_the_rules_of_a_branch_hold_for_one_call(pattern_type, rules, best):
    pricer = twocut.Pricer(Instance((100, 100), HALVES), pattern_type=pattern_type)
    priced = pricer.price(DUALS, **rules)
    assert (priced.status, priced.column) == ("optimal", best)
    assert pricer.price(DUALS).column == [2, 0, 0]


@pytest.mark.parametrize(
    "rule",
    [
        {"least": [1]},
        {"least": [0, 0, -1]},
        {"apart": [(0, 3)]},
        {"apart": (0, 1)},
        {"together": [(1, 1)]},
        {"together": [(0, 1, 2)]},
        {"time_limit": -1},
    ],
)
def test_a_bad_rule_is_refused_by_its_name(rule):
    pricer = twocut.Pricer(Instance((100, 100), HALVES))
    with pytest.raises(twocut.InputError, match=f"^{next(iter(rule))}: "):
        pricer.improve(DUALS, 1, **rule)
    with pytest.raises(TypeError, match="appart"):
        pricer.improve(DUALS, 1, appart=[(0, 1)])


def test_an_items_least_holds_in_a_solve_a_check_and_a_pricer():
    free = Instance((100, 100), HALVES)
    instance = Instance((100, 100), [*HALVES[:2], Item(100, 50, 2, 1, least=1)])
    solution = twocut.solve(instance)
    assert (solution.status, solution.found, solution.counts) == ("optimal", True, [1, 0, 1])
    assert "item 2" in twocut.check(instance, twocut.solve(free)).violation
    assert twocut.Pricer(instance).price(DUALS).column == [1, 0, 1]
    assert twocut.read(instance.to_json().encode()).items[2].least == 1
    none = twocut.solve(Instance((100, 100), [Item(100, 50, least=3)]))
    assert (none.status, none.found, none.placements()) == ("infeasible", False, [])
