"""The tautological functor Hom(∅, −), from closed complexes to complexes of modules."""

from __future__ import annotations

from typing import Any

from sage.all import ZZ, ChainComplex, Hom, Infinity, Integer, matrix, vector
from sage.homology.chain_complex import ChainComplex_class
from sage.homology.chain_complex_morphism import ChainComplexMorphism
from sage.structure.element import Matrix as SageMatrix

from ..homology import BigradedComplex
from ..homology.element import BigradedElement
from ..homology.morphism import BigradedMorphism
from ._data import matrices
from ._data.frobenius import Scalar
from ._data.matrices import Matrix, Objects, by_degree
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


def module_complex(C: Complex) -> BigradedComplex:
    """Return the image of the minimal complex of ``C``, with its q-degrees."""
    _require_closed(C)
    algebra = C._algebra
    is_principal = algebra.ground.is_field() or (algebra.ground is ZZ and not algebra.h)
    if algebra.t or not algebra.is_graded or not is_principal:
        raise ValueError(
            f"bigraded homology needs F[h] for a field F, or a field or ZZ with h = t = 0, "
            f"not {algebra}; use change_ring, or tqft for Sage's own chain complex"
        )
    minimal = C._minimal_model.codomain()
    objects = minimal._objects
    degrees = {i: [objects[a].q for a in labels] for i, labels in by_degree(objects).items()}
    return BigradedComplex(
        algebra.ring, degrees, _blocks(objects, objects, minimal._d), check=False
    )


def induced_map(f: GradedMap) -> BigradedMorphism:
    """Return the morphism of the homologies."""
    source, target = f.domain()._module_complex, f.codomain()._module_complex
    f.boundary()._require_zero("not a chain map, as [d, f] is not zero")
    shift = int(f.degree()) if f else 0
    small = on_minimal_complexes(f)
    A, B = small._objects()
    return source.induced_map(target, _blocks(A, B, small._matrix), shift, check=False)


def _reduced_cycle(z: GradedMap) -> tuple[int, dict[Any, Scalar]]:
    """Return the degree of a cycle, and its coordinates in the minimal complex."""
    C = z.codomain()
    _require_closed(C)
    if z.domain() is not C.category().unit():
        raise ValueError("a cycle is a map out of the empty tangle, C.category().unit()")
    z.boundary()._require_zero("not a cycle, as d z is not zero")
    image = C._minimal_model.push(z)._matrix.get((), {})
    return int(z.degree()) if z else 0, {a: terms[0] for a, terms in image.items()}


def homology_class(z: GradedMap) -> BigradedElement:
    """Return the class of a cycle."""
    i, chain = _reduced_cycle(z)
    labels = z.codomain()._minimal_model.codomain().labels(i)
    entries = {k: chain[a] for k, a in enumerate(labels) if a in chain}
    return z.codomain()._module_complex.homology_class(i, entries)


def h_divisibility(z: GradedMap) -> Integer:
    """Return the greatest k for which d w = z is solvable at h = 1, below q-degree q(z) + 2k."""
    algebra = z._algebra
    if algebra.variables != (algebra.h,) or not algebra.ground.is_field():
        raise ValueError(f"h-divisibility needs the ring F[h] for a field F, not {algebra}")
    i, chain = _reduced_cycle(z)
    if not chain:
        return Infinity
    C = z.codomain()._minimal_model.codomain()
    labels = sorted(C.labels(i), key=lambda a: C._objects[a].q)
    position = {a: k for k, a in enumerate(labels)}

    def at_one(scalar: Scalar) -> Scalar:
        return sum(algebra.expand(scalar).values())

    sources = C.labels(i - 1)
    entries = {
        (k, position[b]): at_one(terms[0])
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
