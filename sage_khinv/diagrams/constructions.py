r"""
Constructions of involutive diagrams

Pretzel links, equivariant connected sums, flip sums, the DMS construction and Whitehead
doubles. Every knot comes out labelled `1, \dots, 2n` with the standard involution.

EXAMPLES::

    sage: from sage_khinv.diagrams.constructions import pretzel, whitehead_double
    sage: len(whitehead_double(pretzel(-5, 5, -5)).diagram.crossings)
    72
"""

from __future__ import annotations

from typing import NamedTuple

from .._util.checks import as_integer, check_crossing_count, quoted
from .diagram import Diagram
from .involution import InvolutiveDiagram
from .sketch import Name, Sketch


class Direction(NamedTuple):
    r"""
    A direction in Sakuma's sense: an oriented half of the axis.

    It starts where the axis meets the fixed edge ``edge``, and leaves that oriented edge
    on ``side``, which is ``"left"`` or ``"right"``.
    """

    edge: int
    side: str = "left"


DirectionLike = Direction | tuple[int, str] | int | None
_OTHER_SIDE = {"left": "right", "right": "left"}


def _fixed_edge(knot: InvolutiveDiagram, edge: int | None, construction: str) -> int:
    """Return ``edge``, by default the least fixed edge, once it is known to be a valid choice."""
    knot.diagram.require_knot(construction)
    if not knot.is_strongly_invertible():
        raise ValueError(f"{construction} needs a strongly invertible knot, but this is periodic")
    fixed = sorted(knot.fixed_edges())
    if edge is None:
        return fixed[0]
    edge = as_integer(edge, "the edge")
    if edge not in fixed:
        raise ValueError(f"the axis does not cross edge {edge}; the fixed edges are {fixed}")
    return edge


def _direction(knot: InvolutiveDiagram, direction: DirectionLike, construction: str) -> Direction:
    if not isinstance(direction, (tuple, list)):
        return Direction(_fixed_edge(knot, direction, construction))
    if len(direction) != 2 or direction[1] not in ("left", "right"):
        raise ValueError(
            f"a direction is (fixed edge, 'left') or (fixed edge, 'right'), not {quoted(direction)}"
        )
    return Direction(_fixed_edge(knot, direction[0], construction), direction[1])


def _opposite(knot: InvolutiveDiagram, direction: Direction) -> Direction:
    """Return the same half of the axis, run through from its other end."""
    other = next((e for e in knot.fixed_edges() if e != direction.edge), direction.edge)
    # The faces along one half of the axis have one chequerboard colour. The colour on the
    # left of the knot changes at each crossing, and n crossings separate the fixed points.
    changes = len(knot.diagram.crossings) % 2
    return Direction(other, _OTHER_SIDE[direction.side] if changes else direction.side)


def directions(knot: InvolutiveDiagram) -> list[Direction]:
    r"""
    Return the directions of a strongly invertible knot; the first is the default.

    EXAMPLES::

        sage: from sage_khinv.diagrams.constructions import directions, pretzel
        sage: [tuple(d) for d in directions(pretzel(1, 1, 1))]
        [(1, 'left'), (1, 'right'), (4, 'left'), (4, 'right')]
    """
    _fixed_edge(knot, None, "a direction")
    return [Direction(e, side) for e in sorted(knot.fixed_edges()) for side in _OTHER_SIDE]


def _directed(knot: InvolutiveDiagram, direction: Direction) -> InvolutiveDiagram:
    """Relabel ``knot`` so that ``direction`` becomes its default one."""
    # τ reverses the knot and fixes the axis, so reversing the diagram changes nothing but sides.
    return (knot if direction.side == "left" else knot.reverse()).standardized(direction.edge)


def _darts(diagram: Diagram) -> list[tuple[int, int]]:
    return [(i, slot) for i in range(len(diagram.crossings)) for slot in range(4)]


def pretzel(*twists: int, axis: str | None = None) -> InvolutiveDiagram:
    r"""
    Return the pretzel link whose vertical bands have the given right-handed half twists.

    INPUT:

    - ``twists`` -- integers, or one list of them
    - ``axis`` -- ``"vertical"`` runs along the middle band, and needs an odd number of
      bands that some cyclic shift makes a palindrome; ``"horizontal"`` runs across all the
      bands. The default is vertical where that is possible.

    EXAMPLES::

        sage: from sage_khinv.diagrams.constructions import pretzel
        sage: K = pretzel(-3, 3, -3)
        sage: K.is_strongly_invertible(), K.diagram.writhe()
        (True, 3)
        sage: pretzel(-3, 3, -3, axis="horizontal").is_periodic()
        True
    """
    given = twists[0] if len(twists) == 1 and isinstance(twists[0], (list, tuple)) else twists
    bands = [as_integer(p, "a number of half twists") for p in given]
    if not bands:
        raise ValueError("a pretzel link needs at least one band")
    if axis not in (None, "vertical", "horizontal"):
        raise ValueError(f"the axis of a pretzel is 'vertical' or 'horizontal', not {quoted(axis)}")
    check_crossing_count(sum(max(abs(p), 1) for p in bands))
    palindrome = None if axis == "horizontal" else _odd_palindrome(bands)
    if palindrome is None and axis == "vertical":
        raise ValueError(f"no axis runs along a band of the pretzel link {quoted(tuple(bands))}")
    bands = palindrome or bands

    sketch = Sketch()
    for k, p in enumerate(bands):
        sketch.twist(k, p)
        following = (k + 1) % len(bands)
        sketch.join((k, 0, "right"), (following, 0, "left"))
        sketch.join((k, abs(p), "right"), (following, abs(bands[following]), "left"))
        for level in range(abs(p) + 1):
            for side, other in _OTHER_SIDE.items():
                image = (
                    (len(bands) - 1 - k, level, other) if palindrome else (k, abs(p) - level, side)
                )
                sketch.exchange((k, level, side), image)
    return sketch.finish()


