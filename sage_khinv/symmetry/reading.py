r"""From the many ways to name a knot to a diagram of it, with its chirality."""

from __future__ import annotations

import json
import re
from collections import Counter
from contextlib import suppress
from functools import cache
from math import prod
from typing import Any

from .._util.checks import as_integer, check_crossing_count, quoted
from .._util.requirements import require, require_snappy
from ..diagrams.conversion import to_diagram
from ..diagrams.diagram import Diagram
from ..diagrams.families import braid_closure, torus
from ..tables.table import Name
from .summands import UnrecognisedError, prime_summands
from .sums import oriented_kind

_LAST_OF_KNOTINFO = 13
_COLUMNS = (
    "name",
    "crossing_number",
    "alternating",
    "symmetry_type",
    "geometric_type",
    "pd_notation",
    "rasmussen_invariant",
    "two_bridge_notation",
)
_NUMBERS = r"[\[({\s]*(-?[0-9]{1,9}(?:[,\s]+-?[0-9]{1,9})*)[,\s]*[\])}\s]*"


@cache
def knotinfo_rows() -> list[dict[str, str]]:
    """Return the rows of KnotInfo's table of knots."""
    rows = require("database_knotinfo", "KnotInfo's database", "snappy").link_list()[1:]
    return [{column: row[column] for column in _COLUMNS} for row in rows]


def named_diagram(name: Name) -> Diagram:
    """Return a knot beyond our table: KnotInfo's with 13 crossings, and SnapPy's with more."""
    if not name.type or name.letter:
        raise ValueError(f"a knot of {name.crossings} crossings has a name such as K14n19265")
    if name.crossings <= _LAST_OF_KNOTINFO:
        codes = [row["pd_notation"] for row in knotinfo_rows() if row["name"] == name.knot]
        if not codes:
            raise ValueError(f"there is no knot {name.knot} in KnotInfo")
        diagram = Diagram.from_pd(json.loads(codes[0]))
    else:
        spelling = f"K{name.crossings}{name.type}{name.number}"
        try:
            diagram = to_diagram(require_snappy().Link(spelling))
        except (ValueError, OSError):
            raise ValueError(
                f"SnapPy knows no knot {spelling}; its tables stop at 14 crossings, "
                "or at 15 with the package snappy_15_knots"
            ) from None
    return diagram.mirror() if name.mirror else diagram


def _is_dt_code(numbers: list[int]) -> bool:
    # No braid word of a knot looks like this, as it lacks the first generator.
    return bool(numbers) and sorted(map(abs, numbers)) == list(range(2, 2 * len(numbers) + 1, 2))


def _may_be_chiral(knot: Diagram) -> bool:
    """Return ``False`` only if the oriented knot is its own mirror image."""
    try:
        ours, mirrored = (
            Counter(map(oriented_kind, prime_summands(side))) for side in (knot, knot.mirror())
        )
    except UnrecognisedError:
        return True
    return ours != mirrored


def _check_one_chirality(diagram: Diagram) -> None:
    """Refuse a diagram whose DT code leaves more open than the mirror image of the whole."""
    from ..diagrams import summands

    shown = [summands.closure(diagram, part) for part in summands.prime_summands(diagram)]
    if len(shown) > 1 and sum(map(_may_be_chiral, shown)) > 1:
        raise ValueError(
            "this DT code shows a connected sum, and leaves the chirality of each summand open, "
            "so it does not determine the knot; give a PD code or a braid"
        )


def _from_dt_code(numbers: list[int]) -> Diagram:
    if not _is_dt_code(numbers):
        raise ValueError("a DT code of n crossings lists each of 2, 4, ..., 2n once, with signs")
    check_crossing_count(len(numbers))
    snappy = require_snappy()
    try:
        diagram = to_diagram(snappy.Link(f"DT:[{tuple(numbers)}]"))
    except Exception:  # SnapPy refuses a code with errors of many kinds
        raise ValueError(
            f"SnapPy cannot draw the DT code {quoted(numbers)}: it is not planar, or has a kink"
        ) from None
    _check_one_chirality(diagram)
    return diagram


def _from_numbers(numbers: list[int]) -> Diagram:
    return _from_dt_code(numbers) if _is_dt_code(numbers) else braid_closure(numbers)


