"""Exact numbers, to and from text."""

import json
import numbers
import re
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from ._errors import InputError

Exact: TypeAlias = int | Fraction
Size: TypeAlias = int | float | Decimal | Fraction | str

_PLAIN = re.compile(
    r"(?P<sign>-?)(?:0*(?P<whole>[0-9]+))?(?:\.(?P<decimals>[0-9]*))?(?P<exponent>[eE][-+]?[0-9]+)?"
)
_FRACTION = re.compile(r"[0-9]+/[1-9][0-9]*")


def text_of(number: object, place: str) -> str:
    """A float becomes the decimal that it prints as."""
    if isinstance(number, bool) or not isinstance(number, numbers.Real | Decimal | str):
        raise InputError(f"{place}: expected a number, not {number!r}", place)
    try:
        return str(number).strip()
    except ValueError:
        raise InputError(f"{place}: the number is too large", place) from None


def json_of(number: object, place: str) -> str:
    """A JSON number, or a string for a fraction or a size with a unit."""
    text = text_of(number, place)
    plain = _PLAIN.fullmatch(text)
    if not plain or not (plain["whole"] or plain["decimals"]):
        return json.dumps(text)
    decimals = f".{plain['decimals']}" if plain["decimals"] else ""
    return f"{plain['sign']}{plain['whole'] or 0}{decimals}{plain['exponent'] or ''}"


def from_json(value: Size) -> Size:
    """A size with a unit stays text."""
    return Fraction(value) if isinstance(value, str) and _FRACTION.fullmatch(value) else value
