"""Delooping and Gaussian elimination, of a complex or equivariantly of a τ-matched complex."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from .._util.checks import as_integer
from ._data import matrices
from ._data.elimination import Reducer
from ._data.matrices import Label
from .complexes import Complex
from .retraction import Retraction, _RecordedRetraction, _StrictRetraction


class ReducibleComplex(Complex):
    """
    A complex, or a τ-matched complex. Every reduction of the latter commutes with τ.

    EXAMPLES::

        sage: from sage_khinv import InvolutiveTangle
        sage: T = InvolutiveTangle.twist(3)
        sage: len(T.bracket().reduce().codomain()), len(T.tau_bracket().reduce().codomain())
        (4, 4)
    """

    def _reducer(self) -> Reducer:
        return Reducer(self._algebra, self._objects, self.forget()._d, self._matching)

    def _retract(self, reducer: Reducer, relabel: Any = False) -> Retraction:
        objects, d, matching = reducer.finish(relabel)
        C = self.forget()
        R = _RecordedRetraction(C, C.category()._complex(objects, d), reducer.record)
        return R if C is self else _StrictRetraction(self, self._matched(R.codomain(), matching), R)

    def relabel(self, labels: Mapping[Any, Any] | Callable[[Any], Any] | None = None) -> Retraction:
        """
        Return the isomorphism that renames the summands, by default to 0, 1, 2, ...

        INPUT:

        - ``labels`` -- a function or a dict, from old labels to new ones

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: C = Tangle.crossing().bracket()
            sage: C.relabel().codomain().labels(), C.relabel({(0,): "a"}).codomain().labels()
            ([0, 1], ['a', (1,)])
        """
        return self._retract(self._reducer(), True if labels is None else labels)

    def deloop(self, label: Label = None, circle: int = 0) -> Retraction:
        r"""
        Return the isomorphism of the proposition *Delooping*, for one circle or for all.

        The summand ``a`` becomes ``(a, '1')``, shifted by `q`, and ``(a, 'X')``, shifted by
        `q^{-1}`. With several circles at once there is a letter for each.

        EXAMPLES::

            sage: from sage_khinv import Cob, Kob
            sage: R = Kob(0)(Cob(0)(circles=1)).deloop((), 0)
            sage: ascii_art(R.retraction())
            () --[-h*S + Xs0*S]--> ((), '1')
            () --[S]--> ((), 'X')
            sage: ascii_art(R.inclusion())
            ((), '1') --[S]--> ()
            ((), 'X') --[Xt0*S]--> ()

        With a τ-matching it is the *Equivariant delooping* of a circle and its image::

            sage: from sage_khinv import InvolutiveTangle
            sage: A = InvolutiveTangle([], loops=[1, 2], involution={1: 2}).tau_bracket()
            sage: {a: b for (_, a), (_, b) in A.deloop((), 0).codomain().matching().items()}
            {'11': '11', '1X': 'X1', 'X1': '1X', 'XX': 'XX'}
        """
        reducer = self._reducer()
        if label is None:
            reducer.deloop_all()
        elif 0 <= as_integer(circle, "a circle") < self._summand(label).smoothing.circles:
            reducer.deloop(reducer.number[label], [int(circle)])
        else:
            raise ValueError(f"summand {label!r} has no circle {circle}: it is {self[label]}")
        return self._retract(reducer)

    def invertible_arrows(self) -> list[tuple[Label, Label]]:
        """
        Return the source and target of each arrow that :meth:`eliminate` can cancel.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: kink = Tangle([[1, 2, 3, 3]], ends=[1, 2])
            sage: kink.bracket().deloop().codomain().invertible_arrows()
            [(((0,), '1'), (1,))]
        """
        reducer = self._reducer()
        return [
            (reducer.labels[x], reducer.labels[y])
            for x, y, _ in matrices.entries(reducer.out)
            if reducer.inverse(x, y) and not reducer.obstruction(x, y)
        ]

    def eliminate(self, source: Label, target: Label) -> Retraction:
        r"""
        Return the retraction of the proposition *Gaussian elimination* for an invertible arrow.

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: kink = Tangle([[1, 2, 3, 3]], ends=[1, 2])
            sage: C = kink.bracket().deloop().codomain()
            sage: (a, b), = C.invertible_arrows()
            sage: ascii_art(C.eliminate(a, b).codomain())
            i  label        summand  differential
            0  ((0,), 'X')  (0 1)
            sage: kink.bracket().eliminate((0,), (1,))
            Traceback (most recent call last):
            ...
            ValueError: the arrow from (0,) to (1,) is not invertible: ...

        With a τ-matching it is the *Equivariant Gaussian elimination* of the arrow and its image::

            sage: from sage_khinv import Cob, Kob, TauMatchedComplex
            sage: X = Cob(0, GF(2))()
            sage: C = Kob(0, GF(2))({0: (0, X), 1: (1, X), 2: (1, X)}, {(0, 1): 1, (0, 2): 1})
            sage: TauMatchedComplex(C, {1: 2}).eliminate(0, 1)
            Traceback (most recent call last):
            ...
            ValueError: the arrow from 0 to 1 cannot be cancelled equivariantly:
            exactly one of its two summands is τ-invariant
        """
        arrow, reducer = self.forget().differential()[source, target], self._reducer()
        x, y = reducer.number[source], reducer.number[target]
        name = f"the arrow from {source!r} to {target!r}"
        if not reducer.inverse(x, y):
            ends = f"from {self[source]} to {self[target]}"
            raise ValueError(f"{name} is not invertible: it is {arrow}, {ends}")
        if obstruction := reducer.obstruction(x, y):
            raise ValueError(f"{name} cannot be cancelled equivariantly: {obstruction}")
        reducer.eliminate(x, y)
        return self._retract(reducer)

    def reduce(self, relabel: bool = False) -> Retraction:
        """
        Return the retraction that deloops every circle, then cancels every identity it can.

        INPUT:

        - ``relabel`` -- whether to number the summands that are left, by degree

        EXAMPLES::

            sage: from sage_khinv import Tangle
            sage: Tangle.twist(3).bracket().reduce()
            Retraction from 8 summands onto 4 in Kob(4) over ZZ[h, t]
        """
        return self._retract(self._reducer().reduce(), relabel)
