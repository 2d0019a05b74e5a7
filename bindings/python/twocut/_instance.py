"""Sheets, items and instances, and reading them."""

from __future__ import annotations

import csv
import io
import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, fields
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from . import _twocut
from ._errors import InputError, pass_on
from ._numbers import Size, from_json, json_of
from ._options import ReadOptions, settings_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._twocut import _Reading

# These fields are texts, even where they look like numbers.
_TEXTS = ("name", "material", "match")
# In JSON, a tuple of sizes in one of these fields is an object with these keys.
_KEYS = {"finished": ("length", "width"), "defects": ("x", "y", "length", "width")}


# Numbers must keep their digits, which `json.dumps` does not do, so JSON is put together from texts.
def _json_object(members: Iterable[tuple[str, str]]) -> str:
    return "{" + ",".join(f'"{key}":{text}' for key, text in members) + "}"


def _json_list(texts: Iterable[str]) -> str:
    return "[" + ",".join(texts) + "]"


def _keyed_sizes(name: str, sizes: Any, place: str) -> str:
    keys = _KEYS[name]
    if not isinstance(sizes, tuple | list) or len(sizes) != len(keys):
        raise InputError(f"{place}: expected ({', '.join(keys)}), not {sizes!r}", place)
    return _json_object(zip(keys, (json_of(size, place) for size in sizes), strict=True))


def _field_json(name: str, value: object, place: str) -> str:
    if name == "rotate" and str(value) in ("True", "False"):
        return str(value).lower()
    if name in ("rotate", *_TEXTS):
        return json.dumps(str(value))
    if name in ("details", "edges"):
        return json.dumps(value, default=str)
    if isinstance(value, tuple | list):
        if name == "margin":
            return _json_list(json_of(size, place) for size in value)
        if name == "defects":
            return _json_list(_keyed_sizes(name, defect, place) for defect in value)
        if name == "finished":
            return _keyed_sizes(name, value, place)
    return json_of(value, place)


class _Entry:
    """Only the fields that are set are shown and written."""

    def _given(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value is not None}

    def __repr__(self) -> str:
        arguments = ", ".join(f"{name}={value!r}" for name, value in self._given().items())
        return f"{type(self).__name__}({arguments})"

    def _json(self, place: str) -> str:
        given = self._given().items()
        return _json_object(
            (name, _field_json(name, value, f"{place}, {name}")) for name, value in given
        )


@dataclass(frozen=True, repr=False)
class Item(_Entry):
    """A type of piece. By default its demand has no limit, and its value is its area.

    `least` is the fewest pieces to cut from the one sheet.

    `rotate` allows or forbids turning it, whatever the call says. For people it is known by its
    `number`, which by default is its position from 1. Its labels also show the `details`, which are
    pairs of a heading and a text.

    On bars it needs no width. `edges` has the bands on L1, L2, W1 and W2. Items with the same `match`
    lie end to end along the grain. With `finished` sides, its own are already those to cut.
    """

    length: Size
    width: Size | None = None
    demand: int | None = None
    value: Size | None = None
    _: KW_ONLY
    least: int | None = None
    name: str | None = None
    rotate: bool | None = None
    material: str | None = None
    thickness: Size | None = None
    number: int | None = field(default=None, compare=False)
    details: tuple[tuple[str, str], ...] | None = field(default=None, compare=False)
    edges: tuple[str | None, ...] | None = None
    match: str | None = None
    finished: tuple[Size, Size] | None = None


@dataclass(frozen=True, repr=False)
class Sheet(_Entry):
    """A size of sheet. By default it costs its area, and there is any number of it.

    Without a width it is a bar, and without a length a roll. `margin` is in place of the call's, and
    each of the `defects` is `(x, y, length, width)`. A bar with a `section` serves only parts so wide.
    """

    length: Size | None = None
    width: Size | None = None
    _: KW_ONLY
    cost: Size | None = None
    count: int | None = None
    name: str | None = None
    material: str | None = None
    thickness: Size | None = None
    margin: Size | tuple[Size, Size, Size, Size] | None = None
    defects: tuple[tuple[Size, Size, Size, Size], ...] | None = None
    section: Size | None = None


