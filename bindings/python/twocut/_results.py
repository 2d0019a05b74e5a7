"""What the calls return. All of it can be pickled."""

import json
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from . import _twocut
from ._errors import InputError
from ._instance import Instance
from ._numbers import Exact, Size
from ._options import Problem
from ._tree import Tree, tree_of


class Placement(NamedTuple):
    """Where a piece lies, from the sheet's untrimmed corner. Items and strips count from 0."""

    item: int
    strip: int
    x: Exact
    y: Exact
    length: Exact
    width: Exact
    rotated: bool


class Statistics(NamedTuple):
    """The nodes that a search has examined, and the bounds that it has computed."""

    nodes: int = 0
    evaluations: int = 0


class Progress(NamedTuple):
    """How far `solve` has come."""

    value: Exact
    bound: Exact


class PlanProgress(NamedTuple):
    """How far `plan_order` has come."""

    sheets: int
    bound: int
    cost: Exact
    cost_bound: Exact


class NotCut(NamedTuple):
    """A row of a cut list that is in no pattern, and why."""

    line: int | None
    name: str | None
    cause: str


class Offcut(NamedTuple):
    """The largest piece that one first cut leaves over, and the place of its pattern."""

    pattern: int
    length: int | Decimal
    width: int | Decimal


class _BatchFields(NamedTuple):
    sheets: int
    sheet: int
    material: str | None
    counts: dict[int, int]


class Origin(NamedTuple):
    """Where a batch comes from."""

    problem: Problem
    plan_json: str
    place: int


class Batch(_BatchFields):
    """So many sheets of the instance's size number `sheet`, with these pieces of each item on each."""

    _origin: Origin | None = None

    def placements(self) -> list[Placement]:
        """Every piece of one such sheet, with its coordinates."""
        if self._origin is None:
            raise InputError("only a plan's own patterns have placements")
        return _twocut.placements(*self._origin)

    def tree(self) -> Tree:
        """The cuts of one such sheet."""
        if self._origin is None:
            raise InputError("only a plan's own patterns have a tree")
        plan = json.loads(self._origin.plan_json, parse_float=Decimal)
        return tree_of(plan["patterns"][self._origin.place])


def batch_of(pattern: dict[str, Any], origin: Origin) -> Batch:
    """From a plan's pattern in JSON."""
    batch = Batch(pattern["sheets"], pattern["sheet"], pattern.get("material"), counts_of(pattern))
    batch._origin = origin
    return batch


def counts_of(pattern: dict[str, Any]) -> dict[int, int]:
    """The pieces of each item that a pattern has."""
    counts: dict[int, int] = {}
    for strip in pattern["strips"]:
        for lot in strip["pieces"]:
            counts[lot["item"]] = counts.get(lot["item"], 0) + lot["count"] * strip["repeat"]
    return counts


@dataclass(frozen=True)
class _Result:
    instance: Instance = field(repr=False)
    """What was cut. Patterns number its items."""
    stopped_by: str | None = field(repr=False)
    seconds: float = field(repr=False)
    _problem: Problem = field(repr=False)
    _json: str = field(repr=False)
    _text: str = field(repr=False)

    def to_json(self) -> str:
        """The result as the command line writes it."""
        return self._json

    def to_dict(self) -> dict[str, Any]:
        """The same, parsed, with decimals as `Decimal`."""
        return dict(json.loads(self._json, parse_float=Decimal))

    def to_text(self) -> str:
        """The report, with the cuts in the order that they are made."""
        return self._text

    @property
    def settings(self) -> dict[str, str]:
        """The rules that it was made under."""
        return dict(self.to_dict().get("settings", {}))

    @property
    def edge_banding(self) -> dict[str, int | Decimal]:
        """Each band with the finished lengths of its edges, added up."""
        return {band["name"]: band["length"] for band in self.to_dict().get("edge_banding", ())}

    def _render(self, form: str, min_offcut: str | tuple[Size, Size] | None) -> str:
        least = "x".join(map(str, min_offcut)) if isinstance(min_offcut, tuple) else min_offcut
        return _twocut.render(self._problem, self._json, form, least)

    def to_svg(self, min_offcut: str | tuple[Size, Size] | None = None) -> str:
        """A cutting diagram. `min_offcut` is the least offcut that is kept."""
        return self._render("svg", min_offcut)

    def to_csv(self) -> str:
        """Every piece with its sheet, position and size."""
        return self._render("csv", None)

    def to_html(
        self,
        min_offcut: str | tuple[Size, Size] | None = None,
        *,
        labels: Literal["piece", "part", "none"] = "piece",
    ) -> str:
        """One page to print: what to buy, each pattern with its cuts, and the labels.

        There is a label for each piece, for each part, or none.
        """
        return self._render("html" if labels == "piece" else f"html:{labels}", min_offcut)

    def to_dxf(self) -> str:
        """Every sheet, side by side, for CAD and CNC programs. Save it as UTF-8."""
        return self._render("dxf", None)

    def _repr_svg_(self) -> str | None:
        try:
            return self.to_svg()
        except InputError:
            return None


