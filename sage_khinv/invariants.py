r"""
The invariants: their arguments are checked here, and passed to one of the algorithms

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

from sage.all import GF, QQ, ZZ, Parent

from . import engine
from ._util.checks import as_integer, quoted
from .diagrams.involution import InvolutiveDiagram
from .engine.invariants import cone_job, link_job
from .homology import BigradedModule, BorelInvariants, cube
from .homology.coefficients import Coefficients, bar_natan_ring, is_exact_field
from .reading import KnotLike, Reading, read

__all__ = ["khovanov_homology", "lee_homology", "rasmussen_invariant"]

ALGORITHMS = ("scan", "tangles", "cube")
ENGINE_OPTIONS = ("threads", "max_memory", "checkpoint", "verify", "progress", "order")
MOST_DEPTH = 1000
ONLY_F2 = "the involutive invariants take no ring, as they are defined only over GF(2)['h']"


def _tangles() -> Any:
    """The paper's algorithm, which is loaded only when it is needed."""
    from .cobordisms.algorithm import invariants

    return invariants


def _uses_engine(algorithm: str, options: dict[str, Any], characteristic: int = 2) -> bool:
    if algorithm not in ALGORITHMS:
        raise ValueError(f"the algorithm is 'scan', 'tangles' or 'cube', not {quoted(algorithm)}")
    native = algorithm == "scan" and characteristic == 2
    for name in options:
        if name in ("ring", "field"):
            raise TypeError(f"unknown option {name!r}; {ONLY_F2}")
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


def _base_edge(reading: Reading, reduced: bool, label: Hashable) -> int | None:
    if not _is_reduced(reduced):
        if label is not None:
            raise ValueError("base_edge is for reduced=True")
        return None
    if not reading.link.edges:
        raise ValueError("the empty link has no reduced homology")
    return min(reading.link.edges) if label is None else reading.edge(label)


def _is_reduced(reduced: object, advice: str = "give a ring as ring=") -> bool:
    # Sage's own khovanov_homology takes the ring in this position.
    if reduced not in (True, False):
        raise ValueError(f"reduced is True or False, not {quoted(reduced)}; {advice}")
    return bool(reduced)


def khovanov_homology(
    link: KnotLike,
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

    - ``link`` -- any spelling of a link; see :doc:`/input`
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
    BigradedModule([], ring)
    native = _uses_engine(algorithm, options, ring.characteristic())
    reading = read(link)
    diagram, edge = reading.link, _base_edge(reading, reduced, base_edge)
    if edge is not None and "t" in scalars.variables:
        raise ValueError("there is no reduced homology with t, as X^2 - hX - t has no root")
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
    if scalars.variables == ("t",):
        return _over_t(homology, ring)
    return homology if scalars.has_h else homology.at_h_zero()


def _over_t(bar_natan: BigradedModule, ring: Parent) -> BigradedModule:
    """Lee's theory, X² = t, from Bar-Natan's: it follows from completing the square."""
    if ring.characteristic() == 2:  # (X + √t)² = 0
        return BigradedModule(bar_natan.at_h_zero().rows(), ring)
    # (X − h/2)² = h²/4, and F[h] is free over F[h²].
    return BigradedModule([(i, q, order // 2, n) for i, q, order, n in bar_natan.rows()], ring)


def lee_homology(
    link: KnotLike, field: Parent = QQ, *, algorithm: str = "scan", **options: Any
) -> BigradedModule:
    r"""
    Return Lee's homology, where `h = 0` and `t = 1`, with its filtration by `q`.

    INPUT:

    - ``link`` -- any spelling of a link; see :doc:`/input`
    - ``field`` -- (default: ``QQ``) the coefficients. In characteristic 2 nothing cancels, and
      the result is Khovanov homology.
    - ``algorithm``, ``options`` -- see :ref:`algorithms`

    OUTPUT: a :class:`~sage_khinv.BigradedModule` over ``field``, whose generators with `q \geq j`
    span the filtration's `F^j`. The graded theory is :func:`khovanov_homology` over ``QQ['t']``.

    EXAMPLES::

        sage: from sage_khinv.invariants import khovanov_homology, lee_homology
        sage: lee_homology("3_1").summands()
        [(0, 1, 0, 1), (0, 3, 0, 1)]
        sage: khovanov_homology("3_1", ring=QQ['t']).summands()
        [(0, 1, 0, 1), (0, 3, 0, 1), (3, 9, t, 1)]
    """
    _prime_field(field)
    return khovanov_homology(link, ring=field["t"], algorithm=algorithm, **options).at_one()


def rasmussen_invariant(
    link: KnotLike, field: Any = None, *, algorithm: str = "scan", **options: Any
) -> Any:
    r"""
    Return the Rasmussen invariant of any link, symmetric or not.

    This is `s = 2 d_h + w - r + 1`, as in the paper's section *Lee class and Rasmussen invariant*.

    INPUT:

    - ``link`` -- any spelling of a link; see :doc:`/input`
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
    diagram = read(link).link
    link_job(diagram, lee=True)  # refuses the empty link
    if native:
        return ZZ(engine.rasmussen_invariant(diagram, **options))
    return ZZ((cube if algorithm == "cube" else _tangles()).rasmussen_invariant(diagram, field))


def involutive_khovanov_homology(
    symmetric: InvolutiveDiagram, reduced: bool, algorithm: str, options: dict[str, Any]
) -> BigradedModule:
    """See :meth:`InvolutiveLink.involutive_khovanov_homology`."""
    native = _uses_engine(algorithm, options)
    reduced = _is_reduced(reduced, ONLY_F2)
    cone_job(symmetric, reduced)  # refuses, with the reason, where it is not defined
    if native:
        return BigradedModule(engine.involutive_khovanov_homology(symmetric, reduced, **options))
    if algorithm == "cube":
        return cube.borel_homology(symmetric, 2, reduced)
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


def _depth(depth: object) -> int:
    if (number := as_integer(depth, "the depth", least=1)) > MOST_DEPTH:
        raise ValueError(f"the depth must be at most {MOST_DEPTH}")
    return number


def borel_homology(
    symmetric: InvolutiveDiagram, depth: int, reduced: bool, algorithm: str, options: dict[str, Any]
) -> BigradedModule:
    """See :meth:`InvolutiveLink.borel_homology`."""
    _uses_engine(algorithm, options, 0)
    depth, reduced = _depth(depth), _is_reduced(reduced, ONLY_F2)
    cone_job(symmetric, reduced)  # refuses, with the reason, where it is not defined
    if algorithm == "cube":
        return cube.borel_homology(symmetric, depth, reduced)
    return BigradedModule(_tangles().borel_homology(symmetric, depth, reduced))


def borel_invariants(
    symmetric: InvolutiveDiagram, depth: int, algorithm: str, options: dict[str, Any]
) -> BorelInvariants:
    """See :meth:`InvolutiveLink.borel_invariants`."""
    _uses_engine(algorithm, options, 0)
    depth = _depth(depth)
    link_job(symmetric, lee=True)  # refuses, with the reason, where it is not defined
    module = cube if algorithm == "cube" else _tangles()
    levels = module.borel_invariants(symmetric, depth, **options)
    return BorelInvariants(levels, symmetric.diagram.is_knot())
