"""Pictures of crossingless tangles."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

import numpy as np

from .._util.checks import counted
from .mesh import end_direction, tree
from .picture import Picture
from .shapes import GREY, THIN, Shape, Spline, Stroke, Text, circle, sample, superscript

Crossingless = tuple[Iterable[Sequence[int]], int]  # the pairs of ends, and the number of circles


class FlatTangle:
    """The arcs and circles of a crossingless tangle, in a disk about the origin."""

    def __init__(self, tangle: Crossingless, least_circles: int = 0) -> None:
        try:
            arcs, circles = tangle
            pairs, count = sorted((int(min(a, b)), int(max(a, b))) for a, b in arcs), int(circles)
        except (TypeError, ValueError):
            raise ValueError(f"{tangle!r:.60} is not (pairs of ends, number of circles)") from None
        self.ends = 2 * len(pairs)
        if sorted(k for pair in pairs for k in pair) != list(range(self.ends)):
            raise ValueError(f"the arcs {pairs} do not join each of the ends 0, 1, ... once")
        if any(a < c < b < d for a, b in pairs for c, d in pairs):
            raise ValueError(f"two of the arcs {pairs} cross")
        if not 0 <= count <= 100:
            raise ValueError(f"a picture can show from 0 to 100 circles, not {count}")
        self.partner = dict(pairs) | {b: a for a, b in pairs}
        self.radius = 0.55 + 0.07 * self.ends + 0.3 * math.sqrt(max(count, least_circles))
        self.arcs = [self.arc(a) for a, _ in pairs]
        self.circles = self._circles(count)

    def arc(self, end: int) -> Spline:
        """Return the arc that starts at an end: a hyperbolic line, so that no two cross."""
        u, v = (complex(end_direction(k, self.ends)) for k in (end, self.partner[end]))
        half = abs(np.angle(v / u)) / 2
        handle = 4 / 3 * math.sin(half) / (1 + math.sin(half))
        return tuple(self.radius * z for z in (u, u * (1 - handle), v * (1 - handle), v))

    def _circles(self, count: int) -> list[tuple[complex, float]]:
        """Return centres and radii, from left to right, each where there is most room."""
        if not self.ends or not count:
            return [(1.15 * (k - (count - 1) / 2), 0.42) for k in range(count)]
        steps = np.linspace(-self.radius, self.radius, 61)
        spots = (steps[:, None] + 1j * steps).ravel()
        arcs = tree(np.array([z for arc in self.arcs for z in sample(arc, 60)]))
        free = arcs.query(np.column_stack([spots.real, spots.imag]))[0]
        free, radius = np.minimum(free, self.radius - abs(spots)), 0.3
        while True:
            room, centres = free, list[complex]()
            while len(centres) < count and room.max() > 1.4 * radius:
                centres.append(complex(spots[room.round(6).argmax()]))
                room = np.minimum(room, abs(spots - centres[-1]) - radius)
            if len(centres) == count:
                return [(z, radius) for z in sorted(centres, key=lambda z: (z.real, z.imag))]
            radius *= 0.9

    def strands(self) -> list[Spline]:
        """Return the arcs and the circles."""
        return self.arcs + [circle(*c) for c in self.circles]


def plot_crossingless(tangle: Crossingless, *, shift: int = 0, title: str | None = None) -> Picture:
    r"""
    Return a picture of a crossingless tangle.

    INPUT:

    - ``tangle`` -- a pair: the pairs of ends that arcs join, and the number of circles. The ends
      are 0, 1, ... counter-clockwise, starting just after the lowest point of the disk.
    - ``shift`` -- a `q`-shift, written in front
    - ``title`` -- plain text to stand above the picture

    EXAMPLES::

        sage: from sage_khinv.drawing import plot_crossingless
        sage: plot_crossingless(([(0, 1), (2, 3)], 1), shift=-2)
        Picture of a crossingless tangle with 4 ends and 1 circle
    """
    flat = FlatTangle(tangle)
    shapes: list[Shape] = [Stroke(strand, width=0.07, role="strand") for strand in flat.strands()]
    if flat.ends:
        shapes.insert(0, Stroke(circle(0, flat.radius), GREY, THIN, role="boundary"))
    if shift:
        left = flat.radius if flat.ends else max(0.575 * len(flat.circles) - 0.155, 0.35)
        shapes.append(Text(-left - 0.12, "q" + superscript(shift), 0.6, align=1, role="shift"))
    if not flat.strands():
        shapes.append(Text(0, "∅", 0.8))
    ends, circles = counted(flat.ends, "end"), counted(len(flat.circles), "circle")
    subject = f"a crossingless tangle with {ends} and {circles}"
    return Picture(shapes, subject, title)
