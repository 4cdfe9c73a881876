"""Scalars, cobordisms and matrices as the lists, integers and text that are saved."""

from __future__ import annotations

from collections.abc import Iterable
from math import prod
from typing import Any

from sage.all import GF, QQ, Integer, Parent, PolynomialRing, Zmod

from . import matrices
from .frobenius import Scalar, monomials_of, variables
from .matrices import Label, Matrix
from .surfaces import Terms

Saved = dict[str, Any]


def load_ring(data: Saved | Parent) -> Parent:
    """Return the ring that ``Codec.plain_ring`` describes, or one that Sage has saved itself."""
    if not isinstance(data, dict):
        return data
    kind, modulus = data["ground"], data["modulus"]
    ground = QQ if kind == "Q" else GF(modulus) if kind == "GF" else Zmod(modulus)
    return PolynomialRing(ground, data["variables"]) if data["variables"] else ground


def plain_label(label: Label) -> Label:
    """Return the label with Python's integers in place of Sage's."""
    if isinstance(label, tuple):
        return tuple(map(plain_label, label))
    return int(label) if isinstance(label, Integer) else label


class Codec:
    """Z, Q, Z/n and polynomial rings over them become plain data. Other rings are left to Sage."""

    def __init__(self, ring: Parent) -> None:
        self.ring, self.variables = ring, variables(ring)
        modulus, names = int(ring.characteristic()), list(map(str, self.variables))
        kinds = ("Z/n", "GF" if Integer(modulus).is_prime() else "Q")
        candidates = ({"ground": kind, "modulus": modulus, "variables": names} for kind in kinds)
        self.plain_ring = next((data for data in candidates if load_ring(data) is ring), None)

    def write_scalar(self, scalar: Scalar) -> list[Any] | Scalar:
        if self.plain_ring is None:
            return scalar
        terms = monomials_of(scalar) if self.variables else {(): scalar}
        return [[list(exponents), str(c)] for exponents, c in terms.items()]

    def read_scalar(self, data: list[Any] | Scalar) -> Scalar:
        if self.plain_ring is None:
            return data
        terms = (self.ring(QQ(c)) * prod(map(pow, self.variables, powers)) for powers, c in data)
        return sum(terms, self.ring.zero())

    def write_terms(self, terms: Terms) -> list[Any]:
        return [[mask, self.write_scalar(c)] for mask, c in terms.items()]

    def read_terms(self, data: list[Any]) -> Terms:
        return {mask: self.read_scalar(c) for mask, c in data}

    def write_matrix(
        self, source: Iterable[Label], target: Iterable[Label], f: Matrix
    ) -> list[Any]:
        A, B = ({label: k for k, label in enumerate(labels)} for labels in (source, target))
        return [[A[a], B[b], self.write_terms(terms)] for a, b, terms in matrices.entries(f)]

    def read_matrix(self, source: Iterable[Label], target: Iterable[Label], data: Any) -> Matrix:
        A, B = list(source), list(target)
        f: Matrix = {}
        for a, b, terms in data:
            f.setdefault(A[a], {})[B[b]] = self.read_terms(terms)
        return f
