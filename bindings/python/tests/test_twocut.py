"""The installed package. Run from outside the checkout, so that it is the one that is imported."""

import csv
import importlib.metadata
import json
import os
import pickle
import signal
import subprocess
import sys
import threading
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy
import pytest
import twocut
from twocut import Instance, Item, Sheet

ROOT = Path(__file__).resolve().parents[3]
DATA = Path(os.environ.get("TWOCUT_DATA", ROOT.parent / "shared/benchmarks"))
INPUTS = ROOT / "tests/inputs"
VIANNA = twocut.read(ROOT / "instances/vianna.json")
PAPER = [
    row
    for row in csv.DictReader((ROOT / "instances/published.csv").read_text().splitlines())
    if row["suite"] == "paper"
]


def endless():
    return twocut.read(DATA / "rectangle/hifi2008/pathT_1000H.txt_items.csv", rotate=True)


@pytest.mark.parametrize("case", PAPER, ids=lambda case: case["name"])
def test_the_papers_values(case):
    instance = twocut.read(DATA / "rectangle" / case["path"], demand=case["demand"] or None)
    rules = {
        "first_cut": case["first_cut"],
        "cut_type": case["cut_type"],
        "rotate": case["rotate"] == "yes",
    }
    solution = twocut.solve(instance, **rules)
    assert (solution.status, solution.value) == ("optimal", int(case["ours"]))
    assert twocut.check(instance, solution, **rules).value == solution.value


@pytest.mark.parametrize(
    "size", [0.1, Decimal("0.10"), Fraction(1, 10), "1/10", ".1", numpy.float32(0.1), "0.1 in"]
)
def test_sizes_come_back_exactly(size):
    sheet = Sheet("0.3 in", "1/3 in") if "in" in str(size) else Sheet(0.3, Fraction(1, 3))
    solution = twocut.solve(Instance(sheet, [Item(size, sheet.width)]), first_cut="length")
    assert solution.value == Fraction(1, 10)
    assert [(piece.x, piece.width) for piece in solution.placements()] == [
        (Fraction(n, 10), Fraction(1, 3)) for n in range(3)
    ]


def test_read_passes_on_notes_and_settles_refusals():
    with pytest.warns(UserWarning, match="pices"):
        assert (
            sum(item.demand for item in twocut.read(INPUTS / "exports/misspelt-quantity.csv").items)
            == 24
        )
    both = twocut.read(INPUTS / "two-materials.csv", sheet=(2440, 1220), kerf=4, margin=[10] * 4)
    with pytest.raises(ValueError, match="material") as refusal:
        twocut.solve(both)
    solution = twocut.solve(both, **{refusal.value.setting: refusal.value.choices[0]})
    assert solution.value == 2630648 and len(solution.counts) < len(both.items)
    assert pickle.loads(pickle.dumps(refusal.value)).choices == refusal.value.choices
    workbook = twocut.read(
        (INPUTS / "workbooks/cabinet.ods").read_bytes(), sheet="2440x1220mm", unit="mm"
    )
    assert twocut.solve(workbook, kerf=4, margin=10).value == 2630648
    with pytest.raises(FileNotFoundError):
        twocut.read(INPUTS / "missing.csv")


def test_rows_become_items():
    as_items = [{"length": numpy.int64(7), "width": 5.5, "demand": 2.0, "name": float("nan")}]
    other = [{"Part": "A", "Länge": 7, "Breite": 5.5, "Qty": numpy.float64(2)}]
    for rows in (as_items, other):
        assert twocut.solve(Instance(Sheet(99, 99), rows)).value == 77


@pytest.mark.parametrize(
    "size",
    [0, -1, float("nan"), float("inf"), 10**5000, "wide", "", "\ud800", None, True, [1], 1e-300],
    ids=lambda _: "",
)
def test_a_bad_size_is_a_value_error_that_names_its_item(size):
    with pytest.raises(ValueError, match="item 1"):
        twocut.solve(Instance(Sheet(9, 9), [Item(1, 1), Item(size, 2)]))


@pytest.mark.parametrize(
    "options",
    [
        {"kerf": -1},
        {"first_cut": "up"},
        {"time_limit": float("nan")},
        {"threads": -1},
        {"margin": 50},
        {"rotate": 3},
    ],
)
def test_a_bad_option_is_a_value_error(options):
    with pytest.raises(twocut.InputError):
        twocut.solve(VIANNA, **options)


