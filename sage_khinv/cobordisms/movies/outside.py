"""The part of a diagram that a move leaves alone, as seen from the source and from the target."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...moves.step import Part, Step
from .._data.matrices import Matrix
from .local import local_label
from .products import Block, Cell, EdgeMap, Product, cells_of, crossing_block, glue
from .scans import Turn, loops_of


def _local_edges(parts: Sequence[Part]) -> EdgeMap:
    return {
        local_label(k, e): image for k, part in enumerate(parts) for e, image in part.edges.items()
    }.__getitem__


class Outside:
    """
    Its edges are called *arcs*, since an edge of either diagram may be made of several.

    ``below`` and ``above`` find its cells from their names in the source and in the target.
    ``kept`` goes from the one name to the other, and ``changed`` lists each diagram's other cells.
    """

    def __init__(self, step: Step, equivariant: bool) -> None:
        tangle, source = step.before[0].tangle, step.source
        self.cells = cells_of(tangle)
        self.ends, self.legs = (
            tangle.ends[: len(source.diagram.ends)],
            tangle.ends[len(source.diagram.ends) :],
        )
        self.edge_maps = (step.before[0].edges.__getitem__, step.after[0].edges.__getitem__)
        self.local_edges = (_local_edges(step.before[1:]), _local_edges(step.after[1:]))
        self.below = {self.in_source(cell): cell for cell in self.cells}
        self.above = {self.in_target(cell): cell for cell in self.cells}
        self.kept = dict(zip(self.below, self.above))
        self.changed = (
            [cell for cell in cells_of(source.diagram) if cell not in self.below],
            [cell for cell in cells_of(step.target.diagram) if cell not in self.above],
        )
        self.turn: Turn | None = None  # τ of the target
        self.arc_image: dict[int, int] | None = None  # τ on the arcs that reach a crossing
        if equivariant:
            assert source.symmetry is not None and step.target.symmetry is not None
            self.turn = Turn.of(step.target.symmetry)
            arc_at = {
                (x, k): arc
                for x, arcs in zip(step.before[0].crossings, tangle.crossings)
                for k, arc in enumerate(arcs)
            }
            self.arc_image = {
                arc: arc_at[source.symmetry.dart_image(dart)] for dart, arc in arc_at.items()
            }

    def in_source(self, cell: Cell) -> Cell:
        """Return the name of a cell in the source."""
        return cell.renamed(self.edge_maps[0])

    def in_target(self, cell: Cell) -> Cell:
        """Return the name of a cell in the target."""
        return cell.renamed(self.edge_maps[1])

    def glue(
        self,
        blocks: Sequence[Block],
        output: Iterable[int],
        cells: Sequence[Cell],
        source: Product,
        target: Product,
        twisted: bool = False,
    ) -> Matrix:
        """Glue ``blocks`` to the identity of ``cells``; if ``twisted``, into τ of the target."""
        below, above = self.edge_maps
        turn = self.turn if twisted else None
        names = [(cell, self.in_target(cell)) for cell in cells if cell.sign]
        identities = [
            crossing_block(
                source.algebra, cell.edges, self.in_source(cell), turn.cells[name] if turn else name
            )
            for cell, name in names
        ]
        edge = above if turn is None else lambda arc: turn.edges[above(arc)]
        return glue([*blocks, *identities], output, loops_of(cells), source, target, below, edge)
