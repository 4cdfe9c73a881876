r"""
Planar products whose factors have names, so that they can be regrouped and reordered.

A *cell* is a crossing or a crossingless circle of a diagram. A product of cells, with perhaps a
reduced complex beside them, knows each of its circles by the edges on it. That makes the
isomorphism between two ways of bracketing it canonical, and :func:`glue` applies it.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from itertools import combinations
from typing import Any, NamedTuple

from ...diagrams.arc_diagram import ArcDiagram
from ...diagrams.diagram import Diagram
from ...diagrams.tangles import SMOOTHINGS
from .._data import matrices
from .._data.frobenius import FrobeniusAlgebra
from .._data.gluing import Gluing
from .._data.matrices import Matrix, Objects, Summand
from .._data.surfaces import Smoothing, permute_bits

EdgeMap = Callable[[int], int]


def same(item: Any) -> Any:
    return item


class Cell(NamedTuple):
    """A crossing, or with one edge and sign 0 a loop."""

    edges: tuple[int, ...]
    sign: int

    def renamed(self, edge: EdgeMap) -> Cell:
        """Return the cell with new labels."""
        return Cell(tuple(map(edge, self.edges)), self.sign)


def cells_of(diagram: Diagram) -> list[Cell]:
    """Return the crossings in order, and then the loops."""
    return [*map(Cell, diagram.crossings, diagram.signs), *(Cell((e,), 0) for e in diagram.loops)]


class Factor(NamedTuple):
    """A complex without circles, and the edges at its ends."""

    name: Hashable
    objects: Objects
    ends: tuple[int, ...]


def crossing_factor(cell: Cell) -> Factor:
    """Return the two smoothings of a crossing."""
    i, q = (0, 1) if cell.sign > 0 else (-1, -2)
    return Factor(
        cell, {s: Summand(i + s, q + s, Smoothing(SMOOTHINGS[s])) for s in (0, 1)}, cell.edges
    )


class Product:
    """The ``base`` complex, if any, and ``cells``. A summand's label lists those of its factors."""

    def __init__(
        self,
        algebra: FrobeniusAlgebra,
        base: Factor | None,
        cells: Iterable[Cell],
        output: Iterable[int],
    ) -> None:
        self.algebra, self.base, self.cells, self.output = (
            algebra,
            base,
            tuple(cells),
            tuple(output),
        )
        self.factors = [
            *([base] if base else []),
            *(crossing_factor(c) for c in self.cells if c.sign),
        ]
        self.names = tuple(factor.name for factor in self.factors)
        loops = [cell.edges[0] for cell in self.cells if not cell.sign]
        arcs = ArcDiagram([factor.ends for factor in self.factors], self.output, loops, check=False)
        self.gluing = Gluing(arcs, algebra)

    @classmethod
    def bracket(cls, algebra: FrobeniusAlgebra, diagram: Diagram) -> Product:
        """Return the cube of ``diagram``, with the states as labels."""
        return cls(algebra, None, cells_of(diagram), diagram.ends)

    @cached_property
    def objects(self) -> Objects:
        """The summands."""
        return self.gluing.objects([factor.objects for factor in self.factors])

    def circles(self, label: Sequence[Any]) -> tuple[tuple[int, ...], ...]:
        """Return the edges of each circle of a summand."""
        return self.gluing.trace(
            tuple(f.objects[a].smoothing for f, a in zip(self.factors, label))
        )[1]

    def differential(self, of_base: Matrix) -> Matrix:
        """Return the differential, given that of the base."""
        saddles = [{0: {1: {0: self.algebra.one}}}] * (len(self.factors) - 1)
        return self.gluing.differential(
            [factor.objects for factor in self.factors], [of_base, *saddles]
        )

    def view(self, edge: EdgeMap = same) -> View:
        """Return this product as a part of a larger one, in which edge ``e`` is ``edge(e)``."""
        names = tuple(name.renamed(edge) if isinstance(name, Cell) else name for name in self.names)
        return View(self.objects, names, lambda label: [edge(c[0]) for c in self.circles(label)])


class View(NamedTuple):
    """Summands, the factor that each entry of a label belongs to, and an edge on each circle."""

    objects: Objects
    names: tuple[Hashable, ...]
    circles: Callable[[Any], Sequence[int]]

    def reflected(self) -> View:
        """Return the view of τ of the summands, in which all things keep their names."""
        return self._replace(objects=matrices.reflect_objects(self.objects))


class Block(NamedTuple):
    """A map to be glued to others along the arcs at its ``ends``."""

    matrix: Matrix
    source: View
    target: View
    ends: tuple[int, ...]


