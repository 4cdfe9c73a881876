r"""
The map of a movie between the minimal complexes of two links.

For one step, the two diagrams are scanned side by side, and a map

    (stage of the source) ⊗ (pending cells)  →  (stage of the target) ⊗ (pending cells)

is carried along. It starts as the local map of the move, where the scans first differ. A cell
that the diagrams share is added to both sides by its identity. When all the cells of a scan's next
piece are pending, they are absorbed: by the inclusion on the source's side, and by the retraction
on the target's. The orders are kept so close that only a few cells are ever pending.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce

from ...moves.step import Step
from ...moves.still import Still
from .._data import matrices
from .._data.frobenius import FrobeniusAlgebra
from .local import local_arrow
from .outside import Outside
from .products import Arrow, Block, Cell, Product, crossing_block, glue
from .scans import (
    Scan,
    Stage,
    edges_of,
    inherited_order,
    loops_of,
    open_ends,
    orders_between,
    standard_scan,
)
from .sigma import conjugate, restore_linearity


def _identity(stage: Stage, equivariant: bool) -> Arrow:
    one = matrices.identity(stage.algebra, stage.alone.objects)
    return Arrow(stage.alone, stage.alone, one, {} if equivariant else None)


def _beside(
    arrow: Arrow, source: Product, target: Product, rest: Sequence[Cell], scan: Scan
) -> Arrow:
    """Return the product of ``arrow`` with the identity of the cells ``rest``."""
    if (arrow.source.cells, arrow.target.cells, arrow.source.output) == (
        source.cells,
        target.cells,
        source.output,
    ):
        return arrow
    algebra, crossings = source.algebra, [cell for cell in rest if cell.sign]
    plain, twisted = arrow.blocks(arrow.source.output)
    frame = (source.output, loops_of(rest), source, target)
    f = glue([plain, *(crossing_block(algebra, c.edges, c, c) for c in crossings)], *frame)
    if not arrow.F or scan.turn is None:
        return Arrow(source, target, f, arrow.F)
    blocks = [twisted, *(scan.turn.block(algebra, cell) for cell in crossings)]
    return Arrow(source, target, f, glue(blocks, *frame, target_edge=scan.turn.edges.__getitem__))


class _Transport:
    """One step of a movie, between a scan of its source and a scan of its target."""

    def __init__(self, step: Step, below: Scan, above: Scan, equivariant: bool) -> None:
        self.step, self.scans, self.equivariant = step, (below, above), equivariant
        self.outside = outside = Outside(step, equivariant)
        shared = self._shared_stages()
        self.absorbed = [shared, shared]
        stage = below.stages[shared]
        cells = [outside.below[cell] for piece in below.order[:shared] for cell in piece]
        arc_at = {
            e: arc for cell in cells for e, arc in zip(outside.in_source(cell).edges, cell.edges)
        }
        ends = tuple(arc_at[e] for e in stage.ends)

        # The arcs of the outside that are open, in the order of the ends of the map.
        self.ports = open_ends([*ends, *outside.legs], outside.arc_image)
        local = local_arrow(below.algebra, step, equivariant)
        source, target = self._products(outside.changed)
        plain, twisted = local.blocks(outside.legs, *outside.local_edges)
        view = stage.alone.view()
        f = outside.glue(
            [Block(_identity(stage, False).f, view, view, ends), plain],
            self.ports,
            (),
            source,
            target,
        )
        F = local.F and outside.glue(
            [stage.isomorphism_block(ends), twisted], self.ports, (), source, target, True
        )
        self.arrow = Arrow(source, target, f, F)

    def _shared_stages(self) -> int:
        """Count the stages that are the same complex, and that the move leaves alone."""
        if self.step.kind == "I":
            return 0
        outside, (below, above) = self.outside, self.scans
        touched = {e for part in self.step.before[1:] for e in part.edges.values()}
        for k, (stage, other) in enumerate(zip(below.stages[1:], above.stages[1:])):
            if (
                stage is not other
                or any(outside.kept.get(cell) != cell for cell in stage.piece)
                or touched.intersection(edges_of(stage.piece)).difference(stage.ends)
            ):
                return k
        return min(len(below.order), len(above.order))

    def _product(self, side: int, pending: Iterable[Cell]) -> Product:
        stage = self.scans[side].stages[self.absorbed[side]]
        return stage.with_cells(pending, map(self.outside.edge_maps[side], self.ports))

    def _products(self, pending: Sequence[Iterable[Cell]]) -> tuple[Product, Product]:
        return self._product(0, pending[0]), self._product(1, pending[1])

    def _add(self, cells: Sequence[Cell]) -> None:
        """Add cells of the outside to both sides."""
        outside, arrow = self.outside, self.arrow
        plain, twisted = arrow.blocks(self.ports)
        self.ports = open_ends([*self.ports, *edges_of(cells)], outside.arc_image)
        source, target = self._products(
            (
                [*arrow.source.cells, *map(outside.in_source, cells)],
                [*arrow.target.cells, *map(outside.in_target, cells)],
            )
        )
        f = outside.glue([plain], self.ports, cells, source, target)
        F = arrow.F and outside.glue([twisted], self.ports, cells, source, target, True)
        self.arrow = Arrow(source, target, f, F)

    def _absorb(self, side: int) -> None:
        scan, product = self.scans[side], self.arrow[side]
        assert isinstance(product, Product)
        self.absorbed[side] += 1
        stage = scan.stages[self.absorbed[side]]
        rest = [cell for cell in product.cells if cell not in stage.piece]
        smaller = self._product(side, rest)
        if side == 1:
            self.arrow = self.arrow.then(
                _beside(stage.retraction(self.equivariant), product, smaller, rest, scan)
            )
            return
        inclusion = stage.inclusion(self.equivariant)
        if self.step.kind == "I":
            inclusion = conjugate(inclusion)
        self.arrow = _beside(inclusion, smaller, product, rest, scan).then(self.arrow)

    def run(self) -> Arrow:
        """Return the map between the last stages."""
        while True:
            pending = (self.arrow.source.cells, self.arrow.target.cells)
            missing = {
                side: [
                    cell for cell in scan.order[self.absorbed[side]] if cell not in pending[side]
                ]
                for side, scan in enumerate(self.scans)
                if self.absorbed[side] < len(scan.order)
            }
            if not missing:
                return restore_linearity(self.arrow) if self.step.kind == "I" else self.arrow
            # A side that is ready goes first, and otherwise the one that lags.
            side = max(missing, key=lambda side: (not missing[side], len(pending[side]), side))
            if missing[side]:
                self._add(
                    [(self.outside.below, self.outside.above)[side][cell] for cell in missing[side]]
                )
            self._absorb(side)


def _transport(step: Step, below: Scan, above: Scan, equivariant: bool) -> Arrow:
    if equivariant:
        below.prepare_isomorphisms()
        above.prepare_isomorphisms()
    return _Transport(step, below, above, equivariant).run()


def _scans(
    steps: Sequence[Step], first: Scan, last: Scan, end: Still, equivariant: bool
) -> Iterable[tuple[Step, Scan, Scan]]:
    """Iterate over the steps with a scan of each side; the last ones only change the order."""
    scan = first
    for step in steps:
        symmetry = step.target.symmetry if equivariant else None
        outside = Outside(step, equivariant)
        order = inherited_order(scan.order, outside.kept, step.target.diagram, outside.turn)
        following = Scan(first.algebra, step.target.diagram, order, symmetry, like=scan)
        yield step, scan, following
        scan = following
    standstill = Step.renaming("isotopy", end, end)
    for order in orders_between(scan.order, last.order):
        symmetry = last.symmetry if equivariant else None
        following = (
            last
            if order == last.order
            else Scan(first.algebra, last.diagram, order, symmetry, like=scan)
        )
        yield standstill, scan, following
        scan = following


def movie_arrow(
    algebra: FrobeniusAlgebra,
    source: Still,
    steps: Sequence[Step],
    target: Still,
    equivariant: bool,
) -> Arrow:
    """Return the map, or the τ-map, between the last stages of the standard scans of two links."""
    below, above = standard_scan(algebra, source), standard_scan(algebra, target)
    # The orders come from the larger end, so that it is the smaller one that has to be reordered.
    if len(source.diagram.crossings) >= len(target.diagram.crossings):
        arrows = (
            _transport(*found, equivariant)
            for found in _scans(steps, below, above, target, equivariant)
        )
        return reduce(Arrow.then, arrows, _identity(below.last, equivariant))
    backwards = _scans(
        [step.inverse() for step in reversed(steps)], above, below, source, equivariant
    )
    arrows = (
        _transport(step.inverse(), earlier, later, equivariant)
        for step, later, earlier in backwards
    )
    return reduce(
        lambda total, arrow: arrow.then(total), arrows, _identity(above.last, equivariant)
    )
