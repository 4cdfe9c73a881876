"""Running a census."""

from __future__ import annotations

import math
import os
import sqlite3
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from typing import Any, NamedTuple

from tqdm import tqdm

from .. import __version__
from .._util.checks import as_integer, quoted
from ..diagrams.conversion import involution_pairs
from ..engine.running.options import Options, parse_size, parse_threads
from .agenda import Agenda
from .cluster import DaskPool
from .jobs import expand, from_source, from_table
from .journal import Journal, Record
from .knots import CONSTRUCTIONS
from .lists import Description
from .pools import LocalPool, Task
from .resuming import place, resume

DEFAULT_TIME_LIMIT = 3600.0


class Summary(NamedTuple):
    r"""
    How a census ended: its ``knots``, how many have ``errors``, how many were ``resumed``.

    EXAMPLES::

        sage: from sage_khinv import run_census
        sage: summary = run_census(["3_1", "8_17"], tmp_filename(ext=".jsonl"))
        sage: summary.knots, summary.errors, summary.resumed
        (2, 1, 0)
    """

    knots: int
    errors: int
    resumed: int

    def __repr__(self) -> str:
        resumed = f", {self.resumed} from an earlier run" if self.resumed else ""
        return f"{self.knots} knot{'s' * (self.knots != 1)}, {self.errors} with errors{resumed}"


