from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, Protocol, TypeAlias, TypedDict, final, type_check_only

from typing_extensions import Self, Unpack, disjoint_base

from ._errors import Note
from ._numbers import Exact
from ._options import CertificateFile, Problem
from ._results import Placement, Statistics
from ._tree import Tree

__all__ = [
    "VERSION",
    "Priced",
    "Pricer",
    "certify",
    "command_line",
    "export",
    "placements",
    "plan",
    "read",
    "render",
    "settings",
    "solve",
    "verdict",
]

VERSION: str

@type_check_only
class _SettingRow(TypedDict):
    name: str
    scope: Literal["rule", "selection", "reading"]
    takes: Literal["switch", "one", "several"]

@type_check_only
class _Reading(TypedDict):
    text: str
    notes: list[Note]
    files: list[str]

@type_check_only
class _Finished(TypedDict):
    json: str
    text: str
    worth: Exact
    bound: Exact
    notes: list[Note]
    no_certificate: str | None
    nodes: int
    evaluations: int

@type_check_only
class _Verdict(TypedDict):
    json: str
    worth: Exact | None

@type_check_only
class _Array(Protocol):
    def tolist(self) -> Any: ...

_Rows: TypeAlias = Iterable[Sequence[int] | _Array] | _Array

@type_check_only
class _Request(TypedDict, total=False):
    tolerance: float
    stop_at_first: bool
    max_columns: int
    exclude: _Rows | None
    least: Sequence[int] | _Array | None
    apart: _Rows | None
    together: _Rows | None
    time_limit: float | None
    work_limit: int | None

@type_check_only
class _RequestWithThreshold(_Request, total=False):
    threshold: float | None

def command_line(arguments: list[str]) -> int: ...
def settings() -> list[_SettingRow]: ...
def read(
    source: str | bytes,
    sheets: str | bytes | None,
    settings: list[tuple[str, str]],
    form: str = "json",
) -> _Reading: ...
def export(
    problem: Problem, model: str, mps: bool, symmetry: bool, cap_shelves: bool, minimize: bool
) -> str: ...
def solve(
    problem: Problem, progress: Callable[..., object] | None, certificate: CertificateFile | None
) -> _Finished: ...
def plan(
    problem: Problem,
    progress: Callable[..., object] | None,
    certificate: CertificateFile | None,
    prove: bool,
    converge_lp: bool,
    partial: bool,
) -> _Finished: ...
def verdict(problem: Problem, result: str) -> _Verdict: ...
def certify(problem: Problem, result: str, proof: str) -> str | None: ...
def render(problem: Problem, result: str, form: str, min_offcut: str | None) -> str: ...
def placements(problem: Problem, result: str, batch: int) -> list[Placement]: ...

@disjoint_base
class Pricer:
    def __new__(cls, problem: Problem) -> Self: ...
    def improve(
        self, duals: Sequence[float] | _Array, threshold: float, **keywords: Unpack[_Request]
    ) -> Priced: ...
    def price(
        self, duals: Sequence[float] | _Array, **keywords: Unpack[_RequestWithThreshold]
    ) -> Priced: ...
    @property
    def demands(self) -> list[int | None]: ...
    def set_demands(self, demands: Sequence[int | None] | _Array) -> None: ...

@final
class Priced:
    @property
    def status(self) -> Literal["optimal", "stopped"]: ...
    @property
    def stopped_by(self) -> str | None: ...
    @property
    def found(self) -> bool: ...
    @property
    def value(self) -> float: ...
    @property
    def bound(self) -> float: ...
    @property
    def column(self) -> list[int] | None: ...
    @property
    def columns(self) -> list[list[int]]: ...
    @property
    def values(self) -> list[float]: ...
    @property
    def statistics(self) -> Statistics: ...
    def placements(self, column: int = 0) -> list[Placement]: ...
    def tree(self, column: int = 0) -> Tree: ...
    def to_json(self) -> str: ...
