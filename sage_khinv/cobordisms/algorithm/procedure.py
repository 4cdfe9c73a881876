r"""
The paper's algorithm (*Overall procedure*), as a sequence of steps that can be looked at

EXAMPLES::

    sage: from sage_khinv import InvolutiveTangle
    sage: K = InvolutiveTangle([[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]])
    sage: *_, last = K.reduction_steps()
    sage: last
    Step 7, deloop and eliminate: 12 summands, 0 ends
    sage: [z.h_divisibility() for z in last.lee_cycles()]
    [0, 0]
"""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence
from typing import cast

from sage.all import Parent

from ...diagrams import scanning, tangles
from ...diagrams.arc_diagram import ArcDiagram
from ...diagrams.decomposition import Decomposition
from ...diagrams.diagram import BOUNDARY, Diagram
from ...diagrams.involution import InvolutiveDiagram
from ...diagrams.scanning import Boundary
from .._data.frobenius import FrobeniusAlgebra, Scalar, frobenius_algebra
from .._symmetric import SymmetricGluing
from ..brackets import bracket, glue_lee_cycles, lee_cycle, tau_bracket
from ..kob import TangleComplex
from ..planar import PlanarArcDiagram
from ..tau_complex import TauComplex
from .step import Step

Colouring = Mapping[int, int] | None  # the colours of the edges, or None to carry no Lee cycle

_EMPTY = Diagram((), ())


def last(steps: Iterable[Step]) -> Step:
    """Run the steps, and return the last one."""
    return deque(steps, maxlen=1)[0]


