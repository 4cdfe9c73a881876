r"""
From what a user holds to a diagram, and back to SnapPy and Sage

Chirality and orientation are kept. Reading a link of SnapPy or Sage imports neither.

EXAMPLES::

    sage: from sage_khinv.diagrams.conversion import to_diagram, to_sage, to_snappy
    sage: D = to_diagram("[[1,5,2,4],[3,1,4,6],[5,3,6,2]]")
    sage: D.writhe(), to_sage(D).writhe(), to_snappy(D).writhe()
    (3, 3, 3)
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any

from .._util.checks import MAX_CROSSINGS, check_crossing_count, quoted
from .._util.requirements import require_sage, require_snappy
from .diagram import Diagram, _as_crossing
from .involution import InvolutiveDiagram, choose_symmetry
from .pd_text import parse_involution, parse_link

# While a code with other labels than integers is checked, label k is this plus k. A message can
# then be put back into the user's labels, and no involution passes for the standard one.
_STAND_IN = 10**15


def _is_a(value: object, package: str, name: str) -> bool:
    return any(
        c.__name__ == name and c.__module__.startswith(package + ".") for c in type(value).__mro__
    )


def _is_list(value: Any) -> bool:
    try:
        iter(value)  # Sage's vectors can be iterated, but are no Iterable
    except TypeError:
        return False
    return not isinstance(value, (str, bytes, Mapping, Set))


def from_snappy(link: Any) -> Diagram:
    """Return the diagram of a ``snappy.Link``."""
    check_crossing_count(len(link.crossings) + link.unlinked_unknot_components)
    code = link.PD_code()
    loops = range(2 * len(code), 2 * len(code) + link.unlinked_unknot_components)
    if not code:
        return Diagram.from_pd([], [e + 1 for e in loops])
    # The signs orient the components that the code alone does not.
    return Diagram(code, [crossing.sign for crossing in link.crossings], loops)


def _over_only(diagram: Diagram) -> list[tuple[int, ...]]:
    """Return the components that only pass over, which a PD code does not orient."""
    under = {crossing[0] for crossing in diagram.crossings} | set(diagram.loops)
    return [component for component in diagram.components() if under.isdisjoint(component)]


def _check_sage_convention() -> None:
    from sage.knots.link import Link

    if Link([[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]).writhe() != 3:
        raise ValueError(
            "this version of Sage lists crossings clockwise, which would mirror the link; "
            "use Sage 10.1 or later, or give a counter-clockwise PD code"
        )


def from_sage(link: Any) -> Diagram:
    """Return the diagram of a ``Link`` of Sage's."""
    _check_sage_convention()
    diagram = Diagram.from_pd(link.pd_code())
    return Diagram(diagram.crossings, link.orientation()) if _over_only(diagram) else diagram


def _integer_label(label: Any) -> int | None:
    """Return the integer that ``label`` spells, as 3, 3.0 and ``"3"`` do, or else ``None``."""
    if type(label) is int:
        return label
    if isinstance(label, str):
        return int(label) if re.fullmatch(r"0|-?[1-9][0-9]{0,17}", label) else None
    with suppress(TypeError, ValueError, ArithmeticError):
        if int(label) == label:
            return int(label)
    return None


def _from_rows(code: Iterable[Any]) -> tuple[list[list[int]], dict[Hashable, int]]:
    """Return a copy of ``code`` in integers, and the integer for each label."""
    rows: list[list[Any]] = []
    labels: dict[Hashable, int | None] = {}
    for row in code:
        check_crossing_count(len(rows) + 1)
        entries = list(islice(row, 1000)) if _is_list(row) else None
        _as_crossing(len(rows), quoted(row) if entries is None else [0] * len(entries))
        assert entries is not None
        for label in entries:
            try:
                if label is None or isinstance(label, bool):
                    raise TypeError
                if label not in labels:
                    labels[label] = _integer_label(label)
            except TypeError:
                raise ValueError(f"{quoted(label)} is not a label") from None
        rows.append(entries)
    edge = {label: e for label, e in labels.items() if e is not None}
    if len(set(edge.values())) < len(labels):
        names: list[Any] = list(labels)
        with suppress(TypeError):
            names = sorted(names)
        edge = {label: _STAND_IN + k for k, label in enumerate(names, 1)}
    return [[edge[label] for label in row] for row in rows], edge


