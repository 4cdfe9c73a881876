"""
Dotted cobordisms in normal form, as plain data.

Cutting necks makes every boundary curve of a cobordism X → Y bound a disk. The curves are the
circles of Y, the circles of X, and the *cycles* that the arcs of X and Y form together. A morphism
is a dict ``Terms`` from bit masks to non-zero scalars, with one bit for each curve, lowest first:

- a circle of Y: 1 if its cup has a dot;
- a circle of X: 1 for the plain cap and 0 for the cap with a hollow dot. That is the basis dual to
  the cups, so that along circles a morphism is a matrix, and delooping only sorts its entries;
- a cycle, in the order of their least ends: 1 if its disk has a dot.

Terms are shared, and are never changed once they have been returned.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from sage.all import matrix

from ..._util.partition import Partition
from .frobenius import FrobeniusAlgebra, Scalar

Terms = dict[int, Scalar]
Curve = tuple[int, bool]  # its bit, and whether it is a circle of the source
Component = tuple[int, int, tuple[Curve, ...]]  # the disks that it contains, genus, boundary

_CACHED = 1 << 17
_MOST_CIRCLES = 20  # k circles have rank 2^k


class Smoothing:
    """A matching of the ends and a number of circles. Equal smoothings are the same object."""

    __slots__ = ("bare", "circles", "matching")
    _known: dict[tuple[tuple[int, ...], int], Smoothing] = {}

    matching: tuple[int, ...]
    circles: int
    bare: Smoothing  # the same without circles

    def __new__(cls, matching: tuple[int, ...], circles: int = 0) -> Smoothing:
        self = cls._known.get((matching, circles))
        if self is None:
            if circles > _MOST_CIRCLES:
                raise ValueError(f"{circles} circles are too many: the limit is {_MOST_CIRCLES}")
            self = super().__new__(cls)
            self.matching, self.circles = matching, circles
            self.bare = cls(matching) if circles else self
            self = cls._known.setdefault((matching, circles), self)
        return self

    def __reduce__(self) -> tuple:
        return (Smoothing, (self.matching, self.circles))

    def arcs(self) -> list[tuple[int, int]]:
        """Return the pairs of ends."""
        return [(k, other) for k, other in enumerate(self.matching) if k < other]


EMPTY = Smoothing(())


@lru_cache(_CACHED)
def reflected(X: Smoothing) -> Smoothing:
    """Return τX."""
    last = len(X.matching) - 1
    return Smoothing(tuple(last - k for k in reversed(X.matching)), X.circles)


@lru_cache(_CACHED)
def cycles(X: Smoothing, Y: Smoothing) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Return the cycle through each end, and the least end of each cycle."""
    cycle_of = [-1] * len(X.matching)
    least: list[int] = []
    for start in range(len(cycle_of)):
        if cycle_of[start] < 0:
            k = start
            while cycle_of[k] < 0:
                cycle_of[k] = cycle_of[X.matching[k]] = len(least)
                k = Y.matching[X.matching[k]]
            least.append(start)
    return tuple(cycle_of), tuple(least)


def curve_count(X: Smoothing, Y: Smoothing) -> int:
    """Return the number of bits of a mask."""
    return Y.circles + X.circles + len(cycles(X, Y)[1])


def mask_degree(X: Smoothing, Y: Smoothing, mask: int) -> int:
    """Return the q-degree of a basic cobordism."""
    source_bits = ((1 << X.circles) - 1) << Y.circles
    return curve_count(X, Y) - len(X.matching) // 2 - 2 * (mask ^ source_bits).bit_count()


def collect(pairs: Iterable[tuple[int, Scalar]], start: Terms | None = None) -> Terms:
    """Return the sum of ``start`` and the given multiples of masks."""
    total = dict(start) if start else {}
    for mask, scalar in pairs:
        if mask in total:
            scalar = total.pop(mask) + scalar
        if scalar:
            total[mask] = scalar
    return total


def scale(f: Terms, scalar: Scalar) -> Terms:
    """Return a multiple of ``f``."""
    return {mask: product for mask, c in f.items() if (product := c * scalar)}


def map_scalars(f: Terms, function: Callable[[Scalar], Scalar]) -> Terms:
    """Apply a ring map to the coefficients."""
    return {mask: image for mask, c in f.items() if (image := function(c))}


