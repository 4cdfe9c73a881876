"""Telling the half turns of one hyperbolic link apart, and putting them in order."""

from __future__ import annotations

from functools import cmp_to_key, lru_cache
from itertools import combinations

from ..diagrams.involution import InvolutiveDiagram
from . import geometry
from .sakuma import sakuma_link, sakuma_surgery
from .triangulation import Action

_CLEARLY_DIFFERENT = 1e-5  # volumes in double precision
_SAME_VOLUME = 1e-8
_REMEMBERED = 32


class UndecidedError(ValueError):
    """Two diagrams can be neither identified nor told apart."""


def action(link: InvolutiveDiagram) -> Action:
    """Return what the half turn does to the components."""
    components, tau = link.diagram.components(), link.involution
    inverted = sum(any(tau[e] == e for e in edges) for edges in components)
    exchanged = sum(tau[edges[0]] not in edges for edges in components)
    return Action(inverted, exchanged, len(components) - inverted - exchanged)


@lru_cache(_REMEMBERED)
def _volume(link: InvolutiveDiagram) -> geometry.Volume:
    return geometry.volume(sakuma_surgery(link))


@lru_cache(_REMEMBERED)
def _form(link: InvolutiveDiagram) -> geometry.CanonicalForm:
    if form := geometry.canonical_form(sakuma_link(link), patient=True):
        return form
    raise UndecidedError("cannot decide: SnapPy found no hyperbolic structure on Sakuma's link")


def compare(first: InvolutiveDiagram, second: InvolutiveDiagram) -> int:
    """
    Return 0 for one class of unoriented links, and otherwise -1 if ``first`` comes first or 1.

    The half turn that inverts more components comes first, then the one that exchanges more, and
    then the one whose Sakuma link has the larger volume. Equal volumes are ordered by the
    signatures of those links, without and then with their chirality.
    """
    if action(first) != action(second):
        return -1 if action(first) > action(second) else 1
    u, v = _volume(first), _volume(second)
    if max(u.least - v.most, v.least - u.most) > _CLEARLY_DIFFERENT:
        return -1 if u.least > v.most else 1
    a, b = _form(first), _form(second)
    if abs(a.volume - b.volume) > _SAME_VOLUME:
        return -1 if a.volume > b.volume else 1
    if any(matching[0][0] == 0 for matching in geometry.matchings(a, b)):
        return 0
    ours, theirs = (
        [geometry.encode(form.triangulation, chiral=chiral) for chiral in (False, True)]
        for form in (a, b)
    )
    return -1 if ours < theirs else 1


def in_order(links: list[InvolutiveDiagram]) -> list[InvolutiveDiagram] | None:
    """Return the diagrams in order, or ``None`` if they cannot all be shown to be different."""
    try:
        links = sorted(links, key=cmp_to_key(compare))
        different = all(compare(a, b) for a, b in combinations(links, 2))
    except UndecidedError:
        return None
    return links if different else None
