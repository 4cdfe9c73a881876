r"""
The map of a move, on the tangle in which it happens.

The brackets of the two sides of a Reidemeister move reduce to the same minimal complex, whose only
automorphisms of degree 0 are scalars (they are *Kh-simple*). So the homotopy equivalence comes
from the two reductions, and its homotopies from small linear systems. None is typed in.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from ...diagrams.diagram import Diagram
from ...diagrams.involution import InvolutiveDiagram
from ...moves.rules import mirror_edge
from ...moves.step import Part, Step
from .._data import matrices
from .._data.frobenius import FrobeniusAlgebra
from .._data.matrices import Matrix
from ..brackets import bracket, tau_bracket
from .products import Arrow, Block, Product, glue

Tangles = tuple[Diagram, ...]  # what is in each disk of a move

_LABELS_PER_DISK = 1000


def local_label(disk: int, edge: int) -> int:
    """Return the label of an edge of one disk, when the disks are put side by side."""
    return disk * _LABELS_PER_DISK + edge


def _tangles(parts: Sequence[Part]) -> Tangles:
    return tuple(part.tangle for part in parts[1:])


def _renamed(tangles: Tangles) -> list[Diagram]:
    return [
        tangle.relabel({e: local_label(k, e) for e in tangle.edges})
        for k, tangle in enumerate(tangles)
    ]


def _side_by_side(tangles: Tangles) -> Diagram:
    fields = ("crossings", "signs", "loops", "ends", "inward")
    renamed = _renamed(tangles)
    crossings, signs, loops, ends, inward = (
        [x for t in renamed for x in getattr(t, field)] for field in fields
    )
    return Diagram(crossings, signs, loops, ends, inward, check=False)


def _symmetric(tangles: Tangles) -> InvolutiveDiagram:
    if len(tangles) == 1:
        return InvolutiveDiagram(tangles[0], {e: mirror_edge(e) for e in tangles[0].edges})
    return InvolutiveDiagram(
        _side_by_side(tangles), {e: local_label(1, e) for t in tangles for e in t.edges}
    )


@lru_cache(1024)
def _equivalence(
    algebra: FrobeniusAlgebra, first: Diagram, second: Diagram
) -> tuple[Matrix, Matrix]:
    """Return the homotopy equivalence of a Reidemeister move, and its inverse."""
    below, above = (bracket(tangle, algebra).reduce() for tangle in (first, second))
    (isomorphism,) = below.codomain()._Hom_(above.codomain()).chain_maps()
    forth = above.inclusion() * isomorphism * below.retraction()
    back = below.inclusion() * isomorphism.inverse() * above.retraction()
    return forth._matrix, back._matrix


def _in_one_disk(algebra: FrobeniusAlgebra, before: Diagram, after: Diagram) -> Matrix:
    if not (before.crossings or after.crossings):
        # A saddle, a cup or a cap is one disk. The bit of a cap is 1 when it has no dot.
        return {(): {(): {len(before.loops): algebra.one}}}
    # One order for both directions, so that the signs of a move and of its inverse agree.
    if (before.crossings, before.ends) < (after.crossings, after.ends):
        return _equivalence(algebra, before, after)[0]
    return _equivalence(algebra, after, before)[1]


@lru_cache(1024)
def _arrow(algebra: FrobeniusAlgebra, before: Tangles, after: Tangles, equivariant: bool) -> Arrow:
    source, target = (
        Product.bracket(algebra, _side_by_side(tangles)) for tangles in (before, after)
    )
    if len(before) == 1:
        f = _in_one_disk(algebra, before[0], after[0])
        if not equivariant:
            return Arrow(source, target, f)
        A, B = (tau_bracket(_symmetric(tangles), algebra) for tangles in (before, after))
        return Arrow(
            source,
            target,
            f,
            A._Hom_(B).lift(A.complex()._Hom_(B.complex())._new(f)).pair()[1]._matrix,
        )

    # Off the axis the map is f ⊗ τf, which is strictly equivariant.
    blocks: list[Block] = []
    for old, new in zip(_renamed(before), _renamed(after)):
        below, above = Product.bracket(algebra, old).view(), Product.bracket(algebra, new).view()
        if blocks:
            f = matrices.reflect(
                blocks[0].source.objects, blocks[0].target.objects, blocks[0].matrix
            )
        else:
            f = _in_one_disk(algebra, before[0], after[0])
        first = sum(len(block.ends) for block in blocks)
        blocks.append(Block(f, below, above, tuple(range(first, first + len(old.ends)))))
    f = glue(blocks, range(len(source.output)), (), source, target)
    return Arrow(source, target, f, {} if equivariant else None)


def local_arrow(algebra: FrobeniusAlgebra, step: Step, equivariant: bool) -> Arrow:
    """Return the map, or the τ-map, of ``step`` between the brackets of what is in its disks."""
    return _arrow(algebra, _tangles(step.before), _tangles(step.after), equivariant)


def as_map(arrow: Arrow, source: Any, target: Any) -> Any:
    """Return an arrow as a map between these complexes, or as a τ-map between these τ-complexes."""
    if arrow.F is None:
        return source._Hom_(target)._new(arrow.f)
    A, B = source.complex(), target.complex()
    return source._Hom_(target)._new(A._Hom_(B)._new(arrow.f), A._Hom_(B.tau())._new(arrow.F))


def local_map(algebra: FrobeniusAlgebra, step: Step, equivariant: bool) -> Any:
    """Return :func:`local_arrow` as a morphism of Kob(B), or of its τ-complexes."""
    source, target = (
        tau_bracket(_symmetric(tangles), algebra)
        if equivariant
        else bracket(_side_by_side(tangles), algebra)
        for tangles in (_tangles(step.before), _tangles(step.after))
    )
    return as_map(local_arrow(algebra, step, equivariant), source, target)
