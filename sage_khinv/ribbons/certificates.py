"""
SnapPy's bands, and its ribbon certificates (N. Dunfield and S. Gong).

A certificate is a list: a PD code, a band on it, a code for the link that is left, the next band,
and so on. It ends in ``"unknot"``, or in the name of a link in ``snappy.RibbonLinks``.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count
from typing import TypeGuard

from .. import engine
from .._util.checks import quoted
from .._util.requirements import require_snappy
from ..diagrams.diagram import Diagram
from ..moves.isotopy import isomorphisms
from ..moves.still import LEFT, Still
from ..reading import read
from .candidates import Candidates, snappy_core
from .clock import Clock, OutOfTime
from .cores import Core, Cores, as_bands, extensions, placements, renumbered
from .fingers import push_fingers
from .surfaces import DrawnRibbon, from_bands, surgered
from .unlinks import linking_numbers

_Ranks = tuple[tuple[int, int], ...]


def is_certificate(given: object) -> TypeGuard[Sequence[object]]:
    """Return whether ``given`` has the look of a certificate, and not of a list of bands."""
    return isinstance(given, (list, tuple)) and len(given) >= 3 and isinstance(given[1], str)


def _stages(certificate: Sequence[object]) -> list[tuple[Diagram, Core]]:
    """Return each diagram with its band, those of a named link too."""
    snappy = require_snappy()
    from spherogram.links.bands.core import Band

    *listed, last = certificate
    if len(listed) % 2 or not isinstance(last, str):
        raise ValueError(
            "a ribbon certificate lists PD codes and bands in turn, and ends in 'unknot' or in "
            "the name of a ribbon link; this one does not end so"
        )
    stages = []
    for code, text in zip(listed[::2], listed[1::2]):
        diagram = read(code).link
        try:
            band = Band(str(text))
            core = snappy_core(diagram, band.cs_along_top, band.arc_is_under, band.num_twist)
            still = Still.of(diagram)
            placements(still, as_bands(still, (core,)))  # refuses what is not in the plane
        except (ValueError, IndexError, AssertionError):
            raise ValueError(f"{quoted(text)} is not a band of SnapPy's on its diagram") from None
        stages.append((diagram, core))
    if last == "unknot":
        return stages
    try:
        return stages + _stages(snappy.RibbonLinks[last].ribbon_cert)
    except (KeyError, IndexError):
        raise ValueError(f"{quoted(last)} is not the name of a link in RibbonLinks") from None


def _relabelling(drawn: Diagram, still: Still) -> dict[int, int]:
    """Return the edge of ``still`` for each of the certificate's first diagram."""
    diagram = still.diagram
    if drawn.signs == diagram.signs and not diagram.loops:
        edges = {e: diagram.edge(darts[0]) for e, darts in drawn.darts.items()}
        if tuple(tuple(map(edges.get, x)) for x in drawn.crossings) == diagram.crossings:
            return edges
    found = list(isomorphisms(Still.of(drawn), still.plain, {}, keep_outer=False))
    if len(found) == 1:
        return found[0]
    cause = "fits the link's in several ways" if found else "is not the link's"
    raise ValueError(
        f"the certificate's first diagram {cause}; make the certificate from the link's "
        "snappy_link(), or take certificate[0] as the link"
    )


def _ranks(diagram: Diagram) -> _Ranks:
    """Return a summary of Kh that ignores orientations, mirroring and split unknots."""
    ranks: Counter[int] = Counter()
    for _, _, order, multiplicity in engine.khovanov_homology(diagram, progress=False):
        ranks[order] += multiplicity
    return tuple(sorted((order, rank * 2**64 // ranks[0]) for order, rank in ranks.items()))


def _belted(diagram: Diagram, cores: Cores) -> Diagram:
    """Return the link that the bands leave, with a circle around the last band."""
    code = push_fingers(diagram, [cores])
    site = code.surfaces[0][-1]
    sign = 1 if code.hands[site] == LEFT else -1
    under, over = ([(("belt", k), level) for k in range(4)] for level in (False, True))
    finger = [under[0], over[1], (site, True), over[2], under[3]]
    components = [
        [p for passage in component for p in (finger if passage == (site, True) else [passage])]
        for component in code.components
    ]
    signs = dict(code.signs)
    signs.update((("belt", k), sign if k < 2 else -sign) for k in range(4))
    belt = [over[0], over[3], under[2], under[1]]
    return code._replace(components=[*components, belt], signs=signs).surgered(code.surfaces[0])


def _completions(
    still: Still,
    cores: Cores,
    wanted: Sequence[tuple[_Ranks, _Ranks]],
    pool: Sequence[Core],
    clock: Clock,
) -> Iterator[Cores]:
    if not wanted:
        yield cores
        return
    for core in pool:
        clock.check()
        for more in extensions(still, cores, core):
            link = surgered(still.diagram, more)
            if (
                len(link.components()) == len(more) + 1
                and not linking_numbers(link)
                and _ranks(link) == wanted[0][0]
                and _ranks(_belted(still.diagram, more)) == wanted[0][1]
            ):
                yield from _completions(still, more, wanted[1:], pool, clock)


def from_certificate(still: Still, certificate: Sequence[object]) -> DrawnRibbon:
    """
    Return the surface of a certificate whose first diagram is ``still``.

    A certificate leaves out the isotopies between its diagrams. So each band but the first is
    searched for on the first diagram. It must leave a link with the same ranks of Kh as the
    certificate's, and so must that link together with a circle around the band.
    """
    stages = _stages(certificate)
    (drawn, first), *later = stages
    edges = _relabelling(drawn, still)
    stops = tuple(
        stop._replace(edge=edges[stop.edge]) for stop in first.stops if stop.edge is not None
    )
    cores = renumbered([Core(stops, first.twists)])
    if not later:
        return from_bands(still, as_bands(still, cores))
    still.diagram.require_knot("a certificate with several bands")
    if _ranks(surgered(still.diagram, cores)) != _ranks(later[0][0]):
        raise ValueError("the certificate's first band does not lead to its next link")
    wanted = [(_ranks(surgered(d, (core,))), _ranks(_belted(d, (core,)))) for d, core in later]
    clock = Clock()
    with suppress(OutOfTime):
        candidates, pool = Candidates(still.diagram, clock), list[Core]()
        for length in count():
            pool += candidates.of_length(length)
            for found in _completions(still, cores, wanted, pool, clock):
                return from_bands(still, as_bands(still, found))
    raise ValueError(
        f"in {clock.seconds:.0f} s the certificate's later bands were not found on its first "
        "diagram; ribbon_disks may find other disks"
    )
