"""Text and LaTeX of smoothings, cobordisms and matrices of them."""

from __future__ import annotations

from typing import Any

from sage.misc.repr import repr_lincomb

from ..._util.checks import counted
from . import matrices, surfaces
from .frobenius import FrobeniusAlgebra, Scalar
from .matrices import Matrix, Objects, by_degree
from .surfaces import Smoothing, Terms

_MOST_TYPESET = 60  # summands


def tangle_text(X: Smoothing, q: int = 0) -> str:
    """Return, say, ``q^2 (0 1)(2 3) O``."""
    arcs = "".join(f"({a} {b})" for a, b in X.arcs())
    body = " ".join(filter(None, [arcs, "O" * X.circles])) or "empty"
    return body if q == 0 else f"q {body}" if q == 1 else f"q^{q} {body}"


def tangle_latex(X: Smoothing, q: int = 0) -> str:
    """Return the same in LaTeX."""
    body = "".join(rf"({a}\,{b})" for a, b in X.arcs()) + r"{\bigcirc}" * X.circles
    return ("" if q == 0 else r"q\," if q == 1 else rf"q^{{{q}}}\,") + (body or r"\emptyset")


def places(X: Smoothing, Y: Smoothing) -> list[Any]:
    """Return a place on the curve of each bit."""
    return [
        *(("target", j) for j in range(Y.circles)),
        *(("source", j) for j in range(X.circles)),
        *(("end", k) for k in surfaces.cycles(X, Y)[1]),
    ]


def dotted_terms(
    algebra: FrobeniusAlgebra, X: Smoothing, Y: Smoothing, f: Terms
) -> list[tuple[tuple[Any, ...], Scalar]]:
    """Return the places of the dots and the coefficient of each term."""
    curves = places(X, Y)
    return [
        (tuple(place for bit, place in enumerate(curves) if mask >> bit & 1), c)
        for mask, c in sorted(surfaces.to_dotted_basis(algebra, X, Y, f).items())
    ]


def cobordism_text(
    algebra: FrobeniusAlgebra, X: Smoothing, Y: Smoothing, f: Terms, is_latex: bool = False
) -> str:
    """Return the normal form as a polynomial in the dots."""
    if X is Y and f and surfaces.scale(surfaces.identity(algebra, X), f.get(0, 0)) == f:
        return repr_lincomb([("1", f[0])], is_latex=is_latex, strip_one=True, repr_monomial=str)

    def monomial(dots: tuple[Any, ...]) -> str:
        names = [("" if kind == "end" else kind[0]) + str(k) for kind, k in dots]
        factors = [f"X_{{{name}}}" if is_latex else f"X{name}" for name in names]
        if X is not Y or X.circles:
            factors.append("S")
        return (" " if is_latex else "*").join(factors) or "1"

    terms = dotted_terms(algebra, X, Y, f)
    return repr_lincomb(terms, is_latex=is_latex, strip_one=True, repr_monomial=monomial)


def _saddle_name(algebra: FrobeniusAlgebra, X: Smoothing, Y: Smoothing, f: Terms) -> str | None:
    """Return m, Δ or s if ``f`` is one saddle beside tubes, and ``None`` if it is not."""
    if X.circles < Y.circles:
        dotted = surfaces.to_dotted_basis(algebra, X, Y, f)
        x, y = X.circles, Y.circles
        exchange = [*range(x, x + y), *range(x), *range(x + y, surfaces.curve_count(X, Y))]
        dotted = {surfaces.permute_bits(mask, exchange): c for mask, c in dotted.items()}
        upside_down = surfaces.from_dotted_basis(algebra, Y, X, dotted)
        return _saddle_name(algebra, Y, X, upside_down) and "Δ"
    if not X.circles or f.get(0) != 1 or surfaces.mask_degree(X, Y, 0) != -1:
        return None
    # A dot on a circle of the source comes out on the curve that this circle is joined to.
    sources = range(Y.circles, Y.circles + X.circles)
    groups = {
        bit: [(bit, False)] for bit in range(surfaces.curve_count(X, Y)) if bit not in sources
    }
    for source in sources:
        joined = [bit for bit in groups if 1 << source | 1 << bit in f]
        if len(joined) != 1:
            return None
        groups[joined[0]].append((source, True))
    if dict(surfaces.normal_form(algebra, [(0, 0, tuple(g)) for g in groups.values()])) != f:
        return None
    if any(len(groups[bit]) == 1 for bit in range(Y.circles)):
        return None
    return "s" if X.circles == Y.circles else "m"


