"""Morphisms of bigraded modules."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage.all import GF, ZZ, Hom, latex, matrix
from sage.categories.homset import Homset
from sage.categories.map import Map
from sage.categories.morphism import Morphism
from sage.structure.richcmp import richcmp

from .._util.saving import check_format, stamp
from .element import BigradedElement


class BigradedMorphism(Morphism):
    r"""
    A linear map of bigraded modules, given by the images of the generators.

    Build one with :meth:`BigradedModule.hom` or :meth:`BigradedComplex.induced_map`.

    EXAMPLES::

        sage: from sage_khinv import BigradedModule
        sage: H = BigradedModule([(0, 2, 0, 1), (3, 8, 2, 1)])
        sage: h = H.base_ring().gen()
        sage: f = H.hom([h * H.0, h * H.1]); f
        Morphism of bigraded F2[h]-modules: e0 |--> h*e0, e1 |--> h*e1
        sage: f * f
        Morphism of bigraded F2[h]-modules: e0 |--> h^2*e0
        sage: f == h * End(H).identity(), f + f
        (True, Zero morphism of bigraded F2[h]-modules)

    TESTS::

        sage: TestSuite(f).run()
        sage: TestSuite(End(H)).run()
    """

    def __init__(self, parent: BigradedHomset, images: Iterable[BigradedElement]) -> None:
        super().__init__(parent)
        self._images = tuple(images)

    def _with(self, images: Iterable[BigradedElement]) -> BigradedMorphism:
        return self.parent().element_class(self.parent(), images)

    def __reduce__(self) -> tuple[Any, ...]:
        data = stamp("homology_map", 1, images=list(self._images))
        return _load_morphism, (self.domain(), self.codomain(), data)

    def _repr_(self) -> str:
        kind = f"of bigraded {self.domain()._coefficients.name()}-modules"
        values = ", ".join(f"e{k} |--> {y}" for k, y in enumerate(self._images) if y)
        return f"Morphism {kind}: {values}" if values else f"Zero morphism {kind}"

    def _latex_(self) -> str:
        return latex(self.matrix())

    def _call_(self, x: BigradedElement) -> BigradedElement:
        terms = (c * self._images[k] for k, c in x.monomial_coefficients().items())
        return sum(terms, self.codomain().zero())

    def _richcmp_(self, other: BigradedMorphism, op: int) -> bool:
        return richcmp(self._images, other._images, op)

    def __hash__(self) -> int:
        return hash(self._images)

    def __bool__(self) -> bool:
        return any(self._images)

    def _add_(self, other: BigradedMorphism) -> BigradedMorphism:
        return self._with(a + b for a, b in zip(self._images, other._images))

    def _neg_(self) -> BigradedMorphism:
        return self._with(-y for y in self._images)

    def _sub_(self, other: BigradedMorphism) -> BigradedMorphism:
        return self + -other

    def __rmul__(self, scalar: Any) -> BigradedMorphism:
        return self._with(scalar * y for y in self._images)

    def __mul__(self, right: Any) -> Any:
        return super().__mul__(right) if isinstance(right, Map) else self.__rmul__(right)

    def _acted_upon_(self, scalar: Any, self_on_left: bool) -> BigradedMorphism | None:
        return self.__rmul__(scalar) if scalar in self.domain().base_ring() else None

    def _composition_(self, right: Any, homset: Any) -> Any:
        if not isinstance(right, BigradedMorphism):
            return super()._composition_(right, homset)
        return homset.element_class(homset, map(self, right._images))

    def matrix(self) -> Any:
        r"""
        Return the matrix whose columns are the images of the generators.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: H = BigradedModule([(0, 2, 0, 2)])
            sage: H.hom([H.1, 0]).matrix()
            [0 0]
            [1 0]
        """
        entries = {
            (row, column): c
            for column, y in enumerate(self._images)
            for row, c in y.monomial_coefficients().items()
        }
        return matrix(
            self.domain().base_ring(), self.codomain().ngens(), len(self._images), entries
        )

    def _bidegrees(self) -> set[tuple[int, int]]:
        sources = map(self.domain()._row_of, range(len(self._images)))
        return {
            (i - source[0], q - source[1])
            for source, y in zip(sources, self._images)
            for i, q in y._bidegrees()
        }

    def bidegree(self) -> tuple[Any, Any]:
        r"""
        Return the amounts by which this homogeneous map raises `i` and `q`.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: H = BigradedModule([(0, 2, 0, 1), (3, 8, 2, 1)])
            sage: H.hom([H.1, 0]).bidegree()
            (3, 6)
        """
        found = self._bidegrees()
        if len(found) != 1:
            raise ValueError("the map is not homogeneous" if found else "0 has no bidegree")
        i, q = found.pop()
        return ZZ(i), ZZ(q)

    def is_zero(self) -> bool:
        r"""
        Return whether this is the zero map.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: H = BigradedModule([(3, 8, 1, 1)])
            sage: H.hom([H.base_ring().gen() * H.0]).is_zero()
            True
        """
        return not self

    def is_injective(self) -> bool:
        r"""
        Return whether the kernel is zero.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: H = BigradedModule([(0, 2, 0, 1), (3, 8, 2, 1)])
            sage: h = H.base_ring().gen()
            sage: H.hom([h * H.0, H.1]).is_injective(), H.hom([H.0, h * H.1]).is_injective()
            (True, False)
        """
        ring, entries = self.domain().base_ring(), self.matrix()
        sources, targets = (
            [module._annihilator_of(k) for k in range(module.ngens())]
            for module in (self.domain(), self.codomain())
        )
        # The kernel must have rank 0, and meet no socle: the elements that one prime kills.
        rows, columns = ([k for k, a in enumerate(side) if not a] for side in (targets, sources))
        if entries.matrix_from_rows_and_columns(rows, columns).rank() < len(columns):
            return False
        for prime in {a.radical() for a in set(sources) if a}:
            rows, columns = (
                [k for k, a in enumerate(side) if a and not a % prime]
                for side in (targets, sources)
            )
            socle = [
                entries[y, x] * sources[x] // targets[y] % prime for y in rows for x in columns
            ]
            field = GF(prime) if ring is ZZ else ring.base_ring()
            if matrix(field, len(rows), len(columns), socle).rank() < len(columns):
                return False
        return True

    def is_surjective(self) -> bool:
        r"""
        Return whether this map is onto. Over `F[h]` it must be homogeneous.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: Z, T = (BigradedModule([(0, 0, order, 1)], ZZ) for order in (0, 4))
            sage: [Z.hom([n * T.0]).is_surjective() for n in (2, 3)]
            [False, True]
        """
        codomain, entries = self.codomain(), self.matrix()
        size = codomain.ngens()
        if codomain.base_ring() is ZZ:
            relations = matrix.diagonal(ZZ, [codomain._annihilator_of(k) for k in range(size)])
            return entries.augment(relations).dense_matrix().elementary_divisors().count(1) == size
        if codomain._coefficients.has_h:
            if len(self._bidegrees()) > 1:
                raise ValueError("the map is not homogeneous")
            # By Nakayama's lemma it is onto if it is so modulo h.
            constants = {place: c[0] for place, c in entries.dict().items()}
            entries = matrix(codomain._coefficients.ground, *entries.dimensions(), constants)
        return entries.rank() == size

    def is_isomorphism(self) -> bool:
        r"""
        Return whether this map is bijective. Over `F[h]` it must be homogeneous.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: H = BigradedModule([(0, 2, 0, 1), (0, 4, 0, 1)])
            sage: h = H.base_ring().gen()
            sage: H.hom([H.0 + h * H.1, H.1]).is_isomorphism()
            True
            sage: H.hom([h * H.1, H.1]).is_isomorphism()
            False
        """
        # A surjection between isomorphic finitely generated modules is injective.
        first, second = (
            sorted(module._row_of(k)[2] for k in range(module.ngens()))
            for module in (self.domain(), self.codomain())
        )
        return first == second and self.is_surjective()


class BigradedHomset(Homset):
    """The linear maps between two bigraded modules."""

    Element = BigradedMorphism

    def _repr_(self) -> str:
        return f"Set of morphisms of bigraded {self.domain()._coefficients.name()}-modules"

    def _element_constructor_(self, images: Any) -> BigradedMorphism:
        domain = self.domain()
        if not isinstance(images, (list, tuple)):
            if images == 0:
                return self.zero()
            raise TypeError("give a morphism by the list of the images of the generators")
        if len(images) != domain.ngens():
            raise ValueError(f"expected {domain.ngens()} images, not {len(images)}")
        images = [self.codomain()(y) for y in images]
        for k, y in enumerate(images):
            if (annihilator := domain._annihilator_of(k)) * y:
                raise ValueError(f"{annihilator} kills generator {k}, but not its image")
        return self.element_class(self, images)

    def _an_element_(self) -> BigradedMorphism:
        return self.identity() if self.is_endomorphism_set() else self.zero()

    def zero(self) -> BigradedMorphism:
        return self.element_class(self, [self.codomain().zero()] * self.domain().ngens())

    def identity(self) -> BigradedMorphism:
        if not self.is_endomorphism_set():
            raise TypeError("only a module's maps to itself have an identity")
        return self.element_class(self, self.domain().gens())


def _load_morphism(domain: Any, codomain: Any, data: dict[str, Any]) -> BigradedMorphism:
    check_format(data, "homology_map", 1)
    return Hom(domain, codomain)(data["images"])
