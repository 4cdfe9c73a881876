"""Matching the results that a file holds with the list of knots as it is now."""

from __future__ import annotations

import json
import re
from typing import Any

from .._util.checks import quoted
from .agenda import Agenda, digest
from .journal import Journal, Record, outcome, part


def place(index: int, job: dict[str, Any]) -> Record:
    """Return the fields of a result that depend on where its job stands in the list."""
    knot = job.get("knot")
    if "name" in job:
        name = str(job["name"])
    elif isinstance(knot, str) and len(knot) <= 40 and "[" not in knot and "{" not in knot:
        name = knot
    else:
        name = f"line {job['line']}" if "line" in job else f"knot {index + 1}"
    return {"name": name} | ({"line": job["line"]} if "line" in job else {}) | {"index": index}


def _is_final(error: Record, limits: dict[str, Any]) -> bool:
    """Return whether another try would end in the same error."""
    cause = str(error.get("cause"))
    # With no stated limit, whether the memory suffices depends on the moment.
    same_limit = limits.get(cause) is not None and error.get("limit") == limits[cause]
    return cause == "input" or same_limit


def _moved(record: Record, index: int, job: dict[str, Any]) -> Record:
    new = place(index, job)
    if not re.fullmatch(r"(line|knot) \d+", str(record.get("name"))):
        del new["name"]
    return {key: value for key, value in record.items() if key != "line" or key in new} | new


def resume(
    journal: Journal, agenda: Agenda, settings: Record, limits: dict[str, Any]
) -> tuple[int, int]:
    """
    Tick off what ``journal`` holds, and return its numbers of lines and of errors.

    The journal loses repeated and unfinished answers, and errors that another try might mend. Its
    other lines get their places in the present list.
    """

    def refusal(what: str) -> ValueError:
        return ValueError(f"{journal.path!r} holds {what}; choose another file")

    lines = errors = 0
    for with_errors in (False, True):  # so that no error displaces a result
        for number, answer in enumerate(journal.answers()):
            first, failed = answer[0], [record for record in answer if "error" in record]
            if first.get("settings") != settings:
                theirs = json.dumps(first.get("settings"))
                raise refusal(f"a census with other settings, {theirs:.200}")
            whole = part(first) == (1, len(answer)) and all(_is_final(r, limits) for r in failed)
            if not whole or bool(failed) != with_errors:
                continue
            found, name = digest(list(map(outcome, answer))), quoted(first.get("name"))
            if agenda.tick_off(first["key"], first["index"], number, found):
                lines, errors = lines + len(answer), errors + len(failed)
            elif len(failed) < len(answer):
                if not (known := agenda.outcomes(first["key"])):
                    raise refusal(
                        f"the results of another list, such as {name} (if they were computed by "
                        "name, beside a braid, DT or Gauss column, resume with --columns name)"
                    )
                if not failed and found not in known:
                    raise refusal(f"two different results for {name}")

    def revised(number: int, answer: list[Record]) -> list[Record]:
        job = agenda.answered_by(number)
        return [_moved(record, *job) for record in answer] if job else []

    journal.revise(revised)
    return lines, errors