def test_the_pricer_takes_lists_and_arrays_and_survives_errors():
    pricer = twocut.Pricer(Instance(Sheet(100, 100), [Item(50, 50, 3), Item(100, 30, 9)]))
    for duals in ([0.4], [0.4, float("nan")]):
        with pytest.raises(twocut.InputError):
            pricer.price(duals)
    for duals in ([0.4, 0.3], numpy.array([0.4, 0.3], dtype=numpy.float32)):
        priced = pricer.price(duals, threshold=1.0)
        assert (priced.status, priced.column, priced.value) == (
            "optimal",
            [3, 0],
            pytest.approx(1.2),
        )
    assert json.loads(priced.to_json())["column"] == [3, 0]
    assert pricer.price([0.25, 0.25], threshold=1.0).column is None
    pricer.set_demands([None, 0])
    assert (pricer.demands, pricer.price([0.4, 0.3]).column) == ([None, 0], [4, 0])


def test_a_pricer_passes_over_excluded_columns():
    pricer = twocut.Pricer(Instance(Sheet(100, 100), [Item(50, 50, 3), Item(100, 30, 9)]))
    for exclude in ([[3, 0]], {(3, 0)}, numpy.array([[3, 0]])):
        priced = pricer.price([0.4, 0.3], exclude=exclude)
        assert (priced.column, priced.bound) == ([2, 1], pytest.approx(1.1, abs=1e-6))
    with pytest.raises(twocut.InputError, match="exclude"):
        pricer.price([0.4, 0.3], exclude=[[3]])
    assert pricer.price([0.4, 0.3]).column == [3, 0]


@pytest.mark.parametrize(
    ("pattern_type", "pieces"),
    [("1-group", 3), ("2-group", 3), ("two-stage", 3), ("t-shape", 4), ("three-stage", 4)],
)
def test_a_pricer_keeps_to_its_pattern_type(pattern_type, pieces):
    items = [Item(60, 70, 1), Item(40, 35, 2), Item(100, 30, 1)]
    options = {"pattern_type": pattern_type, "first_cut": "length"}
    priced = twocut.Pricer(Instance(Sheet(100, 100), items), **options).price([1, 1, 1])
    assert (priced.status, priced.value) == ("optimal", pieces)


def test_a_pricer_in_use_refuses_a_second_call_and_leaves_other_threads_running():
    instance = endless()
    pricer = twocut.Pricer(instance, time_limit=1)
    busy = threading.Thread(
        target=pricer.price, args=([item.length * item.width / 1e6 for item in instance.items],)
    )
    busy.start()
    with pytest.raises(RuntimeError, match="in use"):
        while busy.is_alive():
            assert pricer.demands
    busy.join()


@pytest.mark.parametrize("call", ["solve", "plan", "price"])
def test_ctrl_c_ends_a_call_that_would_not_end(call):
    instance = endless()
    calls = {
        "solve": lambda: twocut.solve(instance, threads=2),
        "plan": lambda: twocut.plan_order(
            twocut.read(DATA / "generated/order700.json"), prove=True
        ),
        "price": lambda: twocut.Pricer(instance).price(
            [item.length * item.width / 1e6 for item in instance.items]
        ),
    }
    # A process that a script starts in the background inherits an ignored SIGINT.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        calls[call]()


def test_progress_can_stop_a_run_or_raise():
    seen = []
    solution = twocut.solve(endless(), progress=lambda now: seen.append(now) or now.value > 0)
    assert (solution.status, solution.stopped_by) == ("stopped", "signal")
    assert 0 < seen[-1].value <= solution.value <= solution.bound
    with pytest.raises(ZeroDivisionError):
        twocut.solve(endless(), progress=lambda now: 1 / 0)


