r"""
All that we ask of SnapPy's hyperbolic geometry.

Equal signatures prove that two links are the same, since they describe one triangulation. That
different signatures mean different links, and that the triangulation shows every symmetry, rests
on its being the canonical one. SnapPy finds that in floating point, so we ask for the same answer
from two triangulations, one in double and one in quadruple-double precision.
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any, NamedTuple

from .._util.requirements import require_snappy
from ..diagrams.conversion import to_snappy
from ..diagrams.diagram import Diagram

_GEOMETRIC = "all tetrahedra positively oriented"
_RETRIANGULATIONS = 12
# SnapPy can stay among degenerate triangulations for dozens of tries. These are cheap, and worth
# waiting out for a link that should be hyperbolic.
_PATIENT_RETRIANGULATIONS = 300
_LEAST_VOLUME = 2  # the figure-eight knot has 2.03


class CanonicalForm(NamedTuple):
    """The canonical triangulation of a hyperbolic link's exterior."""

    signature: str  # a complete invariant of the unoriented link, with its components in order
    triangulation: Any
    volume: float


def encode(triangulation: Any, oriented: bool = False, chiral: bool = True) -> str:
    """Return the name of a triangulation with its peripheral curves, ``oriented`` or not."""
    return str(
        triangulation.triangulation_isosig(
            decorated=True,
            ignore_cusp_ordering=False,
            ignore_curve_orientations=not oriented,
            ignore_orientation=not chiral,
        )
    )


def _retriangulated(manifold: Any) -> CanonicalForm | None:
    if manifold.solution_type() != _GEOMETRIC or manifold.volume() < _LEAST_VOLUME:
        return None
    try:
        triangulation = manifold.canonical_retriangulation()
    except RuntimeError:
        return None
    return CanonicalForm(encode(triangulation), triangulation, float(manifold.volume()))


def canonical_form(exterior: Any, patient: bool = False) -> CanonicalForm | None:
    """Return the canonical form of a link's exterior, or ``None`` if it seems not hyperbolic."""
    exterior = exterior.copy()
    seen: set[str] = set()
    precise = False
    for _ in range(_PATIENT_RETRIANGULATIONS if patient else _RETRIANGULATIONS):
        form = _retriangulated(exterior.high_precision() if precise else exterior)
        if form and form.signature in seen:
            return form
        if form:
            seen.add(form.signature)
        # A long twist makes tetrahedra too thin for double precision.
        precise = precise or exterior.solution_type() == _GEOMETRIC
        exterior.randomize()
        if exterior.solution_type() == "contains negatively oriented tetrahedra":
            with suppress(RuntimeError):
                exterior.canonize()
    return None


def shows(diagram: Diagram, signature: str) -> bool:
    """Return whether ``diagram`` is proved to show the hyperbolic knot of ``signature``."""
    exterior = to_snappy(diagram).exterior()
    quick = _retriangulated(exterior)
    if quick and quick.signature == signature:
        return True
    form = canonical_form(exterior, patient=True)
    return form is not None and form.signature == signature


def triangulation_of(signature: str) -> Any:
    """Return the triangulation of a signature, numbered in a way that depends on that alone."""
    return require_snappy().Triangulation(signature, remove_finite_vertices=False)
