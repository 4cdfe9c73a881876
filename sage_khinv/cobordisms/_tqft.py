"""The tautological functor Hom(∅, −), from closed complexes to complexes of modules."""

from __future__ import annotations

from sage.all import ChainComplex, Hom, Infinity, Integer, matrix, vector
from sage.homology.chain_complex import ChainComplex_class
from sage.homology.chain_complex_morphism import ChainComplexMorphism
from sage.structure.element import Matrix as SageMatrix

from ..homology import BigradedComplex
from ..homology.element import BigradedElement
from ..homology.morphism import BigradedMorphism
from ._data import matrices
from ._data.frobenius import FrobeniusAlgebra, Scalar, frobenius_algebra
from ._data.matrices import Label, Matrix, Objects, by_degree
from ._data.surfaces import Terms
from ._homotopy import on_minimal_complexes
from .complexes import Complex, GradedMap

Blocks = dict[int, dict[tuple[int, int], Scalar]]


def _require_closed(C: Complex) -> None:
    if C._ends:
        raise ValueError(f"this needs a closed complex, but the boundary has {C._ends} ends")


def _blocks(A: Objects, B: Objects, f: Matrix) -> Blocks:
    """Return the matrix of scalars out of each degree, for summands that are all empty."""
    column, row = (
        {a: k for labels in by_degree(objects).values() for k, a in enumerate(labels)}
        for objects in (A, B)
    )
    blocks: Blocks = {}
    for a, b, terms in matrices.entries(f):
        blocks.setdefault(A[a].i, {})[row[b], column[a]] = terms[0]
    return blocks


def _sage_matrices(f: GradedMap, degree: int) -> dict[int, SageMatrix]:
    A, B = f._objects()
    blocks, targets = _blocks(A, B, f._matrix), by_degree(B)
    return {
        i: matrix(f.base_ring(), len(targets.get(i + degree, ())), len(labels), blocks.get(i, {}))
        for i, labels in by_degree(A).items()
    }


def chain_complex(C: Complex) -> ChainComplex_class:
    """Return the complex of free modules."""
    _require_closed(C)
    d = C.deloop().codomain().differential()
    return ChainComplex(_sage_matrices(d, 1), base_ring=C.base_ring(), check=False)


def chain_map(f: GradedMap) -> ChainComplexMorphism:
    """Return the morphism of complexes of free modules."""
    source, target = chain_complex(f.domain()), chain_complex(f.codomain())
    f._require_chain_map()
    delooped = f.codomain().deloop().push(f.domain().deloop().pull(f))
    return Hom(source, target)(_sage_matrices(delooped, 0))


def _graded_algebra(algebra: FrobeniusAlgebra) -> FrobeniusAlgebra:
    """Return the algebra itself, or the one over F[h] or F[t] whose value at 1 it is."""
    if algebra.is_graded:
        return algebra
    if not algebra.ring.is_field() or (algebra.h, algebra.t) not in ((0, 1), (1, 0)):
        raise ValueError(
            f"bigraded homology needs each of h and t to be a variable or 0, or over a field one "
            f"to be 1 and the other 0, not {algebra}; use tqft for Sage's own chain complex"
        )
    return frobenius_algebra(algebra.ring["h" if algebra.h else "t"])


def _graded_blocks(f: GradedMap) -> Blocks:
    """Return ``_blocks`` over ``_graded_algebra``. This is the Rees correspondence."""
    (A, B), graded, entries = f._objects(), _graded_algebra(f._algebra), f._matrix
    if graded is not f._algebra:
        (variable,), (weight,), lowest = graded.variables, graded.weights, min({0, *f._q_degrees()})

        def homogeneous(a: Label, b: Label, terms: Terms) -> Terms:
            return {0: terms[0] * variable ** ((B[b].q - A[a].q - lowest) // -weight)}

        entries = matrices.transform(entries, homogeneous)
    return _blocks(A, B, entries)


def module_complex(C: Complex) -> BigradedComplex:
    """Return the image of the minimal complex of ``C``, with its q-degrees."""
    _require_closed(C)
    ring, minimal = _graded_algebra(C._algebra).ring, C._minimal_model.codomain()
    objects = minimal._objects
    degrees = {i: [objects[a].q for a in labels] for i, labels in by_degree(objects).items()}
    return BigradedComplex(ring, degrees, _graded_blocks(minimal.differential()), check=False)


def induced_map(f: GradedMap) -> BigradedMorphism:
    """Return the morphism of the homologies."""
    source, target = f.domain()._module_complex, f.codomain()._module_complex
    f.boundary()._require_zero("not a chain map, as [d, f] is not zero")
    shift = int(f.degree()) if f else 0
    induced = source.induced_map(
        target, _graded_blocks(on_minimal_complexes(f)), shift, check=False
    )
    return induced if f._algebra.is_graded else induced.at_one()


def _reduced_cycle(z: GradedMap) -> tuple[int, GradedMap]:
    """Return the degree of a cycle, and its image in the minimal complex."""
    C = z.codomain()
    _require_closed(C)
    if z.domain() is not C.category().unit():
        raise ValueError("a cycle is a map out of the empty tangle, C.category().unit()")
    z.boundary()._require_zero("not a cycle, as d z is not zero")
    return int(z.degree()) if z else 0, C._minimal_model.push(z)


def homology_class(z: GradedMap) -> BigradedElement:
    """Return the class of a cycle."""
    i, image = _reduced_cycle(z)
    entries = {row: c for (row, _), c in _graded_blocks(image).get(0, {}).items()}
    x = z.codomain()._module_complex.homology_class(i, entries)
    return x if z._algebra.is_graded else x.at_one()


def h_divisibility(z: GradedMap) -> Integer:
    """Return the greatest k for which d w = z is solvable at h = 1, below q-degree q(z) + 2k."""
    algebra = z._algebra
    if algebra.variables != (algebra.h,) or not algebra.ground.is_field():
        raise ValueError(f"h-divisibility needs the ring F[h] for a field F, not {algebra}")
    i, image = _reduced_cycle(z)
    if not image:
        return Infinity
    C, chain = image.codomain(), image._matrix[()]
    labels = sorted(C.labels(i), key=lambda a: C._objects[a].q)
    position = {a: k for k, a in enumerate(labels)}

    def at_one(terms: Terms) -> Scalar:
        return sum(algebra.expand(terms[0]).values())

    sources = C.labels(i - 1)
    entries = {
        (k, position[b]): at_one(terms)
        for k, a in enumerate(sources)
        for b, terms in C._d.get(a, {}).items()
    }
    boundaries = matrix(algebra.ground, len(sources), len(labels), entries, sparse=False).rref()
    rest = vector(algebra.ground, [at_one(chain[a]) if a in chain else 0 for a in labels])
    # With the columns by increasing q, one echelon form solves the systems for all k.
    for row, column in enumerate(boundaries.pivots()):
        if rest[column]:
            rest -= rest[column] * boundaries[row]
    if not rest:
        return Infinity
    return (C._objects[labels[rest.support()[0]]].q - z.q_degree()) // 2
