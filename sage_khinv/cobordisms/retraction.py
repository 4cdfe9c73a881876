r"""
Strong deformation retractions: what every reduction returns

EXAMPLES::

    sage: from sage_khinv import Tangle
    sage: R = Tangle.twist(3).bracket().reduce(); R
    Retraction from 8 summands onto 4 in Kob(4) over ZZ[h, t]
    sage: r, i, h = R.maps()
    sage: r * i == R.codomain().identity()
    True
    sage: i * r - R.domain().identity() == h.boundary()
    True
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache, reduce
from typing import Any

from sage.all import SageObject

from .._util.checks import counted, quoted
from ._data import pictures
from ._data.codec import Codec, Saved
from ._data.elimination import Record
from ._data.frobenius import FrobeniusAlgebra
from .complexes import Complex, GradedMap
from .saving import Savable


class Retraction(Savable, SageObject):
    r"""
    A strong deformation retraction of complexes or of τ-complexes.

    That is `r`, `i` and `h` with `ri = 1`, `ir - 1 = [d, h]`, `hi = 0`, `rh = 0` and `h^2 = 0`.
    A reduction computes the three maps only when they are asked for. ``S * R`` is ``R`` followed
    by ``S``.

    INPUT:

    - ``retraction``, ``inclusion``, ``homotopy`` -- the maps `r`, `i` and `h`
    - ``check`` -- whether to check the identities

    EXAMPLES::

        sage: from sage_khinv import Retraction, Tangle
        sage: R = Tangle.twist(2).bracket().reduce()
        sage: Retraction(*R.maps()) == R
        True
        sage: Retraction(R.retraction(), R.inclusion(), -R.homotopy())
        Traceback (most recent call last):
        ...
        ValueError: not a strong deformation retraction, as ir - 1 - [d, h] is not zero: ...
        sage: TestSuite(R).run()
    """

    _kind = "retraction"

    def __init__(
        self, retraction: GradedMap, inclusion: Any, homotopy: Any, check: bool = True
    ) -> None:
        if not isinstance(retraction, GradedMap):
            raise ValueError("a retraction consists of maps between complexes")
        source, target = retraction.domain(), retraction.codomain()
        i, h = target._Hom_(source)(inclusion), source._Hom_(source)(homotopy)
        self._define(source, target, lambda: retraction, lambda: i, lambda: h)
        if check:
            self._test_identities()

    def _define(self, domain: Complex, codomain: Complex, *maps: Callable[..., GradedMap]) -> None:
        self._domain, self._codomain, self._algebra = domain, codomain, domain._algebra
        self._retraction, self._inclusion, self._homotopy = map(cache, maps)

    def domain(self) -> Complex:
        """
        Return the complex before the reduction.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: R = Tangle.twist(2).bracket().reduce()
            sage: R.domain()
            Complex with 4 summands in Kob(4) over ZZ[h, t]
        """
        return self._domain

    def codomain(self) -> Complex:
        """
        Return the complex after the reduction.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: R = Tangle.twist(2).bracket().reduce()
            sage: R.codomain()
            Complex with 3 summands in Kob(4) over ZZ[h, t]
        """
        return self._codomain

    def retraction(self) -> GradedMap:
        """
        Return `r`, from the domain to the codomain.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: R = Tangle.twist(2).bracket().reduce()
            sage: R.retraction().parent() is Hom(R.domain(), R.codomain())
            True
        """
        return self._retraction()

    def inclusion(self) -> GradedMap:
        """
        Return `i`, from the codomain to the domain.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: R = Tangle.twist(2).bracket().reduce()
            sage: R.retraction() * R.inclusion() == 1
            True
        """
        return self._inclusion()

    def homotopy(self) -> GradedMap:
        """
        Return `h`, on the domain.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: R = Tangle.twist(2).bracket().reduce()
            sage: R.homotopy()
            Map of degree -1 with 1 component in Kob(4) over ZZ[h, t]
        """
        return self._homotopy()

    def maps(self) -> tuple[GradedMap, GradedMap, GradedMap]:
        """
        Return `r`, `i` and `h`.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: R = Tangle.twist(2).bracket().reduce()
            sage: r, i, h = R.maps()
            sage: i * r - 1 == h.boundary()
            True
        """
        return self.retraction(), self.inclusion(), self.homotopy()

    def push(self, f: GradedMap) -> GradedMap:
        """
        Return `r f`, say for a Lee cycle ``f``. After a reduction this does not build `r`.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: z = Tangle.twist(3).denominator().lee_cycle()
            sage: R = z.codomain().reduce()
            sage: R.push(z) == R(z) == R.retraction() * z
            True
        """
        return self._acting_on(f)._push(f)

    __call__ = push

    def pull(self, f: GradedMap) -> GradedMap:
        """
        Return `f i`. After a reduction this does not build `i`.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: R = Tangle.twist(2).bracket().reduce()
            sage: R.pull(R.retraction()).is_identity()
            True
        """
        return self._acting_on(f)._pull(f)

    def _acting_on(self, f: GradedMap) -> Retraction:
        """An ordinary map passes through the ordinary retraction under an equivariant one."""
        if not isinstance(f, GradedMap):
            raise ValueError(f"{quoted(f)} is not a map between complexes")
        return self.forget() if f.forget() is f else self

    def _push(self, f: GradedMap) -> GradedMap:
        return self.retraction() * f

    def _pull(self, f: GradedMap) -> GradedMap:
        return f * self.inclusion()

    def forget(self) -> Retraction:
        """
        Return the retraction of the underlying ordinary complexes.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: InvolutiveTangle.twist(2).tau_bracket().reduce().forget()
            Retraction from 4 summands onto 3 in Kob(4) over GF(2)[h]
        """
        return self if self._domain.forget() is self._domain else self._underlying()

    def _underlying(self) -> Retraction:
        return self._image(lambda x: x.forget())

    def tau(self) -> Retraction:
        """
        Return the image under the half turn τ.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: R = Tangle.twist(2).bracket().reduce()
            sage: R.tau().inclusion() == R.inclusion().tau()
            True
        """
        return self._image(lambda x: x.tau())

    def cone(self) -> Retraction:
        r"""
        Return the image under `\mathcal{Q}` of a retraction of closed τ-complexes.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle([[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]).tau_bracket()
            sage: A.reduce().cone()
            Retraction from 16 summands onto 12 in Kob(0) over GF(2)[h]
        """
        return self.borel(2)

    def borel(self, depth: int) -> Retraction:
        """
        Return the retraction of the Borel complexes, for a strict one of closed τ-complexes.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle([[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]).tau_bracket()
            sage: A.reduce().borel(3)
            Retraction from 24 summands onto 18 in Kob(0) over GF(2)[h]
        """
        if self._domain.forget() is self._domain:
            raise ValueError("the cone functor Q and the Borel complex apply to τ-complexes only")
        parts = (self.retraction, self.inclusion, self.homotopy)
        if any(part().pair()[1] for part in parts[: 2 + (depth > 2)]):
            raise ValueError("this keeps a retraction only if its maps are strictly τ-equivariant")
        return self._image(lambda x: x.borel(depth))

    def _image(self, functor: Callable[[Any], Any]) -> Retraction:
        parts = (self.retraction, self.inclusion, self.homotopy)
        images = (lambda part=part: functor(part()) for part in parts)
        return LazyRetraction(functor(self._domain), functor(self._codomain), *images)

    def __mul__(self, first: Retraction) -> Retraction:
        if not isinstance(first, Retraction):
            return NotImplemented
        if first._codomain is not self._domain:
            raise ValueError("the retractions do not compose: one must end where the other starts")
        return _Composite([first, self])

    def _test_identities(self, **options: Any) -> None:
        """Check the five identities, and that `r` and `i` are chain maps."""
        r, i, h = self.maps()
        r._require_chain_map()
        i._require_chain_map()
        for name, difference in (
            ("ri - 1", r * i - self._codomain.identity()),
            ("ir - 1 - [d, h]", i * r - self._domain.identity() - h.boundary()),
            ("hi", h * i),
            ("rh", r * h),
            ("h^2", h * h),
        ):
            difference._require_zero(f"not a strong deformation retraction, as {name} is not zero")

    def __eq__(self, other: object) -> bool:
        is_parallel = isinstance(other, Retraction) and self._ends() == other._ends()
        return is_parallel and self.maps() == other.maps()  # type: ignore[attr-defined]

    def _ends(self) -> tuple[Complex, Complex]:
        return (self._domain, self._codomain)

    def __hash__(self) -> int:
        return hash(self._ends())

    def _repr_(self) -> str:
        size = counted(len(self._domain), "summand")
        return f"Retraction from {size} onto {len(self._codomain)} in {self._domain.category()}"

    def _latex_(self) -> str:
        sides = (rf"\left\{{{C._latex_()}\right\}}" for C in self._ends())
        return r" \rightleftarrows ".join(sides)

    def plot(self, **options: Any) -> pictures.Picture:
        """
        Return a picture of the complex before and after.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: R = Tangle.twist(2).bracket().reduce()
            sage: "<svg" in R.plot().svg()
            True
        """
        return pictures.in_a_row(self._domain.plot(**options), "→", self._codomain.plot(**options))

    def _fields(self, codec: Codec) -> Saved:
        A, B = (C._saved(codec) for C in self._ends())
        return {"domain": A, "codomain": B, "maps": [f._written(codec) for f in self.maps()]}

    @classmethod
    def _restored(cls, codec: Codec, algebra: FrobeniusAlgebra, data: Saved) -> Retraction:
        A, B = (cls._load(codec, algebra, data[end]) for end in ("domain", "codomain"))
        homsets = (A._Hom_(B), B._Hom_(A), A._Hom_(A))
        r, i, h = (H._read(codec, f) for H, f in zip(homsets, data["maps"]))
        return Retraction(r, i, h, check=False)


class LazyRetraction(Retraction):
    """A retraction given by functions that return its three maps."""

    def __init__(self, domain: Complex, codomain: Complex, *maps: Callable[..., GradedMap]) -> None:
        self._define(domain, codomain, *maps)


class _StepwiseRetraction(Retraction):
    """A retraction that pushes and pulls maps step by step, and so finds `r` and `i`."""

    def __init__(
        self, domain: Complex, codomain: Complex, homotopy: Callable[..., GradedMap]
    ) -> None:
        one = domain.identity
        self._define(domain, codomain, lambda: self.push(one()), lambda: self.pull(one()), homotopy)


class _RecordedRetraction(_StepwiseRetraction):
    """A retraction given by the record of its deloopings and eliminations."""

    def __init__(self, domain: Complex, codomain: Complex, record: Record) -> None:
        self._record = record
        super().__init__(domain, codomain, lambda: domain._Hom_(domain)._new(record.homotopy()))

    def _push(self, f: GradedMap) -> GradedMap:
        if f.codomain() is not self._domain:
            return super()._push(f)
        source = f.domain()
        return source._Hom_(self._codomain)._new(self._record.push(f._matrix, source._objects))

    def _pull(self, f: GradedMap) -> GradedMap:
        if f.domain() is not self._domain:
            return super()._pull(f)
        target = f.codomain()
        return self._codomain._Hom_(target)._new(self._record.pull(f._matrix, target._objects))


class _StrictRetraction(Retraction):
    """A retraction of τ-complexes whose three maps commute with τ."""

    def __init__(self, A: Complex, B: Complex, plain: Retraction) -> None:
        self._plain = plain
        parts = ((A, B, plain.retraction), (B, A, plain.inclusion), (A, A, plain.homotopy))
        self._define(A, B, *(lambda X=X, Y=Y, f=f: X._Hom_(Y)._from_user(f()) for X, Y, f in parts))

    def _underlying(self) -> Retraction:
        return self._plain


class _Composite(_StepwiseRetraction):
    def __init__(self, parts: Iterable[Retraction]) -> None:
        # A flat list, so that a long chain of reductions needs no deep recursion.
        self._parts: list[Retraction] = [
            part for R in parts for part in (R._parts if isinstance(R, _Composite) else [R])
        ]
        super().__init__(self._parts[0]._domain, self._parts[-1]._codomain, self._sum_of_homotopies)

    def _underlying(self) -> Retraction:
        return _Composite(R.forget() for R in self._parts)

    def _push(self, f: GradedMap) -> GradedMap:
        return reduce(lambda g, R: R.push(g), self._parts, f)

    def _pull(self, f: GradedMap) -> GradedMap:
        return reduce(lambda g, R: R.pull(g), self._parts, f)

    def _sum_of_homotopies(self) -> GradedMap:
        r = i = self._domain.identity()
        h = r.parent().zero()
        for R in self._parts:
            h += i * R.homotopy() * r
            r, i = R.push(r), R.pull(i)
        return h
