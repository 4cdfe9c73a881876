r"""One checked symmetric diagram for each class of strong inversions of a hyperbolic knot."""

from __future__ import annotations

from random import Random
from typing import NamedTuple

from ..diagrams.involution import InvolutiveDiagram
from ..diagrams.quotients.halves import first_end, unfold
from . import geometry
from .errors import IncompleteSearchError
from .heegaard import HeegaardDiagram, StuckError
from .sakuma import sakuma_link
from .simplify import cheapest, folded_forms
from .triangulation import Flags, Symmetry

_ATTEMPTS = 30
_ROUNDS = 6
_SAME_VOLUME = 1e-8


class Inversions(NamedTuple):
    """The classes of strong inversions of a prime knot."""

    diagrams: list[InvolutiveDiagram]
    # Whether the half turn of the knot along itself that commutes with them has an axis, or None
    # if there is no such half turn. It tells which directions are equivalent.
    has_period_two: bool | None


def sakuma_form(knot: InvolutiveDiagram) -> geometry.CanonicalForm | None:
    """Return the canonical form of Sakuma's link, which tells the class of the inversion."""
    return geometry.canonical_form(sakuma_link(knot), patient=True)


def _draw(flags: Flags, tau: Symmetry, signature: str, effort: int) -> InvolutiveDiagram | None:
    """Return the best diagram from ``effort`` independent runs."""
    candidates: list[InvolutiveDiagram] = []
    runs = 0
    for seed in range(_ATTEMPTS * effort):
        rng = Random(seed)
        try:
            curves = HeegaardDiagram(flags, tau, rng).theta_curve()
        except StuckError:
            continue
        base = first_end(curves)
        candidates += [unfold(half, base) for half in folded_forms(curves, rng, _ROUNDS)]
        if (runs := runs + 1) == effort:
            break
    if not candidates:
        return None
    best = cheapest(candidates)
    right = best.is_strongly_invertible() and geometry.shows(best.diagram, signature)
    return best if right else None


def _in_order(pair: list[InvolutiveDiagram]) -> list[InvolutiveDiagram]:
    """Check that two diagrams show different classes, and put them in order."""
    first, second = map(sakuma_form, pair)
    if first is None or second is None or first.signature == second.signature:
        raise IncompleteSearchError(
            "the knot has two classes of strong inversions, but the two diagrams found "
            "could not be shown to be different",
            pair[:1],
        )
    if abs(first.volume - second.volume) > _SAME_VOLUME:
        swap = first.volume < second.volume
    else:
        a, b = (
            (geometry.encode(f.triangulation, chiral=False), f.signature) for f in (first, second)
        )
        swap = a > b
    return pair[::-1] if swap else pair


def inversions(signature: str, effort: int = 1) -> Inversions:
    """
    Return the strong inversions of the hyperbolic knot of ``signature``.

    Of two classes, the one whose Sakuma link has the larger volume comes first. Equal volumes
    are ordered by the links' signatures, without and then with their chirality.
    """
    flags = Flags(geometry.triangulation_of(signature))
    classes = flags.strong_inversions()
    drawn = [_draw(flags, tau, signature, effort) for tau in classes]
    diagrams = [diagram for diagram in drawn if diagram is not None]
    if len(diagrams) < len(classes):
        raise IncompleteSearchError(
            f"the knot has {len(classes)} class(es) of strong inversions, "
            f"but a diagram was found for only {len(diagrams)}",
            diagrams,
        )
    if len(classes) < 2:
        return Inversions(diagrams, None)
    return Inversions(_in_order(diagrams), flags.has_axis(flags.half_turn()))
