"""One knot as the command and a census take it: a name, a family, a PD code or a JSON record."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any

from .._util.checks import check_crossing_count, quoted
from ..diagrams import constructions
from ..diagrams.conversion import to_diagram, to_involutive_diagram
from ..diagrams.diagram import Diagram
from ..diagrams.involution import InvolutiveDiagram
from ..diagrams.pd_text import NO_SUMS
from ..tables import table

#: The constructions that can be asked for, in the order in which they apply.
CONSTRUCTIONS = ("difference", "mirror", "dms", "whitehead")

# The headings and keys that mean each field, the most trusted first, in lower case without marks.
_FIELDS = {
    "name": ("name", "knotname", "names", "label", "id"),
    "pd": ("pd", "pdcode", "pdnotation", "pdnotationvector", "pdcodes", "planardiagram"),
    "knot": ("knot", "knots", "link"),
    "axis": ("axis", "axisedge"),
    "involution": ("involution",),
    "loops": ("loops",),
    "signs": ("signs",),
}
_MISSING = {"", "na", "n/a", "nan", "none", "null"}  # how R, pandas and others write an empty cell
_FAMILY = re.compile(r"([PT]) ?\(([^()]*)\)", re.I)
_WORD = re.compile(
    r"[^\[\](){}\n]{1,60}|[^\[\n]{0,30}_\{\w{1,9}\}[^\[\n]{0,30}|Knot[\[(][\w ,]{1,30}[\])]"
)
_LABELS = re.compile(r"X|^\W*\d+(?:\W+\d+){2}")
_CODE = re.compile(r"\w{0,4}[\[({]\s*X?[\[({](?:\s*\d+\s*[,;]){3}|X(?:\d{4}\b|\[?\d+,)")
#: The pattern of a name of the table or of a member of a family, perhaps with a sign before it.
NAMED_KNOT = r"[-m]?\(?(?:K?\d{1,2}(?:[an]_?|_)\{?\d{1,9}\}?[a-z]?|[PTpt] ?\([^()]{0,999}\))\)?"
_SUM = re.compile(rf"{NAMED_KNOT} {{0,9}}\\?# {{0,9}}(?:{NAMED_KNOT}(?!\w)|[\[{{]{{2}}|PD\[)")
JSON_OBJECT = re.compile(r'\s*\{\s*"')


def field_positions(headings: Iterable[object]) -> dict[str, int]:
    """Return the position among ``headings`` of each field that is there."""
    plain = [re.sub(r"[\W_]", "", str(heading)).lower() for heading in headings]
    positions: dict[str, int] = {}
    for field, spellings in _FIELDS.items():
        for spelling in spellings:
            if plain.count(spelling) > 1 and spelling == spellings[0]:
                raise ValueError(f"more than one field is called {spelling!r}")
            if spelling in plain:
                positions.setdefault(field, plain.index(spelling))
    return positions


def _whole_number(cell: str) -> int | str:
    """Return the integer that a spreadsheet has written as 6, 6.0 or 6.00E+00, or else ``cell``."""
    # Not 6.000, which may be six thousand.
    if re.fullmatch(r"\s*[-+]?\d{1,15}(?:\.00?|(?:\.\d{1,15})?[eE]\+?0?\d)?\s*", cell):
        return int(float(cell)) if float(cell).is_integer() else cell
    return cell


def described(fields: Mapping[Any, Any]) -> dict[str, Any]:
    """
    Return the description of a knot: the filled fields of a record, under their usual keys.

    The key ``"knot"`` holds the name, family or PD code to compute with.
    """
    for step in CONSTRUCTIONS:
        if fields.get(step) is True:
            raise ValueError(f"a record cannot ask for {step!r}; use the option --{step}")
    values = list(fields.values())
    found = {field: values[k] for field, k in field_positions(fields).items()}
    found = {field: value for field, value in found.items() if value is not None and value != ""}
    for field in found.keys() & {"axis", "involution"}:
        if str(found[field]).strip().lower() in _MISSING:
            del found[field]
    if isinstance(found.get("axis"), str):
        found["axis"] = _whole_number(found["axis"])
    if "pd" in found:
        if "knot" in found:
            found.setdefault("name", found["knot"])
        found["knot"] = found.pop("pd")
    elif "knot" not in found:
        if "name" not in found:
            raise ValueError("the record has no 'pd' and no 'name'")
        # Going by the name would overrule a code that stands under a key we do not know.
        for key, value in fields.items():
            if _CODE.match(str(value)[:200]):
                raise ValueError(f"if {quoted(key)} holds the PD code, call it 'pd'")
        found["knot"] = str(found["name"])
    if "name" in found:
        found["name"] = str(found["name"]).strip()
    return found


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if fields.setdefault(key, value) is not value:
            raise ValueError(f"more than one field is called {quoted(key)}")
    return fields


def load_json(text: str) -> Any:
    """Return the value in ``text``; what is not JSON is refused in one line."""
    try:
        return json.loads(text, object_pairs_hook=_object)
    except RecursionError:
        raise ValueError("the JSON is nested too deeply") from None
    except json.JSONDecodeError as error:
        raise ValueError(
            f"this is not valid JSON: {error.msg} at character {error.pos + 1}"
        ) from None


def table_name(knot: object) -> str | None:
    """Return ``knot`` without surrounding space if it is spelled like a name of the table."""
    return knot.strip() if isinstance(knot, str) and table.is_name(knot) else None


def family_member(text: str) -> InvolutiveDiagram | None:
    """Return the pretzel link ``P(p, q, ...)`` or torus knot ``T(p, q)``, if ``text`` is one."""
    match = _FAMILY.fullmatch(text.strip())
    if not match:
        return None
    words = re.split(r"[\s,;]+", re.sub("[\u2212\u2013]", "-", match[2]).strip())
    if not all(re.fullmatch(r"[-+]?[0-9]{1,18}", word) for word in words):
        raise ValueError(f"the parameters of {quoted(text.strip())} must be integers")
    numbers = [int(word) for word in words]
    if match[1].upper() == "P":
        return constructions.pretzel(*numbers)
    if len(numbers) != 2:
        raise ValueError("a torus knot has two parameters, as in T(3,4)")
    from ..diagrams.families import torus

    return torus(*numbers)


def is_sum(text: str) -> bool:
    """Return whether ``text`` begins like a connected sum, such as ``3_1 # T(2,5)``."""
    return bool(_SUM.match(text))