@lru_cache(_CACHED)
def _connected(
    algebra: FrobeniusAlgebra, dots: int, genus: int, boundary: tuple[Curve, ...]
) -> list[tuple[int, Scalar]]:
    """The normal form of a connected surface: cap it off with the dual of each basis vector."""
    cappings = [(0, dots, 0)]
    for bit, is_source in boundary:
        cappings = [(mask, x, y + (not is_source)) for mask, x, y in cappings] + [
            (mask | 1 << bit, x + is_source, y) for mask, x, y in cappings
        ]
    values = {key: algebra.closed_surface(*key, genus) for key in {c[1:] for c in cappings}}
    return [(mask, values[x, y]) for mask, x, y in cappings if values[x, y]]


def normal_form(
    algebra: FrobeniusAlgebra, components: Iterable[tuple[int, int, tuple[Curve, ...]]]
) -> list[tuple[int, Scalar]]:
    """Return the terms of a surface, from the dots, genus and boundary of each component."""
    terms = [(0, algebra.one)]
    for component in components:
        factor = _connected(algebra, *component)
        terms = [(a | b, product) for a, c in terms for b, e in factor if (product := c * e)]
    return terms


class Sewing(dict[int, list[tuple[int, Scalar]]]):
    """A surface sewn from disks. It gives the normal form for each mask of dotted disks."""

    def __init__(self, algebra: FrobeniusAlgebra, components: tuple[Component, ...]) -> None:
        self.algebra, self.components = algebra, components

    def __missing__(self, dotted: int) -> list[tuple[int, Scalar]]:
        self[dotted] = terms = normal_form(
            self.algebra,
            (((dotted & disks).bit_count(), *shape) for disks, *shape in self.components),  # type: ignore[misc]
        )
        return terms


_shared_sewing = lru_cache(_CACHED)(Sewing)


def sew(
    algebra: FrobeniusAlgebra,
    disks: int,
    seams: Sequence[tuple[int, int]],
    boundary: Sequence[tuple[int, bool]],
    dottable: int,
) -> Sewing:
    """
    Sew ``disks`` along intervals. Only the first ``dottable`` of them can carry a dot.

    ``boundary`` has, for each bit of the result, a disk that its curve touches and whether the
    curve is a circle of the source.
    """
    sheets = Partition(seams)
    seam_count = Counter(sheets[disk] for disk, _ in seams)
    components = []
    for members in sheets.classes(range(disks)):
        sheet = sheets[members[0]]
        curves = tuple((bit, side) for bit, (k, side) in enumerate(boundary) if sheets[k] == sheet)
        genus, odd = divmod(2 - len(members) + seam_count[sheet] - len(curves), 2)
        if odd:
            raise ValueError("the surface is not orientable: these matchings are not planar")
        components.append((sum(1 << k for k in members if k < dottable), genus, curves))
    return _shared_sewing(algebra, tuple(components))


@lru_cache(_CACHED)
def _stacking(
    algebra: FrobeniusAlgebra, X: Smoothing, Y: Smoothing, Z: Smoothing
) -> tuple[Sewing, int]:
    lower, lower_ends = cycles(X, Y)
    upper, upper_ends = cycles(Y, Z)
    width = len(lower_ends)
    seams = [(lower[k], width + upper[k]) for k, _ in Y.arcs()]
    boundary = [(lower[k], False) for k in cycles(X, Z)[1]]
    disks = width + len(upper_ends)
    return sew(algebra, disks, seams, boundary, disks), width


def compose(
    algebra: FrobeniusAlgebra,
    X: Smoothing,
    Y: Smoothing,
    Z: Smoothing,
    f: Terms,
    g: Terms,
    plus: Terms | None = None,
) -> Terms:
    """Return g ∘ f + ``plus``, for f: X → Y and g: Y → Z."""
    sewing, width = _stacking(algebra, X.bare, Y.bare, Z.bare)
    if not (X.circles or Y.circles or Z.circles):
        # The inner loop of every reduction: ``collect``, written out.
        total = dict(plus) if plus else {}
        for a, c in f.items():
            for b, e in g.items():
                product = c * e
                for mask, scalar in sewing[a | b << width]:
                    scalar *= product
                    if mask in total:
                        scalar += total.pop(mask)
                    if scalar:
                        total[mask] = scalar
        return total
    x, y, z = X.circles, Y.circles, Z.circles
    starting_at: dict[int, list[tuple[int, int, Scalar]]] = {}
    for b, e in g.items():
        entry = (b & ((1 << z) - 1), b >> (z + y) << width, e)
        starting_at.setdefault(b >> z & ((1 << y) - 1), []).append(entry)
    return collect(
        (
            (target | (a >> y & ((1 << x) - 1)) << z | mask << (z + x), c * e * scalar)
            for a, c in f.items()
            for target, dots, e in starting_at.get(a & ((1 << y) - 1), ())
            for mask, scalar in sewing[a >> (y + x) | dots]
        ),
        plus,
    )


