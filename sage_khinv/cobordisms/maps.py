r"""
Maps between complexes

``Hom(C, D)`` is the whole Hom complex. Chain maps are its cycles of degree 0, and homotopies are
its elements of degree `-1`.

EXAMPLES:

A dot moves through a crossing, up to homotopy, at the price of becoming hollow and changing sign::

    sage: from sage_khinv import Tangle
    sage: C = Tangle.crossing().bracket()
    sage: X = C.hom({(a, a): C[a].dot(0) for a in C})
    sage: Y = C.hom({(a, a): C[a].hollow_dot(2) for a in C})
    sage: k = X.homotopy_to(-Y); ascii_art(k)
    (1,) --[S]--> (0,)
    sage: k.boundary() == X + Y
    True
    sage: X.is_homotopic(Y)
    False
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sage.all import Integer
from sage.homology.chain_complex_morphism import ChainComplexMorphism
from sage.typeset.ascii_art import AsciiArt

from .._util.checks import as_integer, quoted
from ..homology.element import BigradedElement
from ..homology.morphism import BigradedMorphism
from . import _homotopy, _tqft
from ._data import matrices, pictures, surfaces, text
from ._data.codec import Codec
from ._data.elimination import invert
from ._data.frobenius import FrobeniusAlgebra, Scalar
from ._data.matrices import Label, Matrix, Objects, Summand
from .category import TangleHomset, TangleMorphism
from .cob import Cobordism
from .complexes import Complex, GradedMap


def _as_matrix(algebra: FrobeniusAlgebra, A: Objects, B: Objects, components: Any) -> Matrix:
    """Return the matrix of a user's dict from pairs of labels to cobordisms or scalars."""
    if not isinstance(components, Mapping):
        raise ValueError("the components must be a dict from pairs of labels to cobordisms")
    f: Matrix = {}
    for pair, value in components.items():
        if not (isinstance(pair, tuple) and len(pair) == 2 and pair[0] in A and pair[1] in B):
            raise ValueError(f"{quoted(pair)} is not a pair of labels of a source and a target")
        a, b = pair
        X, Y = A[a].smoothing, B[b].smoothing
        if isinstance(value, Cobordism) and value._smoothings() == (X, Y):
            terms = (value if value._algebra is algebra else value.change_ring(algebra))._terms
        elif (
            not isinstance(value, TangleMorphism)
            and value in algebra.ring
            and (X is Y or not value)
        ):
            terms = surfaces.scale(surfaces.identity(algebra, X), algebra.ring(value))
        else:
            raise ValueError(
                f"the component from {a!r} to {b!r} must be a cobordism from "
                f"{text.tangle_text(X)} to {text.tangle_text(Y)}"
            )
        if terms:
            f.setdefault(a, {})[b] = terms
    return f


