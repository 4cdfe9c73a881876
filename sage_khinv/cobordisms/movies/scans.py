r"""
Reducing the bracket of a link piece by piece, with the retraction of every stage kept.

A stage is the minimal complex `A'` of the assembly `P` of the previous stage and a few atoms. If
the pieces are symmetric, it carries a chain map `i' = \tau(r)\, i\, \iota \colon A' \to \tau A'`.
This is an involution only up to homotopy, which is all that the cone needs.
"""

from __future__ import annotations

import gc
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache

from sage.all import cached_method

from ...diagrams.diagram import Diagram
from ...diagrams.involution import InvolutiveDiagram
from ...moves.still import Still
from .._data import matrices
from .._data.frobenius import FrobeniusAlgebra
from ..category import _unique
from ..complexes import Complex, GradedMap
from ..kob import Kob
from ..maps import ComplexMap
from ..tau_complex import TauComplex
from .assembly import Core, Ends, Renaming, assembly, edges_of, morphism, restricted, tau_of
from .orders import Order, Piece, standard_order


@contextmanager
def rare_collections() -> Iterator[None]:
    """
    Run Python's garbage collector less often.

    Sage's parents are cyclic, so each stage waits for it. At the default rate the stages live long
    enough to set off passes over all of Sage, which then take a third of the time.
    """
    young, *older = gc.get_threshold()
    gc.set_threshold(young and max(young, 20_000), *older)
    try:
        yield
    finally:
        gc.set_threshold(young, *older)


def open_ends(labels: Iterable[int], tau: Renaming | None) -> Ends:
    """Return the labels that occur once, in an order that τ reverses."""
    ends = sorted(e for e, count in Counter(labels).items() if count == 1)
    half = [e for e in ends if tau and e < tau[e]]
    return (*half, *(tau[e] for e in reversed(half))) if tau else tuple(ends)


class ReducedPart:
    """A stage: ``previous`` and ``piece``, glued to ``product`` and reduced to ``core``."""

    def __init__(
        self,
        algebra: FrobeniusAlgebra,
        previous: ReducedPart | None,
        piece: Piece,
        tau: Renaming | None,
    ) -> None:
        self.previous, self.piece = previous, piece
        core = previous.core if previous else None
        ends = open_ends([*(core.ends if core else ()), *edges_of(piece)], tau)
        self.product = assembly(algebra, core, piece, ends, tau)
        self.reduction = R = self.product.reduce(relabel=True)
        i = None if tau is None else self._around(R.retraction(), R.inclusion())
        self.core: Core = Core(R.codomain(), ends, i)
        self.alone = assembly(algebra, self.core, (), ends, tau)

    def _around(self, after: ComplexMap, before: ComplexMap) -> ComplexMap:
        return after.tau() * (self.product.symmetric.isomorphism() * before)

    @cached_method
    def inclusion(self, equivariant: bool) -> GradedMap:
        r"""Return ι, or the τ-map `(\iota, \tau(\eta)\, i\, \iota)`, where η is the homotopy."""
        j = self.reduction.inclusion()
        maps = [j, self._around(self.reduction.homotopy(), j)] if equivariant else [j]
        parts = ({(a,): row for a, row in f._matrix.items()} for f in maps)
        return morphism(self.alone.viewed(equivariant), self.product.viewed(equivariant), *parts)

    @cached_method
    def retraction(self, equivariant: bool) -> GradedMap:
        r"""Return `r`, or the τ-map `(r, \tau(r)\, i\, \eta)`."""
        r = self.reduction.retraction()
        maps = [r, self._around(r, self.reduction.homotopy())] if equivariant else [r]
        parts = (matrices.rename(f._matrix, lambda a: a, lambda b: (b,)) for f in maps)
        return morphism(self.product.viewed(equivariant), self.alone.viewed(equivariant), *parts)


class KeptScan:
    """The stages of a diagram in one order. Living scans that begin alike share those stages."""

    def __init__(self, algebra: FrobeniusAlgebra, order: Order, tau: Renaming | None) -> None:
        self.algebra, self.order, self.tau = algebra, list(order), tau
        self.stages: list[ReducedPart] = []
        for piece in ((), *order):
            self.stages.append(self._after(self.stages[-1] if self.stages else None, piece))
        self.last = self.stages[-1]

    def _after(self, previous: ReducedPart | None, piece: Piece) -> ReducedPart:
        key = (ReducedPart, self.algebra, id(previous), piece, restricted(self.tau, piece))
        return _unique(key, lambda: ReducedPart(self.algebra, previous, piece, self.tau))


@lru_cache(8)
def _standard_scan(
    algebra: FrobeniusAlgebra, diagram: Diagram, symmetry: InvolutiveDiagram | None
) -> KeptScan:
    tau = tau_of(symmetry)
    return KeptScan(algebra, standard_order(diagram, tau), tau)


def standard_scan(algebra: FrobeniusAlgebra, still: Still) -> KeptScan:
    """Return the scan whose last stage stands for this link diagram, in every movie."""
    if still.diagram.ends:
        raise ValueError(
            "this needs links; for the map between the brackets of tangles use on_brackets()"
        )
    return _standard_scan(algebra, still.diagram, still.symmetry)


def minimal_complex(algebra: FrobeniusAlgebra, still: Still) -> Complex:
    """Return the end of the standard scan: a τ-complex, up to homotopy, for a symmetric still."""
    last = standard_scan(algebra, still).last.alone
    C = Kob(0, algebra)._complex(last._objects, last._d)
    if still.symmetry is None:
        return C
    return TauComplex(C, morphism(C, C, last.symmetric.isomorphism()._matrix), check=False)
