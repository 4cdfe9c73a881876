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

from collections.abc import Callable
from functools import cache
from typing import Any

from sage.all import SageObject

from . import display, saving
from ._data.elimination import Record
from .category import Morphism


class Retraction(SageObject):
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

    def __init__(self, retraction: Any, inclusion: Any, homotopy: Any, check: bool = True) -> None:
        if not (isinstance(retraction, Morphism) and hasattr(retraction, "boundary")):
            raise ValueError("a retraction consists of maps between complexes")
        source, target = retraction.domain(), retraction.codomain()
        i, h = target._Hom_(source)(inclusion), source._Hom_(source)(homotopy)
        self._define(source, target, lambda: retraction, lambda: i, lambda: h)
        if check:
            self._test_identities()

    def _define(self, domain: Any, codomain: Any, *maps: Callable[[], Any]) -> None:
        self._domain, self._codomain = domain, codomain
        self._retraction, self._inclusion, self._homotopy = map(cache, maps)

    def domain(self) -> Any:
        """Return the complex before the reduction."""
        return self._domain

    def codomain(self) -> Any:
        """Return the complex after the reduction."""
        return self._codomain

    def retraction(self) -> Any:
        """Return `r`, from the domain to the codomain."""
        return self._retraction()

    def inclusion(self) -> Any:
        """Return `i`, from the codomain to the domain."""
        return self._inclusion()

    def homotopy(self) -> Any:
        """Return `h`, on the domain."""
        return self._homotopy()

    def maps(self) -> tuple[Any, Any, Any]:
        """Return `r`, `i` and `h`."""
        return self.retraction(), self.inclusion(), self.homotopy()

    def push(self, f: Any) -> Any:
        """Return `r f`, say for a Lee cycle ``f``. After a reduction this does not build `r`."""
        return self._for(f).retraction() * f

    def __call__(self, f: Any) -> Any:
        """The same as :meth:`push`."""
        return self.push(f)

    def pull(self, f: Any) -> Any:
        """Return `f i`. After a reduction this does not build `i`."""
        return f * self._for(f).inclusion()

    def _for(self, f: Any) -> Retraction:
        """An ordinary map passes through the ordinary retraction under an equivariant one."""
        if not isinstance(f, Morphism):
            raise ValueError(f"{f!r:.40} is not a map between complexes")
        return self if hasattr(f, "pair") else self.forget()

    def forget(self) -> Retraction:
        """Return the retraction of the underlying ordinary complexes."""
        if not hasattr(self._domain, "complex"):
            return self
        return self._image(self._domain.complex(), self._codomain.complex(), lambda u: u.forget())

    def tau(self) -> Retraction:
        """Return the image of an ordinary retraction under the half turn τ."""
        return self._image(self._domain.tau(), self._codomain.tau(), lambda f: f.tau())

    def cone(self) -> Retraction:
        r"""Return the image under `\mathcal{Q}` of a retraction of closed τ-complexes."""
        if not hasattr(self._domain, "complex"):
            raise ValueError("the cone functor Q applies to τ-complexes only")
        if self.retraction().pair()[1] or self.inclusion().pair()[1]:
            raise ValueError("Q keeps a retraction only if its two maps are strictly τ-equivariant")
        return self._image(self._domain.cone(), self._codomain.cone(), lambda u: u.cone())

    def _image(self, domain: Any, codomain: Any, functor: Callable[[Any], Any]) -> Retraction:
        return LazyRetraction(
            domain,
            codomain,
            lambda: functor(self.retraction()),
            lambda: functor(self.inclusion()),
            lambda: functor(self.homotopy()),
        )

    def __mul__(self, first: Retraction) -> Retraction:
        if not isinstance(first, Retraction):
            return NotImplemented
        if first._codomain is not self._domain:
            raise ValueError(
                "the retractions do not compose: the first does not end where the second starts"
            )
        return _Composite(first, self)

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
        return (
            isinstance(other, Retraction)
            and (self._domain, self._codomain) == (other._domain, other._codomain)
            and self.maps() == other.maps()
        )

    def __hash__(self) -> int:
        return hash((self._domain, self._codomain))

    def _repr_(self) -> str:
        size = display.count(len(self._domain), "summand")
        return f"Retraction from {size} onto {len(self._codomain)} in {self._domain.category()}"

    def _latex_(self) -> str:
        sides = (rf"\left\{{{C._latex_()}\right\}}" for C in (self._domain, self._codomain))
        return r" \rightleftarrows ".join(sides)

    def plot(self, **options: Any) -> Any:
        """Return a picture of the complex before and after."""
        from ..drawing import side_by_side

        return side_by_side([self._domain.plot(**options), "→", self._codomain.plot(**options)])

    def __reduce__(self) -> tuple[Any, ...]:
        return saving.reduction(self)


