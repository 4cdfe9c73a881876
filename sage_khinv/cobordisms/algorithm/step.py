"""One step of the paper's algorithm."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from sage.all import SageObject

from ..._util.checks import counted
from ..complexes import Complex
from ..maps import ComplexMap
from ..retraction import Retraction
from ..tau_complex import TauComplex

if TYPE_CHECKING:
    from ...drawing import Picture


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
        complex: Complex,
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

    def complex(self) -> Complex:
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
        shifted = self._complex.shift(change // 2, 3 * change // 2)
        return Step(self._number, self._description, shifted)

    def _reduced(self, number: int = 4) -> Step:
        equivariantly = " equivariantly" * isinstance(self._complex, TauComplex)
        R = self._complex.reduce(relabel=True)
        return self._then(number, f"deloop and eliminate{equivariantly}", R)

    def _repr_(self) -> str:
        size, ends = counted(len(self._complex), "summand"), self._complex._ends
        return f"Step {self._number}, {self._description}: {size}, {ends} ends"

    def plot(self, **options: Any) -> Picture:
        """Return a picture of the complex."""
        return self._complex.plot(**{"title": self._description, **options})
