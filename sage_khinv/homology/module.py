"""Finitely generated bigraded modules, as direct sums of cyclic ones."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from operator import index
from typing import Any

from sage.all import ZZ, Hom, LaurentPolynomialRing, Modules, Parent, UniqueRepresentation
from sage.typeset.ascii_art import AsciiArt

from .._util.saving import check_format, stamp
from .._util.text_tables import latex_table, text_cell, text_table
from .coefficients import Coefficients, bar_natan_ring, ring_from_data
from .element import BigradedElement
from .morphism import BigradedHomset, BigradedMorphism

Row = tuple[int, int, int, int]


def _normal_rows(rows: Iterable[Sequence[int]], scalars: Coefficients) -> tuple[Row, ...]:
    """Sort and merge the rows, so that isomorphic modules have the same ones."""
    counts: Counter[tuple[int, int, int]] = Counter()
    for row in rows:
        try:
            i, q, order, multiplicity = map(index, row)
        except (TypeError, ValueError):
            raise ValueError(f"{row!r} is not four integers (i, q, order, multiplicity)") from None
        if order < 0 or multiplicity < 0:
            raise ValueError(f"the order and the multiplicity in {row!r} must not be negative")
        if order and scalars.ring is ZZ:
            for p, exponent in ZZ(order).factor():
                counts[i, q, int(p**exponent)] += multiplicity
        elif order and not scalars.has_h:
            raise ValueError(f"there is no torsion over a field, but {row!r} has order {order}")
        else:
            counts[i, q, order] += multiplicity
    return tuple((*key, count) for key, count in sorted(counts.items()) if count)


class BigradedModule(UniqueRepresentation, Parent):
    r"""
    A finitely generated bigraded module: the value of a link homology.

    It is a direct sum of cyclic modules, and prints as a table that has each in the bidegree
    `(i, q)` of its generator. Isomorphic modules are the same object.

    INPUT:

    - ``rows`` -- a list of ``(i, q, order, multiplicity)``. Order 0 is a free summand. Over
      `F[h]` order `k` is `F[h]/(h^k)`, and over `\ZZ` order `n` is `\ZZ/n`.
    - ``ring`` -- (default: ``GF(2)['h']``) ``F['h']`` for a field `F`, a field, or ``ZZ``

    EXAMPLES::

        sage: from sage_khinv import BigradedModule
        sage: H = BigradedModule([(0, 2, 0, 1), (3, 8, 1, 2)]); H
        q\i | 0      1  2  3
        ----+-------------------------
          8 | .      .  .  (F2[h]/h)^2
          6 | .      .  .  .
          4 | .      .  .  .
          2 | F2[h]  .  .  .
        sage: H in Modules(GF(2)['h'])
        True

    ``H[i, q]`` is the sum of the summands generated in that bidegree, and ``H[i]`` is the part
    in homological degree `i`::

        sage: H[3, 8]
        (F2[h]/h)^2 in bidegree (3, 8)
        sage: H[0], H[1]
        (F2[h] in bidegree (0, 2), 0)

    TESTS::

        sage: TestSuite(H).run()
        sage: latex(H[3])
        \begin{array}{r|c}
        q \backslash i & 3 \\ \hline
        8 & (\mathbf{F}_{2}[h]/(h))^{2} \\
        \end{array}
    """

    Element = BigradedElement

    @staticmethod
    def __classcall_private__(
        cls: Any, rows: Iterable[Sequence[int]], ring: Any = None
    ) -> BigradedModule:
        ring = bar_natan_ring() if ring is None else ring
        return UniqueRepresentation.__classcall__(cls, _normal_rows(rows, Coefficients(ring)), ring)

    def __init__(self, rows: Iterable[Any], ring: Any = None) -> None:
        self._rows: tuple[Row, ...] = tuple(rows)
        self._coefficients = Coefficients(ring)
        # Generators are numbered row by row. There can be millions, so they are never listed.
        self._starts = [0, *accumulate(row[3] for row in self._rows)]
        Parent.__init__(self, base=ring, category=Modules(ring))

    def __reduce__(self) -> tuple[Any, ...]:
        rows = [list(row) for row in self._rows]
        return _load_module, (stamp("homology", 1, ring=self._coefficients.data(), rows=rows),)

    def _repr_(self) -> str:
        name = self._coefficients.name()
        if len({row[:2] for row in self._rows}) == 1:
            summands = text_cell([row[2:] for row in self._rows], name)
            return f"{summands} in bidegree {self._rows[0][:2]}"
        return text_table(self._rows, name)

    def _ascii_art_(self) -> Any:
        return AsciiArt(self._repr_().splitlines())

    def _latex_(self) -> str:
        return latex_table(self._rows, self._coefficients.latex_name())

    def _row_of(self, position: int) -> Row:
        return self._rows[bisect_right(self._starts, position) - 1]

    def _annihilator_of(self, position: int) -> Any:
        return self._coefficients.annihilator(self._row_of(position)[2])

    def _require_h(self) -> None:
        if not self._coefficients.has_h:
            raise ValueError(f"this module is over {self._coefficients.name()}, which has no h")

    def _element_constructor_(self, x: Any) -> BigradedElement:
        if isinstance(x, Mapping):
            entries = {self._position(k): c for k, c in x.items()}
        elif isinstance(x, Iterable):
            entries = dict(enumerate(x))
            if len(entries) != self.ngens():
                raise ValueError(f"expected {self.ngens()} coefficients, not {len(entries)}")
        elif not isinstance(x, BigradedElement) and x == 0:
            entries = {}
        else:
            raise TypeError(f"{x!r} is not an element of this module")
        return self.element_class(self, {k: self.base_ring()(c) for k, c in entries.items()})

    def _position(self, position: int) -> int:
        if not 0 <= index(position) < self.ngens():
            raise IndexError(f"there is no generator {position}: the module has {self.ngens()}")
        return index(position)

    def _an_element_(self) -> BigradedElement:
        return sum(map(self.gen, self._starts[:-1]), self.zero())

    def _Hom_(self, codomain: Any, category: Any = None) -> BigradedHomset:
        if not isinstance(codomain, BigradedModule) or codomain.base_ring() is not self.base_ring():
            raise TypeError("the codomain must be a bigraded module over the same ring")
        return BigradedHomset(self, codomain, category=category, base=self.base_ring())

    def __getitem__(self, degree: Any) -> BigradedModule:
        key = tuple(map(index, degree if isinstance(degree, tuple) else (degree,)))
        if len(key) not in (1, 2):
            raise ValueError("index a module by a degree i or a bidegree (i, q)")
        rows = [row for row in self._rows if row[: len(key)] == key]
        return BigradedModule(rows, self.base_ring())

    def __iter__(self) -> Any:
        # Python would otherwise go through H[0], H[1], ... for ever.
        raise TypeError("a bigraded module is not iterable: use summands() or gens()")

    def summands(self) -> list[tuple[Any, Any, Any, Any]]:
        r"""
        Return the sorted list of ``(i, q, annihilator, multiplicity)``.

        The annihilator is 0 for a free summand, and `h^k` for `F[h]/(h^k)`. Over `\ZZ` it is 0
        or a prime power.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: BigradedModule([(3, 8, 2, 5), (0, 2, 0, 1)]).summands()
            [(0, 2, 0, 1), (3, 8, h^2, 5)]
            sage: BigradedModule([(3, 8, 12, 1)], ZZ).summands()
            [(3, 8, 3, 1), (3, 8, 4, 1)]
        """
        annihilator = self._coefficients.annihilator
        return [(ZZ(i), ZZ(q), annihilator(order), ZZ(n)) for i, q, order, n in self._rows]

    def rows(self) -> list[Row]:
        r"""
        Return the sorted list of ``(i, q, order, multiplicity)``, in Python's integers.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: BigradedModule([(3, 8, 2, 5), (0, 2, 0, 1)]).rows()
            [(0, 2, 0, 1), (3, 8, 2, 5)]
        """
        return list(self._rows)

    def ngens(self) -> int:
        r"""
        Return the number of cyclic summands.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: BigradedModule([(0, 2, 0, 1), (3, 8, 2, 5)]).ngens()
            6
        """
        return self._starts[-1]

    def is_zero(self) -> bool:
        """Return whether this is the zero module."""
        return not self._rows

    def gen(self, position: int = 0) -> BigradedElement:
        r"""
        Return the generator of one summand, in the order of :meth:`summands`.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: BigradedModule([(0, 2, 0, 1), (3, 8, 2, 5)]).gen(4).bidegree()
            (3, 8)
        """
        return self({position: 1})

    def gens(self, i: int | None = None, q: int | None = None) -> tuple[BigradedElement, ...]:
        r"""
        Return the generators: all of them, or those of the given degrees.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: H = BigradedModule([(0, 2, 0, 1), (3, 8, 2, 2)])
            sage: H.gens(), H.gens(3, 8)
            ((e0, e1, e2), (e1, e2))
        """
        return tuple(
            self.gen(start + k)
            for row, start in zip(self._rows, self._starts)
            if i in (None, row[0]) and q in (None, row[1])
            for k in range(row[3])
        )

    def rank(self) -> Any:
        r"""
        Return the number of free summands.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: BigradedModule([(0, 2, 0, 1), (3, 8, 2, 5)]).rank()
            1
        """
        return ZZ(self.free_part().ngens())

    def free_part(self) -> BigradedModule:
        r"""
        Return the quotient by the torsion.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: BigradedModule([(0, 2, 0, 1), (3, 8, 2, 5)]).free_part()
            F2[h] in bidegree (0, 2)
        """
        return BigradedModule([row for row in self._rows if not row[2]], self.base_ring())

    def torsion_part(self) -> BigradedModule:
        r"""
        Return the torsion submodule.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: BigradedModule([(0, 2, 0, 1), (3, 8, 2, 5)]).torsion_part()
            (F2[h]/h^2)^5 in bidegree (3, 8)
        """
        return BigradedModule([row for row in self._rows if row[2]], self.base_ring())

    def dimension(self, i: int, q: int) -> Any:
        r"""
        Return the dimension, over the ground field, of the elements of bidegree `(i, q)`.

        Multiples by `h` of generators of higher `q` count too. Over `\ZZ` it is the rank.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: H = BigradedModule([(0, 2, 0, 1), (0, 4, 2, 1)])
            sage: [H.dimension(0, q) for q in (6, 4, 2, 0)]
            [0, 1, 2, 1]
        """
        if not self._coefficients.has_h:
            return self[i, q].rank()
        return ZZ.sum(
            ZZ(n)
            for _, top, order, n in self[i].rows()
            if top >= q and (top - q) % 2 == 0 and (not order or top - q < 2 * order)
        )

    def poincare_polynomial(self) -> Any:
        r"""
        Return the sum of `t^i q^j T^k` over the summands of order `k` generated at `(i, j)`.

        So the terms without `T` are the free summands. Over a field there is no variable `T`.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: H = BigradedModule([(0, 2, 0, 1), (3, 8, 1, 1)])
            sage: H.poincare_polynomial()
            t^3*q^8*T + q^2
            sage: H.at_h_zero().poincare_polynomial()
            t^3*q^8 + t^2*q^6 + q^2
        """
        names = ("t", "q") if self.base_ring().is_field() else ("t", "q", "T")
        ring = LaurentPolynomialRing(ZZ, names)
        return ring({row[: len(names)]: row[3] for row in self._rows} or 0)

    def at_h_zero(self) -> BigradedModule:
        r"""
        Return the homology at `h = 0` of a free complex with this homology.

        For Bar-Natan homology this is Khovanov's. By the universal coefficient theorem,
        `F[h]/(h^k)` at `(i, q)` gives `F` there and at `(i - 1, q - 2k)`.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: BigradedModule([(3, 8, 1, 1)]).at_h_zero()
            q\i | 2   3
            ----+-------
              8 | .   F2
              6 | F2  .
        """
        self._require_h()
        rows = [(i, q, 0, n) for i, q, _, n in self._rows]
        rows += [(i - 1, q - 2 * order, 0, n) for i, q, order, n in self._rows if order]
        return BigradedModule(rows, self._coefficients.ground)

    def hom(self, images: Sequence[Any], codomain: Any = None) -> BigradedMorphism:
        r"""
        Return the morphism that sends the generators to ``images``.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: H = BigradedModule([(0, 2, 0, 1), (0, 2, 1, 1)])
            sage: H.hom([H.0 + H.1, H.1])(H.0)
            e0 + e1
            sage: H.hom([H.0, H.0])
            Traceback (most recent call last):
            ...
            ValueError: h kills generator 1, but not its image
        """
        if codomain is None:
            parents = (x.parent() for x in images if isinstance(x, BigradedElement))
            codomain = next(parents, self)
        return Hom(self, codomain)(list(images))

    def plot(self, **options: Any) -> Any:
        r"""
        Return a picture of this module on the `(i, q)` grid.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: "<svg" in BigradedModule([(0, 2, 0, 1), (3, 8, 1, 1)]).plot().svg()
            True
        """
        from ..drawing import plot_homology

        name = self._coefficients.name().translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))
        return plot_homology(self._rows, ring=name, **options)


def _load_module(data: dict[str, Any]) -> BigradedModule:
    check_format(data, "homology", 1)
    return BigradedModule(data["rows"], ring_from_data(data["ring"]))
