"""What Cob(B), Kob(B) and Kob^τ(B) share: they are categories whose Hom sets are modules."""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable
from typing import Any

from sage.all import Modules, Objects, Parent, latex
from sage.categories.category import CategoryWithParameters
from sage.misc.fast_methods import WithEqualityById
from sage.misc.weak_dict import WeakValueDictionary
from sage.modules.module import Module
from sage.structure.category_object import CategoryObject
from sage.structure.element import ModuleElement
from sage.structure.richcmp import op_EQ, op_NE

from ._data.frobenius import FrobeniusAlgebra, frobenius_algebra

# Sage's UniqueRepresentation keeps its latest objects alive, and complexes can be huge.
# Python's own weak dictionary runs Python code as they die, where a Ctrl-C would be discarded.
_parents = WeakValueDictionary()


def unique(key: Hashable, build: Callable[[], Any]) -> Any:
    """Return the living parent with this key, or else build it."""
    parent = _parents.get(key)
    if parent is None:
        parent = _parents[key] = build()
    return parent


def as_integer(value: Any, what: str, least: int | None = None) -> int:
    """Return ``value`` as a Python integer, or say that ``what`` must be one."""
    try:
        number = operator.index(value)
    except TypeError:
        raise ValueError(f"{what} must be an integer, not {value!r:.40}") from None
    if least is not None and number < least:
        raise ValueError(f"{what} must be at least {least}, not {number}")
    return number


class TangleCategory(CategoryWithParameters):
    """A category that depends on a number of boundary points and on (R, h, t)."""

    _name = ""
    _latex_name = ""

    @staticmethod
    def __classcall__(
        cls: Any, ends: int, base_ring: Any = None, h: Any = None, t: Any = None
    ) -> TangleCategory:
        ends = as_integer(ends, "the number of ends", 0)
        if ends % 2:
            raise ValueError(f"a tangle has an even number of ends, not {ends}")
        return super().__classcall__(cls, ends, cls._algebra_of(base_ring, h, t))  # type: ignore[misc]

    _algebra_of = staticmethod(frobenius_algebra)

    def __init__(self, ends: int, algebra: FrobeniusAlgebra) -> None:
        self._ends, self._algebra = ends, algebra
        super().__init__()

    def _make_named_class_key(self, name: str) -> None:
        return None

    def super_categories(self) -> list[Any]:
        """Return the categories just above this one."""
        return [Objects()]

    def number_of_ends(self) -> int:
        """Return the number of boundary points."""
        return self._ends

    def base_ring(self) -> Any:
        """Return the ring of scalars."""
        return self._algebra.ring

    def parameters(self) -> tuple[Any, Any]:
        """Return the scalars `h` and `t`."""
        return (self._algebra.h, self._algebra.t)

    def _repr_(self) -> str:
        return f"{self._name}({self._ends}) over {self._algebra}"

    _repr_object_names = _repr_

    def _latex_(self) -> str:
        return rf"{self._latex_name}({self._ends}; {latex(self.base_ring())})"


class TangleObject(WithEqualityById, Parent):
    """An object of a ``TangleCategory``. Equal objects are identical."""

    _homset_class: Any

    def __init__(self, category: TangleCategory) -> None:
        self._algebra, self._ends = category._algebra, category._ends
        Parent.__init__(self, base=self._algebra.ring, category=category)

    def _Hom_(self, other: Any, category: Any = None) -> Homset:
        if not isinstance(other, TangleObject) or other.category() is not self.category():
            where = other.category() if isinstance(other, Parent) else type(other).__name__
            raise ValueError(f"no morphisms go from {self.category()} to {where}")
        # A key that held the objects would keep them alive through the maps that they cache.
        return unique(("Hom", id(self), id(other)), lambda: self._homset_class(self, other))

    def number_of_ends(self) -> int:
        """Return the number of boundary points."""
        return self._ends

    def __bool__(self) -> bool:
        return True

    def _test_category(self, **options: Any) -> None:
        """Parents are tested to be sets, but a tangle has no elements."""
        CategoryObject._test_category(self, **options)


