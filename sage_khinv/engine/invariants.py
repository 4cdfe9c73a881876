"""The involutive invariants, read off the results of scans."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, Unpack

from .._util.checks import as_integer
from ..diagrams.diagram import Diagram
from ..diagrams.involution import InvolutiveDiagram
from ..diagrams.summands import Passages, closure, crossings_of, involutive_closure, prime_summands
from .planning.jobs import Job, Row
from .running.options import Keywords, Options
from .running.run import Runner

MAX_DEPTH = 32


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


def as_depth(depth: object) -> int:
    """Return the power of Q that a Borel complex is taken modulo."""
    number = as_integer(depth, "depth", least=1)
    if number > MAX_DEPTH:
        raise ValueError(f"depth must be at most {MAX_DEPTH}")
    return number


def cone_job(link: InvolutiveDiagram, reduced: bool) -> Job:
    """Return the job for KhI, or say why the reduced one is not defined."""
    if reduced and not link.fixed_edges():
        raise ValueError(
            "there is no reduced involutive homology: it needs a base point that the involution "
            "fixes, and the axis does not meet this link"
        )
    return link_job(link, lee=False)


def _homologies(jobs: list[Job], reduced: bool, options: Keywords) -> list[list[Row]]:
    """Return the homology of each job. They share one checkpoint, which belongs to the first."""
    with Runner(jobs[0], Options.parse(**options)) as runner:
        return [runner.run(job).rows(twice=not reduced and job.is_reduced()) for job in jobs]


def borel_homology(
    link: InvolutiveDiagram, depth: int, reduced: bool = False, **options: Unpack[Keywords]
) -> list[Row]:
    """Return the homology of the Borel complex modulo this power of Q."""
    job = cone_job(link, reduced)._replace(depth=as_depth(depth))
    return _homologies([job], reduced, options)[0]


def involutive_khovanov_homology(
    link: InvolutiveDiagram, reduced: bool = False, **options: Unpack[Keywords]
) -> list[Row]:
    """Return KhI, the homology of the cone of 1 + τ."""
    return borel_homology(link, 2, reduced, **options)


def both_homologies(
    link: InvolutiveDiagram, reduced: bool, depth: int | None = None, **options: Unpack[Keywords]
) -> dict[str, list[Row]]:
    """Return ``"kh"`` and ``"khi"``, and with a ``depth`` also ``"borel"``."""
    jobs = {"khi": cone_job(link, reduced), "kh": link_job(link.diagram, lee=False)}
    if depth is not None:
        jobs["borel"] = jobs["khi"]._replace(depth=as_depth(depth))
    found = dict(zip(jobs, _homologies(list(jobs.values()), reduced, options)))
    return {"kh": found["kh"]} | found


def _levels(job: Job, runner: Runner) -> list[int]:
    """Return the s_{A,B} of a job, for B going down and A going up; only s without a symmetry."""
    return [q + (not job.is_reduced()) for q in runner.run(job).lowest_degrees()]


def borel_invariants(
    link: InvolutiveDiagram, depth: int, **options: Unpack[Keywords]
) -> list[list[int]]:
    """Return the table T of a strongly invertible link, where ``T[B - 1][A]`` is s_{A,B}."""
    depth = as_depth(depth)
    if depth <= 2:  # only here can summands be taken out
        lower, upper, s = equivariant_rasmussen_invariant(link, **options)
        return [[s], [lower, upper]][:depth]
    job = link_job(link, lee=True)._replace(depth=depth)
    with Runner(job, Options.parse(**options)) as runner:
        levels = iter(_levels(job, runner))
    return [[next(levels) for _ in range(B)] for B in range(depth, 0, -1)][::-1]


def summand_jobs(knot: InvolutiveDiagram) -> Iterator[tuple[Job, Passages]]:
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
        levels = _levels(job, runner)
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
        levels = _levels(link_job(rest, lee=True), runner)
    else:
        levels = anomalous[0][1] if anomalous else [0, 0, 0]
    return EquivariantRasmussen(*(level + shift for level in levels))


def equivariant_rasmussen_invariant(
    link: InvolutiveDiagram, **options: Unpack[Keywords]
) -> EquivariantRasmussen:
    """Return the equivariant Rasmussen invariant of a strongly invertible knot or link."""
    job = link_job(link, lee=True)
    with Runner(job, Options.parse(**options)) as runner:
        if link.diagram.is_knot():
            return _of_knot(link, runner)
        return EquivariantRasmussen(*_levels(job, runner))
