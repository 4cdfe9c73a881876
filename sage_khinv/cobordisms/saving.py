"""Saving: every object of this folder is pickled as versioned plain data."""

from __future__ import annotations

from typing import Any

from sage.all import GF, QQ, Integer, PolynomialRing, Zmod

from .._util.saving import check_format, stamp
from ._data import matrices
from ._data.frobenius import FrobeniusAlgebra, Scalar, frobenius_algebra, monomials_of, variables
from ._data.matrices import Matrix, Summand
from ._data.surfaces import Smoothing, Terms

VERSION = 1


class _Scalars:
    """Writes the elements of Z, Q, Z/n and polynomial rings over them as text and integers."""

    def __init__(self, ring: Any) -> None:
        self.ring, self.names = ring, [str(variable) for variable in variables(ring)]
        ground = ring.base_ring() if self.names else ring
        modulus = int(ground.characteristic())
        kinds = ("Z/n", "GF") if modulus and Integer(modulus).is_prime() else ("Z/n", "Q")
        candidates = (
            {"ground": kind, "modulus": modulus, "variables": self.names} for kind in kinds
        )
        self.plain = next((data for data in candidates if self.load(data) is ring), None)

    @staticmethod
    def load(data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        kind, modulus = data["ground"], data["modulus"]
        ground = QQ if kind == "Q" else GF(modulus) if kind == "GF" else Zmod(modulus)
        return PolynomialRing(ground, data["variables"]) if data["variables"] else ground

    def write(self, scalar: Scalar) -> Any:
        if self.plain is None:  # Other rings are left to Sage's own pickles.
            return scalar
        terms = monomials_of(scalar) if self.names else {(): scalar}
        return [[list(exponents), str(c)] for exponents, c in terms.items()]

    def read(self, data: Any) -> Scalar:
        if self.plain is None:
            return data
        total = self.ring.zero()
        for exponents, text in data:
            term = self.ring(QQ(text))
            for variable, k in zip(variables(self.ring), exponents):
                term *= variable**k
            total += term
        return total


def _plain_label(label: Any) -> Any:
    if isinstance(label, tuple):
        return tuple(map(_plain_label, label))
    return int(label) if isinstance(label, Integer) else label


class _Codec:
    """Turns the objects over one algebra into plain data and back."""

    def __init__(self, ring: Any) -> None:
        self.scalars = _Scalars(ring)

    def write_terms(self, terms: Terms) -> list[Any]:
        return [[mask, self.scalars.write(c)] for mask, c in terms.items()]

    def read_terms(self, data: Any) -> Terms:
        return {mask: self.scalars.read(c) for mask, c in data}

    def write_matrix(self, source: Any, target: Any, f: Matrix) -> list[Any]:
        A, B = ({label: k for k, label in enumerate(C)} for C in (source, target))
        return [[A[a], B[b], self.write_terms(terms)] for a, b, terms in matrices.entries(f)]

    def read_matrix(self, source: Any, target: Any, data: Any) -> Matrix:
        A, B = list(source), list(target)
        f: Matrix = {}
        for a, b, terms in data:
            f.setdefault(A[a], {})[B[b]] = self.read_terms(terms)
        return f

    def write(self, x: Any) -> dict[str, Any]:
        from . import cob, kob, maps, tau_complex, tau_maps

        if isinstance(x, cob.CrossinglessTangle):
            X = x._smoothing
            return {
                "kind": "object",
                "matching": list(X.matching),
                "circles": X.circles,
                "q": x._shift,
            }
        if isinstance(x, kob.TangleComplex):
            summands = [
                [_plain_label(a), i, q, list(X.matching), X.circles]
                for a, (i, q, X) in x._objects.items()
            ]
            d = self.write_matrix(x, x, x._d)
            return {"kind": "complex", "ends": x._ends, "summands": summands, "d": d}
        if isinstance(x, tau_complex.TauMatchedComplex):
            place = {label: k for k, label in enumerate(x)}
            j = [[place[x._matching[a][0]], list(x._matching[a][1])] for a in x]
            return {"kind": "matched complex", "complex": self.write(x._complex), "j": j}
        if isinstance(x, tau_complex.TauComplex):
            i = self.write_matrix(x, x, x.isomorphism()._matrix)
            return {"kind": "tau complex", "complex": self.write(x._complex), "i": i}
        source, target = x.domain(), x.codomain()
        data = {"domain": self.write(source), "codomain": self.write(target)}
        if isinstance(x, cob.Cobordism):
            return {"kind": "cobordism", **data, "terms": self.write_terms(x._terms)}

        def blocks(f: Any) -> list[Any]:
            parts = f.pair() if isinstance(f, tau_maps.TauMap) else [f]
            return [self.write_matrix(f.domain(), f.codomain(), part._matrix) for part in parts]

        if isinstance(x, (maps.ComplexMap, tau_maps.TauMap)):
            return {"kind": "map", **data, "matrices": blocks(x)}
        return {"kind": "retraction", **data, "maps": [blocks(f) for f in x.maps()]}

    def read(self, algebra: FrobeniusAlgebra, data: dict[str, Any]) -> Any:
        from . import cob, kob, retraction, tau_complex

        kind = data["kind"]
        if kind == "object":
            X = Smoothing(tuple(data["matching"]), data["circles"])
            return cob.Cob(len(X.matching), algebra)._object(X, data["q"])
        if kind == "complex":
            objects = {
                a: Summand(i, q, Smoothing(tuple(matching), circles))
                for a, i, q, matching, circles in data["summands"]
            }
            d = self.read_matrix(objects, objects, data["d"])
            return kob.Kob(data["ends"], algebra)._complex(objects, d)
        if kind == "matched complex":
            C = self.read(algebra, data["complex"])
            labels = C.labels()
            j = {a: (labels[b], tuple(moved)) for a, (b, moved) in zip(labels, data["j"])}
            return tau_complex.TauMatchedComplex._of(C, j)
        if kind == "tau complex":
            C = self.read(algebra, data["complex"])
            i = C._Hom_(C.tau())._new(self.read_matrix(C, C, data["i"]))
            return tau_complex.TauComplex._with(C, i)
        source, target = self.read(algebra, data["domain"]), self.read(algebra, data["codomain"])
        if kind == "cobordism":
            return source._Hom_(target)._new(self.read_terms(data["terms"]))

        def read_map(A: Any, B: Any, blocks: list[Any]) -> Any:
            homset, parts = A._Hom_(B), [self.read_matrix(A, B, block) for block in blocks]
            if len(parts) == 2:
                parts = [H._new(part) for H, part in zip(homset._homsets(), parts)]
            return homset._new(*parts)

        if kind == "map":
            return read_map(source, target, data["matrices"])
        ends = ((source, target), (target, source), (source, source))
        r, i, h = (read_map(A, B, blocks) for (A, B), blocks in zip(ends, data["maps"]))
        return retraction.Retraction(r, i, h, check=False)


def reduction(x: Any) -> tuple[Any, ...]:
    """Return the value of ``x.__reduce__()``."""
    algebra = (x.domain() if hasattr(x, "domain") else x)._algebra
    codec = _Codec(algebra.ring)
    h, t = map(codec.scalars.write, (algebra.h, algebra.t))
    ring = codec.scalars.plain or algebra.ring
    return (restore, (stamp("cobordisms", VERSION, ring=ring, h=h, t=t, value=codec.write(x)),))


def restore(data: Any) -> Any:
    """Return the object that was saved. Saved files name this function, so it must stay here."""
    check_format(data, "cobordisms", VERSION)
    ring = _Scalars.load(data["ring"])
    codec = _Codec(ring)
    h, t = map(codec.scalars.read, (data["h"], data["t"]))
    return codec.read(frobenius_algebra(ring, h, t), data["value"])
