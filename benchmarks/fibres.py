"""
The fibres of Wh P(-p,p,-p): their sizes, their flow between steps, and what more cores would do.

    python -m benchmarks.fibres [p]

Run it on an idle machine: the part of a step that cannot be shared is read off the time for which
one of two threads has nothing to do.
"""

from __future__ import annotations

import itertools
import sys
import time
from collections import defaultdict
from typing import NamedTuple

from sage_khinv.diagrams.constructions import pretzel, whitehead_double
from sage_khinv.engine.planning.pieces import Job, Piece
from sage_khinv.engine.running.options import Options
from sage_khinv.engine.running.run import Run

from .harness import duration, machine, print_table, size

CORES = 64
MACHINES = 8
NETWORK = 1.25e9  # bytes a second into each machine: 10 Gbit/s


class Step(NamedTuple):
    number: int
    points: int
    generators: int
    fibres: dict[int, int]  # the bytes of each colouring's matrices
    reads: dict[int, set[int]]  # the old fibres behind each new one
    inflow: int  # the most bytes that one of the machines would read
    cpu: float
    serial: float
    pivots: float  # the time before the first fibre is touched


def key(colours: list[int]) -> int:
    """Return the stored colouring, which gives the first point the colour 0."""
    return sum((colour ^ colours[0]) << k for k, colour in enumerate(colours))


def sources(piece: Piece, points: int, old: dict[int, int]) -> dict[int, set[int]]:
    """Return the old fibres that d and j of each new fibre read. The old points come first."""
    reads = defaultdict(set)
    for fibre, rest in itertools.product(old, range(1 << (piece.edges - points))):
        colours = [(fibre | rest << points) >> e & 1 for e in range(piece.edges)]
        around = ([colours[e] for e in crossing] for crossing in piece.crossings)
        if all((a, c) == (b, d) or (a, c) == (d, b) for a, b, c, d in around):
            image = [colours[e] for e in piece.tau]
            new = key([colours[e] for e in piece.boundary])
            reads[new] |= {fibre, key(image[:points])}
    return reads


class Watched(Run):
    """A run that notes when a step's first fibre is done."""

    first_fibre: float | None = None

    def tick(self) -> None:
        if self.first_fibre is None and 0 < self.scan.progress() < 1:
            self.first_fibre = time.perf_counter()
        super().tick()


def measure_steps(p: int) -> list[Step]:
    knot = whitehead_double(pretzel(-p, p, -p))
    run = Watched(Job(knot.diagram, knot, lee=True), Options.parse(threads=2, progress=False))
    steps, old, points = [], {0: 0}, 0
    with run.started():
        for number, piece in enumerate(run.pieces[:-1], 1):
            run.first_fibre, start, cpu = None, time.perf_counter(), time.process_time()
            run.step()
            end, cpu = time.perf_counter(), time.process_time() - cpu
            fibres = {colouring: count for colouring, _, count in run.scan.fibre_sizes()}
            found = sources(piece, points, old)
            reads = {fibre: found[fibre] for fibre in fibres}
            # Each machine takes every eighth fibre by size, and is assumed to hold none it reads.
            ranked = sorted(fibres, key=fibres.__getitem__)
            needs = (set().union(*map(reads.get, ranked[k::MACHINES])) for k in range(MACHINES))
            inflow = max(sum(old[fibre] for fibre in need) for need in needs)
            serial = min(cpu, max(0, 2 * (end - start) - cpu))
            pivots = (run.first_fibre or end) - start
            points = len(piece.boundary)
            steps.append(
                Step(number, points, run.generators, fibres, reads, inflow, cpu, serial, pivots)
            )
            old = fibres
    return steps


def main() -> None:
    p = int(sys.argv[1]) if sys.argv[1:] else 7
    print(machine(), flush=True)
    steps = measure_steps(p)
    rows = [
        [
            step.number,
            step.points,
            f"{step.generators:,}",
            len(step.fibres),
            size(sum(step.fibres.values())),
            size(max(step.fibres.values())),
            f"{sum(map(len, step.reads.values())) / len(step.reads):.1f}",
            size(step.inflow),
            *map(duration, (step.cpu, step.serial, step.pivots)),
        ]
        for step in sorted(sorted(steps, key=lambda step: -step.cpu)[:10])
    ]
    print(f"The ten dearest of the {len(steps)} steps of Wh P(-{p},{p},-{p}):")
    header = ["step", "points", "generators", "fibres", "all", "largest", "reads", "inflow"]
    print_table([*header, "CPU", "serial", "pivots"], rows)

    cpu, serial, pivots, inflow = (
        sum(getattr(step, field) for step in steps)
        for field in ("cpu", "serial", "pivots", "inflow")
    )
    print(f"In all: {duration(cpu)} of CPU, {duration(serial)} serial, {duration(pivots)} pivots")
    print(f"Projected for {CORES} cores: {duration(serial + (cpu - serial) / CORES)}")
    print(
        f"Projected for {MACHINES} machines: {size(inflow)} into each, "
        f"which takes {duration(inflow / NETWORK)} at 10 Gbit/s"
    )


if __name__ == "__main__":
    main()
