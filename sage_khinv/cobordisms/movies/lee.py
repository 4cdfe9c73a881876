r"""
The Lee cycle of a still, carried through its scan.

Part of the way, it is a map from the arcs of the Seifert resolution so far. Each Seifert circle is
capped off as it closes, with a dot or a hollow dot by the chessboard colour on its left. For a
strongly invertible link the cycle is strictly equivariant, and so it is carried as a τ-map.
"""

from __future__ import annotations

from ...moves.still import Still
from .._data.frobenius import FrobeniusAlgebra
from .._data.matrices import Summand
from .._data.surfaces import EMPTY, Smoothing
from ..brackets import _dotted_cups
from .products import Arrow, Cell, Factor, Product, crossing_block, glue
from .scans import loops_of, standard_scan


def _arcs(algebra: FrobeniusAlgebra, arcs: Smoothing, ends: tuple[int, ...]) -> Product:
    return Product(algebra, Factor("reduced", {0: Summand(0, 0, arcs)}, ends), (), ends)


def lee_arrow(algebra: FrobeniusAlgebra, still: Still, equivariant: bool) -> Arrow:
    """Return the Lee cycle as an arrow from the empty link to the end of the standard scan."""
    scan, colours = standard_scan(algebra, still), still.lee_colouring()
    if equivariant:
        scan.prepare_isomorphisms()
    z = Arrow(
        _arcs(algebra, EMPTY, ()),
        scan.stages[0].alone,
        {(0,): {(0,): {0: algebra.one}}},
        {} if equivariant else None,
    )
    for stage in scan.stages[1:]:
        oriented: dict[Cell, int] = {cell: int(cell.sign < 0) for cell in stage.piece if cell.sign}
        resolved = Product(algebra, z.source.base, stage.piece, stage.ends)
        frame = (stage.ends, loops_of(stage.piece), resolved, stage.product)
        plain, twisted = z.blocks(z.source.output)
        f = glue(
            [plain, *(crossing_block(algebra, c.edges, c, c, [s]) for c, s in oriented.items())],
            *frame,
        )
        F = z.F
        if F and scan.turn is not None:
            blocks = [
                twisted,
                *(scan.turn.block(algebra, cell, [s]) for cell, s in oriented.items()),
            ]
            F = glue(blocks, *frame, target_edge=scan.turn.edges.__getitem__)
        label = (0, *oriented.values())
        cups = _dotted_cups(algebra, [colours[circle[0]] for circle in resolved.circles(label)])
        arcs = _arcs(algebra, resolved.objects[label].smoothing.bare, stage.ends)
        z = Arrow(arcs, resolved, {(0,): {label: cups}}, {} if equivariant else None)
        z = z.then(Arrow(resolved, stage.product, f, F)).then(stage.retraction(equivariant))
    return z
