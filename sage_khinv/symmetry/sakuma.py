r"""
Sakuma's link of an involutive link.

For a strongly invertible knot it is the image O of the axis, together with the image C of a
longitude that misses the axis, in the quotient sphere. It determines the knot and the class of its
inversion (M. Sakuma, "On strongly invertible knots", 1986). C is the edge of a band along the arc
A, which goes around O at each end. For a link we take such a curve for each inverted component,
and the image of each other one. Branching over O gives the link back, with the former doubled.
"""

from __future__ import annotations

from ..diagrams.diagram import Diagram
from ..diagrams.involution import InvolutiveDiagram
from ..diagrams.quotients.curves import AXIS, UNUSED, Curves, turn
from ..diagrams.quotients.halves import edges_at_ends, ends, halve
from .twists import SurgeryDiagram, surgery_diagram, untwist


def _grid(link: Curves, columns: int, rows: int, around: bool) -> list[list[int]]:
    """
    Cross ``columns`` strands under ``rows``; return each side's darts, counter-clockwise.

    With ``around`` the first strand passes over instead.
    """
    at = {}
    for i in range(columns):
        for j in range(rows):
            south = link.new_vertex() + (around and i == 0)
            at[i, j] = [turn(south, k) for k in range(4)]
            if i:
                link.join(at[i, j][3], at[i - 1, j][1])
            if j:
                link.join(at[i, j][0], at[i, j - 1][2])
    return [
        [at[i, 0][0] for i in range(columns)],
        [at[columns - 1, j][1] for j in range(rows)],
        [at[i, rows - 1][2] for i in reversed(range(columns))],
        [at[0, j][3] for j in reversed(range(rows))],
    ]


def _flat_framing(link: InvolutiveDiagram, edge: int) -> int:
    """Return the framing to which the flat band lifts, on the component through ``edge``."""
    # It is the blackboard framing, with one more turn at each cap, and half a turn at each end.
    # A half twist of the band lifts to two, which make a turn.
    own, diagram = link.diagram.strands_through([edge]), link.diagram
    return 1 + sum(
        diagram.signs[x] * (1 + (link.crossing_involution[x] == x))
        for x, (a, b, _, _) in enumerate(diagram.crossings)
        if a in own and b in own
    )


def _drawn(involutive: InvolutiveDiagram, short: bool) -> SurgeryDiagram:
    """Return Sakuma's link with O first; if ``short``, then with circles for its long twists."""
    half, link = halve(involutive), Curves()
    label = half.label
    half.erase([d for d in range(len(label)) if label[d] == label[d ^ 2] == UNUSED != label[d ^ 1]])
    circles = untwist(half) if short else []
    on_arc: dict[int, int] = {}  # the first end of each dart's arc
    framings: dict[int, int] = {}  # by the first end of each arc
    for end, edge in zip(ends(half), edges_at_ends(involutive), strict=True):
        if end not in on_arc:
            framings[end] = _flat_framing(involutive, edge)
            dart = end
            while label[dart] != UNUSED:
                on_arc[dart] = on_arc[half.partner[dart]] = end
                dart = half.partner[dart] ^ 2
    for circle in circles:  # a turn of the disk also turns each band
        for dart in filter(on_arc.__contains__, circle.strands):
            framings[on_arc[dart]] += 2 * circle.turns

    ports: dict[int, list[int]] = {}
    for v in range(0, len(label), 4):
        if label[v] != UNUSED:
            unused = [d for d in range(v, v + 4) if label[d] == UNUSED]
            sides = _grid(link, 1 + (v in on_arc), 1 + (v + 1 in on_arc), around=bool(unused))
            ports.update(zip(range(v, v + 4), sides, strict=True))
            for dart in unused:
                link.join(*ports.pop(dart))
    twisted = len(link.partner)
    for end, framing in framings.items():
        for _ in range(abs(framing)):
            x = link.new_vertex() + (framing < 0)
            link.join(ports[end][0], turn(x))
            link.join(ports[end][1], x)
            ports[end] = [turn(x, 2), turn(x, 3)]
    for dart, side in ports.items():
        for a, b in zip(side, ports[half.partner[dart]][::-1], strict=True):
            link.join(a, b)
    circles = [circle._replace(dart=ports[circle.dart][0]) for circle in circles]
    starts = [ports[d][0] for d in sorted(ports, key=lambda d: half.curve(d) != AXIS)]
    if short:  # the framing's twists come last, and their vertices may be used again
        starts = [d for d in starts if d < twisted]
        circles += untwist(link)
    return surgery_diagram(link, starts, circles)


def sakuma_link(link: InvolutiveDiagram) -> Diagram:
    r"""
    Return a diagram of Sakuma's link, with O as its first component, for a connected diagram.

    EXAMPLES::

        sage: from sage_khinv.diagrams.constructions import pretzel
        sage: from sage_khinv.symmetry.sakuma import sakuma_link
        sage: len(sakuma_link(pretzel(-3, 3, -3)).components())
        2
    """
    return _drawn(link, short=False).diagram


def sakuma_surgery(link: InvolutiveDiagram) -> SurgeryDiagram:
    """Return Sakuma's link, with circles in place of its long twists."""
    return _drawn(link, short=True)
