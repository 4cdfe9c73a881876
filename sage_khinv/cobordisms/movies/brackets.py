"""The maps of moves between whole brackets, as the paper defines them. These are cubes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ...moves.step import Step
from ...moves.still import Still
from .._data.frobenius import FrobeniusAlgebra
from ..brackets import bracket, tau_bracket
from .local import as_map, local_arrow, local_map
from .outside import Outside
from .products import Arrow, Product
from .sigma import sigma


class HomotopyEquivalence(NamedTuple):
    r"""
    Maps `f` and `g` with `gf - 1 = [d, h]` and `fg - 1 = [d, h']`.

    For an involutive move each of the four is a τ-map, whose ``pair()`` is `(f, F)`, `(g, G)`,
    `(h, H)` and `(h', H')`, as in the proof of the paper's invariance of `[T]^\tau`.
    """

    f: Any
    g: Any
    h: Any
    h_prime: Any


def bracket_of(algebra: FrobeniusAlgebra, still: Still, equivariant: bool) -> Any:
    if equivariant and still.symmetry is not None:
        return tau_bracket(still.symmetry, algebra)
    return bracket(still.diagram, algebra)


def _extended(local: Arrow, step: Step) -> Any:
    """Return the product of a map in the disks of ``step`` with the identity outside them."""
    algebra, equivariant = local.source.algebra, local.F is not None
    complexes = [bracket_of(algebra, still, equivariant) for still in (step.source, step.target)]
    source, target = (
        Product.bracket(algebra, still.diagram) for still in (step.source, step.target)
    )
    outside = Outside(step, equivariant)
    plain, twisted = local.blocks(outside.legs, *outside.local_edges)
    frame = (outside.ends, outside.cells, source, target)
    f = sigma(algebra, source.objects) if step.kind == "I" else outside.glue([plain], *frame)
    F = local.F and outside.glue([twisted], *frame, twisted=True)
    return as_map(Arrow(source, target, f, F), *complexes)


def bracket_map(
    algebra: FrobeniusAlgebra, source: Still, steps: Sequence[Step], equivariant: bool
) -> Any:
    r"""Return `[S]`, or `[S]^\tau`, for the movie that starts at ``source``."""
    total = bracket_of(algebra, source, equivariant).identity()
    for step in steps:
        total = _extended(local_arrow(algebra, step, equivariant), step) * total
    return total


def homotopy_equivalence(
    algebra: FrobeniusAlgebra, step: Step, equivariant: bool, local: bool
) -> HomotopyEquivalence:
    """Return the maps of an isotopy move, between the whole brackets or those inside its disks."""
    steps = (step, step.inverse())
    if step.kind in ("I", "isotopy"):
        f, g = (bracket_map(algebra, s.source, [s], equivariant) for s in steps)
        return HomotopyEquivalence(f, g, (g * f).parent().zero(), (f * g).parent().zero())
    f, g = (local_map(algebra, s, equivariant) for s in steps)
    homotopies = [loop.homotopy_to(loop.domain().identity()) for loop in (g * f, f * g)]
    if local:
        return HomotopyEquivalence(f, g, *homotopies)
    maps, extended = [], []
    for s, h in zip(steps, homotopies):
        arrow = local_arrow(algebra, s, equivariant)
        maps.append(_extended(arrow, s))
        entries = [u._matrix for u in (h.pair() if equivariant else [h])]
        standstill = Step(s.kind, s.source, s.source, s.before, s.before)
        extended.append(_extended(Arrow(arrow.source, arrow.source, *entries), standstill))
    return HomotopyEquivalence(*maps, *extended)
