"""What counts among an order's plans, and checking anyone's plan."""

import pytest
import twocut
from twocut import Instance, Item, Sheet

HALVES = Instance((100, 100), [Item(100, 50, 24, name="Half")])


def test_a_book_cuts_several_sheets_in_one_cycle():
    assert twocut.plan_order(HALVES).cycles == 12
    plan = twocut.plan_order(HALVES, book=5, cycle_cost="0.5")
    assert (plan.sheets, plan.cycles, plan.open_stacks) == (12, 3, 1)
    assert plan.settings["book"] == "5" and twocut.check(HALVES, plan)


@pytest.mark.parametrize("prefer", ["offcut", "cuts", "speed"])
def test_each_preference_gives_a_cheapest_plan(prefer):
    plan = twocut.plan_order(HALVES, prefer=prefer)
    assert (plan.status, plan.sheets, plan.settings["prefer"]) == ("optimal", 12, prefer)


@pytest.mark.parametrize("keywords", [{"prefer": "looks"}, {"book": 0}, {"cycle_cost": -1}])
def test_a_bad_preference_or_book_is_refused_by_name(keywords):
    with pytest.raises(twocut.InputError, match=next(iter(keywords))):
        twocut.plan_order(HALVES, **keywords)


def test_several_rolls_and_a_remnant_are_mixed():
    items = [Item(50, 60, 2), Item(50, 100, 3)]
    plan = twocut.plan_order(Instance((500, 500), items), roll=[60, 100])
    assert (plan.length, plan.cost) == (250, 100 * 60 + 150 * 100)
    stock = [Sheet(width=60, cost=6), Sheet(width=100, cost=11), Sheet(50, 100, cost=0, count=1)]
    plan = twocut.plan_order(Instance(stock, items))
    assert (plan.length, plan.cost) == (200, 100 * 6 + 100 * 11)
    assert sorted(len(batch.placements()) for batch in plan.patterns) == [1, 2, 2]
    assert twocut.check(plan.instance, plan).value == plan.cost


def test_labels_are_for_each_piece_or_part_or_none():
    plan = twocut.plan_order(HALVES)
    pieces, parts, none = (
        plan.to_html(labels=labels).count("Half") for labels in ("piece", "part", "none")
    )
    assert pieces > parts > none and plan.to_html() == plan.to_html(labels="piece")
    with pytest.raises(twocut.InputError, match="part"):
        plan.to_html(labels="all")


def test_a_surplus_is_valid_only_where_it_is_allowed():
    plan = twocut.plan_order(HALVES)
    fewer = Instance((100, 100), [(100, 50, 23)])
    assert "24 times" in twocut.check(fewer, plan).violation
    assert twocut.check(fewer, plan, allow_surplus=True).sheets == 12
    assert not twocut.check(Instance((100, 100), [(100, 50, 25)]), plan, allow_surplus=True)


def test_a_table_of_coordinates_has_its_stages():
    instance = Instance(Sheet(10, 10), [(5, 10, 1), (5, 5, 1), (2, 5, 1), (3, 5, 1)])
    table = "x,y,length,width\n0,0,5,10\n5,0,5,5\n5,5,2,5\n7,5,3,5\n"
    too_many = twocut.check(instance, table)
    assert (too_many.valid, too_many.stages) == (False, 3)
    finding = twocut.check(instance, table, pattern_type="three-stage")
    assert (finding.valid, finding.value, finding.stages) == (True, 100, 3)
    assert twocut.check(instance, twocut.solve(instance)).stages is None
