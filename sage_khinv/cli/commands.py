"""The subcommands of ``khinv``. Each takes the parsed arguments, and returns the exit status."""

from __future__ import annotations

import json
import os
import re
import sys
from argparse import Namespace
from dataclasses import replace

from .._util.checks import MAX_CHARACTERS, quoted
from ..census.knots import CONSTRUCTIONS, construct
from ..diagrams.involution import InvolutiveDiagram
from ..reading import Reading, read
from ..reading.entry import NAMED
from ..reading.records import Description, diagram_fields
from ..symmetry.choice import classes

INCOMPLETE = 1

_LIKE_A_PATH = re.compile(r"(?=.*(?:/|\.[a-zA-Z]))[\w ./~-]{1,1000}")


def _read(arguments: Namespace) -> Reading:
    """Read the argument KNOT, or the file that it names."""
    text = arguments.knot
    if re.fullmatch(NAMED, text):
        if os.path.isfile(text):
            raise ValueError(f"{text} is both a knot and a file; for the file write ./{text}")
    elif text == "-" or os.path.exists(text):
        from ..reading.files import read_lines

        text = "\n".join(read_lines(text, 2 * MAX_CHARACTERS))
    elif _LIKE_A_PATH.fullmatch(text):
        raise ValueError(f"there is no file {quoted(text)}")
    reading = read(text)
    if arguments.axis is not None or arguments.involution is not None:
        return replace(reading, axis=arguments.axis, involution=arguments.involution)
    return reading


def _steps(arguments: Namespace) -> list[str]:
    return [step for step in CONSTRUCTIONS if getattr(arguments, step)]


def _knot(arguments: Namespace) -> InvolutiveDiagram:
    return construct(_read(arguments), _steps(arguments))


def _options(arguments: Namespace) -> Description:
    names = ("threads", "max_memory", "checkpoint", "verify", "order")
    return {name: getattr(arguments, name) for name in names}


def _print_json(fields: Description, knot: InvolutiveDiagram) -> None:
    print(json.dumps(fields | {"crossings": len(knot.diagram.crossings)} | diagram_fields(knot)))


def _estimate(knot: InvolutiveDiagram, arguments: Namespace) -> int:
    from ..engine import estimate

    homology = arguments.command == "homology"
    prediction = estimate(knot, homology=homology, threads=arguments.threads, order=arguments.order)
    if arguments.json:
        _print_json({"estimate": prediction._asdict()}, knot)
    else:
        print(prediction)
    return 0


def ssi(arguments: Namespace) -> int:
    """Print the equivariant Rasmussen invariant."""
    from ..engine import equivariant_rasmussen_invariant

    knot = _knot(arguments)
    if arguments.estimate:
        return _estimate(knot, arguments)
    lower, upper, s = equivariant_rasmussen_invariant(knot, **_options(arguments))
    if arguments.json:
        _print_json({"ssi": [lower, upper], "s": s}, knot)
    else:
        print(f"crossings       {len(knot.diagram.crossings)}")
        print(f"(lower, upper)  ({lower}, {upper})")
        print(f"s               {s}")
    return 0


def homology(arguments: Namespace) -> int:
    """Print Kh and KhI."""
    from .._util.text_tables import text_table
    from ..engine.invariants import both_homologies

    knot = _knot(arguments)
    if arguments.estimate:
        return _estimate(knot, arguments)
    found = both_homologies(knot, arguments.reduced, **_options(arguments))
    if arguments.json:
        _print_json(found | {"reduced": arguments.reduced}, knot)
    else:
        reduced = ", reduced" if arguments.reduced else ""
        print(f"Kh{reduced}\n\n{text_table(found['kh'])}\n")
        print(f"KhI{reduced}\n\n{text_table(found['khi'])}")
    return 0


def diagrams(arguments: Namespace) -> int:
    """Print a symmetric diagram for each class, in lines that a census reads."""
    named, doubt = classes(_read(arguments))
    status = INCOMPLETE if doubt else 0
    if doubt:
        print(f"khinv: {doubt}", file=sys.stderr)
    if arguments.mirror:
        named = {f"mirror of {name}": diagram.mirror() for name, diagram in named.items()}
    if arguments.json:
        listed = [{"name": name} | diagram_fields(diagram) for name, diagram in named.items()]
        print(json.dumps({"diagrams": listed, "complete": not status}))
        return status
    for name, diagram in named.items():
        print(
            f"{name}\t{json.dumps(diagram.standardized().diagram.pd_code(), separators=(',', ':'))}"
        )
    if not named and not status:
        print("# This knot has no strong inversion.")
    return status


def census(arguments: Namespace) -> int:
    """Run a census."""
    from ..census.run import DEFAULT_TIME_LIMIT, run_census

    same = ["table", "anomalous", "by_name", "axis", "involution", "homology", "reduced"]
    same += ["threads", "max_memory", "verify", "order", "scheduler"]
    summary = run_census(
        arguments.file,
        arguments.out,
        construction=_steps(arguments),
        time_limit=DEFAULT_TIME_LIMIT if arguments.time_limit is None else arguments.time_limit,
        **{name: getattr(arguments, name) for name in same},
    )
    if arguments.json and arguments.out != "-":
        print(json.dumps(summary._asdict()))
    else:
        print(f"khinv: {summary!r}", file=sys.stderr)
    return INCOMPLETE if summary.errors else 0


def export(arguments: Namespace) -> int:
    """Print the results of a census."""
    from ..census.results import load_results

    results = load_results(arguments.results)
    if arguments.anomalous:
        results = results.anomalous()
    columns = arguments.columns and arguments.columns.replace(",", " ").split()
    sys.stdout.buffer.write(getattr(results, arguments.format)(columns or None).encode())
    return 0


def dask(arguments: Namespace) -> int:
    """Become the ``dask`` command."""
    from ..census import dask_beside_snappy

    dask_beside_snappy.import_distributed()  # or say what to install
    os.execv(sys.executable, [sys.executable, "-m", dask_beside_snappy.__name__, *arguments.words])
