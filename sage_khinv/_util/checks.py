"""Limits on what a user may give us, and the small checks that every reader shares."""

from __future__ import annotations

import operator
import reprlib
from typing import Any

MAX_CROSSINGS = 100_000
MAX_CHARACTERS = 16_000_000
MAX_NESTING = 32
MAX_DIGITS = 100

_SHORT = reprlib.Repr()
_SHORT.maxstring = _SHORT.maxother = 60
_SHORT.maxlevel = 3


def quoted(value: object) -> str:
    """Return a short ``repr`` on one line, safe to put in a message."""
    try:
        return " ".join(_SHORT.repr(value).splitlines())
    except ValueError:  # Python refuses to print an integer of thousands of digits.
        return "a huge number"


def check_crossing_count(count: int) -> None:
    """Refuse a diagram of ``count`` crossings if that is over the limit."""
    if count > MAX_CROSSINGS:
        raise ValueError(f"the diagram is too large: the limit is {MAX_CROSSINGS:,} crossings")


def as_integer(value: Any, what: str) -> int:
    """Return ``value`` as a Python integer. Sage's and NumPy's qualify; floats do not."""
    if not isinstance(value, bool):
        try:
            return operator.index(value)
        except TypeError:
            pass
    raise ValueError(f"{what} must be an integer, not {quoted(value)}")
