"""Ranges of the tables of knots: ours, KnotInfo's and SnapPy's."""

from __future__ import annotations

import re
from collections.abc import Iterable

from .._util.checks import as_integer, quoted
from .._util.requirements import require_snappy
from ..tables import table

# How many prime knots each family has, as Hoste, Thistlethwaite and Weeks counted them.
_FAMILIES = table.FAMILIES | {"13a": 4878, "13n": 5110, "14a": 19536, "14n": 27436}
_FAMILIES |= {"15a": 85263, "15n": 168030}
_OF_SNAPPY = re.compile(
    r"(?:snappy\.)?(CensusKnots|HTLinkExteriors|LinkExteriors)(?:\[(\d{0,9}):(\d{0,9})\])?"
)
_OF_A_FAMILY = re.compile(r"K?(\d\d[an])(?:_?(\d{1,9})(?:-|\.\.)(?:K?\1_?)?(\d{1,9}))?")


def _crossing_numbers(selection: object, most: int) -> list[int]:
    """Return the crossing numbers meant by an integer, several, or text such as ``"3-12"``."""
    if isinstance(selection, str):
        match = re.fullmatch(r"\s*([0-9]{1,3})(?:\s*(?:-|\.\.)\s*([0-9]{1,3}))?\s*", selection)
        if not match:
            raise ValueError(
                "a range of the table is like 10 or 3-12, and with --find also like 14n1-500 or "
                f"CensusKnots[0:100], not {quoted(selection)}"
            )
        selection = range(int(match[1]), int(match[2] or match[1]) + 1)
    numbers = []
    for n in selection if isinstance(selection, Iterable) else [selection]:
        numbers.append(as_integer(n, "a crossing number"))
        if numbers[-1] > most:
            break
    if not numbers or numbers[-1] > most:
        raise ValueError("the table has the knots of 3 to 12 crossings, and --find goes up to 15")
    return numbers


def classes(selection: object, anomalous: bool, pairs: bool) -> list[str]:
    """Return the names of the table's classes, or with ``pairs`` of its knots that have two."""
    chosen = (
        entry.knot if pairs else entry.name
        for entry in table.entries(_crossing_numbers(selection, table.MOST_CROSSINGS))
        if (not anomalous or tuple(entry.ssi) != (entry.s, entry.s)) and (not pairs or entry.letter)
    )
    return [*dict.fromkeys(chosen)]


def knots(selection: object) -> Iterable[str]:
    """Return the names of all the knots in a range, invertible or not."""
    text = selection.replace(" ", "") if isinstance(selection, str) else ""
    if match := _OF_SNAPPY.fullmatch(text):
        manifolds = getattr(require_snappy(), match[1])
        part = manifolds[int(match[2] or 0) : min(int(match[3] or len(manifolds)), len(manifolds))]
        return (f"snappy:{manifold.name()}" for manifold in part)
    if (match := _OF_A_FAMILY.fullmatch(text)) and (last := _FAMILIES.get(match[1])):
        if int(match[3] or last) > last:
            raise ValueError(f"the last knot of this family is {match[1]}_{last}")
        ranges = {match[1]: range(int(match[2] or 1), int(match[3] or last) + 1)}
    else:
        numbers = _crossing_numbers(selection, 15)
        ranges = {
            family: range(1, last + 1)
            for family, last in _FAMILIES.items()
            if int(family.rstrip("an")) in numbers
        }
    return (f"{family}_{k}" for family, part in ranges.items() for k in part)