def crossing_block(
    algebra: FrobeniusAlgebra,
    ends: Iterable[int],
    source: Cell,
    target: Cell,
    states: Sequence[int] = (0, 1),
) -> Block:
    """Return the identity of a crossing that is called ``source`` below and ``target`` above."""
    below, above = (
        View({(s,): crossing_factor(cell).objects[s] for s in states}, (cell,), lambda label: ())
        for cell in (source, target)
    )
    return Block({(s,): {(s,): {0: algebra.one}} for s in states}, below, above, tuple(ends))


class _Locator(dict[Any, tuple[Any, list[int], bool]]):
    """For a glued summand: its label in a product, where its circles are, and Koszul's sign."""

    def __init__(
        self, gluing: Gluing, views: Sequence[View], product: Product, edge: EdgeMap
    ) -> None:
        self.gluing, self.views, self.product, self.edge = gluing, views, product, edge
        names = [name for view in views for name in view.names]
        self.order = [names.index(name) for name in product.names]
        pairs = (
            combinations(range(len(names)), 2) if gluing.algebra.ring.characteristic() != 2 else ()
        )
        self.inversions = [(a, b) for a, b in pairs if self.order[a] > self.order[b]]

    def __missing__(self, labels: Any) -> tuple[Any, list[int], bool]:
        flat = [entry for label in labels for entry in label]
        new = tuple(flat[k] for k in self.order)
        edges = [e for view, label in zip(self.views, labels) for e in view.circles(label)]
        smoothings = tuple(view.objects[label].smoothing for view, label in zip(self.views, labels))
        edges += [self.edge(circle[0]) for circle in self.gluing.trace(smoothings)[1]]
        circle_of = {
            e: k
            for k, circle in enumerate(self.product.circles(new) if edges else ())
            for e in circle
        }
        factors = self.product.factors
        crossed = sum(
            factors[a].objects[new[a]].i * factors[b].objects[new[b]].i for a, b in self.inversions
        )
        found = self[labels] = (new, [circle_of[e] for e in edges], bool(crossed % 2))
        return found


def glue(
    blocks: Sequence[Block],
    output: Iterable[int],
    loops: Iterable[int],
    source: Product,
    target: Product,
    source_edge: EdgeMap = same,
    target_edge: EdgeMap = same,
) -> Matrix:
    """
    Return the planar product of maps, as a map from ``source`` to ``target``.

    The blocks' ends, ``output`` and ``loops`` name arcs, and the two edge maps say on which edge an
    arc lies. For a map to τ of the target, give reflected views and follow ``target_edge`` by τ.
    """
    gluing = Gluing(
        ArcDiagram([block.ends for block in blocks], output, loops, check=False), source.algebra
    )
    sources, targets = [block.source for block in blocks], [block.target for block in blocks]
    below, above = (
        _Locator(gluing, sources, source, source_edge),
        _Locator(gluing, targets, target, target_edge),
    )
    glued = gluing.matrix(
        [view.objects for view in sources],
        [view.objects for view in targets],
        [block.matrix for block in blocks],
    )
    result: Matrix = {}
    for a, b, terms in matrices.entries(glued):
        (new_a, lower, odd_a), (new_b, upper, odd_b) = below[a], above[b]
        bits = upper + [len(upper) + k for k in lower]
        if bits != sorted(bits):
            terms = {
                mask >> len(bits) << len(bits) | permute_bits(mask, bits): c
                for mask, c in terms.items()
            }
        result.setdefault(new_a, {})[new_b] = (
            {m: -c for m, c in terms.items()} if odd_a != odd_b else terms
        )
    return result


class Arrow(NamedTuple):
    """A map ``f`` of products; for a τ-map also its homotopy ``F``, into τ of the target."""

    source: Product
    target: Product
    f: Matrix
    F: Matrix | None = None

    def then(self, other: Arrow) -> Arrow:
        """Return the composite, by the rule (g, G) ∘ (f, F) = (gf, Gf + τ(g)F)."""
        algebra, A, B, C = (
            self.source.algebra,
            self.source.objects,
            self.target.objects,
            other.target.objects,
        )
        f = matrices.compose(algebra, A, B, C, self.f, other.f)
        if self.F is None or other.F is None:
            return Arrow(self.source, other.target, f)
        tau_B, tau_C = matrices.reflect_objects(B), matrices.reflect_objects(C)
        F = matrices.compose(algebra, A, B, tau_C, self.f, other.F)
        if self.F:
            F = matrices.add(
                F,
                matrices.compose(algebra, A, tau_B, tau_C, self.F, matrices.reflect(B, C, other.f)),
            )
        return Arrow(self.source, other.target, f, F)

    def blocks(
        self, ends: Iterable[int], below: EdgeMap = same, above: EdgeMap = same
    ) -> tuple[Block, Block]:
        """Return the blocks of ``f`` and of ``F``."""
        source, target, ends = self.source.view(below), self.target.view(above), tuple(ends)
        return Block(self.f, source, target, ends), Block(
            self.F or {}, source, target.reflected() if self.F else target, ends
        )