def _homset(domain: TangleObject, codomain: TangleObject) -> Homset:
    return domain._Hom_(codomain)


class Homset(WithEqualityById, Module):
    """The module of the morphisms between two objects."""

    def __init__(self, domain: Any, codomain: Any) -> None:
        self._domain, self._codomain, self._algebra = domain, codomain, domain._algebra
        ring = self._algebra.ring
        Module.__init__(self, ring, category=Modules(ring))

    def domain(self) -> Any:
        """Return the source of the morphisms."""
        return self._domain

    def codomain(self) -> Any:
        """Return the target of the morphisms."""
        return self._codomain

    def identity(self) -> Any:
        """Return the identity, if the source is the target."""
        if self._domain is not self._codomain:
            raise ValueError("there is no identity between different objects")
        return self._domain.identity()

    def __reduce__(self) -> tuple[Any, ...]:
        return (_homset, (self._domain, self._codomain))

    def _coerce_map_from_(self, other: Any) -> bool:
        return (
            isinstance(other, Homset)
            and other._algebra.coerces_to(self._algebra)
            and self._is_specialisation_of(other)
        )

    def _is_specialisation_of(self, other: Homset) -> bool:
        return (
            other._domain.change_ring(self._algebra) is self._domain
            and other._codomain.change_ring(self._algebra) is self._codomain
        )

    def _element_constructor_(self, *data: Any, **options: Any) -> Any:
        if len(data) == 1 and not options:
            (x,) = data
            if isinstance(x, Morphism) and type(x.parent())._kind == self._kind:
                if not self._is_specialisation_of(x.parent()):
                    raise ValueError(f"this morphism is in {x.parent()}, not in {self}")
                return x.change_ring(self._algebra)
            if not isinstance(x, (dict, Morphism)) and x in self.base_ring():
                return self.identity() * self.base_ring()(x) if x else self.zero()
        return self._from_user(*data, **options)


class Morphism(ModuleElement):
    """An element of a ``Homset``. The product ``g * f`` is the composition `g \\circ f`."""

    def domain(self) -> Any:
        """Return the source."""
        return self.parent()._domain

    def codomain(self) -> Any:
        """Return the target."""
        return self.parent()._codomain

    @property
    def _algebra(self) -> FrobeniusAlgebra:
        return self.parent()._algebra

    def _richcmp_(self, other: Morphism, op: int) -> Any:
        if op not in (op_EQ, op_NE):
            return NotImplemented
        return (self._value() == other._value()) == (op == op_EQ)

    def _neg_(self) -> Any:
        return self._lmul_(-self._algebra.one)

    def _sub_(self, other: Morphism) -> Any:
        return self._add_(other._neg_())

    def __mul__(self, other: Any) -> Any:
        if not isinstance(other, Morphism):
            if isinstance(other, int) or getattr(other, "parent", object)() is self.base_ring():
                return self._lmul_(self.base_ring()(other))
            return ModuleElement.__mul__(self, other)
        if other._algebra is not self._algebra:
            if other._algebra.coerces_to(self._algebra):
                return self * other.change_ring(self._algebra)
            if self._algebra.coerces_to(other._algebra):
                return self.change_ring(other._algebra) * other
        if other.codomain() is not self.domain():
            raise ValueError(
                f"the maps do not compose: the first ends at {other.codomain()}, but the second "
                f"starts at {self.domain()}{_difference(other.codomain(), self.domain())}"
            )
        return self._after(other)

    def __pow__(self, exponent: int) -> Any:
        exponent = as_integer(exponent, "the exponent")
        power, factor = self.parent().identity(), self if exponent >= 0 else self.inverse()
        for _ in range(abs(exponent)):
            power = factor * power
        return power

    def __invert__(self) -> Any:
        return self.inverse()


def _difference(first: TangleObject, second: TangleObject) -> str:
    """Say what tells two objects apart, where their names do not."""
    if repr(first) != repr(second):
        return ""
    if first.category() is not second.category():
        return f" ({first.category()} is not {second.category()})"
    return " (their summands, labels or arrows differ)"
