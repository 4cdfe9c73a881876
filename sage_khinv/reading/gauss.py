"""Gauss codes: ``[-1,2,-3,1,-2,3]``, and with the crossings' signs, as Sage's or ``O1+U2+...``."""

from __future__ import annotations

import re
from collections.abc import Sequence

from .._util.checks import check_crossing_count
from ..diagrams.diagram import Diagram
from . import brackets, dt
from .result import Reading

_VISIT = re.compile(r"([OU])([0-9]{1,9})([-+]?)[\s,]*", re.I)


def is_code(words: Sequence[Sequence[int]]) -> bool:
    """Return whether each crossing is passed once over and once under."""
    visits = [n for word in words for n in word]
    return 0 not in visits and len(set(visits)) == len(visits) and {-n for n in visits} == {*visits}


def _checked(words: list[list[int]] | None) -> list[list[int]]:
    if words is None or not is_code(words):
        raise ValueError("a Gauss code lists each crossing twice: as k over, and as -k under")
    check_crossing_count(sum(map(len, words)) // 2)
    return words


def from_signed(words: list[list[int]], signs: Sequence[int]) -> Reading:
    """Read Sage's oriented Gauss code, whose ``signs`` go in the order of the crossings."""
    edges: dict[int, tuple[int, int]] = {}  # into and out of each visit
    loops = []
    first = 1
    for word in _checked(words):
        edges |= {n: (first + k, first + (k + 1) % len(word)) for k, n in enumerate(word)}
        loops += [] if word else [first]
        first += len(word) or 1
    over = sorted(n for n in edges if n > 0)
    if len(signs) != len(over):
        raise ValueError(f"the code has {len(over)} crossings, but {len(signs)} signs")
    crossings = [
        (edges[-n][0], edges[n][sign > 0], edges[-n][1], edges[n][sign <= 0])
        for n, sign in zip(over, signs)
    ]
    return Reading(Diagram(crossings, signs, loops), drawn=False)


def _from_unsigned(words: list[list[int]]) -> Reading:
    # Start each component so that every crossing gets one odd and one even place, as in a DT code.
    ordered: list[list[int]] = []
    parity: dict[int, int] = {}
    while words:
        word = next((w for w in words if any(-n in parity for n in w)), words[0])
        words.remove(word)
        shift = next(((parity[-n] + k + 1) % 2 for k, n in enumerate(word) if -n in parity), 0)
        ordered.append(word[shift:] + word[:shift])
        parity |= {n: k % 2 for k, n in enumerate(ordered[-1])}
    rows = dt.from_words(ordered)
    if any(len(word) % 2 for word in ordered) or not (dt.is_code(rows) or rows == [[]]):
        raise ValueError("no connected planar diagram has this Gauss code")
    return dt.from_rows(rows)


def from_text(text: str) -> Reading:
    """Read what follows the prefix."""
    if text and not _VISIT.sub("", text):
        visits = [(int(n) if side in "Oo" else -int(n), s) for side, n, s in _VISIT.findall(text)]
        word = [n for n, _ in visits]
        signs = sorted({(abs(n), int(sign + "1")) for n, sign in visits if sign})
        return (
            from_signed([word], [s for _, s in signs])
            if signs
            else _from_unsigned(_checked([word]))
        )
    code = brackets.nested(text)
    signed = brackets.rows_and_marks(code)
    return from_signed(*signed) if signed else _from_unsigned(_checked(brackets.as_rows(code)))
