"""Dotted cobordisms in normal form, drawn as translucent surfaces in a can."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._util.checks import counted
from .crossingless import Crossingless, FlatTangle
from .mesh import Array, cross
from .picture import Picture, side_by_side
from .shapes import (
    GREY,
    PALETTE,
    THIN,
    Dot,
    Fill,
    Shape,
    Spline,
    Stroke,
    Text,
    circle,
    polyline,
    sample,
)

Place = tuple[str, int]  # ("end", k), ("source", j) or ("target", j)

_HEIGHT = 2.3
_TILT = 0.36
_INKS = (*PALETTE[1:], GREY)


class _Disk(NamedTuple):
    places: list[Place]  # those that name it
    grid: Array  # a parametrisation, as seen on the page
    middle: complex  # where its dots go


class _Can:
    """The disks of the cobordisms from a source, on top, to a target."""

    def __init__(self, source: Crossingless, target: Crossingless) -> None:
        flats = [FlatTangle(source), FlatTangle(target)]
        most = max(len(flat.circles) for flat in flats)
        self.top, self.bottom = (
            FlatTangle(
                ([pair for pair in flat.partner.items() if pair[0] < pair[1]], len(flat.circles)),
                most,
            )
            for flat in flats
        )
        ends = self.top.ends
        if ends != self.bottom.ends:
            raise ValueError(f"the source has {ends} ends, but the target has {self.bottom.ends}")
        # Seen from straight ahead, the vertical edges would hide each other.
        self.turn = np.exp(-0.5j * np.pi / max(ends, 4)) if ends else 1
        self.height = _HEIGHT * max(1, self.top.radius / 1.2) if ends else 1.7
        self.disks: list[_Disk] = []
        for end in range(ends):
            if all(("end", end) not in disk.places for disk in self.disks):
                self.disks.append(self._sheet(end))
        for j, (centre, radius) in enumerate(self.top.circles):
            self.disks.append(self._dome(("source", j), centre, radius, 1, -1))
        for j, (centre, radius) in enumerate(self.bottom.circles):
            self.disks.append(self._dome(("target", j), centre, radius, 0, 1))

    def seen(self, points: Array, level: Array) -> Array:
        """Project points of the disk at a level between 0 (the target) and 1 (the source)."""
        z = np.asarray(points) * self.turn * (1.35 if self.top.ends else 1)
        return z.real + 1j * (_TILT * z.imag + self.height * level)

    def _dome(self, place: Place, centre: complex, radius: float, level: int, up: int) -> _Disk:
        around, rise = (
            np.exp(1j * np.linspace(0.1, 0.1 + 2 * np.pi, 41)),
            np.linspace(0, 1.57, 12)[:, None],
        )
        depth = up * min(0.36, 1.1 * radius)
        grid = self.seen(centre + radius * np.cos(rise) * around, level + depth * np.sin(rise))
        return _Disk([place], grid, complex(self.seen(centre, level + 0.6 * depth)))

    def _sheet(self, start: int) -> _Disk:
        """Span the curve that goes along the source, down, along the target, up, and so on."""
        places: list[Place] = []
        rim, end, times = [], start, np.linspace(0, 1, 21)
        while not places or end != start:
            for flat, level in ((self.top, 1), (self.bottom, 0)):
                places.append(("end", end))
                arc = sample(flat.arc(end), 20)
                rim += [self.seen(arc, level)[:-1], self.seen(arc[-1], abs(level - times))[:-1]]
                end = flat.partner[end]
        if len(places) == 2:
            grid = self.seen(sample(self.top.arc(start), 30), times[::20, None])
            return _Disk(places, grid, complex(grid[:, 15].mean()))
        # The harmonic disk, which is close to a soap film.
        curve = np.concatenate(rim)
        decay = np.linspace(0.01, 1, 25)[:, None] ** abs(np.fft.fftfreq(len(curve), 1 / len(curve)))
        grid = np.fft.ifft(np.fft.fft(curve) * decay)
        return _Disk(places, np.hstack([grid, grid[:, :1]]), complex(curve.mean()))

    def shapes(self) -> list[Shape]:
        """Return the cobordism without dots."""

        def at_level(spline: Spline, level: int) -> Spline:
            return tuple(self.seen(spline, level).tolist())

        shapes: list[Shape] = []
        if self.top.ends:
            shapes += [
                Stroke(at_level(circle(0, self.top.radius), level), GREY, THIN / 2)
                for level in (0, 1)
            ]
        for k, disk in enumerate(self.disks):
            shapes += _surface(disk.grid, _INKS[k % len(_INKS)])
        for end in range(self.top.ends):
            shapes.append(
                Stroke(polyline(self.seen(self.top.arc(end)[0], np.array([0, 1]))), width=THIN)
            )
        for flat, level, role in ((self.top, 1, "source"), (self.bottom, 0, "target")):
            shapes += [
                Stroke(at_level(strand, level), width=0.06, role=role) for strand in flat.strands()
            ]
        return shapes or [Text(0, "∅", 0.8)]

    def dots(self, places: Iterable[Place]) -> list[Shape]:
        """Return the dots, each in the colour of its disk."""
        disk_of = {place: k for k, disk in enumerate(self.disks) for place in disk.places}
        counts: Counter[int] = Counter()
        for kind, number in places:
            if (kind, number) not in disk_of:
                raise ValueError(f"the cobordism has no place {(kind, number)} for a dot")
            counts[disk_of[kind, number]] += 1
        return [
            Dot(
                self.disks[k].middle + 0.28j * (j - (count - 1) / 2),
                0.11,
                _INKS[k % len(_INKS)],
                role="dot",
            )
            for k, count in counts.items()
            for j in range(count)
        ]


def _surface(grid: Array, color: str) -> list[Shape]:
    """Shade the parts that face us and those that face away, and draw the folds between them."""
    from contourpy import contour_generator

    facing = cross(*np.gradient(grid))
    contours: Any = contour_generator(
        grid.real, grid.imag, facing, fill_type="OuterOffset", line_type="Separate"
    )
    shapes: list[Shape] = []
    for levels in ((-np.inf, 0), (0, np.inf)):
        for points, offsets in zip(*contours.filled(*levels)):
            outlines = tuple(map(polyline, np.split(points @ [1, 1j], offsets[1:-1])))
            shapes.append(Fill(outlines, color, 0.22, "surface"))
    return shapes + [
        Stroke(polyline(fold @ [1, 1j]), color, THIN, role="fold") for fold in contours.lines(0)
    ]


def plot_cobordism(
    source: Crossingless,
    target: Crossingless,
    terms: Iterable[tuple[str, Sequence[Place]]] = (("", ()),),
    *,
    title: str | None = None,
) -> Picture:
    r"""
    Return a picture of a sum of dotted cobordisms, read from top to bottom.

    The cobordisms are in normal form: each boundary curve bounds a disk. Each disk has a colour of
    its own, which its dots share.

    INPUT:

    - ``source``, ``target`` -- crossingless tangles, as in :func:`plot_crossingless`
    - ``terms`` -- pairs of a coefficient, as plain text, and a list of dots. A dot is
      ``("end", k)`` on the disk through an end, or ``("source", j)`` or ``("target", j)`` on the
      disk that a circle bounds. (default: one term without dots)
    - ``title`` -- plain text to stand above the picture

    EXAMPLES::

        sage: from sage_khinv.drawing import plot_cobordism
        sage: upright, flat = ([(0, 1), (2, 3)], 0), ([(0, 3), (1, 2)], 0)
        sage: plot_cobordism(upright, flat)  # a saddle
        Picture of a cobordism with 1 term
        sage: plot_cobordism(flat, flat, [("", [("end", 0)]), ("", [("end", 1)]), ("-h", [])])
        Picture of a cobordism with 3 terms
    """
    can, terms = _Can(source, target), list(terms)
    surface = can.shapes()
    items: list[Picture | str] = []
    for coefficient, places in terms:
        text = str(coefficient).strip().replace("-", "−")
        if "+" in text or "−" in text[1:]:
            text = text if text.startswith("(") else f"({text})"
        sign = "− " if text.startswith("−") else "+ " if items else ""
        text = text.removeprefix("−").strip()
        if text := (sign + ("" if text == "1" else text)).strip():
            items.append(text)
        items.append(Picture(surface + can.dots(places), "a term"))
    return Picture(
        side_by_side(items or ["0"])._shapes,
        f"a cobordism with {counted(len(terms), 'term')}",
        title,
    )
