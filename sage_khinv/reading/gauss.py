"""Gauss codes: ``[-1,2,-3,1,-2,3]``, and with the crossings' signs, as Sage's or ``O1+U2+...``."""

from __future__ import annotations

import re
from collections.abc import Sequence

from .._util.checks import check_crossing_count
from . import brackets, embedding
from .result import Reading

_VISIT = re.compile(r"([OU])([0-9]{1,9})([-+]?)[\s,]*", re.I)


def is_code(words: Sequence[Sequence[int]]) -> bool:
    """Return whether each crossing is passed once over and once under."""
    visits = [n for word in words for n in word]
    return 0 not in visits and len(set(visits)) == len(visits) and {-n for n in visits} == {*visits}


def from_words(words: list[list[int]] | None, signs: Sequence[int] | None = None) -> Reading:
    """Read a word for each component, and perhaps the signs in the order of the crossings."""
    if words is None or not is_code(words):
        raise ValueError("a Gauss code lists each crossing twice: as k over, and as -k under")
    check_crossing_count(sum(map(len, words)) // 2)
    if signs is None:
        return embedding.without_signs(words)
    return Reading(embedding.with_signs(words, signs), drawn=False)


def from_text(text: str) -> Reading:
    """Read what follows the prefix."""
    if _VISIT.sub("", text):
        return from_words(*brackets.rows_and_marks(brackets.nested(text)))
    visits = [(int(n) if side in "Oo" else -int(n), s) for side, n, s in _VISIT.findall(text)]
    signs = sorted({(abs(n), int(sign + "1")) for n, sign in visits if sign})
    return from_words([[n for n, _ in visits]], [sign for _, sign in signs] or None)
