"""Pictures of smoothings, cobordisms and matrices of them. Only drawing one loads matplotlib."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

from . import matrices
from .frobenius import FrobeniusAlgebra
from .matrices import Matching, Matrix, Objects, by_degree
from .surfaces import Smoothing, Terms
from .text import arrow_text, dotted_terms

if TYPE_CHECKING:
    from ...drawing import Picture

_MOST_SUMMANDS, _MOST_COMPONENTS = 200, 60


def _picture_text(text: str) -> str:
    from ...drawing import superscript

    return re.sub(r"\^(\d+)", lambda power: superscript(int(power[1])), text).replace("*", "·")


def _plain(X: Smoothing) -> tuple[list[tuple[int, int]], int]:
    return (X.arcs(), X.circles)


def plot_tangle(X: Smoothing, q: int) -> Picture:
    """Return the picture of a smoothing."""
    from ... import drawing

    return drawing.plot_crossingless(_plain(X), shift=q)


def plot_cobordism(algebra: FrobeniusAlgebra, X: Smoothing, Y: Smoothing, f: Terms) -> Picture:
    """Return the picture of a cobordism."""
    from ... import drawing

    terms = []
    for dots, c in dotted_terms(algebra, X, Y, f):
        text = "" if c == 1 else "-" if c == -1 else _picture_text(str(c))
        terms.append((f"({text})" if " " in text else text, dots))
    return drawing.plot_cobordism(_plain(X), _plain(Y), terms)


def plot_complex(
    algebra: FrobeniusAlgebra,
    objects: Objects,
    d: Matrix,
    matching: Matching,
    surfaces_on_arrows: bool,
    title: str | None,
) -> Picture:
    """Return the picture of a complex, with dashed arcs between partners."""
    from ... import drawing

    if len(objects) > _MOST_SUMMANDS:
        raise ValueError(
            f"{len(objects)} summands are too many to draw (the limit is {_MOST_SUMMANDS}): "
            f"reduce or truncate the complex first"
        )
    labels = by_degree(objects)
    place = {a: (i, k) for i, column in labels.items() for k, a in enumerate(column)}

    def caption(a: Any, b: Any, terms: Terms) -> Picture | str:
        arguments = (algebra, objects[a].smoothing, objects[b].smoothing, terms)
        if surfaces_on_arrows:
            return plot_cobordism(*arguments)
        return _picture_text(arrow_text(*arguments))

    return drawing.plot_complex(
        {i: [(_plain(objects[a].smoothing), objects[a].q) for a in c] for i, c in labels.items()},
        [(place[a], place[b], caption(a, b, terms)) for a, b, terms in matrices.entries(d)],
        involution=[(place[a], place[b]) for a, (b, _) in matching.items() if place[a] < place[b]],
        title=title,
    )


def in_a_row(*parts: Picture | str) -> Picture:
    """Return pictures and words side by side."""
    from ... import drawing

    return drawing.side_by_side(parts)


def plot_map(algebra: FrobeniusAlgebra, A: Objects, B: Objects, f: Matrix) -> Picture:
    """Return the pictures of the components of a map, in a row."""
    components = list(matrices.entries(f))
    if len(components) > _MOST_COMPONENTS:
        raise ValueError(f"{len(components)} components are too many to draw")
    parts: list[Picture | str] = []
    for a, b, terms in components:
        parts += [f"{a!r} → {b!r}:", plot_cobordism(algebra, A[a].smoothing, B[b].smoothing, terms)]
    return in_a_row(*parts or ["0"])
