"""The keywords that the calls share."""

import numbers
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple, TypedDict

from . import _twocut
from ._errors import InputError
from ._numbers import Size, text_of


class Rules(TypedDict, total=False):
    """The command line's options for the problem."""

    pattern_type: str
    first_cut: Literal["length", "width", "best"]
    cut_type: Literal["non-exact", "exact"]
    rotate: bool
    kerf: Size
    margin: Size | Sequence[Size]
    unit: str
    sheet: str | tuple[Size, Size] | list[str]
    demand: int | Literal["unlimited"]
    material: str
    thickness: Size
    skip_oversize: bool
    bar: Size | list[Size]
    roll: Size
    min_strip: Size
    max_strip: Size
    min_waste: Size
    defect: str | list[str]
    deduct_edges: bool
    edge_thickness: Size
    title: str
    ignore_defects: bool
    ignore_rules: bool


class ReadOptions(Rules, total=False):
    """Those, and the options for reading a file."""

    columns: str
    stock_columns: str
    hidden_rows: Literal["include", "skip"]
    decimal: Literal["point", "comma"]
    worksheet: str
    encoding: str
    instance: int


class RunOptions(Rules, total=False):
    """Those, and the limits of a run: seconds, threads (0 for all cores), and megabytes."""

    time_limit: float | None
    threads: int
    memory_limit: int


class Problem(NamedTuple):
    """What the native calls take."""

    json: str
    settings: list[tuple[str, str]]
    time_limit: float | None = None
    threads: int = 1
    memory_bytes: int = 2_000_000_000


LIMITS = {"time_limit": (0, float("inf")), "threads": (0, 1024), "memory_limit": (16, 10**9)}
# These choose the items and sheets, and so make another instance.
SELECTION = {name for name, scope, _ in _twocut.settings() if scope == "selection"}
_TAKES = {name: takes for name, _, takes in _twocut.settings()}


def settings_of(options: Mapping[str, object], known: frozenset[str]) -> list[tuple[str, str]]:
    """Each option but the limits, as the text that the command line would get."""
    settings: list[tuple[str, str]] = []
    for name, value in options.items():
        if name not in known:
            raise TypeError(f"unexpected keyword argument {name!r}")
        if value is None or name in LIMITS:
            continue
        settings += [(name, text) for text in _texts_of(name, value)]
    return settings


def _texts_of(name: str, value: object) -> list[str]:
    if _TAKES[name] == "switch":
        return [str(value).lower()]
    if not isinstance(value, list | tuple):
        return [text_of(value, name)]
    parts = [text_of(part, name) for part in value]
    is_a_list_of_texts = isinstance(value, list) and all(isinstance(part, str) for part in value)
    if name == "sheet" and not is_a_list_of_texts:
        return ["x".join(parts)]
    return parts if _TAKES[name] == "several" else [";".join(parts)]


def limit_of(options: Mapping[str, object], name: str, default: float) -> float:
    """One of the limits of a run."""
    value, (least, most) = options.get(name), LIMITS[name]
    if value is None:
        return default
    if not isinstance(value, numbers.Real) or value < least or not value <= most:
        raise InputError(f"{name}: expected a number from {least} to {most}, not {value!r}", name)
    return float(value) if value < 1e18 else float("inf")
