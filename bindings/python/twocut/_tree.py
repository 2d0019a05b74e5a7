"""A pattern's cut tree."""

from __future__ import annotations

import json
from decimal import Decimal
from typing import Any, NamedTuple


class Pieces(NamedTuple):
    """So many equal pieces side by side."""

    item: int
    count: int  # type: ignore[assignment]
    rotated: bool


class Stack(NamedTuple):
    """`repeat` equal parts of a strip. Without `strips`, each of its pieces is a strip of its panel."""

    length: int | Decimal
    repeat: int
    pieces: tuple[Pieces, ...]
    strips: tuple[Strip, ...]


class Strip(NamedTuple):
    """`repeat` equal strips. Without `stacks`, each of its pieces is a stack of its panel."""

    width: int | Decimal
    repeat: int
    pieces: tuple[Pieces, ...]
    stacks: tuple[Stack, ...]
    group: int | None


class Tree(NamedTuple):
    """The side that the strips run along, and the strips from the sheet's edge."""

    first_cut: str
    strips: tuple[Strip, ...]

    @property
    def stages(self) -> int:
        """The stages of cuts after which every piece is alone."""
        return max((1 + _further_stages(strip) for strip in self.strips if strip.pieces), default=0)


def _further_stages(panel: Strip | Stack) -> int:
    if sum(lot.count for lot in panel.pieces) < 2:
        return 0
    inside = panel.stacks if isinstance(panel, Strip) else panel.strips
    return 1 + max(map(_further_stages, inside), default=0)


def tree_of(pattern: dict[str, Any]) -> Tree:
    """From a pattern in JSON."""

    def pieces(panel: dict[str, Any]) -> tuple[Pieces, ...]:
        return tuple(Pieces(lot["item"], lot["count"], lot["rotated"]) for lot in panel["pieces"])

    def stack(panel: dict[str, Any]) -> Stack:
        strips = tuple(map(strip, panel.get("strips", ())))
        return Stack(panel["length"], panel["repeat"], pieces(panel), strips)

    def strip(panel: dict[str, Any]) -> Strip:
        stacks = tuple(map(stack, panel.get("stacks", ())))
        return Strip(panel["width"], panel["repeat"], pieces(panel), stacks, panel.get("group"))

    return Tree(pattern["first_cut"], tuple(map(strip, pattern["strips"])))


def tree_of_column(answer: str, column: int) -> Tree:
    """From a pricing call's JSON."""
    best = json.loads(answer, parse_float=Decimal)
    return tree_of([best, *best["more"]][column])