class _Builder:
    """Builds the reduced complex of a diagram, piece by piece."""

    def __init__(self, link: Diagram, algebra: FrobeniusAlgebra, colouring: Colouring) -> None:
        self.link, self.algebra, self.colouring = link, algebra, colouring

    def piece(self, tangle: Diagram | InvolutiveDiagram) -> Step:
        """Return the bracket of a tangle without Seifert circles, so that no colour matters."""
        if isinstance(tangle, Diagram):
            C, plain = bracket(tangle, self.algebra), tangle
        else:
            C, plain = tau_bracket(tangle, self.algebra), tangle.diagram
        cycles = [] if self.colouring is None else [lee_cycle(plain, self.algebra)]
        return Step(1, "bracket", C, cycles)

    def crossing(self, boundary: Boundary) -> Diagram:
        """Return the crossing inside this boundary, as a tangle whose edges are its slots."""
        (x, _), inward = boundary[0], map(self.link.is_incoming, boundary)
        slots = [slot for _, slot in boundary]
        return Diagram([range(4)], [self.link.signs[x]], (), slots, inward, check=False)

    def empty(self, is_symmetric: bool) -> Step:
        """Return the bracket of the empty tangle."""
        return self.piece(InvolutiveDiagram(_EMPTY, {}) if is_symmetric else _EMPTY)

    def glue(
        self, description: str, arcs: ArcDiagram, centre: list[Step], side: list[Step]
    ) -> Step:
        """Fill the disks of an arc diagram, whose arc ``a`` is on edge ``a // 2``."""
        colour = None if self.colouring is None else {a: self.colouring[a // 2] for a in arcs.arcs}
        return _glued(description, arcs, centre, side, colour)

    def part(
        self, crossings: Sequence[int], link: InvolutiveDiagram | None
    ) -> Generator[Step, None, tuple[Step, Boundary]]:
        """Add connected crossings one at a time, or with a symmetry one orbit at a time."""
        step, boundary = self.empty(link is not None), cast(Boundary, ())
        if link is None:
            scan = scanning.scan(self.link, crossings)
        else:
            scan = scanning.symmetric_scan(link, crossings)
        for (x, *mirror), after in scan:
            disks, centre, side = [scanning.around(x)], [step], []
            if link is None:
                centre.append(self.piece(self.crossing(disks[0])))
                description = f"glue crossing {x}"
            elif mirror:
                disks.append(scanning.mirrored(link, disks[0]))
                side.append(self.piece(self.crossing(disks[0])))
                description = f"glue crossings {x} and {mirror[0]}"
            else:
                disks = [scanning.around_on_axis(link, x)]
                T = self.crossing(disks[0])
                centre.append(self.piece(InvolutiveDiagram(T, zip(T.ends, T.ends[::-1]))))
                description = f"glue crossing {x} on the axis"
            arcs = scanning.arc_diagram(self.link, [boundary, *disks], after)
            change = sum(self.link.signs[y] - self.link.signs[x] for y in mirror)
            yield (step := self.glue(description, arcs, centre, side)._with_writhe(change))
            yield (step := step._reduced())
            boundary = after
        return step, boundary


def _glued(
    description: str, arcs: ArcDiagram, centre: list[Step], side: list[Step], colour: Colouring
) -> Step:
    """Glue complexes; or τ-complexes in the centre to the complexes of a side and their images."""
    D, complexes = PlanarArcDiagram(arcs), [step._complex for step in centre]
    if isinstance(complexes[0], TauComplex):
        C = SymmetricGluing(D, len(centre)).complex(complexes + [step._complex for step in side])
    else:
        C = D._complex(complexes)
    cycles = [z for step in centre + side for z in step._cycles]
    cycles += [z.tau() for step in side for z in step._cycles]
    lee = [] if colour is None else [glue_lee_cycles(D, cycles, colour.__getitem__)]
    return Step(3, description, C, lee)


def scan_steps(
    link: Diagram | InvolutiveDiagram, algebra: FrobeniusAlgebra, colouring: Colouring
) -> Iterator[Step]:
    """
    Iterate over steps 3 and 4, for a chain of decompositions that each add one small piece.

    Without a symmetry this is Bar-Natan's reduction of [T], and the last complex is minimal.
    """
    plain, symmetry = (link, None) if isinstance(link, Diagram) else (link.diagram, link)
    image = range(len(plain.crossings)) if symmetry is None else symmetry.crossing_involution
    builder, centre, side, change = _Builder(plain, algebra, colouring), [], [], 0
    for crossings in scanning.connected_sets(plain, range(len(image))):
        mirror = min(image[x] for x in crossings)
        if mirror == min(crossings):
            centre.append((yield from builder.part(crossings, symmetry)))
        elif mirror > min(crossings):
            side.append((yield from builder.part(crossings, None)))
            change += sum(plain.signs[image[x]] - plain.signs[x] for x in crossings)
    if len(centre) != 1 or side or plain.ends or plain.loops:
        centre = centre or [(builder.empty(symmetry is not None), ())]
        disks, loops = [disk for _, disk in centre + side], [[e] for e in plain.loops]
        if symmetry is not None:
            disks += [scanning.mirrored(symmetry, disk) for _, disk in side]
            orbits = {frozenset((e, symmetry.involution[e])) for e in plain.loops}
            loops = sorted(map(sorted, orbits))
        ends = tuple((BOUNDARY, k) for k in range(len(plain.ends)))
        arcs = scanning.arc_diagram(plain, disks, ends, loops)
        step = builder.glue("glue the rest", arcs, [A for A, _ in centre], [C for C, _ in side])
        yield (step := step._with_writhe(change))
        yield step._reduced()


def decomposition_steps(
    parts: Decomposition, algebra: FrobeniusAlgebra, with_lee_cycle: bool
) -> Iterator[Step]:
    """Iterate over steps 1 to 4, for one decomposition D(T_s, T_a, τT_a)."""
    link, composite = tangles.compose_symmetrically(
        parts.arcs, [parts.on_axis], [parts.off_axis], parts.kept
    )
    colouring = link.lee_colouring()

    def colours(edges: Mapping[int, int]) -> Colouring:
        return {a: colouring[e] for a, e in edges.items()} if with_lee_cycle else None

    centre = last(scan_steps(parts.on_axis, algebra, colours(composite.edge_of_input[0])))
    yield Step(1, "reduce the tangle on the axis", centre._complex, centre._cycles)
    side = last(scan_steps(parts.off_axis, algebra, colours(composite.edge_of_input[1])))
    yield Step(2, "reduce the tangle off the axis", side._complex, side._cycles)
    step = _glued("glue", parts.arcs, [centre], [side], colours(composite.edge_of_arc))
    assumed = parts.on_axis.diagram.writhe() + 2 * parts.off_axis.writhe()
    yield (step := step._with_writhe(link.diagram.writhe() - assumed))
    yield step._reduced()


def cone_steps(step: Step) -> Iterator[Step]:
    """Iterate over steps 5 to 7, after a step that ends at a closed τ-matched complex."""
    A = step._complex
    cycles = [copy for z in step._cycles for copy in A.equivariant_cycles(z)]
    step = Step(5, "take the cone", A.cone(), cycles)
    yield step
    step = step._then(6, "break the symmetry", A.vertical_reduction())
    yield step
    yield step._reduced(7)


def reduced_bracket(
    diagram: Diagram, base_ring: Parent = None, h: Scalar = None, t: Scalar = None
) -> TangleComplex:
    """Return a minimal complex that is homotopy equivalent to [T], without building the cube."""
    return last(scan_steps(diagram, frobenius_algebra(base_ring, h, t), None)).complex()


def steps(
    link: InvolutiveDiagram, algebra: FrobeniusAlgebra, parts: Decomposition | None = None
) -> Iterator[Step]:
    """Iterate over the whole algorithm, for a given decomposition or else piece by piece."""
    has_lee_cycle = link.is_strongly_invertible() and not algebra.t
    if parts is None:
        first = scan_steps(link, algebra, link.lee_colouring() if has_lee_cycle else None)
    else:
        first = decomposition_steps(parts, algebra, has_lee_cycle)
    for step in first:
        yield step
    if not link.diagram.ends:
        yield from cone_steps(step)
