"""
Let a drawing relax like a springy wire that lies on a table and cannot pass through itself.

The energy charges for length, for bending, for crossings that are not at right angles, and for
strands that come close, and perhaps for leaving their guides. We minimise it by Gauss-Newton steps
among the symmetric drawings, and accept a step only if the drawing still shows the same diagram.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu
from scipy.spatial import KDTree

from .mesh import Array, Mesh, Skeleton, tree

SPACING = 0.4  # between the nodes of a strand
_CLEARANCE = 1.25  # strands closer than this repel each other
_LEAST_SEGMENTS = 4
_REFINEMENTS = (8, 40, 100)  # the most nodes, on average, for a segment of the first drawing
_TENSION = 0.7
# The weights of the other terms, against 1 for bending.
_ROUNDNESS, _EVENNESS, _SQUARENESS, _REPULSION = 3.0, 2.0, 1.8, 3.0
_MOST_ROUNDS, _STEPS_PER_ROUND = 60, 6

# Residuals r (the energy has r²), the nodes on which each depends, and its gradient at each node.
Term = tuple[Array, Array, Array]


class Guide(NamedTuple):
    """Pulls a curve to the nearest of some ``polygons``; if ``rigid``, node by node to one."""

    polygons: Sequence[Array]
    weight: float
    rigid: bool = False


class _Pull:
    """The energy with which guides hold the curves of one mesh."""

    def __init__(self, mesh: Mesh, guides: Sequence[Guide | None]) -> None:
        # A third coordinate keeps the guides apart, so that one search serves them all.
        held, tracks, level = [], [], 0.0
        for path, guide in zip(mesh.paths, guides):
            if guide is None:
                continue
            levels = level + 1e4 * np.arange(len(path)) * guide.rigid
            held.append([path, levels, np.full(len(path), guide.weight)])
            if guide.rigid:
                places = resampled(guide.polygons[0], len(path) - 1)
                tracks.append([places, 0 * places, levels])
            for polygon in () if guide.rigid else guide.polygons:
                fine = resampled(polygon, int(length(polygon) / 0.1) + 1)
                tracks.append([fine[:-1], np.diff(fine), np.full(len(fine) - 1, level)])
            level = levels[-1] + 1e4
        nodes, self.levels, self.weights = np.hstack(held)
        self.nodes = nodes.astype(int)
        self.starts, self.steps, levels = np.hstack(tracks)
        middles = self.starts + self.steps / 2
        self.search = KDTree(np.column_stack([middles.real, middles.imag, levels.real]))

    def squares(self, points: Array) -> Iterator[Term]:
        z = points[self.nodes]
        nearest = self.search.query(np.column_stack([z.real, z.imag, self.levels]))[1]
        start, step = self.starts[nearest], self.steps[nearest]
        is_point = step == 0
        step = np.where(is_point, 1, step)
        along, unit = ((z - start) / step).real, step / abs(step)
        away = (z - start - np.clip(along, 0, 1) * step * ~is_point) / unit
        yield self.weights * away.imag, self.nodes[None], (self.weights * 1j * unit)[None]
        weights = self.weights * (is_point | (abs(along - 0.5) > 1))  # elsewhere it slides freely
        yield weights * away.real, self.nodes[None], (weights * unit)[None]


def _turning(points: Array, nodes: Array) -> tuple[Array, Array]:
    """Return log(v/u) for the segments u, v between three nodes, and its complex derivatives."""
    a, b, c = points[nodes]
    u, v = b - a, c - b
    return np.log(v / u), np.array([1 / u, -1 / u - 1 / v, 1 / v])


def _curvature(points: Array, nodes: Array, power: float) -> tuple[Array, Array]:
    """Return the turn between three nodes over a power of the length, and its gradient."""
    turn, derivative = _turning(points, nodes)
    a, b, c = points[nodes]
    length = (abs(b - a) + abs(c - b)) / 2
    u, v = (b - a) / abs(b - a), (c - b) / abs(c - b)
    stretch = np.array([-u, u - v, v]) / (2 * length)
    gradient = 1j * derivative.conj() - power * turn.imag * stretch
    return turn.imag / length**power, gradient / length**power


class _Wire:
    """The energy of the drawings of one mesh."""

    def __init__(self, mesh: Mesh, guides: Sequence[Guide | None]) -> None:
        self.mesh = mesh
        self.pull = _Pull(mesh, guides) if any(guides) else None
        self.segments, self.bends, self.arcs = mesh.runs(2), mesh.runs(3), mesh.runs(4)
        self.inner_bends = mesh.runs(3, through_crossings=False)
        # Nodes that are a few steps apart in the graph cannot keep the whole clearance.
        step = sparse.csr_matrix(
            (np.ones(mesh.segments.shape[1]), tuple(mesh.segments)), (mesh.size,) * 2
        )
        self._parts, self._part_of = connected_components(step, directed=False)
        within = sparse.identity(mesh.size, format="csr")
        step, count = step + step.T + within, within
        reach = int(_CLEARANCE / (0.6 * SPACING))
        for _ in range(reach):
            within = (within @ step).sign()
            count = count + within
        count.sort_indices()
        count = count.tocoo()
        self._pairs = count.row.astype(np.int64) * mesh.size + count.col
        self._room = 0.6 * SPACING * (reach + 1 - count.data)

    def _clearance(self, first: Array, second: Array) -> Array:
        pairs = first * self.mesh.size + second
        at = np.searchsorted(self._pairs, pairs)
        return np.where(self._pairs[at] == pairs, self._room[at], _CLEARANCE)

    def _repulsion(self, points: Array) -> Term:
        start, end = points[self.mesh.segments]
        radius = _CLEARANCE + abs(end - start).max() / 2
        near = tree(points).sparse_distance_matrix(
            tree((start + end) / 2), radius, output_type="ndarray"
        )
        nodes = np.vstack([near["i"], self.mesh.segments[:, near["j"]]]).astype(np.int64)
        room = np.minimum(self._clearance(nodes[0], nodes[1]), self._clearance(nodes[0], nodes[2]))
        p, a, b = points[nodes]
        t = np.clip(((p - a) / (b - a)).real, 0, 1)
        away = p - a - t * (b - a)
        close = abs(away) < room
        t, away, room = t[close], away[close], room[close]
        gradient = -_REPULSION / away.conj() * np.array([np.ones_like(t), t - 1, -t])
        return _REPULSION * np.log(room / abs(away)), nodes[:, close], gradient

    def _squares(self, points: Array) -> Iterator[Term]:
        bend, gradient = _curvature(points, self.bends, 0.5)
        yield bend, self.bends, gradient
        before, after = _curvature(points, self.arcs[:3], 1), _curvature(points, self.arcs[1:], 1)
        weight = _ROUNDNESS * SPACING
        nodes = np.vstack([self.arcs[:3], self.arcs[1:]])
        yield weight * (after[0] - before[0]), nodes, weight * np.vstack([-before[1], after[1]])
        turn, derivative = _turning(points, self.inner_bends)
        yield _EVENNESS * turn.real, self.inner_bends, _EVENNESS * derivative.conj()
        corners = self.mesh.right_angles[[1, 0, 2]]
        turn, derivative = _turning(points, corners)
        angle = (turn.imag + np.pi) % (2 * np.pi)
        yield _SQUARENESS * (angle - np.pi / 2), corners, _SQUARENESS * 1j * derivative.conj()
        yield self._repulsion(points)
        if self.pull:
            yield from self.pull.squares(points)

    def energy(self, points: Array) -> float:
        start, end = points[self.segments]
        return _TENSION * abs(end - start).sum() + sum(r @ r for r, _, _ in self._squares(points))

    def _direction(self, points: Array) -> Array:
        """Return the Gauss-Newton step."""
        terms = list(self._squares(points))
        # To first order a segment's length is the energy of a spring with this stiffness.
        start, end = points[self.segments]
        stiffness = np.sqrt(_TENSION / (2 * abs(end - start)))
        for unit in (1 + 0j, 1j):
            stretch = stiffness * ((end - start) / unit).real
            terms.append((stretch, self.segments, unit * np.array([-stiffness, stiffness])))
        residuals = np.concatenate([r for r, _, _ in terms])
        widths = np.concatenate([np.full(len(r), len(nodes)) for r, nodes, _ in terms])
        columns = np.concatenate([nodes.T.ravel() for _, nodes, _ in terms])
        values = np.concatenate([gradient.T.ravel().conj() for _, _, gradient in terms])
        rows = np.concatenate([[0], np.cumsum(widths)])
        by_node = sparse.csr_matrix((values, columns, rows), (len(residuals), self.mesh.size))
        jacobian = (by_node @ self.mesh.motions).real
        hessian = jacobian.T @ jacobian + 1e-3 * sparse.identity(jacobian.shape[1])
        factors = splu(hessian.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0)
        return -(self.mesh.motions @ factors.solve(jacobian.T @ residuals))

    def _safe_distance(self, points: Array) -> float:
        """Return how far all the nodes can move without one part passing through another."""
        if self._parts == 1:
            return np.inf
        residuals, nodes, _ = self._repulsion(points)
        between = residuals[self._part_of[nodes[0]] != self._part_of[nodes[1]]]
        return 0.45 * _CLEARANCE * np.exp(-between.max(initial=0) / _REPULSION)

    def descend(self, points: Array, steps: int) -> tuple[Array, float]:
        """Return a better drawing, and the fraction of the energy that it saves."""
        first = energy = self.energy(points)
        size = 1.0
        for _ in range(steps):
            direction = self._direction(points)
            strain = abs(np.subtract(*direction[self.mesh.segments])).max()
            size = min(2 * size, 2.0, SPACING / max(strain, 1e-9))
            size = min(size, self._safe_distance(points) / max(abs(direction).max(), 1e-9))
            for _ in range(20):
                trial = self.mesh.symmetrized(points + size * direction)
                if self.mesh.is_faithful(trial) and (lower := self.energy(trial)) < energy:
                    points, energy = trial, lower
                    break
                size /= 2
            else:
                break
        return points, 1 - energy / first


def length(polygon: Array) -> float:
    """Return the length of a polygonal path."""
    return abs(np.diff(polygon)).sum()


def resampled(polygon: Array, count: int) -> Array:
    """Return the path with ``count`` equal steps, and with exactly the same ends."""
    along = np.concatenate([[0], np.cumsum(abs(np.diff(polygon)))])
    return np.interp(np.linspace(0, along[-1], count + 1), along, polygon)


def _meshed(skeleton: Skeleton, polygons: Sequence[Array]) -> tuple[Mesh, Array]:
    mesh = Mesh(skeleton, [len(polygon) - 1 for polygon in polygons])
    return mesh, mesh.points(polygons)


def _remeshed(mesh: Mesh, points: Array) -> tuple[Mesh, Array]:
    """Return the drawing with its nodes about ``SPACING`` apart, if that keeps it faithful."""
    skeleton, old = mesh.skeleton, mesh.polygons(points)
    counts = [len(polygon) - 1 for polygon in old]
    wanted = np.array(list(map(length, old))) / SPACING
    fixed = np.zeros(len(old), dtype=bool)
    if skeleton.mirror is not None:
        images = np.array([c for c, _ in skeleton.mirror])
        wanted, fixed = (wanted + wanted[images]) / 2, images == np.arange(len(old))
    # A curve that the axis crosses keeps a node on the axis.
    new = np.maximum(np.where(fixed, 2 * np.round(wanted / 2), np.round(wanted)), _LEAST_SEGMENTS)
    new = np.where(abs(wanted - counts) > 0.7 + 0.05 * wanted, new, counts).astype(int)
    if (new == counts).all():
        return mesh, points
    evened = [p if n == len(p) - 1 else resampled(p, n) for p, n in zip(old, new)]
    bisected = [
        np.interp(np.arange(2 * len(p) - 1) / 2, np.arange(len(p)), p) if n >= 1.5 * len(p) else p
        for p, n in zip(old, new)
    ]
    for polygons in (evened, bisected):
        finer, drawing = _meshed(skeleton, polygons)
        if skeleton.frame:
            nodes, places = finer.frame()
            drawing[nodes] = abs(old[-1][0]) * places
        if finer.is_faithful(drawing):
            return finer, drawing
    return mesh, points


def is_drawing(skeleton: Skeleton, polygons: Sequence[Array]) -> bool:
    """Return whether the polygons show the skeleton faithfully."""
    mesh, points = _meshed(skeleton, polygons)
    return mesh.is_faithful(points)


def energy_of(skeleton: Skeleton, polygons: Sequence[Array]) -> float:
    """Return the energy of a drawing without guides."""
    mesh, points = _meshed(skeleton, polygons)
    return _Wire(mesh, ()).energy(points)


def relax(
    skeleton: Skeleton, polygons: Sequence[Array], guides: Sequence[Guide | None] = ()
) -> list[Array]:
    """Return the curves of a pleasing drawing, given those of a faithful one and their guides."""
    mesh, points = _meshed(skeleton, polygons)
    wire = None
    for _ in range(_MOST_ROUNDS):
        mesh, points = _remeshed(mesh, points)
        if wire is None or wire.mesh is not mesh:
            wire = _Wire(mesh, guides)
        points, saved = wire.descend(points, _STEPS_PER_ROUND)
        if saved < 1e-3:
            break
    return mesh.polygons(points)


def _lengths(polygons: Sequence[Array]) -> Array:
    return abs(np.concatenate([np.diff(polygon) for polygon in polygons]))


def unfold(skeleton: Skeleton, polygons: Sequence[Array]) -> list[Array]:
    """Relax a drawing of unknown scale."""
    lengths = _lengths(polygons)
    short = np.quantile(lengths, 0.3)
    # Nested regions start exponentially small. To scale them up at once would take millions of
    # nodes for the rest, so they are left to grow, and get more room only if they do not.
    for refinement in _REFINEMENTS:
        unit = max(short, lengths.mean() / refinement)
        curves = relax(skeleton, [polygon * (SPACING / unit) for polygon in polygons])
        if unit == short or _lengths(curves).min() > SPACING / 100:
            break
    return curves