def test_a_plan_on_several_sizes_is_pickled_drawn_and_certified(tmp_path):
    sheets = [
        Sheet(2440, 1220, cost=40),
        Sheet(3050, 1220, cost=55.5, count=2),
        Sheet(1500, 1130, cost=0, count=1),
    ]
    instance = Instance(sheets, [Item(2800, 1200, 1, name="<top>"), Item(720, 560, 4)])
    plan = pickle.loads(pickle.dumps(twocut.plan_order(instance, certificate=tmp_path / "proof")))
    assert (plan.status, plan.sheets, plan.cost, plan.instance) == ("optimal", 2, 55.5, instance)
    assert sorted((batch.sheet, batch.counts) for batch in plan.patterns) == [
        (1, {0: 1}),
        (2, {1: 4}),
    ]
    assert "&lt;top&gt;" in plan._repr_svg_() and plan.to_csv().count("\n") == 6
    assert len(plan.placements(0)) + len(plan.placements(-1)) == 5
    assert repr(plan).startswith("Plan(status='optimal', sheets=2,")
    assert twocut.check(instance, plan.to_dict(), certificate=tmp_path / "proof").certified


def test_a_certificate_is_whole_or_absent(tmp_path):
    solution = twocut.solve(VIANNA, certificate=tmp_path / "proof")
    assert twocut.check(VIANNA, solution, certificate=tmp_path / "proof")
    assert (
        "line"
        in twocut.check(
            VIANNA, solution, certificate=tmp_path / "proof", demand="unlimited"
        ).rejection
    )
    assert "demand" in twocut.check(VIANNA, solution, demand=1).violation
    with pytest.warns(twocut.CertificateWarning):
        twocut.solve(VIANNA, time_limit=0, certificate=tmp_path / "none")
    assert os.listdir(tmp_path) == ["proof"]


def test_a_certificate_replaces_neither_the_input_nor_a_read_only_file(tmp_path, monkeypatch):
    source, stock, locked = (tmp_path / name for name in ("parts.json", "stock.csv", "locked"))
    source.write_text(VIANNA.to_json())
    stock.write_text("length,width\n100,100")
    locked.write_text("kept")
    locked.chmod(0o444)
    (tmp_path / "link").symlink_to(source)
    monkeypatch.chdir(tmp_path)
    instance = twocut.read("parts.json", sheets="stock.csv")
    monkeypatch.chdir(tmp_path.parent)
    for path in (source, stock, tmp_path / "link", locked):
        before = path.read_text()
        for call in (twocut.solve, twocut.plan_order):
            with pytest.raises(twocut.InputError, match=r"is the input|read-only"):
                call(instance, demand=1, certificate=path)
        assert path.read_text() == before


def test_a_false_figure_makes_a_result_invalid():
    solution = twocut.solve(VIANNA, first_cut="length")
    assert solution.settings == twocut.check(VIANNA, solution).settings == {"first_cut": "length"}
    finding = twocut.check(VIANNA, solution.to_dict() | {"value": 9999})
    assert (bool(finding), finding.value, finding.claimed) == (False, 9886, {"value": 9999})
    plan = twocut.plan_order(VIANNA).to_dict()
    assert twocut.check(VIANNA, plan | {"cost": 1}).claimed == {"cost": 1}


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_what_stops_one_sheet_stays_with_the_instance(tmp_path):
    rows = [{"Length": 50, "Width": 50, "Value": 1}, {"Length": 10, "Width": 10, "Value": None}]
    from_a_file = twocut.read(b"Length,Width,Value\n50,50,1\n10,10,", sheet="100x100")
    for instance in (from_a_file, twocut.Instance((100, 100), rows)):
        with pytest.raises(twocut.InputError, match=r"line 3.*empty"):
            twocut.solve(instance, demand=2, kerf=0)
        assert twocut.plan_order(instance, kerf=0).sheets == 1
    assert twocut.solve(twocut.read(b"2\n10 10\n10 10 0 1 100\n4 4 1 1 5")).value == 5
    (tmp_path / "a_items.csv").write_text("ID,WIDTH,HEIGHT\n0,10,10")
    (tmp_path / "a_bins.csv").write_text("ID,WIDTH,HEIGHT,COPIES\n0,10,10,2")
    (tmp_path / "a_parameters.csv").write_text("NAME,VALUE\nobjective,knapsack")
    two_bins = twocut.read(tmp_path / "a_items.csv")
    with pytest.raises(twocut.InputError, match="ignore_rules"):
        twocut.solve(two_bins)
    assert twocut.solve(two_bins, ignore_rules=True).to_svg()


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_hidden_rows_and_the_stocks_columns_can_be_chosen():
    def pieces(hidden_rows):
        items = twocut.read(INPUTS / "workbooks/hidden-row.xlsx", hidden_rows=hidden_rows).items
        return sum(item.demand for item in items)

    assert pieces("skip") < pieces("include") == 11
    stock = b"P,Q,R\n3,900,600"
    instance = twocut.read(b"l,w\n500,400", sheets=stock, stock_columns="demand,length,width")
    assert instance.sheet == Sheet(900, 600, count=3)


