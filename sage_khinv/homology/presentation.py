"""
Linear algebra in a direct sum of cyclic modules: relations, coordinates and subquotients.

A presentation is a complex of length one, so all of it is read off Smith normal forms.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from sage.all import Parent
from sage.structure.element import ModuleElement

from .coefficients import Coefficients, Homogeneous, Vector
from .smith import SmithForm


def _smith_form(
    scalars: Coefficients, generators: Mapping[int, tuple[int, int]], images: Sequence[Homogeneous]
) -> SmithForm:
    """
    Diagonalize the map that sends the generator ~k of a free module to ``images[k]``.

    A degree i becomes 2i in the target and 2i − 1 in the source, which keeps the two apart.
    """
    degrees = {x: (2 * i, q) for x, (i, q) in generators.items()}
    degrees |= {~k: (2 * i - 1, q) for k, (i, q, _) in enumerate(images)}
    return SmithForm(scalars, degrees, {~k: image.vector for k, image in enumerate(images)})


class Span:
    """The combinations of some homogeneous ``vectors`` of a module, modulo its ``relations``."""

    def __init__(
        self, module: Parent, vectors: Sequence[Homogeneous], relations: Sequence[Homogeneous] = ()
    ) -> None:
        self._scalars = scalars = module._coefficients
        self._vectors = vectors
        images = [*vectors, *relations]
        # The summands that none of the vectors touches play no part, and there can be millions.
        touched = {k: module._row_of(k) for image in images for k in image.vector}
        for k, (i, q, order, _) in touched.items():
            for drop, c in scalars.terms(scalars.annihilator(order)).items():
                images.append(Homogeneous(i, q - drop, {k: c}))
        self._smith = _smith_form(scalars, {k: row[:2] for k, row in touched.items()}, images)

    def _among_vectors(self, combination: Vector) -> Vector:
        return {~x: c for x, c in combination.items() if ~x < len(self._vectors)}

    def syzygies(self) -> list[Homogeneous]:
        """Return generators of the combinations that vanish."""
        return [
            Homogeneous((s.i + 1) // 2, s.q, self._among_vectors(self._smith.cycle_of(s)))
            for s in self._smith.summands
            if s.i % 2
        ]

    def solve(self, target: ModuleElement, source: Parent, shift: int = 0) -> ModuleElement | None:
        """
        Return an element of ``source`` that maps to ``target``, or None if there is none.

        The generators of ``source`` map to the vectors, and that raises q by ``shift``.
        """
        total = source.zero()
        for _, q, vector in target._parts():
            if (combination := self._smith.preimage(q, vector)) is None:
                return None
            total += source._homogeneous(q - shift, self._among_vectors(combination))
        return total

    def cyclic_generators(self) -> Iterator[tuple[int, Homogeneous]]:
        """Iterate over the order and a generator of each cyclic summand of the span, sorted."""
        degrees = {k: vector[:2] for k, vector in enumerate(self._vectors)}
        smith = _smith_form(self._scalars, degrees, self.syzygies())
        for summand in smith.summands:
            if summand.i % 2 == 0:
                total: Vector = {}
                for k, c in smith.cycle_of(summand).items():
                    self._scalars.add_multiple(total, c, self._vectors[k].vector)
                yield summand.order, Homogeneous(summand.i // 2, summand.q, total)