def _odd_palindrome(bands: list[int]) -> list[int] | None:
    """Return the first cyclic shift of ``bands`` that is a palindrome of odd length."""
    n = len(bands)
    if n % 2 == 0:
        return None
    # Shifting by k gives a palindrome iff the reversed list is the shift by 2k: a text search.
    letters = {p: chr(k) for k, p in enumerate(set(bands))}
    word = "".join(letters[p] for p in bands)
    found = (word + word).find(word[::-1])
    if found < 0:
        return None
    shift = (found + n * (found % 2)) // 2
    return bands[shift:] + bands[:shift]


def connected_sum(
    knot: InvolutiveDiagram,
    other: InvolutiveDiagram,
    direction: DirectionLike = None,
    other_direction: DirectionLike = None,
) -> InvolutiveDiagram:
    r"""
    Return the equivariant connected sum of two directed strongly invertible knots.

    The end of the first half-axis is glued to the start of the second. Their union is the
    default direction of the sum, so repeated sums are associative.

    INPUT:

    - ``knot``, ``other`` -- strongly invertible knots
    - ``direction``, ``other_direction`` -- each a pair ``(fixed edge, "left" or "right")``,
      or an edge alone for its left side (default: the least fixed edge)

    EXAMPLES::

        sage: from sage_khinv.diagrams.constructions import connected_sum, pretzel
        sage: K = pretzel(1, 1, 1)
        sage: connected_sum(K, K.mirror(), direction=(4, "right")).diagram.writhe()
        0
    """
    first = _directed(knot, _direction(knot, direction, "a connected sum"))
    second = _directed(other, _direction(other, other_direction, "a connected sum"))
    if first.diagram.loops or second.diagram.loops:
        return second if first.diagram.loops else first
    check_crossing_count(len(first.diagram.crossings) + len(second.diagram.crossings))
    end = _opposite(first, Direction(1))

    sketch = Sketch()
    for tag, summand, cut in (("K", first, end.edge), ("J", second, 1)):
        sketch.copy(summand.diagram, tag, cut=cut)
        for dart in _darts(summand.diagram):
            sketch.exchange((tag, dart), (tag, summand.dart_image(dart)))
    # Gluing head to tail merges the two left faces; the other way merges right with left.
    ends = [second.diagram.head[1], second.diagram.tail[1]]
    if end.side == "right":
        ends.reverse()
    sketch.join(("K", first.diagram.tail[end.edge]), ("J", ends[0]))
    sketch.join(("K", first.diagram.head[end.edge]), ("J", ends[1]))
    return sketch.finish(start=("K", first.diagram.head[1]))


def concordance_inverse(
    knot: InvolutiveDiagram, direction: DirectionLike = None
) -> InvolutiveDiagram:
    r"""
    Return `-K`: the mirror image, with the given half-axis reversed as its default direction.

    The sum of `K` and `-K` is equivariantly slice.

    EXAMPLES::

        sage: from sage_khinv.diagrams.constructions import concordance_inverse, pretzel
        sage: concordance_inverse(pretzel(-3, 3, -3)).diagram.writhe()
        -3
    """
    end = _opposite(knot, _direction(knot, direction, "the concordance inverse"))
    # Changing the crossings keeps the plane, hence the labels and the sides.
    return _directed(knot, end).mirror()


def flip_sum(knot: InvolutiveDiagram | Diagram, edge: int | None = None) -> InvolutiveDiagram:
    r"""
    Return the sum of a knot and its reverse, with the inversion that exchanges the two.

    INPUT:

    - ``knot`` -- a diagram of any knot; a symmetry of its own plays no part
    - ``edge`` -- the edge at which the sum is taken (default: the least); it changes the
      diagram only

    EXAMPLES::

        sage: from sage_khinv.diagrams.constructions import flip_sum, pretzel
        sage: K = flip_sum(pretzel(1, 1, 1))
        sage: K.is_strongly_invertible(), K.diagram.writhe()
        (True, -6)
    """
    diagram = knot.diagram if isinstance(knot, InvolutiveDiagram) else knot
    diagram.require_knot("a flip sum")
    edge = min(diagram.edges) if edge is None else as_integer(edge, "the edge")
    if edge not in diagram.edges:
        raise ValueError(f"there is no edge {edge}")
    if diagram.loops:
        return InvolutiveDiagram(diagram, {edge: edge})
    check_crossing_count(2 * len(diagram.crossings))

    sketch = Sketch()
    sketch.copy(diagram, "K", cut=edge)
    sketch.copy(diagram, "τK", cut=edge, turned_over=True)
    for dart in _darts(diagram):
        sketch.exchange(("K", dart), ("τK", dart))
    for dart in (diagram.head[edge], diagram.tail[edge]):
        sketch.join(("K", dart), ("τK", dart))
    return sketch.finish(start=("K", diagram.head[edge]))


