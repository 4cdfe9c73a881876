r"""
The map of a movie, on complexes and on homology.

EXAMPLES::

    sage: from sage_khinv import involutive_knots
    sage: K = involutive_knots.torus(2, 3)
    sage: phi = K.moves("R2")[0].map(); phi
    τ-equivariant map (f, F) of a movie, of q-degree 0
    sage: phi.on_involutive_khovanov_homology().is_isomorphism()
    True
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from sage.all import ZZ, SageObject

from ...homology.coefficients import bar_natan_ring
from ...moves.step import Step
from ...moves.still import Still
from .._data import matrices
from .._data.frobenius import FrobeniusAlgebra, frobenius_algebra
from .._data.matrices import Matrix
from ..kob import Kob
from ..maps import triangular
from ..tau_complex import algebra_in_characteristic_two
from .brackets import bracket_map, bracket_of
from .lee import lee_arrow
from .scans import standard_scan
from .transport import movie_arrow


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


def algebra_for(ring: Any) -> FrobeniusAlgebra:
    """Return the Frobenius algebra over a ring that a user gives; by default over F2[h]."""
    algebra = frobenius_algebra(bar_natan_ring() if ring is None else ring)
    if (
        algebra.t
        or not algebra.is_graded
        or not (algebra.ground is ZZ or algebra.ground.is_field())
    ):
        raise ValueError(
            f"the maps of movies need ZZ, a field, or polynomials in h over one, not {ring}"
        )
    return algebra


def _require_link(still: Still) -> None:
    if still.diagram.ends:
        raise ValueError(
            "this needs links; for the map between the brackets of tangles use on_brackets()"
        )


def _minimal_complex(algebra: FrobeniusAlgebra, still: Still) -> Any:
    _require_link(still)
    stage = standard_scan(algebra, still).last
    return Kob(0, algebra)._complex(
        stage.alone.objects, matrices.rename(stage.d, lambda a: (a,), lambda b: (b,))
    )


def _involution(algebra: FrobeniusAlgebra, still: Still) -> Any:
    C, scan = _minimal_complex(algebra, still), standard_scan(algebra, still)
    scan.prepare_isomorphisms()
    return C._Hom_(C)._new(scan.last.isomorphism)


def _cone(algebra: FrobeniusAlgebra, still: Still) -> Any:
    tau = _involution(algebra, still)
    return (tau.domain().identity() - tau).cone(check=False)


def _class_in(C: Any, chain: Matrix) -> Any:
    unit = C.category().unit()
    return unit._Hom_(C)._new(matrices.rename(chain, lambda _: (), lambda b: b)).homology_class()


def lee_class(still: Still, ring: Any = None) -> Any:
    """Return the Lee class, in the basis of Kh that the maps of movies use."""
    algebra = algebra_for(ring)
    if not algebra.h:
        raise ValueError(f"the Lee class needs a ring of polynomials in h, not {ring}")
    plain = still.plain
    return _class_in(_minimal_complex(algebra, plain), lee_arrow(algebra, plain, False).f)


def equivariant_lee_classes(still: Still) -> tuple[Any, Any]:
    """Return the Lee classes of degrees 0 and 1, in the basis of KhI that movies use."""
    if still.symmetry is None or any(map(still.is_parallel, still.diagram.edges)):
        raise ValueError("the equivariant Lee classes need a strongly invertible link")
    algebra = algebra_for(None)
    cone, z = _cone(algebra, still), lee_arrow(algebra, still, True)
    lower, homotopy, upper = (
        matrices.rename(chain, lambda a: a, lambda b, copy=copy: (b, copy))  # type: ignore[misc]
        for chain, copy in ((z.f, 0), (z.F or {}, 1), (z.f, 1))
    )
    return _class_in(cone, matrices.add(lower, homotopy)), _class_in(cone, upper)


class MovieMap(SageObject):
    r"""
    The map `[S]` of a movie, or the τ-equivariant map `[S]^\tau = (f, F)`.

    Get one from :meth:`Movie.map`, :meth:`Movie.involutive_map` or :meth:`Move.map`. Nothing is
    computed until it is asked for. Outside characteristic 2 the map is defined up to a sign.

    ``==`` compares the matrices of :meth:`on_minimal_complexes`, or for tangles those of
    :meth:`on_brackets`. To tell surfaces apart use :meth:`is_homotopic`.

    EXAMPLES:

    A τ-equivariant map unpacks to the pair on the whole brackets::

        sage: from sage_khinv import involutive_knots
        sage: K = involutive_knots.torus(2, 3)
        sage: f, F = K.moves("M2")[0].map()
        sage: f.is_chain_map(), len(f.domain()), len(f.codomain())
        (True, 8, 32)
    """

    def __init__(
        self,
        source: Still,
        steps: Sequence[Step],
        target: Still,
        algebra: FrobeniusAlgebra,
        equivariant: bool,
        recipe: tuple[Any, ...],
    ) -> None:
        self._source, self._steps, self._target = source, steps, target
        self._algebra, self._equivariant = algebra, equivariant
        self._recipe = recipe

    def __reduce__(self) -> tuple[Any, ...]:
        """Save the public call that made the map, so that the only format is the movie's."""
        return self._recipe

    def _ends(self) -> tuple[Still, Still]:
        """Return the two stills, with their symmetries only if the map depends on those."""
        source, target = self._source, self._target
        return (source, target) if self._equivariant else (source.plain, target.plain)

    def _matrices(self) -> Any:
        return self.on_brackets() if self._source.diagram.ends else self.on_minimal_complexes()

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, MovieMap)
            and (self._algebra, self._equivariant) == (other._algebra, other._equivariant)
            and self._ends() == other._ends()
            and bool(self._matrices() == other._matrices())
        )

    def __hash__(self) -> int:
        return hash(self._ends())

    def _repr_(self) -> str:
        what = "τ-equivariant map (f, F)" if self._equivariant else "Chain map"
        return f"{what} of a movie, of q-degree {self.q_degree()}"

    def is_equivariant(self) -> bool:
        """Return whether this is a pair `(f, F)`, and so acts on KhI."""
        return self._equivariant

    def base_ring(self) -> Any:
        """Return the ring of coefficients."""
        return self._algebra.ring

    def q_degree(self) -> Any:
        """Return the q-degree: the number of births and deaths, less the number of saddles."""
        return ZZ(sum(step.euler_characteristic() for step in self._steps))

    @cached_property
    def _on_brackets(self) -> Any:
        return bracket_map(self._algebra, self._source, self._steps, self._equivariant)

    def on_brackets(self) -> Any:
        r"""
        Return the map `[T] \to [T']` in Kob(B), or the τ-map `[T]^\tau \to [T']^\tau`.

        These are whole cubes, so every still must be small. No other method builds them for links.
        """
        return self._on_brackets

    def pair(self) -> tuple[Any, Any]:
        """Return `(f, F)` on the whole brackets."""
        self._require_equivariant()
        return self.on_brackets().pair()

    def __iter__(self) -> Iterator[Any]:
        return iter(self.pair())

    def __getitem__(self, index: Any) -> Any:
        return self.pair()[index]

    def _require_equivariant(self) -> None:
        if not self._equivariant:
            raise ValueError(
                "this is an ordinary chain map; the movie's involutive_map() is the pair (f, F)"
            )

    def _small(self, source: Still, target: Still, equivariant: bool) -> tuple[Any, Any]:
        algebra = self._algebra
        homset = _minimal_complex(algebra, source)._Hom_(_minimal_complex(algebra, target))
        arrow = movie_arrow(algebra, source, self._steps, target, equivariant)
        return homset._new(arrow.f), homset._new(arrow.F or {})

    @cached_property
    def _small_map(self) -> Any:
        """The map `f`, in bases that ignore any symmetry of the two ends."""
        return self._small(self._source.plain, self._target.plain, False)[0]

    @cached_property
    def _small_pair(self) -> tuple[Any, Any]:
        """The pair `(f, F)`, in the bases of the symmetric scans of the two ends."""
        return self._small(self._source, self._target, True)

    def on_minimal_complexes(self) -> Any:
        r"""
        Return `f`, or the pair `(f, F)`, between the minimal complexes of two links.

        There `[d, F] = \tau f - f \tau`, where `\tau` is an involution up to homotopy. The bases
        of a pair depend on the symmetries too, so they are not those of an ordinary map.
        """
        return self._small_pair if self._equivariant else self._small_map

    def on_khovanov_homology(self) -> Any:
        r"""
        Return the morphism of modules `Kh(L) \to Kh(L')`.

        The generators depend on the diagram alone, so the maps of different movies between the
        same two diagrams can be compared, and the maps of movies that meet can be composed.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: K = involutive_knots.torus(2, 3)
            sage: move = K.moves("R1", sign=-1)[0]
            sage: phi = move.map().on_khovanov_homology()
            sage: phi.domain() is K.khovanov_homology()
            True
            sage: h = phi.base_ring().gen()
            sage: h * phi(K.lee_class()) == move.target().lee_class()
            True
        """
        return self._small_map.induced_map()

    def on_involutive_khovanov_homology(self) -> Any:
        r"""
        Return the morphism `KhI(L) \to KhI(L')` that `\mathcal{Q}(f, F)` induces.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: phi = involutive_knots.torus(2, 3).moves("R2")[0].map()
            sage: phi.on_involutive_khovanov_homology().is_isomorphism()
            True
        """
        self._require_equivariant()
        f, F = self._small_pair
        source, target = _cone(self._algebra, self._source), _cone(self._algebra, self._target)
        return source._Hom_(target)._new(triangular(f._matrix, F._matrix, f._matrix)).induced_map()

    def _chain_map(self) -> Any:
        if not self._source.diagram.ends:
            return self._small_map
        return self.pair()[0] if self._equivariant else self.on_brackets()

    def is_homotopic(self, other: MovieMap) -> bool:
        r"""
        Return whether the chain maps `f` are homotopic, up to a sign.

        If they are not, the two surfaces are not isotopic rel boundary.

        EXAMPLES::

            sage: from sage_khinv import Movie, involutive_knots
            sage: m = involutive_knots.torus(2, 3).move("R1", 4, side="left", sign=1)
            sage: Movie([m, m.inverse()]).map(ZZ).is_homotopic(Movie(m.source()).map(ZZ))
            True
        """
        if not isinstance(other, MovieMap) or self._algebra is not other._algebra:
            raise ValueError(
                "a map of a movie can be compared only with another, over the same ring"
            )
        if (self._source.plain, self._target.plain) != (other._source.plain, other._target.plain):
            raise ValueError(
                "the two movies must start at the same diagram, and end at the same diagram"
            )
        f, g = self._chain_map(), other._chain_map()
        return bool(f.is_homotopic(g) or f.is_homotopic(-g))

    def scalar(self) -> Any:
        """Return the number that a closed surface evaluates to."""
        if self._source.diagram.edges or self._target.diagram.edges:
            raise ValueError(
                "only a closed surface has a value: the movie must start and end empty"
            )
        return sum(
            (terms[0] for *_, terms in matrices.entries(self._chain_map()._matrix)),
            self._algebra.zero,
        )


class LiftedMap(MovieMap):
    r"""
    `([S], h_S)` for an ordinary movie between involutive diagrams.

    The homotopy `h_S` is one solution of a linear system, and is not unique. For links, the one on
    the whole brackets is solved for apart from the one on the minimal complexes.
    """

    def __init__(self, plain: MovieMap, recipe: tuple[Any, ...]) -> None:
        algebra = algebra_in_characteristic_two(plain._algebra)
        super().__init__(plain._source, plain._steps, plain._target, algebra, True, recipe)
        self._plain = plain
        if (self._on_brackets if self._source.diagram.ends else self._small_pair[1]) is None:
            raise NotEquivariantError(
                "the movie is not isotopy-equivariant: its map is not homotopic to its τ-image"
            )

    @cached_property
    def _on_brackets(self) -> Any:
        source, target = (
            bracket_of(self._algebra, still, True) for still in (self._source, self._target)
        )
        return source._Hom_(target).lift(self._plain.on_brackets())

    @cached_property
    def _small_pair(self) -> tuple[Any, Any]:
        f, _ = self._small(self._source, self._target, False)
        return f, (_involution(self._algebra, self._target) * f).homotopy_to(
            f * _involution(self._algebra, self._source)
        )