def test_a_model_is_exported():
    assert "Maximize" in twocut.export_model(VIANNA, "lm2", cap_shelves=True)
    assert "OBJSENSE" not in twocut.export_model(VIANNA, "model3", format="mps", minimize=True)


def test_the_command_is_installed():
    command = [Path(sys.executable).with_name("twocut"), "solve", "-", "--first-cut", "length"]
    assert subprocess.run(
        command, input=VIANNA.to_json(), capture_output=True, text=True, check=True
    ).stdout.startswith("Value 9886")
    assert (
        subprocess.run(command, input="", capture_output=True, text=True, check=False).returncode
        == 2
    )


def stacked():
    sizes = [(60, 70, 1), (40, 35, 2), (100, 30, 1)]
    return twocut.Instance(twocut.Sheet(100, 100), [twocut.Item(*size) for size in sizes])


def test_a_third_stage_saves_a_sheet():
    two = twocut.plan_order(stacked())
    three = twocut.plan_order(stacked(), pattern_type="three-stage")
    assert (two.sheets, two.any_cut_bound, three.sheets, three.status) == (2, 1, 1, "optimal")
    assert sorted(piece.y for piece in three.placements(0)) == [0, 0, 35, 70]
    assert "third cut" in three.to_svg()
    assert twocut.check(stacked(), three, pattern_type="three-stage")
    assert "has stacks" in twocut.check(stacked(), three, pattern_type="two-stage").violation
    with pytest.raises(twocut.InputError, match="pattern_type: expected"):
        twocut.plan_order(stacked(), pattern_type="four-stage")


def test_computed_floats_and_tuples_are_read_as_meant():
    thirds = twocut.Instance((2440, 1220), [(2440, 1220 / 3, 3)])
    plan = twocut.plan_order(thirds)
    assert plan.sheets == 1
    assert [piece.width for piece in plan.patterns[0].placements()] == [Fraction(1220, 3)] * 3
    assert pickle.loads(pickle.dumps(plan)).patterns[0].placements() == plan.placements(0)
    tenths = twocut.Instance([(0.9, 1), (0.1, 0.1)], [(0.1 + 0.2, 1, 3, 0.1 + 0.7)])
    assert twocut.solve(tenths, sheet=(1.2, 1), kerf=0.1 + 0.05).value == Fraction(24, 10)
    with pytest.raises(twocut.InputError, match=r"item 0: expected \(length, width, demand"):
        twocut.Instance((9, 9), [(1,)])
    assert twocut.__version__ == importlib.metadata.version("twocut")


def test_oversize_items_can_be_skipped():
    instance = twocut.Instance((100, 100), [(50, 50, 4), (150, 10, 1)])
    with pytest.raises(twocut.InputError) as refusal:
        twocut.plan_order(instance)
    assert refusal.value.setting == "skip_oversize"
    with pytest.warns(twocut.InputWarning, match="not cut"):
        plan = twocut.plan_order(instance, skip_oversize=True)
    assert (plan.sheets, plan.skipped) == (1, (1,))
    assert "1 x part 2" in plan.to_text()


def test_a_search_in_a_daemon_thread_ends_with_the_interpreter():
    program = """
import random, threading, time, twocut
random.seed(1)
items = [(random.randint(20, 300), random.randint(20, 300), 1) for _ in range(900)]
instance = twocut.Instance((3000, 3000), items)
pricer = twocut.Pricer(instance, rotate=True)
for call in (
    lambda: twocut.solve(instance, rotate=True),
    lambda: pricer.price([item[0] * item[1] / 9e6 for item in items]),
):
    threading.Thread(target=call, daemon=True).start()
time.sleep(0.3)
"""
    ended = subprocess.run(
        [sys.executable, "-c", program], check=False, capture_output=True, timeout=60
    )
    assert (ended.returncode, ended.stderr) == (0, b"")


