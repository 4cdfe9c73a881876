"""Numbers that come with no word on their notation, and are no PD code."""

from __future__ import annotations

import re
from contextlib import suppress

from ..diagrams.diagram import Diagram
from ..diagrams.families import braid_closure
from . import brackets, braids, dt, gauss
from .result import Reading

_NUMBERS = re.compile(r"[-+\d\s,;\[\](){}]+")
# One list, and not the rows of a matrix.
_FLAT = re.compile(r"[\[({][-+\d\s,]*[\])}]|[-+\d \t,]+|[\[({]?[-+\d]++(?:; ?[-+\d]++)*+[\])}]?")
_BOTH_FIT = "a Gauss code and a braid both fit these numbers; write gauss: or braid: before them"


def _is_flat_pd_code(word: list[int]) -> bool:
    with suppress(ValueError):
        return bool(Diagram.from_pd([word[k : k + 4] for k in range(0, len(word), 4)]))
    return False


def from_word(word: list[int]) -> Reading:
    """Read a flat list as a DT code, or as the braid of a knot if nothing else fits."""
    if dt.is_code([word]):
        return dt.from_rows([word])
    if gauss.is_code([word]):
        raise ValueError(_BOTH_FIT)
    if _is_flat_pd_code(word):
        raise ValueError(
            f"this flat list of {len(word)} numbers fits a PD code; put each crossing "
            "in brackets or on a line of its own, or write braid: before a braid"
        )
    try:
        braid_closure(word).require_knot("a braid without 'braid:' before it")
    except ValueError as error:
        raise ValueError(f"this flat list is no DT code and no Gauss code; {error}") from None
    # A Gauss code without its signs meets each crossing at one odd and one even place.
    if len(set(word[::2])) * 2 == len(word) and set(word[::2]) == set(word[1::2]):
        raise ValueError(_BOTH_FIT)
    return braids.from_word(word)._replace(note="the numbers were read as a braid")


def from_list(code: brackets.Nested) -> Reading | None:
    """Read nested lists as a DT code, or as Sage's oriented Gauss code."""
    if (signed := brackets.rows_and_marks(code)) and gauss.is_code(signed[0]):
        return gauss.from_words(*signed)
    return dt.from_rows(rows) if (rows := brackets.as_rows(code)) and dt.is_code(rows) else None


def from_text(text: str) -> Reading | None:
    """Read either as text."""
    if not _NUMBERS.fullmatch(text) or text.strip(",; ").isdigit():
        return None
    code = brackets.nested(text, "crossing")
    word = [n for n in code if isinstance(n, int)]
    return from_word(word) if word and _FLAT.fullmatch(text) else from_list(code)