class LazyRetraction(Retraction):
    """A retraction given by functions that return its three maps."""

    def __init__(self, domain: Any, codomain: Any, *maps: Callable[[], Any]) -> None:
        self._define(domain, codomain, *maps)


class RecordedRetraction(Retraction):
    """A retraction given by the record of its deloopings and eliminations."""

    def __init__(self, domain: Any, codomain: Any, record: Record) -> None:
        self._record = record
        self._define(
            domain,
            codomain,
            lambda: domain._Hom_(codomain)._new(
                record.push(domain.identity()._matrix, record.objects)
            ),
            lambda: codomain._Hom_(domain)._new(
                record.pull(domain.identity()._matrix, record.objects)
            ),
            lambda: domain._Hom_(domain)._new(record.homotopy()),
        )

    def push(self, f: Any) -> Any:
        if not isinstance(f, Morphism) or f.codomain() is not self._domain:
            return super().push(f)
        source = f.domain()
        return source._Hom_(self._codomain)._new(self._record.push(f._matrix, source._objects))

    def pull(self, f: Any) -> Any:
        if not isinstance(f, Morphism) or f.domain() is not self._domain:
            return super().pull(f)
        target = f.codomain()
        return self._codomain._Hom_(target)._new(self._record.pull(f._matrix, target._objects))


class StrictRetraction(Retraction):
    """A retraction of τ-complexes whose three maps commute with τ."""

    def __init__(self, domain: Any, codomain: Any, underlying: Retraction) -> None:
        self._underlying = underlying
        self._define(
            domain,
            codomain,
            lambda: domain._Hom_(codomain)(underlying.retraction(), 0),
            lambda: codomain._Hom_(domain)(underlying.inclusion(), 0),
            lambda: domain._Hom_(domain)(underlying.homotopy(), 0),
        )

    def forget(self) -> Retraction:
        return self._underlying

    def push(self, f: Any) -> Any:
        return super().push(f) if hasattr(f, "pair") else self._underlying.push(f)

    def pull(self, f: Any) -> Any:
        return super().pull(f) if hasattr(f, "pair") else self._underlying.pull(f)


class _Composite(Retraction):
    def __init__(self, first: Retraction, second: Retraction) -> None:
        # A flat list, so that a long chain of reductions needs no deep recursion.
        self._factors: list[Retraction] = [
            factor for R in (first, second) for factor in getattr(R, "_factors", [R])
        ]
        identity = first._domain.identity
        self._define(
            first._domain,
            second._codomain,
            lambda: self.push(identity()),
            lambda: self.pull(identity()),
            self._sum_of_homotopies,
        )

    def push(self, f: Any) -> Any:
        for factor in self._factors:
            f = factor.push(f)
        return f

    def pull(self, f: Any) -> Any:
        for factor in self._factors:
            f = factor.pull(f)
        return f

    def _sum_of_homotopies(self) -> Any:
        r = i = self._domain.identity()
        h = r.parent().zero()
        for factor in self._factors:
            h += i * factor.homotopy() * r
            r, i = factor.push(r), factor.pull(i)
        return h
