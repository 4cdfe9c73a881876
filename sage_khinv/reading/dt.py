"""DT codes, in numbers or in letters, of knots and links. SnapPy lays them out in the plane."""

from __future__ import annotations

import re
from collections.abc import Sequence

from .._util.checks import check_crossing_count
from .._util.requirements import require
from ..diagrams import summands
from ..diagrams.conversion import to_snappy
from ..diagrams.diagram import Diagram
from . import brackets
from .result import Reading

OPEN_CHIRALITY = "the code fits the mirror image too; SnapPy's choice was taken"

_LETTERS = re.compile(r"[\[(]?([a-zA-Z]{1,60})(?:\.([01]{1,26}))?[\])]?")


def is_code(rows: Sequence[Sequence[int]]) -> bool:
    """Return whether the numbers are 2, 4, ..., 2n with signs, which fits no other notation."""
    numbers = sorted(abs(n) for row in rows for n in row)
    return all(rows) and numbers == list(range(2, 2 * len(numbers) + 1, 2))


def from_words(words: Sequence[Sequence[int]]) -> list[list[int]]:
    """Return the DT code of Gauss words, in which ``k`` and ``-k`` are the visits of a crossing."""
    place = {n: k for k, n in enumerate((n for word in words for n in word), 1)}
    return [[place[-n] if n > 0 else -place[-n] for n in word[::2]] for word in words]


def _without_kinks(code: Sequence[int]) -> list[int]:
    word = [0] * (2 * len(code))
    for k, even in enumerate(code):
        word[2 * k], word[abs(even) - 1] = even, -even
    kept: list[int] = []
    for n in word:
        if kept[-1:] == [-n]:
            kept.pop()
        else:
            kept.append(n)
    outer = next((k for k, n in enumerate(kept) if n != -kept[~k]), 0)
    return from_words([kept[outer : len(kept) - outer]])[0]


def _may_be_chiral(knot: Diagram) -> bool:
    """Return ``False`` only if the oriented knot is its own mirror image."""
    link = to_snappy(knot)
    link.simplify("global")
    if not link.crossings:
        return False
    exterior = link.exterior()
    try:
        maps = exterior.is_isometric_to(exterior, return_isometries=True)
    except (RuntimeError, ValueError):
        return True
    # The meridian is reversed and the longitude is not.
    return not any(m.cusp_maps()[0][0, 0] == -1 == -m.cusp_maps()[0][1, 1] for m in maps)


def _leaves_summands_open(diagram: Diagram) -> bool:
    """Return whether the code leaves more open than the mirror image of the whole."""
    if not diagram.is_knot():
        sides = {frozenset(map(diagram.face_of.get, darts)) for darts in diagram.darts.values()}
        return len(sides) < len(diagram.darts) or len(diagram.connected_parts()) > 1
    parts = summands.prime_summands(diagram)
    return len(parts) > 1 and sum(_may_be_chiral(summands.closure(diagram, p)) for p in parts) > 1


def _lay_out(rows: list[list[int]], flips: list[int] | None) -> Diagram:
    if len(rows) == 1 and flips is None:
        rows = [_without_kinks(rows[0])]
    if not rows[0]:
        return Diagram.from_pd([])
    codec = require("spherogram", "SnapPy", "snappy").DTcodec
    try:
        diagram = Diagram.from_pd(codec([*map(tuple, rows)], flips).PD_code())
    except Exception:  # SnapPy refuses a code with errors of many kinds
        raise ValueError("SnapPy finds no planar diagram with this code") from None
    if flips is None and _leaves_summands_open(diagram):
        raise ValueError(
            "this code shows a connected sum, and leaves the chirality of each summand open, "
            "so it does not determine the knot; give a PD code or a braid"
        )
    return diagram


def from_rows(rows: list[list[int]] | None, flips: list[int] | None = None) -> Reading:
    """Read a row for each component. SnapPy's ``flips``, one a crossing, fix the chirality."""
    if rows is None or not (is_code(rows) or rows == [[]]):
        raise ValueError("a DT code of n crossings lists each of 2, 4, ..., 2n once, with signs")
    count = sum(map(len, rows))
    check_crossing_count(count)
    if flips is not None and (len(flips) != count or not set(flips) <= {0, 1}):
        raise ValueError("the flips after a DT code are a 0 or a 1 for each crossing")
    return Reading(lambda: _lay_out(rows, flips), drawn=False, note="" if flips else OPEN_CHIRALITY)


def _from_letters(letters: str) -> list[list[int]] | None:
    values = [ord(c) - 96 if c.islower() else 64 - ord(c) for c in letters]
    evens = [2 * n for n in values]
    if is_code([evens]) or len(values) < 4:
        return [evens]
    # SnapPy's begin with the numbers of crossings, of components, and of each one's entries.
    start = 2 + abs(values[1])
    rows = []
    for size in map(abs, values[2:start]):
        rows.append(evens[start : start + size])
        start += size
    return rows if start == len(values) and sum(map(len, rows)) == values[0] else None


def from_text(text: str) -> Reading:
    """Read what follows the prefix."""
    if match := _LETTERS.fullmatch(text):
        return from_rows(_from_letters(match[1]), [*map(int, match[2])] if match[2] else None)
    code = brackets.nested(text)
    return from_rows(*(brackets.rows_and_marks(code) or (brackets.as_rows(code), None)))