def _from_text(text: str) -> Diagram:
    text = text.strip()
    if match := re.fullmatch(r"T\(\s*(-?[0-9]{1,9})\s*,\s*(-?[0-9]{1,9})\s*\)", text):
        return torus(int(match[1]), int(match[2])).diagram
    if match := re.fullmatch(r"(?i:(dt|braid)\s*:?)?" + _NUMBERS, text):
        numbers = [int(word) for word in re.findall(r"-?[0-9]+", match[2])]
        prefix = (match[1] or "").lower()
        if prefix == "dt":
            return _from_dt_code(numbers)
        if prefix == "braid":
            return braid_closure(numbers)
        if not re.match(r"[\[({]\s*[\[({]", text) or _is_dt_code(numbers):
            return _from_numbers(numbers)
    if re.fullmatch(r"[\w.-]+", text):
        raise ValueError(f"{quoted(text)} is not a knot's name such as 8_21, 11n38 or T(3,4)")
    return to_diagram(text)


def _from_list(items: list[Any]) -> Diagram:
    if items and not any(hasattr(item, "__len__") for item in items):
        return _from_numbers(
            [as_integer(item, "an entry of a DT code or a braid") for item in items]
        )
    # SnapPy's DT codes have one tuple for each component.
    if len(items) == 1 and isinstance(items[0], (list, tuple)):
        numbers = list(items[0])
        if all(hasattr(n, "__index__") for n in numbers) and _is_dt_code(numbers):
            return _from_dt_code([int(n) for n in numbers])
    return to_diagram(items)


def _from_sage_braid(braid: Any) -> Diagram:
    word = [int(letter) for letter in braid.Tietze()]
    if max(map(abs, word), default=0) + 1 < braid.strands():
        raise ValueError("this braid misses a generator, so it closes to a link and not to a knot")
    return braid_closure(word)


def knot_diagram(knot: Any) -> Diagram:
    """Return a diagram of anything that the finder takes, but for a name or an exterior."""
    if isinstance(knot, str):
        diagram = _from_text(knot)
    elif isinstance(knot, (list, tuple)):
        diagram = _from_list(list(knot))
    elif hasattr(knot, "Tietze") and hasattr(knot, "strands"):
        diagram = _from_sage_braid(knot)
    elif hasattr(knot, "pd_notation"):
        diagram = to_diagram(knot.pd_notation())
    else:
        diagram = to_diagram(knot)
    diagram.require_knot("the finder")
    return diagram


def is_exterior(knot: Any) -> bool:
    """Return whether ``knot`` is a manifold or a triangulation of SnapPy's."""
    return hasattr(knot, "num_cusps") and hasattr(knot, "dehn_fill")


def _filled(exterior: Any, slope: tuple[int, int]) -> Any:
    filled = exterior.without_hyperbolic_structure()
    filled.dehn_fill(slope)
    return filled


def _homology_order(exterior: Any, slope: tuple[int, int]) -> int:
    """Return the order of the filling's first homology, and 0 if that is infinite."""
    return prod(map(int, _filled(exterior, slope).homology().elementary_divisors()))


def _fills_to_sphere(exterior: Any, slope: tuple[int, int]) -> bool:
    if _homology_order(exterior, slope) != 1:
        return False
    filled = _filled(exterior, slope)
    for _ in range(10):
        if filled.filled_triangulation().fundamental_group().num_generators() == 0:
            return True
        filled.randomize()
    return False


def _install_meridian(exterior: Any, meridian: tuple[int, int]) -> None:
    """Make ``meridian`` the first peripheral curve, and the one that bounds the second."""
    a, b = meridian
    d = pow(a, -1, abs(b)) if b else a
    exterior.set_peripheral_curves([[a, b], [(a * d - 1) // b if b else 0, d]], 0)
    framing = _homology_order(exterior, (0, 1))
    twists = framing if _homology_order(exterior, (framing, 1)) == 0 else -framing
    exterior.set_peripheral_curves([[1, 0], [twists, 1]], 0)


def knot_exterior(manifold: Any) -> Any:
    """Return a copy of a knot's exterior, with the knot's own meridian and longitude."""
    if not manifold.is_orientable() or manifold.cusp_info("is_complete").count(True) != 1:
        raise ValueError("a knot's exterior is orientable and has one cusp that is not filled")
    if manifold.num_cusps() > 1:
        manifold = manifold.filled_triangulation()
    exterior = require_snappy().Manifold(manifold._to_string())
    slopes = [(1, 0), (0, 1), (1, 1), (-1, 1)]
    if exterior.solution_type(enum=True) in (1, 2) and exterior.volume() > 2:
        with suppress(RuntimeError, ValueError):
            slopes += [(int(a), int(b)) for a, b in exterior.short_slopes()[0]]
    for slope in slopes:
        if _fills_to_sphere(exterior, slope):
            _install_meridian(exterior, slope)
            return exterior
    raise ValueError(
        "this manifold does not look like a knot's exterior: no filling gave the sphere"
    )