@dataclass(frozen=True, init=False, repr=False)
class Instance:
    """One or several sizes of sheet, and the items to cut.

    Sizes may be ints, floats, decimals, fractions, or strings such as "22 1/2 in". A sheet or an item
    may be a tuple of its arguments, and items may also be rows, such as a table's records.
    Rows with keys other than those of `Item` are read as a cut list.
    """

    sheets: tuple[Sheet, ...]
    items: tuple[Item, ...]
    settings: tuple[tuple[str, str], ...]
    """The rules that came with a file or with `read`. A call's keywords override them."""
    _json: str = field(compare=False)
    _files: tuple[str, ...] = field(default=(), compare=False)
    """The files that it was read from."""

    def __init__(
        self,
        sheet: Sheet | tuple[Size, Size] | Iterable[Sheet | tuple[Size, Size]],
        items: Iterable[Item | tuple[Any, ...] | Mapping[Any, Any]],
    ) -> None:
        entries, others = _items_of(list(items))
        self._fill(_sheets_of(sheet), entries, others)
        # The reader refuses what is invalid.
        self.to_json()

    def _fill(self, sheets: list[Sheet], items: list[Item], others: dict[str, Any]) -> None:
        """`others` has the further keys of its JSON, such as the settings."""

        def listed(entries: Iterable[object], entry_class: type[_Entry]) -> str:
            texts = []
            for number, entry in enumerate(entries):
                place = f"{entry_class.__name__.lower()} {number}"
                if not isinstance(entry, entry_class):
                    raise InputError(
                        f"{place}: expected a twocut.{entry_class.__name__}, not {entry!r}", place
                    )
                texts.append(entry._json(place))
            return _json_list(texts)

        keys = {"sheets": listed(sheets, Sheet), "items": listed(items, Item)}
        keys |= {key: json.dumps(value, default=str) for key, value in others.items()}
        vars(self).update(
            sheets=tuple(sheets),
            items=tuple(items),
            settings=tuple(sorted(others.get("settings", {}).items())),
            _json=_json_object(keys.items()),
        )

    @property
    def sheet(self) -> Sheet:
        """The only sheet."""
        if len(self.sheets) != 1:
            raise InputError(f"the instance has {len(self.sheets)} sheets, not one")
        return self.sheets[0]

    def to_json(self) -> str:
        """The instance in twocut's own format."""
        return _twocut.read(self._json.encode(), None, [])["text"]

    def to_csv(self) -> str:
        """The items as a clean cut list."""
        return _twocut.read(self._json.encode(), None, [], "csv")["text"]

    def __repr__(self) -> str:
        sheets = repr(self.sheets[0]) if len(self.sheets) == 1 else f"{len(self.sheets)} sheets"
        items = repr(list(self.items)) if len(self.items) <= 3 else f"{len(self.items)} items"
        return f"Instance({sheets}, {items})"


def _is_missing(cell: object) -> bool:
    return cell is None or (not isinstance(cell, str | int) and str(cell) in ("nan", "<NA>", "NaT"))


def _from_tuples(entries: list[Any], entry_class: type[Sheet | Item], most: int) -> list[Any]:
    def made(number: int, entry: Any) -> Any:
        if not isinstance(entry, tuple | list):
            return entry
        place = f"{entry_class.__name__.lower()} {number}"
        if not 2 <= len(entry) <= most:
            names = ", ".join(argument.name for argument in fields(entry_class)[:most])
            raise InputError(f"{place}: expected ({names}), not {entry!r}", place)
        return entry_class(*entry)

    return [made(number, entry) for number, entry in enumerate(entries)]


