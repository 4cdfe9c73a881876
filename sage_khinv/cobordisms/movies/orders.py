"""
The orders in which the maps of movies take the crossings of a diagram.

**This file is frozen.** The order decides the generators of Kh and KhI, in which users' saved
classes and maps are written. So it shares nothing with the engine's planner, which is retuned
freely, and it depends on the labelled diagram alone. ``tests/test_generators.py`` guards it.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from heapq import nsmallest
from itertools import accumulate

from ...diagrams.diagram import Diagram
from .assembly import Atom, Renaming, atoms_of, edges_of

Piece = tuple[Atom, ...]  # what one stage adds: an atom, with its image under τ if there is one
Order = Sequence[Piece]
# Of an order: its rank, the key of its set of pieces, its cost, its open ends, and the pieces.
_Beginning = tuple[float, int, float, int, tuple[int, ...]]


def _widths(order: Order) -> Iterator[int]:
    """Iterate over the number of open ends after each piece."""
    ends: set[int] = set()
    for piece in order:
        for e in edges_of(piece):
            ends ^= {e}
        yield len(ends)


def _orbits(atoms: Iterable[Atom], tau: Renaming | None) -> list[Piece]:
    return list(dict.fromkeys(tuple(sorted({a, tau[a] if tau else a})) for a in atoms))


@cache
def _weight(ends: int) -> float:
    # Exact powers, as the last bit of ``pow`` may differ between machines.
    return float(Fraction(2.2) ** min(ends, 200)) + ends


def _tie_breaker(x: int) -> int:
    for _ in range(3):
        x = ((x ^ x >> 29) * 0x9E3779B97F4A7C15 + 1) % 2**64
    return x ^ x >> 32


def _narrow_order(pieces: Order, beam: int) -> Order:
    """Order connected pieces by a search that keeps the ``beam`` best beginnings of each length."""
    ends = [0] * len(pieces)  # each as a set of bits
    bit: dict[int, int] = {}
    for k, piece in enumerate(pieces):
        for e in edges_of(piece):
            ends[k] ^= bit.setdefault(e, 1 << len(bit))
    keys = list(map(_tie_breaker, range(len(pieces))))
    kept: list[_Beginning] = [(0, 0, 0, 0, ())]
    for _ in pieces:
        found: dict[int, _Beginning] = {}
        for _, key, cost, open_ends, order in kept:
            for k, piece in enumerate(pieces):
                if not order or (open_ends & ends[k] and k not in order):
                    weight = _weight((after := open_ends ^ ends[k]).bit_count())
                    total, new = cost / 1.08 ** len(piece) + weight, key ^ keys[k]
                    if new not in found or total < found[new][2]:
                        found[new] = total + 8 * weight, new, total, after, (*order, k)
        kept = nsmallest(beam, found.values())
    return [pieces[k] for k in kept[0][-1]]


def standard_order(diagram: Diagram, tau: Renaming | None) -> Order:
    """Return the order that fixes the generators. It ignores how the PD code lists its rows."""
    atoms = atoms_of(diagram)
    part_of = {e: p for p, part in enumerate(diagram.connected_parts()) for e in part}
    parts: dict[int, dict[frozenset[Atom], Piece]] = {}
    for edges in diagram.components():
        start = next((k for k, e in enumerate(edges) if tau and tau[e] == e), 0)
        for e in filter(diagram.head.__contains__, edges[start:] + edges[:start]):
            atom = atoms[diagram.head[e][0]]
            piece = tuple(dict.fromkeys((atom, tau[atom] if tau else atom)))
            part = min(part_of[a.edges[0]] for a in piece)
            parts.setdefault(part, {}).setdefault(frozenset(piece), piece)
    order: list[Piece] = []
    for pieces in (list(part.values()) for part in parts.values()):
        best = _narrow_order(pieces, 4)
        sizes = accumulate(map(len, best))
        cost = math.fsum(1.15 ** min(n, 1000) * 2.0**w for n, w in zip(sizes, _widths(best))) / 3e4
        beam = max(1, min(int(32 * min(cost ** (1 / 3), math.exp(4))), 20_000 // len(pieces)))
        order += best if cost <= 1 else _narrow_order(pieces, beam)
    return order + _orbits(atoms[len(diagram.crossings) :], tau)


def _cost(order: Order) -> float:
    *_, total = accumulate(2.0**w * 1.15 ** min(k, 1000) for k, w in enumerate(_widths(order)))
    return total


def inherited_order(
    order: Order, kept: Mapping[Atom, Atom], diagram: Diagram, tau: Renaming | None
) -> Order:
    """Return an order after a move: the ``kept`` atoms as before, and the new ones between."""
    pieces = list(filter(None, (tuple(kept[a] for a in piece if a in kept) for piece in order)))
    old = set(kept.values())
    # The second round sees all the new pieces.
    for piece in 2 * _orbits((a for a in atoms_of(diagram) if a not in old), tau):
        rest = [other for other in pieces if other != piece]
        pieces = min(([*rest[:k], piece, *rest[k:]] for k in range(len(rest), -1, -1)), key=_cost)
    return pieces


def orders_between(start: Order, goal: Order) -> Iterator[Order]:
    """Iterate over orders up to ``goal``, each with at most four atoms brought forward."""
    order, done = list(start), 0
    while done < len(goal):
        rest, moved = order[done:], 0
        for piece in goal[done:]:
            if set(piece) != set([a for other in rest for a in other][: len(piece)]):
                moved += len(piece)
                if moved > 4:
                    break
            rest = list(filter(None, (tuple(a for a in other if a not in piece) for other in rest)))
            done += 1
        order = [*goal[:done], *rest]
        yield order
