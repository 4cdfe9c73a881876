"""Linear algebra in Hom complexes: chain maps and homotopies."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.all import ZZ, matrix, vector
from sage.structure.element import Matrix as SageMatrix

from ._data import matrices, surfaces
from ._data.frobenius import FrobeniusAlgebra, Scalar
from .category import TangleHomset
from .complexes import GradedMap

Coordinates = dict[Any, Scalar]


def coordinates(*maps: GradedMap) -> Coordinates:
    """Return the coordinates of a tuple of maps over the ground ring."""
    return {
        (k, a, b, mask, monomial): c
        for k, f in enumerate(maps)
        for a, b, terms in matrices.entries(f._matrix)
        for mask, scalar in terms.items()
        for monomial, c in f._algebra.expand(scalar).items()
    }


def basis(homset: TangleHomset, degree: int, q_degrees: set[int]) -> list[GradedMap]:
    """Return a basis of the maps of this degree and, with a grading, of these q-degrees."""
    algebra = homset._algebra
    targets = homset.codomain()._objects.items()
    return [
        homset._new({a: {b: {mask: monomial}}})
        for a, (i, p, X) in homset.domain()._objects.items()
        for b, (j, q, Y) in targets
        if j - i == degree
        for mask in range(1 << surfaces.curve_count(X, Y))
        for wanted in (sorted(q_degrees) if algebra.is_graded else [0])
        for monomial in algebra.monomials(wanted - q + p - surfaces.mask_degree(X, Y, mask))
    ]


def boundaries(homset: TangleHomset, maps: Sequence[GradedMap]) -> list[GradedMap]:
    """Return [d, f] for each of many maps with one component each."""
    source, target = homset.domain(), homset.codomain()
    algebra, A, B = homset._algebra, source._objects, target._objects
    into = matrices.transpose(source._d)
    results = []
    for f in maps:
        ((a, b, _),) = matrices.entries(f._matrix)
        arriving = {x: {a: terms} for x, terms in into.get(a, {}).items()}
        before = matrices.compose(algebra, A, A, B, arriving, f._matrix)
        after = matrices.compose(algebra, A, B, B, f._matrix, target._d)
        sign = 1 if (B[b].i - A[a].i) % 2 else -1
        results.append(homset._new(matrices.add(after, matrices.scale(before, sign))))
    return results


def _system(algebra: FrobeniusAlgebra, columns: Sequence[Coordinates]) -> SageMatrix:
    ground = algebra.ground
    if ground is not ZZ and not ground.is_field():
        raise NotImplementedError(
            f"homotopies over {algebra} need linear algebra over {ground}, "
            f"which is neither a field nor the integers"
        )
    row_of: dict[Any, int] = {}
    entries = {
        (row_of.setdefault(key, len(row_of)), k): c
        for k, column in enumerate(columns)
        for key, c in column.items()
    }
    return matrix(ground, len(row_of), len(columns), entries, sparse=False)


def solve(
    algebra: FrobeniusAlgebra, columns: Sequence[Coordinates], goal: Coordinates
) -> list[Scalar] | None:
    """Return the coefficients, in the ground ring, with which the columns add up to ``goal``."""
    augmented = _system(algebra, [*columns, goal])
    if not goal:
        return [algebra.ground.zero()] * len(columns)
    if algebra.ground is ZZ:
        # In echelon form, the relations among goal and columns start with the least multiple
        # of the goal that is a combination of the columns.
        order = [len(columns), *range(len(columns))]
        relations = augmented.matrix_from_columns(order).right_kernel_matrix(basis="echelon")
        return list(-relations[0][1:]) if relations.nrows() and relations[0, 0] == 1 else None
    echelon = augmented.rref()
    if len(columns) in echelon.pivots():
        return None
    solution = vector(algebra.ground, len(columns))
    for row, column in enumerate(echelon.pivots()):
        solution[column] = echelon[row, len(columns)]
    return list(solution)


def combination(
    homset: TangleHomset, maps: Sequence[GradedMap], coefficients: Sequence[Scalar]
) -> GradedMap:
    """Return a linear combination of maps."""
    terms = (matrices.scale(f._matrix, c) for f, c in zip(maps, coefficients) if c)
    return homset._new(matrices.add(*terms))


def cycles(homset: TangleHomset, maps: Sequence[GradedMap]) -> list[GradedMap]:
    """Return a basis of the combinations of these basic maps that commute with d."""
    system = _system(homset._algebra, list(map(coordinates, boundaries(homset, maps))))
    return [combination(homset, maps, row) for row in system.right_kernel_matrix()]


def on_minimal_complexes(f: GradedMap) -> GradedMap:
    """Return r f i, between the minimal complexes of the source and the target."""
    source, target = f.domain()._minimal_model, f.codomain()._minimal_model
    if len(f.domain()) < len(f.codomain()):
        return source.pull(target.push(f))
    return target.push(source.pull(f))


def _small_primitive(f: GradedMap) -> GradedMap | None:
    homset, q_degrees = f.parent(), f._q_degrees()
    maps = [g for degree in sorted(f._degrees()) for g in basis(homset, degree - 1, q_degrees)]
    columns = list(map(coordinates, boundaries(homset, maps)))
    solution = solve(f._algebra, columns, coordinates(f))
    return None if solution is None else combination(homset, maps, solution)


def is_exact(f: GradedMap) -> bool:
    """Return whether f = [d, h] for some h."""
    return not f or (not f.boundary() and _small_primitive(on_minimal_complexes(f)) is not None)


def primitive(f: GradedMap) -> GradedMap | None:
    """Return h with [d, h] = f, or ``None``. The system is solved on the minimal complexes."""
    if not f:
        return f
    k = None if f.boundary() else _small_primitive(on_minimal_complexes(f))
    if k is None:
        return None
    source, target = f.domain()._minimal_model, f.codomain()._minimal_model
    # With ir = 1 + [d, h] on both sides: i′r′ f ir = f + [d, h′f ± i′r′ f h].
    inner = k * source.retraction() - target.push(f._graded_sign()) * source.homotopy()
    return target.inclusion() * inner - target.homotopy() * f
