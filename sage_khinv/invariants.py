r"""
The four invariants: their arguments are checked here, and passed to one of the algorithms

EXAMPLES::

    sage: import snappy
    sage: from sage_khinv import khovanov_homology, rasmussen_invariant
    sage: rasmussen_invariant(snappy.Link("8_19"))
    6
    sage: khovanov_homology(snappy.Link("4_1"), reduced=True).at_h_zero().rank()
    5
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from sage.all import GF, QQ, ZZ

from . import engine
from ._util.checks import quoted
from .diagrams.conversion import to_labelled_diagram
from .diagrams.diagram import Diagram
from .diagrams.involution import InvolutiveDiagram
from .engine.invariants import cone_job, link_job
from .homology import BigradedModule, cube
from .homology.coefficients import Coefficients, bar_natan_ring, is_exact_field
from .tables import table

__all__ = ["khovanov_homology", "rasmussen_invariant"]

ALGORITHMS = ("scan", "tangles", "cube")
ENGINE_OPTIONS = ("threads", "max_memory", "checkpoint", "verify", "progress", "order")


def _tangles() -> Any:
    """The paper's algorithm, which is loaded only when it is needed."""
    from .cobordisms.algorithm import invariants

    return invariants


def _uses_engine(algorithm: str, options: dict[str, Any], characteristic: int = 2) -> bool:
    if algorithm not in ALGORITHMS:
        raise ValueError(f"the algorithm is 'scan', 'tangles' or 'cube', not {quoted(algorithm)}")
    native = algorithm == "scan" and characteristic == 2
    for name in options:
        if name not in ENGINE_OPTIONS:
            raise TypeError(f"unknown option {name!r}; the options are {', '.join(ENGINE_OPTIONS)}")
        if not native:
            raise ValueError(f"the option {name} needs algorithm='scan' in characteristic 2")
    return native


def _prime_field(field: Any) -> Any:
    """The prime field of ``field``. Extending scalars changes none of the invariants."""
    if not is_exact_field(field):
        raise ValueError(f"expected an exact field, such as GF(2) or QQ, not {quoted(field)}")
    return GF(field.characteristic()) if field.characteristic() else QQ


def _link_diagram(link: Any) -> tuple[Diagram, dict[Hashable, int]]:
    if isinstance(link, str) and table.is_name(link):
        if not (table.has(link) and (entries := table.classes(link))):
            raise ValueError(
                f"the table has only the invertible knots up to {table.MOST_CROSSINGS} crossings; "
                f"give {link.strip()} as a PD code or a link of SnapPy"
            )
        link = entries[0].diagram
    diagram, labels = to_labelled_diagram(link)
    if diagram.ends:
        raise ValueError("this is a tangle, not a link")
    return diagram, labels


def _base_edge(labels: dict[Hashable, int], reduced: bool, label: Any) -> int | None:
    if not _is_reduced(reduced):
        if label is not None:
            raise ValueError("base_edge is for reduced=True")
        return None
    if not labels:
        raise ValueError("the empty link has no reduced homology")
    if label is None:
        return min(labels.values())
    if not isinstance(label, Hashable) or label not in labels:
        raise ValueError(f"there is no edge {quoted(label)}")
    return labels[label]


def _is_reduced(reduced: Any) -> bool:
    # Sage's own khovanov_homology takes the ring in this position.
    if reduced not in (True, False):
        raise ValueError(f"reduced is True or False, not {quoted(reduced)}; give a ring as ring=")
    return bool(reduced)