class ComplexMap(GradedMap):
    r"""
    A matrix of cobordisms between two complexes, of any degree. ``f[a, b]`` is a component.

    EXAMPLES::

        sage: from sage_khinv import Tangle
        sage: C = Tangle.crossing().bracket()
        sage: d = C.differential(); d
        Map of degree 1 with 1 component in Kob(4) over ZZ[h, t]
        sage: d * d == 0, d.q_degree()
        (True, 0)
        sage: len(C.identity().cone().reduce().codomain())
        0
        sage: C.hom({((0,), (0,)): 1})
        Traceback (most recent call last):
        ...
        ValueError: not a chain map, as [d, f] is not zero: its component from (0,) to (1,) is S
    """

    _noun = "Map"

    def __init__(self, parent: ComplexHomset, matrix: Matrix) -> None:
        self._matrix = matrix
        super().__init__(parent)

    def _objects(self) -> tuple[Objects, Objects]:
        return self.domain()._objects, self.codomain()._objects

    def _parts(self) -> tuple[ComplexMap]:
        return (self,)

    def _value(self) -> Matrix:
        return self._matrix

    def _add_(self, other: ComplexMap) -> ComplexMap:
        return self.parent()._new(matrices.add(self._matrix, other._matrix))

    def _scaled(self, scalar: Scalar) -> ComplexMap:
        return self.parent()._new(matrices.scale(self._matrix, scalar))

    def _after(self, first: ComplexMap) -> tuple[Matrix]:
        A, (B, C) = first.domain()._objects, self._objects()
        return (matrices.compose(self._algebra, A, B, C, first._matrix, self._matrix),)

    def __getitem__(self, labels: tuple[Label, Label]) -> Cobordism:
        """Return the component from one summand to another."""
        a, b = labels
        return self.domain()[a]._Hom_(self.codomain()[b])._new(self._matrix.get(a, {}).get(b, {}))

    def components(self) -> dict[tuple[Label, Label], Cobordism]:
        """
        Return the components that are not zero.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: C = Tangle.crossing().bracket()
            sage: C.differential().components()
            {((0,), (1,)): S}
        """
        return {(a, b): self[a, b] for a, b, _ in matrices.entries(self._matrix)}

    def _q_degrees(self) -> set[int]:
        A, B = self._objects()
        components = matrices.entries(self._matrix)
        return {
            q for a, b, f in components for q in matrices.q_degrees(self._algebra, A[a], B[b], f)
        }

    def _graded_sign(self) -> ComplexMap:
        """Return `(-1)^{|f|} f`."""
        A, B = self._objects()

        def signed(a: Label, b: Label, terms: surfaces.Terms) -> surfaces.Terms:
            return surfaces.scale(terms, -1) if (B[b].i - A[a].i) % 2 else terms

        return self.parent()._new(matrices.transform(self._matrix, signed))

    def boundary(self) -> ComplexMap:
        """
        Return `[d, f] = d f - (-1)^{|f|} f d`.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: R = Tangle.twist(2).bracket().reduce()
            sage: r, i, h = R.maps()
            sage: h.boundary() == i * r - 1
            True
        """
        after = self._graded_sign() * self.domain().differential()
        return self.codomain().differential() * self - after

    def _require_zero(self, complaint: str) -> None:
        for a, b, _ in matrices.entries(self._matrix):
            raise ValueError(f"{complaint}: its component from {a!r} to {b!r} is {self[a, b]}")

    def _require_chain_map(self) -> None:
        if wrong := self._degrees() - {0}:
            raise ValueError(f"a chain map has homological degree 0, not {min(wrong)}")
        self.boundary()._require_zero("not a chain map, as [d, f] is not zero")

    def homotopy(self, other: Any, components: Any, check: bool = True) -> ComplexMap:
        """
        Return `h` with these components, checking that ``self - other`` is `[d, h]`.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: R = Tangle.twist(2).bracket().reduce()
            sage: r, i, h = R.maps()
            sage: (i * r).homotopy(1, h.components()) == h
            True
        """
        h = self.parent()(components)
        if check:
            difference = self - self.parent()(other) - h.boundary()
            difference._require_zero("not a homotopy, as f - g - [d, h] is not zero")
        return h

    def homotopy_to(self, other: Any = 0) -> ComplexMap | None:
        r"""
        Return a map `h` with ``self - other`` equal to `[d, h]`, or ``None`` if there is none.

        The answer is exact. It needs a ring whose part of degree 0 is a field or `\ZZ`.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: R = Tangle.twist(2).bracket().reduce()
            sage: r, i, _ = R.maps()
            sage: (i * r).homotopy_to(1).boundary() == i * r - 1, r.homotopy_to(0)
            (True, None)
        """
        return _homotopy.primitive(self - self.parent()(other))

    def is_homotopic(self, other: Any = 0) -> bool:
        """
        Return whether :meth:`homotopy_to` finds a homotopy.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: R = Tangle.twist(2).bracket().reduce()
            sage: r, i, _ = R.maps()
            sage: (i * r).is_homotopic(1), r.is_homotopic(0)
            (True, False)
        """
        return _homotopy.is_exact(self - self.parent()(other))

    def cone(self, check: bool = True) -> Complex:
        r"""
        Return the cone of a chain map `f \colon C \to D`.

        The summand ``(a, 0)`` is that of `C`, and ``(b, 1)`` is that of `D`, one degree higher.
        The differential is `d` on the first kind, `-d` on the second, and `f` between them.

        EXAMPLES::

            sage: from sage_khinv import Kob
            sage: (3 * Kob(0, ZZ).unit().identity()).cone().homology()
            Z/3 in bidegree (1, 0)
        """
        if check:
            self._require_chain_map()
            if self._algebra.is_graded and (wrong := self._q_degrees() - {0}):
                raise ValueError(f"the map has q-degree {min(wrong)}, not 0: shift its target")
        source, target = self.domain(), self.codomain()
        objects = {(a, 0): X for a, X in source._objects.items()}
        objects.update({(b, 1): Summand(i + 1, q, Y) for b, (i, q, Y) in target._objects.items()})
        d = triangular(source._d, self._matrix, matrices.scale(target._d, -1))
        return source.category()._complex(objects, d)

    def inverse(self) -> ComplexMap:
        """
        Return the inverse of an isomorphism, found by Gaussian elimination.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: R = Tangle.twist(2).bracket().deloop()
            sage: R.retraction().inverse() == R.inclusion()
            True
        """
        inverted = invert(self._algebra, *self._objects(), self._matrix)
        return self.codomain()._Hom_(self.domain())._new(inverted)

    def tau(self) -> ComplexMap:
        """
        Return the image under the half turn τ.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: C = Tangle.crossing().bracket()
            sage: ascii_art(C.hom({(a, a): C[a].dot(0) for a in C}).tau())
            (0,) --[X2]--> (0,)
            (1,) --[X0]--> (1,)
        """
        return self._between(lambda C: C.tau(), matrices.reflect(*self._objects(), self._matrix))

    def shift(self, i: int = 0, q: int = 0) -> ComplexMap:
        """
        Return the map between the shifted complexes, with the sign `(-1)^{i |f|}`.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: C = Tangle.crossing().bracket()
            sage: C.differential().shift(1, 2) == C.shift(1, 2).differential()
            True
        """
        signed = self._graded_sign() if i % 2 else self
        return self._between(lambda C: C.shift(i, q), signed._matrix)

    def _specialised(self, algebra: FrobeniusAlgebra) -> tuple[Matrix]:
        return (matrices.specialised(self._matrix, self._algebra, algebra),)

    def reduced_theory(self) -> ComplexMap:
        """
        Return the map between the reduced theories of complexes with two ends.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: C = Tangle([[1, 2, 3, 3]], ends=[1, 2]).bracket(ZZ["h"])
            sage: C.hom({(a, a): C[a].dot(0) for a in C}).reduced_theory()
            Zero map in Kob(0) over ZZ[h]
        """
        undotted = matrices.undotted(*self._objects(), self._matrix)
        return self._between(lambda C: C.reduced_theory(), undotted)

    def tqft(self) -> ChainComplexMorphism:
        """
        Return a chain map of closed complexes as a morphism of Sage's chain complexes.

        EXAMPLES::

            sage: from sage_khinv import Cob, Kob
            sage: O = Cob(0)(circles=1)
            sage: Kob(0)(O).hom({((), ()): O.dot(("source", 0))}).tqft().in_degree(0)
            [0 t]
            [1 h]
        """
        return _tqft.chain_map(self)

    def induced_map(self) -> BigradedMorphism:
        """
        Return the morphism of the homologies of closed complexes.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: H = Tangle.twist(2).denominator().bracket(QQ["h"])
            sage: H.reduce().retraction().induced_map().is_isomorphism()
            True
        """
        return _tqft.induced_map(self)

    def homology_class(self) -> BigradedElement:
        r"""
        Return the element of ``C.homology()`` of a cycle, a map from `[\emptyset]` to `C`.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: z = Tangle.twist(3).denominator().lee_cycle()
            sage: z.homology_class().bidegree()
            (0, 1)
        """
        return _tqft.homology_class(self)

    def h_divisibility(self, algorithm: str = "linear_system") -> Integer:
        r"""
        Return how often `h` divides the class of a cycle, modulo torsion, over `F[h]`.

        INPUT:

        - ``algorithm`` -- ``"linear_system"``, the corollary of the section *Computing s from a
          linear system*; or ``"homology"``, to read it off the homology module

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: z = Tangle.twist(-3, sign=-1).denominator().lee_cycle(QQ['h'])
            sage: z.h_divisibility(), z.h_divisibility("homology")
            (1, 1)
        """
        if algorithm == "homology":
            return self.homology_class().h_divisibility()
        if algorithm != "linear_system":
            raise ValueError(
                f"the algorithm is 'linear_system' or 'homology', not {quoted(algorithm)}"
            )
        return _tqft.h_divisibility(self)

    def _ascii_art_(self) -> AsciiArt:
        return AsciiArt(text.map_lines(self._algebra, *self._objects(), self._matrix))

    def _latex_(self) -> str:
        return text.map_latex(self._algebra, *self._objects(), self._matrix)

    def plot(self) -> pictures.Picture:
        """
        Return a picture of each component, after the labels of its source and target.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: C = Tangle.crossing().bracket()
            sage: "<svg" in C.differential().plot().svg()
            True
        """
        return pictures.plot_map(self._algebra, *self._objects(), self._matrix)


