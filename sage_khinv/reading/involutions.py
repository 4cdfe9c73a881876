"""An involution of the edges: a dict, a list of pairs, cycles, or any of them as text."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from itertools import islice

from .._util.checks import MAX_CROSSINGS
from . import brackets, pasted


def _from_text(text: str) -> list[list[int]]:
    text = pasted.plain(text)
    if ":" in text or "->" in text:
        text = re.sub(r"""["']""", "", text).replace(",", ";").replace(":", " ").replace("->", " ")
        text = "[" + text.strip("{}[] \n") + "]" if ";" in text else text.strip("{}[] \n")
    try:
        rows = [row.numbers() for row in brackets.rows(text, 2, "pair")]
    except ValueError as error:
        raise ValueError(f"cannot read the involution: {error}") from None
    return [row * 2 if len(row) == 1 else row for row in rows]


def involution_pairs(involution: object) -> list[tuple[Hashable, ...]]:
    """Return the pairs of labels that ``involution`` exchanges."""
    if isinstance(involution, str):
        involution = _from_text(involution)
    given = involution.items() if isinstance(involution, Mapping) else involution
    with suppress(TypeError):
        if isinstance(given, Iterable):
            pairs = [tuple(islice(pair, 3)) for pair in islice(given, 4 * MAX_CROSSINGS)]
            if all(len(pair) == 2 for pair in pairs):
                return pairs
    raise ValueError(
        "an involution is a dict on the edges, or a list of pairs of edges such as [[1,1],[2,6]]"
    )
