r"""
All that we ask of SnapPy's hyperbolic geometry.

Equal signatures prove that two links are the same, since they describe one triangulation. That
different signatures mean different links, and that the triangulation shows every symmetry, rests
on its being the canonical one. SnapPy finds that in floating point, so we ask for the same answer
from two triangulations, one in double and one in quadruple-double precision.
"""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from .._util.requirements import require_snappy
from ..diagrams.conversion import to_snappy
from ..diagrams.diagram import Diagram
from .interruptible import interruptible

if TYPE_CHECKING:
    from snappy import Manifold, Triangulation

_GEOMETRIC = "all tetrahedra positively oriented"
_RETRIANGULATIONS = 12
# SnapPy can stay among degenerate triangulations for dozens of tries. These are cheap, and worth
# waiting out for a link that should be hyperbolic.
_PATIENT_RETRIANGULATIONS = 300
_LEAST_VOLUME = 2  # the figure-eight knot has 2.03


class CanonicalForm(NamedTuple):
    """The canonical triangulation of a hyperbolic link's exterior."""

    signature: str  # a complete invariant of the unoriented link, with its components in order
    text: str  # the triangulation in SnapPea's format, whose curves orient the link
    volume: float

    @property
    def triangulation(self) -> Triangulation:
        """The triangulation itself."""
        return triangulation_of(self.text)


def encode(triangulation: Triangulation, oriented: bool = False, chiral: bool = True) -> str:
    """Return the name of a triangulation with its peripheral curves, ``oriented`` or not."""
    return str(
        triangulation.triangulation_isosig(
            decorated=True,
            ignore_cusp_ordering=False,
            ignore_curve_orientations=not oriented,
            ignore_orientation=not chiral,
        )
    )


def triangulation_of(description: str) -> Triangulation:
    """Return the triangulation of a text or a signature, numbered by that alone."""
    return require_snappy().Triangulation(description, remove_finite_vertices=False)


def size(link: Diagram | Manifold) -> int:
    """Return the number of crossings or of tetrahedra."""
    return len(link.crossings) if isinstance(link, Diagram) else int(link.num_tetrahedra())


def exterior_of(link: Diagram | Manifold) -> Manifold:
    """Return a new exterior of a link."""
    return to_snappy(link).exterior() if isinstance(link, Diagram) else link.copy()


def _retriangulated(manifold: Manifold) -> CanonicalForm | None:
    if manifold.solution_type() != _GEOMETRIC:
        return None
    if (volume := float(manifold.volume())) < _LEAST_VOLUME:
        return None
    try:
        triangulation = manifold.canonical_retriangulation()
    except RuntimeError:
        return None
    return CanonicalForm(encode(triangulation), triangulation._to_string(), volume)


def _confirmed_form(exterior: Manifold, tries: int, expected: str | None) -> CanonicalForm | None:
    seen = {expected}
    precise = False
    for _ in range(tries):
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


def canonical_form(
    link: Diagram | Manifold, patient: bool = False, expected: str | None = None
) -> CanonicalForm | None:
    """
    Return the canonical form of a link, or ``None`` if it seems not hyperbolic.

    The signature ``expected`` needs no second triangulation to confirm it.
    """
    require_snappy()
    tries = _PATIENT_RETRIANGULATIONS if patient else _RETRIANGULATIONS
    return interruptible(size(link), lambda: _confirmed_form(exterior_of(link), tries, expected))


def shows(diagram: Diagram, signature: str) -> bool:
    """Return whether ``diagram`` is proved to show the hyperbolic knot of ``signature``."""
    form = canonical_form(diagram, patient=True, expected=signature)
    return form is not None and form.signature == signature