def triangular(first: Matrix, across: Matrix, second: Matrix) -> Matrix:
    """Return the map between two cones with these three blocks."""
    return matrices.add(
        matrices.rename(first, lambda a: (a, 0), lambda b: (b, 0)),
        matrices.rename(across, lambda a: (a, 0), lambda b: (b, 1)),
        matrices.rename(second, lambda a: (a, 1), lambda b: (b, 1)),
    )


class ComplexHomset(TangleHomset):
    r"""
    ``Hom(C, D)``, the maps of all degrees. Call it with a dict from pairs of labels to cobordisms.

    EXAMPLES:

    A crossing is Kh-simple::

        sage: from sage_khinv import Tangle
        sage: C = Tangle.crossing().bracket()
        sage: f, = Hom(C, C).chain_maps()
        sage: f in (C.identity(), -C.identity())
        True
        sage: TestSuite(Hom(C, C)).run()
    """

    Element, _noun = ComplexMap, "Maps"

    def _from_user(self, components: Any) -> ComplexMap:
        source, target = self._domain._objects, self._codomain._objects
        return self._new(_as_matrix(self._algebra, source, target, components))

    def _read(self, codec: Codec, data: list[list]) -> ComplexMap:
        return self._new(codec.read_matrix(self._domain, self._codomain, *data))

    def _an_element_(self) -> ComplexMap:
        pairs = zip(self._domain._objects, self._codomain._objects)
        return self._new({a: {b: {0: self._algebra.one}} for a, b in pairs})

    def basis(self, degree: int = 0, q_degree: int = 0) -> list[ComplexMap]:
        """
        Return a basis of the maps of one bidegree, over the ground ring.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: C = Tangle.crossing().bracket()
            sage: [f.components() for f in End(C).basis(degree=-1, q_degree=-2)]
            [{((1,), (0,)): S}]
        """
        i, q = as_integer(degree, "the degree"), as_integer(q_degree, "the q-degree")
        return _homotopy.basis(self, i, {q})

    def chain_maps(self, q_degree: int = 0, degree: int = 0) -> list[ComplexMap]:
        """
        Return a basis of the maps of one bidegree with `[d, f] = 0`, over the ground ring.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: C = Tangle.crossing().bracket()
            sage: len(End(C).chain_maps()), len(End(C).chain_maps(q_degree=-2))
            (1, 4)
        """
        return _homotopy.cycles(self, self.basis(degree, q_degree))