def dms_construction(knot: InvolutiveDiagram, direction: DirectionLike = None) -> InvolutiveDiagram:
    r"""
    Return the slice knot `K \# K \# (-K \# -K)` with the inversion `\tau \# \tau \# (-\tau_f)`.

    This is the paper's "DMS construction"; `\tau_f` is the inversion of :func:`flip_sum`.

    EXAMPLES::

        sage: from sage_khinv.diagrams.constructions import dms_construction, pretzel
        sage: K = dms_construction(pretzel(-3, 3, -3))
        sage: len(K.diagram.crossings), K.diagram.writhe()
        (36, 0)
    """
    chosen = _direction(knot, direction, "the DMS construction")
    double = connected_sum(knot, knot, chosen, chosen)
    return connected_sum(double, flip_sum(knot.mirror(), chosen.edge))


def whitehead_double(
    knot: InvolutiveDiagram, edge: int | None = None, clasp: int = 1, twist: int = 0
) -> InvolutiveDiagram:
    r"""
    Return the Whitehead double of a strongly invertible knot, with the induced inversion.

    A diagram of `n` crossings and writhe `w` gives one of `4n + 2|w - t| + 2` crossings.

    INPUT:

    - ``edge`` -- the fixed edge that gets the clasp (default: the least); the two choices
      give the same knot, but in general not the same inversion
    - ``clasp`` -- `1` (default) or `-1`; the sign of the two crossings of the clasp
    - ``twist`` -- the framing `t` (default: `0`), in right-handed full twists. With the
      positive clasp, the unknot gives the right-handed trefoil for `t = -1`, and the
      figure-eight knot for `t = 1`.

    EXAMPLES::

        sage: from sage_khinv.diagrams.constructions import pretzel, whitehead_double
        sage: [len(whitehead_double(pretzel(-p, p, -p)).diagram.crossings) for p in (3, 5, 7)]
        [44, 72, 100]
    """
    edge = _fixed_edge(knot, edge, "a Whitehead double")
    if as_integer(clasp, "the clasp") not in (1, -1):
        raise ValueError(f"the clasp is 1 or -1, not {clasp}")
    diagram = knot.diagram
    half_twists = as_integer(twist, "the twist") - diagram.writhe()  # on each side of the axis
    check_crossing_count(4 * len(diagram.crossings) + 2 * abs(half_twists) + 2)

    sketch = Sketch()
    _draw_parallel(sketch, knot, cut=edge)
    # The cut edge points up and the axis is horizontal. From the bottom: twists, clasp, twists.
    top = abs(half_twists)
    sketch.twist("below", half_twists)
    sketch.twist("above", half_twists)
    for level in range(top + 1):
        for side in _OTHER_SIDE:
            sketch.exchange(("below", level, side), ("above", top - level, side))
    sketch.cross(("below", top, "left"), "cup", "cap", ("above", 0, "left"), clasp)
    sketch.cross("cup", ("below", top, "right"), ("above", 0, "right"), "cap", clasp)
    sketch.exchange("cup", "cap")
    for k, side in enumerate(("right", "left")):
        if diagram.loops:
            sketch.join(("below", 0, side), ("above", top, side))
        else:
            sketch.join(("below", 0, side), (diagram.tail[edge], k))
            sketch.join(("above", top, side), (diagram.head[edge], 1 - k))
    return sketch.finish()


def _draw_parallel(sketch: Sketch, knot: InvolutiveDiagram, cut: int) -> None:
    """
    Draw the blackboard 2-parallel of ``knot``, without the copies of the edge ``cut``.

    The two copies of a dart are ``(dart, 0)`` and ``(dart, 1)``, counter-clockwise.
    """
    diagram = knot.diagram
    for dart in _darts(diagram):
        i, slot = dart
        after = (i, (slot + 1) % 4)
        corner: list[Name] = [(dart, 1), (after, 0), (after, "inner"), (dart, "inner")]
        sketch.add(corner if slot % 2 == 0 else corner[1:] + corner[:1])
        image = knot.dart_image(dart)
        sketch.exchange((dart, 0), (image, 1))
        sketch.exchange((dart, "inner"), (image, "inner"))
        if diagram.crossings[i][slot] != cut:
            sketch.join((dart, 0), (diagram.opposite(dart), 1))
