r"""
The category `\mathrm{Cob}(B)` of dotted cobordisms modulo the local relations

The ends of a tangle are `0, \dots, n - 1`, counter-clockwise. A *place* on a cobordism is
``("end", k)``, ``("source", j)`` or ``("target", j)``: the sheet at an end, or at a circle of the
source or target. A number ``k`` is short for ``("end", k)``.

EXAMPLES::

    sage: from sage_khinv import Cob
    sage: C = Cob(4); C
    Cob(4) over ZZ[h, t]
    sage: E0, E1 = C([(0, 1), (2, 3)]), C([(0, 3), (1, 2)])
    sage: s, r = Hom(E0, E1).surface(), Hom(E1, E0).surface()
    sage: r * s
    -h + X0 + X2
    sage: E0.dot(0)^2
    t + h*X0
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from sage.all import ZZ, Integer, LaurentPolynomialRing, Parent
from sage.structure.element import RingElement

from .._util.checks import as_integer, quoted
from ._data import pictures, surfaces, text
from ._data.codec import Codec, Saved
from ._data.frobenius import FrobeniusAlgebra, Scalar, frobenius_algebra
from ._data.matrices import Summand, q_degrees
from ._data.surfaces import Smoothing, Terms
from .category import TangleCategory, TangleHomset, TangleMorphism, TangleObject, _unique

Place = int | tuple[str, int]


def as_matching(arcs: Iterable[Iterable[int]], ends: int, planar: bool = True) -> tuple[int, ...]:
    """Return the partner of each end, or say why ``arcs`` is no crossingless tangle."""
    try:
        pairs = [(as_integer(a, "an end"), as_integer(b, "an end")) for a, b in arcs]
    except (TypeError, ValueError):
        raise ValueError("the arcs must be a list of pairs of ends") from None
    if sorted(k for pair in pairs for k in pair) != list(range(ends)):
        raise ValueError(f"the arcs must use each of the {ends} ends 0, 1, ... exactly once")
    partner = {a: b for pair in pairs for a, b in (pair, pair[::-1])}
    unclosed: list[int] = []
    for k in range(ends if planar else 0):
        if partner[k] > k:
            unclosed.append(k)
        elif (last := unclosed.pop()) != partner[k]:
            raise ValueError(f"the arcs {(partner[k], k)} and {(last, partner[last])} cross")
    return tuple(partner[k] for k in range(ends))


class Cob(TangleCategory):
    r"""
    The category of the section *Dotted cobordisms*. Call it to get a :class:`CrossinglessTangle`.

    INPUT:

    - ``ends`` -- the number of boundary points
    - ``base_ring`` -- a commutative ring (default: `\ZZ[h, t]`)
    - ``h``, ``t`` -- elements of it (default: the variable of that name, or else 0)

    EXAMPLES::

        sage: from sage_khinv import Cob
        sage: Cob(2, GF(2)['h'])
        Cob(2) over GF(2)[h]
        sage: Cob(0, QQ, t=1)
        Cob(0) over QQ with t = 1
        sage: Cob(4)([(0, 1), (2, 3)], circles=1, shift=-2)
        q^-2 (0 1)(2 3) O
        sage: Cob(4).crossingless_tangles()
        [(0 1)(2 3), (0 3)(1 2)]
    """

    _name, _latex_name = "Cob", r"\mathrm{Cob}"

    def __call__(
        self, arcs: Any = (), circles: int = 0, shift: int = 0, check: bool = True
    ) -> CrossinglessTangle:
        """Return the object with these arcs. With ``check=False`` the arcs may cross."""
        if isinstance(arcs, CrossinglessTangle):
            arcs, circles, shift = arcs.arcs(), arcs._smoothing.circles, arcs._shift
        circles = as_integer(circles, "the number of circles", 0)
        smoothing = Smoothing(as_matching(arcs, self._ends, check), circles)
        return self._object(smoothing, as_integer(shift, "the q-shift"))

    def _object(self, smoothing: Smoothing, shift: int = 0) -> CrossinglessTangle:
        return _unique((self, smoothing, shift), lambda: CrossinglessTangle(self, smoothing, shift))

    def crossingless_tangles(self) -> list[CrossinglessTangle]:
        """
        Return the objects without circles or shift.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: [len(Cob(n).crossingless_tangles()) for n in (0, 2, 4, 6, 8)]
            [1, 1, 2, 5, 14]
        """

        def pairings(start: int, stop: int) -> list[list[tuple[int, int]]]:
            return [
                [(start, k), *inner, *outer]
                for k in range(start + 1, stop, 2)
                for inner in pairings(start + 1, k)
                for outer in pairings(k + 1, stop)
            ] or [[]]

        return [self(arcs) for arcs in pairings(0, self._ends)]


class CrossinglessTangle(TangleObject):
    r"""
    An object of :class:`Cob`: arcs between the ends, numbered circles, and a q-shift.

    How circles nest is not recorded: the local relations make it immaterial.

    EXAMPLES::

        sage: from sage_khinv import Cob
        sage: X = Cob(6)([(0, 1), (2, 5), (3, 4)], circles=1)
        sage: X.tau().shift(3)
        q^3 (0 3)(1 2)(4 5) O
        sage: X.dot(2) - X.hollow_dot(5)
        h
        sage: X.sigma()^2 == X.identity()
        True
        sage: TestSuite(X).run()
    """

    _kind = "object"

    def __init__(self, category: Cob, smoothing: Smoothing, shift: int) -> None:
        self._smoothing, self._shift = smoothing, shift
        super().__init__(category)

    def arcs(self) -> list[tuple[int, int]]:
        """
        Return the pairs of ends that arcs join.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: E0, E1 = Cob(4).crossingless_tangles()
            sage: E1.arcs()
            [(0, 3), (1, 2)]
        """
        return self._smoothing.arcs()

    def number_of_circles(self) -> int:
        """
        Return the number of closed circles.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: Cob(0)(circles=2).number_of_circles()
            2
        """
        return self._smoothing.circles

    def q_shift(self) -> int:
        """
        Return the shift of the q-grading.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: Cob(0)(shift=-3).q_shift()
            -3
        """
        return self._shift

    def shift(self, q: int) -> CrossinglessTangle:
        """
        Return this tangle with its q-grading raised by ``q``.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: O = Cob(0)(circles=1)
            sage: O.shift(2)
            q^2 O
        """
        return self.category()._object(self._smoothing, self._shift + as_integer(q, "the q-shift"))

    def tau(self) -> CrossinglessTangle:
        """
        Return the image under τ. End `k` goes to `n - 1 - k`; circles keep their numbers.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: Cob(6)([(0, 1), (2, 5), (3, 4)]).tau()
            (0 3)(1 2)(4 5)
        """
        return self.category()._object(surfaces.reflected(self._smoothing), self._shift)

    def change_ring(
        self, base_ring: Parent, h: Scalar = None, t: Scalar = None
    ) -> CrossinglessTangle:
        """
        Return the same tangle over another ring.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: O = Cob(0)(circles=1)
            sage: O.change_ring(QQ, t=1).category()
            Cob(0) over QQ with t = 1
        """
        algebra = frobenius_algebra(base_ring, h, t)
        return Cob(self._ends, algebra)._object(self._smoothing, self._shift)

    def identity(self) -> Cobordism:
        """
        Return the identity cobordism.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: O = Cob(0)(circles=1)
            sage: O.identity(), O.identity().monomial_coefficients()
            (1, {(): -h, (('source', 0),): 1, (('target', 0),): 1})
        """
        return self._Hom_(self)._new(surfaces.identity(self._algebra, self._smoothing))

    def dot(self, place: Place) -> Cobordism:
        """
        Return the identity with a dot at ``place``, which is multiplication by `X`.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: E0, E1 = Cob(4).crossingless_tangles()
            sage: E0.dot(3), E0.dot(0)^2
            (X2, t + h*X0)
        """
        tubes = [[("source", j), ("target", j)] for j in range(self._smoothing.circles)]
        return self._Hom_(self).surface(tubes, [place])

    def hollow_dot(self, place: Place) -> Cobordism:
        """
        Return the identity with a hollow dot at ``place``: multiplication by `Y = X - h`.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: E0, E1 = Cob(4).crossingless_tangles()
            sage: E0.hollow_dot(0), E0.hollow_dot(0) * E0.dot(1)
            (-h + X0, t)
        """
        return self.dot(place) - self.identity() * self._algebra.h

    def sigma(self) -> Cobordism:
        r"""
        Return the involution σ on every circle: `1 \mapsto 1`, `X \mapsto h - X`.

        In characteristic 2 it exchanges the dot with the hollow dot, as in the paper's `I`-move.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: O = Cob(0)(circles=1)
            sage: dotted_cup = Hom(Cob(0)(), O).connected_surface(dots=1)
            sage: O.sigma() * dotted_cup
            h*S - Xt0*S
        """
        terms = surfaces.identity(self._algebra, self._smoothing)
        for bit in range(self._smoothing.circles):
            terms = surfaces.substitute(terms, bit, ((1, 0), (self._algebra.h, -1)))
        return self._Hom_(self)._new(terms)

    def _repr_(self) -> str:
        return text.tangle_text(self._smoothing, self._shift)

    def _latex_(self) -> str:
        return text.tangle_latex(self._smoothing, self._shift)

    def plot(self) -> pictures.Picture:
        """
        Return a picture.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: O = Cob(0)(circles=1)
            sage: "<svg" in O.plot().svg()
            True
        """
        return pictures.plot_tangle(self._smoothing, self._shift)

    def _fields(self, codec: Codec) -> Saved:
        X = self._smoothing
        return {"matching": list(X.matching), "circles": X.circles, "q": self._shift}

    @staticmethod
    def _restored(codec: Codec, algebra: FrobeniusAlgebra, data: Saved) -> CrossinglessTangle:
        X = Smoothing(tuple(data["matching"]), data["circles"])
        return Cob(len(X.matching), algebra)._object(X, data["q"])


class Cobordism(TangleMorphism):
    r"""
    A morphism of :class:`Cob`, in normal form.

    It prints as a polynomial. ``S`` is the cobordism in which every boundary curve bounds a disk;
    it is left out where it is the identity. ``X2`` is a dot on the disk whose least end is 2, and
    ``Xs0`` and ``Xt0`` are dots at circle 0 of the source and of the target.

    EXAMPLES::

        sage: from sage_khinv import Cob
        sage: empty, O, OO = (Cob(0)(circles=k) for k in range(3))
        sage: merge = Hom(OO, O).connected_surface()
        sage: split = Hom(O, OO).connected_surface()
        sage: cup, cap = Hom(empty, O).surface(), Hom(O, empty).surface()
        sage: split * cup
        -h*S + Xt0*S + Xt1*S
        sage: cap * merge * split * cup, cap * cup, split.q_degree()
        (2, 0, -1)
        sage: (split * cup).change_ring(GF(2))
        Xt0*S + Xt1*S
        sage: cup * merge
        Traceback (most recent call last):
        ...
        ValueError: the maps do not compose: the first ends at O, but the second starts at empty
    """

    _kind = "cobordism"

    def __init__(self, parent: CobordismHomset, terms: Terms) -> None:
        self._terms = terms
        super().__init__(parent)

    def _smoothings(self) -> tuple[Smoothing, Smoothing]:
        return self.domain()._smoothing, self.codomain()._smoothing

    def _value(self) -> Terms:
        return self._terms

    def _add_(self, other: Cobordism) -> Cobordism:
        return self.parent()._new(surfaces.collect(other._terms.items(), self._terms))

    def _scaled(self, scalar: Scalar) -> Cobordism:
        return self.parent()._new(surfaces.scale(self._terms, scalar))

    def _after(self, first: Cobordism) -> tuple[Terms]:
        X, (Y, Z) = first.domain()._smoothing, self._smoothings()
        return (surfaces.compose(self._algebra, X, Y, Z, first._terms, self._terms),)

    def monomial_coefficients(self, copy: bool = True) -> dict[tuple[Place, ...], Scalar]:
        """
        Return the coordinates in :meth:`CobordismHomset.basis`, by the places of the dots.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: E0, E1 = Cob(4).crossingless_tangles()
            sage: E0.hollow_dot(3).monomial_coefficients()
            {(): -h, (('end', 2),): 1}
        """
        return dict(text.dotted_terms(self._algebra, *self._smoothings(), self._terms))

    def _q_degrees(self) -> set[int]:
        X, Y = (Summand(0, Z._shift, Z._smoothing) for Z in (self.domain(), self.codomain()))
        return q_degrees(self._algebra, X, Y, self._terms)

    degree = TangleMorphism.q_degree

    def is_invertible(self) -> bool:
        """
        Return whether this is an isomorphism, shifts aside.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: O = Cob(0)(circles=1)
            sage: O.sigma().is_invertible(), O.dot(("source", 0)).is_invertible()
            (True, False)
        """
        return surfaces.inverse(self._algebra, *self._smoothings(), self._terms) is not None

    def inverse(self) -> Cobordism:
        """
        Return the inverse.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: Cob(2, QQ, t=4)([(0, 1)]).dot(0).inverse()
            1/4*X0
        """
        terms = surfaces.inverse(self._algebra, *self._smoothings(), self._terms)
        if terms is None:
            raise ValueError(f"the cobordism {self} is not invertible")
        return self.codomain()._Hom_(self.domain())._new(terms)

    def tau(self) -> Cobordism:
        """
        Return the image under the half turn τ.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: E0, E1 = Cob(4).crossingless_tangles()
            sage: E0.dot(0).tau()
            X2
        """
        return self._between(lambda X: X.tau(), surfaces.reflect(*self._smoothings(), self._terms))

    def sigma(self) -> Cobordism:
        """
        Return this cobordism with dots and hollow dots exchanged, in characteristic 2.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: Cob(2, GF(2)["h"])([(0, 1)]).dot(0).sigma()
            h + X0
        """
        algebra, (X, Y) = self._algebra, self._smoothings()
        if algebra.ring.characteristic() != 2:
            raise ValueError(f"σ acts on cobordisms only in characteristic 2, not over {algebra}")
        terms = surfaces.to_dotted_basis(algebra, X, Y, self._terms)
        for bit in range(surfaces.curve_count(X, Y)):
            terms = surfaces.substitute(terms, bit, ((1, 0), (algebra.h, 1)))
        return self.parent()._new(surfaces.from_dotted_basis(algebra, X, Y, terms))

    def _specialised(self, algebra: FrobeniusAlgebra) -> tuple[Terms]:
        return (surfaces.map_scalars(self._terms, self._algebra.specialisation(algebra)),)

    def _repr_(self) -> str:
        return text.cobordism_text(self._algebra, *self._smoothings(), self._terms)

    def _latex_(self) -> str:
        return text.cobordism_text(self._algebra, *self._smoothings(), self._terms, True)

    def plot(self) -> pictures.Picture:
        """
        Return a picture of the normal form.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: E0, E1 = Cob(4).crossingless_tangles()
            sage: "<svg" in Hom(E0, E1).surface().plot().svg()
            True
        """
        return pictures.plot_cobordism(self._algebra, *self._smoothings(), self._terms)

    def _fields(self, codec: Codec) -> Saved:
        return {**super()._fields(codec), "terms": codec.write_terms(self._terms)}

    @classmethod
    def _restored(cls, codec: Codec, algebra: FrobeniusAlgebra, data: Saved) -> Cobordism:
        X, Y = (cls._load(codec, algebra, data[end]) for end in ("domain", "codomain"))
        return X._Hom_(Y)._new(codec.read_terms(data["terms"]))


class CobordismHomset(TangleHomset):
    r"""
    ``Hom(X, Y)``: the free graded module on the ways to dot the disks that the curves bound.

    EXAMPLES::

        sage: from sage_khinv import Cob
        sage: E1 = Cob(4)([(0, 3), (1, 2)])
        sage: H = Hom(E1, E1); H
        Cobordisms from (0 3)(1 2) to (0 3)(1 2) over ZZ[h, t]
        sage: H.basis(), H.graded_rank()
        ([1, X0, X1, X0*X1], q^-4 + 2*q^-2 + 1)
        sage: H.basis(q_degree=-2)
        [h, X0, X1]
        sage: TestSuite(H).run()
    """

    Element, _noun = Cobordism, "Cobordisms"

    def _smoothings(self) -> tuple[Smoothing, Smoothing]:
        return self._domain._smoothing, self._codomain._smoothing

    def _from_user(self, coefficients: Any) -> Cobordism:
        if not isinstance(coefficients, dict):
            raise ValueError(f"{quoted(coefficients)} is not a cobordism in {self}")
        ring = self.base_ring()
        terms = (self.surface((), dots) * ring(c) for dots, c in coefficients.items())
        return sum(terms, self._new({}))

    def _an_element_(self) -> Cobordism:
        return self.surface()

    def some_elements(self) -> list[Cobordism]:
        """
        Return a few cobordisms.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: E0, E1 = Cob(4).crossingless_tangles()
            sage: End(E0).some_elements()
            [0, 1, -h + X0 + X2, X0*X2]
        """
        dotted = self.surface((), self.curves())
        return [self.zero(), self.surface(), self.connected_surface(), dotted]

    def curves(self) -> list[Place]:
        """
        Return a place on each boundary curve.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: Hom(Cob(2)([(0, 1)], circles=1), Cob(2)([(0, 1)])).curves()
            [('source', 0), ('end', 0)]
        """
        return text.places(*self._smoothings())

    def _bit(self, place: Place) -> int:
        X, Y = self._smoothings()
        kind, k = place if isinstance(place, tuple) and len(place) == 2 else ("end", place)
        k = as_integer(k, "the number in a place")
        size = {"end": len(X.matching), "source": X.circles, "target": Y.circles}.get(kind, 0)
        if not 0 <= k < size:
            raise ValueError(f"there is no place {quoted(place)} on {self}")
        if kind == "end":
            return Y.circles + X.circles + surfaces.cycles(X, Y)[0][k]
        return k if kind == "target" else Y.circles + k

    def surface(
        self,
        components: Iterable[Iterable[Place]] = (),
        dots: Iterable[Place] = (),
        handles: Iterable[Place] = (),
    ) -> Cobordism:
        r"""
        Return a dotted surface.

        INPUT:

        - ``components`` -- for each connected component, places on the curves that bound it;
          every other curve bounds a disk
        - ``dots``, ``handles`` -- the place of each dot and of each handle

        EXAMPLES:

        The neck-cutting relation::

            sage: from sage_khinv import Cob
            sage: O = Cob(0)(circles=1); H = Hom(O, O); h, t = Cob(0).parameters()
            sage: s, t = ("source", 0), ("target", 0)
            sage: H.surface([[s, t]]) == H.surface(dots=[s]) + H.surface(dots=[t]) - h*H.surface()
            True
        """
        X, Y = self._smoothings()
        groups = [sorted({self._bit(place) for place in places}) for places in components]
        used = [bit for group in groups for bit in group]
        if len(set(used)) != len(used) or not all(groups):
            raise ValueError("each component needs boundary curves that no other component has")
        groups += [[bit] for bit in range(surfaces.curve_count(X, Y)) if bit not in used]
        dotted, handled = list(map(self._bit, dots)), list(map(self._bit, handles))
        curves = [tuple((bit, 0 <= bit - Y.circles < X.circles) for bit in g) for g in groups]
        counts = [[sum(map(bits.count, group)) for group in groups] for bits in (dotted, handled)]
        shapes = zip(counts[0], counts[1], curves)
        return self._new(dict(surfaces.normal_form(self._algebra, shapes)))

    def connected_surface(self, genus: int = 0, dots: int = 0) -> Cobordism:
        """
        Return the connected surface with this genus and number of dots.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: closed = End(Cob(0)())
            sage: closed.connected_surface(genus=1), closed.connected_surface(dots=2)
            (2, h)
        """
        genus, dots = as_integer(genus, "the genus", 0), as_integer(dots, "the number of dots", 0)
        curves = self.curves()
        if not curves:
            return self.identity() * self._algebra.closed_surface(dots, 0, genus)
        return self.surface([curves], curves[:1] * dots, curves[:1] * genus)

    def rank(self) -> Integer:
        """
        Return the rank, which is 2 to the number of boundary curves.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: E0, E1 = Cob(4).crossingless_tangles()
            sage: End(E0).rank(), Hom(E0, E1).rank()
            (4, 2)
        """
        return ZZ(2) ** len(self.curves())

    def graded_rank(self) -> RingElement:
        """
        Return the sum of `q^{\\deg}` over the basis.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: E0, E1 = Cob(4).crossingless_tangles()
            sage: Hom(E0, E1).graded_rank()
            q^-3 + q^-1
        """
        q = LaurentPolynomialRing(ZZ, "q").gen()
        return q ** self.surface().q_degree() * (1 + q**-2) ** len(self.curves())

    def basis(self, q_degree: int | None = None) -> Sequence[Cobordism]:
        """
        Return the basis of dotted disks; or that of one q-degree, over the ground ring.

        EXAMPLES::

            sage: from sage_khinv import Cob
            sage: E0, E1 = Cob(4).crossingless_tangles()
            sage: Hom(E0, E1).basis(), Hom(E0, E1).basis(q_degree=-3)
            ([S, X0*S], [h*S, X0*S])
        """
        algebra, (X, Y) = self._algebra, self._smoothings()
        basis = [
            self._new(surfaces.from_dotted_basis(algebra, X, Y, {mask: algebra.one}))
            for mask in range(self.rank())
        ]
        if q_degree is None:
            return basis
        if not algebra.is_graded:
            raise ValueError(f"there is no q-grading over {algebra}")
        q = as_integer(q_degree, "the q-degree")
        return [f * c for f in basis for c in algebra.monomials(q - int(f.q_degree()))]

    def _repr_(self) -> str:
        return f"{super()._repr_()} over {self._algebra}"


CrossinglessTangle._homset_class = CobordismHomset
