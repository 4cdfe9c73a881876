"""D(Ω_s, Ω_a, τΩ_a): a symmetric planar arc diagram acting on τ-complexes and their maps."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import product
from typing import Any

from ._data import surfaces
from ._data.matrices import Matching
from .category import TangleMorphism, TangleObject
from .kob import TangleComplex
from .maps import ComplexMap
from .retraction import LazyRetraction, Retraction
from .tau_complex import TauComplex, TauMatchedComplex
from .tau_maps import TauMap


def end_of(x: Any, which: str = "domain") -> TangleObject:
    """Return the domain or codomain of an input. An object stands for its identity."""
    x = x[0] if isinstance(x, tuple) and x else x
    return getattr(x, which)() if isinstance(x, (TangleMorphism, Retraction)) else x


class SymmetricGluing:
    """A symmetric planar arc diagram. A list of *factors* fills the centre and one side."""

    def __init__(self, diagram: Any, on_axis: int) -> None:
        self.diagram, self.on_axis = diagram, on_axis
        self.disk_image, self.arc_image = diagram._arcs.symmetry(on_axis)

    def glue(self, inputs: Sequence[Any]) -> TauComplex | TauMap | Retraction:
        """Return the τ-complex, or the composite of what each map or retraction induces."""
        factors = [end_of(x) for x in inputs]
        for k, C in enumerate(factors):
            if k < self.on_axis and not isinstance(C, TauComplex):
                raise ValueError(f"input {k} is on the axis, so it must come from a τ-complex")
            if k >= self.on_axis and not isinstance(C, TangleComplex):
                raise ValueError(f"input {k} is off the axis, so it must come from Kob")
        moving = [k for k, x in enumerate(inputs) if x is not factors[k]]
        if len({isinstance(inputs[k], Retraction) for k in moving}) > 1:
            raise ValueError("retractions and maps cannot be glued together")
        induced: list[Any] = []
        for k in moving:
            x = inputs[k]
            if isinstance(x, Retraction):
                induced.append(self._retraction(list(factors), k, x))
            else:
                induced.append(self._map(factors, k, x, check=True))
            factors[k] = end_of(x, "codomain")
        return reduce(lambda f, g: g * f, induced) if induced else self.complex(factors)

    def _filling(self, factors: Sequence[Any]) -> list[Any]:
        side = factors[self.on_axis :]
        return [*(A._complex for A in factors[: self.on_axis]), *side, *(C.tau() for C in side)]

    def _matching(self, filling: Sequence[TangleComplex], central: Sequence[Any]) -> Matching:
        """Exchange the two sides, and apply the ``central`` matchings if there are any."""
        gluing = self.diagram._gluing(filling)
        matchings: list[Matching] = [*central, *[{}] * len(filling)]
        choices = [
            [(a, X, *j.get(a, (a, tuple(range(X.circles))))) for a, (_, _, X) in C._objects.items()]
            for C, j in zip(filling, matchings)
        ]
        circles: dict[Any, tuple[int, ...]] = {}
        matching: Matching = {}
        for choice in product(*choices):
            labels, inputs, partners, moved = zip(*choice) if choice else ((),) * 4
            if (inputs, moved) not in circles:
                circles[inputs, moved] = gluing.reflected_circles(
                    inputs, self.disk_image, self.arc_image, moved
                )
            matching[labels] = (tuple(partners[k] for k in self.disk_image), circles[inputs, moved])
        return matching

    def _reordered(self, inputs: Sequence[Any], target: TangleComplex) -> ComplexMap:
        """Return R ∘ D(inputs), into τ of ``target``. The central inputs end at τ-images."""
        f = self.diagram._map(inputs)
        matching = self._matching([end_of(x, "codomain") for x in inputs], ())
        tubes = {
            a: {b: surfaces.cylinders(f._algebra, moved)} for a, (b, moved) in matching.items()
        }
        return f.codomain()._Hom_(target.tau())._new(tubes) * f

    def _twisted(self, factors: Sequence[Any]) -> list[Any]:
        """Return the inputs of D(i_s, I, I)."""
        central = [A.isomorphism() for A in factors[: self.on_axis]]
        return central + self._filling(factors)[self.on_axis :]

    def complex(self, factors: Sequence[Any]) -> TauComplex:
        """Return the glued τ-complex."""
        filling, central = self._filling(factors), factors[: self.on_axis]
        C = self.diagram._complex(filling)
        if all(isinstance(A, TauMatchedComplex) for A in central):
            return TauMatchedComplex._matched(
                C, self._matching(filling, [A._matching for A in central])
            )
        return TauComplex._unchecked(C, self._reordered(self._twisted(factors), C))

    def _map(self, factors: Sequence[Any], k: int, x: Any, check: bool = False) -> TauMap:
        """Return what ``x``, in place of factor ``k``, induces: the four cases of the paper."""
        source = self.complex(factors)
        target = self.complex([*factors[:k], end_of(x, "codomain"), *factors[k + 1 :]])
        homset, mirror = source._Hom_(target), self.disk_image[k]

        def replaced(inputs: list[Any], here: Any, there: Any) -> list[Any]:
            inputs[mirror], inputs[k] = there, here
            return inputs

        def plain(here: Any, there: Any = None) -> ComplexMap:
            return self.diagram._map(replaced(self._filling(factors), here, there))

        def twisted(here: Any, there: Any = None) -> ComplexMap:
            return self._reordered(replaced(self._twisted(factors), here, there), target._complex)

        if isinstance(x, TauMap):
            f, F = x.pair()
            return homset(plain(f), twisted(F) if F else 0)
        if isinstance(x, ComplexMap):
            if check:
                x._require_chain_map()
            return homset(plain(x, x.tau()), 0)
        if len(x) != 3 or not all(isinstance(f, ComplexMap) for f in x):
            raise ValueError("a homotopy off the axis is a triple (h, f, g) with f - g = [d, h]")
        h, f, g = x
        if check:
            f._require_chain_map()
            f.homotopy(g, h)
        return homset(plain(h, f.tau()) + plain(g, h.tau()), twisted(h, h.tau()))

    def _retraction(self, before: list[Any], k: int, R: Retraction) -> Retraction:
        after = [*before[:k], R.codomain(), *before[k + 1 :]]

        def homotopy() -> TauMap:
            if k < self.on_axis:
                return self._map(before, k, R.homotopy())
            ends = (R.inclusion() * R.retraction(), R.domain().identity())
            return self._map(before, k, (R.homotopy(), *ends))

        return LazyRetraction(
            self.complex(before),
            self.complex(after),
            lambda: self._map(before, k, R.retraction()),
            lambda: self._map(after, k, R.inclusion()),
            homotopy,
        )
