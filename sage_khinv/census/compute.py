"""The process that computes for a census: a JSON line in for each knot, and a JSON line out."""

from __future__ import annotations

import json
import os
import resource
import signal
import sys
import threading
import time
import warnings
from contextlib import suppress

from .. import engine
from ..engine.invariants import both_homologies
from ..reading import read
from ..reading.dt import OPEN_CHIRALITY
from ..reading.entry import from_description
from ..reading.records import Description, diagram_fields
from .knots import construct


def _check_name(job: Description, options: Description) -> None:
    """Refuse a code that Khovanov homology tells from the table's knot of the same name."""
    code, named = read(job["same_as"]), read(job["knot"])
    fits = [code.link, code.link.mirror()] if code.note == OPEN_CHIRALITY else [code.link]
    ours = engine.khovanov_homology(named.link, **options)
    if all(engine.khovanov_homology(diagram, **options) != ours for diagram in fits):
        raise ValueError(
            "the code shows no single strong inversion, and the table cannot stand in for "
            f"it: its {job['knot']} is another knot, or the mirror image; use --find"
        )


def compute(job: Description, settings: Description, options: Description) -> Description:
    """Return the fields of one line of results; a refusal is an ``error`` and its ``cause``."""
    if "error" in job:
        return {"error": job["error"], "cause": "input"}
    fields: Description = {"note": job["remark"]} if "remark" in job else {}
    try:
        reading = from_description(job)
        knot = construct(reading, settings["construction"])
        if "same_as" in job:
            _check_name(job, options)
        if notes := [*filter(None, [job.get("note"), job.get("remark"), reading.note])]:
            fields["note"] = "; ".join(notes)
        fields |= {"crossings": len(knot.diagram.crossings), **diagram_fields(knot)}
        results: Description = {"ssi": None, "s": None}
        if knot.is_strongly_invertible() or not settings["homology"]:
            lower, upper, s = engine.equivariant_rasmussen_invariant(knot, **options)
            results = {"ssi": [lower, upper], "s": s}
        if settings["homology"]:
            results |= both_homologies(knot, settings["reduced"], **options)
        return results | fields
    except ValueError as error:
        return {"error": str(error), "cause": "input"} | fields
    except MemoryError as error:
        return {"error": str(error) or "out of memory", "cause": "memory"} | fields
    except Exception as error:
        return {"error": f"{type(error).__name__}: {error}", "cause": "internal"} | fields


def _reset_peak_memory() -> None:
    with suppress(OSError), open("/proc/self/clear_refs", "w") as file:
        file.write("5")


def _peak_memory() -> int:
    """Return this process's peak in bytes: since the last reset on Linux, else since its start."""
    with suppress(OSError, StopIteration), open("/proc/self/status") as file:
        return 1024 * next(int(line.split()[1]) for line in file if line.startswith("VmHWM"))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else 1024 * peak


def _die_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)


def serve(parent: int) -> None:
    """Answer the requests on standard input until it ends, or the process ``parent`` does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    threading.Thread(target=_die_with, args=(parent,), daemon=True).start()
    warnings.simplefilter("ignore")  # the lines have notes instead
    print("{}", flush=True)
    for line in sys.stdin:
        if not line.endswith("\n"):
            return
        _reset_peak_memory()
        start = time.perf_counter()
        fields = compute(*json.loads(line))
        fields |= {"seconds": round(time.perf_counter() - start, 4), "peak_bytes": _peak_memory()}
        print(json.dumps(fields), flush=True)
