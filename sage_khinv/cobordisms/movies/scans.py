r"""
Reducing the bracket of a link piece by piece, with the retraction of every stage kept.

A *stage* is the minimal complex `A'` of the product `P` of the previous stage and a few cells. If
the pieces are symmetric, it carries a chain map `i' = \tau(r)\, i\, \iota \colon A' \to \tau A'`.
This is an isomorphism of τ-complexes only up to homotopy, which is all that the cone needs.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from ...diagrams.diagram import Diagram
from ...diagrams.involution import InvolutiveDiagram
from ...engine.planning.pieces import Job
from ...engine.planning.planner import plan
from ...moves.still import Still
from .._data import matrices
from .._data.elimination import Reducer
from .._data.frobenius import FrobeniusAlgebra
from .._data.matrices import Matrix, Objects, Summand
from .._data.surfaces import EMPTY
from .products import Arrow, Block, Cell, Factor, Product, cells_of, crossing_block, glue

Piece = tuple[Cell, ...]
Order = Sequence[Piece]


class Turn(NamedTuple):
    """τ on the edges and on the cells of a diagram."""

    edges: Mapping[int, int]
    cells: Mapping[Cell, Cell]

    @classmethod
    def of(cls, symmetry: InvolutiveDiagram) -> Turn:
        """Return τ of an involutive diagram."""
        cells = cells_of(symmetry.diagram)
        loops = [Cell((symmetry.involution[e],), 0) for e in symmetry.diagram.loops]
        return cls(
            symmetry.involution,
            dict(zip(cells, [cells[x] for x in symmetry.crossing_involution] + loops)),
        )

    def block(self, algebra: FrobeniusAlgebra, cell: Cell, states: Sequence[int] = (0, 1)) -> Block:
        """Return the share of one crossing in the associated isomorphism."""
        return crossing_block(algebra, cell.edges, cell, self.cells[cell], states)


def open_ends(labels: Iterable[int], image: Mapping[int, int] | None = None) -> tuple[int, ...]:
    """Return the labels that occur once, in an order that the involution ``image`` reverses."""
    ends = sorted(e for e, count in Counter(labels).items() if count == 1)
    if image is None:
        return tuple(ends)
    half = [e for e in ends if e < image[e]]
    return (*half, *(image[e] for e in reversed(half)))


def edges_of(cells: Iterable[Cell]) -> list[int]:
    """Return the edges at the crossings among ``cells``."""
    return [e for cell in cells if cell.sign for e in cell.edges]


def loops_of(cells: Iterable[Cell]) -> list[int]:
    """Return the loops among ``cells``."""
    return [cell.edges[0] for cell in cells if not cell.sign]


class Stage:
    """The minimal complex of the cells scanned so far. Its summands are numbered 0, 1, 2, ..."""

    def __init__(
        self,
        algebra: FrobeniusAlgebra,
        previous: Stage | None = None,
        piece: Piece = (),
        turn: Turn | None = None,
    ) -> None:
        self.algebra, self.previous, self.piece, self.turn = algebra, previous, piece, turn
        self.objects: Objects = {0: Summand(0, 0, EMPTY)}
        self.d: Matrix = {}
        self.ends: tuple[int, ...] = ()
        if previous is not None:
            self.ends = open_ends([*previous.ends, *edges_of(piece)], turn and turn.edges)
            self.product = previous.with_cells(piece, self.ends)
            reducer = Reducer(algebra, self.product.objects, self.product.differential(previous.d))
            reducer.deloop_all()
            reducer.eliminate_all()
            self.objects, self.d, _ = reducer.finish(relabel=True)
            self._record = reducer.record
        self.alone = self.with_cells((), self.ends)

    def with_cells(self, cells: Iterable[Cell], output: Iterable[int]) -> Product:
        """Return the product of this complex with some cells."""
        return Product(self.algebra, Factor("reduced", self.objects, self.ends), cells, output)

    def is_sequel(self, previous: Stage, piece: Piece, turn: Turn | None) -> bool:
        """Return whether this is what adding ``piece`` to ``previous`` gives."""
        if (self.previous, self.piece, self.turn is None) != (previous, piece, turn is None):
            return False
        return (
            turn is None
            or self.turn is not None
            and all(turn.edges[e] == self.turn.edges[e] for cell in piece for e in cell.edges)
        )

    @cached_property
    def _inclusion(self) -> Matrix:
        objects = self.product.objects
        pulled = self._record.pull(matrices.identity(self.algebra, objects), objects)
        return {(a,): row for a, row in pulled.items()}

    @cached_property
    def _retraction(self) -> Matrix:
        objects = self.product.objects
        pushed = self._record.push(matrices.identity(self.algebra, objects), objects)
        return matrices.rename(pushed, lambda a: a, lambda b: (b,))

    @cached_property
    def _homotopy(self) -> Matrix:
        return self._record.homotopy()

    @cached_property
    def _product_isomorphism(self) -> Matrix:
        assert self.previous is not None and self.turn is not None
        blocks = [self.previous.isomorphism_block(self.previous.ends)]
        blocks += [self.turn.block(self.algebra, cell) for cell in self.piece if cell.sign]
        P = self.product
        return glue(
            blocks, self.ends, loops_of(self.piece), P, P, target_edge=self.turn.edges.__getitem__
        )

    def _around(self, A: Objects, before: Matrix, after: Matrix, C: Objects) -> Matrix:
        """Return τ(after) ∘ i ∘ before, where i is the map from the product to its image."""
        P = self.product.objects
        tau_P, tau_C = matrices.reflect_objects(P), matrices.reflect_objects(C)
        first = matrices.compose(self.algebra, A, P, tau_P, before, self._product_isomorphism)
        return matrices.compose(self.algebra, A, tau_P, tau_C, first, matrices.reflect(P, C, after))

    @cached_property
    def isomorphism(self) -> Matrix:
        """The map from ``alone`` to its image under τ."""
        if self.previous is None:
            return matrices.identity(self.algebra, self.alone.objects)
        return self._around(
            self.alone.objects, self._inclusion, self._retraction, self.alone.objects
        )

    def isomorphism_block(self, ends: Iterable[int]) -> Block:
        """Return ``isomorphism``, to be glued along the arcs ``ends``."""
        return Block(
            self.isomorphism, self.alone.view(), self.alone.view().reflected(), tuple(ends)
        )

    @cached_property
    def _inclusion_homotopy(self) -> Matrix:
        return self._around(
            self.alone.objects, self._inclusion, self._homotopy, self.product.objects
        )

    @cached_property
    def _retraction_homotopy(self) -> Matrix:
        return self._around(
            self.product.objects, self._homotopy, self._retraction, self.alone.objects
        )

    def inclusion(self, equivariant: bool) -> Arrow:
        r"""Return ι, or the τ-map `(\iota, \tau(\eta)\, i\, \iota)`, where η is the homotopy."""
        return Arrow(
            self.alone,
            self.product,
            self._inclusion,
            self._inclusion_homotopy if equivariant else None,
        )

    def retraction(self, equivariant: bool) -> Arrow:
        r"""Return `r`, or the τ-map `(r, \tau(r)\, i\, \eta)`."""
        return Arrow(
            self.product,
            self.alone,
            self._retraction,
            self._retraction_homotopy if equivariant else None,
        )


@lru_cache(16)
def _first_stage(algebra: FrobeniusAlgebra) -> Stage:
    return Stage(algebra)


class Scan:
    """The stages of ``diagram`` in one ``order``. Those that it shares with ``like`` are reused."""

    def __init__(
        self,
        algebra: FrobeniusAlgebra,
        diagram: Diagram,
        order: Order,
        symmetry: InvolutiveDiagram | None = None,
        like: Scan | None = None,
    ) -> None:
        self.algebra, self.diagram, self.order, self.symmetry = (
            algebra,
            diagram,
            list(order),
            symmetry,
        )
        self.turn = None if symmetry is None else Turn.of(symmetry)
        self.stages = [_first_stage(algebra)]
        for k, piece in enumerate(self.order, 1):
            if (
                like is not None
                and k < len(like.stages)
                and like.stages[k].is_sequel(self.stages[-1], piece, self.turn)
            ):
                self.stages.append(like.stages[k])
            else:
                self.stages.append(Stage(algebra, self.stages[-1], piece, self.turn))
        self.last = self.stages[-1]

    def prepare_isomorphisms(self) -> None:
        """Compute the maps to the τ-images from the first stage on, and so without recursion."""
        for stage in self.stages:
            _ = stage.isomorphism


def standard_scan(algebra: FrobeniusAlgebra, still: Still) -> Scan:
    """Return the scan whose last stage stands for this diagram, in every movie."""
    return _standard_scan(algebra, still.diagram, still.symmetry)


@lru_cache(8)
def _standard_scan(
    algebra: FrobeniusAlgebra, diagram: Diagram, symmetry: InvolutiveDiagram | None
) -> Scan:
    # Movies meet at diagrams that list their crossings in any order, so the plan must ignore it.
    rows = sorted(zip(diagram.crossings, diagram.signs))
    listed = Diagram([x for x, _ in rows], [sign for _, sign in rows], diagram.loops, check=False)
    turned = None if symmetry is None else InvolutiveDiagram(listed, symmetry.involution)
    cells = cells_of(listed)
    order = [tuple(cells[x] for x in piece) for piece in plan(Job(listed, turned, lee=False))]
    order += orbits(cells[len(diagram.crossings) :], Turn.of(symmetry) if symmetry else None)
    return Scan(algebra, diagram, order, symmetry)


def orbits(cells: Iterable[Cell], turn: Turn | None) -> list[Piece]:
    """Group cells with their images under τ."""
    return list(
        dict.fromkeys(tuple(sorted({cell, turn.cells[cell] if turn else cell})) for cell in cells)
    )


def _cost(order: Order) -> float:
    ends: set[int] = set()
    total = 0.0
    for k, piece in enumerate(order):
        for e in edges_of(piece):
            ends ^= {e}
        total += 2.0 ** len(ends) * 1.15 ** min(k, 1000)
    return total


def inherited_order(
    order: Order, kept: Mapping[Cell, Cell], diagram: Diagram, turn: Turn | None
) -> Order:
    """Return an order after a move: the ``kept`` cells as before, and the new ones between."""
    pieces = list(
        filter(None, (tuple(kept[cell] for cell in piece if cell in kept) for piece in order))
    )
    old = set(kept.values())
    new = orbits((cell for cell in cells_of(diagram) if cell not in old), turn)
    for _ in range(2):  # the second round sees all the new pieces
        for piece in new:
            rest = [other for other in pieces if other != piece]
            pieces = min(
                ([*rest[:k], piece, *rest[k:]] for k in range(len(rest), -1, -1)), key=_cost
            )
    return pieces


def orders_between(start: Order, goal: Order, most: int = 4) -> Iterator[Order]:
    """Iterate over orders up to ``goal``, each with at most ``most`` cells brought forward."""
    order, done = list(start), 0
    while done < len(goal):
        rest, moved = order[done:], 0
        for piece in goal[done:]:
            if set(piece) != set([cell for other in rest for cell in other][: len(piece)]):
                moved += len(piece)
                if moved > most:
                    break
            rest = list(filter(None, (tuple(c for c in other if c not in piece) for other in rest)))
            done += 1
        order = [*goal[:done], *rest]
        yield order
