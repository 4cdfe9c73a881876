"""Strips of diagrams. The stills of a movie keep one layout from frame to frame."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from .._util.checks import as_integer, counted
from ..moves.film import Film
from ..moves.step import Transition
from ..moves.still import LEFT, RIGHT, Still, faces_of
from ..reading import KnotLike
from ..ribbons.cores import Core, Stop
from .bands import band_shapes
from .diagrams import diagram_picture, nesting_of
from .layout import Layout, lay_out
from .mesh import Array, cross
from .nesting import Nesting
from .picture import Picture, as_picture
from .relaxation import Guide
from .routing import Track, route
from .shapes import BLACK, RED, Shape, arrow, bounds

# How firmly an edge is held where it was: one that the move leaves alone, and one that it touches.
_FIRM, _LOOSE = 2.0, 0.9


def _in_rows(
    pictures: Sequence[Picture],
    captions: Iterable[str],
    columns: int,
    title: str | None,
    in_register: bool = False,
) -> Picture:
    """Put arrows between the pictures. ``in_register`` keeps the heights in their coordinates."""
    texts, count = [as_picture(caption, 0.7) for caption in captions], len(pictures)
    columns = as_integer(columns, "the number of columns")
    if columns < 1:
        raise ValueError("a strip needs at least one still and one column")
    gap = max([1.6, *(text._size().real + 0.3 for text in texts)])
    widths = [max(p._size().real for p in pictures[k::columns]) for k in range(min(columns, count))]
    shapes: list[Shape] = []
    top = 0.0
    for first in range(0, count, columns):
        row = pictures[first : first + columns]
        low, high = bounds(s for picture in row for s in picture._shapes if s.role)
        height = max((high - low).imag * in_register, *(picture._size().imag for picture in row))
        left = -1j * (top + height / 2)
        for k, (picture, width) in enumerate(zip(row, widths), first):
            if k:
                shapes += arrow(left - gap - 0.5, left - 0.5)
                shapes += texts[k - 1]._centred_at(left - 0.5 - gap / 2 + 0.6j)
            is_drawn = in_register and picture._shapes[0].role  # the sign ∅ has no place of its own
            lift = (picture._low + picture._high - low - high).imag / 2 if is_drawn else 0
            shapes += picture._centred_at(left + width / 2 + 1j * lift)
            left += width + gap + 1
        top += height + 1.2
    return Picture(shapes, f"a movie with {counted(count, 'still')}", title)


def _for_each_still(count: int, captions: Sequence[str], *lists: Sequence[object]) -> None:
    if not count:
        raise ValueError("a strip needs at least one still and one column")
    if len(captions) != count - 1 or any(len(entries) != count for entries in lists):
        raise ValueError(
            f"a strip of {counted(count, 'still')} needs {counted(count - 1, 'caption')}, "
            "and one entry of outer and of highlight for each still"
        )


def plot_strip(
    stills: Iterable[KnotLike | Still],
    captions: Iterable[str] = (),
    *,
    outer: Sequence[object] | None = None,
    highlight: Sequence[Iterable[int]] | None = None,
    columns: int = 5,
    title: str | None = None,
    **options: Any,
) -> Picture:
    r"""
    Return the stills of a movie in rows, with an arrow from each to the next.

    INPUT:

    - ``stills`` -- stills or diagrams; each is turned to resemble the one before it
    - ``captions`` -- plain text for each arrow
    - ``outer``, ``highlight`` -- lists with an entry for each still, as in :func:`plot_diagram`
    - ``columns`` -- the number of stills in a row (default: 5)
    - ``title`` and the other options -- as in :func:`plot_diagram`

    EXAMPLES::

        sage: from sage_khinv.diagrams.diagram import Diagram
        sage: from sage_khinv.drawing import plot_strip
        sage: stills = [Diagram([], []), Diagram.from_pd([]), Diagram.from_pd([[1, 1, 2, 2]])]
        sage: plot_strip(stills, ["birth", "R1"])
        Picture of a movie with 3 stills
    """
    diagrams = list(stills)
    count = len(diagrams)
    captions = list(captions) or [""] * (count - 1)
    outer, highlight = outer or [None] * count, highlight or [()] * count
    _for_each_still(count, captions, outer, highlight)
    options.setdefault("color", BLACK)  # components come and go, so their colours would jump
    pictures, middles = [], None
    for D, region, edges in zip(diagrams, outer, highlight):
        nesting = nesting_of(D, region)
        layout = lay_out(nesting, options.get("labels", False), middles)
        middles = {e: layout.middle(e) for e in layout.splines}
        pictures.append(diagram_picture(nesting, layout, highlight=edges, **options))
    return _in_rows(pictures, captions, columns, title)


def _round(polygons: Sequence[Array], keep_shape: bool) -> Array:
    """Return a loop where ``polygons`` are. It runs counter-clockwise from the bottom."""
    points = np.concatenate([polygon[:-1] for polygon in polygons])
    if not keep_shape:
        radius = abs(points - points.mean()).mean()
        points = points.mean() + radius * np.exp(2j * np.pi * np.arange(24) / 24)
    points = points[:: 1 if cross(points, np.roll(points, -1)).sum() > 0 else -1]
    return points[np.arange(len(points) + 1) % len(points) - len(points) + points.imag.argmin()]


def _guides(step: Transition, before: Layout) -> dict[int, Guide]:
    """Return for the edges after a move where they were ``before`` it, if they were there."""
    source, target = step.source, step.target
    touched = {e for part in step.after[1:] for e in part.edges.values()}
    ancestors: dict[int, dict[int, Array]] = {}
    for arc, old in step.before[0].edges.items():
        new = step.after[0].edges[arc]
        swung = step.kind == "I" and any(
            source.region_of[old, hand] == source.outer
            and target.region_of[new, 1 - hand] == target.outer
            for hand in (LEFT, RIGHT)
        )
        if not swung:
            ancestors.setdefault(new, {})[old] = np.array(before.splines[old][::3]) / before.scale
    guides = {}
    for e, found in ancestors.items():
        polygons, is_loop = list(found.values()), e in target.diagram.loops
        if is_loop:
            polygons = [_round(polygons, e not in touched)]
        guides[e] = Guide(polygons, _LOOSE if e in touched else _FIRM, is_loop or e not in touched)
    return guides


def _frames(film: Film, labels: bool) -> Iterator[tuple[Nesting, Layout, list[Track]]]:
    """Lay out the first still by itself, and each other one like the one before."""
    stills = film.stills()
    nestings = list(map(Nesting.of_still, stills))
    layouts = [lay_out(nestings[0], labels)]
    for step, nesting, before in zip(film.steps, nestings[1:], stills):
        # A movie that arrives at a symmetric diagram must turn to face its axis.
        arrives = nesting.symmetry is not None and before.symmetry is None
        guides = {} if arrives else _guides(step, layouts[-1])
        middles = {e: np.concatenate(guide.polygons).mean() for e, guide in guides.items()}
        layouts.append(lay_out(nesting, labels, middles, guides))
    frames = [
        _with_saddle(step, layout) if step and step.kind == "saddle" else (layout, [])
        for step, layout in zip([*film.steps, None], layouts)
    ]
    scale = max(layout.scale for layout, _ in frames)
    for nesting, (layout, tracks) in zip(nestings, frames):
        factor = scale / layout.scale
        larger = [Track(core, [factor * arc for arc in arcs]) for core, arcs in tracks]
        yield nesting, layout.enlarged(factor), larger


def _places_of_feet(step: Transition) -> dict[tuple[int, int], int]:
    """Number the arcs in the disks of a saddle, so that those on one edge follow each other."""
    outside, *disks = (part.tangle for part in step.before)
    ends = [((k, e), inward) for k, T in enumerate(disks) for e, inward in zip(T.ends, T.inward)]
    legs = list(zip(outside.ends[-len(ends) :], ends))
    entered = {arc: foot for arc, (foot, inward) in legs if inward}
    after = {foot: entered.get(arc) for arc, (foot, inward) in legs if not inward}
    places: dict[tuple[int, int], int] = {}
    for first in sorted(after, key=lambda foot: foot in after.values()):
        foot: tuple[int, int] | None = first
        while foot is not None and foot not in places:
            places[foot], foot = len(places), after[foot]
    return places


def _with_saddle(step: Transition, layout: Layout) -> tuple[Layout, list[Track]]:
    """Route the bands along which a saddle is about to be made."""
    cores, places = [], _places_of_feet(step)
    for k, (tangle, _, edges) in enumerate(step.before[1:]):
        between = next(face for face in faces_of(tangle) if len(face) == 2)
        feet = (Stop(edges[e], places[k, e], hand) for e, hand in between)
        cores.append(Core(tuple(feet)))
    if step.is_involutive() and len(cores) == 1 and tangle.ends == tangle.ends[::-1]:
        # The band runs along the axis. Of a loop's two fixed points, the direction tells which.
        ends = []
        for e, _ in between:
            spline, leftwards = layout.splines[edges[e]], tangle.inward[tangle.ends.index(e)]
            at_start = edges[e] in layout.loops() and (spline[1].real < 0) == leftwards
            ends.append(spline[0] if at_start else layout.middle(edges[e]))
        return layout, [Track(cores[0], [np.linspace(*ends, 30)])]
    # In the outer region a band could go either way round; it leaves outside what stays outside.
    source, target, (outside, *_) = step.source, step.target, step.before
    beside = [
        (old, hand)
        for arc, old in outside.edges.items()
        for hand in (LEFT, RIGHT)
        if old not in step.place()
        and source.region_of[old, hand] == source.outer
        and target.region_of[step.after[0].edges[arc], hand] == target.outer
    ]
    try:
        return route(layout, cores, beside[:1])
    except ValueError:  # the movie is still worth drawing, with these edges marked instead
        return layout, []


def plot_movie(
    film: Film,
    *,
    outer: Sequence[object] | None = None,
    highlight: Sequence[Iterable[int]] | None = None,
    columns: int = 5,
    title: str | None = None,
    **options: Any,
) -> Picture:
    """Return the stills, each with the place of the next move or the band of a saddle."""
    stills, captions = film.stills(), [step.kind for step in film.steps]
    marked = highlight or [*(step.place() for step in film.steps), ()]
    if outer is not None:  # those are other pictures than the moves are made in
        options.update(outer=outer, highlight=marked, columns=columns, title=title)
        return plot_strip(stills, captions, **options)
    _for_each_still(len(stills), captions, marked)
    options.setdefault("color", BLACK)
    pictures, frames = [], _frames(film, options.get("labels", False))
    for (nesting, layout, tracks), edges in zip(frames, marked):
        bands, _ = band_shapes(layout, tracks, [RED] * len(tracks))
        options["highlight"] = () if bands and not highlight else edges
        pictures.append(diagram_picture(nesting, layout, bands, **options))
    return _in_rows(pictures, captions, columns, title, in_register=True)
