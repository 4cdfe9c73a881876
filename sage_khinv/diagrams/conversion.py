r"""
From the links of SnapPy and Sage to diagrams, and back

Chirality and orientation are kept.

EXAMPLES::

    sage: from sage_khinv.diagrams.conversion import from_sage, to_sage, to_snappy
    sage: D = from_sage(Knot([[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]))
    sage: D.writhe(), to_sage(D).writhe(), to_snappy(D).writhe()
    (3, 3, 3)
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._util.checks import check_crossing_count
from .._util.requirements import require_sage, require_snappy
from .diagram import Diagram
from .involution import InvolutiveDiagram, plain

if TYPE_CHECKING:
    from sage.knots.link import Link as SageLink
    from spherogram import Link as SnapPyLink


def from_snappy(link: SnapPyLink) -> Diagram:
    """Return the diagram of a ``snappy.Link``."""
    check_crossing_count(len(link.crossings) + link.unlinked_unknot_components)
    code = link.PD_code()
    loops = range(2 * len(code), 2 * len(code) + link.unlinked_unknot_components)
    if not code:
        return Diagram.from_pd([], [e + 1 for e in loops])
    # The signs orient the components that the code alone does not.
    return Diagram(code, [crossing.sign for crossing in link.crossings], loops)


def _over_only(diagram: Diagram) -> list[tuple[int, ...]]:
    """Return the components that only pass over, which a PD code does not orient."""
    under = {crossing[0] for crossing in diagram.crossings} | set(diagram.loops)
    return [component for component in diagram.components() if under.isdisjoint(component)]


def _check_sage_convention() -> None:
    from sage.knots.link import Link

    if Link([[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]).writhe() != 3:
        raise ValueError(
            "this version of Sage lists crossings clockwise, which would mirror the link; "
            "use Sage 10.1 or later, or give a counter-clockwise PD code"
        )


def from_sage(link: SageLink) -> Diagram:
    """Return the diagram of a ``Link`` of Sage's."""
    _check_sage_convention()
    diagram = Diagram.from_pd(link.pd_code())
    return Diagram(diagram.crossings, link.orientation()) if _over_only(diagram) else diagram


def _numbered_along(diagram: Diagram) -> Diagram:
    order = [e for component in diagram.components() for e in component]
    return diagram.relabel({e: k for k, e in enumerate(order, 1)})


def to_snappy(link: Diagram | InvolutiveDiagram) -> SnapPyLink:
    """Return ``link`` as a ``snappy.Link``, with the same crossings and orientation."""
    snappy = require_snappy()
    diagram = _closed(link)
    # SnapPy orients a code by the order of its labels, which says nothing on two edges.
    result = snappy.Link(_numbered_along(diagram).pd_code(), check_planarity=False)
    if any(
        crossing.sign != diagram.signs[x]
        or [(c.label, k) for c, k in crossing.adjacent]
        != [diagram.opposite((x, k)) for k in range(4)]
        for x, crossing in enumerate(result.crossings)
    ):
        crossings = [snappy.Crossing(x) for x in range(len(diagram.crossings))]
        for (x, j), (y, k) in diagram.darts.values():
            crossings[x][j] = crossings[y][k]
        for x, k in diagram.head.values():
            crossings[x].make_tail(k)
        for crossing in crossings:
            crossing.orient()
        result = snappy.Link(crossings, check_planarity=False)
    result.unlinked_unknot_components = len(diagram.loops)
    return result


def _closed(link: Diagram | InvolutiveDiagram) -> Diagram:
    diagram = plain(link)
    if diagram.ends:
        raise ValueError("this is a tangle, not a link")
    return diagram


def to_sage(link: Diagram | InvolutiveDiagram) -> SageLink:
    """
    Return ``link`` as Sage's ``Knot`` or ``Link``.

    Sage has no label below 1, and no crossingless circle beside other components: the
    labels are shifted if need be, and each such circle gets a kink.
    """
    require_sage()
    from sage.knots.knot import Knot
    from sage.knots.link import Link

    _check_sage_convention()
    diagram = _closed(link)
    shift = max(0, 1 - min(diagram.edges, default=1))
    diagram = diagram.relabel({e: e + shift for e in diagram.edges})
    if diagram.is_knot():
        return Knot(diagram.pd_code())
    kinks = [[e, e, f, f] for f, e in enumerate(diagram.loops, max(diagram.edges, default=0) + 1)]
    # Sage orients a component that only passes over by where one of its labels stands.
    for component in _over_only(diagram):
        x = diagram.head[component[0]][0]
        step = dict(zip(component, component[1:] + component[:1], strict=True))
        for _ in component:
            if Link(diagram.pd_code() + kinks).orientation()[x] == diagram.signs[x]:
                break
            diagram = diagram.relabel({e: step.get(e, e) for e in diagram.edges})
    return Link(diagram.pd_code() + kinks)
