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

from sage.typeset.ascii_art import AsciiArt

from . import display, saving, tqft
from ._data import homotopy, matrices, surfaces
from ._data.frobenius import FrobeniusAlgebra, Scalar, frobenius_algebra
from ._data.matrices import Label, Matrix, Objects, Summand
from .category import Homset, Morphism
from .cob import Cobordism, single_degree


def specialised(f: Matrix, old: FrobeniusAlgebra, new: FrobeniusAlgebra) -> Matrix:
    """Return a matrix over another ring."""
    if old is new:
        return f
    function = old.specialisation(new)
    return matrices.transform(f, lambda a, b, terms: surfaces.map_scalars(terms, function))


def as_matrix(algebra: FrobeniusAlgebra, A: Objects, B: Objects, components: Any) -> Matrix:
    """Return the matrix of a user's dict from pairs of labels to cobordisms or scalars."""
    if not isinstance(components, Mapping):
        raise ValueError("the components must be a dict from pairs of labels to cobordisms")
    f: Matrix = {}
    for pair, value in components.items():
        if not (isinstance(pair, tuple) and len(pair) == 2 and pair[0] in A and pair[1] in B):
            raise ValueError(f"{pair!r:.60} is not a pair of labels of a source and a target")
        a, b = pair
        X, Y = A[a].smoothing, B[b].smoothing
        if isinstance(value, Cobordism) and value._smoothings() == (X, Y):
            terms = (value if value._algebra is algebra else value.change_ring(algebra))._terms
        elif not isinstance(value, Morphism) and value in algebra.ring and (X is Y or not value):
            terms = surfaces.scale(surfaces.identity(algebra, X), algebra.ring(value))
        else:
            raise ValueError(
                f"the component from {a!r} to {b!r} must be a cobordism from "
                f"{display.tangle_text(X)} to {display.tangle_text(Y)}"
            )
        if terms:
            f.setdefault(a, {})[b] = terms
    return f


