"""What the command and a census compute for one diagram, as the fields of a line of JSON."""

from __future__ import annotations

import re

from .. import engine
from .._util.checks import quoted
from ..diagrams.diagram import Diagram
from ..diagrams.involution import InvolutiveDiagram, plain
from ..engine.closed.primes import is_prime
from ..engine.invariants import as_depth
from ..reading.records import Description, diagram_fields


def of_diagram(knot: Diagram | InvolutiveDiagram) -> Description:
    """Return the diagram itself, and its size."""
    return {"crossings": len(plain(knot).crossings)} | diagram_fields(knot)


def ssi(knot: InvolutiveDiagram, depth: int | None, options: Description) -> Description:
    """Return the equivariant Rasmussen invariant and `s`, and with a ``depth`` the `s_{A,B}`."""
    levels = engine.borel_invariants(
        knot, max(2, as_depth(2 if depth is None else depth)), **options
    )
    return {"ssi": levels[1], "s": levels[0][0]} | ({"borel": levels[:depth]} if depth else {})


def ring_name(ring: object) -> str:
    """Return ``"Z"``, ``"Q"`` or a name like ``"F3"``, however the ring is spelled."""
    text = re.sub(r"[\s_(){}]", "", str(ring)).upper()
    if text in ("Z", "ZZ", "INTEGERRING", "Q", "QQ", "RATIONALFIELD"):
        return "Z" if text[0] in "ZI" else "Q"
    match = re.fullmatch(r"(?:G?F|Z/|FINITEFIELDOFSIZE)([0-9]{1,24})", text)
    if not match or not is_prime(int(match[1])):
        raise ValueError(
            f"the ring is Z, Q, or F and a prime below 10^24, as in F3, not {quoted(ring)}"
        )
    return f"F{int(match[1])}"


def s(link: Diagram, ring: str, options: Description) -> Description:
    """Return `s` over a field. For Z that is Q, and the primes for which `s` differs come too."""
    if ring != "Z":
        return {"s": engine.rasmussen_invariant(link, int(ring[1:] or 0), **options), "ring": ring}
    found = engine.rasmussen_invariants(link, **options)
    by_prime = {str(p): value for p, value in found.items()}
    return {"s": found[0], "s_by_characteristic": by_prime, "ring": ring}


def kh(
    link: Diagram, ring: str, reduced: bool, options: Description, base_edge: int | None = None
) -> Description:
    """Return Khovanov homology, where `h = 0`."""
    return {
        "kh": engine.homology_at_h_zero(link, reduced, base_edge, ring, **options),
        "ring": ring,
    }