def _check_text(text: str) -> None:
    """Refuse what was meant as a name, where the reader of codes would speak of labels."""
    if is_sum(text):
        raise ValueError(NO_SUMS)
    if text.startswith("-") and re.fullmatch(NAMED_KNOT, text):
        raise ValueError(f"for the mirror image of {quoted(text[1:])} use the option --mirror")
    if _WORD.fullmatch(text) and not _LABELS.search(text):
        raise ValueError(f"{quoted(text)} is no PD code, and no name such as 8_21b or T(3,4)")


def read_diagram(description: Mapping[str, Any]) -> Any:
    """Return the code or diagram in a description, with its ``loops`` and ``signs``."""
    knot = description["knot"]
    loops, signs = description.get("loops", []), description.get("signs")
    if not loops and signs is None:
        return knot
    if isinstance(knot, str):
        raise ValueError(
            "'loops' and 'signs' go with a 'pd' that is a JSON list; "
            "in text, write crossingless circles as Loop[label]"
        )
    try:
        check_crossing_count(len(knot) + len(loops))
        return Diagram.from_pd(knot, loops) if signs is None else Diagram(knot, signs, loops)
    except TypeError:
        raise ValueError("'pd', 'loops' and 'signs' must be lists") from None


def read_knot(description: Mapping[str, Any]) -> InvolutiveDiagram:
    """Return the diagram and symmetry that a description means."""
    knot = read_diagram(description)
    if name := table_name(knot):
        knot = table.lookup(name).diagram
    elif isinstance(knot, str):
        _check_text(knot.strip())
        knot = family_member(knot) or knot
    return to_involutive_diagram(knot, description.get("axis"), description.get("involution"))


def difference(knot: object) -> InvolutiveDiagram:
    r"""Return `K_a \# -K_b` for the name of a knot with two classes of strong inversions."""
    name = table_name(knot)
    if name is None:
        raise ValueError("K_a # -K_b needs the name of a knot of the table, such as 8_21")
    classes = table.classes(name)
    if len(classes) != 2:
        raise ValueError(f"K_a # -K_b needs two strong inversions, but {name} names {len(classes)}")
    a, b = (entry.diagram for entry in classes)
    return constructions.connected_sum(a, constructions.concordance_inverse(b))


def construct(description: Mapping[str, Any], steps: Iterable[str]) -> InvolutiveDiagram:
    """Return the knot described, after those of :data:`CONSTRUCTIONS` that are in ``steps``."""
    steps = set(steps)
    if "difference" in steps and ("axis" in description or "involution" in description):
        raise ValueError("K_a # -K_b takes both symmetries from the table; give no axis")
    knot = difference(description["knot"]) if "difference" in steps else read_knot(description)
    if "mirror" in steps:
        knot = knot.mirror()
    if "dms" in steps:
        knot = constructions.dms_construction(knot)
    if "whitehead" in steps:
        knot = constructions.whitehead_double(knot)
    return knot


def diagram_fields(knot: InvolutiveDiagram) -> dict[str, Any]:
    """Return ``knot`` as plain data that :func:`described` and :func:`read_knot` read back."""
    diagram = knot.diagram
    fields: dict[str, Any] = {"pd": diagram.pd_code(), "involution": knot.pairs()}
    if diagram.loops:
        fields["loops"] = list(diagram.loops)
    if not diagram.is_knot() and to_diagram(fields["pd"]).signs != diagram.signs:
        fields["signs"] = list(diagram.signs)
    return fields
