r"""
Long twists as surgeries on circles.

SnapPy needs a tetrahedron for each crossing of a twist, and thin ones, on which it fails. A circle
around the two strands needs a few, whatever the number of turns that its filling brings.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..diagrams.diagram import Diagram
from ..diagrams.quotients.curves import ARC, OVER, UNDER, Curves, turn
from ..diagrams.quotients.halves import drawn, read_off

_LONG = 8  # crossings
_CIRCLE = ARC + 2


class Circle(NamedTuple):
    """A circle that stands for right-handed full turns of the two strands through it."""

    dart: int
    turns: int
    strands: tuple[int, int]


class SurgeryDiagram(NamedTuple):
    """A link whose last components stand for full turns."""

    diagram: Diagram
    turns: list[int]


def _following(curves: Curves, dart: int) -> int | None:
    """Return the like dart of the next crossing, if ``dart`` is the right side of a clasp."""
    partner = curves.partner
    arrival = partner[turn(dart)]
    crossing = all(partner[d] != d for v in (dart, arrival) for d in (v, v ^ 1, v ^ 2, v ^ 3))
    clasp = partner[dart] == turn(arrival) and arrival & 1 == dart & 1
    return arrival ^ 2 if crossing and clasp else None


def untwist(curves: Curves) -> list[Circle]:
    """Take the full turns out of each long twist of plane curves, and put a circle around it."""
    circles, partner = [], curves.partner
    for start in range(len(partner)):
        if _following(curves, start ^ 2) is not None:
            continue
        chain = [start]
        while (dart := _following(curves, chain[-1])) is not None:
            chain.append(dart)
        if len(chain) >= _LONG:
            turns = len(chain) // 2 - 1
            last = chain[2 * turns]
            curves.join(start, partner[last])
            curves.join(turn(start), partner[turn(last)])
            for dart in chain[1 : 2 * turns + 1]:
                curves.discard(dart)
            back = [partner[turn(start)], partner[start]]
            first = curves.subdivide(start)
            curves.label[first], curves.label[first ^ 2] = 2 * _CIRCLE + 1, 2 * _CIRCLE
            over = curves.extend(first ^ 2, [turn(start)], OVER)
            curves.join(curves.extend(over, back, UNDER), first)
            circles.append(Circle(first, turns if start & 1 else -turns, (start, turn(start))))
    return circles


def surgery_diagram(curves: Curves, starts: Iterable[int], circles: list[Circle]) -> SurgeryDiagram:
    """Read off closed curves from ``starts``, with ``circles`` last."""
    later = {d | 2 for circle in circles for d in curves.follow(circle.dart)}
    first = [d for d in starts if d | 2 not in later]
    diagram, _ = read_off(curves, [*first, *(circle.dart for circle in circles)])
    return SurgeryDiagram(diagram, [circle.turns for circle in circles])


def untwisted(link: Diagram) -> SurgeryDiagram:
    """Return a connected diagram with circles in place of its long twists."""
    curves = drawn(link)
    circles = untwist(curves)
    return surgery_diagram(curves, (d for d, e in enumerate(curves.partner) if d != e), circles)