def permute_bits(mask: int, images: Sequence[int]) -> int:
    """Move bit ``k`` to bit ``images[k]``."""
    return sum(1 << image for k, image in enumerate(images) if mask >> k & 1)


@lru_cache(1 << 10)
def cylinders(algebra: FrobeniusAlgebra, images: tuple[int, ...]) -> Terms:
    """Return the identity on the arcs, with a tube from circle ``k`` to circle ``images[k]``."""
    count = len(images)
    return {permute_bits(mask, images) | mask << count: algebra.one for mask in range(1 << count)}


def identity(algebra: FrobeniusAlgebra, X: Smoothing) -> Terms:
    """Return the identity of ``X``."""
    return cylinders(algebra, tuple(range(X.circles)))


@lru_cache(_CACHED)
def _reflected_bits(X: Smoothing, Y: Smoothing) -> list[int]:
    circles = X.circles + Y.circles
    cycle_of, _ = cycles(reflected(X), reflected(Y))
    return [*range(circles), *(circles + cycle_of[-1 - k] for k in cycles(X, Y)[1])]


def reflect(X: Smoothing, Y: Smoothing, f: Terms) -> Terms:
    """Return τf: τX → τY."""
    if len(X.matching) <= 2:
        return f
    images = _reflected_bits(X, Y)
    return {permute_bits(mask, images): c for mask, c in f.items()}


def split(f: Terms, bits: Sequence[int]) -> dict[int, Terms]:
    """Sort the terms by their values at the increasing ``bits``, and take those bits out."""
    parts: dict[int, Terms] = {}
    descending = bits[::-1]
    for mask, c in f.items():
        value = 0
        for bit in descending:
            value = value << 1 | mask >> bit & 1
            mask = mask >> (bit + 1) << bit | mask & ((1 << bit) - 1)
        parts.setdefault(value, {})[mask] = c
    return parts


def substitute(f: Terms, bit: int, images: Sequence[Sequence[Scalar]]) -> Terms:
    """Change the basis at one curve: the value ``v`` becomes ``images[v]`` in the values 0, 1."""
    return collect(
        (mask & ~(1 << bit) | value << bit, c * scalar)
        for mask, c in f.items()
        for value, scalar in enumerate(images[mask >> bit & 1])
    )


def to_dotted_basis(algebra: FrobeniusAlgebra, X: Smoothing, Y: Smoothing, f: Terms) -> Terms:
    """Rewrite ``f`` so that on every curve the bit 1 means a dot, and 0 none."""
    for bit in range(Y.circles, Y.circles + X.circles):
        f = substitute(f, bit, ((-algebra.h, 1), (1, 0)))
    return f


def from_dotted_basis(algebra: FrobeniusAlgebra, X: Smoothing, Y: Smoothing, f: Terms) -> Terms:
    """Undo ``to_dotted_basis``."""
    for bit in range(Y.circles, Y.circles + X.circles):
        f = substitute(f, bit, ((0, 1), (1, algebra.h)))
    return f


def inverse(algebra: FrobeniusAlgebra, X: Smoothing, Y: Smoothing, f: Terms) -> Terms | None:
    """Return the inverse of f: X → Y, or ``None`` if it has none."""
    if X is not Y or not f:
        return None
    if not X.circles and list(f) == [0]:  # every pivot that a reduction chooses
        return {0: f[0].inverse_of_unit()} if f[0].is_unit() else None
    # A multiple of tubes between the circles.
    scalar, c = next(iter(f.values())), X.circles
    transposed = {mask >> c | (mask & ((1 << c) - 1)) << c: scalar for mask in f}
    if scalar.is_unit() and max(f) < 1 << 2 * c:
        guess = scale(transposed, scalar.inverse_of_unit() ** 2)
        if compose(algebra, X, X, X, f, guess) == identity(algebra, X):
            return guess

    # Otherwise invert the action on Hom(X without its circles, X), which is faithful.
    size = 1 << curve_count(X.bare, X)
    action = matrix(algebra.ring, size, size)
    for column in range(size):
        for row, e in compose(algebra, X.bare, X, X, {column: algebra.one}, f).items():
            action[row, column] = e
    determinant = action.det()
    if not determinant.is_unit():
        return None
    inverted = action.adjugate() * determinant.inverse_of_unit()
    return {
        row & ((1 << c) - 1) | column << c | row >> c << 2 * c: e
        for (row, column), e in inverted.dict().items()
        if column < 1 << c
    }