class ComplexMap(Morphism):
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

    def __init__(self, parent: ComplexHomset, matrix: Matrix) -> None:
        self._matrix = matrix
        super().__init__(parent)

    def _objects(self) -> tuple[Objects, Objects]:
        return self.domain()._objects, self.codomain()._objects

    def _value(self) -> Matrix:
        return self._matrix

    def __hash__(self) -> int:
        return hash(frozenset(self._matrix))

    def __bool__(self) -> bool:
        return bool(self._matrix)

    def _add_(self, other: ComplexMap) -> ComplexMap:
        return self.parent()._new(matrices.add(self._matrix, other._matrix))

    def _lmul_(self, scalar: Scalar) -> ComplexMap:
        return self.parent()._new(matrices.scale(self._matrix, scalar))

    def _after(self, first: ComplexMap) -> ComplexMap:
        source = first.domain()
        product = matrices.compose(
            self._algebra, source._objects, *self._objects(), first._matrix, self._matrix
        )
        return source._Hom_(self.codomain())._new(product)

    def __getitem__(self, labels: tuple[Label, Label]) -> Cobordism:
        """Return the component from one summand to another."""
        a, b = labels
        return self.domain()[a]._Hom_(self.codomain()[b])._new(self._matrix.get(a, {}).get(b, {}))

    def components(self) -> dict[tuple[Label, Label], Cobordism]:
        """Return the components that are not zero."""
        return {(a, b): self[a, b] for a, b, _ in matrices.entries(self._matrix)}

    def _degrees(self) -> set[int]:
        A, B = self._objects()
        return {B[b].i - A[a].i for a, row in self._matrix.items() for b in row}

    def _q_degrees(self) -> set[int]:
        A, B = self._objects()
        components = matrices.entries(self._matrix)
        return {
            q for a, b, f in components for q in matrices.q_degrees(self._algebra, A[a], B[b], f)
        }

    def degree(self) -> Any:
        """Return the homological degree."""
        return single_degree(self._degrees(), "homological degree")

    def q_degree(self) -> Any:
        """Return the q-degree."""
        return single_degree(self._q_degrees(), "q-degree")

    def _graded_sign(self) -> ComplexMap:
        """Return `(-1)^{|f|} f`."""
        A, B = self._objects()

        def signed(a: Label, b: Label, terms: surfaces.Terms) -> surfaces.Terms:
            return surfaces.scale(terms, -1) if (B[b].i - A[a].i) % 2 else terms

        return self.parent()._new(matrices.transform(self._matrix, signed))

    def boundary(self) -> ComplexMap:
        """Return `[d, f] = d f - (-1)^{|f|} f d`."""
        after = self._graded_sign() * self.domain().differential()
        return self.codomain().differential() * self - after

    def is_chain_map(self) -> bool:
        """Return whether the degree is 0 and `[d, f] = 0`."""
        return self._degrees() <= {0} and not self.boundary()

    def _require_zero(self, complaint: str) -> None:
        for a, b, _ in matrices.entries(self._matrix):
            raise ValueError(f"{complaint}: its component from {a!r} to {b!r} is {self[a, b]}")

    def _require_chain_map(self) -> None:
        if wrong := self._degrees() - {0}:
            raise ValueError(f"a chain map has homological degree 0, not {min(wrong)}")
        self.boundary()._require_zero("not a chain map, as [d, f] is not zero")

    def homotopy(self, other: Any, components: Any, check: bool = True) -> ComplexMap:
        """Return `h` with these components, checking that ``self - other`` is `[d, h]`."""
        h = self.parent()(components)
        if check:
            difference = self - self.parent()(other) - h.boundary()
            difference._require_zero("not a homotopy, as f - g - [d, h] is not zero")
        return h

    def homotopy_to(self, other: Any = 0) -> ComplexMap | None:
        r"""
        Return a map `h` with ``self - other`` equal to `[d, h]`, or ``None`` if there is none.

        The answer is exact. It needs a ring whose part of degree 0 is a field or `\ZZ`.
        """
        return homotopy.primitive(self - self.parent()(other))

    def is_homotopic(self, other: Any = 0) -> bool:
        """Return whether :meth:`homotopy_to` finds a homotopy."""
        return homotopy.is_exact(self - self.parent()(other))

    def cone(self, check: bool = True) -> Any:
        r"""
        Return the cone of a chain map `f \colon C \to D`.

        The summand ``(a, 0)`` is that of `C`, and ``(b, 1)`` is that of `D`, one degree higher.
        The differential is `d` on the first kind, `-d` on the second, and `f` between them.
        """
        if check:
            self._require_chain_map()
            if self._algebra.is_graded and (wrong := self._q_degrees() - {0}):
                raise ValueError(
                    f"the map has q-degree {min(wrong)}: shift its target to make it 0"
                )
        source, target = self.domain(), self.codomain()
        objects = {(a, 0): X for a, X in source._objects.items()}
        objects.update({(b, 1): Summand(i + 1, q, Y) for b, (i, q, Y) in target._objects.items()})
        d = triangular(source._d, self._matrix, matrices.scale(target._d, -1))
        return source.category()._complex(objects, d)

    def inverse(self) -> ComplexMap:
        """Return the inverse of an isomorphism, found by Gaussian elimination."""
        return homotopy.inverse(self)

    def tau(self) -> ComplexMap:
        """Return the image under the half turn τ."""
        reflected = matrices.reflect(*self._objects(), self._matrix)
        return self.domain().tau()._Hom_(self.codomain().tau())._new(reflected)

    def shift(self, i: int = 0, q: int = 0) -> ComplexMap:
        """Return the map between the shifted complexes, with the sign `(-1)^{i |f|}`."""
        parent = self.domain().shift(i, q)._Hom_(self.codomain().shift(i, q))
        return parent._new((self._graded_sign() if i % 2 else self)._matrix)

    def change_ring(self, base_ring: Any, h: Any = None, t: Any = None) -> ComplexMap:
        """Return the specialisation to another ring."""
        algebra = frobenius_algebra(base_ring, h, t)
        source, target = self.domain().change_ring(algebra), self.codomain().change_ring(algebra)
        return source._Hom_(target)._new(specialised(self._matrix, self._algebra, algebra))

    def reduced_theory(self) -> ComplexMap:
        """Return the map between the reduced theories of complexes with two ends."""
        source, target = self.domain().reduced_theory(), self.codomain().reduced_theory()
        return source._Hom_(target)._new(tqft.undotted(*self._objects(), self._matrix))

    def tqft(self) -> Any:
        """Return a chain map of closed complexes as a morphism of Sage's chain complexes."""
        return tqft.chain_map(self)

    def induced_map(self) -> Any:
        """Return the morphism of the homologies of closed complexes."""
        return tqft.induced_map(self)

    def homology_class(self) -> Any:
        r"""Return the element of ``C.homology()`` of a cycle, a map from `[\emptyset]` to `C`."""
        return tqft.homology_class(self)

    def h_divisibility(self, algorithm: str = "linear_system") -> Any:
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
                f"the algorithm is 'linear_system' or 'homology', not {algorithm!r:.40}"
            )
        return tqft.h_divisibility(self)

    def _repr_(self) -> str:
        category = self.domain().category()
        if not self:
            return f"Zero map in {category}"
        degrees = ", ".join(map(str, sorted(self._degrees())))
        size = display.count(sum(map(len, self._matrix.values())), "component")
        return f"Map of degree {degrees} with {size} in {category}"

    def _ascii_art_(self) -> AsciiArt:
        return AsciiArt(display.map_lines(self._algebra, *self._objects(), self._matrix))

    def _latex_(self) -> str:
        return display.map_latex(self._algebra, *self._objects(), self._matrix)

    def plot(self) -> Any:
        """Return a picture of each component, after the labels of its source and target."""
        return display.plot_map(self._algebra, *self._objects(), self._matrix)

    def __reduce__(self) -> tuple[Any, ...]:
        return saving.reduction(self)


