"""Limits on what a user may give us, and the small checks that every reader shares."""

from __future__ import annotations

import operator
import reprlib
from typing import SupportsIndex, cast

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


def as_integer(value: object, what: str, least: int | None = None) -> int:
    """Return ``value`` as a Python integer. Sage's and NumPy's qualify; floats and bools do not."""
    try:
        if isinstance(value, bool):
            raise TypeError
        number = operator.index(cast(SupportsIndex, value))
    except TypeError:
        raise ValueError(f"{what} must be an integer, not {quoted(value)}") from None
    if least is not None and number < least:
        raise ValueError(f"{what} must be at least {least}, not {quoted(number)}")
    return number


def counted(number: int, noun: str) -> str:
    """Return a number with its noun, such as ``1 crossing`` or ``3 crossings``."""
    return f"{number} {noun}{'s' * (number != 1)}"
