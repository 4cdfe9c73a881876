r"""
From a symmetric triangulation to a diagram of the quotient graph.

In the quotient of the sphere by a half turn the axis becomes an unknot O. The link becomes A: an
arc with its ends on O for each inverted component, and a circle for each other orbit. The quotient
triangulation gives a Heegaard diagram of `S^3`, with a *lower* curve around each face and an
*upper* curve around each edge. O is the core of one upper handle, whose curve we call the *belt*.
A is drawn on the surface. Its ends lie on one side of the belt, and from there *spokes* rise to O.

Cancelling handles, but never that of O, leads to a torus, and there O is visibly unknotted. All of
this is combinatorial: the only numerical step is SnapPy's, in finding the triangulation.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from itertools import permutations
from random import Random

from .._util.partition import Partition
from ..diagrams.quotients.curves import ARC, AXIS, OVER, UNDER, UNUSED, Curves, NoRouteError, turn
from .triangulation import Flags, Symmetry, sign

_EVEN = {p[:2]: p[2:] for p in permutations(range(4)) if sign(p) > 0}
_MERIDIAN_TRIES = 200
_CHEAP = 6  # new crossings below which a cancellation is made without looking for a better one
_MOST_VERTICES = 200_000


class StuckError(Exception):
    """This run of random choices led nowhere."""


class HeegaardDiagram:
    """A Heegaard diagram of the quotient of the sphere by ``tau``, which carries A."""

    def __init__(self, flags: Flags, tau: Symmetry, rng: Random) -> None:
        self.curves = Curves()
        self.rng = rng
        self.lower: set[int] = set()
        self.upper: set[int] = set()  # all but the belt
        self._names = ARC
        self._flags, self._tau = flags, tau
        self._vertex: dict[tuple[int, int, int], int] = {}
        self._draw_faces()
        on_axis = self._draw_edges()
        orbits = [cusp for cusp in flags.cusps if cusp <= flags.image(tau, cusp)]
        self._choose_complete_systems(on_axis, [self._draw_meridian(cusp) for cusp in orbits])

    def _new_curve(self, dart: int) -> int:
        self._names += 1
        for arrival in self.curves.follow(dart):
            self.curves.label[arrival] = 2 * self._names + 1
            self.curves.label[arrival ^ 2] = 2 * self._names
        return self._names

    # The diagram of the triangulation

    def _at(self, x: int, i: int, j: int) -> int:
        """Return the vertex for face ``i`` of the flag ``x``, and its edge in face ``j``."""
        if self._flags.signs[x] < 0:
            x = self._flags.neighbours[i][x]
        return self._vertex[min(x, self._tau[x]), i, j]

    def _into(self, x: int, i: int, j: int) -> int:
        """Return the dart of that vertex's upper curve that enters the flag ``x``."""
        return self._at(x, i, j) + (1 if self._flags.signs[x] > 0 else 3)

    def _towards(self, x: int, i: int, j: int, corner: int) -> int:
        """Return the dart of that vertex's lower curve that points to ``corner``."""
        return self._at(x, i, j) + 2 * _EVEN[i, j].index(corner)

    def _draw_faces(self) -> None:
        flags, tau = self._flags, self._tau
        self._faces: dict[int, tuple[int, int]] = {}
        for x in range(len(flags)):
            if flags.signs[x] > 0 and x < tau[x]:
                for i, j in _EVEN:
                    self._vertex[x, i, j] = self.curves.new_vertex()
                for (i, j), (k, l) in _EVEN.items():
                    self.curves.join(self._towards(x, i, j, k), self._towards(x, i, l, k))
                for i in range(4):
                    y = flags.neighbours[i][x]
                    self._faces[self._new_curve(self._at(x, i, i ^ 1))] = (x, min(y, tau[y]))

    def _draw_edges(self) -> list[int]:
        """Draw the upper curves, and return those around the edges of the axis."""
        flags, tau, curves = self._flags, self._tau, self.curves
        for x in range(len(flags)):
            if x < tau[x]:
                for i, j in _EVEN:
                    curves.join(self._into(x, i, j), self._into(x, j, i))
        on_axis = []
        for (x, i, j), vertex in self._vertex.items():
            if curves.label[vertex + 1] == UNUSED:
                self.upper.add(name := self._new_curve(vertex + 1))
                y = x
                for _ in range(len(curves.follow(vertex + 1)) // 2):
                    y = flags.neighbours[i][flags.neighbours[j][y]]
                if y != x:
                    on_axis.append(name)
        return on_axis

    def _draw_meridian(self, cusp: int) -> int:
        """Draw the upper curve around a part of A; what is left of the cusp is one or two balls."""
        flags, tau, curves = self._flags, self._tau, self.curves
        paths = []
        for _ in range(_MERIDIAN_TRIES):
            paths.append(steps := flags.meridian(cusp, self.rng))
            if len({min(x, tau[x]) for x, _ in steps}) == len(steps):
                break
        else:  # It must pass a triangle twice, but a shortest one need not cross itself.
            steps = min(paths, key=len)

        def side(x: int, i: int) -> int:
            return self._towards(x, i, _EVEN[0, i][flags.signs[x] > 0], 0)

        triangles = []
        for x in dict.fromkeys(min(x, tau[x]) for x, _ in steps):
            own = [side(x, i) for i in (1, 2, 3)]
            triangles.append([d for d in curves.face(own[0]) if d in own])
        stubs: dict[int, list[int]] = defaultdict(list)  # in order along each side
        edges = (sorted((side(x, i), curves.partner[side(x, i)])) for x, i in steps)
        for dart, opposite in list(edges):
            stubs[dart].insert(0, stub := curves.subdivide(dart))
            stubs[opposite].append(stub ^ 2)
        for triangle in triangles:
            for k in range(3):
                a, b, c = (stubs[triangle[k - shift]] for shift in (2, 1, 0))
                for n in range((len(a) + len(b) - len(c)) // 2):
                    curves.join(a[-1 - n], b[n])
        if len(curves.follow(stub)) < len(steps):
            raise StuckError
        return self._new_curve(stub)

    def _choose_complete_systems(self, on_axis: list[int], meridians: list[int]) -> None:
        """Draw A, and erase the curves of two spanning trees."""
        curves = self.curves
        walls = {*self.upper, *meridians}
        dart_of = {label >> 1: d for d, label in enumerate(curves.label)}
        ball: dict[int, int] = {}
        for dart in range(len(curves.label)):
            if dart not in ball:
                ball.update(dict.fromkeys(curves.region(dart, walls), dart))
        sides = {curve: (ball[dart_of[curve]], ball[dart_of[curve] ^ 2]) for curve in walls}

        loose_end: dict[int, int] = {}  # in each ball with a fixed point of the link
        for meridian in meridians:
            stub = curves.subdivide(dart_of[meridian])
            curves.label[stub], curves.label[stub ^ 2] = 2 * ARC, 2 * ARC + 1
            if len(set(sides[meridian])) == 1:
                curves.lay(stub, stub ^ 2, OVER, walls)
            else:
                loose_end.update(zip(sides[meridian], (stub, stub ^ 2), strict=True))

        # Going along O from the belt, each end slides back to it, over those that came before.
        self.belt = on_axis.pop(self.rng.randrange(len(on_axis)))
        self.mark = curves.subdivide(dart_of[self.belt])
        self.ends: list[int] = []  # in the order in which their spokes meet O
        balls, spare = Partition[int](), set[int]()
        here = sides[self.belt][0]
        while True:
            if here in loose_end:
                self.ends.append(end := curves.subdivide(dart_of[self.belt]))
                curves.label[end] = curves.label[loose_end[here]] ^ 1
                curves.lay(loose_end[here], end, OVER, walls - spare)
            if not on_axis:
                break
            (curve,) = (curve for curve in on_axis if here in sides[curve])
            on_axis.remove(curve)
            spare.add(curve)
            balls.join(*sides[curve])
            here = sum(sides[curve]) - here

        others = sorted(self.upper - {self.belt})
        self.rng.shuffle(others)
        spare.update(curve for curve in others if balls.join(*sides[curve]))
        faces, tetrahedra = list(self._faces), Partition[int]()
        self.rng.shuffle(faces)
        spare.update(face for face in faces if tetrahedra.join(*self._faces[face]))
        self.lower = set(faces) - spare
        self.upper = walls - spare - {self.belt}
        curves.erase([d for d, label in enumerate(curves.label) if label >> 1 in spare])

    # Moves

    def _cancel(self, dart: int) -> None:
        """Cancel the lower curve of ``dart`` with the upper curve that meets it only there."""
        curves = self.curves
        self.lower.discard(curves.curve(dart))
        self.upper.discard(curves.curve(turn(dart)))
        # Whatever crosses the lower curve slides over the upper one's disk.
        alongside = [turn(arrival) for arrival in curves.follow(turn(dart))[:-1]]
        for arrival in curves.follow(dart)[:-1]:
            left = turn(arrival, -1)
            # The detour is built apart and put in last, as it may cross the edge that it replaces.
            first = curves.new_vertex()
            curves.label[first] = curves.label[left] ^ 1
            last = curves.extend(first, alongside, OVER)
            if last != first:
                entry, outside = curves.cut(first), curves.partner[left]
                curves.join(outside, entry)
                curves.join(last, left)
            curves.discard(first)
        curves.erase(curves.follow(dart) + curves.follow(turn(dart)))

    def _cancellations(self) -> list[tuple[float, int, int, int]]:
        """Return the pairs that meet once, as (cost, lower curve, upper curve, dart), by cost."""
        label = self.curves.label
        length = Counter(label)
        darts: dict[tuple[int, int], int] = {}
        for d, mark in enumerate(label):
            if not mark & 1 and mark >> 1 in self.lower and label[d ^ 1] >> 1 in self.upper:
                pair = (mark >> 1, label[d ^ 1] >> 1)
                darts[pair] = UNUSED if pair in darts else d
        return sorted(
            ((length[2 * a] - 2) * (length[2 * b] - 2) * (1 + self.rng.random() / 2), a, b, dart)
            for (a, b), dart in darts.items()
            if dart != UNUSED
        )

    def _cancel_cheap_pairs(self, pairs: list[tuple[float, int, int, int]]) -> None:
        curves = self.curves
        for cost, a, b, dart in pairs:
            if cost > _CHEAP:
                break
            if (curves.curve(dart), curves.curve(dart ^ 1)) == (a, b):
                along = [curves.curve(d ^ 1) for d in curves.follow(dart ^ 1)]
                now = (len(curves.follow(dart)) - 2) * (len(along) - 2)
                if along.count(a) == 1 and now <= max(cost, 0):
                    self._cancel(dart)

    def _wave(self, solid: set[int]) -> bool:
        """Shorten the upper curves ``solid``, by surgery along an arc that misses them."""
        self._drop_summands()
        curves, label = self.curves, self.curves.label
        barrier = solid | self.lower
        seen: set[int] = set()
        for start in range(len(label)):
            if start in seen or label[start] >> 1 not in self.lower:
                continue
            region = curves.region(start, barrier)
            seen.update(region)
            # A side of the region is named by its first dart, which leaves a wall.
            sides: dict[int, int] = {}
            for d in region:
                begins_side = label[d] >> 1 in self.lower and label[d ^ 1] >> 1 in solid
                if begins_side and sides.setdefault(label[d], d) != d:
                    self._surger(sides[label[d]], d, barrier, solid)
                    return True
        return False

    def _surger(self, a: int, b: int, barrier: set[int], solid: set[int]) -> None:
        """Split the lower curve through ``a`` and ``b`` in two, and erase a dependent curve."""
        curves = self.curves
        self.lower.remove(curves.curve(a))
        route, _ = curves.route(a, (b,), barrier)
        after_a, after_b = curves.cut(a), curves.cut(b)
        curves.join(curves.extend(a, route, OVER), after_b)
        # The second copy of the arc runs back beside the first.
        beside = [turn(d, -1) for d in curves.follow(a)[: len(route)]][::-1]
        curves.join(curves.extend(b, beside, OVER), after_a)
        self.lower |= {self._new_curve(a), self._new_curve(b)}
        shore = {curves.label[d]: d for d in curves.region(self.mark, self.lower)}
        dependent = [
            curves.follow(d)
            for label, d in shore.items()
            if label >> 1 in self.lower and label ^ 1 not in shore
        ]
        if dependent:  # or else it went with a summand that the surgery split off
            longest = max(dependent, key=lambda c: sum(curves.curve(d ^ 1) in solid for d in c))
            self.lower.remove(curves.curve(longest[0]))
            curves.erase(longest)

    def _drop_summands(self) -> None:
        """Forget the curves that are not connected to O: they describe a sphere of their own."""
        curves = self.curves
        kept = curves.region(self.mark)
        if len(kept) < 4 * len(curves):
            lost = [d for d, label in enumerate(curves.label) if label != UNUSED and d not in kept]
            self.lower.difference_update(map(curves.curve, lost))
            self.upper.difference_update(map(curves.curve, lost))
            curves.erase(lost)

    def _pick_up(self, level: int, walls: set[int]) -> None:
        """Move each strand of A at ``level`` that misses ``walls`` to a shortest route."""
        curves, label, partner = self.curves, self.curves.label, self.curves.partner

        def passes(dart: int) -> bool:
            other = label[dart ^ 1] >> 1
            if other == ARC:
                return dart & 1 == level
            return other not in walls and label[dart ^ 2] != UNUSED

        for start in range(len(label)):
            if label[start] == 2 * ARC and not passes(start):
                strand, end = [], partner[start]
                while passes(end):
                    strand.append(end)
                    end = partner[end ^ 2]
                if strand:
                    first, last = curves.lift(start, strand, end)
                    curves.lay(first, last, level, walls)

    def _tidy(self) -> None:
        """Shorten A, by moving its strands within the lower and the upper ball."""
        curves = self.curves
        size = len(curves) + 1
        while len(curves) < size:
            size = len(curves)
            self._pick_up(UNDER, self.lower)
            # O runs through the upper ball, so no strand may be lifted across its shadow.
            walls = self.upper | {self.belt, AXIS}
            start = curves.subdivide(self.rng.choice(curves.darts(self.belt)))
            curves.label[start], curves.label[start ^ 2] = 2 * AXIS, 2 * AXIS + 1
            curves.lay(start, start ^ 2, OVER, walls)
            self._pick_up(OVER, walls)
            curves.erase(curves.follow(start))

    def _waves(self, solid: set[int]) -> bool:
        count = 0
        while self._wave(solid):
            count += 1
        return count > 0

    def _reduce_to_torus(self) -> None:
        while self.upper:
            pairs = self._cancellations()
            if pairs and pairs[0][0] <= _CHEAP:
                self._cancel_cheap_pairs(pairs)
            elif not self._waves(self.upper | {self.belt}) and self.upper:
                self._tidy()
                if not pairs:
                    self._waves(set(self.upper))
                pairs = self._cancellations()
                if not pairs or pairs[0][0] + len(self.curves) > _MOST_VERTICES:
                    raise StuckError
                self._cancel(pairs[0][3])
        self._waves({self.belt})
        self._tidy()

    def _lower_spoke(self, end: int) -> None:
        """Lead A from ``end`` along the belt to O, which crosses the belt at the mark."""
        curves, label = self.curves, self.curves.label
        beside = [turn(arrival) for arrival in curves.follow(turn(end))]
        route = beside[: beside.index(self.mark) + 1]
        first = curves.new_vertex()
        label[first] = label[end] ^ 1
        last = curves.extend(first, route[:-1], OVER)
        foot = curves.subdivide(route[-1])
        label[foot] = label[end]
        curves.join(last, foot)
        curves.join(curves.cut(first), curves.cut(end))
        curves.discard(first)
        curves.erase([end])

    def quotient(self) -> Curves:
        """Use up this diagram, and return a plane diagram of O and A in which O is simple."""
        curves, label = self.curves, self.curves.label
        try:
            self._reduce_to_torus()
        except NoRouteError:
            raise StuckError from None
        label[self.mark], label[self.mark ^ 2] = 2 * AXIS, 2 * AXIS + 1
        curves.lay(self.mark, self.mark ^ 2, OVER, self.lower | {self.belt, AXIS})
        for end in reversed(self.ends):  # each new spoke lies nearest to the belt
            self._lower_spoke(end)
        (meeting,) = (
            d
            for d in curves.darts(self.belt)
            if curves.curve(d ^ 1) in self.lower and not label[d] & 1
        )
        self._cancel(meeting ^ 1)
        return curves.compacted()
