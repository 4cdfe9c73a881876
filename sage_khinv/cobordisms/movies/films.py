"""The map of one movie: on the minimal complexes of two links, or on the whole brackets."""

from __future__ import annotations

from functools import lru_cache

from sage.all import GF, ZZ, Parent

from ...homology.coefficients import bar_natan_ring
from ...moves.film import Film
from .._data.frobenius import FrobeniusAlgebra, Scalar, frobenius_algebra
from ..complexes import GradedMap
from .assembly import matrices_of, morphism
from .brackets import bracket_map, bracket_of
from .scans import minimal_complex
from .transport import transported_map


class NotEquivariantError(ValueError):
    r"""
    `[S]` is not homotopic to `\tau[S]`, which proves that `S` is not isotopy-equivariant.

    EXAMPLES::

        sage: from sage_khinv import involutive_knots
        sage: D = involutive_knots.pretzel(-3, 3, -3).ribbon_disk((1, 7))
        sage: D.involutive_map()
        Traceback (most recent call last):
        ...
        NotEquivariantError: the movie is not isotopy-equivariant: ...
    """


def movie_algebra(base_ring: Parent = None, h: Scalar = None, t: Scalar = None) -> FrobeniusAlgebra:
    """Return the Frobenius algebra for a user's arguments; by default over F2[h]."""
    return frobenius_algebra(
        bar_natan_ring() if (base_ring, h, t) == (None,) * 3 else base_ring, h, t
    )


def graded_cover(algebra: FrobeniusAlgebra) -> FrobeniusAlgebra:
    """Return a graded algebra over Z or a field that specialises to ``algebra``, or is it."""
    # Only with a grading are the scalars the only automorphisms of degree 0 of a move's two sides.
    ground = algebra.ground
    if not (ground is ZZ or ground.is_field()):
        ground = GF(2) if ground.characteristic() == 2 else ZZ
    elif algebra.is_graded:
        return algebra
    names = [name for name, value in (("h", algebra.h), ("t", algebra.t)) if value]
    return frobenius_algebra(ground[tuple(names)] if names else ground)


def film_map(algebra: FrobeniusAlgebra, film: Film, equivariant: bool, whole: bool) -> GradedMap:
    r"""Return `[S]` or `[S]^\tau`. The homotopy `h_S` of an ordinary movie is solved for."""
    cover, strict = graded_cover(algebra), equivariant and film.is_involutive()
    if not equivariant:
        film = Film(film.source.plain, film.steps, film.target.plain)
    u = (bracket_map if whole else _remembered_map)(cover, film, strict)
    A, B = (
        bracket_of(cover, still, equivariant) if whole else minimal_complex(cover, still)
        for still in (film.source, film.target)
    )
    if strict or not equivariant:
        return morphism(A, B, *matrices_of(u)).change_ring(algebra)
    f = morphism(A.forget(), B.forget(), *matrices_of(u)).change_ring(algebra)
    if (lifted := A.change_ring(algebra)._Hom_(B.change_ring(algebra)).lift(f)) is None:
        raise NotEquivariantError(
            "the movie is not isotopy-equivariant: its map is not homotopic to its τ-image"
        )
    return lifted


# Sums and products of maps ask for the same movies again.
_remembered_map = lru_cache(16)(transported_map)
