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
from functools import cached_property
from typing import Any

from sage.all import Parent
from sage.categories.chain_complexes import ChainComplexes
from sage.homology.chain_complex import ChainComplex_class
from sage.typeset.ascii_art import AsciiArt

from .._util.checks import as_integer
from ..homology import BigradedComplex, BigradedModule
from . import _tqft
from ._data import matrices, surfaces, text
from ._data.codec import Codec, Saved, plain_label
from ._data.frobenius import FrobeniusAlgebra, Scalar, frobenius_algebra
from ._data.matrices import Label, Matrix, Objects, Summand
from ._data.surfaces import Smoothing
from .category import TangleCategory, _unique
from .cob import CrossinglessTangle
from .functors import MethodFunctor
from .maps import ComplexHomset, ComplexMap, _as_matrix
from .reduction import ReducibleComplex
from .retraction import Retraction


class _Arrows(dict):
    """A differential as part of a key. It is compared, but hashing the summands is enough."""

    def __hash__(self) -> int:  # type: ignore[override]
        return len(self)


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
        d = _as_matrix(self._algebra, summands, summands, differential or {})
        result = self._complex(summands, d)
        if check:
            result._test_differential()
        return result

    def _summand(self, label: Label, value: Any) -> Summand:
        i, X = value if isinstance(value, (tuple, list)) and len(value) == 2 else (None, None)
        if not isinstance(X, CrossinglessTangle):
            raise ValueError(f"summand {label!r} must be a pair (degree, crossingless tangle)")
        if X._ends != self._ends:
            raise ValueError(f"summand {label!r} has {X._ends} ends, not {self._ends}")
        return Summand(as_integer(i, "a homological degree"), X._shift, X._smoothing)

    def _complex(self, objects: Objects, d: Matrix) -> TangleComplex:
        key = (self, tuple(objects.items()), _Arrows(d))
        return _unique(key, lambda: TangleComplex(self, objects, d))

    def tqft_functor(self) -> MethodFunctor:
        r"""
        Return the tautological functor `\mathcal{F}`, to Sage's chain complexes.

        EXAMPLES::

            sage: from sage_khinv import Kob, Tangle
            sage: Kob(0, ZZ).tqft_functor()(Tangle.twist(3).denominator().bracket(ZZ)).homology(3)
            Z x C2
        """
        return MethodFunctor("F", "tqft", self, ChainComplexes(self.base_ring()))

    def unit(self) -> TangleComplex:
        r"""
        Return `[\emptyset]`. A chain of a closed complex is a map out of it.

        EXAMPLES::

            sage: from sage_khinv import Kob
            sage: ascii_art(Kob(0).unit())
            i  label  summand  differential
            0  ()     empty
        """
        if self._ends:
            raise ValueError(f"the empty tangle has no ends, so it is not in {self}")
        return self._complex({(): Summand(0, 0, surfaces.EMPTY)}, {})


