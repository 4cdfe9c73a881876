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
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from sage.all import SageObject

from ...diagrams import scanning, tangles
from ...diagrams.decomposition import Decomposition
from ...diagrams.diagram import BOUNDARY, Diagram
from ...diagrams.involution import InvolutiveDiagram
from ...diagrams.scanning import Boundary
from .. import display
from .._data.frobenius import FrobeniusAlgebra, frobenius_algebra
from ..brackets import bracket, glue_lee_cycles, lee_cycle, tau_bracket
from ..maps import ComplexMap
from ..planar import PlanarArcDiagram
from ..retraction import Retraction

Colouring = Mapping[int, int] | None  # the colours of the edges, or None to carry no Lee cycle


class Step(SageObject):
    r"""
    One step of a reduction, with the complex that it gives.

    EXAMPLES::

        sage: from sage_khinv import Tangle
        sage: for step in Tangle.twist(2).reduction_steps():
        ....:     print(step)
        Step 3, glue crossing 0: 2 summands, 4 ends
        Step 4, deloop and eliminate: 2 summands, 4 ends
        Step 3, glue crossing 1: 4 summands, 4 ends
        Step 4, deloop and eliminate: 3 summands, 4 ends
        ...
    """

    def __init__(
        self,
        number: int,
        description: str,
        complex: Any,
        cycles: Sequence[ComplexMap] = (),
        retraction: Retraction | None = None,
    ) -> None:
        self._number, self._description = number, description
        self._complex, self._cycles, self._retraction = complex, tuple(cycles), retraction

    def number(self) -> int:
        """Return the number of this kind of step in the paper's algorithm."""
        return self._number

    def description(self) -> str:
        """Return what the step does."""
        return self._description

    def complex(self) -> Any:
        """Return the complex or τ-complex after the step."""
        return self._complex

    def lee_cycles(self) -> tuple[ComplexMap, ...]:
        """
        Return the image of the Lee cycle; from step 5 on, of the two equivariant Lee cycles.

        There are none if `t` is not 0, or if τ does not reverse the orientation.
        """
        return self._cycles

    def retraction(self) -> Retraction | None:
        """Return the retraction from the previous step's complex, if this step is one."""
        return self._retraction

    def _then(self, number: int, description: str, R: Retraction) -> Step:
        return Step(number, description, R.codomain(), [R.push(z) for z in self._cycles], R)

    def _with_writhe(self, change: int) -> Step:
        """
        Shift the gradings, for signs of crossings that add up to ``change`` more than assumed.

        If τ reverses one strand of a crossing and keeps the other, it changes the crossing's sign,
        and [τT] is then a shift of τ[T]. There are no Lee cycles in this case.
        """
        if not change:
            return self
        return Step(
            self._number, self._description, self._complex.shift(change // 2, 3 * change // 2)
        )

    def _reduced(self, number: int = 4) -> Step:
        equivariantly = " equivariantly" * hasattr(self._complex, "matching")
        R = self._complex.reduce(relabel=True)
        return self._then(number, f"deloop and eliminate{equivariantly}", R)

    def _repr_(self) -> str:
        size, ends = display.count(len(self._complex), "summand"), self._complex._ends
        return f"Step {self._number}, {self._description}: {size}, {ends} ends"

    def plot(self, **options: Any) -> Any:
        """Return a picture of the complex."""
        return self._complex.plot(**{"title": self._description, **options})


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

    def glue(
        self,
        description: str,
        D: PlanarArcDiagram,
        off_axis: Sequence[Step],
        on_axis: Sequence[Step] | None = None,
    ) -> Step:
        """Glue, symmetrically if there is a list ``on_axis``. Arc ``a`` is on edge ``a // 2``."""
        colouring = self.colouring
        colour = None if colouring is None else {a: colouring[a // 2] for a in D._arcs.arcs}
        return _glued(description, D, off_axis, on_axis, colour)

    def part(self, crossings: Sequence[int]) -> Iterator[tuple[Step, Boundary]]:
        """Add a connected set of crossings one at a time."""
        step, boundary = self.piece(Diagram((), ())), ()
        for (x,), after in scanning.scan(self.link, crossings):
            disk = scanning.around(x)
            D = PlanarArcDiagram(scanning.arc_diagram(self.link, [boundary, disk], after))
            step = self.glue(f"glue crossing {x}", D, [step, self.piece(self.crossing(disk))])
            yield step, after
            step, boundary = step._reduced(), after  # type: ignore[assignment]
            yield step, after

    def symmetric_part(
        self, link: InvolutiveDiagram, crossings: Sequence[int]
    ) -> Iterator[tuple[Step, Boundary]]:
        """Add a connected symmetric set of crossings, one on the axis or one pair at a time."""
        step, boundary = self.piece(InvolutiveDiagram(Diagram((), ()), {})), ()
        for (x, *mirror), after in scanning.symmetric_scan(link, crossings):
            if mirror:
                disks = [scanning.around(x), scanning.mirrored(link, scanning.around(x))]
                on_axis, off_axis = [step], [self.piece(self.crossing(disks[0]))]
                description = f"glue crossings {x} and {mirror[0]}"
            else:
                disks = [scanning.around_on_axis(link, x)]
                tangle = self.crossing(disks[0])
                symmetric = InvolutiveDiagram(tangle, zip(tangle.ends, tangle.ends[::-1]))
                on_axis, off_axis = [step, self.piece(symmetric)], []
                description = f"glue crossing {x} on the axis"
            D = PlanarArcDiagram(scanning.arc_diagram(self.link, [boundary, *disks], after))
            change = sum(self.link.signs[y] - self.link.signs[x] for y in mirror)
            step = self.glue(description, D, off_axis, on_axis)._with_writhe(change)
            yield step, after
            step, boundary = step._reduced(), after  # type: ignore[assignment]
            yield step, after

    def outside(
        self, disks: Sequence[Boundary], loops: Iterable[Sequence[int]]
    ) -> PlanarArcDiagram:
        """Return the arc diagram that completes the parts to the whole diagram."""
        ends = tuple((BOUNDARY, k) for k in range(len(self.link.ends)))
        return PlanarArcDiagram(scanning.arc_diagram(self.link, disks, ends, loops))


def _glued(
    description: str,
    D: PlanarArcDiagram,
    off_axis: Sequence[Step],
    on_axis: Sequence[Step] | None,
    colour: Mapping[int, int] | None,
) -> Step:
    side = [step._complex for step in off_axis]
    cycles = [z for step in (*(on_axis or ()), *off_axis) for z in step._cycles]
    if on_axis is None:
        C = D(*side)
    else:
        C = D.symmetric([step._complex for step in on_axis], side)
        cycles += [z.tau() for step in off_axis for z in step._cycles]
    lee = [] if colour is None else [glue_lee_cycles(D, cycles, colour.__getitem__)]
    return Step(3, description, C, lee)


def scan_steps(link: Diagram, algebra: FrobeniusAlgebra, colouring: Colouring) -> Iterator[Step]:
    """Iterate over Bar-Natan's reduction of [T]. The last complex is minimal."""
    builder = _Builder(link, algebra, colouring)
    parts = []
    for crossings in scanning.connected_sets(link, range(len(link.crossings))):
        for state in builder.part(crossings):
            yield state[0]
        parts.append(state)
    if len(parts) != 1 or link.ends or link.loops:
        steps, disks = zip(*(parts or [(builder.piece(Diagram((), ())), ())]))
        step = builder.glue("glue the rest", builder.outside(disks, zip(link.loops)), steps)
        yield step
        yield step._reduced()


def symmetric_scan_steps(
    link: InvolutiveDiagram, algebra: FrobeniusAlgebra, colouring: Colouring
) -> Iterator[Step]:
    """Iterate over steps 3 and 4, for a chain of decompositions that each add one small piece."""
    plain, image = link.diagram, link.crossing_involution
    builder = _Builder(plain, algebra, colouring)
    centre: list[tuple[Step, Boundary]] = []
    side: list[tuple[Step, Boundary]] = []
    change = 0
    for crossings in scanning.connected_sets(plain, range(len(image))):
        mirror = min(image[x] for x in crossings)
        if mirror >= min(crossings):
            is_central = mirror == min(crossings)
            states = (
                builder.symmetric_part(link, crossings) if is_central else builder.part(crossings)
            )
            for state in states:
                yield state[0]
            (centre if is_central else side).append(state)
            change += sum(plain.signs[image[x]] - plain.signs[x] for x in crossings)
    if len(centre) != 1 or side or plain.ends or plain.loops:
        centre = centre or [(builder.piece(InvolutiveDiagram(Diagram((), ()), {})), ())]
        disks = [disk for _, disk in centre + side]
        disks += [scanning.mirrored(link, disk) for _, disk in side]
        loops = sorted({tuple(sorted({e, link.involution[e]})) for e in plain.loops})
        on_axis, off_axis = [step for step, _ in centre], [step for step, _ in side]
        step = builder.glue("glue the rest", builder.outside(disks, loops), off_axis, on_axis)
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

    centre = last(symmetric_scan_steps(parts.on_axis, algebra, colours(composite.edge_of_input[0])))
    yield Step(1, "reduce the tangle on the axis", centre._complex, centre._cycles)
    side = last(scan_steps(parts.off_axis, algebra, colours(composite.edge_of_input[1])))
    yield Step(2, "reduce the tangle off the axis", side._complex, side._cycles)
    D = PlanarArcDiagram(parts.arcs)
    step = _glued("glue", D, [side], [centre], colours(composite.edge_of_arc))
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


def reduced_bracket(diagram: Diagram, base_ring: Any = None, h: Any = None, t: Any = None) -> Any:
    """Return a minimal complex that is homotopy equivalent to [T], without building the cube."""
    return last(scan_steps(diagram, frobenius_algebra(base_ring, h, t), None)).complex()


def steps(
    link: InvolutiveDiagram, algebra: FrobeniusAlgebra, parts: Decomposition | None = None
) -> Iterator[Step]:
    """Iterate over the whole algorithm, for a given decomposition or else piece by piece."""
    has_lee_cycle = link.is_strongly_invertible() and not algebra.t
    if parts is None:
        first = symmetric_scan_steps(link, algebra, link.lee_colouring() if has_lee_cycle else None)
    else:
        first = decomposition_steps(parts, algebra, has_lee_cycle)
    for step in first:
        yield step
    if not link.diagram.ends:
        yield from cone_steps(step)
