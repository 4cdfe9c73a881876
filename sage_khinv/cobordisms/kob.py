r"""
The category `\mathrm{Kob}(B)` of complexes of dotted cobordisms

Each summand of a complex has a *label*, any hashable value, by which it is addressed.

EXAMPLES::

    sage: from sage_khinv import Tangle
    sage: C = Tangle.twist(2).bracket(); ascii_art(C)
    i  label   summand           differential
    0  (0, 0)  q^2 (0 1)(2 3)    --[S]--> (0, 1)
                                 --[S]--> (1, 0)
    1  (0, 1)  q^3 (0 3)(1 2)    --[Δ]--> (1, 1)
    1  (1, 0)  q^3 (0 3)(1 2)    --[-Δ]--> (1, 1)
    2  (1, 1)  q^4 (0 3)(1 2) O
    sage: ascii_art(C.reduce(relabel=True).codomain())
    i  label  summand         differential
    0  0      q^2 (0 1)(2 3)  --[S]--> 1
    1  1      q^3 (0 3)(1 2)  --[...X0...X1]--> 2
    2  2      q^5 (0 3)(1 2)
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from sage.all import ZZ
from sage.categories.chain_complexes import ChainComplexes
from sage.typeset.ascii_art import AsciiArt

from . import display, saving, tqft
from ._data import matrices, surfaces
from ._data.elimination import Reducer
from ._data.frobenius import frobenius_algebra
from ._data.matrices import Label, Matrix, Objects, Summand
from .category import TangleCategory, TangleObject, as_integer, unique
from .cob import Cob, CrossinglessTangle
from .functors import MethodFunctor
from .maps import ComplexHomset, ComplexMap, as_matrix, specialised
from .retraction import RecordedRetraction, Retraction


class _Contents:
    """What makes two complexes the same. Only the summands are hashed."""

    def __init__(self, objects: Objects, d: Matrix) -> None:
        self.objects, self.d = objects, d
        self.hash = hash(tuple(objects.items()))

    def __hash__(self) -> int:
        return self.hash

    def __eq__(self, other: Any) -> bool:
        return self is other or (
            isinstance(other, _Contents)
            and list(self.objects.items()) == list(other.objects.items())
            and self.d == other.d
        )


class Kob(TangleCategory):
    r"""
    The category of the section *Khovanov homology for tangles*. Its arguments are those of ``Cob``.

    Call it to get a :class:`TangleComplex`, with

    - ``objects`` -- a dict from labels to pairs of a homological degree and a crossingless tangle
    - ``differential`` -- a dict from pairs of labels to cobordisms, whose own shifts are ignored;
      a scalar stands for that multiple of the identity
    - ``check`` -- whether to check that `d` has bidegree `(1, 0)` and that `d^2 = 0`

    EXAMPLES::

        sage: from sage_khinv import Cob, Kob
        sage: E0, E1 = Cob(4).crossingless_tangles()
        sage: s, r = Hom(E0, E1).surface(), Hom(E1, E0).surface()
        sage: Kob(4)({"a": (0, E0), "b": (1, E1.shift(1))}, {("a", "b"): s})
        Complex with 2 summands in Kob(4) over ZZ[h, t]
        sage: Kob(4)({0: (0, E0), 1: (1, E1.shift(1)), 2: (2, E0.shift(2))}, {(0, 1): s, (1, 2): r})
        Traceback (most recent call last):
        ...
        ValueError: d^2 is not zero: its component from 0 to 2 is -h + X0 + X2
    """

    _name, _latex_name = "Kob", r"\mathrm{Kob}"

    def __call__(self, objects: Any, differential: Any = None, check: bool = True) -> TangleComplex:
        """Return the complex with these summands and arrows."""
        if isinstance(objects, TangleComplex) and objects._ends == self._ends:
            return objects.change_ring(self._algebra)
        if isinstance(objects, CrossinglessTangle):
            objects = {(): (0, objects)}
        if not isinstance(objects, Mapping):
            raise ValueError("the summands must be a dict from labels to pairs (degree, tangle)")
        summands = {label: self._summand(label, value) for label, value in objects.items()}
        d = as_matrix(self._algebra, summands, summands, differential or {})
        result = self._complex(summands, d)
        if check:
            result._check()
        return result

    def _summand(self, label: Label, value: Any) -> Summand:
        i, X = value if isinstance(value, (tuple, list)) and len(value) == 2 else (None, None)
        if not isinstance(X, CrossinglessTangle):
            raise ValueError(f"summand {label!r} must be a pair (degree, crossingless tangle)")
        if X._ends != self._ends:
            raise ValueError(f"summand {label!r} has {X._ends} ends, not {self._ends}")
        return Summand(as_integer(i, "a homological degree"), X._shift, X._smoothing)

    def _complex(self, objects: Objects, d: Matrix) -> TangleComplex:
        return unique((self, _Contents(objects, d)), lambda: TangleComplex(self, objects, d))

    def tau_functor(self) -> MethodFunctor:
        """Return the half turn τ, as a functor."""
        return MethodFunctor("τ", "tau", self, self)

    def tqft_functor(self) -> MethodFunctor:
        r"""Return the tautological functor `\mathcal{F}`, to Sage's chain complexes."""
        return MethodFunctor("F", "tqft", self, ChainComplexes(self.base_ring()))

    def unit(self) -> TangleComplex:
        r"""Return `[\emptyset]`. A chain of a closed complex is a map out of it."""
        if self._ends:
            raise ValueError(f"the empty tangle has no ends, so it is not in {self}")
        return self._complex({(): Summand(0, 0, surfaces.EMPTY)}, {})


