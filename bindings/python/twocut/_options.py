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
    roll: Size | list[Size]
    min_strip: Size
    max_strip: Size
    min_waste: Size
    defect: str | list[str]
    deduct_edges: bool
    edge_thickness: Size
    title: str
    ignore_defects: bool
    ignore_rules: bool
    prefer: Literal["offcut", "cuts", "speed"]
    book: int
    cycle_cost: Size


class ReadOptions(Rules, total=False):
    """The rules, and the options for reading a file."""

    columns: str
    stock_columns: str
    hidden_rows: Literal["include", "skip"]
    decimal: Literal["point", "comma"]
    worksheet: str
    encoding: str
    instance: int


class RunOptions(Rules, total=False):
    """The rules, and the limits of a run: seconds, threads (0 for all cores), and megabytes."""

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
    allow_surplus: bool = False


class CertificateFile(NamedTuple):
    """Where to write a proof, and the files that it must not replace."""

    path: str
    inputs: list[str]


class _Limit(NamedTuple):
    least: float
    most: float
    default: float


_LIMITS = {
    "time_limit": _Limit(least=0, most=float("inf"), default=float("inf")),
    "threads": _Limit(least=0, most=1024, default=1),
    "memory_limit": _Limit(least=16, most=10**9, default=2000),
}
# These settings choose the items and sheets, and so make another instance.
SELECTION = {row["name"] for row in _twocut.settings() if row["scope"] == "selection"}
_TAKES = {row["name"]: row["takes"] for row in _twocut.settings()}


def settings_of(options: Mapping[str, object], known: frozenset[str]) -> list[tuple[str, str]]:
    """Each option but the limits, as the text that the command line would get."""
    settings: list[tuple[str, str]] = []
    for name, value in options.items():
        if name not in known:
            raise TypeError(f"unexpected keyword argument {name!r}")
        if value is None or name in _LIMITS:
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


def limit_of(options: Mapping[str, object], name: str) -> float:
    """One of the limits of a run."""
    value = options.get(name)
    least, most, default = _LIMITS[name]
    if value is None:
        return default
    if not isinstance(value, numbers.Real) or value < least or not value <= most:
        raise InputError(f"{name}: expected a number from {least} to {most}, not {value!r}", name)
    return float(value) if value < 1e18 else float("inf")
