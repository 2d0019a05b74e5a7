"""Solving, planning, pricing, checking and exporting."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from . import _twocut
from ._errors import CertificateWarning, InputError, pass_on
from ._instance import Instance, from_text
from ._options import SELECTION, CertificateFile, Problem, RunOptions, limit_of, settings_of
from ._results import (
    Finding,
    NotCut,
    Offcut,
    Origin,
    Plan,
    PlanProgress,
    Progress,
    Solution,
    Statistics,
    batch_of,
)

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

    from ._twocut import _Finished


class _Prepared(NamedTuple):
    instance: Instance
    """It has only the items and sheets that the keywords select."""
    problem: Problem


def _prepare(instance: Instance, options: Mapping[str, object]) -> _Prepared:
    if not isinstance(instance, Instance):
        raise InputError(f"expected a twocut.Instance, not {type(instance).__name__}")
    settings = settings_of(options, RunOptions.__optional_keys__)
    if selection := [(name, text) for name, text in settings if name in SELECTION]:
        selected = _twocut.read(instance._json.encode(), None, selection)
        instance = from_text(selected["text"], instance._files)
    problem = Problem(
        json=instance._json,
        settings=[(name, text) for name, text in settings if name not in SELECTION],
        time_limit=limit_of(options, "time_limit"),
        threads=int(limit_of(options, "threads")),
        memory_bytes=int(limit_of(options, "memory_limit") * 10**6),
    )
    return _Prepared(instance, problem)


def _certificate_file(
    path: str | os.PathLike[str] | None, instance: Instance
) -> CertificateFile | None:
    return None if path is None else CertificateFile(os.fspath(path), list(instance._files))


def _observer(
    progress: Callable[[Any], object] | None, news_class: type[Progress | PlanProgress]
) -> Callable[..., bool] | None:
    """The native module calls it with the fields of the news. It returns whether to stop."""
    return None if progress is None else lambda *fields: progress(news_class(*fields)) is True


def _warn(finished: _Finished) -> None:
    if cause := finished["no_certificate"]:
        warnings.warn(CertificateWarning(f"no certificate was written: {cause}"), stacklevel=3)
    pass_on(finished["notes"])


def solve(
    instance: Instance,
    *,
    progress: Callable[[Progress], object] | None = None,
    certificate: str | os.PathLike[str] | None = None,
    **options: Unpack[RunOptions],
) -> Solution:
    """Find the most valuable pattern for one sheet, and prove it.

    `progress` is called on this thread when the value or the bound has improved; if it returns
    `True`, the run ends with the best pattern so far. `certificate` is a file to write a proof to,
    which may be neither one that the instance was read from nor read-only.
    """
    instance, problem = _prepare(instance, options)
    finished = _twocut.solve(
        problem, _observer(progress, Progress), _certificate_file(certificate, instance)
    )
    _warn(finished)
    data = json.loads(finished["json"])
    return Solution(
        instance=instance,
        stopped_by=data.get("stopped_by"),
        seconds=data["seconds"],
        _problem=problem,
        _json=finished["json"],
        _text=finished["text"],
        status=data["status"],
        value=finished["worth"],
        bound=finished["bound"],
        statistics=Statistics(finished["nodes"], finished["evaluations"]),
    )


def plan_order(
    instance: Instance,
    *,
    prove: bool = False,
    converge_lp: bool = False,
    partial: bool = False,
    progress: Callable[[PlanProgress], object] | None = None,
    certificate: str | os.PathLike[str] | None = None,
    **options: Unpack[RunOptions],
) -> Plan:
    """Cut the whole demand from the fewest sheets, or with several sizes from the cheapest.

    It ends after a fixed amount of work, or with `prove` once the plan is proved. With `partial`,
    too little stock is no error. `prefer` chooses among the cheapest plans, and with a `book` the saw
    cuts so many sheets at once, for a `cycle_cost`. `progress` and `certificate` are as for `solve`.
    """
    instance, problem = _prepare(instance, options)
    finished = _twocut.plan(
        problem,
        _observer(progress, PlanProgress),
        _certificate_file(certificate, instance),
        prove=prove,
        converge_lp=converge_lp,
        partial=partial,
    )
    _warn(finished)
    data = json.loads(finished["json"], parse_float=Decimal)
    return Plan(
        instance=instance,
        stopped_by=data.get("stopped_by"),
        seconds=float(data["seconds"]),
        _problem=problem,
        _json=finished["json"],
        _text=finished["text"],
        status=data["status"],
        sheets=data["sheets"],
        bound=data["bound"],
        cost=finished["worth"],
        cost_bound=finished["bound"],
        lp_bound=float(data["lp_bound"]),
        lp_converged=data["lp_converged"],
        any_cut_bound=data["any_cut_bound"],
        skipped=tuple(data.get("skipped", ())),
        not_cut=tuple(NotCut(**row) for row in data.get("not_cut", ())),
        uncut=tuple((row["item"], row["count"]) for row in data.get("uncut", ())),
        length=data.get("length"),
        length_bound=data.get("length_bound"),
        cycles=data["cycles"],
        open_stacks=data["open_stacks"],
        offcut=data["offcut"] and Offcut(**data["offcut"]),
        patterns=tuple(
            batch_of(pattern, Origin(problem, finished["json"], place))
            for place, pattern in enumerate(data["patterns"])
        ),
    )


def check(
    instance: Instance,
    result: Solution | Plan | _twocut.Priced | str | Mapping[str, Any],
    *,
    certificate: str | os.PathLike[str] | None = None,
    allow_surplus: bool = False,
    **options: Unpack[RunOptions],
) -> Finding:
    """Check anyone's pattern or plan under these rules, and a proof that nothing is better.

    `result` may be JSON, as text or parsed, or the text of a table of coordinates. Of a priced result
    it checks the best column. Nothing is searched. The result's own rules hold only where the keywords
    and the instance give none. With `allow_surplus` a plan may cut more than the demand.
    """
    problem = _prepare(instance, options).problem._replace(allow_surplus=allow_surplus)
    if isinstance(result, Solution | Plan | _twocut.Priced):
        result = result.to_json()
    text = result if isinstance(result, str) else json.dumps(result, default=float)
    verdict = _twocut.verdict(problem, text)
    found = json.loads(verdict["json"], parse_float=Decimal)
    rejection = None
    if found["valid"] and certificate is not None:
        rejection = _twocut.certify(problem, text, os.fspath(certificate))
    return Finding(
        valid=found["valid"],
        violation=found["violation"],
        value=verdict["worth"],
        sheets=found.get("sheets"),
        certified=None if certificate is None else found["valid"] and rejection is None,
        rejection=rejection,
        claimed=found.get("claimed", {}),
        settings=found["settings"],
        stages=found.get("stages"),
    )


def export_model(
    instance: Instance,
    model: Literal["lm1", "lm2", "model1", "model2", "model3", "one-group"],
    *,
    format: Literal["lp", "mps"] = "lp",
    symmetry: bool = False,
    cap_shelves: bool = False,
    minimize: bool = False,
    **options: Unpack[RunOptions],
) -> str:
    """The text of one of the integer programs of Yanasse and Morabito, for a MILP solver."""
    if format not in ("lp", "mps"):
        raise InputError(f"format: expected lp or mps, not {format!r}", "format")
    problem = _prepare(instance, options).problem
    return _twocut.export(problem, model, format == "mps", symmetry, cap_shelves, minimize)


class Pricer(_twocut.Pricer):
    """The pricing step of column generation. Build it once, and call `improve` for each set of duals.

    The items' own values play no part, and a time limit holds for each call. A second call while one
    is running raises `RuntimeError`.
    """

    instance: Instance

    def __new__(cls, instance: Instance, **options: Unpack[RunOptions]) -> Self:
        instance, problem = _prepare(instance, options)
        pricer = super().__new__(cls, problem)
        pricer.instance = instance
        return pricer

    def __repr__(self) -> str:
        return f"Pricer({self.instance!r})"
