"""A link diagram as a plane graph on which the cores of bands are drawn, one stop at a time."""

from __future__ import annotations

from copy import copy
from typing import NamedTuple

from ..moves.still import LEFT, Still

Curve = int | tuple[int, int]  # an edge of the link, or the numbers of a surface and of its band


class Mark(NamedTuple):
    """A vertex on a curve. ``surface`` made it, and counts it as ``place`` on this curve."""

    vertex: int
    hand: int
    over: bool
    surface: int | None
    place: int


class Plane:
    """
    The graph. Its arc ``a`` has the darts ``2a`` (forwards) and ``2a + 1``.

    So the dart ``2a + hand`` has the side ``hand`` of the arc on its left. The parts of a split
    diagram are held in their regions by *tethers*, arcs of no curve, which any core may cross.
    """

    def __init__(self, still: Still) -> None:
        diagram = still.diagram
        number = {e: a for a, e in enumerate(diagram.edges)}
        self._curve: list[Curve | None] = list(diagram.edges)
        self._arcs: dict[Curve, tuple[int, ...]] = {e: (a,) for e, a in number.items()}
        self.marks: dict[Curve, tuple[Mark, ...]] = dict.fromkeys(diagram.edges, ())
        self.tethered: frozenset[int] = frozenset()  # the vertices that lie on tethers
        self._tip = -1  # the dart on whose left the core that is being drawn goes on
        # The next dart counter-clockwise around the same vertex.
        self._next = [d ^ 1 for d in range(2 * len(number))]
        for x, edges in enumerate(diagram.crossings):
            darts = [2 * number[e] + diagram.is_incoming((x, k)) for k, e in enumerate(edges)]
            for k, dart in enumerate(darts):
                self._next[darts[k - 1]] = dart
        part_of = {e: k for k, part in enumerate(diagram.connected_parts()) for e in part}
        for region in still.regions:
            sides = list({part_of[e]: 2 * number[e] + hand for e, hand in sorted(region)}.values())
            for side in sides[1:]:
                self._tip = self._cut(sides[0], False, None, 0)[0]
                corner = self._cut(side, False, None, 0)[0]
                self._join(corner, None)

    def _cut(self, side: int, over: bool, surface: int | None, place: int) -> tuple[int, int]:
        """Put a vertex on the arc of ``side``. Return its corners on that side and on the other."""
        arc, new = side >> 1, len(self._curve)
        curve, head, last = self._curve[arc], 2 * arc + 1, 2 * new + 1
        self._curve.append(curve)
        before = head
        while self._next[before] != head:
            before = self._next[before]
        self._next += [head, self._next[head]]
        self._next[before], self._next[head] = last, 2 * new
        if self._tip == head:
            self._tip = last
        if curve is None:
            self.tethered |= {new}
        else:
            arcs, marks = self._arcs[curve], self.marks[curve]
            k = arcs.index(arc) + 1
            self._arcs[curve] = (*arcs[:k], new, *arcs[k:])
            k -= isinstance(curve, int)  # a core has a mark before its first arc
            mark = Mark(new, 1 - side % 2, not over, surface, place)
            self.marks[curve] = (*marks[:k], mark, *marks[k:])
        return (2 * new, head) if side % 2 == LEFT else (head, 2 * new)

    def _join(self, corner: int, curve: Curve | None) -> None:
        """Add an arc from the tip to ``corner``."""
        new = len(self._curve)
        self._curve.append(curve)
        self._next += [self._next[self._tip], self._next[corner]]
        self._next[self._tip], self._next[corner] = 2 * new, 2 * new + 1
        if curve is not None:
            self._arcs[curve] += (new,)

    def _face(self, dart: int) -> list[int]:
        face = [dart]
        while (following := self._next[face[-1]] ^ 1) != dart:
            face.append(following)
        return face

    def own_marks(self, curve: Curve, surface: int) -> list[Mark]:
        """Return the marks with which ``surface`` has cut ``curve`` into pieces."""
        return [mark for mark in self._cuts(curve) if mark.surface == surface]

    def _cuts(self, curve: Curve) -> tuple[Mark, ...]:
        marks = self.marks[curve]
        return marks if isinstance(curve, int) else marks[1:-1]

    def pieces(self, curve: Curve, surface: int) -> list[list[int]]:
        """Return the arcs of each piece into which ``surface`` has cut ``curve``."""
        arcs = self._arcs[curve]
        found = [list(arcs[:1])]
        for mark, arc in zip(self._cuts(curve), arcs[1:]):
            if mark.surface == surface:
                found.append([])
            found[-1].append(arc)
        return found

    def piece_at(self, curve: Curve, surface: int, place: int) -> list[int]:
        """Return the arcs of the piece of ``curve`` on which ``surface`` has ``place``."""
        earlier = sum(mark.place < place for mark in self.own_marks(curve, surface))
        return self.pieces(curve, surface)[earlier]

    def routes(self, core: tuple[int, int], arcs: list[int], hand: int) -> list[list[int]]:
        """
        Return a shortest way for ``core`` to the side ``hand`` of each of ``arcs``, best first.

        A way lists the sides that it comes to. It crosses only tethers and other surfaces' cores.
        """
        goals = {2 * arc + hand for arc in arcs}
        if core not in self.marks:
            return [[side] for side in sorted(goals)]
        found = []
        seen: set[int] = set()
        queue: list[tuple[int, list[int]]] = [(self._tip, [])]
        for entry, route in queue:
            if entry in seen:
                continue
            for side in self._face(entry):
                seen.add(side)
                curve = self._curve[side >> 1]
                if side in goals:
                    found.append([*route, side])
                elif curve is None or (isinstance(curve, tuple) and curve[0] != core[0]):
                    queue.append((side ^ 1, [*route, side]))
        return found

    def extended(
        self,
        core: tuple[int, int],
        route: list[int],
        over: bool,
        last: bool,
        places: tuple[int, int] = (0, 0),
    ) -> Plane:
        """
        Return a copy in which ``core`` has followed ``route`` to its next stop.

        That is a foot if ``last``. It has the given ``places`` on the core and on what it meets.
        """
        plane = copy(self)
        plane._curve, plane._next = list(self._curve), list(self._next)
        plane._arcs, plane.marks = dict(self._arcs), dict(self.marks)
        for k, side in enumerate(route, 1):
            surface, on_top = (core[0], over and not last) if k == len(route) else (None, True)
            vertex = len(plane._curve)
            near, far = plane._cut(side, on_top, surface, places[1])
            if core in plane.marks:
                plane._join(near, core)
                plane._tip = far
            else:
                plane.marks[core], plane._arcs[core], plane._tip = (), (), near
            plane.marks[core] += (Mark(vertex, side % 2, on_top, surface, places[0]),)
        return plane