def run_census(
    knots: Any = None,
    out: str | os.PathLike[str] | None = None,
    *,
    table: Any = None,
    anomalous: bool = False,
    by_name: bool = False,
    axis: int | None = None,
    involution: Any = None,
    construction: str | Iterable[str] = (),
    homology: bool = False,
    reduced: bool = False,
    threads: int | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    max_memory: int | str | None = None,
    verify: bool = False,
    order: int | None = None,
    scheduler: str | None = None,
    progress: bool | None = None,
) -> Summary:
    r"""
    Compute the invariants of many knots, and append one JSON line for each to ``out``.

    A knot that fails gets a line with an ``error``, and costs no other. The same call resumes
    a census that was stopped.

    INPUT:

    - ``knots`` -- the path of a list of knots; or an iterable of names, PD codes, links and
      pairs ``(name, knot)``; or a dict from names to knots
    - ``out`` -- the path of the results
    - ``table`` -- instead of ``knots``, the table's knots with this crossing number, or with
      these, as in ``range(3, 11)`` or ``"3-10"``
    - ``anomalous`` -- take only the table's anomalous classes
    - ``by_name`` -- where a knot has both a code and a name of the table, use the name
    - ``axis``, ``involution`` -- the symmetry of each knot that states none
    - ``construction`` -- any of ``"difference"`` (`K_a \# -K_b`), ``"mirror"``, ``"dms"`` and
      ``"whitehead"``, listed in that order, in which they apply
    - ``homology`` -- also compute Kh and KhI, and ``reduced`` their reduced versions instead
    - ``threads`` -- the number of cores to use (default: all); on a cluster, the threads for
      each knot (default: 1)
    - ``time_limit`` -- the seconds for each knot (default: an hour)
    - ``max_memory`` -- the memory for each knot, in bytes or as ``"8G"`` (default: an equal
      share of what is free, and on a cluster of the Dask worker's limit)
    - ``verify``, ``order`` -- as for the invariants of one knot
    - ``scheduler`` -- the address of a Dask scheduler, to compute on its workers
    - ``progress`` -- whether to show a progress bar (default: on a terminal)

    EXAMPLES::

        sage: from sage_khinv import load_results, run_census
        sage: out = tmp_filename(ext=".jsonl")
        sage: run_census(["P(-3,3,-3)", ("bad", [[1, 2, 3, 4]])], out, construction="mirror")
        2 knots, 1 with errors
        sage: [line.get("ssi") for line in load_results(out)]
        [[-2, 0], None]
    """
    steps = [construction] if isinstance(construction, str) else list(construction)
    if unknown := [step for step in steps if step not in CONSTRUCTIONS]:
        raise ValueError(f"{quoted(unknown[0])} is none of {', '.join(CONSTRUCTIONS)}")
    if len(set(steps)) < len(steps) or (
        isinstance(construction, Sequence) and steps != sorted(steps, key=CONSTRUCTIONS.index)
    ):
        raise ValueError(f"each construction applies once, in the order {', '.join(CONSTRUCTIONS)}")
    if out is None:
        raise ValueError("a census needs a file for its results")
    if (knots is None) == (table is None):
        raise ValueError("a census takes either a list of knots or a range of the table")
    if anomalous and table is None:
        raise ValueError("only a range of the table can be cut down to its anomalous knots")
    try:
        time_limit = float(time_limit)
    except (TypeError, ValueError):
        time_limit = math.nan
    if not 0 < time_limit < math.inf:
        raise ValueError("the time limit must be a positive number of seconds")
    cores = parse_threads(threads)
    if _same_file(knots, out):
        raise ValueError("the results cannot go into the list of knots itself")

    settings = {
        "construction": [step for step in CONSTRUCTIONS if step in steps],
        "homology": bool(homology or reduced),
        "reduced": bool(reduced),
        "verify": bool(verify),
        "order": Options.parse(order=order).order,
    }
    memory = None if max_memory is None else parse_size(max_memory)
    limits = {"time": time_limit, "memory": memory}
    pairs = "difference" in steps
    symmetry = _plain_symmetry(axis, involution)
    listed = from_source(knots) if table is None else from_table(table, anomalous, pairs)
    jobs = (job for item in listed for job in expand(_with(item, symmetry), pairs, by_name))

    try:
        with ExitStack() as stack:
            agenda = stack.enter_context(closing(Agenda(jobs)))
            if not (total := len(agenda)):
                raise ValueError("there is no knot in the list")
            journal = stack.enter_context(closing(Journal(out)))
            resumed, errors = resume(journal, agenda, settings, limits)
            count = resumed
            if left := len(agenda):
                task = Task(settings, time_limit, memory, 1 if threads is None else cores)
                pool = (
                    LocalPool(task, cores, left) if scheduler is None else DaskPool(task, scheduler)
                )
                stack.callback(pool.close)
                hidden = not (sys.stderr.isatty() if progress is None else progress)
                bar = tqdm(
                    total=total, initial=total - left, unit=" knots", disable=hidden, smoothing=0.05
                )
                stack.enter_context(bar)
                for (index, key, job), answer in pool.run((item, item[2]) for item in agenda):
                    for line in _lines(answer, limits):
                        if "note" in job and "error" not in line:
                            line.setdefault("note", job["note"])
                        origin = {"key": key, "settings": settings, "program": __version__}
                        journal.append(place(index, job) | line | origin)
                        count, errors = count + 1, errors + ("error" in line)
                    bar.set_postfix(errors=errors, refresh=False)
                    bar.update()
                journal.sync()
    except sqlite3.OperationalError as error:
        raise OSError(f"cannot keep the list in the temporary folder: {error}") from None
    return Summary(count, errors, resumed)


def _same_file(knots: Any, out: str | os.PathLike[str]) -> bool:
    try:
        return isinstance(knots, (str, os.PathLike)) and os.path.samefile(knots, out)
    except OSError:
        return False


def _plain_symmetry(axis: Any, involution: Any) -> dict[str, Any]:
    symmetry: dict[str, Any] = {} if axis is None else {"axis": as_integer(axis, "the axis")}
    if involution is not None:
        pairs = involution_pairs(involution)
        symmetry["involution"] = [[as_integer(e, "an edge") for e in pair] for pair in pairs]
    return symmetry


def _with(item: Description, symmetry: dict[str, Any]) -> Description:
    return item if item.keys() & {"axis", "involution"} else item | symmetry


def _lines(answer: Record, limits: dict[str, float | None]) -> Iterator[Record]:
    """Iterate over the lines of results in the answer for one job."""
    parts = answer.pop("lines", None) or [{}]
    for k, fields in enumerate(parts, 1):
        line = answer | fields | ({"part": [k, len(parts)]} if fields else {})
        yield line | ({"limit": limits[line["cause"]]} if line.get("cause") in limits else {})
