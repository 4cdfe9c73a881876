"""
Orders in which to build a diagram, one crossing or mirror pair at a time, inside a growing disk.

The boundary of a disk is the tuple of the darts that leave it, counter-clockwise. An edge may
leave the disk and come back; it is drawn in as soon as its two ends are neighbours.

The order follows a fixed rule and no model of the cost, so that the generators of a complex depend
on its diagram alone: each step leaves the shortest boundary, the crossing that is listed first
breaks ties, and the narrowest scan from a few starts is taken.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from .._util.partition import Partition
from .arc_diagram import ArcDiagram
from .diagram import BOUNDARY, Dart, Diagram
from .involution import InvolutiveDiagram

Boundary = tuple[Dart, ...]

_STARTS = 12


class Growth(NamedTuple):
    """The crossings that a disk gains, and its boundary then."""

    crossings: tuple[int, ...]
    boundary: Boundary


def around(x: int, first: int = 0) -> Boundary:
    """Return the boundary of a small disk around crossing ``x``."""
    return tuple((x, (first + k) % 4) for k in range(4))


def mirrored(link: InvolutiveDiagram, boundary: Boundary) -> Boundary:
    """Return the boundary of the image of a disk under τ."""
    return tuple(map(link.dart_image, reversed(boundary)))


def arc_diagram(
    link: Diagram, inputs: Iterable[Boundary], output: Boundary, loops: Iterable[Sequence[int]] = ()
) -> ArcDiagram:
    """Return what lies between the disks. An arc with label ``a`` is part of edge ``a // 2``."""
    open_ends = set(output)

    def label(dart: Dart) -> int:
        is_open = dart[0] != BOUNDARY and dart in open_ends
        return 2 * link.edge(dart) + (is_open and link.is_incoming(dart))

    orbits = [[2 * e for e in orbit] for orbit in loops]
    return ArcDiagram([map(label, disk) for disk in inputs], map(label, output), orbits)


def connected_sets(
    link: Diagram, crossings: Iterable[int], without: Collection[int] = ()
) -> list[list[int]]:
    """Split ``crossings`` into the sets that edges join, other than the edges ``without``."""
    among = set(crossings)
    ends = ((x, y) for e, ((x, _), (y, _)) in link.darts.items() if e not in without)
    return Partition(filter(among.issuperset, ends)).classes(sorted(among))


def _absorb(link: Diagram, boundary: Boundary, dart: Dart) -> Boundary:
    """Stretch the disk along the edge at ``dart``, around the next crossing."""
    k = boundary.index(dart)
    return boundary[:k] + around(*link.opposite(dart))[1:] + boundary[k + 1 :]


def _tighten(link: Diagram, boundary: Boundary) -> Boundary:
    """Draw in the edges whose two ends are neighbours."""
    kept: list[Dart] = []
    for dart in boundary:
        if kept and link.opposite(dart) == kept[-1]:
            kept.pop()
        else:
            kept.append(dart)
    while kept and link.opposite(kept[0]) == kept[-1]:
        kept = kept[1:-1]
    return tuple(kept)


def _upright(link: InvolutiveDiagram, boundary: Boundary) -> Boundary | None:
    """Rotate the boundary so that τ reverses it, if it is symmetric."""
    if not boundary:
        return boundary
    if (image := link.dart_image(boundary[0])) not in boundary:
        return None
    start = (boundary.index(image) + 1) // 2
    boundary = boundary[start:] + boundary[:start]
    return boundary if mirrored(link, boundary) == boundary else None


def around_on_axis(link: InvolutiveDiagram, x: int) -> Boundary:
    """Return the boundary of a small symmetric disk around a crossing on the axis."""
    return around(x, 0 if link.dart_image((x, 0)) == (x, 3) else 1)


def _grow(
    crossings: Sequence[int],
    starts: list[Growth],
    extensions: Callable[[Boundary, Collection[int]], Iterator[Growth]],
) -> list[Growth] | None:
    """Take in all ``crossings``, from one of the ``starts``, or return ``None``."""
    rank = {x: k for k, x in enumerate(crossings)}

    def completed(start: Growth) -> list[Growth] | None:
        path, left = [start], set(crossings).difference(start.crossings)
        while options := list(extensions(path[-1].boundary, left)):
            path.append(min(options, key=lambda g: (len(g.boundary), rank[g.crossings[0]])))
            left.difference_update(path[-1].crossings)
        return None if left else path

    stride = len(starts) // _STARTS + 1
    for first in range(stride):
        if paths := list(filter(None, map(completed, starts[first::stride]))):
            return min(paths, key=lambda path: sorted(len(g.boundary) for g in path)[::-1])
    return None


def scan(link: Diagram, crossings: Sequence[int]) -> list[Growth]:
    """Return steps of one crossing each, for a connected set of ``crossings``."""

    def extensions(boundary: Boundary, left: Collection[int]) -> Iterator[Growth]:
        for dart in boundary:
            if (x := link.opposite(dart)[0]) in left:
                yield Growth((x,), _tighten(link, _absorb(link, boundary, dart)))

    starts = [Growth((x,), _tighten(link, around(x))) for x in crossings]
    if (path := _grow(crossings, starts, extensions)) is None:
        raise ValueError("these crossings are not connected, so they do not form one tangle")
    return path


def symmetric_scan(link: InvolutiveDiagram, crossings: Sequence[int]) -> list[Growth]:
    """Return steps of one crossing on the axis or one mirror pair, each with a symmetric disk."""
    plain, image = link.diagram, link.crossing_involution

    def symmetric(x: int, boundary: Boundary) -> Iterator[Growth]:
        if (upright := _upright(link, _tighten(plain, boundary))) is not None:
            yield Growth((x,) if image[x] == x else (x, image[x]), upright)

    def extensions(boundary: Boundary, left: Collection[int]) -> Iterator[Growth]:
        for dart in boundary[: len(boundary) // 2]:
            if (x := plain.opposite(dart)[0]) in left:
                larger = _absorb(plain, boundary, dart)
                if image[x] != x:
                    larger = _absorb(plain, larger, link.dart_image(dart))
                yield from symmetric(x, larger)

    starts = [start for x in crossings if image[x] == x for start in symmetric(x, around(x))]
    for dart in (dart for x in crossings if x < image[x] for dart in around(x)):
        if plain.opposite(dart) == link.dart_image(dart):
            starts += symmetric(dart[0], _absorb(plain, around(dart[0]), dart))
    if (path := _grow(crossings, starts, extensions)) is None:
        raise ValueError("these crossings do not fill a disk that is symmetric about the axis")
    return path