def arrow_text(
    algebra: FrobeniusAlgebra, X: Smoothing, Y: Smoothing, f: Terms, is_latex: bool = False
) -> str:
    """Return the paper's name for a saddle among circles, or else the normal form."""
    for sign, multiple in (("", f), ("-", surfaces.scale(f, -1))):
        if name := _saddle_name(algebra, X, Y, multiple):
            return sign + (r"\Delta" if is_latex and name == "Δ" else name)
    return cobordism_text(algebra, X, Y, f, is_latex)


def _arrows(algebra: FrobeniusAlgebra, A: Objects, B: Objects, f: Matrix, a: Any) -> list[str]:
    position = f.get(a, {})
    return [
        f"--[{arrow_text(algebra, A[a].smoothing, B[b].smoothing, position[b])}]--> {b!r}"
        for b in sorted(position, key=repr)
    ]


def complex_lines(algebra: FrobeniusAlgebra, objects: Objects, d: Matrix) -> list[str]:
    """Return a table with a line for each summand: degree, label, tangle and arrows."""
    rows = [("i", "label", "summand", "differential")]
    for i, labels in by_degree(objects).items():
        for a in labels:
            first, *others = _arrows(algebra, objects, objects, d, a) or [""]
            rows.append((str(i), repr(a), tangle_text(objects[a].smoothing, objects[a].q), first))
            rows += [("", "", "", arrow) for arrow in others]
    i, label, summand = (max(len(row[k]) for row in rows) for k in range(3))
    return [f"{a:>{i}}  {b:{label}}  {c:{summand}}  {e}".rstrip() for a, b, c, e in rows]


def map_lines(algebra: FrobeniusAlgebra, A: Objects, B: Objects, f: Matrix) -> list[str]:
    """Return a line for each component of a map."""
    return [f"{a!r} {arrow}" for a in A for arrow in _arrows(algebra, A, B, f, a)] or ["0"]


def _column(objects: Objects, labels: list[Any]) -> str:
    tangles = [tangle_latex(objects[a].smoothing, objects[a].q) for a in labels]
    if len(tangles) <= 1:
        return "".join(tangles) or "0"
    return r"\begin{bmatrix}" + r" \\ ".join(tangles) + r"\end{bmatrix}"


def _block(algebra: FrobeniusAlgebra, A: Objects, B: Objects, f: Matrix, i: int, j: int) -> str:
    """Return the matrix from degree ``i`` to degree ``j``."""

    def entry(a: Any, b: Any) -> str:
        return arrow_text(algebra, A[a].smoothing, B[b].smoothing, f.get(a, {}).get(b, {}), True)

    columns, rows = by_degree(A).get(i), by_degree(B).get(j)
    if not (rows and columns):
        return ""
    body = r" \\ ".join(" & ".join(entry(a, b) for a in columns) for b in rows)
    return body if len(rows) == len(columns) == 1 else rf"\begin{{pmatrix}}{body}\end{{pmatrix}}"


def complex_latex(algebra: FrobeniusAlgebra, objects: Objects, d: Matrix) -> str:
    """Return a row of direct sums and matrices. Degree 0 is underlined, as in the paper."""
    labels = by_degree(objects)
    if not labels:
        return "0"
    parts = []
    for i in range(min(labels), max(labels) + 1):
        here = labels.get(i, [])
        if len(objects) > _MOST_TYPESET:
            term, arrow = rf"[{len(here)}\text{{ summands}}]", ""
        else:
            term, arrow = _column(objects, here), _block(algebra, objects, objects, d, i, i + 1)
        parts += [rf"\underline{{{term}}}" if i == 0 else rf"\underset{{{i}}}{{{term}}}"]
        parts += [rf"\xrightarrow{{{arrow}}}"]
    return " ".join(parts[:-1])


def map_latex(algebra: FrobeniusAlgebra, A: Objects, B: Objects, f: Matrix) -> str:
    """Return the matrix of a map between each two homological degrees."""
    if len(A) + len(B) > 2 * _MOST_TYPESET:
        return rf"\text{{a map with {counted(sum(map(len, f.values())), 'component')}}}"
    blocks = [
        rf"{i} \to {j}\colon {_block(algebra, A, B, f, i, j)}"
        for i, j in sorted({(A[a].i, B[b].i) for a, b, _ in matrices.entries(f)})
    ]
    return r",\quad ".join(blocks) or "0"