def khovanov_homology(
    link: Any,
    reduced: bool = False,
    *,
    field: Any = None,
    ring: Any = None,
    base_edge: Any = None,
    algorithm: str = "scan",
    **options: Any,
) -> BigradedModule:
    r"""
    Return the Bar-Natan homology of any link, symmetric or not, or its Khovanov homology.

    INPUT:

    - ``link`` -- a PD code (a list or text), a link of SnapPy, Sage or this package, or the name
      of a knot in the table
    - ``reduced`` -- whether to give the reduced homology
    - ``field`` -- (default: ``GF(2)``) gives Bar-Natan homology over ``field['h']``
    - ``ring`` -- in place of ``field``, the whole ring of coefficients: ``ZZ`` or a field gives
      Khovanov homology, where `h = 0`
    - ``base_edge`` -- (default: the least) the marked edge of the reduced homology. Its
      component matters only outside characteristic 2.
    - ``algorithm``, ``options`` -- see :ref:`algorithms`

    OUTPUT: a :class:`~sage_khinv.BigradedModule`

    EXAMPLES::

        sage: from sage_khinv import khovanov_homology
        sage: trefoil = [[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]
        sage: khovanov_homology(trefoil).summands()
        [(0, 1, 0, 1), (0, 3, 0, 1), (3, 7, h, 1), (3, 9, h, 1)]
        sage: khovanov_homology(trefoil, field=QQ).summands()
        [(0, 1, 0, 1), (0, 3, 0, 1), (3, 9, h^2, 1)]
        sage: khovanov_homology(trefoil, ring=ZZ)
        q\i | 0  1  2  3
        ----+-------------
          9 | .  .  .  Z
          7 | .  .  .  Z/2
          5 | .  .  Z  .
          3 | Z  .  .  .
          1 | Z  .  .  .
    """
    if ring is not None and field is not None:
        raise ValueError("give either field or ring, not both")
    if ring is None:
        field = GF(2) if field is None else field
        _prime_field(field)
        ring = bar_natan_ring(field)
    scalars = Coefficients(ring)
    native = _uses_engine(algorithm, options, ring.characteristic())
    diagram, labels = _link_diagram(link)
    edge = _base_edge(labels, reduced, base_edge)
    if algorithm == "cube":
        return cube.khovanov_homology(diagram, ring, edge)
    if ring is ZZ:
        return BigradedModule(_tangles().khovanov_homology(diagram, ZZ, edge), ZZ)
    if native:
        rows = engine.khovanov_homology(diagram, reduced=bool(reduced), base_edge=edge, **options)
    else:
        rows = _tangles().khovanov_homology(
            diagram, bar_natan_ring(_prime_field(scalars.ground)), edge
        )
    homology = BigradedModule(rows, bar_natan_ring(scalars.ground))
    return homology if scalars.has_h else homology.at_h_zero()


def rasmussen_invariant(
    link: Any, field: Any = None, *, algorithm: str = "scan", **options: Any
) -> Any:
    r"""
    Return the Rasmussen invariant of any link, symmetric or not.

    This is `s = 2 d_h + w - r + 1`, as in the paper's section *Lee class and Rasmussen invariant*.

    INPUT:

    - ``link`` -- a PD code (a list or text), a link of SnapPy, Sage or this package, or the name
      of a knot in the table
    - ``field`` -- (default: ``GF(2)``) the field of coefficients
    - ``algorithm``, ``options`` -- see :ref:`algorithms`

    EXAMPLES::

        sage: from sage_khinv import rasmussen_invariant
        sage: rasmussen_invariant("PD[X[1, 5, 2, 4], X[3, 1, 4, 6], X[5, 3, 6, 2]]")
        2
        sage: rasmussen_invariant(Link(BraidGroup(2)([-1, -1])), field=QQ)
        -1
    """
    field = _prime_field(GF(2) if field is None else field)
    native = _uses_engine(algorithm, options, field.characteristic())
    diagram, _ = _link_diagram(link)
    link_job(diagram, lee=True)  # refuses the empty link
    if native:
        return ZZ(engine.rasmussen_invariant(diagram, **options))
    return ZZ((cube if algorithm == "cube" else _tangles()).rasmussen_invariant(diagram, field))


def involutive_khovanov_homology(
    symmetric: InvolutiveDiagram, reduced: bool, algorithm: str, options: dict[str, Any]
) -> BigradedModule:
    """See :meth:`InvolutiveLink.involutive_khovanov_homology`."""
    native = _uses_engine(algorithm, options)
    reduced = _is_reduced(reduced)
    cone_job(symmetric, reduced)  # refuses, with the reason, where it is not defined
    if native:
        return BigradedModule(engine.involutive_khovanov_homology(symmetric, reduced, **options))
    if algorithm == "cube":
        return cube.involutive_khovanov_homology(symmetric, reduced)
    return BigradedModule(_tangles().involutive_khovanov_homology(symmetric, reduced))


def equivariant_rasmussen_invariant(
    symmetric: InvolutiveDiagram, algorithm: str, options: dict[str, Any]
) -> tuple[Any, Any]:
    """See :meth:`InvolutiveLink.equivariant_rasmussen_invariant`."""
    native = _uses_engine(algorithm, options)
    link_job(symmetric, lee=True)  # refuses, with the reason, where it is not defined
    module = engine if native else cube if algorithm == "cube" else _tangles()
    lower, upper, *_ = module.equivariant_rasmussen_invariant(symmetric, **options)
    return ZZ(lower), ZZ(upper)