@dataclass(frozen=True)
class Solution(_Result):
    """The best pattern found for one sheet. No pattern is worth more than `bound`."""

    status: Literal["optimal", "stopped", "infeasible"]
    value: Exact
    bound: Exact
    statistics: Statistics = field(default=Statistics(), repr=False, compare=False)

    @property
    def found(self) -> bool:
        """Whether it has a pattern with each item's `least`. If not, the pattern is empty."""
        return bool(self.to_dict().get("found", True))

    @property
    def counts(self) -> list[int]:
        """The pieces of each item."""
        counts = counts_of(self.to_dict())
        return [counts.get(item, 0) for item in range(len(self.instance.items))]

    def placements(self) -> list[Placement]:
        """Every piece with its coordinates."""
        return _twocut.placements(self._problem, self._json, 0) if self.found else []

    def tree(self) -> Tree:
        """The cuts, to any depth."""
        return tree_of(self.to_dict())


@dataclass(frozen=True)
class Plan(_Result):
    """A way to cut a whole order. None takes fewer sheets than `bound`, or costs under `cost_bound`."""

    status: Literal["optimal", "feasible"]
    sheets: int
    bound: int
    cost: Exact
    cost_bound: Exact
    lp_bound: float = field(repr=False)
    lp_converged: bool = field(repr=False)
    offcut: Offcut | None = field(repr=False)
    patterns: tuple[Batch, ...] = field(repr=False)
    any_cut_bound: int = field(default=0, repr=False)
    """No way of cutting takes fewer sheets, whatever the pattern type."""
    skipped: tuple[int, ...] = field(default=(), repr=False)
    """With `skip_oversize`: the items that fit no sheet, and are not cut."""
    not_cut: tuple[NotCut, ...] = field(default=(), repr=False)
    """The rows of the list that are in no pattern."""
    uncut: tuple[tuple[int, int], ...] = field(default=(), repr=False)
    """With `partial`: `(item, pieces)` that the stock does not give."""
    length: int | Decimal | None = field(default=None, repr=False)
    """On rolls: the length used, in all. No plan takes less than `length_bound`."""
    length_bound: int | Decimal | None = field(default=None, repr=False)
    cycles: int = field(default=0, repr=False)
    """The saw's cycles. In each it cuts up to a `book` of equal sheets."""
    open_stacks: int = field(default=0, repr=False)
    """The most items that are begun and unfinished at once, in the order of the `patterns`."""

    def placements(self, pattern: int) -> list[Placement]:
        """Every piece of one sheet of `patterns[pattern]`, with its coordinates."""
        return _twocut.placements(self._problem, self._json, range(len(self.patterns))[pattern])

    def to_leftover(self, min_offcut: str | tuple[Size, Size] | None = None) -> str:
        """The unused stock and every usable offcut, as a table for the next job's `sheets`."""
        return self._render("leftover", min_offcut)


@dataclass(frozen=True)
class Finding:
    """What `check` found. It is true if the result is valid, and certified where a proof was given."""

    valid: bool
    violation: str | None = None
    value: Exact | None = None
    """A pattern's value, or a plan's cost."""
    sheets: int | None = None
    certified: bool | None = None
    rejection: str | None = None
    claimed: dict[str, Any] = field(default_factory=dict, compare=False)
    """Those of the result's `value`, `sheets` and `cost` that are false. It is then not valid."""
    settings: dict[str, str] = field(default_factory=dict, compare=False)
    """The rules that it was checked under."""
    stages: int | None = None
    """For a table of coordinates: the stages that its cuts need, also when those are too many."""

    def __bool__(self) -> bool:
        return self.valid and self.certified is not False