def triangular(first: Matrix, across: Matrix, second: Matrix) -> Matrix:
    """Return the map between two cones with these three blocks."""
    return matrices.add(
        matrices.rename(first, lambda a: (a, 0), lambda b: (b, 0)),
        matrices.rename(across, lambda a: (a, 0), lambda b: (b, 1)),
        matrices.rename(second, lambda a: (a, 1), lambda b: (b, 1)),
    )


class ComplexHomset(Homset):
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

    Element = ComplexMap
    _kind = "map"

    def _new(self, matrix: Matrix) -> ComplexMap:
        return self.element_class(self, matrix)

    def _from_user(self, components: Any) -> ComplexMap:
        source, target = self._domain._objects, self._codomain._objects
        return self._new(as_matrix(self._algebra, source, target, components))

    def zero(self) -> ComplexMap:
        """Return the zero map."""
        return self._new({})

    def _an_element_(self) -> ComplexMap:
        pairs = zip(self._domain._objects, self._codomain._objects)
        return self._new({a: {b: {0: self._algebra.one}} for a, b in pairs})

    def basis(self, degree: int = 0, q_degree: int = 0) -> list[ComplexMap]:
        """Return a basis of the maps of one bidegree, over the ground ring."""
        return homotopy.basis(self, int(degree), {int(q_degree)})

    def chain_maps(self, q_degree: int = 0, degree: int = 0) -> list[ComplexMap]:
        """Return a basis of the maps of one bidegree with `[d, f] = 0`, over the ground ring."""
        return homotopy.cycles(self, int(degree), int(q_degree))

    def _repr_(self) -> str:
        return f"Maps from {self._domain} to {self._codomain}"

    def _latex_(self) -> str:
        return rf"\mathrm{{Hom}}\left({self._domain._latex_()}, {self._codomain._latex_()}\right)"
