r"""
Involutive links

EXAMPLES::

    sage: from sage_khinv import InvolutiveLink
    sage: K = InvolutiveLink([[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]); K
    Strongly invertible knot with 3 crossings
    sage: K.equivariant_rasmussen_invariant()
    (2, 2)
    sage: K.mirror_image().involutive_khovanov_homology(reduced=True).summands()
    [(-2, -6, h, 1), (-1, -6, h, 1), (0, -2, 0, 1), (1, -2, 0, 1)]
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Unpack

from sage.all import QQ, Integer, Parent, RingElement

from .. import engine, invariants
from .._util.checks import counted
from .._util.saving import check_format, stamp
from ..diagrams import constructions, conversion, satellites
from ..diagrams.directions import DirectionLike
from ..engine.running.options import Keywords
from ..homology import (
    BigradedComplex,
    BigradedModule,
    BorelInvariants,
    GenusBound,
    HomologyModule,
    RasmussenInvariants,
)
from ..homology.element import BigradedElement
from ..reading import KnotLike, read
from ..symmetry.choice import involutive_diagram
from . import lee_classes, movie
from .plane_diagram import InvolutivePlaneDiagram, pattern_of
from .surface import RibbonSurface
from .tangle import InvolutiveTangle

if TYPE_CHECKING:
    import snappy
    from sage.knots.link import Link

__all__ = ["InvolutiveLink"]


class InvolutiveLink(InvolutivePlaneDiagram, holds="symmetric link"):
    r"""
    An oriented link diagram with a half turn `\tau` about an axis in its plane.

    It is immutable. Two are equal when they have the same PD code and involution, and lie in
    the plane in the same way; for the equivalence of knots see :meth:`is_equivalent`.

    INPUT:

    - ``link`` -- a PD code, a link of SnapPy or Sage, a name such as ``"8_21b"`` or ``"T(3,4)"``,
      or any other spelling of :doc:`/input`. One that draws no diagram, such as a DT code, must
      have just one class of strong inversions.
    - ``axis`` -- an edge that the axis crosses
    - ``involution`` -- `\tau` on the edges, as a dict or a list of pairs
    - ``loops`` -- crossingless components: their number, or their labels. The axis meets each
      one, unless ``involution`` exchanges it with another.

    With neither ``axis`` nor ``involution``, see :ref:`which-symmetry`.

    EXAMPLES::

        sage: from sage_khinv import InvolutiveLink
        sage: trefoil = [[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]
        sage: InvolutiveLink(trefoil, axis=6).fixed_edges()
        [3, 6]
        sage: InvolutiveLink(trefoil, involution=[(1, 4), (2, 5), (3, 6)])
        Periodic knot with 3 crossings
        sage: InvolutiveLink(trefoil, loops=1)
        Strongly invertible link with 2 components and 3 crossings
        sage: InvolutiveLink([], loops=2, involution={1: 2}).fixed_edges()
        []

    TESTS::

        sage: TestSuite(InvolutiveLink(trefoil)).run()
    """

    def __init__(
        self,
        link: KnotLike,
        axis: object = None,
        involution: object = None,
        *,
        loops: object = None,
    ) -> None:
        super().__init__(involutive_diagram(link, axis, involution, loops=loops or ()), link)
        if self._oriented.ends:
            raise ValueError("this is a tangle, not a link: use InvolutiveTangle")

    @classmethod
    def from_intravergent(
        cls, link: KnotLike, centre: int | tuple[str, int] | None = None
    ) -> InvolutiveLink:
        r"""
        Return the link of an intravergent diagram, whose axis is perpendicular to its plane.

        It must show a strongly invertible knot. If it has several such symmetries, ``centre`` is
        the position of the crossing on the axis, from 0, or ``("edge", label)``.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveLink
            sage: trefoil = [[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]
            sage: InvolutiveLink.from_intravergent(trefoil, 0).equivariant_rasmussen_invariant()
            (2, 2)
        """
        from ..symmetry.intravergent import from_intravergent

        return cls(from_intravergent(read(link).link, centre))

    def _repr_(self) -> str:
        kind = "Periodic" if self.is_periodic() else "Involutive"
        kind = "Strongly invertible" if self.is_strongly_invertible() else kind
        crossings = counted(self.number_of_crossings(), "crossing")
        if self.is_knot():
            return f"{kind} knot with {crossings}"
        return f"{kind} link with {self.number_of_components()} components and {crossings}"

    def _latex_(self) -> str:
        return self.plot()._latex_()

    def __reduce__(self) -> tuple[object, ...]:
        return _load_link, (stamp("link", 1, **self._to_data()),)

    # The diagram

    def is_knot(self) -> bool:
        """
        Return whether there is one component.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: involutive_knots.torus(2, 3).is_knot(), involutive_knots.torus(2, 4).is_knot()
            (True, False)
        """
        return self._oriented.is_knot()

    def sage_link(self) -> Link:
        r"""
        Return Sage's ``Knot`` or ``Link``, with the same chirality and orientation.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: involutive_knots.pretzel(-3, 3, -3).sage_link().alexander_polynomial()
            -2*t^-1 + 5 - 2*t
        """
        return conversion.to_sage(self._diagram)

    def snappy_link(self) -> snappy.Link:
        r"""
        Return SnapPy's ``Link``, with the same chirality and orientation.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: involutive_knots.pretzel(-3, 3, -3).snappy_link()
            <Link: 1 comp; 9 cross>
        """
        return conversion.to_snappy(self._diagram)

    def tangle(self) -> InvolutiveTangle:
        """
        Return this diagram as an :class:`InvolutiveTangle`, which has the paper's complexes.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: involutive_knots.torus(2, 3).tangle().tau_bracket()
            τ-matched complex with 8 summands in KobTau(0) over GF(2)[h]
        """
        return InvolutiveTangle(self)

    def simplify(self) -> InvolutiveLink:
        """
        Return an equivalent symmetric diagram that is smaller and cheaper, if one is found.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: K = involutive_knots.torus(2, 3)
            sage: K.move("R1", 4, side="left", sign=1).target().simplify()
            Strongly invertible knot with 3 crossings
        """
        from ..symmetry.simplify import simplify

        return InvolutiveLink(simplify(self._diagram))

    def is_equivalent(self, other: KnotLike) -> bool:
        """
        Return whether two links with their half turns are the same.

        That is, whether an orientation-preserving map of `S^3` takes one to the other. The links'
        orientations and the order of their components play no part. It decides for hyperbolic
        links and torus knots; for others it answers, or raises a ``ValueError``.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: a, b = involutive_knots.table("5_2a"), involutive_knots.table("5_2b")
            sage: a.is_equivalent(a), a.is_equivalent(b)
            (True, False)
        """
        from ..symmetry.equivalence import are_equivalent

        return are_equivalent(self._diagram, InvolutiveLink(other)._diagram)

    # Constructions

    def directions(self) -> list[tuple[int, str]]:
        r"""
        Return the directions of this strongly invertible knot; the first is the default.

        A direction is an oriented half of the axis. It is given by the fixed edge where it
        starts, and the side on which it leaves that edge.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: involutive_knots.pretzel(1, 1, 1).directions()
            [(1, 'left'), (1, 'right'), (4, 'left'), (4, 'right')]
        """
        return [(edge, side) for edge, side in constructions.directions(self._diagram)]

    def connected_sum(
        self,
        other: KnotLike,
        direction: DirectionLike = None,
        other_direction: DirectionLike = None,
    ) -> InvolutiveLink:
        r"""
        Return the equivariant connected sum, which depends on the two :meth:`directions`.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: K = involutive_knots.pretzel(-3, 3, -3)
            sage: K.connected_sum(K.concordance_inverse()).equivariant_rasmussen_invariant()
            (0, 0)
        """
        summands = self._diagram, InvolutiveLink(other)._diagram
        return InvolutiveLink(constructions.connected_sum(*summands, direction, other_direction))

    def concordance_inverse(self, direction: DirectionLike = None) -> InvolutiveLink:
        """
        Return `-K`: the mirror image, whose default direction is ``direction`` reversed.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: K = involutive_knots.torus(2, 3)
            sage: K.connected_sum(K.concordance_inverse()).equivariant_rasmussen_invariant()
            (0, 0)
        """
        return InvolutiveLink(constructions.concordance_inverse(self._diagram, direction))

    def flip_sum(self, edge: int | None = None) -> InvolutiveLink:
        """
        Return the sum of the knot and its reverse, with the inversion that exchanges them.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: involutive_knots.torus(2, 3).flip_sum()
            Strongly invertible knot with 6 crossings
        """
        return InvolutiveLink(constructions.flip_sum(self._diagram, edge))

    def dms_construction(self, direction: DirectionLike = None) -> InvolutiveLink:
        r"""
        Return the paper's *DMS construction*: `K \# K`, plus the flip sum of `-K`.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: involutive_knots.torus(2, 3).dms_construction()
            Strongly invertible knot with 12 crossings
        """
        return InvolutiveLink(constructions.dms_construction(self._diagram, direction))

    def whitehead_double(
        self, edge: int | None = None, clasp: int = 1, twist: int = 0
    ) -> InvolutiveLink:
        r"""
        Return the Whitehead double, by default positive and untwisted.

        INPUT:

        - ``edge`` -- (default: the least) the fixed edge that gets the clasp
        - ``clasp`` -- the sign of the two crossings of the clasp, `1` or `-1`
        - ``twist`` -- the framing, in right-handed full twists

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: involutive_knots.pretzel(-3, 3, -3).whitehead_double()
            Strongly invertible knot with 44 crossings
        """
        return InvolutiveLink(satellites.whitehead_double(self._diagram, edge, clasp, twist))

    def cable(self, p: int, q: int, direction: DirectionLike = None) -> InvolutiveLink:
        r"""
        Return the cable that runs `p` times along this knot, and `q` times around it.

        INPUT:

        - ``p`` -- the number of strands, at least `1`
        - ``q`` -- an integer, counted in the Seifert framing; the unknot gives `T(p, q)`. A common
          factor with ``p`` gives a link, whose components all run along the knot.
        - ``direction`` -- one of :meth:`directions`. The cable lies on a torus around the knot,
          and meets the axis where this direction leaves that torus. The choice changes only the
          inversion.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: C = involutive_knots.torus(2, 3).cable(2, 1); C
            Strongly invertible knot with 17 crossings
            sage: C.equivariant_rasmussen_invariant()
            (4, 4)
        """
        return InvolutiveLink(satellites.cable(self._diagram, p, q, direction))

    def satellite(
        self,
        pattern: InvolutiveTangle | tuple[InvolutiveTangle, InvolutiveTangle],
        direction: DirectionLike = None,
        twist: int = 0,
    ) -> InvolutiveLink:
        r"""
        Return the satellite of this knot with a symmetric pattern.

        INPUT:

        - ``pattern`` -- an :class:`InvolutiveTangle` with `n` ends on each side, which are joined
          by `n` strands along the knot; or a pair of them, one for each fixed edge. A knot with
          more than two strands needs a pair.
        - ``direction`` -- one of :meth:`directions`: the edge that gets the (first) tangle, and
          the side to which the tangle's top points
        - ``twist`` -- the framing, in right-handed full twists from the Seifert framing

        OUTPUT: a knot, or a link that is oriented as the (first) tangle is

        EXAMPLES:

        Two crossings on the axis make the Whitehead pattern, and one makes a cable::

            sage: from sage_khinv import InvolutiveTangle, involutive_knots
            sage: K = involutive_knots.torus(2, 3)
            sage: K.satellite(InvolutiveTangle.twist(-2)).equivariant_rasmussen_invariant()
            (2, 2)
            sage: K.satellite(InvolutiveTangle.twist(-1)).rasmussen_invariant()
            4
        """
        parts = pattern_of(pattern)
        return InvolutiveLink(satellites.satellite(self._diagram, parts, direction, twist))

    # Invariants

    def equivariant_rasmussen_invariant(
        self, *, algorithm: str = "scan", **options: Unpack[Keywords]
    ) -> tuple[Integer, Integer]:
        r"""
        Return `(\underline{s}, \overline{s})` of this strongly invertible link.

        It is defined in the paper's section *Equivariant Lee class and equivariant Rasmussen
        invariant*. For ``algorithm`` and ``options`` see :ref:`algorithms`.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: K = involutive_knots.pretzel(-3, 3, -3)
            sage: K.equivariant_rasmussen_invariant()
            (0, 2)
            sage: K.mirror_image().equivariant_rasmussen_invariant(threads=1, verify=True)
            (-2, 0)
        """
        return invariants.equivariant_rasmussen_invariant(self._diagram, algorithm, options)

    def involutive_khovanov_homology(
        self, reduced: bool = False, *, algorithm: str = "scan", **options: Unpack[Keywords]
    ) -> BigradedModule:
        r"""
        Return KhI over `\GF{2}[h]`: the homology of the *involutive Khovanov complex*.

        That is the cone of `1 + \tau`. The reduced one needs an edge that the axis crosses. For
        ``algorithm`` and ``options`` see :ref:`algorithms`.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveLink
            sage: K = InvolutiveLink([[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]])
            sage: K.involutive_khovanov_homology(reduced=True)
            q\i | 0      1      2  3        4
            ----+----------------------------------
              8 | .      .      .  F2[h]/h  F2[h]/h
              6 | .      .      .  .        .
              4 | .      .      .  .        .
              2 | F2[h]  F2[h]  .  .        .
        """
        return invariants.involutive_khovanov_homology(self._diagram, reduced, algorithm, options)

    def borel_homology(
        self,
        depth: int = 4,
        reduced: bool = False,
        *,
        algorithm: str = "scan",
        **options: Unpack[Keywords],
    ) -> BigradedModule:
        r"""
        Return the homology of the Borel complex modulo `Q^{depth}`, as an `\GF{2}[h]`-module.

        Depth 1 gives Kh, and depth 2 gives KhI. The reduced one needs an edge that the axis
        crosses. See :doc:`/borel`, and for ``algorithm`` and ``options`` :ref:`algorithms`.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: K = involutive_knots.torus(2, 3)
            sage: K.borel_homology(2) == K.involutive_khovanov_homology()
            True
            sage: K.borel_homology(3, reduced=True).rank()
            3
        """
        return invariants.borel_homology(self._diagram, depth, reduced, algorithm, options)

    def borel_invariants(
        self, depth: int = 4, *, algorithm: str = "scan", **options: Unpack[Keywords]
    ) -> BorelInvariants:
        r"""
        Return the triangle of the `s_{A,B}` of this strongly invertible link, for `B \le depth`.

        OUTPUT: ``T``, where ``T[B - 1][A]`` is `s_{A,B}`. Its first row is `s`, and its second
        `(\underline{s}, \overline{s})`. See :doc:`/borel`.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: involutive_knots.pretzel(-3, 3, -3).borel_invariants(2) == [[0], [0, 2]]
            True
        """
        return invariants.borel_invariants(self._diagram, depth, algorithm, options)

    def equivariant_genus_bound(
        self, depth: int = 4, *, algorithm: str = "scan", **options: Unpack[Keywords]
    ) -> GenusBound:
        r"""
        Return the lower bound for the equivariant slice genus from :meth:`borel_invariants`.

        OUTPUT: an integer that also says which value gives it, and whether that bounds the
        isotopy-equivariant genus too

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: involutive_knots.pretzel(-3, 3, -3).equivariant_genus_bound(2) == 1
            True
        """
        return self.borel_invariants(depth, algorithm=algorithm, **options).genus_bound()

    def rasmussen_invariant(self, field: Parent | None = None, **options: Any) -> Integer:
        r"""
        Return `s`, by default over `\GF{2}`. See :func:`~sage_khinv.rasmussen_invariant`.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: involutive_knots.pretzel(-3, 3, -3).rasmussen_invariant()
            0
        """
        return invariants.rasmussen_invariant(self._diagram, field, **options)

    def rasmussen_invariants(self, **options: Any) -> RasmussenInvariants:
        r"""
        Return `s` over all fields at once. See :func:`~sage_khinv.rasmussen_invariants`.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: W = involutive_knots.torus(2, 3).whitehead_double(twist=3)
            sage: W.rasmussen_invariants() == {0: 0, 2: 2}
            True
        """
        return invariants.rasmussen_invariants(self._diagram, **options)

    def khovanov_homology(
        self, reduced: bool = False, **options: Any
    ) -> BigradedModule | HomologyModule:
        r"""
        Return Bar-Natan homology over `\GF{2}[h]`.

        For other coefficients see :func:`~sage_khinv.khovanov_homology`.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveLink
            sage: K = InvolutiveLink([[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]])
            sage: K.khovanov_homology(reduced=True).summands()
            [(0, 2, 0, 1), (3, 8, h, 1)]
        """
        return invariants.khovanov_homology(self._diagram, reduced, **options)

    def khovanov_complex(self, reduced: bool = False, **options: Any) -> BigradedComplex:
        r"""
        Return a small complex over `\ZZ[h]`. See :func:`~sage_khinv.khovanov_complex`.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: involutive_knots.torus(2, 3).khovanov_complex().base_ring()
            Univariate Polynomial Ring in h over Integer Ring
        """
        return invariants.khovanov_complex(self._diagram, reduced, **options)

    def lee_homology(self, field: Parent = QQ, **options: Any) -> BigradedModule:
        r"""
        Return Lee's homology. See :func:`~sage_khinv.lee_homology`.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: involutive_knots.torus(2, 4).lee_homology().rank()
            4
        """
        return invariants.lee_homology(self._diagram, field, **options)

    def estimate(self, *, depth: int = 2, **options: Unpack[Keywords]) -> engine.Estimate:
        r"""
        Return a rough forecast of the time and memory that the involutive invariants take.

        Another ``depth`` gives the forecast for :meth:`borel_invariants`.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: K = involutive_knots.pretzel(-3, 3, -3)
            sage: K.estimate().seconds < K.whitehead_double().estimate().seconds
            True
        """
        return engine.estimate(self._diagram, depth=depth, **options)

    # Moves

    def moves(
        self, kind: str | None = None, edges: int | Sequence[int] | None = None, **variant: Any
    ) -> list[movie.Move]:
        """
        Return the involutive moves that apply: all, or those of one kind or at given edges.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: K = involutive_knots.torus(2, 3)
            sage: sorted({m.kind() for m in K.moves()})
            ['I', 'IR1', 'IR2', 'M2', 'R1', 'R2']
            sage: len(K.moves("R1", edges=[4], sign=1))
            2
        """
        return movie.moves(self, kind, edges, **variant)

    def move(self, kind: str, *edges: int | Sequence[int], **variant: Any) -> movie.Move:
        """
        Return the :class:`Move` of this kind at the given edges.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: involutive_knots.torus(2, 3).move("R1", 4, side="left", sign=1).target()
            Strongly invertible knot with 4 crossings
        """
        return movie.move(self, kind, *edges, **variant)

    def ribbon_disk(
        self, *bands: movie.Band | Sequence[object], symmetric: bool = False
    ) -> movie.Movie:
        """
        Return the :class:`Movie` of the disk that these bands give, ending at the empty link.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: involutive_knots.pretzel(-3, 3, -3).ribbon_disk((1, 7))
            Movie of 9 moves from a knot with 9 crossings to the empty link
        """
        return movie.ribbon_disk(self, *bands, symmetric=symmetric)

    def ribbon_surface(self, *bands: movie.Band | Sequence[object]) -> RibbonSurface:
        """
        Return the :class:`RibbonSurface` of these bands, which must leave an unlink.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: involutive_knots.pretzel(-3, 3, -3).ribbon_surface((1, 7))
            Ribbon disk with 1 band, for a knot with 9 crossings
        """
        return RibbonSurface(self, list(bands))

    def lee_class(
        self, base_ring: Parent | None = None, h: RingElement = None, t: RingElement = None
    ) -> BigradedElement:
        """
        Return the *Lee class* in Kh, in the generators that the maps of movies use.

        For the ring see :func:`~sage_khinv.lee_class`.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: involutive_knots.pretzel(-3, 3, -3).lee_class().h_divisibility()
            2
        """
        return lee_classes.lee_class(self, base_ring, h, t)

    def equivariant_lee_classes(self) -> tuple[BigradedElement, BigradedElement]:
        """
        Return the *equivariant Lee classes* in KhI, in the generators that movies use.

        EXAMPLES::

            sage: from sage_khinv import involutive_knots
            sage: K = involutive_knots.pretzel(-3, 3, -3)
            sage: [z.h_divisibility() for z in K.equivariant_lee_classes()]
            [2, 3]
        """
        return lee_classes.equivariant_lee_classes(self)


def _load_link(data: dict[str, Any]) -> InvolutiveLink:
    check_format(data, "link", 1)
    return InvolutiveLink._from_data(data)
