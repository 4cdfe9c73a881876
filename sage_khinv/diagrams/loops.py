"""Crossingless components, which a PD code cannot express."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import Any

from .._util.checks import MAX_CROSSINGS, as_integer
from .conversion import to_diagram, to_involutive_diagram
from .diagram import Diagram
from .involution import InvolutiveDiagram


def with_loops(link: Any, loops: Any, axis: Any, involution: Any) -> InvolutiveDiagram:
    """
    Return the crossings of ``link`` beside ``loops`` circles: a number, or their labels.

    Without ``involution``, the crossings get their usual symmetry and the axis meets each circle.
    """
    diagram = to_diagram(link)
    if diagram.loops and (diagram.crossings or len(diagram.loops) > 1):
        raise ValueError("the link has crossingless components already, so leave out loops")
    if not isinstance(loops, Iterable):
        count = as_integer(loops, "loops, if it is not a list of labels,")
        if count < 0:
            raise ValueError("the number of loops must not be negative")
        first = max(diagram.darts, default=0) + 1
        loops = range(first, first + count)
    labels = list(islice(loops, MAX_CROSSINGS + 1))
    if len(labels) > MAX_CROSSINGS:
        raise ValueError(f"the diagram is too large: the limit is {MAX_CROSSINGS:,} loops")
    whole = Diagram(diagram.crossings, diagram.signs, labels, diagram.ends, diagram.inward)
    if involution is None:
        involution = {e: e for e in whole.loops}
        if diagram.crossings:
            chosen = to_involutive_diagram(link, None if axis in whole.loops else axis)
            return InvolutiveDiagram(whole, involution | chosen.involution)
    return to_involutive_diagram(whole, axis, involution)
