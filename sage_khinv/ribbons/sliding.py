"""Sliding the feet of bands backwards along a knot, which is an isotopy of the surface."""

from __future__ import annotations

from collections.abc import Sequence

from ..diagrams.diagram import Diagram
from ..moves.still import LEFT, RIGHT
from .cores import Core, Cores, Stop, crossing_sign, renumbered


def _uncurled(stops: Sequence[Stop], twists: int) -> Core:
    """Return the core with a full twist in place of each curl."""
    kept: list[Stop] = []
    for stop in stops:
        if stop.edge is None and kept[-1][:2] == stop[:2]:
            twists -= 2 * crossing_sign(stop.hand, stop.over)
            kept.pop()
        else:
            kept.append(stop)
    return Core(tuple(kept), twists)


def _slide(knot: Diagram, cores: Cores, number: int, at_start: bool, previous: int) -> Cores:
    """Move a foot, the first on its edge, to the end of the edge ``previous``."""
    stops = [list(core.stops) for core in cores]
    foot = stops[number][0 if at_start else -1]
    beyond = 2 * sum(map(len, stops))  # more than any place

    def trail(edge: int | None, place: int, hand: int, over: bool) -> None:
        """Add the stop next to the foot. The knot comes to it from the side ``hand``."""
        stops[number].insert(1 if at_start else -1, Stop(edge, place, hand ^ (not at_start), over))

    passed = [
        (s, line) for line in stops for s in line if s.edge == foot.edge and s.place < foot.place
    ]
    for stop, line in sorted(passed, key=lambda item: -item[0].place):
        crossing = Stop(None, beyond + stop.place, stop.hand ^ (not at_start), stop.over)
        line.insert(line.index(stop) + (stop.hand != foot.hand), crossing)
        trail(None, crossing.place, 1 - stop.hand, not stop.over)
    x, slot = knot.head[previous]
    over = slot != 0
    hand = LEFT if crossing_sign(LEFT, over) == knot.signs[x] else RIGHT
    edge = knot.crossings[x][(slot + (3 if foot.hand == LEFT else 1)) % 4]
    trail(edge, -beyond if hand == foot.hand else 2 * beyond, hand, over)
    stops[number][0 if at_start else -1] = Stop(previous, beyond, foot.hand)
    return renumbered([_uncurled(line, core.twists) for line, core in zip(stops, cores)])


def gathered(knot: Diagram, cores: Cores, edges: Sequence[int]) -> Cores:
    """Return the cores with all the feet on ``edges``, a stretch of the knot, slid to the first."""
    while feet := [
        (edges.index(foot.edge), foot.place, number, at_start)
        for number, core in enumerate(cores)
        for at_start, foot in ((True, core.stops[0]), (False, core.stops[-1]))
        if foot.edge is not None and foot.edge in edges[1:]
    ]:
        k, _, number, at_start = min(feet)
        cores = _slide(knot, cores, number, at_start, edges[k - 1])
    return cores
