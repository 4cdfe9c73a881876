"""The subcommands of ``khinv``. Each takes the parsed arguments, and returns the exit status."""

from __future__ import annotations

import json
import os
import re
import sys
from argparse import Namespace
from typing import Any

from .._util.checks import quoted
from ..census import knots
from ..diagrams.involution import InvolutiveDiagram
from ..tables import table

INCOMPLETE = 1

_LIKE_A_PATH = re.compile(r"(?=.*(?:/|\.[a-zA-Z]))[\w ./~-]{1,1000}")
_NAMED_CODE = re.compile(r"[\w ()]{1,80}\t(\[(?:\[[\d,\[\]]*)?\])")


def _description(argument: str) -> dict[str, Any]:
    """Return the description of the knot that the argument KNOT is, or whose file it names."""
    text = argument
    if argument == "-" or os.path.exists(argument):
        if argument != "-" and knots.table_name(argument) and os.path.isfile(argument):
            raise ValueError(
                f"{argument} is both a knot and a file; for the file write ./{argument}"
            )
        if not (os.path.isdir(argument) and knots.table_name(argument)):
            from ..census.text_files import read_text

            text = read_text(argument)
    elif _LIKE_A_PATH.fullmatch(argument):
        raise ValueError(f"there is no file {quoted(argument)}")
    if knots.JSON_OBJECT.match(text):
        record = knots.load_json(text)
        return knots.described(_only(record["diagrams"]) if "diagrams" in record else record)
    lines = [_NAMED_CODE.fullmatch(line) for line in text.strip().splitlines()]
    return {"knot": _only(lines)[1] if lines and all(lines) else text}


def _only(listed: Any) -> Any:
    """Return the one diagram that ``khinv diagrams`` has listed."""
    if not isinstance(listed, list) or not all(isinstance(d, (dict, re.Match)) for d in listed):
        raise ValueError("'diagrams' must be a list of records")
    if len(listed) != 1:
        raise ValueError(
            f"this is a list of {len(listed)} diagrams; give one, or use 'khinv census'"
        )
    return listed[0]


def _steps(arguments: Namespace) -> list[str]:
    return [step for step in knots.CONSTRUCTIONS if getattr(arguments, step)]


def _knot(arguments: Namespace) -> InvolutiveDiagram:
    description = _description(arguments.knot)
    symmetry = {key: getattr(arguments, key) for key in ("axis", "involution")}
    if any(value is not None for value in symmetry.values()):
        description |= symmetry
    return knots.construct(description, _steps(arguments))


def _options(arguments: Namespace) -> dict[str, Any]:
    names = ("threads", "max_memory", "checkpoint", "verify", "order")
    return {name: getattr(arguments, name) for name in names}


def _print_json(fields: dict[str, Any], knot: InvolutiveDiagram) -> None:
    print(
        json.dumps(fields | {"crossings": len(knot.diagram.crossings)} | knots.diagram_fields(knot))
    )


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
    knot = knots.read_diagram(_description(arguments.knot))
    status = 0
    if isinstance(knot, str) and table.has(knot):
        named = {entry.name: entry.diagram for entry in table.classes(knot)}
    else:
        from ..symmetry import finder

        member = knots.family_member(knot) if isinstance(knot, str) else None
        try:
            found = finder.find_strong_inversions(member.diagram if member else knot)
        except finder.IncompleteSearchError as error:
            print(f"khinv: {error}", file=sys.stderr)
            found, status = error.found, INCOMPLETE
        named = {f"inversion {k}": diagram for k, diagram in enumerate(found, 1)}
    if arguments.mirror:
        named = {f"mirror of {name}": diagram.mirror() for name, diagram in named.items()}
    if arguments.json:
        listed = [{"name": name} | knots.diagram_fields(diagram) for name, diagram in named.items()]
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
