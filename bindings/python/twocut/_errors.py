"""Exceptions and warnings."""

import warnings
from collections.abc import Iterable, Sequence
from typing import Any, TypedDict


class _Message(Exception):
    def __init__(
        self,
        text: str,
        place: str = "",
        line: int | None = None,
        cause: str = "",
        setting: str | None = None,
        choices: Sequence[str] = (),
    ) -> None:
        super().__init__(text)
        self.place = place
        self.line = line
        self.cause = cause or text
        self.setting = setting
        self.choices = list(choices)


class InputError(_Message, ValueError):
    """Input that twocut refuses.

    It has the `place`, `line` and `cause`, and perhaps the keyword `setting` that would settle it,
    with its `choices`.
    """


class InputNote(_Message, UserWarning):
    """What a reader assumed. It has the attributes of `InputError`."""


class InputWarning(_Message, UserWarning):
    """Something that the result leaves out. It has the attributes of `InputError`."""


class CertificateWarning(UserWarning):
    """No certificate was written."""


class Note(TypedDict):
    """A note as the native module gives it."""

    is_warning: bool
    keywords: dict[str, Any]


def pass_on(notes: Iterable[Note]) -> None:
    """Issue each note as a warning of the user's call, which has called the caller of this."""
    for note in notes:
        category = InputWarning if note["is_warning"] else InputNote
        warnings.warn(category(**note["keywords"]), stacklevel=4)