class TangleComplex(TangleObject):
    r"""
    A bounded complex of direct sums of crossingless tangles. Equal complexes are identical.

    EXAMPLES::

        sage: from sage_khinv import Tangle
        sage: C = Tangle.crossing().bracket(); C
        Complex with 2 summands in Kob(4) over ZZ[h, t]
        sage: C.labels(), C[1,], C.degree((1,)), C.differential()[(0,), (1,)]
        ([(0,), (1,)], q^2 (0 3)(1 2), 1, S)
        sage: latex(C)
        \underline{q\,(0\,1)(2\,3)} \xrightarrow{S} \underset{1}{q^{2}\,(0\,3)(1\,2)}
        sage: TestSuite(C).run()
    """

    _homset_class = ComplexHomset

    def __init__(self, category: Kob, objects: Objects, d: Matrix) -> None:
        self._objects, self._d = objects, d
        self._tau: TangleComplex | None = None
        self._minimal: Retraction | None = None
        self._module_complex: Any = None
        super().__init__(category)

    def _check(self) -> None:
        for a, b, terms in matrices.entries(self._d):
            X, Y = self._objects[a], self._objects[b]
            if Y.i != X.i + 1:
                raise ValueError(f"d must raise the degree by 1, but goes from {a!r} to {b!r}")
            wrong = matrices.q_degrees(self._algebra, X, Y, terms) - {0}
            if wrong and self._algebra.is_graded:
                raise ValueError(f"d has q-degree {min(wrong)} from {a!r} to {b!r}, not 0")
        (self.differential() * self.differential())._require_zero("d^2 is not zero")

    def _test_differential(self, **options: Any) -> None:
        """Check that `d` has bidegree `(1, 0)` and squares to zero."""
        self._check()

    def _summand(self, label: Label) -> Summand:
        try:
            return self._objects[label]
        except (KeyError, TypeError):
            raise ValueError(f"the complex has no summand {label!r:.60}") from None

    def __len__(self) -> int:
        return len(self._objects)

    def __iter__(self) -> Any:
        return iter(self._objects)

    def __getitem__(self, label: Label) -> CrossinglessTangle:
        """Return the summand with this label."""
        _, q, smoothing = self._summand(label)
        return Cob(self._ends, self._algebra)._object(smoothing, q)

    def labels(self, degree: int | None = None) -> list[Label]:
        """Return the labels of all summands, or of those in one homological degree."""
        return [a for a, X in self._objects.items() if degree is None or X.i == degree]

    def degree(self, label: Label) -> Any:
        """Return the homological degree of a summand."""
        return ZZ(self._summand(label).i)

    def degrees(self) -> list[Any]:
        """Return the homological degrees that have a summand."""
        return [ZZ(i) for i in display.by_degree(self._objects)]

    # Maps

    def differential(self) -> ComplexMap:
        """Return `d`, as a map of degree 1."""
        return self._Hom_(self)._new(self._d)

    def identity(self) -> ComplexMap:
        """Return the identity map."""
        return self._Hom_(self)._new(matrices.identity(self._algebra, self._objects))

    def sigma(self) -> ComplexMap:
        """Return σ on every circle: a chain map if the complex is a link's, in characteristic 2."""
        return self._Hom_(self)._new({a: {a: self[a].sigma()._terms} for a in self._objects})

    def hom(self, components: Any, codomain: Any = None, check: bool = True) -> ComplexMap:
        """Return the chain map with these components, a dict from pairs of labels to cobordisms."""
        f = self._Hom_(self if codomain is None else codomain)(components)
        if check:
            f._require_chain_map()
        return f

    # New complexes

    def shift(self, i: int = 0, q: int = 0) -> TangleComplex:
        """Return the complex with both gradings raised, and with `(-1)^i d` as its differential."""
        i, q = as_integer(i, "the homological shift"), as_integer(q, "the q-shift")
        objects = {a: Summand(X.i + i, X.q + q, X.smoothing) for a, X in self._objects.items()}
        return self.category()._complex(objects, matrices.scale(self._d, 1 - i % 2 * 2))

    def direct_sum(self, other: TangleComplex) -> TangleComplex:
        """Return the direct sum, with the labels ``(a, 0)`` and ``(b, 1)``."""
        return self._Hom_(other.shift(-1)).zero().cone()

    def truncate(self, lowest: int, highest: int) -> TangleComplex:
        """Return the part between two homological degrees, inclusive."""
        objects = {a: X for a, X in self._objects.items() if lowest <= X.i <= highest}
        d = {a: row for a, row in self._d.items() if a in objects and objects[a].i < highest}
        return self.category()._complex(objects, d)

    def tau(self) -> TangleComplex:
        """Return the image under the half turn τ, with the same labels."""
        if self._tau is None:
            objects = self._objects
            d = matrices.reflect(objects, objects, self._d)
            self._tau = self.category()._complex(matrices.reflect_objects(objects), d)
            self._tau._tau = self
        return self._tau

    def change_ring(self, base_ring: Any, h: Any = None, t: Any = None) -> TangleComplex:
        """Return the specialisation to another ring."""
        algebra = frobenius_algebra(base_ring, h, t)
        d = specialised(self._d, self._algebra, algebra)
        return Kob(self._ends, algebra)._complex(self._objects, d)

    def reduced_theory(self) -> TangleComplex:
        """Return the closed complex got from one with two ends by setting `X = 0` on its arc."""
        if self._ends != 2 or self._algebra.t:
            raise ValueError("the reduced theory needs a tangle with two ends, and t = 0")
        objects = tqft.without_arc(self._objects)
        return Kob(0, self._algebra)._complex(objects, tqft.undotted(objects, objects, self._d))

    # Reduction

    def _reducer(self) -> Reducer:
        return Reducer(self._algebra, self._objects, self._d)

    def _retract(self, reducer: Reducer, relabel: Any = False) -> Retraction:
        objects, d, _ = reducer.finish(relabel)
        return RecordedRetraction(self, self.category()._complex(objects, d), reducer.record)

    def relabel(self, labels: Mapping[Any, Any] | Callable[[Any], Any] | None = None) -> Retraction:
        """Return the isomorphism that renames the summands, by default to 0, 1, 2, ..."""
        return self._retract(self._reducer(), True if labels is None else labels)

    def _delooped(self, reducer: Reducer, label: Label, circle: int) -> Reducer:
        if label is None:
            reducer.deloop_all()
        elif 0 <= as_integer(circle, "a circle") < self._summand(label).smoothing.circles:
            reducer.deloop(reducer.number[label], [int(circle)])
        else:
            raise ValueError(f"summand {label!r} has no circle {circle}: it is {self[label]}")
        return reducer

    def deloop(self, label: Label = None, circle: int = 0) -> Retraction:
        r"""
        Return the isomorphism of the proposition *Delooping*, for one circle or for all.

        The summand ``a`` becomes ``(a, '1')``, shifted by `q`, and ``(a, 'X')``, shifted by
        `q^{-1}`. With several circles at once there is a letter for each.

        EXAMPLES::

            sage: from sage_khinv import Cob, Kob
            sage: R = Kob(0)(Cob(0)(circles=1)).deloop((), 0)
            sage: ascii_art(R.retraction())
            () --[-h*S + Xs0*S]--> ((), '1')
            () --[S]--> ((), 'X')
            sage: ascii_art(R.inclusion())
            ((), '1') --[S]--> ()
            ((), 'X') --[Xt0*S]--> ()
        """
        return self._retract(self._delooped(self._reducer(), label, circle))

    def _cancel(self, reducer: Reducer, source: Label, target: Label) -> None:
        X, Y = self._summand(source).smoothing, self._summand(target).smoothing
        x, y = reducer.number[source], reducer.number[target]
        terms = reducer.out[x].get(y, {})
        inverse = surfaces.inverse(self._algebra, X, Y, terms)
        if inverse is None:
            raise ValueError(
                f"the arrow from {source!r} to {target!r} is not invertible: it is "
                f"{display.cobordism_text(self._algebra, X, Y, terms)}, "
                f"from {self[source]} to {self[target]}"
            )
        reducer.eliminate(x, y, inverse)

    def invertible_arrows(self) -> list[tuple[Label, Label]]:
        """Return the source and target of each arrow that :meth:`eliminate` can cancel."""
        objects = self._objects
        return [
            (a, b)
            for a, b, terms in matrices.entries(self._d)
            if surfaces.inverse(self._algebra, objects[a].smoothing, objects[b].smoothing, terms)
        ]

    def eliminate(self, source: Label, target: Label) -> Retraction:
        r"""
        Return the retraction of the proposition *Gaussian elimination* for an invertible arrow.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: kink = Tangle([[1, 2, 3, 3]], ends=[1, 2])
            sage: C = kink.bracket().deloop().codomain()
            sage: (a, b), = C.invertible_arrows()
            sage: ascii_art(C.eliminate(a, b).codomain())
            i  label        summand  differential
            0  ((0,), 'X')  (0 1)
            sage: kink.bracket().eliminate((0,), (1,))
            Traceback (most recent call last):
            ...
            ValueError: the arrow from (0,) to (1,) is not invertible: ...
        """
        reducer = self._reducer()
        self._cancel(reducer, source, target)
        return self._retract(reducer)

    def reduce(self, relabel: bool = False) -> Retraction:
        """Return the retraction that deloops every circle and then cancels every identity arrow."""
        return self._retract(self._reducer().reduce(), relabel)

    def _minimal_model(self) -> Retraction:
        if self._minimal is None:
            self._minimal = self.reduce(relabel=True)
        return self._minimal

    # Closed complexes

    def tqft(self) -> Any:
        r"""
        Return `\mathrm{Hom}(\emptyset, C)`, the tautological functor, as Sage's ``ChainComplex``.

        The basis in each degree is that of the labels of ``C.deloop().codomain()``.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: Tangle([[1, 1, 2, 2]]).bracket().tqft().differential(0)
            [1 0 0 t]
            [0 1 1 h]
        """
        return tqft.chain_complex(self)

    def homology(self) -> Any:
        r"""
        Return the bigraded homology of a closed complex, over `F[h]`, a field or `\ZZ`.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: Tangle.twist(3).denominator().bracket(QQ['h']).homology().summands()
            [(0, 1, 0, 1), (0, 3, 0, 1), (3, 9, h^2, 1)]
        """
        return tqft.module_complex(self).homology()

    # Output

    def _repr_(self) -> str:
        return f"Complex with {display.count(len(self), 'summand')} in {self.category()}"

    def _ascii_art_(self) -> AsciiArt:
        return AsciiArt(display.complex_lines(self._algebra, self._objects, self._d))

    def _latex_(self) -> str:
        return display.complex_latex(self._algebra, self._objects, self._d)

    def plot(self, cobordisms: bool = False, title: str | None = None) -> Any:
        """Return a picture. With ``cobordisms``, each arrow has a picture and not a formula."""
        return display.plot_complex(self._algebra, self._objects, self._d, None, cobordisms, title)

    def __reduce__(self) -> tuple[Any, ...]:
        return saving.reduction(self)
