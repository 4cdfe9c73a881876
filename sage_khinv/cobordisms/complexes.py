"""What complexes and τ-complexes have in common, and what their maps have."""

from __future__ import annotations

from collections.abc import Iterator

from sage.all import ZZ, Integer

from .._util.checks import counted, quoted
from ._data import matrices, pictures
from ._data.codec import Codec, Saved
from ._data.frobenius import FrobeniusAlgebra
from ._data.matrices import Label, Matching, Objects, Summand
from .category import TangleCategory, TangleMorphism, TangleObject, _single_degree
from .cob import Cob, CrossinglessTangle


class Complex(TangleObject):
    """
    A complex or a τ-complex. It iterates over its labels, and ``C[label]`` is a summand.

    EXAMPLES::

        sage: from sage_khinv import Tangle
        sage: C = Tangle.crossing().bracket()
        sage: [C[a] for a in C]
        [q (0 1)(2 3), q^2 (0 3)(1 2)]
    """

    _noun = "Complex"
    _matching: Matching | None = None

    def __init__(self, category: TangleCategory, objects: Objects) -> None:
        self._objects = objects
        super().__init__(category)

    def _summand(self, label: Label) -> Summand:
        try:
            return self._objects[label]
        except (KeyError, TypeError):
            raise ValueError(f"the complex has no summand {quoted(label)}") from None

    def __len__(self) -> int:
        return len(self._objects)

    def __iter__(self) -> Iterator[Label]:
        return iter(self._objects)

    def __getitem__(self, label: Label) -> CrossinglessTangle:
        _, q, smoothing = self._summand(label)
        return Cob(self._ends, self._algebra)._object(smoothing, q)

    def labels(self, degree: int | None = None) -> list[Label]:
        """
        Return the labels of all summands, or of those in one homological degree.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: Tangle.twist(2).bracket().labels(1)
            [(0, 1), (1, 0)]
        """
        return [a for a, X in self._objects.items() if degree is None or X.i == degree]

    def degree(self, label: Label) -> Integer:
        """
        Return the homological degree of a summand.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: C = Tangle.crossing().bracket()
            sage: C.degree((1,))
            1
        """
        return ZZ(self._summand(label).i)

    def degrees(self) -> list[Integer]:
        """
        Return the homological degrees that have a summand.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: Tangle.twist(2, sign=-1).bracket().degrees()
            [-2, -1, 0]
        """
        return [ZZ(i) for i in matrices.by_degree(self._objects)]

    def forget(self) -> Complex:
        """
        Return the underlying complex in ``Kob``.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle.twist(1).tau_bracket()
            sage: A.forget(), A.forget().forget() is A.complex()
            (Complex with 2 summands in Kob(4) over GF(2)[h], True)
        """
        return self

    def _repr_(self) -> str:
        return f"{self._noun} with {counted(len(self), 'summand')} in {self.category()}"

    def plot(self, cobordisms: bool = False, title: str | None = None) -> pictures.Picture:
        """
        Return a picture, with a dashed arc between summands that a τ-matching exchanges.

        With ``cobordisms``, each arrow has a picture and not a formula.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: C = Tangle.crossing().bracket()
            sage: "<svg" in C.plot(cobordisms=True).svg()
            True
        """
        d, matching = self.forget()._d, self._matching or {}
        return pictures.plot_complex(self._algebra, self._objects, d, matching, cobordisms, title)


class GradedMap(TangleMorphism):
    """
    An element of the Hom complex of two complexes, or of two τ-complexes.

    EXAMPLES::

        sage: from sage_khinv import Tangle
        sage: C = Tangle.crossing().bracket()
        sage: C.differential() + C.identity()
        Map of degree 0, 1 with 3 components in Kob(4) over ZZ[h, t]
    """

    _kind = "map"

    def forget(self) -> GradedMap:
        """
        Return the underlying map in ``Kob``: for a pair `(f, F)` that is `f`.

        EXAMPLES::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle.twist(1).tau_bracket()
            sage: A.identity().forget() == A.complex().identity()
            True
        """
        return self._parts()[0]

    def _degrees(self) -> set[int]:
        A, B = self.domain()._objects, self.codomain()._objects
        # The second part of a pair is one degree below the first.
        entries = (matrices.entries(f._matrix) for f in self._parts())
        return {B[b].i - A[a].i + k for k, part in enumerate(entries) for a, b, _ in part}

    def degree(self) -> Integer:
        """
        Return the homological degree. For a pair `(f, F)` it is that of `f`.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: R = Tangle.twist(2).bracket().reduce()
            sage: [f.degree() for f in R.maps()]
            [0, 0, -1]
        """
        return _single_degree(self._degrees(), "homological degree")

    def is_chain_map(self) -> bool:
        """
        Return whether the degree is 0 and the boundary is zero. Such a pair is a *τ-map*.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: R = Tangle.twist(2).bracket().reduce()
            sage: [f.is_chain_map() for f in R.maps()]
            [True, True, False]
        """
        return self._degrees() <= {0} and not self.boundary()

    def _repr_(self) -> str:
        if not self:
            return f"Zero map in {self.domain().category()}"
        degrees = ", ".join(map(str, sorted(self._degrees())))
        sizes = [sum(map(len, f._matrix.values())) for f in self._parts()]
        size = f"{' and '.join(map(str, sizes))} component{'s' * (sizes != [1])}"
        return f"{self._noun} of degree {degrees} with {size} in {self.domain().category()}"

    def _fields(self, codec: Codec) -> Saved:
        return {**super()._fields(codec), "matrices": self._written(codec)}

    def _written(self, codec: Codec) -> list[list]:
        return [codec.write_matrix(f.domain(), f.codomain(), f._matrix) for f in self._parts()]

    @classmethod
    def _restored(cls, codec: Codec, algebra: FrobeniusAlgebra, data: Saved) -> GradedMap:
        A, B = (cls._load(codec, algebra, data[end]) for end in ("domain", "codomain"))
        return A._Hom_(B)._read(codec, data["matrices"])
