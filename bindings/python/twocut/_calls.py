"""Solving, planning, pricing, checking and exporting."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal

from . import _twocut
from ._errors import CertificateWarning, InputError, pass_on
from ._instance import Instance, from_text
from ._numbers import exact
from ._options import SELECTION, Problem, RunOptions, limit_of, settings_of
from ._results import (
    Finding,
    NotCut,
    Offcut,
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


def _prepare(instance: Instance, options: Mapping[str, object]) -> tuple[Instance, Problem]:
    if not isinstance(instance, Instance):
        raise InputError(f"expected a twocut.Instance, not {type(instance).__name__}")
    settings = settings_of(options, RunOptions.__optional_keys__)
    if choices := [pair for pair in settings if pair[0] in SELECTION]:
        instance = from_text(
            _twocut.read(instance._json.encode(), None, choices)[0], instance._files
        )
    rules = [pair for pair in settings if pair[0] not in SELECTION]
    time_limit = limit_of(options, "time_limit", float("inf"))
    threads, megabytes = limit_of(options, "threads", 1), limit_of(options, "memory_limit", 2000)
    return instance, Problem(
        instance._json, rules, time_limit, int(threads), int(megabytes * 10**6)
    )


def _certificate(
    path: str | os.PathLike[str] | None, instance: Instance
) -> tuple[str, list[str]] | None:
    """With the files that it must not replace."""
    return None if path is None else (os.fspath(path), list(instance._files))


def _warn(finished: _Finished) -> _Finished:
    _, _, _, notes, no_certificate, _ = finished
    if no_certificate:
        warning = CertificateWarning(f"no certificate was written: {no_certificate}")
        warnings.warn(warning, stacklevel=3)
    pass_on(notes, depth=4)
    return finished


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
    tell = None if progress is None else lambda *news: progress(Progress(*map(exact, news))) is True
    text, report, (value, bound), _, _, work = _warn(
        _twocut.solve(problem, tell, _certificate(certificate, instance))
    )
    data = json.loads(text)
    common = (instance, data.get("stopped_by"), data["seconds"], problem, text, report)
    return Solution(*common, data["status"], exact(value), exact(bound), Statistics(*work))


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
    too little stock is no error. `progress` and `certificate` are as for `solve`.
    """
    instance, problem = _prepare(instance, options)
    tell = (
        None
        if progress is None
        else lambda sheets, bound, *costs: (
            progress(PlanProgress(sheets[0], bound[0], *map(exact, costs))) is True
        )
    )
    text, report, (cost, cost_bound), *_ = _warn(
        _twocut.plan(
            problem, prove, (converge_lp, partial), tell, _certificate(certificate, instance)
        )
    )
    data = json.loads(text, parse_float=Decimal)
    common = (instance, data.get("stopped_by"), float(data["seconds"]), problem, text, report)
    return Plan(
        *common,
        status=data["status"],
        sheets=data["sheets"],
        bound=data["bound"],
        cost=exact(cost),
        cost_bound=exact(cost_bound),
        lp_bound=float(data["lp_bound"]),
        lp_converged=data["lp_converged"],
        any_cut_bound=data["any_cut_bound"],
        skipped=tuple(data.get("skipped", ())),
        not_cut=tuple(NotCut(**row) for row in data.get("not_cut", ())),
        uncut=tuple((own["item"], own["count"]) for own in data.get("uncut", ())),
        length=data.get("length"),
        length_bound=data.get("length_bound"),
        offcut=data["offcut"] and Offcut(**data["offcut"]),
        patterns=tuple(
            batch_of(own, (problem, text, place)) for place, own in enumerate(data["patterns"])
        ),
    )


def check(
    instance: Instance,
    result: Solution | Plan | _twocut.Priced | str | Mapping[str, Any],
    *,
    certificate: str | os.PathLike[str] | None = None,
    **options: Unpack[RunOptions],
) -> Finding:
    """Check anyone's pattern or plan under these rules, and a proof that nothing is better.

    `result` may be JSON, as text or parsed. Of a priced result it checks the best column. Nothing
    is searched. The result's own rules hold only where the keywords and the instance give none.
    """
    problem = _prepare(instance, options)[1]
    if isinstance(result, Solution | Plan | _twocut.Priced):
        result = result.to_json()
    text = result if isinstance(result, str) else json.dumps(result, default=float)
    answer, worth = _twocut.verdict(problem, text)
    found = json.loads(answer, parse_float=Decimal)
    rejection = None
    if found["valid"] and certificate is not None:
        rejection = _twocut.certify(problem, text, os.fspath(certificate))
    return Finding(
        valid=found["valid"],
        violation=found["violation"],
        value=None if worth is None else exact(worth),
        sheets=found.get("sheets"),
        certified=None if certificate is None else found["valid"] and rejection is None,
        rejection=rejection,
        claimed=found.get("claimed", {}),
        settings=found["settings"],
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
    return _twocut.export(
        _prepare(instance, options)[1], model, format == "mps", symmetry, cap_shelves, minimize
    )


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
