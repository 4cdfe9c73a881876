"""Closed braids: ``braid:[1,-2,1,-2]``, KnotTheory's ``BR[3,{1,-2,1,-2}]``, and ``{3,{...}}``."""

from __future__ import annotations

from collections.abc import Sequence

from .._util.checks import check_crossing_count
from ..diagrams.diagram import Diagram
from . import brackets
from .result import Reading


def from_word(word: Sequence[int], strands: int | None = None) -> Reading:
    """Read a braid word, by default on as few strands as it needs."""
    from ..diagrams.families import braid_closure  # slow to load

    needed = max(map(abs, word), default=0) + 1
    strands = needed if strands is None else strands
    if strands < needed:
        raise ValueError(f"this braid needs {needed} strands, not {strands}")
    check_crossing_count(strands)
    # A generator that the word lacks is put in beside its inverse, to keep the diagram connected.
    unused = sorted(set(range(1, needed)) - set(map(abs, word)))
    closure = braid_closure([*word, *(letter for i in unused for letter in (i, -i))])
    first = max(closure.edges) + 1
    loops = [*closure.loops, *range(first, first + strands - needed)]
    return Reading(Diagram(closure.crossings, closure.signs, loops), drawn=False)


def from_text(text: str) -> Reading:
    """Read what follows the prefix."""
    code = brackets.nested(text)
    strands = None
    if len(code) == 2 and isinstance(code[0], int) and isinstance(code[1], list):
        strands, code = code[0], code[1]
    word = [letter for letter in code if isinstance(letter, int)]
    if word != code:
        raise ValueError("a braid is one word, as in braid:[1,-2,1,-2] or BR[3,{1,-2,1,-2}]")
    return from_word(word, strands)
