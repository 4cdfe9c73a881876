r"""
Sakuma's link of a strongly invertible knot.

It is the image O of the axis, together with the image C of a longitude that misses the axis, in
the quotient sphere. It determines the knot and the class of its inversion (M. Sakuma, "On strongly
invertible knots", 1986). C is the edge of a band along the arc A, which goes around O at each end.
"""

from __future__ import annotations

from ..diagrams.diagram import Diagram
from ..diagrams.involution import InvolutiveDiagram
from ..diagrams.quotients.curves import ARC, AXIS, UNUSED, Curves, turn
from ..diagrams.quotients.halves import first_end, halve, read_off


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


def sakuma_link(knot: InvolutiveDiagram) -> Diagram:
    r"""
    Return a diagram of Sakuma's link, with O as its first component.

    EXAMPLES::

        sage: from sage_khinv.diagrams.constructions import pretzel
        sage: from sage_khinv.symmetry.sakuma import sakuma_link
        sage: len(sakuma_link(pretzel(-3, 3, -3)).components())
        2
    """
    half, link = halve(knot), Curves()
    label = half.label
    ports: dict[int, list[int]] = {}
    for v in range(0, len(label), 4):
        columns, rows = (1 if half.curve(d) == AXIS else 2 for d in (v, v + 1))
        unused = [d for d in range(v, v + 4) if label[d] == UNUSED]
        sides = _grid(link, columns, rows, around=bool(unused))
        ports.update(zip(range(v, v + 4), sides, strict=True))
        for dart in unused:
            link.join(*ports[dart])

    # The flat band lifts to the blackboard framing, with one more turn at each cap, and half a
    # turn at each end. A half twist of the band lifts to two, which make a turn.
    signs = knot.diagram.signs
    framing = sum(signs) + sum(signs[x] for x in knot.fixed_crossings()) + 1
    end = first_end(half)
    for _ in range(abs(framing)):
        x = link.new_vertex() + (framing < 0)
        link.join(ports[end][0], turn(x))
        link.join(ports[end][1], x)
        ports[end] = [turn(x, 2), turn(x, 3)]
    for dart, other in enumerate(half.partner):
        if dart < other:
            for a, b in zip(ports[dart], ports[other][::-1], strict=True):
                link.join(a, b)
    return read_off(link, [ports[half.darts(curve)[0]][0] for curve in (AXIS, ARC)])[0]
