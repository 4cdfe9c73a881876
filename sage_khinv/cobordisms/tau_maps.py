r"""
τ-equivariant maps and homotopies

Both are pairs `(f, F)` with `F \colon \Omega \to \tau\Omega'` one degree below `f`. The pairs form
a complex, with `\partial(f, F) = ([d, f], [d, F] + i'f - \tau(f)i)`. A *τ-equivariant chain map*
is a cycle of degree 0, and a *τ-equivariant homotopy* from `u` to `v` has boundary `u - v`.

EXAMPLES:

On a crossing, a dot on a strand is τ-equivariant neither strictly nor up to homotopy; the sum of
the dots at two mirror ends is::

    sage: from sage_khinv import InvolutiveTangle
    sage: A = InvolutiveTangle.twist(1).tau_bracket(); C = A.complex()
    sage: dot = [C.hom({(a, a): C[a].dot(k) for a in C}) for k in range(4)]
    sage: Hom(A, A).lift(dot[0]) is None
    True
    sage: Hom(A, A).lift(dot[0] + dot[3]).is_strict()
    True
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage.typeset.ascii_art import AsciiArt

from . import _homotopy
from ._data import matrices, pictures
from ._data.codec import Codec
from ._data.frobenius import FrobeniusAlgebra, Scalar
from .category import TangleHomset
from .complexes import GradedMap
from .maps import ComplexHomset, ComplexMap


class TauMap(GradedMap):
    r"""
    A pair `(f, F)`: a τ-map, a τ-homotopy, or any other element of ``Hom(A, B)``.

    The composition is `(g, G)(f, F) = (gf, Gf + \tau(g)F)`.

    EXAMPLES::

        sage: from sage_khinv import InvolutiveTangle
        sage: R = InvolutiveTangle.twist(2).tau_bracket().reduce()
        sage: e = R.inclusion() * R.retraction()
        sage: k = e.homotopy_to(R.domain().identity())
        sage: k.boundary() == e - R.domain().identity()
        True
    """

    _noun = "Pair (f, F)"

    def __init__(self, parent: TauHomset, f: ComplexMap, F: ComplexMap) -> None:
        self._f, self._F = f, F
        super().__init__(parent)

    def pair(self) -> tuple[ComplexMap, ComplexMap]:
        """
        Return `f` and `F`.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle.twist(1).tau_bracket()
            sage: A.identity().pair()
            (Map of degree 0 with 2 components in Kob(4) over GF(2)[h],
             Zero map in Kob(4) over GF(2)[h])
        """
        return self._f, self._F

    _value = _parts = pair

    def __bool__(self) -> bool:
        return bool(self._f or self._F)

    def _add_(self, other: TauMap) -> TauMap:
        return self.parent()._new(self._f + other._f, self._F + other._F)

    def _scaled(self, scalar: Scalar) -> TauMap:
        return self.parent()._new(self._f._scaled(scalar), self._F._scaled(scalar))

    def _after(self, first: TauMap) -> tuple[ComplexMap, ComplexMap]:
        F = self._F * first._f
        if first._F:
            F += self._f.tau() * first._F
        return self._f * first._f, F

    def _q_degrees(self) -> set[int]:
        return self._f._q_degrees() | self._F._q_degrees()

    def boundary(self) -> TauMap:
        r"""
        Return `([d, f], [d, F] + i'f - \tau(f)i)`.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: r, i, h = InvolutiveTangle.twist(2).tau_bracket().reduce().maps()
            sage: h.boundary() == i * r - 1
            True
        """
        defect = self.parent()._defect(self._f)
        return self.parent()._new(self._f.boundary(), self._F.boundary() + defect)

    def is_strict(self) -> bool:
        r"""
        Return whether `F = 0` and `i'f = \tau(f)i`: for matchings, `f` is *τ-preserving*.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle.twist(1).tau_bracket()
            sage: dot = A.complex().hom({(a, a): A[a].dot(0) for a in A})
            sage: A.identity().is_strict(), End(A)(dot, 0).is_strict()
            (True, False)
        """
        return not self._F and not self.parent()._defect(self._f)

    def _require_zero(self, complaint: str) -> None:
        self._f._require_zero(complaint)
        self._F._require_zero(f"{complaint} in its second entry")

    def _require_chain_map(self) -> None:
        self._f._require_chain_map()
        if wrong := self._F._degrees() - {-1}:
            raise ValueError(f"in a τ-map (f, F), F has homological degree -1, not {min(wrong)}")
        self.boundary()._F._require_zero("not a τ-map, as i'f - τ(f)i - [d, F] is not zero")

    def homotopy(self, other: Any, h: Any, H: Any = 0, check: bool = True) -> TauMap:
        """
        Return the τ-homotopy `(h, H)` to ``other``, checking its two equations.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: r, i, h = InvolutiveTangle.twist(2).tau_bracket().reduce().maps()
            sage: (i * r).homotopy(1, h.forget()) == h
            True
        """
        k = self.parent()(h, H)
        if check:
            first, second = (self - self.parent()(other) - k.boundary()).pair()
            first._require_zero("not a τ-homotopy, as f - g - [d, h] is not zero")
            second._require_zero("not a τ-homotopy, as F - G - [d, H] - i'h + τ(h)i is not zero")
        return k

    def homotopy_to(self, other: Any = 0) -> TauMap | None:
        """
        Return a τ-homotopy `(h, H)` with boundary ``self - other``, or else ``None``.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: r, i, _ = InvolutiveTangle.twist(2).tau_bracket().reduce().maps()
            sage: (i * r).homotopy_to(1).boundary() == i * r - 1, r.homotopy_to(0)
            (True, None)
        """
        homset = self.parent()
        u = self - homset(other)
        h = None if u.boundary() else u._f.homotopy_to(0)
        if h is None:
            return None
        rest = u._F - homset._defect(h)
        correction = homset._cycle_with_defect(rest)
        if correction is None:
            return None
        return homset._new(h + correction, (rest - homset._defect(correction)).homotopy_to(0))

    def is_homotopic(self, other: Any = 0) -> bool:
        """
        Return whether :meth:`homotopy_to` finds a τ-homotopy.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: r, i, _ = InvolutiveTangle.twist(2).tau_bracket().reduce().maps()
            sage: (i * r).is_homotopic(1), r.is_homotopic(0)
            (True, False)
        """
        return self.homotopy_to(other) is not None

    def inverse(self) -> TauMap:
        """
        Return the inverse, if `f` is an isomorphism.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: R = InvolutiveTangle.twist(2).tau_bracket().deloop()
            sage: R.retraction().inverse() == R.inclusion()
            True
        """
        g = self._f.inverse()
        return self.codomain()._Hom_(self.domain())._new(g, g.tau() * self._F * g)

    def cone(self) -> ComplexMap:
        r"""
        Return the image under `\mathcal{Q}`, for a τ-map or a τ-homotopy of closed complexes.

        It has `f` on the diagonal and `\tilde{F} = I_\tau F I_\tau` below it.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle.twist(3).denominator().tau_bracket()
            sage: A.identity().cone() == A.cone().identity()
            True
        """
        return self.borel(2)

    def borel(self, depth: int) -> ComplexMap:
        r"""
        Return `f + Q \tilde{F}`, between the Borel complexes modulo `Q^{\text{depth}}`.

        Above depth 2 the pair must be strict: a homotopy `F` is not enough to commute with
        `d + Q(1 + I_\tau)` modulo `Q^3`.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle([[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]).tau_bracket()
            sage: A.reduce().retraction().borel(3).induced_map().is_isomorphism()
            True
        """
        A, B = self.domain(), self.codomain()
        homset = A.borel(depth)._Hom_(B.borel(depth))
        if depth > 2 and not self.is_strict():
            raise ValueError("above depth 2 only a strictly τ-equivariant map has a Borel map")
        across = B.involution() * self._F * A.involution()
        return homset._new(matrices.power_series([self._f._matrix, across._matrix], depth))

    def _specialised(self, algebra: FrobeniusAlgebra) -> list[ComplexMap]:
        return [f.change_ring(algebra) for f in self.pair()]

    def _image(self, functor: Callable[[Any], Any]) -> TauMap:
        """Apply a functor of Kob that commutes with τ."""
        return self._between(functor, *map(functor, self.pair()))

    def tau(self) -> TauMap:
        r"""
        Return `(\tau f, \tau F)`, between the images of the τ-complexes under the half turn.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle.twist(1).tau_bracket()
            sage: dot = A.complex().hom({(a, a): A[a].dot(0) for a in A})
            sage: End(A)(dot, 0).tau() == End(A.tau())(dot.tau(), 0)
            True
        """
        return self._image(lambda x: x.tau())

    def shift(self, i: int = 0, q: int = 0) -> TauMap:
        """
        Return the map between the shifted τ-complexes.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle.twist(1).tau_bracket()
            sage: A.identity().shift(1, 2) == A.shift(1, 2).identity()
            True
        """
        return self._image(lambda x: x.shift(i, q))

    def reduced_theory(self) -> TauMap:
        """
        Return the map between the reduced theories of τ-complexes with two ends.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle([[1, 2, 3, 3]], ends=[1, 2]).tau_bracket()
            sage: A.identity().reduced_theory()
            Pair (f, F) of degree 0 with 2 and 0 components in KobTau(0) over GF(2)[h]
        """
        return self._image(lambda x: x.reduced_theory())

    def _ascii_art_(self) -> AsciiArt:
        return AsciiArt(["f:"]) * self._f._ascii_art_() * AsciiArt(["F:"]) * self._F._ascii_art_()

    def _latex_(self) -> str:
        return rf"\left({self._f._latex_()};\quad {self._F._latex_()}\right)"

    def plot(self) -> pictures.Picture:
        """
        Return a picture of the components of `f` and of `F`.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle.twist(1).tau_bracket()
            sage: "<svg" in A.identity().plot().svg()
            True
        """
        return pictures.in_a_row("f:", self._f.plot(), "F:", self._F.plot())


class TauHomset(TangleHomset):
    r"""
    ``Hom(A, B)`` for τ-complexes: all pairs `(f, F)`. ``A.hom(f, B, F)`` gives a checked τ-map.

    EXAMPLES::

        sage: from sage_khinv import InvolutiveTangle
        sage: A = InvolutiveTangle.twist(1).tau_bracket()
        sage: Hom(A, A)(A.complex().identity(), 0) == A.identity()
        True
        sage: TestSuite(Hom(A, A)).run()
    """

    Element, _noun = TauMap, "Pairs (f, F)"

    def _homsets(self) -> tuple[ComplexHomset, ComplexHomset]:
        source, target = self._domain._complex, self._codomain._complex
        return source._Hom_(target), source._Hom_(target.tau())

    def _from_user(self, f: Any, F: Any = 0) -> TauMap:
        first, second = self._homsets()
        return self._new(first(f), second(F))

    def _read(self, codec: Codec, data: list[list]) -> TauMap:
        return self._new(*(H._read(codec, [f]) for H, f in zip(self._homsets(), data)))

    def _an_element_(self) -> TauMap:
        return self._new(*(homset.an_element() for homset in self._homsets()))

    def _defect(self, f: ComplexMap) -> ComplexMap:
        return self._codomain.isomorphism() * f - f.tau() * self._domain.isomorphism()

    def lift(self, f: Any) -> TauMap | None:
        r"""
        Return a τ-map `(f, F)`, or ``None`` if `i'f` and `\tau(f)i` are not homotopic.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle.twist(1).tau_bracket()
            sage: End(A).lift(A.complex().identity()) == A.identity()
            True
        """
        f = self._homsets()[0](f)
        f._require_chain_map()
        F = self._defect(f).homotopy_to(0)
        return None if F is None else self._new(f, F)

    def _cycle_with_defect(self, goal: ComplexMap) -> ComplexMap | None:
        """Return c with [d, c] = 0 whose defect is homotopic to ``goal``, or ``None``."""
        A, B = self._domain, self._codomain
        if not goal:
            return self._homsets()[0].zero()
        source, target = A._complex._minimal_model, B._complex._minimal_model
        # Carry the goal and both isomorphisms to the minimal complexes, and solve there.
        down = target.retraction().tau()
        goal = down * source.pull(goal)
        i = source.retraction().tau() * source.pull(A.isomorphism())
        j = down * target.pull(B.isomorphism())
        maps, homotopies = source.codomain()._Hom_(target.codomain()), goal.parent()
        degrees, q_degrees = sorted(goal._degrees()), goal._q_degrees()
        cs = [c for k in degrees for c in _homotopy.basis(maps, k, q_degrees)]
        Hs = [H for k in degrees for H in _homotopy.basis(homotopies, k - 1, q_degrees)]
        defects = [j * c - c.tau() * i for c in cs]
        columns = list(map(_homotopy.coordinates, defects, _homotopy.boundaries(maps, cs)))
        columns += map(_homotopy.coordinates, _homotopy.boundaries(homotopies, Hs))
        solution = _homotopy.solve(self._algebra, columns, _homotopy.coordinates(goal))
        if solution is None:
            return None
        return target.inclusion() * _homotopy.combination(maps, cs, solution) * source.retraction()
