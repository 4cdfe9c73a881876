"""A symmetric diagram under construction: unoriented crossings whose arcs have any names."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from .._util.partition import Partition
from .diagram import Diagram
from .involution import InvolutiveDiagram

Name = Hashable
_Dart = tuple[int, int]


class Sketch:
    """
    Crossings, the arcs that are joined into one edge, and the arcs that τ exchanges.

    A construction only says what is where; :meth:`finish` orients, numbers and validates.
    """

    def __init__(self) -> None:
        self._crossings: list[tuple[Name, ...]] = []
        self._edges: Partition[Name] = Partition()
        self._exchanged: list[tuple[Name, Name]] = []

    def add(self, arcs: Sequence[Name]) -> None:
        """Add a crossing, listed counter-clockwise from either end of its under-strand."""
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
        """Add the crossings of ``diagram``, with arcs ``(tag, dart)``; ``cut`` stays open."""
        slots = (3, 2, 1, 0) if turned_over else (0, 1, 2, 3)
        for i, crossing in enumerate(diagram.crossings):
            self.add([(tag, (i, slot)) for slot in slots])
            for slot, edge in enumerate(crossing):
                if edge != cut:
                    self.join((tag, (i, slot)), (tag, diagram.opposite((i, slot))))

    def join(self, first: Name, second: Name) -> None:
        """Make two arcs part of one edge."""
        self._edges.join(first, second)

    def exchange(self, first: Name, second: Name) -> None:
        """Record that τ sends each of two arcs to the other."""
        self._exchanged.append((first, second))

    def finish(self, start: Name = None) -> InvolutiveDiagram:
        """
        Return the diagram, its edges numbered from 1 along each component.

        Edge 1 is the arc ``start``, pointing into its crossing; by default it is a fixed edge.
        """
        tau: dict[Name, Name] = {}
        for first, second in self._exchanged:
            tau[self._edges[first]], tau[self._edges[second]] = (
                self._edges[second],
                self._edges[first],
            )
        crossings = [[self._edges[arc] for arc in arcs] for arcs in self._crossings]
        darts: dict[Name, list[_Dart]] = {edge: [] for edge in tau}
        for i, crossing in enumerate(crossings):
            for slot, edge in enumerate(crossing):
                darts[edge].append((i, slot))

        label: dict[Name, int] = {}
        head: dict[Name, _Dart] = {}

        def follow(dart: _Dart) -> None:
            while (edge := crossings[dart[0]][dart[1]]) not in label:
                label[edge], head[edge] = len(label) + 1, dart
                out = (dart[0], dart[1] ^ 2)
                dart = next(d for d in darts[crossings[out[0]][out[1]]] if d != out)

        if start is not None:
            follow(
                next(
                    (i, arcs.index(start))
                    for i, arcs in enumerate(self._crossings)
                    if start in arcs
                )
            )
        fixed = [edge for edge in tau if tau[edge] == edge]
        for edge in fixed + list(tau):
            if edge in label or not darts[edge]:
                continue
            if tau[edge] not in head:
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
        loops = [label.setdefault(edge, len(label) + 1) for edge in tau if not darts[edge]]

        heads = set(head.values())
        code, signs = [], []
        for i, crossing in enumerate(crossings):
            under = 0 if (i, 0) in heads else 2
            code.append(tuple(label[crossing[(under + k) % 4]] for k in range(4)))
            signs.append(1 if (i, under ^ 3) in heads else -1)
        return InvolutiveDiagram(
            Diagram(code, signs, loops), {label[edge]: label[image] for edge, image in tau.items()}
        )
