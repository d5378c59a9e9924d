"""Exceptions and warnings."""

import sys
import warnings
from types import FrameType
from typing import Any


class BondlpError(Exception):
    """The base of every error of this package."""

    nearest: dict[str, Any] | None = None
    """If a search has no answer, the keywords to change so that the split that came nearest does."""


class InputError(BondlpError, ValueError):
    """An argument is at fault."""


class ReadError(InputError):
    """A file is malformed, or can be read in more than one way."""


class NoBondError(BondlpError):
    """It is proved that no bond or partition does what was asked."""


class LimitError(BondlpError):
    """The answer lies past a limit of time, memory, size or precision."""


class CheckError(BondlpError):
    """A check or a proof failed."""


class DecodeError(CheckError):
    """A solver's answer is no bond or partition of the graph."""


class InternalError(BondlpError):
    """A fault in bondlp itself."""


class BondlpWarning(UserWarning):
    """Something was assumed about the input, or limits the answer."""


def warn(*notes: str) -> None:
    """Warns at the user's own line, however deep in the package the note arises."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for note in notes:
        warnings.warn(note, BondlpWarning, stacklevel=level)
