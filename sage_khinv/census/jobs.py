"""From what a census is asked to the jobs it runs: one for each line of its results."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .._util.checks import as_integer, quoted
from ..diagrams.conversion import to_involutive_diagram
from ..tables import table
from .knots import described, diagram_fields, read_knot, table_name
from .lists import Description, read_list
from .text_files import read_lines


def crossing_numbers(selection: Any) -> range | set[int]:
    """Return the crossing numbers meant by an integer, several, or text such as ``"3-12"``."""
    if isinstance(selection, str):
        match = re.fullmatch(r"\s*([0-9]{1,3})(?:\s*(?:-|\.\.)\s*([0-9]{1,3}))?\s*", selection)
        if not match:
            raise ValueError(f"a range of the table is like 10 or 3-12, not {quoted(selection)}")
        return range(int(match[1]), int(match[2] or match[1]) + 1)
    if isinstance(selection, range):
        return selection
    numbers = selection if isinstance(selection, Iterable) else [selection]
    return {as_integer(n, "a crossing number") for n in numbers}


def from_table(selection: Any, anomalous: bool, pairs: bool) -> Iterator[Description]:
    """Iterate over the table's classes, or with ``pairs`` over its knots that have two."""
    numbers = crossing_numbers(selection)
    most = table.MOST_CROSSINGS
    if not numbers or (numbers[-1] if isinstance(numbers, range) else max(numbers)) > most:
        raise ValueError(f"the table has the knots of 3 to {most} crossings")
    chosen = [
        entry.knot if pairs else entry.name
        for entry in table.entries(numbers)
        if (not anomalous or tuple(entry.ssi) != (entry.s, entry.s)) and (not pairs or entry.letter)
    ]
    return ({"knot": name} for name in dict.fromkeys(chosen))


def _from_object(knot: Any) -> Description:
    name = {}
    if isinstance(knot, tuple) and len(knot) == 2 and isinstance(knot[0], str):
        name, knot = {"name": knot[0]}, knot[1]
    try:
        found = described(knot) if isinstance(knot, Mapping) else {"knot": knot}
        if found.keys() <= {"name", "knot"} and isinstance(found["knot"], str):
            return found | name
        name = name or {key: found[key] for key in found.keys() & {"name"}}
        # Workers get plain data, whatever the caller holds.
        plain = isinstance(found["knot"], (str, list))
        diagram = (
            read_knot(found)
            if plain
            else to_involutive_diagram(found["knot"], found.get("axis"), found.get("involution"))
        )
        return described(diagram_fields(diagram)) | name
    except ValueError as error:
        return {"error": str(error), "text": quoted(knot)} | name


def from_source(knots: Any) -> Iterator[Description]:
    """Iterate over the knots of a file, or of an iterable."""
    if isinstance(knots, (str, os.PathLike)):
        return read_list(read_lines(knots))
    if isinstance(knots, Mapping):
        return (_from_object((str(name), knot)) for name, knot in knots.items())
    if not isinstance(knots, Iterable):
        raise ValueError(f"the knots are a file or a list, not {quoted(knots)}")
    return map(_from_object, knots)


def _shows_an_inversion(description: Description) -> bool:
    try:
        return read_knot(description).is_strongly_invertible()
    except ValueError:
        return False


def _classes(name: str | None) -> list[table.Entry]:
    try:
        return table.classes(name.strip()) if name else []
    except ValueError:
        return []  # the worker meets the same refusal, and records it


def expand(description: Description, pairs: bool, by_name: bool) -> Iterator[Description]:
    """
    Iterate over the jobs for one knot of a list; a name with two classes makes two.

    KnotInfo's codes are seldom symmetric. A named code that shows no single strong inversion
    gives way to the table's diagrams, and goes along as ``same_as`` to be compared with them.
    """
    if "error" in description or description.keys() & {"axis", "involution"}:
        yield description
        return
    given = description.get("name")
    if table_name(given) and not table_name(description["knot"]):
        if by_name:
            description = description | {"knot": given}
        elif pairs or not _shows_an_inversion(description):
            description = description | {"knot": given, "same_as": description["knot"]}
            description["note"] = "the diagram is the table's, not the one in the list"
        elif len(_classes(given)) == 2:
            description = description | {"note": "the code shows one of this knot's two inversions"}
    name = table_name(description["knot"])
    classes = [] if pairs else _classes(name)
    if len(classes) < 2:
        yield description
        return
    for entry in classes:
        label = entry.name if given in (None, name) else f"{given} ({entry.name})"
        yield description | {"knot": entry.name, "name": label}
