"""The Khovanov bracket of a diagram as the whole cube of resolutions, and its Lee cycle."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import product

from sage.all import Parent

from ..diagrams import tangles
from ..diagrams.diagram import Diagram
from ..diagrams.involution import InvolutiveDiagram
from ._data import surfaces
from ._data.frobenius import FrobeniusAlgebra, Scalar, frobenius_algebra
from ._data.gluing import Gluing
from ._data.matrices import Matching, Objects, Summand
from ._data.surfaces import Smoothing, Terms
from .category import _unique
from .kob import Kob, TangleComplex
from .maps import ComplexMap
from .planar import PlanarArcDiagram
from .tau_complex import TauMatchedComplex, algebra_in_characteristic_two

_SMOOTHINGS = tuple(map(Smoothing, tangles.SMOOTHINGS))
_MOST_CROSSINGS = 14


def _crossing(sign: int) -> Objects:
    i, q = (0, 1) if sign > 0 else (-1, -2)
    return {s: Summand(i + s, q + s, _SMOOTHINGS[s]) for s in (0, 1)}


def bracket(
    diagram: Diagram, base_ring: Parent = None, h: Scalar = None, t: Scalar = None
) -> TangleComplex:
    """Return [T]. The labels are the states, and circles are ordered by their least edge."""
    algebra = frobenius_algebra(base_ring, h, t)
    if len(diagram.crossings) > _MOST_CROSSINGS:
        raise ValueError(
            f"the cube of {len(diagram.crossings)} crossings is too large to build (the limit is "
            f"{_MOST_CROSSINGS}); reduced_bracket gives a small homotopy equivalent complex"
        )

    def build() -> TangleComplex:
        gluing = Gluing(tangles.shadow(diagram), algebra)
        factors = [_crossing(sign) for sign in diagram.signs]
        d = gluing.differential(factors, [{0: {1: {0: algebra.one}}}] * len(factors))
        return Kob(len(diagram.ends), algebra)._complex(gluing.objects(factors), d)

    return _unique((diagram, algebra), build)


def tau_bracket(
    link: InvolutiveDiagram, base_ring: Parent = None, h: Scalar = None, t: Scalar = None
) -> TauMatchedComplex:
    """Return [T] with its associated τ-matching."""
    C = bracket(link.diagram, algebra_in_characteristic_two(base_ring, h, t))
    arcs = tangles.shadow(link.diagram)
    circles = {
        state: arcs.trace([tangles.SMOOTHINGS[s] for s in state])[1]
        for state in product((0, 1), repeat=len(arcs.inputs))
    }
    matching: Matching = {}
    for state, own in circles.items():
        partner = tuple(state[x] for x in link.crossing_involution)
        circle_of = {e: k for k, circle in enumerate(circles[partner]) for e in circle}
        matching[state] = (partner, tuple(circle_of[link.involution[circle[0]]] for circle in own))
    return TauMatchedComplex._matched(C, matching)


def _dotted_cups(algebra: FrobeniusAlgebra, colours: Sequence[int]) -> Terms:
    """Return a cup for each circle, with a dot for the colour 0 and a hollow dot for 1."""
    # Each factor is X less a root of X² − hX − t. For Lee's algebra they are X + 1 and X − 1.
    roots = (-algebra.one, algebra.one) if algebra.t else (algebra.zero, algebra.h)
    terms = {(1 << len(colours)) - 1: algebra.one}
    for bit, colour in enumerate(colours):
        if roots[colour]:
            terms = surfaces.substitute(terms, bit, ((1, 0), (-roots[colour], 1)))
    return terms


def _source(algebra: FrobeniusAlgebra, arcs: Smoothing) -> TangleComplex:
    return Kob(len(arcs.matching), algebra)._complex({(): Summand(0, 0, arcs)}, {})


def lee_cycle(
    diagram: Diagram, base_ring: Parent = None, colouring: Mapping[int, int] | None = None
) -> ComplexMap:
    """Return α(T), from the arcs of the oriented resolution into [T]."""
    algebra = frobenius_algebra(base_ring)
    if algebra.t and (algebra.h, algebra.t) != (0, 1):
        raise ValueError(
            f"the Lee cycle needs t = 0, or h = 0 and t = 1, but the ring is {algebra}"
        )
    colouring = colouring or diagram.lee_colouring()
    state = tangles.oriented_state(diagram)
    matching, circles = tangles.shadow(diagram).trace([tangles.SMOOTHINGS[s] for s in state])
    cups = _dotted_cups(algebra, [colouring[circle[0]] for circle in circles])
    homset = _source(algebra, Smoothing(matching))._Hom_(bracket(diagram, algebra))
    return homset._new({(): {state: cups}})


def glue_lee_cycles(
    D: PlanarArcDiagram, cycles: Sequence[ComplexMap], colour: Callable[[int], int]
) -> ComplexMap:
    """Return D(α(T₁), α(T₂), ...) ∘ α(T₀). ``colour`` gives the colour of each arc of ``D``."""
    glued = D._map(cycles)
    algebra, ((label, (_, _, X)),) = glued._algebra, glued.domain()._objects.items()
    circles = D.circles(*(z.domain()[()] for z in cycles))
    cups = _dotted_cups(algebra, [colour(min(circle)) for circle in circles])
    return glued * _source(algebra, X.bare)._Hom_(glued.domain())._new({(): {label: cups}})