def test_a_plan_is_written_for_the_saw_and_leaves_stock_for_the_next():
    rows = [{"name": "Side", "length": 60, "width": 50, "qty": 1, "Edge banding": "L1"}]
    instance = Instance(Sheet(100, 50, count=2), rows)
    assert instance.items[0].details == (("Edge banding", "L1"),)
    assert instance.items[0] == Item(60, 50, 1, name="Side")
    plan = twocut.plan_order(pickle.loads(pickle.dumps(instance)))
    assert "Edge banding: L1" in plan.to_html()
    assert plan.to_dxf().count("\nPIECES\n") == 2
    assert "Offcut" not in plan.to_leftover((41, 10))
    following = twocut.read(b"length,width\n40,50", sheets=plan.to_leftover().encode())
    assert twocut.plan_order(following, kerf=0).cost == 0


def test_a_pattern_of_any_number_of_stages_has_its_tree():
    spiral = [(10, 3, 1), (3, 7, 1), (7, 2, 1), (2, 5, 1), (5, 1, 1), (5, 4, 1)]
    solution = twocut.solve(Instance((10, 10), spiral), pattern_type="guillotine")
    tree = solution.tree()
    assert (solution.value, tree.stages) == (100, solution.to_dict()["stages"])
    assert tree.stages == 5 and "in 5 stages" in solution.to_text()
    assert any(stack.strips for strip in tree.strips for stack in strip.stacks)


def test_bars_rolls_and_a_partial_plan():
    lengths = twocut.Instance([twocut.Sheet(3000)], [twocut.Item(1150, demand=6)])
    assert twocut.plan_order(lengths, kerf=3, margin=10).sheets == 3
    wide = twocut.Instance(twocut.Sheet(2400, 1400, count=3), [(2400, 800, 8)])
    assert twocut.plan_order(wide, partial=True).uncut == ((0, 5),)
    plan = twocut.plan_order(wide, roll=1400)
    assert (plan.length, plan.length_bound, plan.placements(0)[-1].x) == (19200, 19200, 16800)


def test_a_workshop_job_keeps_its_bands_matches_and_defects():
    sheet = twocut.Sheet(2440, 1220, margin=(5, 5, 0, 0), defects=((0, 0, 300, 300),), count=1)
    band = ("Oak 2mm", None, None, None)
    fronts = [twocut.Item(length, 596, 1, edges=band, match="A") for length in (140, 284)]
    instance = twocut.Instance(sheet, fronts)
    assert twocut.read(instance.to_json().encode()) == instance
    plan = twocut.plan_order(instance, kerf=4, unit="mm", deduct_edges=True, title="Hall")
    first, second = plan.placements(0)
    assert (second.x - first.x, second.width, plan.edge_banding) == (144, 594, {"Oak 2mm": 424})
    assert max(first.x, first.y) >= 300
    assert "<h1>Hall</h1>" in plan.to_html()
    assert "proved optimal" in plan.to_html()
    assert '"match": match' in twocut.view(instance.to_csv().encode())


def test_a_priced_result_has_placements_values_and_limits():
    instance = twocut.Instance((100, 100), [(33, 14, 8), (40, 43, 3)])
    pricer = twocut.Pricer(instance, min_strip=20)
    priced = pricer.price([0.1, 0.3], max_columns=3)
    assert priced.values[0] == priced.value
    assert [len(priced.placements(at)) for at in range(len(priced.values))] == [
        sum(column) for column in priced.columns
    ]
    assert twocut.check(instance, priced, min_strip=20)
    assert priced.statistics.evaluations > 0
    assert twocut.solve(instance).statistics.evaluations > 0
    items = [(200 + at * 37 % 900, 90 + at * 53 % 500, 2) for at in range(60)]
    hard = twocut.Pricer(twocut.Instance((2800, 2070), items), pattern_type="guillotine")
    duals = [item[0] * item[1] / 5e6 for item in items]
    assert hard.price(duals, work_limit=10**6).stopped_by == "work"
    assert hard.price(duals, time_limit=0).stopped_by == "time"
