r"""
The strong inversions of a connected sum.

By Sakuma's decomposition theorem ("On strongly invertible knots", 1986), a *directed* strongly
invertible knot is, in one way only, the sum of a sequence of directed prime knots along the axis,
and of a multiset of oriented prime knots, each paired with its reverse off the axis. To forget the
direction is to divide by a group of order 4, which runs the half-axis backwards or takes the
other half.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import reduce
from itertools import product
from typing import NamedTuple

from ..diagrams.constructions import concordance_inverse, connected_sum, flip_sum
from ..diagrams.diagram import Diagram
from ..diagrams.families import torus
from ..diagrams.involution import InvolutiveDiagram
from . import geometry, hyperbolic
from .errors import IncompleteSearchError
from .summands import HyperbolicKnot, TorusKnot

MOST_CLASSES = 1000

# A direction is two bits: which end the half-axis starts from, and which half it is.
_BACKWARDS, _OTHER_HALF = 1, 2

Kind = tuple[str, int, int]
_OnAxis = tuple[int, int, int]  # the prime, its class and its direction
_Class = tuple[tuple[_OnAxis, ...], tuple[int, ...]]


class _Prime(NamedTuple):
    copies: int
    inversions: list[InvolutiveDiagram]
    stabilizer: int  # the change of direction that a symmetry undoes, or 0
    diagram: Diagram


def kind(summand: TorusKnot | HyperbolicKnot) -> Kind:
    """Return a complete invariant of an unoriented prime knot."""
    return ("", *summand) if isinstance(summand, TorusKnot) else (summand.form.signature, 0, 0)


def oriented_kind(summand: TorusKnot | HyperbolicKnot) -> Kind:
    """Return a complete invariant of an oriented prime knot."""
    if isinstance(summand, TorusKnot):
        return kind(summand)
    return (geometry.encode(summand.form.triangulation, oriented=True), 0, 0)


def prime_inversions(summand: TorusKnot | HyperbolicKnot) -> hyperbolic.Inversions:
    """Return the strong inversions of a prime knot."""
    if isinstance(summand, TorusKnot):
        return hyperbolic.Inversions([torus(*summand)], summand.p * summand.q % 2 == 0)
    return hyperbolic.inversions(summand.form.signature)


def _prime(copies: list[TorusKnot | HyperbolicKnot]) -> _Prime | None:
    """Describe the copies of one prime; ``None`` if they can be neither kept nor paired off."""
    first = min(copies, key=oriented_kind)
    diagrams, has_period_two = prime_inversions(first)
    if diagrams:
        # The half turn exchanges the fixed points. If it acts freely it rotates the axis.
        free = 0 if has_period_two else _OTHER_HALF
        stabilizer = 0 if has_period_two is None else _BACKWARDS | free
        return _Prime(len(copies), diagrams, stabilizer, diagrams[0].diagram)
    assert isinstance(first, HyperbolicKnot)
    if 2 * Counter(map(oriented_kind, copies))[oriented_kind(first)] != len(copies):
        return None
    return _Prime(len(copies), [], 0, first.diagram)


def _sequences(primes: list[_Prime], left: tuple[int, ...]) -> Iterator[tuple[_OnAxis, ...]]:
    """Iterate in order over the sequences with ``left[i]`` directed copies of each prime."""
    if not any(left):
        yield ()
    for i, prime in enumerate(primes):
        if left[i]:
            directions = [d for d in range(4) if d <= d ^ prime.stabilizer]
            rest = (*left[:i], left[i] - 1, *left[i + 1 :])
            for c, d in product(range(len(prime.inversions)), directions):
                yield from (((i, c, d), *tail) for tail in _sequences(primes, rest))


def _redirected(primes: list[_Prime], found: _Class, change: int) -> _Class:
    sequence, pairs = found
    sequence = tuple(
        (i, c, min(d ^ change, d ^ change ^ primes[i].stabilizer)) for i, c, d in sequence
    )
    if change & _BACKWARDS:
        # A knot tied in the quotient arc is reversed with the arc.
        pairs = tuple(n if p.inversions else p.copies // 2 - n for p, n in zip(primes, pairs))
        sequence = sequence[::-1]
    return sequence, pairs


def _classes(primes: list[_Prime]) -> Iterator[_Class]:
    """
    Iterate over the classes, as a sequence along the axis and a number for each prime.

    For an invertible prime that is the number of pairs. All copies of any other come in pairs,
    and it is the number of those in which the first is reversed.
    """
    for pairs in product(*(range(prime.copies // 2 + 1) for prime in primes)):
        left = tuple(p.copies - 2 * n if p.inversions else 0 for p, n in zip(primes, pairs))
        for sequence in _sequences(primes, left):
            found = (sequence, pairs)
            if all(found <= _redirected(primes, found, change) for change in (1, 2, 3)):
                yield found


def _directed(knot: InvolutiveDiagram, direction: int) -> InvolutiveDiagram:
    """Return ``knot`` with labels and an orientation that make ``direction`` its default one."""
    if direction & _OTHER_HALF:
        knot = knot.reverse().standardized()
    return concordance_inverse(knot).mirror() if direction & _BACKWARDS else knot


def _build(primes: list[_Prime], found: _Class) -> InvolutiveDiagram:
    sequence, pairs = found
    parts = [_directed(primes[i].inversions[c], d) for i, c, d in sequence]
    for prime, n in zip(primes, pairs):
        parts += [flip_sum(prime.diagram.reverse())] * n
        if not prime.inversions:
            parts += [flip_sum(prime.diagram)] * (prime.copies // 2 - n)
    return reduce(connected_sum, parts)


def sum_inversions(summands: list[TorusKnot | HyperbolicKnot]) -> list[InvolutiveDiagram]:
    """Return one diagram for each class of strong inversions of a sum of two or more primes."""
    primes = []
    for name in sorted(set(map(kind, summands))):
        try:
            prime = _prime([summand for summand in summands if kind(summand) == name])
        except IncompleteSearchError as error:
            raise IncompleteSearchError(f"for one of the knot's summands: {error}", []) from None
        if prime is None:
            return []
        primes.append(prime)
    found: list[InvolutiveDiagram] = []
    for one in _classes(primes):
        if len(found) == MOST_CLASSES:
            raise IncompleteSearchError(
                f"this sum of {len(summands)} primes has more than {MOST_CLASSES} classes of "
                "strong inversions; build the one you want with connected_sum and flip_sum",
                found,
            )
        found.append(_build(primes, one))
    return found