class TangleComplex(ReducibleComplex):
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

    _homset_class, _kind = ComplexHomset, "complex"
    _tau: TangleComplex | None = None

    def __init__(self, category: Kob, objects: Objects, d: Matrix | Callable[[], Matrix]) -> None:
        # A function defers d, for a complex that maps only pass through. It is then not unique.
        self._arrows = d
        super().__init__(category, objects)

    @cached_property
    def _d(self) -> Matrix:
        return self._arrows() if callable(self._arrows) else self._arrows

    def _test_differential(self, **options: Any) -> None:
        """Check that `d` has bidegree `(1, 0)` and squares to zero."""
        for a, b, terms in matrices.entries(self._d):
            X, Y = self._objects[a], self._objects[b]
            if Y.i != X.i + 1:
                raise ValueError(f"d must raise the degree by 1, but goes from {a!r} to {b!r}")
            wrong = matrices.q_degrees(self._algebra, X, Y, terms) - {0}
            if wrong and self._algebra.is_graded:
                raise ValueError(f"d has q-degree {min(wrong)} from {a!r} to {b!r}, not 0")
        (self.differential() * self.differential())._require_zero("d^2 is not zero")

    # Maps

    def differential(self) -> ComplexMap:
        """
        Return `d`, as a map of degree 1.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: C = Tangle.crossing().bracket()
            sage: ascii_art(C.differential())
            (0,) --[S]--> (1,)
        """
        return self._Hom_(self)._new(self._d)

    def identity(self) -> ComplexMap:
        """
        Return the identity map.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: C = Tangle.crossing().bracket()
            sage: C.identity().components()
            {((0,), (0,)): 1, ((1,), (1,)): 1}
        """
        return self._Hom_(self)._new(matrices.identity(self._algebra, self._objects))

    def sigma(self) -> ComplexMap:
        """
        Return σ on every circle: a chain map if the complex is a link's, in characteristic 2.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: sigma = Tangle.twist(2).denominator().bracket(GF(2)["h"]).sigma()
            sage: sigma.is_chain_map(), sigma^2 == 1
            (True, True)
        """
        return self._Hom_(self)._new({a: {a: self[a].sigma()._terms} for a in self._objects})

    def hom(self, components: Any, codomain: Any = None, check: bool = True) -> ComplexMap:
        """
        Return the chain map with these components, a dict from pairs of labels to cobordisms.

        INPUT:

        - ``components`` -- a scalar in it stands for that multiple of the identity
        - ``codomain`` -- (default: this complex) the target
        - ``check`` -- whether to check that `[d, f] = 0`

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: C = Tangle.crossing().bracket()
            sage: C.hom({(a, a): C[a].dot(0) for a in C})
            Map of degree 0 with 2 components in Kob(4) over ZZ[h, t]
        """
        f = self._Hom_(self if codomain is None else codomain)(components)
        if check:
            f._require_chain_map()
        return f

    # New complexes

    def shift(self, i: int = 0, q: int = 0) -> TangleComplex:
        """
        Return the complex with both gradings raised, and with `(-1)^i d` as its differential.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: C = Tangle.crossing().bracket()
            sage: ascii_art(C.shift(1, -1))
            i  label  summand       differential
            1  (0,)   (0 1)(2 3)    --[-S]--> (1,)
            2  (1,)   q (0 3)(1 2)
        """
        i, q = as_integer(i, "the homological shift"), as_integer(q, "the q-shift")
        objects = {a: Summand(X.i + i, X.q + q, X.smoothing) for a, X in self._objects.items()}
        return self.category()._complex(objects, matrices.scale(self._d, 1 - i % 2 * 2))

    def direct_sum(self, other: TangleComplex) -> TangleComplex:
        """
        Return the direct sum, with the labels ``(a, 0)`` and ``(b, 1)``.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: C = Tangle.crossing().bracket()
            sage: C.direct_sum(C).labels(0)
            [((0,), 0), ((0,), 1)]
        """
        return self._Hom_(other.shift(-1)).zero().cone()

    def truncate(self, lowest: int, highest: int) -> TangleComplex:
        """
        Return the part between two homological degrees, inclusive.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: Tangle.twist(2).bracket().truncate(1, 2).labels()
            [(0, 1), (1, 0), (1, 1)]
        """
        objects = {a: X for a, X in self._objects.items() if lowest <= X.i <= highest}
        d = {a: row for a, row in self._d.items() if a in objects and objects[a].i < highest}
        return self.category()._complex(objects, d)

    def tau(self) -> TangleComplex:
        """
        Return the image under the half turn τ, with the same labels.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: T = Tangle.twist(2) + Tangle.twist(-2)
            sage: T.bracket().tau() is T.tau().bracket()
            True
        """
        if self._tau is None:
            kob, objects = self.category(), matrices.reflect_objects(self._objects)

            def d() -> Matrix:
                return matrices.reflect(self._objects, self._objects, self._d)

            is_deferred = callable(self._arrows)
            image = TangleComplex(kob, objects, d) if is_deferred else kob._complex(objects, d())
            image._tau, self._tau = self, image
        return self._tau

    def change_ring(self, base_ring: Parent, h: Scalar = None, t: Scalar = None) -> TangleComplex:
        """
        Return the specialisation to another ring.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: C = Tangle.crossing().bracket()
            sage: C.change_ring(QQ, t=1)
            Complex with 2 summands in Kob(4) over QQ with t = 1
        """
        algebra = frobenius_algebra(base_ring, h, t)
        d = matrices.specialised(self._d, self._algebra, algebra)
        return Kob(self._ends, algebra)._complex(self._objects, d)

    def reduced_theory(self) -> TangleComplex:
        """
        Return the closed complex got from one with two ends by setting `X = 0` on its arc.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: kink = Tangle([[1, 2, 3, 3]], ends=[1, 2])
            sage: kink.bracket(ZZ).reduced_theory().homology()
            Z in bidegree (0, 0)
        """
        if self._ends != 2 or self._algebra.t:
            raise ValueError("the reduced theory needs a tangle with two ends, and t = 0")
        objects = matrices.without_arc(self._objects)
        return Kob(0, self._algebra)._complex(objects, matrices.undotted(objects, objects, self._d))

    @cached_property
    def _minimal_model(self) -> Retraction:
        return self.reduce(relabel=True)

    @cached_property
    def _module_complex(self) -> BigradedComplex:
        return _tqft.module_complex(self)

    # Closed complexes

    def tqft(self) -> ChainComplex_class:
        r"""
        Return `\mathrm{Hom}(\emptyset, C)`, the tautological functor, as Sage's ``ChainComplex``.

        The basis in each degree is that of the labels of ``C.deloop().codomain()``.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: Tangle([[1, 1, 2, 2]]).bracket().tqft().differential(0)
            [1 0 0 t]
            [0 1 1 h]
        """
        return _tqft.chain_complex(self)

    def homology(self) -> BigradedModule:
        r"""
        Return the bigraded homology of a closed complex.

        The ring is `\ZZ` or a field, with the variables `h` and `t` or without. Over a field with
        `h = 0` and `t = 1` it is Lee's homology, whose q-degrees are its filtration; likewise
        with `h = 1` and `t = 0`.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: Tangle.twist(3).denominator().bracket(QQ['h']).homology().summands()
            [(0, 1, 0, 1), (0, 3, 0, 1), (3, 9, h^2, 1)]
            sage: Tangle.twist(3).denominator().bracket(QQ, t=1).homology().summands()
            [(0, 1, 0, 1), (0, 3, 0, 1)]
        """
        H = self._module_complex.homology()
        return H if self._algebra.is_graded else H.at_one()

    # Output

    def _ascii_art_(self) -> AsciiArt:
        return AsciiArt(text.complex_lines(self._algebra, self._objects, self._d))

    def _latex_(self) -> str:
        return text.complex_latex(self._algebra, self._objects, self._d)

    def _fields(self, codec: Codec) -> Saved:
        rows = self._objects.items()
        summands = [[plain_label(a), i, q, list(X.matching), X.circles] for a, (i, q, X) in rows]
        d = codec.write_matrix(self, self, self._d)
        return {"ends": self._ends, "summands": summands, "d": d}

    @staticmethod
    def _restored(codec: Codec, algebra: FrobeniusAlgebra, data: Saved) -> TangleComplex:
        rows = data["summands"]
        objects = {a: Summand(i, q, Smoothing(tuple(arcs), k)) for a, i, q, arcs, k in rows}
        d = codec.read_matrix(objects, objects, data["d"])
        return Kob(data["ends"], algebra)._complex(objects, d)
