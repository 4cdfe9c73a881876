r"""
The strong inversions of a knot, from those of its summands and companions.

By Sakuma's decomposition theorem ("On strongly invertible knots", 1986), a *directed* strongly
invertible knot is, in one way only, the sum of a sequence of directed prime knots along the axis,
and of a multiset of oriented prime knots, each paired with its reverse off the axis. To forget the
direction is to divide by a group of order 4, which runs the half-axis backwards or takes the
other half.

The four directions are also the four fixed points on a torus around the knot, where the group acts
by half a longitude and half a meridian. So they are the ways to glue the inversion of a pattern to
that of its companion. Two ways give one class just if symmetries of the two sides undo the change.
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
from ..diagrams.satellites import cable, whitehead_double
from . import geometry
from .errors import IncompleteSearchError
from .hyperbolic import HalfTurns
from .splitting import Cable, TorusKnot
from .summands import HyperbolicKnot, PrimeKnot, SatelliteKnot

MOST_CLASSES = 1000

# A direction is two bits: which end the half-axis starts from, and which half it is.
_BACKWARDS, _OTHER_HALF = 1, 2

Kind = tuple[str, int, int]
_OnAxis = tuple[int, int, int]  # the prime, its class and its direction
_Class = tuple[tuple[_OnAxis, ...], tuple[int, ...]]


class Inversion(NamedTuple):
    """A class of strong inversions, with the changes of direction that its symmetries undo."""

    diagram: InvolutiveDiagram
    stabilizer: set[int]

    def least(self, direction: int) -> int:
        """Return the least direction that is equivalent to ``direction``."""
        return min(direction ^ change for change in self.stabilizer)


class _Prime(NamedTuple):
    copies: int
    inversions: list[Inversion]
    diagram: Diagram


def kind(summand: PrimeKnot) -> Kind:
    """Return a complete invariant of an unoriented prime knot that has a strong inversion."""
    if isinstance(summand, SatelliteKnot):
        name = f"{type(summand.pattern).__name__}{sorted(map(kind, summand.companion))}"
        return (name, summand.pattern[0], summand.pattern[1])
    return ("", *summand) if isinstance(summand, TorusKnot) else (summand.form.signature, 0, 0)


def oriented_kind(summand: HyperbolicKnot) -> str:
    """Return a complete invariant of an oriented hyperbolic knot."""
    return geometry.encode(summand.form.triangulation, oriented=True)


def _half_of(meridians: int, longitudes: int) -> int:
    """Return the change of direction by a shift through half of a curve around the knot."""
    return meridians % 2 * _OTHER_HALF | longitudes % 2 * _BACKWARDS


def _of_satellite(knot: SatelliteKnot) -> list[Inversion]:
    pattern = knot.pattern
    # The pattern has one more half turn, which shifts the companion's torus and its own.
    if isinstance(pattern, Cable):
        outside, inside = _half_of(pattern.q, pattern.p), _half_of(pattern.p * pattern.q, 1)
    else:
        outside, inside = _OTHER_HALF, _BACKWARDS
    try:
        companions = inversions(knot.companion)
    except IncompleteSearchError as error:
        raise IncompleteSearchError(f"for the knot's companion: {error}", []) from None
    found = []
    for companion, d in product(companions, range(4)):
        if d == companion.least(d) <= companion.least(d ^ outside):
            directed = _directed(companion.diagram, d)
            diagram = (
                cable(directed, *pattern)
                if isinstance(pattern, Cable)
                else whitehead_double(directed, None, *pattern)
            )
            found.append(Inversion(diagram, {0, inside * (outside in companion.stabilizer)}))
    return found


def _of_prime(knot: PrimeKnot, effort: int = 1) -> list[Inversion]:
    if isinstance(knot, SatelliteKnot):
        return _of_satellite(knot)
    if isinstance(knot, TorusKnot):
        return [Inversion(torus(*knot), {0, _half_of(knot.p * knot.q, 1)})]
    turns = HalfTurns(knot.form)
    diagrams, fault = turns.attempt(turns.strong_inversions(), effort)
    if fault:
        raise IncompleteSearchError(fault, list(diagrams))
    # Two classes commute with a shift by half the knot's length, which is a period or is free.
    shift = _half_of(len(turns.classes) == 2, 1) if len(diagrams) == 2 else 0
    return [Inversion(diagram, {0, shift}) for diagram in diagrams]


def _prime(copies: list[PrimeKnot]) -> _Prime | None:
    """Describe the copies of one prime; ``None`` if they can be neither kept nor paired off."""
    if found := _of_prime(copies[0]):
        return _Prime(len(copies), found, found[0].diagram.diagram)
    if len(copies) % 2:
        return None
    knots = [knot for knot in copies if isinstance(knot, HyperbolicKnot)]
    if not knots:
        raise IncompleteSearchError("it is a satellite with no inversion, and may pair off", [])
    first = min(knots, key=oriented_kind)
    if 2 * Counter(map(oriented_kind, knots))[oriented_kind(first)] != len(knots):
        return None
    assert first.diagram  # a sum is only ever recognised in a diagram
    return _Prime(len(copies), [], first.diagram)


def _sequences(primes: list[_Prime], left: tuple[int, ...]) -> Iterator[tuple[_OnAxis, ...]]:
    """Iterate in order over the sequences with ``left[i]`` directed copies of each prime."""
    if not any(left):
        yield ()
    for i, prime in enumerate(primes):
        if left[i]:
            rest = (*left[:i], left[i] - 1, *left[i + 1 :])
            for c, d in product(range(len(prime.inversions)), range(4)):
                if d == prime.inversions[c].least(d):
                    yield from (((i, c, d), *tail) for tail in _sequences(primes, rest))


def _redirected(primes: list[_Prime], found: _Class, change: int) -> _Class:
    sequence, pairs = found
    sequence = tuple((i, c, primes[i].inversions[c].least(d ^ change)) for i, c, d in sequence)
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
    parts = [_directed(primes[i].inversions[c].diagram, d) for i, c, d in sequence]
    for prime, n in zip(primes, pairs):
        parts += [flip_sum(prime.diagram.reverse())] * n
        if not prime.inversions:
            parts += [flip_sum(prime.diagram)] * (prime.copies // 2 - n)
    return reduce(connected_sum, parts)


def inversions(summands: list[PrimeKnot], effort: int = 1) -> list[Inversion]:
    """Return the classes of strong inversions of the sum of one or more prime knots."""
    if len(summands) == 1:
        return _of_prime(summands[0], effort)
    primes = []
    for name in sorted(set(map(kind, summands))):
        try:
            prime = _prime([summand for summand in summands if kind(summand) == name])
        except IncompleteSearchError as error:
            raise IncompleteSearchError(f"for one of the knot's summands: {error}", []) from None
        if prime is None:
            return []
        primes.append(prime)
    found: list[Inversion] = []
    for one in _classes(primes):
        if len(found) == MOST_CLASSES:
            raise IncompleteSearchError(
                f"this sum of {len(summands)} primes has more than {MOST_CLASSES} classes of "
                "strong inversions; build the one you want with connected_sum and flip_sum",
                [inversion.diagram for inversion in found],
            )
        stabilizer = {change for change in range(4) if _redirected(primes, one, change) == one}
        found.append(Inversion(_build(primes, one), stabilizer))
    return found
