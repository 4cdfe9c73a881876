"""Pretzel links ``P(p, q, ...)`` and torus links ``T(p, q)``."""

from __future__ import annotations

import re

from .._util.checks import quoted
from .result import Reading

PATTERN = r"[PTpt] ?\([^()]*\)"


def from_text(text: str) -> Reading | None:
    """Read a member of a family, which comes with its symmetry."""
    if not re.fullmatch(PATTERN, text):
        return None
    from ..diagrams import constructions, families  # slow to load

    words = re.split(r"[\s,;]+", text[1:].strip("() \n"))
    if not all(re.fullmatch(r"[-+]?[0-9]{1,18}", word) for word in words):
        raise ValueError(f"the parameters of {quoted(text)} must be integers")
    numbers = [int(word) for word in words]
    if text[0] in "Pp":
        return Reading(constructions.pretzel(*numbers))
    if len(numbers) != 2:
        raise ValueError("a torus knot has two parameters, as in T(3,4)")
    return Reading(families.torus(*numbers), torus=(numbers[0], numbers[1]))
