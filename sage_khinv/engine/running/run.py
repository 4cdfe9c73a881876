"""Running a job on the kernel: the steps, then the pages that give the homology."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from .._kernel import Scan
from ..planning.forecast import Forecast
from ..planning.pieces import Job, Piece, pieces
from ..planning.planner import schedule
from .checkpoint import Checkpoint, Position
from .machine import resident_memory
from .options import Options, format_size
from .progress import Progress

Row = tuple[int, int, int, int]


class Result(NamedTuple):
    """
    What a job gives, reduced if it has a base edge.

    For a Lee job only ``levels`` has a meaning: the lower and upper invariants if it has a
    symmetry, and then `s`. For any other job only ``rows`` has.
    """

    rows: list[Row]
    levels: list[int]


class Run:
    """One job on its way, from the start, from its checkpoint, or from a given ``position``."""

    def __init__(
        self,
        job: Job,
        options: Options,
        checkpoint: Checkpoint | None = None,
        position: Position | None = None,
    ) -> None:
        self.job, self.options, self.checkpoint = job, options, checkpoint
        position = position or (checkpoint.position(job) if checkpoint else None)
        self.position = position or Position(schedule(job, options.order), 0, [])
        self.pieces = pieces(job, self.position.schedule)
        self.forecast = Forecast(self.pieces, self.position.schedule.split)
        self.progress = Progress(self.forecast, options.progress)
        self.generators = 1

    def tick(self) -> None:
        """Watch a running step. The kernel counts what it allocates, but not what that wastes."""
        self.progress.show(self.position.steps, self.scan.progress())
        if resident_memory() - self.baseline > self.options.max_memory:
            raise MemoryError

    @contextmanager
    def started(self) -> Iterator[None]:
        """Hold the kernel's state, and say how far the run got if it fails."""
        job, options = self.job, self.options
        self.baseline = resident_memory()
        limits = (options.threads, options.max_memory, options.instruction_set)
        self.scan = Scan(job.symmetry is not None, job.lee, *limits, self.tick)
        try:
            if self.checkpoint and self.position.steps:
                self.checkpoint.load(job, self.scan)
                self.note_generators()
            yield
        except MemoryError:
            need = max(cost.bytes for cost in self.forecast.costs(pessimism=0))
            guess = (
                f"; it may need {format_size(need)} or more" if need > options.max_memory else ""
            )
            limit = f"the limit is {format_size(options.max_memory)}"
            raise MemoryError(f"out of memory ({limit}) {self.whereabouts()}{guess}") from None
        except OverflowError as error:
            raise MemoryError(f"too large for the engine: {error}, {self.whereabouts()}") from None
        except RuntimeError as error:
            message = f"the engine gives no answer, because a check failed {self.whereabouts()}"
            raise RuntimeError(f"{message}: {error}") from None
        finally:
            self.scan.close()
            self.progress.close()

    def finish(self) -> Result:
        """Take all the steps that are left."""
        with self.started():
            # After the pieces come the pages, which cancel the entries h, h^2, ... in turn.
            while self.position.steps < len(self.pieces) or self.scan.has_differential():
                self.step()
            free = [(i, q, 0, count) for i, q, count in self.scan.ranks()]
            levels = [q + (self.job.base_edge() is None) for q in self.scan.chain_levels()]
        return Result(sorted(free + self.position.torsion), levels)

    def step(self) -> None:
        """Take the next step."""
        plan, steps, torsion = self.position
        page = steps + 1 - len(self.pieces)
        if steps == plan.split > 0:
            self.scan.hold()
        self.scan.step(Piece(jump=2 * page) if page > 0 else self.pieces[steps])
        if self.options.verify:
            self.scan.verify()
        torsion = torsion + [(i, q, page, count) for i, q, count in self.scan.targets()]
        position = Position(plan, steps + 1, torsion)
        if self.checkpoint:
            self.checkpoint.save(self.job, position, self.scan)
        self.position = position
        self.note_generators()

    def note_generators(self) -> None:
        """Tell the forecast the size of the state."""
        self.generators = self.scan.generators()
        self.forecast.observe(self.position.steps - 1, self.generators)

    def whereabouts(self) -> str:
        """Say how far the run got."""
        done = self.pieces[: self.position.steps]
        added = sum(len(piece.crossings) for piece in done)
        points = len(done[-1].boundary) if done else 0
        return (
            f"in step {min(len(done) + 1, len(self.pieces))} of {len(self.pieces)}, after {added} "
            f"of {len(self.job.diagram.crossings)} crossings, with {points} boundary points and "
            f"{self.generators:,} generators"
        )


class Runner:
    """Runs the jobs that answer one ``request``, each only once."""

    def __init__(self, request: Job, options: Options) -> None:
        self.options = options
        self.checkpoint = None
        if options.checkpoint:
            self.checkpoint = Checkpoint(options.checkpoint, request, options.order, options.verify)
        self.results: dict[Job, Result] = {}

    def __enter__(self) -> Runner:
        return self

    def __exit__(self, *exception: object) -> None:
        if self.checkpoint:
            self.checkpoint.close()

    def run(self, job: Job) -> Result:
        """Return the result of ``job``."""
        if job not in self.results:
            self.results[job] = Run(job, self.options, self.checkpoint).finish()
        return self.results[job]
