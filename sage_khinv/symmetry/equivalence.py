r"""
Whether two strongly invertible knots are the same.

EXAMPLES:

The mirror image exchanges the two inversions of the figure-eight knot::

    sage: from sage_khinv.tables import table
    sage: from sage_khinv.symmetry.equivalence import are_equivalent
    sage: a, b = (entry.diagram for entry in table.classes("4_1"))
    sage: are_equivalent(a, b), are_equivalent(a.mirror(), b)
    (False, True)
"""

from __future__ import annotations

from collections import Counter

from ..diagrams.involution import InvolutiveDiagram
from . import geometry
from .hyperbolic import sakuma_form
from .simplify import simplify
from .summands import HyperbolicKnot, TorusKnot, UnrecognisedError, prime_summands
from .sums import kind
from .triangulation import Flags


def _summands(knot: InvolutiveDiagram) -> list[TorusKnot | HyperbolicKnot] | None:
    try:
        return prime_summands(knot.diagram)
    except UnrecognisedError:
        return None


def are_equivalent(first: InvolutiveDiagram, second: InvolutiveDiagram) -> bool:
    """
    Return whether an orientation-preserving map of the sphere takes one knot and τ to the other.

    This decides for hyperbolic knots and torus knots, and for sums of them that are different
    knots. Otherwise it raises a ``ValueError``.
    """
    for knot in (first, second):
        knot.diagram.require_knot("deciding equivalence")
        if not knot.is_strongly_invertible():
            raise ValueError("equivalence is decided for strong inversions, not a periodic knot")
    if first.standardized() == second.standardized():
        return True
    ours, theirs = _summands(first), _summands(second)
    if ours is None or theirs is None:
        raise ValueError("cannot decide: a knot is not hyperbolic, and is probably a satellite")
    if Counter(map(kind, ours)) != Counter(map(kind, theirs)):
        return False
    if len(ours) > 1:
        raise ValueError("cannot decide: the knots are composite, and have the same summands")
    if not ours or isinstance(ours[0], TorusKnot):
        return True
    if len(Flags(geometry.triangulation_of(ours[0].form.signature)).strong_inversions()) == 1:
        return True
    a, b = (sakuma_form(simplify(knot)) for knot in (first, second))
    if a is None or b is None:
        raise ValueError("cannot decide: SnapPy found no hyperbolic structure on Sakuma's link")
    return a.signature == b.signature
