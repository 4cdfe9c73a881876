r"""
From a knot to one symmetric diagram for each class of its strong inversions.

EXAMPLES::

    sage: from sage_khinv.symmetry.finder import find_strong_inversions
    sage: [K.fixed_edges() for K in find_strong_inversions("DT: [4, 6, 8, 2]")]
    [(1, 5), (1, 5)]
"""

from __future__ import annotations

from collections import Counter
from random import Random

from ..diagrams.diagram import Diagram
from ..diagrams.families import two_bridge_diagram
from ..diagrams.involution import InvolutiveDiagram, symmetries
from ..reading import KnotLike, read
from ..tables import table
from . import geometry, hyperbolic, intravergent
from .errors import IncompleteSearchError
from .summands import HyperbolicKnot, TorusKnot, UnrecognisedError, prime_summands, untangled
from .sums import kind, prime_inversions, sum_inversions

__all__ = ["IncompleteSearchError", "find_strong_inversions", "two_bridge"]


def _from_table(name: table.Name) -> list[InvolutiveDiagram]:
    table.classes(name.knot + name.letter)  # refuses a letter that the knot lacks
    entries = table.classes("m" * name.mirror + name.knot)
    if name.mirror and entries and entries[0].mirror_is_other:
        entries.reverse()
    return [entry.diagram for entry in entries]


def _visible(diagram: Diagram) -> list[InvolutiveDiagram]:
    """Return one strong inversion that a diagram of the knot shows, if there is one."""
    for candidate in (diagram, *(untangled(diagram, Random(seed)) for seed in range(5))):
        for knot in symmetries(candidate):
            if knot.is_strongly_invertible():
                return [knot.standardized()]
        for _, sigma in intravergent.half_turns(candidate):
            return [intravergent.transvergent(candidate, sigma)]
    return []


def _check_sum(found: list[InvolutiveDiagram], summands: list[TorusKnot | HyperbolicKnot]) -> None:
    """Take each diagram apart again, and compare its summands with the knot's."""
    wanted = Counter(map(kind, summands))
    for k, knot in enumerate(found):
        try:
            right = Counter(map(kind, prime_summands(knot.diagram))) == wanted
        except UnrecognisedError:
            right = False
        if not (right and knot.is_strongly_invertible()):
            raise IncompleteSearchError("a diagram of this sum failed its check", found[:k])


def _from_diagram(diagram: Diagram) -> list[InvolutiveDiagram]:
    try:
        summands = prime_summands(diagram)
    except UnrecognisedError:
        raise IncompleteSearchError(
            "cannot tell how many classes of strong inversions this knot has: it was not "
            "recognised as a hyperbolic knot, a torus knot or a sum of such, and is probably "
            "a satellite",
            _visible(diagram),
        ) from None
    if not summands:
        return [table.lookup("0_1").diagram]
    if len(summands) == 1:
        return prime_inversions(summands[0]).diagrams
    found = sum_inversions(summands)
    _check_sum(found, summands)
    return found


def find_strong_inversions(knot: KnotLike) -> list[InvolutiveDiagram]:
    """Return the diagrams of :func:`sage_khinv.strong_inversions`, which lists the inputs."""
    reading = read(knot)
    if reading.name:
        return _from_table(reading.name)
    if reading.exterior is not None:
        if form := geometry.canonical_form(reading.exterior):
            return hyperbolic.inversions(form.signature).diagrams
        try:
            return _from_diagram(reading.link)
        except ValueError as error:  # SnapPy found no diagram
            raise IncompleteSearchError(str(error), []) from None
    reading.link.require_knot("the finder")
    return _from_diagram(reading.link)


def two_bridge(p: int, q: int) -> list[InvolutiveDiagram]:
    """Return the strong inversions of the two-bridge knot `p/q`: two, or one for a torus knot."""
    return _from_diagram(two_bridge_diagram(p, q))
