r"""
τ-equivariant complexes, the cone functor `\mathcal{Q}` and the Borel complex

EXAMPLES::

    sage: from sage_khinv import InvolutiveTangle
    sage: A = InvolutiveTangle([[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]).tau_bracket(); A
    τ-matched complex with 8 summands in KobTau(0) over GF(2)[h]
    sage: A.involution()^2 == A.complex().identity()
    True
    sage: B = A.reduce().codomain()
    sage: B.cone().homology() is A.cone().homology()
    True
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any

from sage.all import Parent
from sage.misc.classcall_metaclass import ClasscallMetaclass, typecall
from sage.typeset.ascii_art import AsciiArt

from .._util.checks import as_integer, quoted
from ..homology.coefficients import bar_natan_ring
from ._data import matrices, surfaces
from ._data.codec import Codec, Saved
from ._data.frobenius import FrobeniusAlgebra, Scalar, frobenius_algebra
from ._data.matrices import Label, Matching, Summand
from .category import TangleCategory, _unique
from .complexes import Complex
from .functors import MethodFunctor
from .kob import Kob, TangleComplex
from .maps import ComplexMap
from .reduction import ReducibleComplex
from .retraction import Retraction
from .tau_maps import TauHomset, TauMap

_MOST_DEPTH = 1000


def algebra_in_characteristic_two(
    base_ring: Parent = None, h: Scalar = None, t: Scalar = None
) -> FrobeniusAlgebra:
    """Return the Frobenius algebra for a τ-complex, by default over F2[h]."""
    algebra = frobenius_algebra(bar_natan_ring() if base_ring is None else base_ring, h, t)
    if algebra.ring.characteristic() != 2:
        raise ValueError(f"a τ-complex needs characteristic 2, but the ring is {algebra}")
    return algebra


def _as_depth(depth: int) -> int:
    if as_integer(depth, "the depth", 1) > _MOST_DEPTH:
        raise ValueError(f"the depth {quoted(depth)} is too large: the limit is {_MOST_DEPTH}")
    return int(depth)


class KobTau(TangleCategory):
    r"""
    The category `\mathrm{Kob}^\tau(B)`. The ring has characteristic 2 (default: `\GF{2}[h]`).

    EXAMPLES::

        sage: from sage_khinv import InvolutiveTangle, KobTau
        sage: InvolutiveTangle.twist(2).tau_bracket() in KobTau(4)
        True
        sage: KobTau(4, QQ)
        Traceback (most recent call last):
        ...
        ValueError: a τ-complex needs characteristic 2, but the ring is QQ
    """

    _name, _latex_name = "KobTau", r"\mathrm{Kob}^\tau"
    _algebra_of = staticmethod(algebra_in_characteristic_two)

    def __call__(self, complex: Any, isomorphism: Any = None, check: bool = True) -> TauComplex:
        """Return ``TauComplex(complex, isomorphism)``, over the ring of this category."""
        A = complex if isinstance(complex, TauComplex) else TauComplex(complex, isomorphism, check)
        if A._ends != self._ends:
            raise ValueError(f"the complex has {A._ends} ends, not {self._ends}")
        return A.change_ring(self._algebra)

    def cone_functor(self) -> MethodFunctor:
        r"""
        Return `\mathcal{Q}`. It keeps compositions up to homotopy.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle, KobTau
            sage: A = InvolutiveTangle.twist(3).denominator().tau_bracket()
            sage: KobTau(0).cone_functor()(A)
            Complex with 16 summands in Kob(0) over GF(2)[h]
        """
        return MethodFunctor("Q", "cone", self, Kob(self._ends, self._algebra))

    def borel_functor(self, depth: int) -> MethodFunctor:
        """
        Return :meth:`TauComplex.borel` as a functor. Above depth 2 it needs strict maps.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle, KobTau
            sage: A = InvolutiveTangle.twist(3).denominator().tau_bracket()
            sage: B = KobTau(0).borel_functor(3); B
            Functor Borel mod Q^3 from KobTau(0) over GF(2)[h] to Kob(0) over GF(2)[h]
            sage: B(A), B(A.identity()).is_identity()
            (Complex with 24 summands in Kob(0) over GF(2)[h], True)
        """
        name, target = f"Borel mod Q^{_as_depth(depth)}", Kob(self._ends, self._algebra)
        return MethodFunctor(name, "borel", self, target, int(depth))

    def forgetful_functor(self) -> MethodFunctor:
        """
        Return `U`, which keeps the underlying complex, and `f` of a pair `(f, F)`.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle, KobTau
            sage: A = InvolutiveTangle.twist(1).tau_bracket()
            sage: KobTau(4).forgetful_functor()(A) is A.complex()
            True
        """
        return MethodFunctor("U", "forget", self, Kob(self._ends, self._algebra))


def _category_of(complex: Any) -> KobTau:
    if not isinstance(complex, TangleComplex):
        raise ValueError(f"a τ-complex is built on a complex in Kob, not on {quoted(complex)}")
    return KobTau(complex._ends, complex._algebra)


class TauComplex(Complex, metaclass=ClasscallMetaclass):
    r"""
    A *τ-equivariant complex*: `\Omega` with `i \colon \Omega \to \tau\Omega`, `\tau(i) = i^{-1}`.

    INPUT:

    - ``complex`` -- a complex in characteristic 2
    - ``isomorphism`` -- `i`, as a map or as the dict of its components
    - ``check`` -- whether to check that `i` is a chain map of degree 0 and that `\tau(i) i = 1`

    EXAMPLES::

        sage: from sage_khinv import Cob, Kob, TauComplex
        sage: R = GF(2)['h']; O = Cob(0, R)(circles=1); C = Kob(0, R)(O)
        sage: A = TauComplex(C, {((), ()): O.sigma()})
        sage: A.cone().homology().summands()
        [(0, 1, 0, 1), (1, -1, 0, 1), (1, 1, h, 1)]
        sage: TauComplex(C, 0)
        Traceback (most recent call last):
        ...
        ValueError: not a τ-complex, as τ(i) i - 1 is not zero: its component from () to () is 1
        sage: TestSuite(A).run()
    """

    _homset_class, _noun, _kind = TauHomset, "τ-complex", "tau complex"

    @staticmethod
    def __classcall_private__(
        cls: Any, complex: Any, isomorphism: Any, check: bool = True
    ) -> TauComplex:
        _category_of(complex)
        A = cls._unchecked(complex, complex._Hom_(complex.tau())(isomorphism))
        if check:
            A._test_isomorphism()
        return A

    @staticmethod
    def _unchecked(complex: TangleComplex, i: ComplexMap) -> TauComplex:
        return _unique((TauComplex, complex, i), lambda: TauComplex._deferred(complex, lambda: i))

    @staticmethod
    def _deferred(complex: TangleComplex, i: Callable[[], ComplexMap]) -> TauComplex:
        """Return a new τ-complex, whose isomorphism is found when it is first used."""
        return typecall(TauComplex, complex, i)

    def __init__(
        self, complex: TangleComplex, i: Callable[[], ComplexMap], check: bool = True
    ) -> None:
        self._complex, self._isomorphism = complex, cache(i)
        self._borel: dict[int, TangleComplex] = {}
        super().__init__(_category_of(complex), complex._objects)

    def _test_isomorphism(self, **options: Any) -> None:
        """Check the defining equations."""
        i = self.isomorphism()
        if i._degrees() - {0} or (self._algebra.is_graded and i._q_degrees() - {0}):
            raise ValueError("not a τ-complex, as i does not have bidegree (0, 0)")
        i.boundary()._require_zero("not a τ-complex, as [d, i] is not zero")
        difference = i.tau() * i - self._complex.identity()
        difference._require_zero("not a τ-complex, as τ(i) i - 1 is not zero")

    def complex(self) -> TangleComplex:
        """
        Return the underlying complex.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle.twist(1).tau_bracket()
            sage: A.complex()
            Complex with 2 summands in Kob(4) over GF(2)[h]
        """
        return self._complex

    forget = complex

    def isomorphism(self) -> ComplexMap:
        r"""
        Return `i \colon \Omega \to \tau\Omega`.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle.twist(1).tau_bracket()
            sage: i = A.isomorphism()
            sage: i.codomain() is A.complex().tau(), i.tau() * i == 1
            (True, True)
        """
        return self._isomorphism()

    def identity(self) -> TauMap:
        """
        Return the τ-map `(1, 0)`.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle.twist(1).tau_bracket()
            sage: A.identity()
            Pair (f, F) of degree 0 with 2 and 0 components in KobTau(4) over GF(2)[h]
        """
        return self._Hom_(self)._from_user(self._complex.identity())

    def hom(self, f: Any, codomain: Any = None, F: Any = 0, check: bool = True) -> TauMap:
        r"""
        Return the τ-map `(f, F)`, checking `[d, f] = 0` and `i' f - \tau(f) i = [d, F]`.

        INPUT:

        - ``f``, ``F`` -- maps, or the dicts of their components
        - ``codomain`` -- (default: this τ-complex) the target
        - ``check`` -- whether to check the two equations

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle.twist(1).tau_bracket()
            sage: A.hom({(a, a): A[a].dot(0) + A[a].dot(3) for a in A})
            Pair (f, F) of degree 0 with 1 and 0 components in KobTau(4) over GF(2)[h]
        """
        u = self._Hom_(self if codomain is None else codomain)(f, F)
        if check:
            u._require_chain_map()
        return u

    def _image(self, functor: Callable[[Any], Any]) -> TauComplex:
        """Apply a functor that commutes with τ and keeps the labels."""
        return self._unchecked(functor(self._complex), functor(self.isomorphism()))

    def tau(self) -> TauComplex:
        r"""
        Return `(\tau\Omega, \tau(i))`, the image under the half turn.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle, Tangle
            sage: A = InvolutiveTangle.twist(1).flanked_by(Tangle.twist(1)).tau_bracket()
            sage: A.tau().complex() is A.complex().tau(), A.tau().tau() is A
            (True, True)
        """
        return self._image(lambda x: x.tau())

    def shift(self, i: int = 0, q: int = 0) -> TauComplex:
        """
        Return the τ-complex with both gradings raised.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle.twist(1).tau_bracket()
            sage: A.shift(2, 1).degrees()
            [2, 3]
        """
        return self._image(lambda x: x.shift(i, q))

    def change_ring(self, base_ring: Parent, h: Scalar = None, t: Scalar = None) -> TauComplex:
        """
        Return the specialisation to another ring of characteristic 2.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle.twist(1).tau_bracket()
            sage: A.change_ring(GF(2))
            τ-matched complex with 2 summands in KobTau(4) over GF(2)
        """
        return self._image(lambda x: x.change_ring(base_ring, h, t))

    def reduced_theory(self) -> TauComplex:
        """
        Return the closed τ-complex got from one with two ends by setting `X = 0` on its arc.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle([[1, 2, 3, 3]], ends=[1, 2]).tau_bracket()
            sage: A.reduced_theory().cone().homology().summands()
            [(0, 0, 0, 1), (1, 0, 0, 1)]
        """
        return self._image(lambda x: x.reduced_theory())

    def involution(self) -> ComplexMap:
        r"""
        Return `I_\tau = i^{-1} J_\tau`, on a closed complex.

        Circle `j` of `\tau X` is the image of circle `j` of `X`, so `J_\tau` is the identity.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle.twist(3).denominator().tau_bracket()
            sage: A.involution() * A.involution() == A.complex().identity()
            True
        """
        if self._ends:
            raise ValueError(f"I_τ needs a closed complex, but the boundary has {self._ends} ends")
        return self.isomorphism().tau()

    def cone(self) -> TangleComplex:
        r"""
        Return `\mathcal{Q}(\Omega)`, the cone of `1 - I_\tau`, whose homology is KhI.

        The paper's `\underline{X}` and `\overline{X}` have the labels ``(a, 0)`` and ``(a, 1)``.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle.twist(3).denominator().tau_bracket()
            sage: len(A), A.cone()
            (8, Complex with 16 summands in Kob(0) over GF(2)[h])
        """
        return self.borel(2)

    def borel(self, depth: int) -> TangleComplex:
        r"""
        Return the Borel complex of a closed τ-complex, modulo `Q^{\text{depth}}`.

        It is `\Omega \otimes \GF{2}[Q]` with the differential `d + Q(1 + I_\tau)`, where `Q` has
        bidegree `(1, 0)`; see :doc:`/genus`. The label ``(a, k)`` stands for `Q^k` times ``a``.

        INPUT:

        - ``depth`` -- from 1 to 1000. Depth 1 gives a copy of `\Omega`, and depth 2 :meth:`cone`.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle([], loops=[1, 2], involution={1: 2}).tau_bracket()
            sage: A.borel(3).homology().rows()
            [(0, -2, 0, 1), (0, 0, 0, 1), (0, 2, 0, 1), (1, -2, 0, 1), (1, 2, 0, 1),
             (2, -2, 0, 1), (2, 0, 0, 1), (2, 2, 0, 1)]
        """
        depth, C = _as_depth(depth), self._complex
        if depth not in self._borel:
            d = matrices.power_series([C._d, (C.identity() + self.involution())._matrix], depth)
            rows = C._objects.items()
            objects = {(a, k): Summand(i + k, q, X) for k in range(depth) for a, (i, q, X) in rows}
            self._borel[depth] = C.category()._complex(objects, d)
        return self._borel[depth]

    def equivariant_cycles(self, z: ComplexMap, depth: int = 2) -> tuple[ComplexMap, ...]:
        r"""
        Return the copies `\underline{z}`, `\overline{z}` in the cone of a τ-invariant cycle.

        With another ``depth`` they are `z, Qz, Q^2 z, \dots` in :meth:`borel`.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: K = InvolutiveTangle([[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]])
            sage: [z.degree() for z in K.tau_bracket().equivariant_cycles(K.lee_cycle())]
            [0, 1]
        """
        (self.involution() * z - z)._require_zero("z is not τ-invariant, as I_τ z - z is not zero")
        homset, rows = z.domain()._Hom_(self.borel(depth)), z._matrix.items()
        copies = ({a: {(b, k): f for b, f in row.items()} for a, row in rows} for k in range(depth))
        return tuple(map(homset._new, copies))

    def _ascii_art_(self) -> AsciiArt:
        i = self.isomorphism()._ascii_art_()
        return self._complex._ascii_art_() * AsciiArt(["i:"]) * i

    def _latex_(self) -> str:
        return rf"\left({self._complex._latex_()}\right)^\tau"

    def _fields(self, codec: Codec) -> Saved:
        i = codec.write_matrix(self, self, self.isomorphism()._matrix)
        return {"complex": self._complex._saved(codec), "i": i}

    @classmethod
    def _restored(cls, codec: Codec, algebra: FrobeniusAlgebra, data: Saved) -> TauComplex:
        C = cls._load(codec, algebra, data["complex"])
        return cls._unchecked(C, C._Hom_(C.tau())._read(codec, [data["i"]]))


class TauMatchedComplex(TauComplex, ReducibleComplex):
    r"""
    A complex with a *τ-matching* `j` of its summands. It is a τ-complex, and can be reduced.

    INPUT:

    - ``complex`` -- a complex in characteristic 2
    - ``matching`` -- a dict from labels to labels; summands that it leaves out are τ-invariant
    - ``circles`` -- a dict from labels ``a`` to lists: τ sends circle `k` of the summand ``a`` to
      circle ``circles[a][k]`` of its partner (default: to circle `k`)
    - ``check`` -- whether to check the three conditions of the definition

    EXAMPLES::

        sage: from sage_khinv import Cob, Kob, TauMatchedComplex
        sage: X = Cob(6, GF(2))([(0, 1), (2, 5), (3, 4)])
        sage: C = Kob(6, GF(2))({"a": (0, X), "b": (0, X.tau())})
        sage: A = TauMatchedComplex(C, {"a": "b"}); A.matching()
        {'a': 'b', 'b': 'a'}
        sage: TauMatchedComplex(C, {})
        Traceback (most recent call last):
        ...
        ValueError: not a τ-matching: the partner 'a' of 'a' is not its image under τ
        sage: TestSuite(A).run()
    """

    _noun, _kind = "τ-matched complex", "matched complex"
    _matching: Matching

    @staticmethod
    def __classcall_private__(  # type: ignore[override]
        cls: Any, complex: Any, matching: Any, circles: Any = None, check: bool = True
    ) -> TauMatchedComplex:
        _category_of(complex)
        if not isinstance(matching, Mapping):
            raise ValueError("a τ-matching is a dict from labels to labels")
        partner = {a: a for a in complex} | {b: a for a, b in matching.items()} | dict(matching)
        j = {
            a: (b, tuple(range(complex._summand(a).smoothing.circles))) for a, b in partner.items()
        }
        for a, images in (circles or {}).items():
            moved = tuple(as_integer(k, "a circle") for k in images)
            if sorted(moved) != list(range(complex._summand(a).smoothing.circles)):
                raise ValueError(f"{list(moved)} is not a permutation of the circles of {a!r}")
            b = j[a][0]
            j[b] = (j[b][0], tuple(map(moved.index, range(len(moved)))))
            j[a] = (b, moved)
        A = cls._matched(complex, j)
        if check:
            A._test_matching()
        return A

    @staticmethod
    def _matched(complex: TangleComplex, matching: Matching) -> TauMatchedComplex:
        key = (TauMatchedComplex, complex, tuple(map(matching.__getitem__, complex._objects)))
        return _unique(key, lambda: typecall(TauMatchedComplex, complex, matching))

    def __init__(self, complex: TangleComplex, matching: Matching) -> None:
        self._matching = matching
        super().__init__(complex, self._tubes)

    def _test_matching(self, **options: Any) -> None:
        """Check the three conditions of the definition."""
        objects = self._complex._objects
        for a, (b, moved) in self._matching.items():
            i, q, X = objects[a]
            if objects[b] != (i, q, surfaces.reflected(X)):
                partner = f"the partner {b!r} of {a!r}"
                raise ValueError(f"not a τ-matching: {partner} is not its image under τ")
            back, returned = self._matching[b]
            if back != a or any(returned[image] != k for k, image in enumerate(moved)):
                raise ValueError(f"not a τ-matching: j^2 is not the identity on {a!r}")
        difference = self.isomorphism().boundary()
        difference._require_zero("not a τ-matching, as τ(d) j - j d is not zero")

    def matching(self) -> dict[Label, Label]:
        """
        Return the partner of each summand.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle([[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]).tau_bracket()
            sage: {a: b for a, b in A.matching().items() if a < b}
            {(0, 1, 0): (1, 0, 0), (0, 1, 1): (1, 0, 1)}
        """
        return {a: self._matching[a][0] for a in self._complex}

    def is_invariant(self, label: Label) -> bool:
        """
        Return whether a summand is *τ-invariant*: its own partner.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle([[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]).tau_bracket()
            sage: A.is_invariant((0, 0, 1)), A.is_invariant((0, 1, 0))
            (True, False)
        """
        self._complex._summand(label)
        return bool(self._matching[label][0] == label)

    def _tubes(self) -> ComplexMap:
        """Return the isomorphism `i` that the matching induces."""
        j, C = self._matching, self._complex
        tubes = {a: {b: surfaces.cylinders(self._algebra, moved)} for a, (b, moved) in j.items()}
        return C._Hom_(C.tau())._new(tubes)

    def _image(self, functor: Callable[[Any], Any]) -> TauMatchedComplex:
        return self._matched(functor(self._complex), self._matching)

    def truncate(self, lowest: int, highest: int) -> TauMatchedComplex:
        """
        Return the part between two homological degrees, inclusive.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle([[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]).tau_bracket()
            sage: A.truncate(1, 2)
            τ-matched complex with 6 summands in KobTau(0) over GF(2)[h]
        """
        part = self._complex.truncate(lowest, highest)
        return self._matched(part, {a: self._matching[a] for a in part})

    def vertical_reduction(self, labels: Iterable[Label] | None = None) -> Retraction:
        r"""
        Return the *Symmetry-breaking reduction* of :meth:`cone`.

        It cancels `\underline{X} \to \overline{X}` for each of the summands ``labels``; by default
        for the later one of every pair that τ exchanges.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle([[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]).tau_bracket()
            sage: A.vertical_reduction()
            Retraction from 16 summands onto 12 in Kob(0) over GF(2)[h]
        """
        cone = self.cone()
        reducer = cone._reducer()
        if labels is None:
            place = reducer.number
            labels = [a for a, b in self.matching().items() if place[a, 0] > place[b, 0]]
        done: set[Label] = set()
        for a in labels:
            if self.is_invariant(a):
                raise ValueError(f"summand {a!r} is τ-invariant, so it has no vertical reduction")
            if a in done:
                raise ValueError(f"summand {a!r} or its partner is listed already")
            done |= {a, self._matching[a][0]}
            reducer.eliminate(reducer.number[a, 0], reducer.number[a, 1])
        return cone._retract(reducer)

    def _ascii_art_(self) -> AsciiArt:
        place = {a: k for k, a in enumerate(self._complex)}
        pairs = [f"{a!r} <-> {b!r}" for a, b in self.matching().items() if place[a] < place[b]]
        note = f"τ exchanges {', '.join(pairs)}" if pairs else "every summand is τ-invariant"
        return self._complex._ascii_art_() * AsciiArt([note])

    def _fields(self, codec: Codec) -> Saved:
        place = {label: k for k, label in enumerate(self)}
        j = [[place[b], list(moved)] for b, moved in map(self._matching.__getitem__, self)]
        return {"complex": self._complex._saved(codec), "j": j}

    @classmethod
    def _restored(cls, codec: Codec, algebra: FrobeniusAlgebra, data: Saved) -> TauMatchedComplex:
        C = cls._load(codec, algebra, data["complex"])
        labels = C.labels()
        return cls._matched(C, {a: (labels[b], tuple(k)) for a, (b, k) in zip(C, data["j"])})
