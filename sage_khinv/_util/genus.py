"""The bound on the equivariant slice genus that a knot's triangle of the s_{A,B} gives."""

from collections.abc import Sequence
from typing import NamedTuple


class Bound(NamedTuple):
    """``value`` is s_{A,B}, the first of the greatest absolute value, by B and then by A."""

    genus: int
    A: int
    B: int
    value: int
    isotopy_genus: int  # the bound from B ≤ 2, which holds for isotopy-equivariant surfaces too

    def describe(self) -> str:
        """Say where the bound comes from, and what it bounds."""
        if not self.genus:
            return "every value is 0"
        scope = "also" if self.genus == self.isotopy_genus else "not"
        return (
            f"by s_{{{self.A},{self.B}}} = {self.value}; {scope} for the isotopy-equivariant genus"
        )


def genus_bound(levels: Sequence[Sequence[int]]) -> Bound:
    """Return the bound, where ``levels[B - 1][A]`` is s_{A,B}."""
    places = [(A, B, int(s)) for B, row in enumerate(levels, 1) for A, s in enumerate(row)]
    A, B, value = max(places, key=lambda place: abs(place[2]))
    isotopy = max(abs(s) for _, depth, s in places if depth <= 2)
    return Bound(abs(value) // 2, A, B, value, isotopy // 2)