@contextmanager
def _speaking_of(labels: Mapping[Hashable, int]) -> Iterator[None]:
    """Put the user's labels back into the message of a refusal."""
    try:
        yield
    except ValueError as error:
        names = {str(e): quoted(label) for label, e in labels.items() if _is_stand_in(label, e)}
        raise ValueError(re.sub(r"\d{16}", lambda m: names.get(m[0], m[0]), str(error))) from None


def _is_stand_in(label: Hashable, edge: int) -> bool:
    return edge > _STAND_IN and _integer_label(label) != edge


def _read(link: Any) -> tuple[Diagram, dict[Hashable, int]]:
    """Return the diagram of ``link``, and the edge for each label that does not spell it."""
    link = getattr(link, "_diagram", link)
    if isinstance(link, InvolutiveDiagram):
        return link.diagram, {}
    if isinstance(link, Diagram):
        return link, {}
    if isinstance(link, str):
        return Diagram.from_pd(*parse_link(link)), {}
    if _is_a(link, "spherogram", "Link"):
        return from_snappy(link), {}
    if _is_a(link, "sage", "Link"):
        return from_sage(link), {}
    if not _is_list(link):
        hint = "; its method link() gives one" if hasattr(link, "link") else ""
        raise ValueError(
            f"expected a PD code, or a link of SnapPy or Sage, not {quoted(link)}{hint}"
        )
    rows, labels = _from_rows(link)
    stand_ins = {label: e for label, e in labels.items() if _is_stand_in(label, e)}
    with _speaking_of(stand_ins):
        return Diagram.from_pd(rows), stand_ins


def to_labelled_diagram(link: Any) -> tuple[Diagram, dict[Hashable, int]]:
    r"""
    Return the diagram of ``link``, and the edge that each of its labels has become.

    Integers stay as they are. Any other hashable labels become `1, 2, \dots`, in their sorted
    order if they have one.

    EXAMPLES::

        sage: from sage_khinv.diagrams.conversion import to_labelled_diagram
        sage: to_labelled_diagram([["a", "a", "b", "b"]])
        (Diagram([[1, 1, 2, 2]]), {'a': 1, 'b': 2})
    """
    diagram, stand_ins = _read(link)
    if not stand_ins:
        return diagram, {e: e for e in diagram.edges}
    numbers = {e: e - _STAND_IN for e in diagram.edges}
    return diagram.relabel(numbers), {label: numbers[e] for label, e in stand_ins.items()}


def to_diagram(link: Any) -> Diagram:
    r"""
    Return the diagram of a PD code (a list or text), or of a link of SnapPy, Sage or ours.

    EXAMPLES::

        sage: import snappy
        sage: from sage_khinv.diagrams.conversion import to_diagram
        sage: to_diagram(snappy.Link("3_1")).signs
        (-1, -1, -1)
    """
    return to_labelled_diagram(link)[0]


def to_involutive_diagram(link: Any, axis: Any = None, involution: Any = None) -> InvolutiveDiagram:
    r"""
    Return the diagram of ``link`` with the symmetry that is meant.

    INPUT:

    - ``link`` -- as for :func:`to_diagram`
    - ``axis`` -- the label of an edge that the axis crosses
    - ``involution`` -- a dict on the labels, a list of pairs, or either as text

    EXAMPLES::

        sage: from sage_khinv.diagrams.conversion import to_involutive_diagram
        sage: code = [list("aebd"), list("cadf"), list("ecfb")]
        sage: to_involutive_diagram(code, axis="c").fixed_edges()
        (3, 6)
    """
    link = getattr(link, "_diagram", link)
    if isinstance(link, InvolutiveDiagram) and axis is None and involution is None:
        return link
    diagram, stand_ins = _read(link)

    def edge(label: Any) -> int:
        with suppress(TypeError, KeyError):
            return stand_ins[label]
        number = None if stand_ins or isinstance(label, bool) else _integer_label(label)
        if number is None:
            raise ValueError(f"there is no edge {quoted(label)}")
        return number

    pairs = (
        None
        if involution is None
        else [(edge(a), edge(b)) for a, b in involution_pairs(involution)]
    )
    with _speaking_of(stand_ins):
        chosen = choose_symmetry(diagram, None if axis is None else edge(axis), pairs)
    return chosen.relabel({e: e - _STAND_IN for e in diagram.edges}) if stand_ins else chosen


