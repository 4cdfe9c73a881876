r"""
The map of a movie between the minimal complexes of two links.

For one step, the two diagrams are scanned side by side, and a map

    (stage of the source) ⊗ (pending atoms)  →  (stage of the target) ⊗ (pending atoms)

is carried along. It starts as the local map of the move, where the scans first differ. An atom
that the diagrams share is added to both sides by its identity. When all the atoms of a scan's next
piece are pending, they are absorbed: by the inclusion on the source's side, and by the retraction
on the target's. The orders are kept so close that only a few atoms are ever pending.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ...moves.film import Film
from ...moves.step import Transition
from .._data.frobenius import FrobeniusAlgebra
from ..complexes import GradedMap
from .assembly import Assembly, Atom, Extension, Placement, assembly, edges_of, tau_of
from .local import Outside, local_map
from .orders import inherited_order, orders_between
from .scans import KeptScan, open_ends, rare_collections, standard_scan
from .sigma import conjugate, restore_linearity


class _Transport:
    """One step of a movie, between a scan of its source (side 0) and one of its target (side 1)."""

    def __init__(
        self, step: Transition, below: KeptScan, above: KeptScan, equivariant: bool
    ) -> None:
        self.step, self.scans, self.equivariant = step, (below, above), equivariant
        self.outside = outside = Outside(below.algebra, step)
        self.tau = outside.tau_on_arcs() if equivariant else None
        shared = self._shared_stages()
        self.absorbed = [shared, shared]
        scanned = [atom for piece in below.order[:shared] for atom in piece]
        arc_at = dict(
            zip(edges_of(scanned), edges_of(map(outside.atom_of[0].__getitem__, scanned)))
        )
        ends = tuple(arc_at[e] for e in below.stages[shared].core.ends)
        # The arcs of the outside that are open, in the order of the ends of the map.
        self.ports = open_ends([*ends, *outside.legs], self.tau)
        self.sides = [self._assembly(side, outside.changed(side)) for side in (0, 1)]
        extension = Extension(*outside.placements(self.sides), outside.legs, (), self.ports, ends)
        self.map = extension(local_map(below.algebra, step, equivariant))

    def _shared_stages(self) -> int:
        """Count the stages that are the same complex, and that the move leaves alone."""
        below, above = self.scans
        touched = {e for part in self.step.before[1:] for e in part.edges.values()}
        for k, (stage, other) in enumerate(zip(below.stages[1:], above.stages[1:])):
            if (
                self.step.kind == "I"
                or stage is not other
                or any(self.outside.kept.get(atom) != atom for atom in stage.piece)
                or touched.intersection(edges_of(stage.piece)).difference(stage.core.ends)
            ):
                return k
        return min(len(below.order), len(above.order))

    def _assembly(self, side: int, pending: Iterable[Atom]) -> Assembly:
        scan, output = self.scans[side], map(self.outside.edge_of[side], self.ports)
        return assembly(
            scan.algebra, scan.stages[self.absorbed[side]].core, pending, output, scan.tau
        )

    def _add(self, atoms: Sequence[Atom]) -> None:
        """Add atoms of the outside to both sides."""
        legs, self.ports = self.ports, open_ends([*self.ports, *edges_of(atoms)], self.tau)
        places = []
        for side, (inner, edge) in enumerate(zip(self.sides, self.outside.edge_of)):
            self.sides[side] = self._assembly(
                side, [*inner.atoms, *(a.renamed(edge) for a in atoms)]
            )
            places.append(Placement(inner, self.sides[side], edge))
        self.map = Extension(places[0], places[1], legs, atoms, self.ports)(self.map)

    def _absorb(self, side: int) -> None:
        """Pass to the next stage of one side, whose atoms are all pending."""
        self.absorbed[side] += 1
        stage, larger = self.scans[side].stages[self.absorbed[side]], self.sides[side]
        rest = [atom for atom in larger.atoms if atom not in stage.piece]
        self.sides[side] = smaller = self._assembly(side, rest)
        before, after = Placement(stage.product, larger), Placement(stage.alone, smaller)
        frame = stage.core.ends, rest, larger.output
        if side == 1:
            self.map = (
                Extension(before, after, *frame)(stage.retraction(self.equivariant)) * self.map
            )
        else:
            j = stage.inclusion(self.equivariant)
            self.map *= Extension(after, before, *frame)(
                conjugate(j) if self.step.kind == "I" else j
            )

    def run(self) -> GradedMap:
        """Return the map between the last stages."""
        while missing := {
            side: [a for a in scan.order[self.absorbed[side]] if a not in self.sides[side].atoms]
            for side, scan in enumerate(self.scans)
            if self.absorbed[side] < len(scan.order)
        }:
            # A side that is ready goes first, and otherwise the one that lags.
            side = max(missing, key=lambda k: (not missing[k], len(self.sides[k].atoms), k))
            if missing[side]:
                self._add([self.outside.atom_of[side][atom] for atom in missing[side]])
            self._absorb(side)
        return restore_linearity(self.map) if self.step.kind == "I" else self.map


def _scans(
    algebra: FrobeniusAlgebra, film: Film, equivariant: bool
) -> Iterator[tuple[Transition, KeptScan, KeptScan]]:
    """Iterate over the steps with a scan of each side; the last ones only change the order."""
    scan, last = standard_scan(algebra, film.source), standard_scan(algebra, film.target)
    for step in film.steps:
        tau = tau_of(step.target.symmetry) if equivariant else None
        order = inherited_order(scan.order, Outside(algebra, step).kept, step.target.diagram, tau)
        yield step, scan, (scan := KeptScan(algebra, order, tau))
    standstill = Transition.renaming("isotopy", film.target, film.target)
    for order in list(orders_between(scan.order, last.order)) or [last.order]:
        tau = last.tau if equivariant or order == last.order else None
        yield standstill, scan, (scan := KeptScan(algebra, order, tau))


@rare_collections()
def transported_map(algebra: FrobeniusAlgebra, film: Film, equivariant: bool) -> GradedMap:
    """Return the map, or the τ-map, between the last stages of the standard scans of two links."""
    # The orders come from the larger end, so that it is the smaller one that has to be reordered.
    forwards = len(film.source.diagram.crossings) >= len(film.target.diagram.crossings)
    start = standard_scan(algebra, film.source if forwards else film.target)
    total = start.last.alone.viewed(equivariant).identity()
    for step, near, far in _scans(algebra, film if forwards else film.backwards(), equivariant):
        if forwards:
            total = _Transport(step, near, far, equivariant).run() * total
        else:
            total *= _Transport(step.inverse(), far, near, equivariant).run()
    return total
