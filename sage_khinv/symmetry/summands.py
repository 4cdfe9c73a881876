r"""The prime summands of a knot, each recognised as a torus knot or a hyperbolic knot."""

from __future__ import annotations

import re
from functools import partial
from random import Random
from typing import NamedTuple

from ..diagrams import summands
from ..diagrams.diagram import Diagram
from ..diagrams.quotients.curves import Curves
from ..diagrams.quotients.halves import drawn, read_off
from . import geometry
from .interruptible import interruptible

_ATTEMPTS = 6
_PRESENTATIONS = 12


class TorusKnot(NamedTuple):
    r"""The torus knot `T(p, q)`, with `2 \le p < |q|`."""

    p: int
    q: int


class HyperbolicKnot(NamedTuple):
    """A hyperbolic knot, with an oriented diagram and its exterior's canonical triangulation."""

    form: geometry.CanonicalForm
    diagram: Diagram


class UnrecognisedError(Exception):
    """A knot has a summand that is neither hyperbolic nor a torus knot, as far as we can tell."""


def _pick_up(curves: Curves, dart: int, most: int, detour: int, rng: Random) -> bool:
    """Move the strand through ``dart``; return ``False`` if it would take all crossings with it."""
    level, passes, stops = dart & 1, [dart], []
    for leaving in (dart, dart ^ 2):
        end = curves.partner[leaving]
        for _ in range(most):
            if end & 1 != level:
                break
            passes.append(end)
            end = curves.partner[end ^ 2]
        stops.append(end)
    if len(passes) == len(curves):
        return False
    start, end = curves.lift(stops[0], passes, stops[1])
    for _ in range(detour):
        edges = [d for d in curves.face(start) if start != curves.partner[d] != d]
        start = curves.extend(start, rng.sample(edges, min(1, len(edges))), level)
    curves.lay(start, end, level, (), rng)
    return True


def untangled(diagram: Diagram, rng: Random, patience: int = 8, kicks: int = 0) -> Diagram:
    """Return a smaller diagram of the same oriented knot, after ``kicks`` moves that enlarge it."""
    unknot = Diagram((), (), (1,))
    if not diagram.crossings:
        return unknot
    curves, idle = drawn(diagram), 0
    label = curves.label
    while idle <= patience:
        size = len(curves)
        for dart in rng.sample(range(len(label)), len(label)):
            if label[dart] >= 0 and not dart & 2:
                most = rng.randrange(3) if idle % 2 else len(label)
                if len(curves) < 3 or not _pick_up(curves, dart, most, 3 * (kicks > 0), rng):
                    return unknot
                kicks -= 1
                if kicks == 0:
                    size = len(label)
                    break
        idle = idle + 1 if len(curves) == size else 0
    return read_off(
        curves, [next(d for d, mark in enumerate(label) if mark >= 0 and not mark & 1)]
    )[0]


def _is_positive(torus_knot: Diagram) -> bool:
    """Return the hand of a torus knot, from the sign of its Rasmussen invariant."""
    if abs(torus_knot.writhe()) >= len(torus_knot.seifert_circles()):
        return torus_knot.writhe() > 0  # by the slice-Bennequin inequality
    from ..engine import rasmussen_invariant

    return rasmussen_invariant(torus_knot) > 0


def _relator_powers(knot: Diagram) -> tuple[int, int] | None:
    r"""Recognise a torus knot by the relator `a^p b^q`, and the unknot by the group `\ZZ`."""
    exterior = geometry.exterior_of(knot)
    for _ in range(_PRESENTATIONS):
        group = exterior.fundamental_group()
        if group.num_generators() == 1:
            return 1, 1
        if group.num_generators() == 2 and len(words := group.relators()) == 1:
            syllables = re.fullmatch(r"((.)\2*)((.)\4*)(\2*)", words[0])
            if syllables and syllables[2].lower() != syllables[4].lower():
                p, q = sorted((len(syllables[3]), len(words[0]) - len(syllables[3])))
                return p, q
        exterior.randomize()
    return None


def prime_summands(knot: Diagram) -> list[TorusKnot | HyperbolicKnot]:
    """Return the prime summands of an oriented knot; none for the unknot."""
    rng = Random(0)
    found: list[TorusKnot | HyperbolicKnot] = []
    pending = [(knot, 0)]
    while pending:
        diagram, attempt = pending.pop()
        diagram = untangled(diagram, rng, 4 + 10 * attempt, kicks=3 * attempt)
        if not diagram.crossings:
            continue
        if len(parts := summands.prime_summands(diagram)) > 1:
            pending += [(summands.closure(diagram, part), attempt) for part in parts]
        elif form := geometry.canonical_form(diagram):
            found.append(HyperbolicKnot(form, diagram))
        elif powers := interruptible(len(diagram.crossings), partial(_relator_powers, diagram)):
            p, q = powers
            found += [TorusKnot(p, q if _is_positive(diagram) else -q)] if p > 1 else []
        elif attempt + 1 < _ATTEMPTS:
            pending.append((diagram, attempt + 1))
        else:
            raise UnrecognisedError
    return found