def involution_pairs(involution: Any) -> list[tuple[Any, ...]]:
    """Return the pairs of labels in a dict, a list of pairs or text."""
    if isinstance(involution, str):
        return list(parse_involution(involution))
    given = involution.items() if isinstance(involution, Mapping) else involution
    with suppress(TypeError):
        pairs = [tuple(islice(pair, 3)) for pair in islice(given, 4 * MAX_CROSSINGS)]
        if all(len(pair) == 2 for pair in pairs):
            return pairs
    raise ValueError("an involution is a dict on the edges, or a list of pairs of edges")


def _numbered_along(diagram: Diagram) -> Diagram:
    order = [e for component in diagram.components() for e in component]
    return diagram.relabel({e: k for k, e in enumerate(order, 1)})


def to_snappy(link: Any) -> Any:
    r"""
    Return ``link`` as a ``snappy.Link``, with the same crossings and orientation.

    EXAMPLES::

        sage: from sage_khinv.diagrams.conversion import to_snappy
        sage: to_snappy([[1, 3, 2, 4], [3, 1, 4, 2]]).linking_matrix()
        [[0, 1], [1, 0]]
    """
    snappy = require_snappy()
    diagram = _closed(link)
    # SnapPy orients a code by the order of its labels, which says nothing on two edges.
    result = snappy.Link(_numbered_along(diagram).pd_code(), check_planarity=False)
    if any(
        crossing.sign != diagram.signs[x]
        or [(c.label, k) for c, k in crossing.adjacent]
        != [diagram.opposite((x, k)) for k in range(4)]
        for x, crossing in enumerate(result.crossings)
    ):
        crossings = [snappy.Crossing(x) for x in range(len(diagram.crossings))]
        for (x, j), (y, k) in diagram.darts.values():
            crossings[x][j] = crossings[y][k]
        for x, k in diagram.head.values():
            crossings[x].make_tail(k)
        for crossing in crossings:
            crossing.orient()
        result = snappy.Link(crossings, check_planarity=False)
    result.unlinked_unknot_components = len(diagram.loops)
    return result


def _closed(link: Any) -> Diagram:
    diagram = to_diagram(link)
    if diagram.ends:
        raise ValueError("this is a tangle, not a link")
    return diagram


def to_sage(link: Any) -> Any:
    r"""
    Return ``link`` as Sage's ``Knot`` or ``Link``.

    Sage has no label below 1, and no crossingless circle beside other components: the
    labels are shifted if need be, and each such circle gets a kink.

    EXAMPLES::

        sage: from sage_khinv.diagrams.conversion import to_sage
        sage: to_sage([(0, 4, 1, 3), (2, 0, 3, 5), (4, 2, 5, 1)]).pd_code()
        [[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]
    """
    require_sage()
    from sage.knots.knot import Knot
    from sage.knots.link import Link

    _check_sage_convention()
    diagram = _closed(link)
    shift = max(0, 1 - min(diagram.edges, default=1))
    diagram = diagram.relabel({e: e + shift for e in diagram.edges})
    if diagram.is_knot():
        return Knot(diagram.pd_code())
    kinks = [[e, e, f, f] for f, e in enumerate(diagram.loops, max(diagram.edges, default=0) + 1)]
    # Sage orients a component that only passes over by where one of its labels stands.
    for component in _over_only(diagram):
        x = diagram.head[component[0]][0]
        step = dict(zip(component, component[1:] + component[:1], strict=True))
        for _ in component:
            if Link(diagram.pd_code() + kinks).orientation()[x] == diagram.signs[x]:
                break
            diagram = diagram.relabel({e: step.get(e, e) for e in diagram.edges})
    return Link(diagram.pd_code() + kinks)
