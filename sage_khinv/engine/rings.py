"""Khovanov homology and s of any link, over Z, Q and F_p."""

from __future__ import annotations

import re
from collections import Counter
from typing import Unpack

from .._util.checks import as_integer, quoted
from ..diagrams.diagram import Diagram
from ..diagrams.summands import closure, prime_summands
from .closed.complex import (
    SmallComplex,
    bar_natan_homology,
    counted_rows,
    integral_homology,
    level,
    levels,
)
from .closed.primes import is_prime
from .invariants import link_job
from .planning.jobs import Job, Row
from .running.options import Keywords, Options
from .running.run import Result, Runner

LARGEST_NATIVE_PRIME = 2**31 - 1


def scan_characteristic(characteristic: int) -> int:
    """Return that of the kernel's ring for a field: Q and the huge primes go through Z."""
    characteristic = as_integer(characteristic, "the characteristic")
    if characteristic and not is_prime(characteristic):
        raise ValueError(f"the characteristic must be 0 or a prime, not {quoted(characteristic)}")
    return characteristic if characteristic <= LARGEST_NATIVE_PRIME else 0


def homology_job(
    diagram: Diagram, characteristic: int, reduced: bool = False, base_edge: int | None = None
) -> Job:
    """Return the job for the complex of a link. Over F2 the reduced one serves for both."""
    if base_edge is not None and base_edge not in diagram.edges:
        raise ValueError(f"there is no edge {base_edge} for the base point")
    if reduced and not diagram.edges:
        raise ValueError("the empty link has no reduced homology")
    job = link_job(diagram, lee=False)._replace(characteristic=scan_characteristic(characteristic))
    if job.characteristic == 2 or (reduced and diagram.is_knot()):
        return job
    if reduced:
        return job._replace(marked=diagram.edges[0] if base_edge is None else base_edge)
    return job._replace(unreduced=True)


def _run(job: Job, options: Keywords) -> Result:
    with Runner(job, Options.parse(**options)) as runner:
        return runner.run(job)


def khovanov_homology(
    diagram: Diagram,
    reduced: bool = False,
    base_edge: int | None = None,
    characteristic: int = 2,
    **options: Unpack[Keywords],
) -> list[Row]:
    """Return Bar-Natan homology over F[h]. Over F2 it does not depend on ``base_edge``."""
    job = homology_job(diagram, characteristic, reduced, base_edge)
    result = _run(job, options)
    if not job.characteristic:
        return bar_natan_homology(result.complex(), int(characteristic))
    return result.rows(twice=job.is_reduced() and not reduced)


def integral_complex(
    diagram: Diagram,
    reduced: bool = False,
    base_edge: int | None = None,
    **options: Unpack[Keywords],
) -> SmallComplex:
    """Return a small complex over Z[h] that is homotopy equivalent to Bar-Natan's."""
    return _run(homology_job(diagram, 0, reduced, base_edge), options).complex()


def homology_at_h_zero(
    diagram: Diagram,
    reduced: bool = False,
    base_edge: int | None = None,
    ring: str = "Z",
    **options: Unpack[Keywords],
) -> list[Row]:
    """Return Khovanov homology over "Z", "Q", "F2", "F3", ...; an order is 0 or a prime power."""
    if not re.fullmatch("Z|Q|F[1-9][0-9]{0,23}", ring):
        raise ValueError(f"the ring is Z, Q, or F and a prime below 10^24, not {quoted(ring)}")
    if ring in ("Z", "Q"):
        job = homology_job(diagram, 0, reduced, base_edge)._replace(at_h_zero=True)
        rows = integral_homology(_run(job, options).complex())
        return [row for row in rows if ring == "Z" or row[2] == 0]
    ranks: Counter[tuple[int, int, int]] = Counter()
    for i, q, order, n in khovanov_homology(diagram, reduced, base_edge, int(ring[1:]), **options):
        ranks[i, q, 0] += n
        ranks[i - 1, q - 2 * order, 0] += n if order else 0
    return counted_rows(ranks)


def lee_jobs(diagram: Diagram, characteristic: int) -> list[Job]:
    """Return jobs whose Lee cycles' levels add up to `s`."""
    link_job(diagram, lee=True)
    parts = [diagram]
    if diagram.is_knot() and diagram.crossings:
        parts = [closure(diagram, summand) for summand in prime_summands(diagram)]
    return [Job(part, None, True, scan_characteristic(characteristic)) for part in parts]


def _lee_results(diagram: Diagram, characteristic: int, options: Keywords) -> list[Result]:
    jobs = lee_jobs(diagram, characteristic)
    with Runner(jobs[0]._replace(diagram=diagram), Options.parse(**options)) as runner:
        return [runner.run(job) for job in jobs]


def rasmussen_invariant(
    diagram: Diagram, characteristic: int = 2, **options: Unpack[Keywords]
) -> int:
    """Return `s = 2 d_h + w - r + 1` over the fields of this characteristic."""
    results = _lee_results(diagram, characteristic, options)
    if scan_characteristic(characteristic):
        return sum(result.lowest_degrees()[0] for result in results)
    return sum(level(r.complex(), r.cycles()[0], int(characteristic)) for r in results)


def rasmussen_invariants(diagram: Diagram, **options: Unpack[Keywords]) -> dict[int, int]:
    """Return `s` over Q, at the key 0, and over F_p for each prime p where it differs."""
    parts = [levels(r.complex(), r.cycles()[0]) for r in _lee_results(diagram, 0, options)]
    sums = {p: sum(s.get(p, s[0]) for s in parts) for p in sorted(set().union(*parts))}
    return {p: s for p, s in sums.items() if p == 0 or s != sums[0]}
