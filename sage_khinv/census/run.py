"""Running a census."""

from __future__ import annotations

import json
import math
import os
import sqlite3
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from typing import Any, NamedTuple

from .. import __version__
from .._util.checks import as_integer, quoted
from ..diagrams.conversion import involution_pairs
from ..engine.running.options import Options
from .agenda import Agenda
from .jobs import expand, from_source, from_table
from .journal import Journal
from .knots import CONSTRUCTIONS
from .lists import Description
from .pools import DaskPool, LocalPool

DEFAULT_TIME_LIMIT = 3600.0


class Summary(NamedTuple):
    """How a census ended: its ``knots``, how many have ``errors``, how many were ``resumed``."""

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
      share of what is free; on a cluster, all that is free)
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
    parsed = Options.parse(threads=threads, max_memory=max_memory, order=order)
    if _same_file(knots, out):
        raise ValueError("the results cannot go into the list of knots itself")

    settings = {
        "construction": [step for step in CONSTRUCTIONS if step in steps],
        "homology": bool(homology or reduced),
        "reduced": bool(reduced),
        "verify": bool(verify),
        "order": parsed.order,
    }
    memory = None if max_memory is None else parsed.max_memory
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
            count = _resume(journal, agenda, settings, limits)
            if left := len(agenda):
                options = {"verify": bool(verify), "order": settings["order"], "progress": False}
                if scheduler is None:
                    workers = min(parsed.threads, left)
                    pool: LocalPool | DaskPool = LocalPool(workers)
                    share = memory or parsed.max_memory // workers
                    options |= {"threads": parsed.threads // workers, "max_memory": share}
                else:
                    pool = DaskPool(scheduler)
                    options |= {"threads": parsed.threads if threads else 1, "max_memory": memory}
                stack.callback(pool.close)
                bar = stack.enter_context(_progress_bar(total, total - left, progress))
                for line in _lines(agenda, pool, settings, options, limits):
                    journal.append(line)
                    count["errors"] += "error" in line
                    bar.set_postfix(errors=count["errors"], refresh=False)
                    bar.update()
                journal.sync()
    except sqlite3.OperationalError as error:
        raise OSError(f"cannot keep the list in the temporary folder: {error}") from None
    return Summary(total, count["errors"], total - left)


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


def _resume(
    journal: Journal, agenda: Agenda, settings: dict[str, Any], limits: dict[str, Any]
) -> Counter[str]:
    """Tick off what ``journal`` holds. Errors that another try might mend are dropped from it."""
    count: Counter[str] = Counter()

    def keep(record: dict[str, Any]) -> bool:
        if record.get("settings") != settings:
            raise ValueError(
                f"{journal.path!r} holds a census with other settings, "
                f"{json.dumps(record.get('settings'))[:200]}; choose another file"
            )
        if "error" in record:
            cause = str(record.get("cause"))
            final = cause == "input" or (cause in limits and record.get("limit") == limits[cause])
            # With no stated limit, whether the memory suffices depends on the moment.
            final = final and record.get("limit", True) is not None
            final = final and agenda.tick_off(record["key"], record["index"])
            count["errors"] += final
            return final
        if not agenda.tick_off(record["key"], record["index"]):
            raise ValueError(
                f"{journal.path!r} holds the results of another list, "
                f"such as {quoted(record.get('name'))}; choose another file"
            )
        return True

    journal.resume(keep)
    return count


def _name(index: int, job: Description) -> str:
    knot = job.get("knot")
    if "name" in job:
        return str(job["name"])
    if isinstance(knot, str) and len(knot) <= 40 and "[" not in knot and "{" not in knot:
        return knot
    return f"line {job['line']}" if "line" in job else f"knot {index + 1}"


def _lines(
    agenda: Agenda,
    pool: LocalPool | DaskPool,
    settings: dict[str, Any],
    options: dict[str, Any],
    limits: dict[str, Any],
) -> Iterator[dict[str, Any]]:
    """Iterate over the lines of results for all that is on ``agenda``, as they are done."""
    requests = (((k, key, job), json.dumps([job, settings, options])) for k, key, job in agenda)
    for (index, key, job), answer in pool.run(requests, limits["time"]):
        line = {"name": _name(index, job)} | answer
        if answer.get("cause") in limits:
            line["limit"] = limits[answer["cause"]]
        if "note" in job and "error" not in answer:
            line["note"] = job["note"]
        place = {"line": job["line"]} if "line" in job else {}
        yield (
            line
            | place
            | {"index": index, "key": key, "settings": settings, "program": __version__}
        )


def _progress_bar(total: int, done: int, progress: bool | None) -> Any:
    from tqdm import tqdm

    shown = sys.stderr.isatty() if progress is None else progress
    return tqdm(total=total, initial=done, unit=" knots", disable=not shown, smoothing=0.05)
