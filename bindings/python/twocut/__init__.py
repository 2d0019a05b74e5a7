"""An exact solver for guillotine cutting: one sheet, pricing, and whole orders.

>>> import twocut
>>> instance = twocut.Instance(twocut.Sheet(100, 100), [twocut.Item(33, 14, demand=8)])
>>> twocut.solve(instance).value
3696
"""

from ._calls import Pricer, check, export_model, plan_order, solve
from ._errors import CertificateWarning, InputError, InputNote, InputWarning
from ._instance import Instance, Item, Sheet, read, view
from ._results import (
    Batch,
    Finding,
    NotCut,
    Offcut,
    Placement,
    Plan,
    PlanProgress,
    Progress,
    Solution,
    Statistics,
)
from ._tree import Pieces, Stack, Strip, Tree
from ._twocut import VERSION as _VERSION
from ._twocut import Priced

__version__: str = _VERSION

__all__ = [
    "Batch",
    "CertificateWarning",
    "Finding",
    "InputError",
    "InputNote",
    "InputWarning",
    "Instance",
    "Item",
    "NotCut",
    "Offcut",
    "Pieces",
    "Placement",
    "Plan",
    "PlanProgress",
    "Priced",
    "Pricer",
    "Progress",
    "Sheet",
    "Solution",
    "Stack",
    "Statistics",
    "Strip",
    "Tree",
    "check",
    "export_model",
    "plan_order",
    "read",
    "solve",
    "view",
]
