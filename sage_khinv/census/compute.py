"""The process that computes for a census: a JSON line in for each knot, and a JSON line out."""

from __future__ import annotations

import json
import os
import resource
import signal
import sys
import threading
import time
from contextlib import suppress
from typing import Any

from .. import engine
from ..diagrams.conversion import to_diagram
from ..engine.invariants import both_homologies
from ..tables import table
from .knots import construct, diagram_fields


def _check_name(job: dict[str, Any], options: dict[str, Any]) -> None:
    """Refuse a code that Khovanov homology tells from the table's knot of the same name."""
    code = to_diagram(job["same_as"])
    for entry in table.classes(job["knot"])[:1]:
        ours = entry.diagram.diagram
        if engine.khovanov_homology(code, **options) != engine.khovanov_homology(ours, **options):
            raise ValueError(
                "the code shows no single strong inversion, and the table cannot stand in for "
                f"it: its {job['knot']} is another knot, or the mirror image"
            )


def compute(
    job: dict[str, Any], settings: dict[str, Any], options: dict[str, Any]
) -> dict[str, Any]:
    """Return the fields of one line of results; a refusal is an ``error`` and its ``cause``."""
    if "error" in job:
        return {"error": job["error"], "cause": "input"}
    fields: dict[str, Any] = {}
    try:
        if "same_as" in job:
            _check_name(job, options)
        knot = construct(job, settings["construction"])
        fields = {"crossings": len(knot.diagram.crossings), **diagram_fields(knot)}
        results: dict[str, Any] = {"ssi": None, "s": None}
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
    print("{}", flush=True)
    for line in sys.stdin:
        if not line.endswith("\n"):
            return
        _reset_peak_memory()
        start = time.perf_counter()
        fields = compute(*json.loads(line))
        fields |= {"seconds": round(time.perf_counter() - start, 4), "peak_bytes": _peak_memory()}
        print(json.dumps(fields), flush=True)
