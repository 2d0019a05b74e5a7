"""Exceptions and warnings."""

import warnings
from collections.abc import Iterable, Sequence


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
        self.place, self.line, self.cause = place, line, cause or text
        self.setting, self.choices = setting, list(choices)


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


def pass_on(
    notes: Iterable[tuple[bool, tuple[str, str, int | None, str, str | None, list[str]]]],
    depth: int = 3,
) -> None:
    """Issue each note as a warning of the user's call, which is `depth` frames up."""
    for is_warning, fields in notes:
        warnings.warn((InputWarning if is_warning else InputNote)(*fields), stacklevel=depth)