def _sheets_of(sheet: Any) -> list[Sheet]:
    sheets = list(sheet) if isinstance(sheet, Iterable) and not isinstance(sheet, str) else [sheet]
    is_one = isinstance(sheet, tuple | list) and len(sheets) > 0
    is_one = is_one and not any(isinstance(part, Sheet | tuple | list) for part in sheets)
    return _from_tuples([sheets] if is_one else sheets, Sheet, 2)


def _items_of(rows: list[Any]) -> tuple[list[Item], dict[str, Any]]:
    """The items, and what else the reader has found in the rows."""
    # A named tuple says what its fields are.
    rows = [row._asdict() if hasattr(row, "_asdict") else row for row in rows]
    if not all(isinstance(row, Mapping) for row in rows):
        return _from_tuples(rows, Item, 4), {}
    keys = list(dict.fromkeys(key for row in rows for key in row))
    rows = [{key: cell for key, cell in row.items() if not _is_missing(cell)} for row in rows]
    item_keys = {argument.name for argument in fields(Item) if argument.compare}
    if set(keys) <= item_keys and all("length" in row and "width" in row for row in rows):
        return [Item(**row) for row in rows], {}
    table = io.StringIO()
    writer = csv.DictWriter(table, keys, quoting=csv.QUOTE_ALL)
    writer.writeheader()
    writer.writerows(rows)
    reading = _twocut.read(table.getvalue().encode(errors="replace"), None, [("decimal", "point")])
    pass_on(reading["notes"])
    text = reading["text"]
    return list(from_text(text).items), _other_keys(json.loads(text, parse_float=Decimal))


def _other_keys(data: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in data.items() if key not in ("sheet", "sheets", "items")}


def from_text(text: str, files: tuple[str, ...] = ()) -> Instance:
    """An instance from the reader's JSON, which it has made of these files."""

    def value_of(name: str, value: Any) -> Any:
        if name in _TEXTS:
            return value
        if isinstance(value, dict):
            return tuple(map(from_json, value.values()))
        if name in ("details", "edges"):
            return tuple(tuple(part) if isinstance(part, list) else part for part in value)
        if isinstance(value, list):
            return tuple(value_of("", part) for part in value)
        return from_json(value)

    def exact(entry: dict[str, Any]) -> dict[str, Any]:
        return {name: value_of(name, value) for name, value in entry.items()}

    data = json.loads(text, parse_float=Decimal)
    sheets = [Sheet(**exact(entry)) for entry in data.get("sheets") or [data.get("sheet")] if entry]
    instance = Instance.__new__(Instance)
    items = [Item(**exact(entry)) for entry in data["items"]]
    instance._fill(sheets, items, _other_keys(data))
    vars(instance).update(_files=files)
    return instance


def read(
    source: str | os.PathLike[str] | bytes,
    *,
    sheets: str | os.PathLike[str] | bytes | None = None,
    **options: Unpack[ReadOptions],
) -> Instance:
    """Read a file, or its bytes, in any format that the command line reads.

    `sheets` is a table of sheets. How the file was read comes as `InputNote` warnings. What could
    mean two things raises `InputError`, with the keyword that settles it.
    """
    reading = _read(source, sheets, options, "instance")
    return from_text(reading["text"], tuple(reading["files"]))


def view(
    source: str | os.PathLike[str] | bytes,
    *,
    sheets: str | os.PathLike[str] | bytes | None = None,
    **options: Unpack[ReadOptions],
) -> str:
    """How `read` understands a file: which column is what, each part, and what is left out."""
    return _read(source, sheets, options, "view")["text"]


def _read(
    source: str | os.PathLike[str] | bytes,
    sheets: str | os.PathLike[str] | bytes | None,
    options: Mapping[str, object],
    form: str,
) -> _Reading:
    settings = settings_of(options, ReadOptions.__optional_keys__)
    main = source if isinstance(source, bytes) else os.fspath(source)
    table = sheets if sheets is None or isinstance(sheets, bytes) else os.fspath(sheets)
    reading = _twocut.read(main, table, settings, form)
    pass_on(reading["notes"])
    return reading
