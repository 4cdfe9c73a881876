r"""
Closed braids, torus links and two-bridge knots.

EXAMPLES::

    sage: from sage_khinv.diagrams.families import torus
    sage: K = torus(3, 5)
    sage: K.is_strongly_invertible(), K.diagram.writhe()
    (True, 10)
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd

from .._util.checks import as_integer, check_crossing_count
from .diagram import Diagram
from .involution import InvolutiveDiagram, symmetries
from .quotients.curves import Curves, turn
from .quotients.halves import read_off


def _weave(curves: Curves, word: Sequence[int], ends: list[int]) -> None:
    """Continue the stubs ``ends`` upwards through a braid; letter `i` crosses `i - 1` and `i`."""
    for letter in word:
        i = abs(letter)
        south_east = curves.new_vertex() + (letter < 0)
        curves.join(ends[i], south_east)
        curves.join(ends[i - 1], turn(south_east, 3))
        ends[i], ends[i - 1] = turn(south_east, 1), turn(south_east, 2)


def _open_braid(word: Sequence[int], strands: int) -> tuple[Curves, list[int], list[int]]:
    """Return a braid in which each strand has a crossing, with its bottom and its top stubs."""
    curves = Curves()
    feet = [curves.new_vertex() for _ in range(strands)]
    tops = feet[:]
    _weave(curves, word, tops)
    return curves, [curves.cut(foot) for foot in feet], tops


def braid_closure(word: Sequence[int]) -> Diagram:
    """Return the closure of a braid in which each generator up to the greatest occurs."""
    if not word:
        return Diagram((), (), (1,))
    check_crossing_count(len(word))
    letters = set(map(abs, word))
    if 0 in letters:
        raise ValueError(
            "0 is not a letter of a braid: the generators are 1, 2, ... and -1, -2, ..."
        )
    if len(letters) < max(letters):
        raise ValueError("this braid misses a generator, so it closes to a link and not to a knot")
    curves, bottoms, tops = _open_braid(word, max(letters) + 1)
    for bottom, top in zip(bottoms, tops):
        curves.join(bottom, top)
    return read_off(curves, tops)[0]


def torus(p: int, q: int) -> InvolutiveDiagram:
    """Return the torus link `T(p, q)`, positive if `pq > 0`, with its strong inversion."""
    p, q = as_integer(p, "p"), as_integer(q, "q")
    if p == 0 or q == 0:
        raise ValueError("a torus link needs p and q other than 0")
    strands, turns = sorted((abs(p), abs(q)))
    if strands == 1:
        return InvolutiveDiagram(Diagram((), (), (1,)), {1: 1})
    check_crossing_count((strands - 1) * turns)
    # Layers of even and of odd letters alternate, so the word reads the same backwards. The axis
    # runs along the first layer, which the first strand passes by in edge 1.
    layers = [*range(2, strands, 2), *range(1, strands, 2)]
    diagram = braid_closure([i if p * q > 0 else -i for i in layers] * turns)
    return next(K for K in symmetries(diagram, axis=1) if K.is_strongly_invertible()).standardized(
        1
    )


def two_bridge_diagram(p: int, q: int) -> Diagram:
    """Return the alternating diagram of the two-bridge knot `p/q`, where `p/1` is `T(2, p)`."""
    p, q = as_integer(p, "p"), as_integer(q, "q")
    if p % 2 == 0:
        raise ValueError(f"a two-bridge knot needs an odd p; p = {p} gives a link")
    if gcd(p, q) != 1:
        raise ValueError(f"a two-bridge knot needs p and q coprime, not {p} and {q}")
    p, q = abs(p), (q if p > 0 else -q) % abs(p)
    if p == 1:
        return Diagram((), (), (1,))
    terms = []
    while q:
        terms.append(p // q)
        p, q = q, p % q
    if len(terms) % 2 == 0:
        terms[-1:] = [terms[-1] - 1, 1]
    check_crossing_count(sum(terms))
    word = [letter for k, a in enumerate(terms) for letter in [-1 if k % 2 else 2] * a]
    curves = Curves()
    cups = [curves.new_vertex() for _ in range(2)]
    ends = [cups[0], cups[0] + 2, cups[1], cups[1] + 2]
    _weave(curves, word, ends)
    curves.join(ends[0], ends[1])
    curves.join(ends[2], ends[3])
    curves.erase([cup + 1 for cup in cups])
    return read_off(curves, [len(curves.label) - 1])[0]
