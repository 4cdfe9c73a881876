r"""
The strong inversions of a hyperbolic knot, as symmetries of its canonical triangulation.

A *flag* is a tetrahedron with an order on its corners, that is, a tetrahedron of the barycentric
subdivision. Its corner `i` is the centre of a cell of dimension `i`.
"""

from __future__ import annotations

from functools import cached_property
from itertools import combinations, permutations
from random import Random
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from snappy import Triangulation

_ORDERS = list(permutations(range(4)))
_INDEX = {order: k for k, order in enumerate(_ORDERS)}

Symmetry = list[int]


def sign(order: tuple[int, ...]) -> int:
    """Return the sign of a permutation."""
    return (-1) ** sum(a > b for a, b in combinations(order, 2))


# SnapPea's tetrahedra have the handedness opposite to that of a PD code's plane.
_SIGNS = [-sign(order) for order in _ORDERS]
_SWAPS = [[_INDEX[(*p[:i], p[i + 1], p[i], *p[i + 2 :])] for p in _ORDERS] for i in range(3)]


class Flags:
    r"""
    The barycentric subdivision of an oriented SnapPy triangulation with one cusp.

    ``neighbours[i][x]`` is the flag across the face of ``x`` opposite its corner ``i``. The step
    to ``neighbours[1][x]`` runs along an edge of the cusp torus, and ``crossed[x]`` holds its
    intersection numbers with the meridian and the longitude.
    """

    def __init__(self, triangulation: Triangulation) -> None:
        self.neighbours: list[list[int]] = [[], [], [], []]
        self.signs: list[int] = []
        self.at_cusp: list[bool] = []
        self.crossed: list[tuple[int, int]] = []
        # SnapPea's file format: a heading, the cusp, the count, the tetrahedra.
        lines = [
            line.split() for line in triangulation._to_string().splitlines()[2:] if line.strip()
        ]
        count = int(lines[5][0])
        stride = (len(lines) - 6) // count
        for t in range(count):
            adjacent, gluings, cusps, meridian, _, longitude = lines[6 + stride * t :][:6]
            for k, order in enumerate(_ORDERS):
                for i in range(3):
                    self.neighbours[i].append(24 * t + _SWAPS[i][k])
                corner, face = order[0], order[3]
                image = tuple(int(gluings[face][v]) for v in order)
                self.neighbours[3].append(24 * int(adjacent[face]) + _INDEX[image])
                self.signs.append(_SIGNS[k])
                self.at_cusp.append(int(cusps[corner]) >= 0)
                side = 4 * corner + face
                self.crossed.append(
                    (_SIGNS[k] * int(meridian[side]), _SIGNS[k] * int(longitude[side]))
                )

    def __len__(self) -> int:
        return len(self.signs)

    @cached_property
    def _loop(self) -> list[tuple[int, int]]:
        return self.meridian(Random(0))

    @cached_property
    def symmetries(self) -> list[Symmetry]:
        """The combinatorial symmetries that keep the orientation."""
        found = []
        for target in range(len(self)):
            if self.signs[target] == self.signs[0] and (image := self._develop(target)):
                found.append(image)
        return found

    def _develop(self, target: int) -> Symmetry | None:
        image, queue = {0: target}, [0]
        for x in queue:
            for across in self.neighbours:
                y, z = across[x], across[image[x]]
                if y not in image:
                    image[y] = z
                    queue.append(y)
                elif image[y] != z:
                    return None
        return [image[x] for x in range(len(self))]

    def meridian(self, rng: Random) -> list[tuple[int, int]]:
        """Return a shortest meridian through a random flag, as steps ``(flag, face)``."""
        base = rng.choice([x for x in range(len(self)) if self.at_cusp[x]])
        start, goal = (base, 0, 0), (base, 0, 1)
        came_from = {start: (start, 0)}
        queue = [start]
        for state in queue:
            x, m, l = state
            for i in (1, 2, 3):
                dm, dl = self.crossed[x] if i == 1 else (0, 0)
                reached = (self.neighbours[i][x], m + dm, l + dl)
                if reached not in came_from:
                    came_from[reached] = (state, i)
                    queue.append(reached)
            if goal in came_from:
                break
        steps = []
        while goal != start:
            goal, i = came_from[goal]
            steps.append((goal[0], i))
        return steps[::-1]

    def _reverses(self, symmetry: Symmetry) -> bool:
        return sum(self.crossed[symmetry[x]][1] for x, i in self._loop if i == 1) == -1

    def strong_inversions(self) -> list[Symmetry]:
        """Return one strong inversion from each conjugacy class."""
        classes = []
        seen: set[int] = set()
        for tau in self.symmetries:
            if self._reverses(tau) and tau[0] not in seen:
                classes.append(tau)
                seen.update(g[tau[g.index(0)]] for g in self.symmetries)
        return classes

    def half_turn(self) -> Symmetry:
        """Return the symmetry of order 2 that keeps the knot's orientation; there must be one."""
        (found,) = (g for g in self.symmetries if g[g[0]] == 0 != g[0] and not self._reverses(g))
        return found

    def has_axis(self, symmetry: Symmetry) -> bool:
        """Return whether a symmetry of order 2 fixes an edge, as it does unless it acts freely."""
        for first, second in combinations(self.neighbours, 2):
            for x in range(len(self)):
                y = first[second[x]]
                while y not in (x, symmetry[x]):
                    y = first[second[y]]
                if y != x:
                    return True
        return False
