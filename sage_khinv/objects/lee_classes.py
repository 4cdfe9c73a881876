"""The Lee classes of a link, in the generators that the maps of movies use."""

from __future__ import annotations

from sage.all import Parent

from ..cobordisms._data.frobenius import Scalar
from ..cobordisms.movies.films import movie_algebra
from ..cobordisms.movies.lee import lee_cycles
from ..homology.element import BigradedElement
from ..reading import KnotLike
from ..symmetry.choice import involutive_diagram
from .plane_diagram import PlaneDiagram, still_of


def lee_class(
    link: KnotLike, base_ring: Parent = None, h: Scalar = None, t: Scalar = None
) -> BigradedElement:
    r"""
    Return the Lee class of a link, for the outer region that it has in movies.

    INPUT:

    - ``link`` -- a link in any of the forms of :doc:`/input`
    - ``base_ring`` -- (default: `\GF{2}[h]`) the polynomials in `h` over a field or `\ZZ`
    - ``h``, ``t`` -- as for :meth:`Movie.map`. Over a field, ``t=1`` gives Lee's own generator.

    EXAMPLES::

        sage: from sage_khinv import lee_class
        sage: lee_class([[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]], QQ["h"]).bidegree()
        (0, 1)
        sage: lee_class("3_1", QQ, t=1).filtration_degree()
        1
    """
    algebra = movie_algebra(base_ring, h, t)
    if algebra.t and algebra.ring.characteristic() == 2:
        raise ValueError("in characteristic 2 the Lee class needs t = 0: X² - 1 has a double root")
    if not (algebra.h and not algebra.t or (algebra.h, algebra.t) == (0, 1)):
        raise ValueError(
            f"the Lee class needs a ring of polynomials in h, or h = 0 and t = 1, not {algebra}"
        )
    (z,) = lee_cycles(algebra, still_of(link).plain)
    return z.homology_class()


def equivariant_lee_classes(link: KnotLike) -> tuple[BigradedElement, BigradedElement]:
    """
    Return the two equivariant Lee classes, for the outer region that the link has in movies.

    EXAMPLES::

        sage: from sage_khinv import equivariant_lee_classes, involutive_knots
        sage: [z.bidegree() for z in equivariant_lee_classes(involutive_knots.torus(2, 3))]
        [(0, 1), (1, 1)]
        sage: trefoil = [[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]
        sage: [z.bidegree() for z in equivariant_lee_classes(trefoil)]
        [(0, 1), (1, 1)]
    """
    still = still_of(link if isinstance(link, PlaneDiagram) else involutive_diagram(link))
    if still.symmetry is None or any(map(still.is_parallel, still.diagram.edges)):
        raise ValueError("the equivariant Lee classes need a strongly invertible link")
    lower, upper = lee_cycles(movie_algebra(), still)
    return lower.homology_class(), upper.homology_class()
