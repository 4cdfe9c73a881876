r"""
Planar products whose factors have names, so that they can be regrouped and reordered.

An *atom* is a crossing or a crossingless circle of a diagram. An :class:`Assembly` of atoms, with
perhaps a reduced complex beside them, is a complex of Kob that knows each circle by the edges on
it. That makes the isomorphism between two ways of bracketing it canonical.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import combinations
from typing import Any, NamedTuple

from ...diagrams.arc_diagram import ArcDiagram
from ...diagrams.diagram import Diagram
from ...diagrams.involution import InvolutiveDiagram
from .._data import matrices
from .._data.frobenius import FrobeniusAlgebra
from .._data.gluing import Gluing
from .._data.matrices import Matrix, Objects
from .._data.surfaces import permute_bits, scale
from ..brackets import _crossing
from ..category import _unique
from ..complexes import Complex, GradedMap
from ..kob import Kob, TangleComplex
from ..maps import ComplexMap
from ..tau_complex import TauComplex

EdgeMap = Callable[[int], int]
Renaming = Mapping[Any, Any]  # τ, on the edges and on the atoms of a diagram
Ends = tuple[int, ...]


class Atom(NamedTuple):
    """A crossing, or with one edge and sign 0 a loop."""

    edges: Ends
    sign: int

    def renamed(self, edge: EdgeMap) -> Atom:
        """Return the atom with new labels."""
        return Atom(tuple(map(edge, self.edges)), self.sign)


def atoms_of(diagram: Diagram) -> list[Atom]:
    """Return the crossings in order, and then the loops."""
    return [*map(Atom, diagram.crossings, diagram.signs), *(Atom((e,), 0) for e in diagram.loops)]


def edges_of(atoms: Iterable[Atom]) -> list[int]:
    """Return the edges at the crossings among ``atoms``."""
    return [e for atom in atoms if atom.sign for e in atom.edges]


def tau_of(link: InvolutiveDiagram | None) -> Renaming | None:
    """Return τ on the edges and on the atoms, if there is a symmetry."""
    if link is None:
        return None
    atoms = atoms_of(link.diagram)
    images = [atoms[x] for x in link.crossing_involution]
    images += [Atom((link.involution[e],), 0) for e in link.diagram.loops]
    return {**link.involution, **dict(zip(atoms, images))}


def restricted(tau: Renaming | None, atoms: Iterable[Atom]) -> tuple[object, ...] | None:
    """Return what τ does to some atoms, as a key."""
    return None if tau is None else tuple(tau[x] for atom in atoms for x in (atom, *atom.edges))


def morphism(source: Complex, target: Complex, f: Matrix, F: Matrix | None = None) -> GradedMap:
    """Return ``f`` as a map of complexes, or ``(f, F)`` as a map of τ-complexes."""
    A, B = source.forget(), target.forget()
    plain = A._Hom_(B)._new(f)
    return (
        plain if A is source else source._Hom_(target)._new(plain, A._Hom_(B.tau())._new(F or {}))
    )


def matrices_of(u: GradedMap) -> list[Matrix]:
    """Undo :func:`morphism`."""
    return [f._matrix for f in u._parts()]


class Core(NamedTuple):
    """A complex without circles, the edges at its ends, and perhaps its map to its τ-image."""

    complex: TangleComplex
    ends: Ends
    isomorphism: ComplexMap | None = None


@lru_cache(64)
def _crossing_complex(algebra: FrobeniusAlgebra, sign: int) -> TangleComplex:
    return Kob(4, algebra)._complex(_crossing(sign), {0: {1: {0: algebra.one}}})


@lru_cache(256)
def _numbered_gluing(algebra: FrobeniusAlgebra, loops: Ends, output: Ends, *disks: Ends) -> Gluing:
    return Gluing(ArcDiagram(disks, output, loops, check=False), algebra)


def _gluing(
    algebra: FrobeniusAlgebra, disks: Sequence[Ends], atoms: Sequence[Atom], output: Ends
) -> tuple[Gluing, list[int]]:
    """Return the gluing of disks and atoms, and the label of each of its arcs 0, 1, 2, ..."""
    # The same shapes come back from move to move, and a gluing remembers the surfaces it has sewn.
    loops = [atom.edges[0] for atom in atoms if not atom.sign]
    groups = [loops, output, *disks, *(atom.edges for atom in atoms if atom.sign)]
    labels = sorted({label for group in groups for label in group})
    number = {label: k for k, label in enumerate(labels)}.__getitem__
    return _numbered_gluing(algebra, *(tuple(map(number, group)) for group in groups)), labels


class Assembly(TangleComplex):
    """
    The planar product of a ``core``, if any, and ``atoms``. Get one from :func:`assembly`.

    Most of them are only passed through, so the differential is worked out on demand.
    """

    def __init__(
        self,
        algebra: FrobeniusAlgebra,
        core: Core | None,
        atoms: tuple[Atom, ...],
        output: Ends,
        tau: Renaming | None,
    ) -> None:
        self.core, self.atoms, self.output, self.images = core, atoms, output, tau
        cores, crossings = [core] if core else [], [atom for atom in atoms if atom.sign]
        self.names: list[Atom | None] = [*(None for _ in cores), *crossings]
        factors = [c.complex for c in cores]
        factors += [_crossing_complex(algebra, atom.sign) for atom in crossings]
        self.factors = objects = [C._objects for C in factors]
        gluing, self.edges = _gluing(algebra, [c.ends for c in cores], atoms, output)
        self.gluing = gluing
        super().__init__(
            Kob(len(output), algebra),
            gluing.objects(objects),
            lambda: gluing.differential(objects, [C._d for C in factors]),
        )

    def circles(self, label: Sequence[object]) -> list[list[int]]:
        """Return the edges of each circle of a summand."""
        if not self._objects[label].smoothing.circles:
            return []
        _, circles = self.gluing.trace(tuple(C[a].smoothing for C, a in zip(self.factors, label)))
        return [[self.edges[k] for k in circle] for circle in circles]

    @cached_property
    def symmetric(self) -> TauComplex:
        """The τ-complex. With a core, its `i` is an involution only up to homotopy."""

        def isomorphism() -> ComplexMap:
            unit = assembly(self._algebra, None, (), ())
            place, ends = Placement(unit, self), self.core and self.core.ends
            extension = Extension(place, place, (), self.atoms, self.output, ends)
            return morphism(self, self.tau(), extension.matrix(unit.identity()._matrix, True))

        return TauComplex._deferred(self, isomorphism)

    def viewed(self, equivariant: bool) -> Complex:
        """Return the τ-complex, or else the complex."""
        return self.symmetric if equivariant else self


def assembly(
    algebra: FrobeniusAlgebra,
    core: Core | None,
    atoms: Iterable[Atom],
    output: Iterable[int],
    tau: Renaming | None = None,
) -> Assembly:
    """Return the one living assembly of these parts, so that maps which meet there compose."""
    atoms, output = tuple(atoms), tuple(output)
    key = (Assembly, algebra, id(core), atoms, output, restricted(tau, atoms))
    return _unique(key, lambda: Assembly(algebra, core, atoms, output, tau))


def cube(algebra: FrobeniusAlgebra, diagram: Diagram, tau: Renaming | None = None) -> Assembly:
    """Return the assembly of a whole diagram. Its summands are those of the bracket."""
    return assembly(algebra, None, atoms_of(diagram), diagram.ends, tau)


class Placement(NamedTuple):
    """Where ``inner`` lies in ``outer``: the edge there of each arc around it, and of its edges."""

    inner: Assembly
    outer: Assembly
    arc: EdgeMap = int
    edge: EdgeMap = int


class Extension(NamedTuple):
    """
    Takes a map between inner assemblies to its product with an identity, between the outer ones.

    The map's ends are the arcs ``legs``. The identity is that of ``atoms``, and of the outer core
    if that has the arcs ``core_ends``. The product has the ends ``output``.
    """

    below: Placement
    above: Placement
    legs: Ends
    atoms: Sequence[Atom]
    output: Ends
    core_ends: Ends | None = None

    def __call__(self, u: GradedMap) -> GradedMap:
        """Return the extension of a map or of a τ-map."""
        parts = matrices_of(u)
        source, target = (p.outer.viewed(len(parts) == 2) for p in (self.below, self.above))
        if u.domain() is source and u.codomain() is target:
            return u
        return morphism(
            source, target, *(f and self.matrix(f, k == 1) for k, f in enumerate(parts))
        )

    def matrix(self, f: Matrix, twisted: bool) -> Matrix:
        """Return the extension of ``f``; if ``twisted``, it and the result go to the τ-images."""
        below, above, core = self.below, self.above, self.below.outer.core
        algebra = below.outer._algebra
        disks, names = [self.legs], [atom for atom in self.atoms if atom.sign]
        identities = [_crossing_complex(algebra, atom.sign).identity() for atom in names]
        if core and self.core_ends is not None:
            disks.append(self.core_ends)
            i = core.isomorphism if twisted else core.complex.identity()
            assert i is not None
            identities.insert(0, i)
        sources = [below.inner._objects, *(g.domain()._objects for g in identities)]
        inner = above.inner.tau() if twisted else above.inner
        targets = [inner._objects, *(g.codomain()._objects for g in identities)]
        gluing, arcs = _gluing(algebra, disks, self.atoms, self.output)
        rest = [None] * (len(disks) - 1) + names
        lower = _Regrouping(gluing, arcs, sources, rest, below, None)
        tau = above.outer.images if twisted else None
        upper = _Regrouping(gluing, arcs, targets, rest, above, tau)
        result: Matrix = {}
        glued = gluing.matrix(sources, targets, [f, *(g._matrix for g in identities)])
        for a, b, terms in matrices.entries(glued):
            (new_a, caps, odd_a), (new_b, cups, odd_b) = lower[a], upper[b]
            bits = cups + [len(cups) + k for k in caps]
            if bits != sorted(bits):
                n = len(bits)
                terms = {mask >> n << n | permute_bits(mask, bits): c for mask, c in terms.items()}
            result.setdefault(new_a, {})[new_b] = terms if odd_a == odd_b else scale(terms, -1)
        return result


class _Regrouping(dict[Any, tuple[Any, list[int], int]]):
    """For a glued summand: its label and circles in the outer assembly, and Koszul's sign."""

    def __init__(
        self,
        gluing: Gluing,
        arcs: Sequence[int],
        factors: Sequence[Objects],
        rest: Sequence[Atom | None],
        place: Placement,
        tau: Renaming | None,
    ) -> None:
        self.gluing, self.factors, self.place = gluing, factors, place
        self.edges, names = list(map(place.arc, arcs)), [a and a.renamed(place.arc) for a in rest]
        if tau:
            self.edges, names = [tau[e] for e in self.edges], [a and tau[a] for a in names]
        names[:0] = [a and a.renamed(place.edge) for a in place.inner.names]
        self.order = order = [names.index(name) for name in place.outer.names]
        has_signs = gluing.algebra.ring.characteristic() != 2
        pairs = combinations(range(len(order)), 2) if has_signs else ()
        self.inversions = [(a, b) for a, b in pairs if order[a] > order[b]]

    def __missing__(self, labels: Any) -> tuple[Any, list[int], int]:
        inner, outer, _, edge = self.place
        flat = labels[0] + labels[1:]
        new = tuple(flat[k] for k in self.order)
        positions = [0] * outer._objects[new].smoothing.circles
        if len(positions) > 1:
            filling = tuple(C[a].smoothing for C, a in zip(self.factors, labels))
            edges = [edge(circle[0]) for circle in inner.circles(labels[0])]
            edges += [self.edges[circle[0]] for circle in self.gluing.trace(filling)[1]]
            position = {e: k for k, circle in enumerate(outer.circles(new)) for e in circle}
            positions = [position[e] for e in edges]
        C = outer.factors
        crossed = sum(C[a][new[a]].i * C[b][new[b]].i for a, b in self.inversions)
        found = self[labels] = new, positions, crossed % 2
        return found
