r"""
The Lee cycle of a still, carried through its scan.

Part of the way, it is a map from the arcs of the Seifert resolution so far. Each Seifert circle is
capped off as it closes, with a dot or a hollow dot by the chessboard colour on its left. For a
strongly invertible link the cycle is strictly equivariant, and so it is carried as a τ-map.
"""

from __future__ import annotations

from ...moves.still import Still
from .._data import matrices
from .._data.frobenius import FrobeniusAlgebra
from .._data.matrices import Summand
from .._data.surfaces import EMPTY, Smoothing
from ..brackets import _dotted_cups
from ..kob import Kob
from ..maps import ComplexMap
from .assembly import Assembly, Core, Ends, Extension, Placement, assembly, matrices_of, morphism
from .scans import minimal_complex, rare_collections, standard_scan


def _arcs(algebra: FrobeniusAlgebra, arcs: Smoothing, ends: Ends) -> Assembly:
    core = Core(Kob(len(ends), algebra)._complex({0: Summand(0, 0, arcs)}, {}), ends)
    return assembly(algebra, core, (), ends)


@rare_collections()
def lee_cycles(algebra: FrobeniusAlgebra, still: Still) -> list[ComplexMap]:
    """Return the Lee cycle in the minimal complex; for a symmetric still, the two in its cone."""
    scan, colours = standard_scan(algebra, still), still.lee_colouring()
    equivariant, arcs = still.symmetry is not None, _arcs(algebra, EMPTY, ())
    start = scan.stages[0].alone.viewed(equivariant)
    z = morphism(arcs.viewed(equivariant), start, {(0,): {(0,): {0: algebra.one}}})
    for previous, stage in zip(scan.stages, scan.stages[1:]):
        ends = stage.core.ends
        resolved = assembly(algebra, arcs.core, stage.piece, ends, scan.tau)
        below, above = Placement(arcs, resolved), Placement(previous.alone, stage.product)
        z = Extension(below, above, arcs.output, stage.piece, ends)(z)
        label = (0, *(int(atom.sign < 0) for atom in stage.piece if atom.sign))
        cups = _dotted_cups(algebra, [colours[circle[0]] for circle in resolved.circles(label)])
        arcs = _arcs(algebra, resolved._objects[label].smoothing.bare, ends)
        z *= morphism(arcs.viewed(equivariant), z.domain(), {(0,): {label: cups}})
        z = stage.retraction(equivariant) * z
    C, unit = minimal_complex(algebra, still), Kob(0, algebra).unit()
    f, *F = (part.get((0,), {}) for part in matrices_of(z))
    if not equivariant:
        return [morphism(unit, C, {(): f})]
    lower, homotopy, upper = (
        {(): {(b, copy): terms for b, terms in chain.items()}}
        for chain, copy in ((f, 0), (F[0], 1), (f, 1))
    )
    return [morphism(unit, C.cone(), chain) for chain in (matrices.add(lower, homotopy), upper)]
