"""Complexes of crossingless tangles, drawn as columns of objects joined by arrows."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from .._util.checks import counted
from .crossingless import Crossingless, plot_crossingless
from .picture import Picture, as_picture
from .shapes import (
    GREY,
    RED,
    THIN,
    WHITE,
    Fill,
    Shape,
    Stroke,
    Text,
    arrow,
    arrowhead,
    numeral,
    polyline,
)

Position = tuple[int, int]  # a homological degree, and an index among its objects

_LABEL_SCALE = 0.55
_MOST_OBJECTS = 500
_FRACTIONS = (0.5, 0.38, 0.62, 0.27, 0.73, 0.18, 0.82)


def _label_place(
    line: tuple[complex, complex],
    size: complex,
    lines: Sequence[tuple[complex, complex]],
    taken: Sequence[tuple[complex, complex]],
) -> complex:
    """Return the point of an arrow where its label hides least of the other labels and arrows."""

    def hidden(at: complex) -> int:
        labels = sum(
            2 * abs((at - z).real) < (size + other).real
            and 2 * abs((at - z).imag) < (size + other).imag
            for z, other in taken
        )
        heights = ((a + (b - a) * (at - a).real / (b - a).real).imag for a, b in lines)
        return 10 * labels + sum(abs(y - at.imag) < size.imag / 2 + 0.15 for y in heights)

    return min((line[0] + t * (line[1] - line[0]) for t in _FRACTIONS), key=hidden)


def plot_complex(
    objects: Mapping[int, Sequence[tuple[Crossingless, int]]],
    arrows: Iterable[tuple[Position, Position, Picture | str]],
    *,
    involution: Iterable[tuple[Position, Position]] = (),
    title: str | None = None,
) -> Picture:
    r"""
    Return a picture of a complex, with a column for each homological degree.

    INPUT:

    - ``objects`` -- for each degree a list of pairs: a tangle as in :func:`plot_crossingless`, and
      its `q`-shift. An object's position is ``(degree, index in that list)``.
    - ``arrows`` -- triples of two positions and a label, which is plain text or a picture
    - ``involution`` -- pairs of positions of one degree, to join by dashed arrows
    - ``title`` -- plain text to stand above the picture

    EXAMPLES::

        sage: from sage_khinv.drawing import plot_cobordism, plot_complex
        sage: upright, flat = ([(0, 1), (2, 3)], 0), ([(0, 3), (1, 2)], 0)
        sage: saddle = plot_cobordism(upright, flat)
        sage: plot_complex({0: [(upright, 1)], 1: [(flat, 2)]}, [((0, 0), (1, 0), saddle)])
        Picture of a complex with 2 objects
    """
    count = sum(map(len, objects.values()))
    if count > _MOST_OBJECTS:
        raise ValueError(
            f"cannot draw {count} objects, only {_MOST_OBJECTS}; reduce the complex first"
        )
    if not count:
        return Picture([Text(0, "0", 1.0)], "the zero complex", title)
    pictures = {
        (i, k): plot_crossingless(tangle, shift=shift)
        for i, column in objects.items()
        for k, (tangle, shift) in enumerate(column)
    }
    labelled = [(a, b, as_picture(label, 0.75)) for a, b, label in arrows]
    swaps = {(min(pair), max(pair)) for pair in involution if pair[0] != pair[1]}
    for a, b, *_ in (*labelled, *swaps):
        if a not in pictures or b not in pictures:
            raise ValueError(f"there is no object at one end of the arrow from {a} to {b}")
    if any(a[0] == b[0] for a, b, _ in labelled) or any(a[0] != b[0] for a, b in swaps):
        raise ValueError(
            "an arrow must change the homological degree, and the involution must keep it"
        )

    def extent(label: Picture) -> complex:
        only_text = all(isinstance(shape, Text) for shape in label._shapes)
        return label._size() * (_LABEL_SCALE**0.5 if only_text else _LABEL_SCALE) + 0.16 + 0.1j

    tallest = max(map(len, objects.values()))
    pitch = 1 + max(
        [p._size().imag for p in pictures.values()] + [extent(label).imag for *_, label in labelled]
    )
    shapes: list[Shape] = []
    centres: dict[Position, complex] = {}
    half: dict[int, float] = {}
    x = 0.0
    for i in sorted(i for i in objects if objects[i]):
        size = len(objects[i])
        half[i] = max(pictures[i, k]._size().real for k in range(size)) / 2
        x += half[i]
        for k in range(size):
            centres[i, k] = complex(x, pitch * ((size - 1) / 2 - k))
            shapes += pictures[i, k]._centred_at(centres[i, k])
        shapes.append(
            Text(complex(x, -pitch * tallest / 2 - 0.2), numeral(i), color=GREY, role="degree")
        )
        leaving = [(abs(a[1] - b[1]), extent(label).real) for a, b, label in labelled if a[0] == i]
        widest = max((width for _, width in leaving), default=0)
        steepest = max((rise for rise, _ in leaving), default=0)
        x += half[i] + 2 + widest * (1 if len(leaving) < 3 else 2.2) + 0.5 * pitch * steepest

    for a, b in sorted(swaps):
        start, end = (
            centres[p] + sign * 1j * (pictures[p]._size().imag / 2 + 0.08)
            for p, sign in ((a, -1), (b, 1))
        )
        bulge = (b[1] - a[1] > 1) * (1.5 * half[a[0]] + 0.3 * (b[1] - a[1]))
        spline = (start, start + bulge - 0.3j, end + bulge + 0.3j, end)
        shapes.append(Stroke(spline, RED, THIN, dashed=True, role="involution"))
        shapes += [
            arrowhead(start, start - spline[1], 0.22, RED),
            arrowhead(end, end - spline[2], 0.22, RED),
        ]

    lines = []
    for a, b, _ in labelled:
        way, slope = (1 if a < b else -1), centres[b] - centres[a]
        fan = 0.5j * slope.imag / abs(slope)  # so that the heads at one object stay apart
        lines.append(
            (
                centres[a] + way * (half[a[0]] + 0.2) + fan,
                centres[b] - way * (half[b[0]] + 0.2) - fan,
            )
        )
        shapes += arrow(*lines[-1])
    taken: dict[int, list[tuple[complex, complex]]] = {}
    for line, (a, _, label) in zip(lines, labelled):
        if label._size().real:
            size_ = extent(label)
            beside = [other for other, (start, *_) in zip(lines, labelled) if start[0] == a[0]]
            at = _label_place(line, size_, beside, taken.setdefault(a[0], []))
            taken[a[0]].append((at, size_))
            corners = [at + z / 2 for z in (size_, -size_.conjugate(), -size_, size_.conjugate())]
            shapes += [Fill((polyline(corners),), WHITE), *label._centred_at(at, _LABEL_SCALE)]
    return Picture(shapes, f"a complex with {counted(count, 'object')}", title)
