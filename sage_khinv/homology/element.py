"""Elements of bigraded modules."""

from __future__ import annotations

from typing import Any

from sage.all import ZZ, Infinity
from sage.misc.repr import repr_lincomb
from sage.structure.element import ModuleElement
from sage.structure.richcmp import richcmp

from .._util.saving import check_format, stamp


class BigradedElement(ModuleElement):
    r"""
    An element of a :class:`~sage_khinv.homology.BigradedModule`: a homology class.

    It is a combination of the module's generators ``e0``, ``e1``, ...

    EXAMPLES::

        sage: from sage_khinv import BigradedModule
        sage: H = BigradedModule([(0, 1, 0, 1), (3, 7, 2, 1)])
        sage: h = H.base_ring().gen()
        sage: tower, torsion = H.gens()
        sage: h * (tower + torsion), h^2 * (tower + torsion)
        (h*e0 + h*e1, h^2*e0)
    """

    def __init__(self, parent: Any, coefficients: dict[int, Any]) -> None:
        super().__init__(parent)
        self._coefficients = {}
        for k, c in sorted(coefficients.items()):
            annihilator = parent._annihilator_of(k)
            if remainder := (c % annihilator if annihilator else c):
                self._coefficients[k] = remainder

    def _with(self, coefficients: dict[int, Any]) -> BigradedElement:
        return self.parent().element_class(self.parent(), coefficients)

    def _repr_(self) -> str:
        terms = [(f"e{k}", c) for k, c in self._coefficients.items()]
        return repr_lincomb(terms, strip_one=True)

    def _latex_(self) -> str:
        terms = [(f"e_{{{k}}}", c) for k, c in self._coefficients.items()]
        return repr_lincomb(terms, is_latex=True, repr_monomial=str, strip_one=True)

    def _richcmp_(self, other: BigradedElement, op: int) -> bool:
        return richcmp(list(self._coefficients.items()), list(other._coefficients.items()), op)

    def __hash__(self) -> int:
        return hash(tuple(self._coefficients.items())) if self else 0

    def __bool__(self) -> bool:
        return bool(self._coefficients)

    def __reduce__(self) -> tuple[Any, ...]:
        scalars = self.parent()._coefficients
        terms = [
            [k, power, scalars.plain(c)]
            for k, entry in self._coefficients.items()
            for power, c in scalars.terms(entry)
        ]
        return _load_element, (self.parent(), stamp("homology_class", 1, terms=terms))

    def _add_(self, other: BigradedElement) -> BigradedElement:
        total = dict(self._coefficients)
        for k, c in other._coefficients.items():
            total[k] = total.get(k, 0) + c
        return self._with(total)

    def _neg_(self) -> BigradedElement:
        return self._with({k: -c for k, c in self._coefficients.items()})

    def _lmul_(self, scalar: Any) -> BigradedElement:
        return self._with({k: scalar * c for k, c in self._coefficients.items()})

    _rmul_ = _lmul_

    def monomial_coefficients(self, copy: bool = True) -> dict[int, Any]:
        r"""
        Return the non-zero coefficients, by the positions of their generators.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: H = BigradedModule([(0, 1, 0, 1), (3, 7, 2, 1)], ZZ)
            sage: (5 * sum(H.gens())).monomial_coefficients()
            {0: 5, 1: 1}
        """
        return dict(self._coefficients)

    def _bidegrees(self) -> set[tuple[int, int]]:
        module = self.parent()
        return {
            (module._row_of(k)[0], module._row_of(k)[1] - 2 * power)
            for k, c in self._coefficients.items()
            for power, _ in module._coefficients.terms(c)
        }

    def is_homogeneous(self) -> bool:
        r"""
        Return whether this element lies in a single bidegree.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: H = BigradedModule([(0, 1, 0, 1), (0, 3, 0, 1)])
            sage: h = H.base_ring().gen()
            sage: (H.0 + H.1).is_homogeneous(), (H.0 + h * H.1).is_homogeneous()
            (False, True)
        """
        return len(self._bidegrees()) <= 1

    def bidegree(self) -> tuple[Any, Any]:
        r"""
        Return the bidegree `(i, q)` of this homogeneous element. That of `h` is `(0, -2)`.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: H = BigradedModule([(0, 1, 0, 1)])
            sage: (H.base_ring().gen() * H.0).bidegree()
            (0, -1)
        """
        found = self._bidegrees()
        if len(found) != 1:
            raise ValueError("the element is not homogeneous" if found else "0 has no bidegree")
        i, q = found.pop()
        return ZZ(i), ZZ(q)

    def _free_coefficients(self) -> list[Any]:
        return [c for k, c in self._coefficients.items() if not self.parent()._annihilator_of(k)]

    def is_torsion(self) -> bool:
        r"""
        Return whether a non-zero scalar kills this element.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: [x.is_torsion() for x in BigradedModule([(0, 1, 0, 1), (3, 7, 2, 1)]).gens()]
            [False, True]
        """
        return not self._free_coefficients()

    def h_divisibility(self) -> Any:
        r"""
        Return the `h`-divisibility modulo torsion, `d_h`.

        This is the greatest `k` such that the element lies in `h^k (H / \operatorname{Tor} H)`,
        as defined in the paper's section *Computing s from a linear system*.

        EXAMPLES::

            sage: from sage_khinv import BigradedModule
            sage: H = BigradedModule([(0, 1, 0, 1), (3, 7, 2, 1)])
            sage: h = H.base_ring().gen()
            sage: (h^3 * H.0 + H.1).h_divisibility(), H.1.h_divisibility()
            (3, +Infinity)
        """
        self.parent()._require_h()
        return min((c.valuation() for c in self._free_coefficients()), default=Infinity)


def _load_element(module: Any, data: dict[str, Any]) -> BigradedElement:
    check_format(data, "homology_class", 1)
    scalars = module._coefficients
    terms = (
        scalars.monomial(scalars.ground(c), 2 * power) * module.gen(k)
        for k, power, c in data["terms"]
    )
    return sum(terms, module.zero())
