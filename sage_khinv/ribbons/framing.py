"""Where to put framing twists on a knot, so that each circle that bands leave has framing 0."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from .gauss import GaussCode, Position

_Circle = tuple[int, int]  # the number of a surface, and that of one of its circles


def self_writhe(code: GaussCode, circle: Sequence[Position]) -> int:
    """Return the sum of the signs with which a circle crosses itself."""
    visits = Counter(x for x, _ in code.crossings_on(circle))
    return sum(code.signs[x] for x, count in visits.items() if count == 2)


def framing_twists(code: GaussCode, start: int) -> Counter[Position] | None:
    """
    Return the fewest full twists on the edges of a knot that do this for all its surfaces.

    They lie as near to the edge ``start`` as they can. Each edge joins a circle of the first
    surface to one of the second, so this is a flow of least cost. The answer is ``None`` if that
    flow does not serve the further surfaces too.
    """
    circles = [code.circles(sites) for sites in code.surfaces]
    length = len(code.components[0]) or 1
    circle_of = [{e: k for k, circle in enumerate(found) for e in circle} for found in circles]
    edges: dict[tuple[_Circle, _Circle], Position] = {}
    second = min(1, len(circles) - 1)
    for k in sorted(range(length), key=lambda k: min((k - start) % length, (start - k) % length)):
        edges.setdefault(((0, circle_of[0][0, k]), (1, circle_of[second][0, k])), (0, k))
    excess = {
        (side, k): sign * self_writhe(code, circle)
        for side, sign, found in ((0, -1, circles[0]), (1, 1, circles[second]))
        for k, circle in enumerate(found)
    }
    twists: Counter[Position] = Counter()
    while (source := max(excess, key=excess.__getitem__)) and excess[source] > 0:
        # Bellman and Ford's search, as undoing a twist has the cost -1.
        best: dict[_Circle, tuple[int, list[tuple[Position, int]]]] = {source: (0, [])}
        for _ in excess:
            for (first, last), edge in edges.items():
                for a, b, step in ((first, last, 1), (last, first, -1)):
                    if a in best:
                        cost = best[a][0] + (1 if twists[edge] * step >= 0 else -1)
                        if b not in best or cost < best[b][0]:
                            best[b] = cost, [*best[a][1], (edge, step)]
        sink = min((c for c in best if excess[c] < 0), key=lambda c: best[c][0])
        for edge, step in best[sink][1]:
            twists[edge] += step
        excess[source] -= 1
        excess[sink] += 1
    serves = all(
        self_writhe(code, circle) + sum(twists[e] for e in circle) == 0
        for found in circles
        for circle in found
    )
    return twists if serves else None
