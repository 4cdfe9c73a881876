r"""
The involution σ of the I-move: `1 \mapsto 1`, `X \mapsto h - X` on every circle.

It is not a cobordism of tangles. But exchanging the dot with the hollow dot, and `h` with `-h`, is
a functor that fixes every bracket. On closed complexes it differs from σ by a sign in every other
q-degree, so σ can be carried through a scan by applying the functor to each inclusion.
"""

from __future__ import annotations

from .._data import matrices, surfaces
from .._data.frobenius import FrobeniusAlgebra
from .._data.matrices import Matrix, Objects
from .._data.surfaces import Terms
from ..complexes import GradedMap
from ..maps import ComplexMap
from .assembly import matrices_of, morphism


def _conjugate(f: ComplexMap) -> Matrix:
    h, A, B = f._algebra.h, f.domain()._objects, f.codomain()._objects

    def image(a: object, b: object, terms: Terms) -> Terms:
        X, Y = A[a].smoothing, B[b].smoothing
        if h != -h:
            terms = surfaces.map_scalars(terms, lambda c: c.subs({h: -h}))
        for bit in range(surfaces.curve_count(X, Y)):
            is_cap = Y.circles <= bit < Y.circles + X.circles
            terms = surfaces.substitute(
                terms, bit, ((1, h), (0, 1)) if is_cap else ((1, 0), (-h, 1))
            )
        return terms

    return matrices.transform(f._matrix, image)


def conjugate(u: GradedMap) -> GradedMap:
    """Exchange the dot with the hollow dot, and h with −h."""
    return morphism(u.domain(), u.codomain(), *map(_conjugate, u._parts()))


def restore_linearity(u: GradedMap) -> GradedMap:
    """Turn a map out of the conjugate of a closed, delooped complex into one out of the complex."""
    A, (f, *F) = u.domain()._objects, matrices_of(u)
    signed = matrices.transform(f, lambda a, b, terms: surfaces.scale(terms, _sign(A[a].q)))
    return morphism(u.domain(), u.codomain(), signed, *F)


def _sign(q: int) -> int:
    return -1 if q // 2 % 2 else 1


def sigma(algebra: FrobeniusAlgebra, objects: Objects) -> Matrix:
    """Return σ on the bracket of a link, with the signs that make it a chain map."""
    found: Matrix = {}
    for a, (_, q, X) in objects.items():
        terms = surfaces.scale(surfaces.identity(algebra, X), _sign(q + X.circles))
        for bit in range(X.circles):
            terms = surfaces.substitute(terms, bit, ((1, 0), (algebra.h, -1)))
        found[a] = {a: terms}
    return found
