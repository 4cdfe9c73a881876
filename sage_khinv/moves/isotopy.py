"""Recognising two stills as the same picture, with other labels or another outer region."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import count, islice

from ..diagrams.diagram import Diagram
from .sites import sites, through_infinity
from .step import Transition
from .still import LEFT, RIGHT, FixedPoint, Still, opposite

_MOST_TRIES = 100_000


def _match_part(source: Diagram, target: Diagram, edge: int, image: int) -> dict[int, int] | None:
    """Extend ``edge -> image`` to an isomorphism of their connected parts, if there is one."""
    if edge in source.head and image in target.head:
        return source.match(target, source.head[edge], target.head[image], turned=False)
    return None if edge in source.head or image in target.head else {edge: image}


def isomorphisms(
    source: Still, target: Still, given: Mapping[int, int], keep_outer: bool
) -> Iterator[dict[int, int]]:
    """Iterate over the maps on edges that extend ``given`` and keep crossings and regions."""
    old, new = source.diagram, target.diagram
    if (sorted(old.signs), old.inward, sorted(map(len, source.regions))) != (
        (sorted(new.signs), new.inward, sorted(map(len, target.regions)))
    ):
        return
    parts = sorted(
        old.connected_parts(), key=lambda part: (given.keys().isdisjoint(part), -len(part))
    )
    tries = count()

    def extend(
        k: int, edges: dict[int, int], regions: dict[int | None, int | None]
    ) -> Iterator[dict[int, int]]:
        if k == len(parts):
            yield edges
            return
        first = next((e for e in parts[k] if e in given), parts[k][0])
        for image in sorted(
            {given[first]} if first in given else set(new.edges) - set(edges.values())
        ):
            if next(tries) > _MOST_TRIES:
                raise ValueError(
                    "these diagrams have too many like parts to match; say which edges correspond"
                )
            part = _match_part(old, new, first, image)
            if (
                part is None
                or image in edges.values()
                or any(given.get(e, f) != f for e, f in part.items())
            ):
                continue
            more = dict(regions)
            pairs = [
                (source.region_of[e, s], target.region_of[f, s])
                for e, f in part.items()
                for s in (LEFT, RIGHT)
            ]
            if all(
                more.setdefault(a, b) == b and len(source.regions[a]) == len(target.regions[b])
                for a, b in pairs
            ):
                yield from extend(k + 1, edges | part, more)

    yield from extend(0, {}, {source.outer: target.outer} if keep_outer else {})


def is_equivariant(step: Transition) -> bool:
    """Return whether a renaming keeps τ, the left half and the order along the axis."""
    source, target, (_, crossings, edges) = step.source, step.target, step.after[0]
    old, new = source.involution, target.involution
    return (
        old is not None
        and new is not None
        and all(
            new[edges[e]] == edges[old[e]] and source.is_parallel(e) == target.is_parallel(edges[e])
            for e in old
        )
        and {edges[e] for e in source.left} == target.left
        and [
            (type(p), (edges if isinstance(p, FixedPoint) else crossings)[p[0]], p[1])
            for p in source.axis
        ]
        == [(type(p), *p) for p in target.axis]
    )


def _along_axis(still: Still) -> Iterator[list[Transition]]:
    """Iterate over the ways to slide infinity along the axis, as lists of I-moves."""
    yield []
    for end in ("bottom", "top"):
        steps: list[Transition] = []
        for _ in still.axis[1:]:
            here = steps[-1].target if steps else still
            steps = steps + [site.step for site in sites(here, "I") if site.variant["end"] == end]
            if not steps or steps[-1].target is here:
                break
            yield steps


def _to_outer(still: Still, region: int) -> list[Transition]:
    """Return the fewest ordinary I-moves that make ``region`` the outer one."""
    towards, queue = {}, [region]
    for here in queue:
        for side in sorted(still.regions[here]):
            if (there := still.region_of[opposite(side)]) not in towards and there != region:
                towards[there] = opposite(side)
                queue.append(there)
    steps = []
    while still.outer in towards:
        steps.append(through_infinity(still, towards[still.outer]))
        still = steps[-1].target
    return steps


def _the_only(maps: Iterator[dict[int, int]]) -> dict[int, int] | None:
    found = list(islice(maps, 2))
    if len(found) == 2:
        e = min(e for e in found[0] if found[0][e] != found[1][e])
        raise ValueError(
            f"the two diagrams match in several ways: edge {e} can go to {found[0][e]} or to "
            f"{found[1][e]}; choose with edges={{{e}: {found[0][e]}}}"
        )
    return found[0] if found else None


def isotopy(source: Still, target: Still, given: Mapping[int, int]) -> list[Transition]:
    """
    Return steps from ``source`` to ``target`` that change no crossing: I-moves, then a renaming.

    The steps are involutive if they can be. Edges keep their labels if they can and none are
    ``given``; otherwise there must be just one way to match them.
    """
    same = {e: e for e in source.diagram.edges}
    if not given and source.diagram.edges == target.diagram.edges:
        given = next(isomorphisms(source, target, same, keep_outer=False), {})
    if source.symmetry is not None and target.symmetry is not None:
        for steps in _along_axis(source):
            last = steps[-1].target if steps else source
            maps = isomorphisms(last, target, given, keep_outer=True)
            edges = _the_only(
                m for m in maps if is_equivariant(Transition.renaming("isotopy", last, target, m))
            )
            if edges is not None:
                return _finished(steps, last, target, edges)
    source, target = source.plain, target.plain
    if (edges := _the_only(isomorphisms(source, target, given, keep_outer=True))) is not None:
        return _finished([], source, target, edges)
    if (edges := _the_only(isomorphisms(source, target, given, keep_outer=False))) is not None:
        outer = next(
            r
            for (e, hand), r in source.region_of.items()
            if target.region_of[edges[e], hand] == target.outer
        )
        steps = _to_outer(source, outer)
        return _finished(steps, steps[-1].target, target, edges)
    raise ValueError(
        "no isotopy of the plane matches the two diagrams: " + difference(source, target)
    )


def _finished(
    steps: list[Transition], last: Still, target: Still, edges: dict[int, int]
) -> list[Transition]:
    unchanged = last == target and all(e == image for e, image in edges.items())
    return steps if unchanged else [*steps, Transition.renaming("isotopy", last, target, edges)]


def difference(first: Still, second: Still) -> str:
    """Name one place where two stills differ."""
    a, b = first.diagram, second.diagram
    if (a.ends, a.inward) != (b.ends, b.inward):
        return (
            f"the first has the ends {list(a.ends)} and the second {list(b.ends)}, "
            "or they point other ways"
        )
    for one, other, name in ((a, b, "first"), (b, a, "second")):
        signed = set(zip(other.crossings, other.signs, strict=True))
        for crossing, sign in zip(one.crossings, one.signs, strict=True):
            if (crossing, sign) not in signed:
                return f"only the {name} has the crossing {list(crossing)}"
        if loops := set(one.loops).difference(other.loops):
            return f"only the {name} has the circle {min(loops)}"
    for region in first.regions:
        if region not in second.regions:
            return f"they are nested differently beside edge {min(region)[0]}"
    if first.outer != second.outer:
        edges = [min(still.regions[still.outer or 0])[0] for still in (first, second)]
        return (
            f"the outer region is beside edge {edges[0]} in the first, "
            f"and beside edge {edges[1]} in the second"
        )
    return "they are not matched by the edges given, or their symmetries differ"
