"""Where each edge of a diagram runs: draw each connected part, assemble them, and smooth."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..diagrams.diagram import Dart
from .embedding import TOO_DEEP, embed
from .mesh import Array, Mesh, Side, Skeleton, cross, tree
from .nesting import Nesting, Part
from .relaxation import Guide, energy_of, length, relax, unfold
from .shapes import Spline, sample

MOST_CROSSINGS = 1000
_GAP = 0.9  # between the parts of a split diagram
_SHORTEST, _SHORTEST_LABELLED = 1.15, 1.55  # edge; it must hold two gaps, and maybe a label
_STRAIN = 1.3  # by how much a still may exceed its least energy to look like the one before
_LOOP = -1j * np.exp(2j * np.pi * (np.arange(17) % 16) / 16)

Polygons = dict[int, Array]  # for each edge, from its tail to its head; loops run counter-clockwise


class Layout(NamedTuple):
    """
    A spline for each edge, from its tail to its head, and the radius of a tangle's disk.

    It is ``scale`` times as large as the relaxed wire, to make room for gaps and labels.
    """

    splines: dict[int, Spline]
    radius: float | None
    scale: float = 1.0

    def enlarged(self, factor: float) -> Layout:
        """Return the same layout, larger about the origin."""
        splines = {e: tuple(factor * z for z in spline) for e, spline in self.splines.items()}
        return Layout(splines, self.radius and factor * self.radius, factor * self.scale)

    def loops(self) -> set[int]:
        """Return the crossingless circles. The edge of a kink is closed too, but at a crossing."""
        ends = Counter(z for spline in self.splines.values() for z in (spline[0], spline[-1]))
        return {e for e, spline in self.splines.items() if ends[spline[0]] == 2}

    def middle(self, edge: int) -> complex:
        """Return a point half way along an edge; on a fixed edge, the fixed point."""
        points = sample(self.splines[edge], 2)
        return points[len(points) // 2]


def _all(polygons: Polygons) -> Array:
    return np.concatenate(list(polygons.values()))


def _mapped(polygons: Polygons, factor: complex = 1, offset: complex = 0) -> Polygons:
    return {e: factor * polygon + offset for e, polygon in polygons.items()}


def _centred(polygons: Polygons) -> tuple[Polygons, complex]:
    """Return the polygons with the centre of their box at the origin, and the size of that box."""
    xs, ys = _all(polygons).real, _all(polygons).imag
    centre = complex(xs.min() + xs.max(), ys.min() + ys.max()) / 2
    return _mapped(polygons, 1, -centre), complex(np.ptp(xs), np.ptp(ys))


def _largest_disk(boundary: Array, on_axis: bool) -> tuple[complex, float]:
    """Return the centre and radius of a large disk inside a polygon."""
    xs = np.zeros(1) if on_axis else np.linspace(boundary.real.min(), boundary.real.max(), 43)[1:-1]
    ys = np.linspace(boundary.imag.min(), boundary.imag.max(), 403 if on_axis else 43)[1:-1]
    spots = (xs[:, None] + 1j * ys).ravel()
    rays = boundary - spots[:, None]
    inside = np.angle(np.roll(rays, -1, axis=1) * rays.conj()).sum(axis=1) > np.pi
    dense = np.linspace(boundary, np.roll(boundary, -1), 12).ravel()
    room = inside * tree(dense).query(np.column_stack([spots.real, spots.imag]))[0]
    return spots[room.argmax()], room.max()


class _Drawer:
    """Draws the parts of one diagram, each with all that lies inside it."""

    def __init__(self, nesting: Nesting, like: Mapping[int, complex]) -> None:
        self.nesting, self.like = nesting, like
        self.diagram, self.symmetry = nesting.diagram, nesting.symmetry
        self.outer: list[Dart] = []  # of the parts drawn so far
        self.frame: list[Array] = []

    def _reflected(self, polygons: Polygons) -> Polygons:
        assert self.symmetry is not None
        return {
            self.symmetry.involution[e]: -polygon.conj()[:: -1 if self.symmetry.reverses(e) else 1]
            for e, polygon in polygons.items()
        }

    def _turn(self, polygons: Polygons, fixed: bool) -> complex:
        """Return a rotation that puts a part as prescribed, or like its predecessor, or upright."""
        centre, like = _all(polygons).mean(), self.like
        points = _all(polygons) - centre
        middles = {
            e: polygon[len(polygon) // 2] - centre * (1 - fixed) for e, polygon in polygons.items()
        }
        left = [middles[e] for e in polygons if e in self.nesting.left]
        downwards = [middles[e] for e in self.nesting.downwards if e in polygons]
        shared = [(like[e], middles[e]) for e in polygons if e in like]
        if fixed and (left or downwards):
            turn = -left[0].real if left else (downwards[0] - downwards[-1]).imag
        elif len(shared) >= 2:
            old, new = np.array(shared).T
            turn = np.vdot(new - new.mean(), old - old.mean())
        elif fixed:  # the least fixed edge goes up
            turn = (middles[min(polygons, key=lambda e: (middles[e].real != 0, e))] - centre).imag
        elif abs((points**2).sum()) > 0.05 * (abs(points) ** 2).sum():
            turn = 1j / np.sqrt((points**2).sum())
        else:
            turn = 1j / points[abs(points).argmax()]
        return (-1 if turn.real < 0 else 1) if fixed else np.exp(1j * np.angle(turn))

    def part(self, part: Part) -> Polygons:
        """Return a part with all that lies inside it."""
        fixed, main = self.nesting.is_fixed(part), part == self.nesting.main
        symmetry = self.symmetry if fixed else None
        loop = part[0] not in self.diagram.tail
        if not (loop or main):
            self.outer.append(self.nesting.outer_dart(part))
        skeleton = Skeleton(self.diagram, part, self.outer, symmetry)
        curves = [_LOOP] if loop else unfold(skeleton, embed(skeleton))
        if not (loop or main):
            turn = self._turn(dict(zip(part, curves)), fixed)
            curves = [turn * curve for curve in curves]
        placed, frame = dict(zip(part, curves)), curves[len(part) :]
        for boundary, group in self._groups(part, skeleton, curves):
            on_axis = fixed and boundary.real.min() < 0 < boundary.real.max()
            if on_axis or not fixed or boundary.real.max() > 0:
                centre, room = _largest_disk(boundary, on_axis)
                cluster, size = _centred(self.group(group, on_axis))
                cluster = _mapped(cluster, min(1, 1.6 * room / abs(size)), centre)
                placed |= cluster | (self._reflected(cluster) if fixed and not on_axis else {})
        if len(placed) > len(part):
            skeleton = Skeleton(self.diagram, list(placed), self.outer, symmetry)
            curves = relax(skeleton, [*placed.values(), *frame])
            placed, frame = dict(zip(placed, curves)), curves[len(placed) :]
        self.frame = frame
        return placed

    def _groups(
        self, part: Part, skeleton: Skeleton, curves: Sequence[Array]
    ) -> list[tuple[Array, list[Part]]]:
        """Return the boundary of each region of a part that has others in it, and those others."""
        boundary_at: dict[Side, Array] = {}
        for region in skeleton.regions:
            nodes = [curves[c][:-1] if forwards else curves[c][:0:-1] for c, forwards in region]
            boundary_at |= dict.fromkeys(region, np.concatenate(nodes))
        if part == self.nesting.main and self.nesting.outermost:
            # Nothing says where the closed parts of this tangle are: take the largest region.
            regions = [
                b
                for b in boundary_at.values()
                if not self.symmetry or b.real.min() < 0 < b.real.max()
            ]
            return [
                (max(regions, key=lambda b: cross(b, np.roll(b, -1)).sum()), self.nesting.outermost)
            ]
        return [
            (boundary_at[part.index(e), left or e not in self.diagram.tail], group)
            for (e, left), group in self.nesting.inside.get(part, ())
        ]

    def group(self, parts: Sequence[Part], symmetric: bool) -> Polygons:
        """Return parts in a row or, if ``symmetric``, down the axis and in pairs beside it."""
        placed: Polygons = {}
        along = 0.0
        for part in parts:
            paired = symmetric and not self.nesting.is_fixed(part)
            if part[0] in placed or (paired and part[0] in self.nesting.left):
                continue
            polygons, size = _centred(self.part(part))
            if symmetric:
                offset = complex(paired * (size.real + _GAP) / 2, -along - size.imag / 2)
            else:
                offset = along + size.real / 2
            along += _GAP + (size.imag if symmetric else size.real)
            polygons = _mapped(polygons, 1, offset)
            placed |= polygons | (self._reflected(polygons) if paired else {})
        return placed

    def scattered(self, parts: Sequence[Part]) -> Polygons:
        """Return parts that lie to each other as their predecessors did, though further apart."""
        drawn = [_centred(self.part(part))[0] for part in parts]
        centres: list[complex] = []
        radii = [abs(_all(polygons)).max() + _GAP / 2 for polygons in drawn]
        beside = max(self.like.values(), key=np.real)
        for polygons, radius in zip(drawn, radii):
            old = [self.like[e] for e in polygons if e in self.like]
            centre = np.mean(old) if old else beside + 2 * radius
            while any(abs(centre - other) < 1 for other in centres):
                centre += 1
            centres.append(centre)
        pairs = combinations(zip(centres, radii), 2)
        spread = max([1, *((r + s) / abs(z - w) for (z, r), (w, s) in pairs)])
        placed = (_mapped(polygons, 1, spread * z) for polygons, z in zip(drawn, centres))
        return {e: polygon for polygons in placed for e, polygon in polygons.items()}

    def guided(self, placed: Polygons, guides: Mapping[int, Guide]) -> Polygons:
        """Return the whole drawing, pulled onto the guides of its edges."""
        if not self.nesting.main:
            shift = np.mean([self.like[e] - placed[e].mean() for e in guides])
            placed = _mapped(placed, 1, 1j * shift.imag if self.symmetry else shift)
        skeleton = Skeleton(self.diagram, list(placed), self.outer, self.symmetry)
        curves = [*placed.values(), *self.frame]
        bearable = _STRAIN * energy_of(skeleton, curves) + 10
        # After a move that changes much, the old places would leave the strands cramped or slack.
        for share in (1, 0.3, 0.1):
            weaker = {e: guide._replace(weight=share * guide.weight) for e, guide in guides.items()}
            curves = relax(skeleton, curves, [weaker.get(e) for e in placed])
            if energy_of(skeleton, curves) < bearable:
                break
        self.frame = curves[len(placed) :]
        return dict(zip(placed, curves))


def smoothed(skeleton: Skeleton, polygons: Sequence[Array]) -> list[Spline]:
    """Return smooth curves through the nodes."""
    previous = {after: before for before, after in skeleton.next.items()}
    splines = []
    for c, polygon in enumerate(polygons):
        steps = np.diff(polygon)
        before = np.diff(polygons[previous[c]][-2:]) if c in previous else steps[:1]
        after = np.diff(polygons[skeleton.next[c]][:2]) if c in skeleton.next else steps[-1:]
        u, v = np.concatenate([before, steps]), np.concatenate([steps, after])
        tangents = u / abs(u) ** 2 + v / abs(v) ** 2  # of the circle through three nodes
        tangents /= abs(tangents)
        handles = abs(steps) / 3
        controls = [polygon[:-1] + handles * tangents[:-1], polygon[1:] - handles * tangents[1:]]
        splines.append(
            (complex(polygon[0]), *np.column_stack([*controls, polygon[1:]]).ravel().tolist())
        )
    return splines


def _is_faithful(skeleton: Skeleton, splines: Sequence[Spline], radius: float | None) -> bool:
    curves = [np.array(sample(spline, 3)) for spline in splines]
    mesh = Mesh(skeleton, [len(curve) - 1 for curve in curves] + [64] * len(skeleton.frame))
    points = np.empty(mesh.size, dtype=complex)
    if radius is not None:
        nodes, places = mesh.frame()
        points[nodes] = radius * places
    for path, curve in zip(mesh.paths, curves):
        points[path] = curve
    return mesh.is_faithful(points)


def lay_out(
    nesting: Nesting,
    labels: bool = False,
    like: Mapping[int, complex] | None = None,
    guides: Mapping[int, Guide] | None = None,
) -> Layout:
    """
    Return smooth curves that show a diagram; if it is involutive, symmetric in the imaginary axis.

    With ``labels`` the strands leave room for them. The parts are turned so that the middles of
    some edges lie ``like`` the given points. Such edges may also be pulled onto ``guides``.
    """
    diagram, symmetry = nesting.diagram, nesting.symmetry
    if len(diagram.crossings) + len(diagram.loops) + len(diagram.ends) // 2 > MOST_CROSSINGS:
        raise ValueError(f"a picture can show at most {MOST_CROSSINGS} crossings, circles and arcs")
    if not diagram.edges:
        return Layout({}, None)
    drawer = _Drawer(nesting, like or {})
    if nesting.main:
        placed = drawer.part(nesting.main)
    elif guides and symmetry is None:
        placed = drawer.scattered(nesting.outermost)
    else:
        placed = drawer.group(nesting.outermost, symmetry is not None)
    if guides:
        placed = drawer.guided(placed, guides)
    radius = float(abs(drawer.frame[0][0])) if nesting.main else None
    # The middle of a deeply nested diagram is squeezed by all the strands around it.
    shortest = min(length(p) / (2 if e in diagram.loops else 1) for e, p in placed.items())
    scale = max(1, (_SHORTEST_LABELLED if labels else _SHORTEST) / shortest)
    placed, radius = _mapped(placed, scale), radius and float(scale * radius)
    skeleton = Skeleton(diagram, list(placed), drawer.outer, symmetry)
    splines = dict(zip(placed, smoothed(skeleton, list(placed.values()))))
    if not _is_faithful(skeleton, list(splines.values()), radius):
        raise ValueError(TOO_DEEP)
    splines |= {e: splines[e][::-1] for e in diagram.loops if nesting.is_clockwise(e)}
    return Layout(splines, radius, float(scale))
