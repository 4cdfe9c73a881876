"""A symmetric diagram under construction: unoriented crossings whose arcs have any names."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

from .._util.partition import Partition
from .diagram import Dart, Diagram
from .involution import InvolutiveDiagram

Name = Hashable
Arrow = tuple[Name, Name]  # two arcs that are joined, in the order of the orientation


class Drawn(NamedTuple):
    """A finished sketch: the diagram, τ as far as it was given, and the edge of each arc."""

    diagram: Diagram
    involution: dict[int, int]
    label: Callable[[Name], int]
    follows: Callable[[Arrow], bool]  # whether the orientation goes the way of an arrow


class Sketch:
    """
    Crossings, the arcs that are joined into one edge, and the arcs that τ exchanges.

    A construction only says what is where; :meth:`finish` orients, numbers and validates.
    """

    def __init__(self) -> None:
        self._crossings: list[tuple[Name, ...]] = []
        self._darts: dict[Name, Dart] = {}
        self._edges: Partition[Name] = Partition()
        self._neighbours: dict[Name, list[Name]] = {}
        self._exchanged: list[tuple[Name, Name]] = []

    def add(self, arcs: Sequence[Name]) -> None:
        """Add a crossing, listed counter-clockwise from either end of its under-strand."""
        self._darts.update((arc, (len(self._crossings), k)) for k, arc in enumerate(arcs))
        self._crossings.append(tuple(arcs))

    def cross(self, sw: Name, se: Name, ne: Name, nw: Name, sign: int) -> None:
        """Add the crossing that has ``sign`` when both its strands point north."""
        self.add((se, ne, nw, sw) if sign > 0 else (sw, se, ne, nw))

    def twist(self, tag: Name, count: int) -> None:
        """Add a vertical band of right-handed half twists, with arcs ``(tag, level, side)``."""
        for low in range(abs(count)):
            high = low + 1
            self.cross(
                (tag, low, "left"),
                (tag, low, "right"),
                (tag, high, "right"),
                (tag, high, "left"),
                count,
            )

    def copy(
        self, diagram: Diagram, tag: Name, cut: int | None = None, turned_over: bool = False
    ) -> None:
        """Add ``diagram``, with arcs ``(tag, dart)`` and ``(tag, edge)``; ``cut`` stays open."""
        slots = (3, 2, 1, 0) if turned_over else (0, 1, 2, 3)
        for i in range(len(diagram.crossings)):
            self.add([(tag, (i, slot)) for slot in slots])
        for edge in diagram.edges:
            for dart in diagram.darts.get(edge, [edge]) if edge != cut else ():
                self.join((tag, edge), (tag, dart))

    def join(self, first: Name, second: Name) -> None:
        """Make two arcs part of one edge."""
        self._edges.join(first, second)
        self._neighbours.setdefault(first, []).append(second)
        self._neighbours.setdefault(second, []).append(first)

    def exchange(self, first: Name, second: Name) -> None:
        """Record that τ sends each of two arcs to the other."""
        self._exchanged.append((first, second))

    def _arrival(self, arrow: Arrow) -> Dart | None:
        """Return the dart to which ``arrow`` leads, unless it lies on a loop."""
        last, arc = arrow
        while arc not in self._darts and arc != arrow[0]:
            last, arc = arc, next(other for other in self._neighbours[arc] if other != last)
        return self._darts.get(arc)

    def finish(self, arrows: Iterable[Arrow] = ()) -> InvolutiveDiagram:
        """Return the symmetric diagram; see :meth:`draw`."""
        return InvolutiveDiagram(*self.draw(arrows)[:2])

    def draw(self, arrows: Iterable[Arrow] = ()) -> Drawn:
        """
        Return the diagram, its edges numbered from 1 along each component.

        A component starts at its first arrow, or else at a fixed edge.
        """
        tau: dict[Name, Name] = {}
        for first, second in self._exchanged:
            tau[self._edges[first]], tau[self._edges[second]] = (
                self._edges[second],
                self._edges[first],
            )
        crossings = [[self._edges[arc] for arc in arcs] for arcs in self._crossings]
        darts: dict[Name, list[Dart]] = {
            edge: [] for edge in (*tau, *map(self._edges.__getitem__, self._neighbours))
        }
        for i, crossing in enumerate(crossings):
            for slot, edge in enumerate(crossing):
                darts.setdefault(edge, []).append((i, slot))

        label: dict[Name, int] = {}
        head: dict[Name, Dart] = {}

        def follow(dart: Dart) -> None:
            while (edge := crossings[dart[0]][dart[1]]) not in label:
                label[edge], head[edge] = len(label) + 1, dart
                out = (dart[0], dart[1] ^ 2)
                dart = next(d for d in darts[crossings[out[0]][out[1]]] if d != out)

        for i, slot in filter(None, map(self._arrival, arrows)):
            follow((i, slot))
            if head[crossings[i][slot]] != (i, slot):
                raise ValueError(
                    "the orientations of the strands do not match where they are joined"
                )
        fixed = [edge for edge in tau if tau[edge] == edge]
        for edge in fixed + list(darts):
            if edge in label or not darts[edge]:
                continue
            if tau.get(edge) not in head:
                follow(darts[edge][0])
                continue
            # Exchanged components follow the others: τ reverses them if it reverses any.
            i, slot = head[tau[edge]]
            turned = [tau[e] for e in crossings[i][slot:] + crossings[i][:slot]]
            image, other = sorted(
                darts[edge],
                key=lambda d: [crossings[d[0]][(d[1] - k) % 4] for k in range(4)] != turned,
            )
            follow(other if fixed else image)
        loops = [label.setdefault(edge, len(label) + 1) for edge in darts if not darts[edge]]

        heads = {None, *head.values()}
        code, signs = [], []
        for i, crossing in enumerate(crossings):
            under = 0 if (i, 0) in heads else 2
            code.append(tuple(label[crossing[(under + k) % 4]] for k in range(4)))
            signs.append(1 if (i, under ^ 3) in heads else -1)
        involution = {label[edge]: label[image] for edge, image in tau.items()}
        return Drawn(
            Diagram(code, signs, loops),
            involution,
            lambda arc: label[self._edges[arc]],
            lambda arrow: self._arrival(arrow) in heads,
        )
