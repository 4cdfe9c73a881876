"""The invariants, read off the results of scans."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..diagrams.diagram import Diagram
from ..diagrams.involution import InvolutiveDiagram
from ..diagrams.summands import closure, crossings_of, involutive_closure, prime_summands
from .planning.pieces import Job
from .running.options import Options
from .running.run import Row, Runner


class EquivariantRasmussen(NamedTuple):
    r"""`(\underline{s}, \overline{s})`, with the Rasmussen invariant `s` that lies between them."""

    lower: int
    upper: int
    s: int


def link_job(link: Diagram | InvolutiveDiagram, lee: bool) -> Job:
    """Return the job for a link, or say why its invariant is not defined."""
    job = Job(link, None, lee) if isinstance(link, Diagram) else Job(link.diagram, link, lee)
    if job.diagram.ends:
        raise ValueError("this is a tangle: only a closed diagram has a homology")
    if lee and not job.diagram.edges:
        raise ValueError("the empty link has no Rasmussen invariant")
    if lee and job.symmetry and not job.symmetry.is_strongly_invertible():
        what = "knot" if job.diagram.is_knot() else "link"
        how = f"this {what} is periodic, so" if job.symmetry.is_periodic() else "on some component"
        raise ValueError(
            f"the equivariant Rasmussen invariant is not defined: {how} the involution keeps the "
            f"orientation, and moves the Lee cycle; it needs a strongly invertible {what}"
        )
    return job


def _homologies(jobs: list[Job], reduced: bool, options: dict[str, Any]) -> list[list[Row]]:
    """Return the homology of each job. They share one checkpoint, which belongs to the first."""
    with Runner(jobs[0], Options.parse(**options)) as runner:
        return [_rows(job, runner.run(job).rows, reduced) for job in jobs]


def _rows(job: Job, rows: list[Row], reduced: bool) -> list[Row]:
    if reduced or job.base_edge() is None:
        return rows
    unreduced: Counter[tuple[int, int, int]] = Counter()
    for i, q, order, multiplicity in rows:  # reduced homology times q + 1/q
        unreduced[i, q - 1, order] += multiplicity
        unreduced[i, q + 1, order] += multiplicity
    return sorted((*key, multiplicity) for key, multiplicity in unreduced.items())


def khovanov_homology(
    diagram: Diagram, reduced: bool = False, base_edge: int | None = None, **options: Any
) -> list[Row]:
    r"""Return Bar-Natan homology. Over `\GF{2}` it does not depend on ``base_edge``."""
    if base_edge is not None and base_edge not in diagram.edges:
        raise ValueError(f"there is no edge {base_edge} for the base point")
    if reduced and not diagram.edges:
        raise ValueError("the empty link has no reduced homology")
    return _homologies([link_job(diagram, lee=False)], reduced, options)[0]


def cone_job(link: InvolutiveDiagram, reduced: bool) -> Job:
    """Return the job for KhI, or say why the reduced one is not defined."""
    if reduced and not link.fixed_edges():
        raise ValueError(
            "there is no reduced involutive homology: it needs a base point that the involution "
            "fixes, and the axis does not meet this link"
        )
    return link_job(link, lee=False)


def involutive_khovanov_homology(
    link: InvolutiveDiagram, reduced: bool = False, **options: Any
) -> list[Row]:
    """Return KhI, the homology of the cone of 1 + τ."""
    return _homologies([cone_job(link, reduced)], reduced, options)[0]


def both_homologies(link: InvolutiveDiagram, reduced: bool, **options: Any) -> dict[str, list[Row]]:
    """Return ``"kh"`` and ``"khi"``."""
    jobs = [cone_job(link, reduced), link_job(link.diagram, lee=False)]
    khi, kh = _homologies(jobs, reduced, options)
    return {"kh": kh, "khi": khi}


def _plain_jobs(diagram: Diagram) -> list[Job]:
    """Return jobs whose Lee cycles' levels add up to `s`."""
    if not diagram.is_knot():
        return [Job(diagram, None, True)]
    return [Job(closure(diagram, summand), None, True) for summand in prime_summands(diagram)]


def rasmussen_invariant(diagram: Diagram, **options: Any) -> int:
    r"""Return `s = 2 d_h + w - r + 1` over `\GF{2}`."""
    with Runner(link_job(diagram, lee=True), Options.parse(**options)) as runner:
        return sum(runner.run(job).levels[0] for job in _plain_jobs(diagram))


def summand_jobs(knot: InvolutiveDiagram) -> Iterator[tuple[Job, list[tuple[int, int]]]]:
    """Iterate over a job for each summand on the axis and each pair off it, with its passages."""
    for summand in prime_summands(knot.diagram):
        crossings = crossings_of(knot.diagram, summand)
        image = min(knot.crossing_involution[x] for x in crossings)
        if image == crossings[0]:
            yield link_job(involutive_closure(knot, summand), lee=True), summand
        elif image > crossings[0]:
            yield link_job(closure(knot.diagram, summand), lee=True), summand


def _of_knot(knot: InvolutiveDiagram, runner: Runner) -> EquivariantRasmussen:
    # Two kinds of summand only shift the invariant by their s, and can be taken out: a pair off
    # the axis, and a summand on it with equal lower and upper invariants.
    shift = 0
    anomalous = []
    for job, summand in summand_jobs(knot):
        levels = runner.run(job).levels
        if job.symmetry is None:
            shift += 2 * levels[0]
        elif levels[0] == levels[1]:
            shift += levels[0]
        else:
            anomalous.append((summand, levels))
    if len(anomalous) > 1:
        rest = involutive_closure(
            knot, [passage for summand, _ in anomalous for passage in summand]
        )
        levels = runner.run(link_job(rest, lee=True)).levels
    else:
        levels = anomalous[0][1] if anomalous else [0, 0, 0]
    return EquivariantRasmussen(*(level + shift for level in levels))


def equivariant_rasmussen_invariant(
    link: InvolutiveDiagram, **options: Any
) -> EquivariantRasmussen:
    """Return the equivariant Rasmussen invariant of a strongly invertible knot or link."""
    job = link_job(link, lee=True)
    with Runner(job, Options.parse(**options)) as runner:
        if link.diagram.is_knot():
            return _of_knot(link, runner)
        return EquivariantRasmussen(*runner.run(job).levels)
