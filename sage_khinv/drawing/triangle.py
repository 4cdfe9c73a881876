"""The triangle of the s_{A,B}, as a staircase of coloured squares."""

from __future__ import annotations

from collections.abc import Sequence

from .picture import Picture
from .shapes import BLACK, BLUE, GREY, RED, THIN, Fill, Shape, Stroke, Text, numeral, polyline

_SIDE = 1.5


def plot_triangle(
    levels: Sequence[Sequence[int]], marked: tuple[int, int] | None, title: str | None
) -> Picture:
    """Draw ``levels[B - 1][A]``, darker where it is further from s, and frame the marked (A, B)."""

    def centre(A: int, B: int) -> complex:
        return _SIDE * complex(A, -B)

    def square(A: int, B: int) -> tuple[complex, ...]:
        return polyline(centre(A, B) + _SIDE / 2 * (1 + 1j) * 1j**k for k in range(5))

    depth, s = len(levels), levels[0][0]
    spread = max(abs(value - s) for row in levels for value in row)
    shapes: list[Shape] = []
    for B, row in enumerate(levels, 1):
        for A, value in enumerate(row):
            if value != s:
                shade = 0.55 * float(abs(value - s)) / float(spread)
                shapes.append(Fill((square(A, B),), RED if value > s else BLUE, shade))
            shapes.append(Stroke(square(A, B), GREY, THIN))
            shapes.append(Text(centre(A, B), numeral(value), 0.6, role="value"))
        shapes.append(Text(centre(0, B) - _SIDE / 2 - 0.25, str(B), 0.48, align=1, role="B"))
        shapes.append(
            Text(centre(B - 1, depth) - 1j * (_SIDE / 2 + 0.45), str(B - 1), 0.48, role="A")
        )
    if marked is not None:
        shapes.append(Stroke(square(*marked), BLACK, 3 * THIN, role="bound"))
    shapes.append(Text(centre(0, 1) + complex(-_SIDE / 2 - 0.4, _SIDE / 2 + 0.2), "B"))
    shapes.append(Text(centre(depth - 1, depth) + (_SIDE / 2 + 0.45) * (1 - 1j), "A"))
    return Picture(shapes, f"the Borel invariants up to depth {depth}", title)
