r"""
The map of a move on the tangles in which it happens, and how those lie in the two diagrams.

The brackets of the two sides of a Reidemeister move reduce to the same minimal complex, whose only
automorphisms of degree 0 are scalars (they are *Kh-simple*). So the homotopy equivalence comes
from the two reductions, and its homotopies from small linear systems. None is typed in.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from ...diagrams.diagram import Diagram
from ...diagrams.involution import InvolutiveDiagram
from ...moves.rules import mirror_edge
from ...moves.step import Part, Transition
from .._data import matrices
from .._data.frobenius import FrobeniusAlgebra
from ..brackets import bracket, tau_bracket
from ..complexes import GradedMap
from ..maps import ComplexMap
from ..planar import PlanarArcDiagram
from .assembly import Assembly, Atom, Placement, Renaming, atoms_of, cube, morphism

Tangles = tuple[Diagram, ...]  # what is in each disk of a move

_PER_DISK = 1000  # side by side, edge e of disk k has the label k * _PER_DISK + e


def _tangles(parts: Sequence[Part]) -> Tangles:
    return tuple(part.tangle for part in parts[1:])


@lru_cache(1024)
def _side_by_side(tangles: Tangles) -> Diagram:
    renamed = [T.relabel({e: k * _PER_DISK + e for e in T.edges}) for k, T in enumerate(tangles)]
    crossings, signs, loops, ends, inward = (
        [x for T in renamed for x in getattr(T, field)]
        for field in ("crossings", "signs", "loops", "ends", "inward")
    )
    return Diagram(crossings, signs, loops, ends, inward, check=False)


def _symmetric(tangles: Tangles) -> InvolutiveDiagram:
    tau = {
        e: mirror_edge(e) if len(tangles) == 1 else _PER_DISK + e for T in tangles for e in T.edges
    }
    return InvolutiveDiagram(_side_by_side(tangles), tau)


@lru_cache(1024)
def _equivalence(
    algebra: FrobeniusAlgebra, first: Diagram, second: Diagram
) -> tuple[ComplexMap, ComplexMap]:
    """Return the homotopy equivalence of a Reidemeister move, and its inverse."""
    below, above = (bracket(tangle, algebra).reduce() for tangle in (first, second))
    (isomorphism,) = below.codomain()._Hom_(above.codomain()).chain_maps()
    forth = above.inclusion() * isomorphism * below.retraction()
    return forth, below.inclusion() * isomorphism.inverse() * above.retraction()


def _in_one_disk(algebra: FrobeniusAlgebra, before: Diagram, after: Diagram) -> ComplexMap:
    if not (before.crossings or after.crossings):
        # A saddle, a cup or a cap is one disk. The bit of a cap is 1 when it has no dot.
        disk = {(): {(): {len(before.loops): algebra.one}}}
        return morphism(bracket(before, algebra), bracket(after, algebra), disk)
    # One order for both directions, so that the signs of a move and of its inverse agree.
    if (before.crossings, before.ends) < (after.crossings, after.ends):
        return _equivalence(algebra, before, after)[0]
    return _equivalence(algebra, after, before)[1]


@lru_cache(1024)
def _in_the_disks(
    algebra: FrobeniusAlgebra, before: Tangles, after: Tangles, equivariant: bool
) -> GradedMap:
    A, B = (
        tau_bracket(_symmetric(T), algebra) if equivariant else bracket(_side_by_side(T), algebra)
        for T in (before, after)
    )
    if not before:
        return A.identity()
    f = _in_one_disk(algebra, before[0], after[0])
    if len(before) == 1:
        return A._Hom_(B).lift(f) if equivariant else f
    # Off the axis the map is f ⊗ τf, which is strictly equivariant.
    n = len(before[0].ends)
    both = PlanarArcDiagram([range(n), range(n, 2 * n)], range(2 * n), check=False)._map(
        [f, f.tau()]
    )
    return morphism(
        A, B, matrices.rename(both._matrix, lambda a: a[0] + a[1], lambda b: b[0] + b[1])
    )


def local_map(algebra: FrobeniusAlgebra, step: Transition, equivariant: bool) -> GradedMap:
    """Return the map, or the τ-map, of ``step`` between the brackets of what is in its disks."""
    return _in_the_disks(algebra, _tangles(step.before), _tangles(step.after), equivariant)


class Outside:
    """
    The part of a diagram that a move leaves alone, seen from the source (0) and the target (1).

    Its edges are called *arcs*, since an edge of either diagram may be made of several. For each
    side, ``edge_of`` has the edge of an arc, and ``atom_of`` finds its atoms by their names there.
    ``kept`` goes from the one name to the other.
    """

    def __init__(self, algebra: FrobeniusAlgebra, step: Transition) -> None:
        self.algebra, self.step, self.parts = algebra, step, (step.before, step.after)
        tangle, whole = step.before[0].tangle, len(step.source.diagram.ends)
        self.atoms, self.ends, self.legs = (
            atoms_of(tangle),
            tangle.ends[:whole],
            tangle.ends[whole:],
        )
        self.edge_of = [parts[0].edges.__getitem__ for parts in self.parts]
        self.atom_of = [{atom.renamed(edge): atom for atom in self.atoms} for edge in self.edge_of]
        self.kept = dict(zip(*self.atom_of))

    def changed(self, side: int) -> list[Atom]:
        """Return the atoms of one side that lie in the disks of the move."""
        still = self.step.target if side else self.step.source
        return [atom for atom in atoms_of(still.diagram) if atom not in self.atom_of[side]]

    def tau_on_arcs(self) -> Renaming:
        """Return τ on the arcs that reach a crossing, for an involutive move."""
        symmetry, (tangle, crossings, _) = self.step.source.symmetry, self.step.before[0]
        assert symmetry is not None
        arc_at = {
            (x, k): arc
            for x, arcs in zip(crossings, tangle.crossings)
            for k, arc in enumerate(arcs)
        }
        return {arc: arc_at[symmetry.dart_image(dart)] for dart, arc in arc_at.items()}

    def placements(self, outer: Sequence[Assembly]) -> tuple[Placement, Placement]:
        """Return how the two sides of the local map lie in two assemblies."""

        def placed(side: int) -> Placement:
            parts = self.parts[side]
            inner = cube(self.algebra, _side_by_side(_tangles(parts)))
            return Placement(
                inner,
                outer[side],
                self.edge_of[side],
                lambda e: parts[1 + e // _PER_DISK].edges[e % _PER_DISK],
            )

        return placed(0), placed(1)
