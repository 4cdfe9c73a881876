"""Numbers that come with no word on their notation, and are no PD code."""

from __future__ import annotations

import re
from collections import Counter
from contextlib import suppress

from ..diagrams.diagram import Diagram
from . import brackets, braids, dt, embedding, gauss
from .result import Reading

_NUMBERS = re.compile(r"[-+\d\s,;\[\](){}]+")
# One list, and not the rows of a matrix.
_FLAT = re.compile(
    r"[\[({][-+\d\s,]*[\])}]|[-+\d \t,]+|[\[({]?[-+\d]++(?:(?:; ?|,?\n)[-+\d]++)*+[\])}]?"
)
LIKE_GAUSS = (
    "the numbers were read as a braid: each occurs twice, but they are no Gauss code of a planar "
    "diagram, with k over and -k under; write braid: before a braid"
)


def _is_flat_pd_code(word: list[int]) -> bool:
    with suppress(ValueError):
        return bool(Diagram.from_pd([word[k : k + 4] for k in range(0, len(word), 4)]))
    return False


def from_word(word: list[int]) -> Reading:
    """Read a flat list as a DT code, or as the braid of a knot if nothing else fits."""
    if dt.is_code([word]):
        return dt.from_rows([word])
    # Some write a Gauss code without over and under.
    last = {n: k for k, n in enumerate(word)}
    visits = word if min(word) < 0 else [n if last[n] > k else -n for k, n in enumerate(word)]
    is_gauss = gauss.is_code([visits]) and embedding.planar_signs([visits]) is not None
    if _is_flat_pd_code(word):
        raise ValueError(
            f"this flat list of {len(word)} numbers fits a PD code"
            + " and a Gauss code" * is_gauss
            + "; put each crossing in brackets or on a line of its own, or write "
            + ("gauss: or braid: before such a code" if is_gauss else "braid: before a braid")
        )
    if is_gauss:
        raise ValueError(
            "a Gauss code and a braid both fit these numbers; write gauss: or braid: before them"
        )
    try:
        braid = braids.from_word(word)
        braid.link.require_knot("a braid without 'braid:' before it")
    except ValueError as error:
        raise ValueError(f"this flat list is no DT code and no Gauss code; {error}") from None
    # So it is with a Gauss code that has a slip in its signs or its order.
    twice = len(word) > 4 and set(Counter(map(abs, word)).values()) == {2}
    return braid._replace(note=LIKE_GAUSS if twice else "the numbers were read as a braid")


def from_list(code: brackets.Nested) -> Reading | None:
    """Read nested lists as a DT code, or as Sage's oriented Gauss code."""
    rows, signs = brackets.rows_and_marks(code)
    if rows and signs is not None:
        return gauss.from_words(rows, signs) if gauss.is_code(rows) else None
    return dt.from_rows(rows) if rows and dt.is_code(rows) else None


def from_text(text: str) -> Reading | None:
    """Read either as text."""
    if not _NUMBERS.fullmatch(text) or text.strip(",; ").isdigit():
        return None
    code = brackets.nested(text, "crossing")
    word = [n for n in code if isinstance(n, int)]
    return from_word(word) if word and _FLAT.fullmatch(text) else from_list(code)
