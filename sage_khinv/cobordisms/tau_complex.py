r"""
τ-equivariant complexes, and the cone functor `\mathcal{Q}`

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
from typing import Any

from sage.misc.classcall_metaclass import ClasscallMetaclass, typecall
from sage.typeset.ascii_art import AsciiArt

from ..homology.coefficients import bar_natan_ring
from . import display, saving
from ._data import matrices, surfaces
from ._data.elimination import Reducer
from ._data.frobenius import FrobeniusAlgebra, frobenius_algebra
from ._data.matrices import Label, Matching
from .category import TangleCategory, TangleObject, as_integer, unique
from .functors import MethodFunctor
from .kob import Kob, TangleComplex
from .maps import ComplexMap
from .retraction import RecordedRetraction, Retraction, StrictRetraction
from .tau_maps import TauHomset, TauMap


def algebra_in_characteristic_two(
    base_ring: Any = None, h: Any = None, t: Any = None
) -> FrobeniusAlgebra:
    """Return the Frobenius algebra for a τ-complex, by default over F2[h]."""
    algebra = frobenius_algebra(bar_natan_ring() if base_ring is None else base_ring, h, t)
    if algebra.ring.characteristic() != 2:
        raise ValueError(f"a τ-complex needs characteristic 2, but the ring is {algebra}")
    return algebra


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
        r"""Return `\mathcal{Q}`. It keeps compositions up to homotopy."""
        return MethodFunctor("Q", "cone", self, Kob(self._ends, self._algebra))

    def forgetful_functor(self) -> MethodFunctor:
        """Return `U`, which keeps the underlying complex, and `f` of a pair `(f, F)`."""
        return MethodFunctor("U", "forget", self, Kob(self._ends, self._algebra))


def _category_of(complex: Any) -> KobTau:
    if not isinstance(complex, TangleComplex):
        raise ValueError(f"a τ-complex is built on a complex in Kob, not on {complex!r:.60}")
    return KobTau(complex._ends, complex._algebra)


class TauComplex(TangleObject, metaclass=ClasscallMetaclass):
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

    _homset_class = TauHomset
    _noun = "τ-complex"

    @staticmethod
    def __classcall_private__(cls: Any, complex: Any, isomorphism: Any, check: bool = True) -> Any:
        _category_of(complex)
        A = cls._with(complex, complex._Hom_(complex.tau())(isomorphism))
        if check:
            A._test_isomorphism()
        return A

    @staticmethod
    def _with(complex: TangleComplex, i: ComplexMap) -> TauComplex:
        return unique((TauComplex, complex, i), lambda: typecall(TauComplex, complex, i))

    def __init__(self, complex: TangleComplex, isomorphism: Any, check: bool = True) -> None:
        self._complex, self._isomorphism = complex, isomorphism
        self._cone: TangleComplex | None = None
        super().__init__(_category_of(complex))

    def _test_isomorphism(self, **options: Any) -> None:
        """Check the defining equations."""
        i = self.isomorphism()
        if i._degrees() - {0} or (self._algebra.is_graded and i._q_degrees() - {0}):
            raise ValueError("not a τ-complex, as i does not have bidegree (0, 0)")
        i.boundary()._require_zero("not a τ-complex, as [d, i] is not zero")
        difference = i.tau() * i - self._complex.identity()
        difference._require_zero("not a τ-complex, as τ(i) i - 1 is not zero")

    def complex(self) -> TangleComplex:
        """Return the underlying complex."""
        return self._complex

    forget = complex

    def isomorphism(self) -> Any:
        r"""Return `i \colon \Omega \to \tau\Omega`."""
        return self._isomorphism

    def __len__(self) -> int:
        return len(self._complex)

    def __iter__(self) -> Any:
        return iter(self._complex)

    def __getitem__(self, label: Label) -> Any:
        return self._complex[label]

    def labels(self, degree: int | None = None) -> list[Label]:
        """Return the labels of all summands, or of those in one homological degree."""
        return self._complex.labels(degree)

    def identity(self) -> TauMap:
        """Return the τ-map `(1, 0)`."""
        return self._Hom_(self)(self._complex.identity(), 0)

    def hom(self, f: Any, codomain: Any = None, F: Any = 0, check: bool = True) -> TauMap:
        r"""Return the τ-map `(f, F)`, checking `[d, f] = 0` and `i' f - \tau(f) i = [d, F]`."""
        u = self._Hom_(self if codomain is None else codomain)(f, F)
        if check:
            u._require_chain_map()
        return u

    def _like(self, functor: Callable[[Any], Any]) -> TauComplex:
        """Apply a functor that commutes with τ and keeps the labels."""
        return self._with(functor(self._complex), functor(self.isomorphism()))

    def shift(self, i: int = 0, q: int = 0) -> TauComplex:
        """Return the τ-complex with both gradings raised."""
        return self._like(lambda x: x.shift(i, q))

    def change_ring(self, base_ring: Any, h: Any = None, t: Any = None) -> TauComplex:
        """Return the specialisation to another ring of characteristic 2."""
        return self._like(lambda x: x.change_ring(base_ring, h, t))

    def reduced_theory(self) -> TauComplex:
        """Return the closed τ-complex got from one with two ends by setting `X = 0` on its arc."""
        return self._like(lambda x: x.reduced_theory())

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
        if self._cone is None:
            self._cone = (self._complex.identity() - self.involution()).cone(check=False)
        return self._cone

    def equivariant_cycles(self, z: ComplexMap) -> tuple[ComplexMap, ComplexMap]:
        r"""Return the copies `\underline{z}`, `\overline{z}` in the cone of a τ-invariant cycle."""
        (self.involution() * z - z)._require_zero("z is not τ-invariant, as I_τ z - z is not zero")
        homset = z.domain()._Hom_(self.cone())
        lower = homset._new(matrices.rename(z._matrix, lambda a: a, lambda b: (b, 0)))
        return lower, homset._new(matrices.rename(z._matrix, lambda a: a, lambda b: (b, 1)))

    def _repr_(self) -> str:
        return f"{self._noun} with {display.count(len(self), 'summand')} in {self.category()}"

    def _ascii_art_(self) -> AsciiArt:
        i = self.isomorphism()._ascii_art_()
        return self._complex._ascii_art_() * AsciiArt(["i:"]) * i

    def _latex_(self) -> str:
        return rf"\left({self._complex._latex_()}\right)^\tau"

    def plot(self, cobordisms: bool = False, title: str | None = None) -> Any:
        """Return a picture of the underlying complex."""
        return self._complex.plot(cobordisms, title)

    def __reduce__(self) -> tuple[Any, ...]:
        return saving.reduction(self)


def _as_matching(complex: TangleComplex, matching: Any) -> Matching:
    if not isinstance(matching, Mapping):
        raise ValueError("a τ-matching is a dict from labels to labels")
    partner = {b: a for a, b in matching.items()} | dict(matching)
    for label in partner:
        complex._summand(label)
    return {
        a: (partner.get(a, a), tuple(range(X.smoothing.circles)))
        for a, X in complex._objects.items()
    }


class TauMatchedComplex(TauComplex):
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

    _noun = "τ-matched complex"

    @staticmethod
    def __classcall_private__(  # type: ignore[override]
        cls: Any, complex: Any, matching: Any, circles: Any = None, check: bool = True
    ) -> Any:
        _category_of(complex)
        j = _as_matching(complex, matching)
        for a, images in (circles or {}).items():
            moved = tuple(as_integer(k, "a circle") for k in images)
            if sorted(moved) != list(range(complex._summand(a).smoothing.circles)):
                raise ValueError(f"{list(moved)} is not a permutation of the circles of {a!r}")
            b = j[a][0]
            j[b] = (j[b][0], tuple(map(moved.index, range(len(moved)))))
            j[a] = (b, moved)
        A = cls._of(complex, j)
        if check:
            A._test_matching()
        return A

    @staticmethod
    def _of(complex: TangleComplex, matching: Matching) -> TauMatchedComplex:
        key = (TauMatchedComplex, complex, tuple(map(matching.__getitem__, complex._objects)))
        return unique(key, lambda: typecall(TauMatchedComplex, complex, matching))

    def __init__(self, complex: TangleComplex, matching: Matching) -> None:
        self._matching = matching
        super().__init__(complex, None)

    def _test_matching(self, **options: Any) -> None:
        """Check the three conditions of the definition."""
        objects = self._complex._objects
        for a, (b, moved) in self._matching.items():
            i, q, X = objects[a]
            if objects[b] != (i, q, surfaces.reflected(X)):
                raise ValueError(
                    f"not a τ-matching: the partner {b!r} of {a!r} is not its image under τ"
                )
            back, returned = self._matching[b]
            if back != a or any(returned[image] != k for k, image in enumerate(moved)):
                raise ValueError(f"not a τ-matching: j^2 is not the identity on {a!r}")
        difference = self.isomorphism().boundary()
        difference._require_zero("not a τ-matching, as τ(d) j - j d is not zero")

    def matching(self) -> dict[Label, Label]:
        """Return the partner of each summand."""
        return {a: self._matching[a][0] for a in self._complex}

    def is_invariant(self, label: Label) -> bool:
        """Return whether a summand is *τ-invariant*: its own partner."""
        self._complex._summand(label)
        return bool(self._matching[label][0] == label)

    def isomorphism(self) -> ComplexMap:
        """Return the isomorphism `i` that the matching induces."""
        if self._isomorphism is None:
            tubes = {
                a: {b: surfaces.cylinders(self._algebra, moved)}
                for a, (b, moved) in self._matching.items()
            }
            self._isomorphism = self._complex._Hom_(self._complex.tau())._new(tubes)
        return self._isomorphism

    def _like(self, functor: Callable[[Any], Any]) -> TauMatchedComplex:
        return self._of(functor(self._complex), self._matching)

    def truncate(self, lowest: int, highest: int) -> TauMatchedComplex:
        """Return the part between two homological degrees, inclusive."""
        part = self._complex.truncate(lowest, highest)
        return self._of(part, {a: self._matching[a] for a in part})

    # Equivariant reduction

    def _reducer(self) -> Reducer:
        C = self._complex
        return Reducer(self._algebra, C._objects, C._d, self._matching)

    def _retract(self, reducer: Reducer, relabel: Any = False) -> Retraction:
        objects, d, matching = reducer.finish(relabel)
        assert matching is not None
        smaller = self._complex.category()._complex(objects, d)
        underlying = RecordedRetraction(self._complex, smaller, reducer.record)
        return StrictRetraction(self, self._of(smaller, matching), underlying)

    def relabel(self, labels: Mapping[Any, Any] | Callable[[Any], Any] | None = None) -> Retraction:
        """Return the isomorphism that renames the summands, by default to 0, 1, 2, ..."""
        return self._retract(self._reducer(), True if labels is None else labels)

    def deloop(self, label: Label = None, circle: int = 0) -> Retraction:
        r"""
        Return the *Equivariant delooping* of a circle and its image, or of all circles.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle([], loops=[1, 2], involution={1: 2}).tau_bracket()
            sage: {a: b for (_, a), (_, b) in A.deloop((), 0).codomain().matching().items()}
            {'11': '11', '1X': 'X1', 'X1': '1X', 'XX': 'XX'}
        """
        return self._retract(self._complex._delooped(self._reducer(), label, circle))

    def invertible_arrows(self) -> list[tuple[Label, Label]]:
        """Return the source and target of each arrow that :meth:`eliminate` can cancel."""
        reducer = self._reducer()
        number = reducer.number
        arrows = self._complex.invertible_arrows()
        return [(a, b) for a, b in arrows if not reducer.obstruction(number[a], number[b])]

    def eliminate(self, source: Label, target: Label) -> Retraction:
        r"""
        Return the *Equivariant Gaussian elimination* of an invertible arrow and its image.

        EXAMPLES::

            sage: from sage_khinv import Cob, Kob, TauMatchedComplex
            sage: X = Cob(0, GF(2))()
            sage: C = Kob(0, GF(2))({0: (0, X), 1: (1, X), 2: (1, X)}, {(0, 1): 1, (0, 2): 1})
            sage: TauMatchedComplex(C, {1: 2}).eliminate(0, 1)
            Traceback (most recent call last):
            ...
            ValueError: the arrow from 0 to 1 cannot be cancelled equivariantly:
            exactly one of its two summands is τ-invariant
        """
        invariant = self.is_invariant(source), self.is_invariant(target)
        reducer = self._reducer()
        obstruction = reducer.obstruction(reducer.number[source], reducer.number[target])
        self._complex._cancel(reducer, source, target)
        if obstruction:
            raise ValueError(
                f"the arrow from {source!r} to {target!r} cannot be cancelled equivariantly: "
                f"{obstruction}"
            )
        if not any(invariant):
            self._complex._cancel(reducer, self._matching[source][0], self._matching[target][0])
        return self._retract(reducer)

    def reduce(self, relabel: bool = False) -> Retraction:
        """Return the retraction that deloops and eliminates equivariantly for as long as it can."""
        return self._retract(self._reducer().reduce(), relabel)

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
            cone._cancel(reducer, (a, 0), (a, 1))
        return cone._retract(reducer)

    def _ascii_art_(self) -> AsciiArt:
        place = {a: k for k, a in enumerate(self._complex)}
        pairs = [f"{a!r} <-> {b!r}" for a, b in self.matching().items() if place[a] < place[b]]
        note = f"τ exchanges {', '.join(pairs)}" if pairs else "every summand is τ-invariant"
        return self._complex._ascii_art_() * AsciiArt([note])

    def plot(self, cobordisms: bool = False, title: str | None = None) -> Any:
        """Return a picture, with a dashed arc between summands that τ exchanges."""
        C = self._complex
        return display.plot_complex(
            C._algebra, C._objects, C._d, self.matching(), cobordisms, title
        )
