r"""
The local pictures of the moves.

A picture is first a *shadow*, drawn with the axis upright. Its edges are letters: lower case in
the right half, upper case for their mirror images, and digits for those that cross the axis. Its
strands lie in numbered *layers*, and layer `-k` is the mirror image of layer `k`. Every order of
the layers by height gives one variant of a move; in an involutive move τ must negate the heights.

EXAMPLES::

    sage: from sage_khinv.moves.rules import RULES
    sage: [len(RULES[kind]) for kind in ("RIII", "M1", "M2", "M3")]
    [6, 2, 4, 8]
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from itertools import permutations
from typing import NamedTuple

from ..diagrams.diagram import BOUNDARY, Diagram


def mirror_edge(edge: int) -> int:
    """Return the mirror image of an edge of a picture."""
    return ord(chr(edge).swapcase())


def is_on_left(edge: int) -> bool:
    """Return whether an edge of a picture lies in its left half."""
    return chr(edge).isupper()


class LocalTangle(NamedTuple):
    """An unoriented tangle. Each crossing starts from one end of its under-strand."""

    crossings: tuple[tuple[int, ...], ...]
    ends: tuple[int, ...]
    loops: tuple[int, ...] = ()

    def reflected(self) -> LocalTangle:
        """Return the image under τ, with the same names for the edges."""
        return LocalTangle(
            tuple((b, a, d, c) for a, b, c, d in self.crossings), self.ends[::-1], self.loops
        )

    def entry(self) -> int:
        """Return the corner at which the axis enters the first crossing, beside the left half."""
        edges = self.crossings[0]
        return next(
            k for k, e in enumerate(edges) if is_on_left(e) and edges[k - 3] == mirror_edge(e)
        )


class Rule(NamedTuple):
    """One variant of a move, in one direction."""

    before: LocalTangle
    after: LocalTangle

    def reflected(self) -> Rule:
        """Return the image under τ."""
        return Rule(self.before.reflected(), self.after.reflected())

    def inverse(self) -> Rule:
        """Return the rule read backwards."""
        return Rule(self.after, self.before)


@cache
def unoriented(picture: LocalTangle) -> Diagram:
    """Return the plane graph of ``picture``: a diagram that has no signs."""
    return Diagram(picture.crossings, (), picture.loops, picture.ends, check=False)


@cache
def oriented(picture: LocalTangle, inward: tuple[bool, ...]) -> Diagram | None:
    """Return ``picture`` with strands that enter at the ends ``inward``, if it has such."""
    graph = unoriented(picture)
    heads = set()
    for k, enters in enumerate(inward):
        arrivals = graph.strand((BOUNDARY, k))
        if inward[arrivals[-1][1]] == enters:
            return None
        if enters:
            heads.update(arrivals)
    return graph.oriented(heads)


class _Shadow(NamedTuple):
    """Ends from the bottom right, and crossings with the layers of slots 0, 2 and of slots 1, 3."""

    ends: str
    crossings: Mapping[str, tuple[int, int]]

    def upside_down(self) -> _Shadow:
        half = len(self.ends) // 2
        crossings = {edges.swapcase(): layers for edges, layers in self.crossings.items()}
        return _Shadow((self.ends[half:] + self.ends[:half]).swapcase(), crossings)

    def lifted(self, height: Mapping[int, int]) -> LocalTangle:
        crossings = [
            edges if height[first] < height[second] else edges[1:] + edges[0]
            for edges, (first, second) in self.crossings.items()
        ]
        return LocalTangle(
            tuple(tuple(map(ord, edges)) for edges in crossings), tuple(map(ord, self.ends))
        )


# In each shadow with crossings, the first crossing is on the axis.
_ARC = _Shadow("00", {})
_KINK = _Shadow("aA", {"Aa11": (1, -1)})
_UPRIGHT_ARCS = _Shadow("aaAA", {})
_LEVEL_ARCS = _Shadow("0110", {})
_BIGON = _Shadow("abBA", {"AacC": (1, -1), "CcbB": (-1, 1)})
_CROSSING = _Shadow("abBA", {"AabB": (1, -1)})
_TWO_BIGONS = _Shadow("abBA", {"CcdD": (-1, 1), "ACDB": (1, -1), "cabd": (1, -1)})
_TRIANGLE = _Shadow("abcCBA", {"DdcC": (1, -1), "A0DB": (1, 0), "abd0": (-1, 0)})
_FOUR_STRANDS = _Shadow(
    "abcdDCBA",
    {
        "AaeE": (2, -2),
        "FfgG": (1, -1),
        "ebhf": (2, -1),
        "EFHB": (-2, 1),
        "ghcd": (1, 2),
        "GDCH": (-1, -2),
    },
)


def _variants(before: _Shadow, after: _Shadow, symmetric: bool) -> tuple[Rule, ...]:
    layers = sorted({layer for pair in after.crossings.values() for layer in pair})
    heights = [dict(zip(layers, order, strict=True)) for order in permutations(layers)]
    return tuple(
        Rule(before.lifted(height), after.lifted(height))
        for height in heights
        if not symmetric or all(height[-layer] == -height[layer] for layer in layers)
    )


def _both_ways(rules: tuple[Rule, ...]) -> tuple[Rule, ...]:
    return (*rules, *(rule.inverse() for rule in rules))


KINKS = _variants(_ARC, _KINK, symmetric=True)
BIGONS = _variants(_UPRIGHT_ARCS, _BIGON, symmetric=True)  # the left arc on top, then the right
SADDLE = Rule(_UPRIGHT_ARCS.lifted({}), _LEVEL_ARCS.lifted({}))
BIRTH = Rule(LocalTangle((), ()), LocalTangle((), (), (ord("0"),)))

RULES: dict[str, tuple[Rule, ...]] = {
    "RI": _both_ways(KINKS),
    "RII": _both_ways(BIGONS),
    "RIII": _variants(_TRIANGLE, _TRIANGLE.upside_down(), symmetric=False),
    "M1": _variants(_TRIANGLE, _TRIANGLE.upside_down(), symmetric=True),
    "M2": _both_ways(_variants(_CROSSING, _TWO_BIGONS, symmetric=True)),
    "M3": _variants(_FOUR_STRANDS, _FOUR_STRANDS.upside_down(), symmetric=True),
    "birth": (BIRTH,),
    "death": (BIRTH.inverse(),),
    "saddle": (SADDLE, SADDLE.inverse()),
}
RULES.update(IR1=RULES["RI"], IR2=RULES["RII"], IR3=RULES["RIII"], R1=RULES["RI"], R2=RULES["RII"])

INVOLUTIVE_KINDS = ("IR1", "IR2", "IR3", "R1", "R2", "M1", "M2", "M3", "I")
ORDINARY_KINDS = ("RI", "RII", "RIII", "I")
MORSE_KINDS = ("birth", "death", "saddle")
