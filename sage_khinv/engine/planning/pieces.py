"""What is to be computed, and its translation into the kernel's steps."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...diagrams.diagram import Diagram
from ...diagrams.involution import InvolutiveDiagram

Window = tuple[int, int]
Order = Sequence[tuple[int, ...]]  # the positions of the crossings of each step


class Job(NamedTuple):
    """A complex to compute: that of ``diagram``, or its cone if there is a ``symmetry``."""

    diagram: Diagram
    symmetry: InvolutiveDiagram | None
    lee: bool  # only the levels of the Lee cycles are wanted, so most degrees can be dropped

    def base_edge(self) -> int | None:
        """Return an edge at which the complex can be reduced, if there is one."""
        edges = self.symmetry.fixed_edges() if self.symmetry else self.diagram.edges
        return edges[0] if edges else None

    def window(self, positive: int, negative: int) -> Window | None:
        """Return the degrees that matter while so many crossings of each sign are still to come."""
        if not self.lee:
            return None
        cone = self.symmetry is not None
        return (-1 - cone - positive, cone + negative)


class Schedule(NamedTuple):
    """
    The order of the steps.

    If ``split`` is not 0, that many steps make one side of a connected diagram and the others
    its other side. The first is held until the second is ready, and then the two are glued.
    """

    order: Order
    split: int = 0


class Piece(NamedTuple):
    """One step, as ``kernel/piece.hpp`` describes it."""

    edges: int = 0
    crossings: Sequence[Sequence[int]] = ()
    signs: Sequence[int] = ()
    held: Sequence[int] = ()
    boundary: Sequence[int] = ()
    tau: Sequence[int] = ()
    reference: int = -1
    lee: int = 0
    kept: Window | None = None
    built: Window | None = None
    j_kept: Window | None = None
    cone: bool = False
    jump: int = 0


class _Side:
    """A part of the diagram that grows piece by piece."""

    def __init__(self, job: Job, colours: dict[int, int]) -> None:
        self.job, self.colours = job, colours
        self.boundary: list[int] = []
        self.to_come = {sign: job.diagram.signs.count(sign) for sign in (1, -1)}

    def add(
        self, crossings: Sequence[int] = (), loops: Sequence[int] = (), held: Sequence[int] = ()
    ) -> Piece:
        """Return the piece that adds crossings, or loops, or the side with the ends ``held``."""
        diagram, symmetry = self.job.diagram, self.job.symmetry
        ends = [*self.boundary, *held, *(e for x in crossings for e in diagram.crossings[x])]
        number = {e: k for k, e in enumerate(dict.fromkeys([*ends, *loops]))}
        self.boundary = [e for e in number if ends.count(e) == 1]
        signs = [diagram.signs[x] for x in crossings]
        for sign in signs:
            self.to_come[sign] -= 1
        kept = self.job.window(0, 0) if held else self.job.window(self.to_come[1], self.to_come[-1])
        return Piece(
            edges=len(number),
            crossings=[[number[e] for e in diagram.crossings[x]] for x in crossings],
            signs=signs,
            held=[number[e] for e in held],
            boundary=[number[e] for e in self.boundary],
            tau=[number[symmetry.involution[e]] for e in number] if symmetry else (),
            reference=number[self.boundary[0]] if self.boundary else -1,
            lee=sum(self.colours.get(e, 0) << k for e, k in number.items() if k < 64),
            kept=kept,
            built=kept and (kept[0] - 1, kept[1] + 1),
            j_kept=kept and (kept[0] + 1, kept[1] - 1),
        )


def _with_loops(job: Job, order: Order) -> list[tuple[tuple[int, ...], tuple[int, ...]]]:
    """Return the crossings and loops of each step, with the base edge's part last."""
    diagram, base = job.diagram, job.base_edge()
    tau = job.symmetry.involution if job.symmetry else {}
    loops = [tuple(sorted({e, tau.get(e, e)})) for e in diagram.loops if e <= tau.get(e, e)]
    steps = [(crossings, ()) for crossings in order] + [((), edges) for edges in loops]
    last = next((set(part) for part in diagram.connected_parts() if base in part), set())
    return sorted(steps, key=lambda step: (step[1] or diagram.crossings[step[0][0]])[0] in last)


def pieces(job: Job, schedule: Schedule) -> list[Piece]:
    """
    Return the steps that build the job's complex, reduced if it has a base edge.

    The reduced complex is the part of the whole that the swap of colours keeps. So any edge of
    the last piece can serve as its reference, so long as that is connected to the base edge.
    """
    colours = (job.symmetry or job.diagram).lee_colouring() if job.lee else {}
    held, side = _Side(job, colours), _Side(job, colours)
    steps = [held.add(crossings) for crossings in schedule.order[: schedule.split]]
    steps += [side.add(*step) for step in _with_loops(job, schedule.order[schedule.split :])]
    if schedule.split:
        steps.append(side.add(held=held.boundary))
    if job.base_edge() is not None:
        steps[-1] = steps[-1]._replace(reference=0)
    if job.symmetry:
        steps.append(Piece(cone=True, built=(-1, 1) if job.lee else None))
    return steps
