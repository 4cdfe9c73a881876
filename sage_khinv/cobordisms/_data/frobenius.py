"""The Frobenius algebra A = R[X]/(X² − hX − t), over Z[h, t] or a specialisation of it."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from math import prod
from typing import TypeAlias

from sage.all import ZZ, CommutativeRings, Parent, PolynomialRing, UniqueRepresentation
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import RingElement

Scalar: TypeAlias = RingElement
Exponents = tuple[int, ...]


def variables(ring: Parent) -> tuple[Scalar, ...]:
    """Return the variables of a polynomial ring, and nothing for another ring."""
    is_polynomial = isinstance(ring, MPolynomialRing_base) or isinstance(ring.one(), Polynomial)
    return tuple(ring.gens()) if is_polynomial else ()


def monomials_of(polynomial: Scalar) -> dict[Exponents, Scalar]:
    """Return the coefficient of each monomial, for one variable or several."""
    if isinstance(polynomial, Polynomial):
        return {(int(k),): c for k, c in polynomial.dict().items()}
    return {tuple(map(int, exponents)): c for exponents, c in polynomial.dict().items()}


def frobenius_algebra(
    base_ring: Parent = None, h: Scalar = None, t: Scalar = None
) -> FrobeniusAlgebra:
    """Return the algebra. ``h`` and ``t`` default to the variables of those names, or else 0."""
    if isinstance(base_ring, FrobeniusAlgebra):
        return base_ring
    if base_ring is None:
        if h is not None or t is not None:
            raise ValueError("to give values to h and t, also give the base ring")
        base_ring = PolynomialRing(ZZ, "h, t")
    if base_ring not in CommutativeRings() or not base_ring.is_exact() or not base_ring.one():
        raise ValueError(f"the base ring must be an exact commutative ring, not {base_ring!r:.60}")
    named = {str(variable): variable for variable in variables(base_ring)}
    values = []
    for name, value in (("h", h), ("t", t)):
        try:
            values.append(base_ring(named.get(name, 0) if value is None else value))
        except (TypeError, ZeroDivisionError):
            raise ValueError(f"{name} = {value!r:.40} is not in {base_ring}") from None
    return FrobeniusAlgebra(base_ring, *values)


class FrobeniusAlgebra(UniqueRepresentation):
    """
    The ring R with its elements h and t.

    It is *graded* when R is a polynomial ring in those of h and t that are not zero. Then
    ``ground`` is its part of degree 0. Otherwise q-degrees are only a filtration, and ``ground``
    is all of R.
    """

    def __init__(self, ring: Parent, h: Scalar, t: Scalar) -> None:
        self.ring, self.h, self.t = ring, h, t
        self.zero, self.one = ring.zero(), ring.one()
        parameters = [value for value in (h, t) if value]
        found = variables(ring) if parameters else ()
        self.is_graded = len(found) == len(parameters) and set(found) == set(parameters)
        self.variables = found if self.is_graded else ()
        self.weights = tuple(-2 if variable == h else -4 for variable in self.variables)
        self.ground = ring.base_ring() if self.variables else ring

    def __repr__(self) -> str:
        ground = self.ground
        if ground is ZZ:
            name = "ZZ"
        elif ground.is_field() and ground.is_prime_field():
            name = f"GF({ground.order()})" if ground.characteristic() else "QQ"
        else:
            name = str(ground)
        if self.variables:
            name += f"[{', '.join(map(str, self.variables))}]"
        values = [
            f"{letter} = {value}"
            for letter, value in (("h", self.h), ("t", self.t))
            if value and str(value) != letter
        ]
        return f"{name} with {' and '.join(values)}" if values else name

    def closed_surface(self, dots: int, hollow_dots: int, genus: int) -> Scalar:
        """Return the value of a connected closed surface. A handle is X + Y, and Y = X − h."""
        constant, linear = self.one, self.zero
        factors = [(0, 1)] * dots + [(-self.h, 1)] * hollow_dots + [(-self.h, 2)] * genus
        for a, b in factors:
            square = linear * b
            constant, linear = (
                constant * a + square * self.t,
                constant * b + linear * a + square * self.h,
            )
        return linear

    def expand(self, scalar: Scalar) -> dict[Exponents, Scalar]:
        """Return the coordinates of ``scalar`` over the ground ring."""
        return monomials_of(scalar) if self.variables else {(): scalar}

    def degree(self, exponents: Exponents) -> int:
        """Return the q-degree of a monomial."""
        return sum(k * weight for k, weight in zip(exponents, self.weights))

    def monomials(self, degree: int) -> list[Scalar]:
        """Return a basis of the scalars of this q-degree; of all scalars, without a grading."""
        if not self.is_graded:
            return [self.one]
        powers = product(*(range(degree // weight + 1) for weight in self.weights))
        wanted = (exponents for exponents in powers if self.degree(exponents) == degree)
        return [prod(map(pow, self.variables, exponents), start=self.one) for exponents in wanted]

    def coerces_to(self, other: FrobeniusAlgebra) -> bool:
        """Return whether Sage's coercion of the rings keeps h and t."""
        return other.ring.has_coerce_map_from(self.ring) and (
            (other.ring(self.h), other.ring(self.t)) == (other.h, other.t)
        )

    def specialisation(self, other: FrobeniusAlgebra) -> Callable[[Scalar], Scalar]:
        """Return the ring map that sends h and t to those of ``other``."""
        if self.coerces_to(other):
            return other.ring
        images = [other.h if variable == self.h else other.t for variable in self.variables]

        def specialise(scalar: Scalar) -> Scalar:
            terms = self.expand(scalar).items()
            return sum((other.ring(c) * prod(map(pow, images, k)) for k, c in terms), other.zero)

        if not other.ring.has_coerce_map_from(self.ground) or (
            (specialise(self.h), specialise(self.t)) != (other.h, other.t)
        ):
            raise ValueError(f"{other} is not a specialisation of {self}")
        return specialise
