"""What the command and a census compute for one diagram, as the fields of a line of JSON."""

from __future__ import annotations

from .. import engine
from ..diagrams.diagram import Diagram
from ..diagrams.involution import InvolutiveDiagram, plain
from ..engine.invariants import both_homologies
from ..reading.records import Description, diagram_fields


def of_diagram(knot: Diagram | InvolutiveDiagram) -> Description:
    """Return the diagram itself, and its size."""
    return {"crossings": len(plain(knot).crossings)} | diagram_fields(knot)


def ssi(knot: InvolutiveDiagram, options: Description) -> Description:
    """Return the equivariant Rasmussen invariant, and `s`."""
    lower, upper, s = engine.equivariant_rasmussen_invariant(knot, **options)
    return {"ssi": [lower, upper], "s": s}


def homology(knot: InvolutiveDiagram, reduced: bool, options: Description) -> Description:
    """Return Kh and KhI."""
    return both_homologies(knot, reduced, **options)
