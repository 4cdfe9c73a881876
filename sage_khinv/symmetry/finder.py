r"""
From a knot to one symmetric diagram for each class of its strong inversions.

EXAMPLES::

    sage: from sage_khinv.symmetry.finder import find_strong_inversions
    sage: [K.fixed_edges() for K in find_strong_inversions("braid:[1,-2,1,-2]")]
    [(1, 5), (1, 5)]
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from math import inf
from random import Random

from ..diagrams.diagram import Diagram
from ..diagrams.families import torus_parameters, two_bridge_inversions
from ..diagrams.involution import InvolutiveDiagram, symmetries
from ..reading import KnotLike, Reading, read
from ..tables import table
from . import geometry, intravergent
from .classes import in_order
from .errors import IncompleteSearchError
from .hyperbolic import HalfTurns
from .summands import (
    HyperbolicKnot,
    PrimeKnot,
    SatelliteKnot,
    UnrecognisedError,
    recognise,
    untangled,
)
from .sums import inversions, kind
from .twists import untwisted

__all__ = ["IncompleteSearchError", "find_strong_inversions", "two_bridge"]

_LARGE = 30  # crossings, beyond which it pays to look at the diagram before searching


def _from_table(name: table.Name) -> list[InvolutiveDiagram]:
    table.classes(name.knot + name.letter)  # refuses a letter that the knot lacks
    entries = table.classes("m" * name.mirror + name.knot)
    if name.mirror and entries and entries[0].mirror_is_other:
        entries.reverse()
    return [entry.diagram for entry in entries]


def _transvergent(diagram: Diagram) -> Iterator[InvolutiveDiagram]:
    return (knot.standardized() for knot in symmetries(diagram) if knot.is_strongly_invertible())


def _intravergent(diagram: Diagram) -> Iterator[InvolutiveDiagram]:
    turns = intravergent.half_turns(diagram)
    return (intravergent.transvergent(diagram, sigma) for _, sigma in turns)


def _one_visible(reading: Reading) -> list[InvolutiveDiagram]:
    """Return one strong inversion that a diagram of the knot shows, if there is one."""
    if reading.exterior is not None:
        return []
    diagrams = chain([reading.link], (untangled(reading.link, Random(k)) for k in range(5)))
    shown = (knot for d in diagrams for knot in chain(_transvergent(d), _intravergent(d)))
    return list(islice(shown, 1))


def _both_visible(diagram: Diagram) -> list[InvolutiveDiagram] | None:
    """Return two classes that a diagram shows, if its knot is hyperbolic and so has no more."""
    first = None if torus_parameters(diagram) else next(_transvergent(diagram), None)
    if (
        not first
        or not any(intravergent.half_turns(diagram))
        or geometry.volume(untwisted(diagram)).most == inf
    ):
        return None
    return in_order([first, next(_intravergent(diagram))])


def summands_of(reading: Reading) -> list[PrimeKnot]:
    """Return the prime summands of a knot, or refuse with what its diagram shows."""
    try:
        return recognise(reading)
    except UnrecognisedError as error:
        raise IncompleteSearchError(
            f"cannot tell how many classes this knot has: {error}", _one_visible(reading)
        ) from None


def _checked(found: list[InvolutiveDiagram], summands: list[PrimeKnot]) -> list[InvolutiveDiagram]:
    """Take each diagram apart again, and compare its summands with the knot's."""
    wanted = Counter(map(kind, summands))
    for k, knot in enumerate(found):
        try:
            right = Counter(map(kind, recognise(knot.diagram))) == wanted
        except UnrecognisedError:
            right = False
        if not (right and knot.is_strongly_invertible()):
            raise IncompleteSearchError("a diagram of this knot failed its check", found[:k])
    return found


def _hyperbolic_parts(summands: list[PrimeKnot]) -> Iterator[geometry.CanonicalForm]:
    for knot in summands:
        if isinstance(knot, SatelliteKnot):
            yield from _hyperbolic_parts(knot.companion)
        elif isinstance(knot, HyperbolicKnot):
            yield knot.form


def require_proof(form: geometry.CanonicalForm, found: list[InvolutiveDiagram]) -> None:
    """Refuse unless SnapPy proves that ``form`` shows every class."""
    # A knot's group is cyclic or dihedral, so no further symmetry could add to two classes of
    # strong inversions and the one involution between them, or make the two conjugate.
    turns = HalfTurns(form)
    full = form.triangulation.num_cusps() == 1 and len(turns.strong_inversions()) == 2
    if not (geometry.is_proved_hyperbolic if full else geometry.is_proved)(form):
        raise IncompleteSearchError(
            "the number of classes is not proved: SnapPy verified the geometry "
            "neither by intervals nor in exact arithmetic",
            found,
        )


def _check_count(found: list[InvolutiveDiagram], summands: list[PrimeKnot]) -> None:
    """Compare the table's classes with those of the knot."""
    count = 1
    for form in _hyperbolic_parts(summands):
        count = len(HalfTurns(form).strong_inversions())
    if count != len(found):
        raise IncompleteSearchError(f"there are {count} classes, but not in the table", found)


def _read_knot(knot: KnotLike) -> Reading:
    """Read ``knot``, and refuse a link."""
    reading = read(knot)
    if not reading.name and reading.exterior is None:
        reading.link.require_knot("the search for strong inversions (involutions takes links)")
    return reading


def find_strong_inversions(knot: KnotLike, verified: bool = False) -> list[InvolutiveDiagram]:
    """Return the diagrams of :func:`sage_khinv.strong_inversions`, which lists the inputs."""
    reading = _read_knot(knot)
    if reading.name:
        found = _from_table(reading.name)
        if not verified:
            return found
        _check_count(found, summands := summands_of(reading))
    else:
        large = reading.exterior is None and len(reading.link.crossings) > _LARGE
        if large and not verified and (both := _both_visible(reading.link)):
            return both
        if not (summands := summands_of(reading)):
            return [table.lookup("0_1").diagram]
        found = [inversion.diagram for inversion in inversions(summands)]
        if len(summands) > 1 or isinstance(summands[0], SatelliteKnot):
            _checked(found, summands)
    for form in _hyperbolic_parts(summands) if verified else ():
        require_proof(form, found)
    return found


def two_bridge(p: int, q: int) -> list[InvolutiveDiagram]:
    """Return the strong inversions of the two-bridge knot `p/q`: two, or one for a torus knot."""
    found = two_bridge_inversions(p, q)
    if ordered := in_order(found):
        return ordered
    raise IncompleteSearchError("SnapPy could not put the two inversions in order", found)
