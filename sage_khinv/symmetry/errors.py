"""The error that the finder raises in place of a short list."""

from __future__ import annotations

from typing import Generic, TypeVar

Found = TypeVar("Found")


class IncompleteSearchError(RuntimeError, Generic[Found]):
    r"""
    The finder cannot give every class of strong inversions, or cannot tell how many there are.

    The attribute ``found`` lists the symmetric diagrams that it did find. Each shows the right
    knot, and no two show the same class.

    EXAMPLES:

    A Whitehead double is a satellite::

        sage: from sage_khinv import IncompleteSearchError, involutive_knots, strong_inversions
        sage: double = involutive_knots.torus(2, 3).whitehead_double()
        sage: try:
        ....:     strong_inversions(double)
        ....: except IncompleteSearchError as error:
        ....:     print(len(error.found))
        1
    """

    def __init__(self, reason: str, found: list[Found]) -> None:
        super().__init__(reason)
        self.found = found

    def __reduce__(self) -> tuple[object, ...]:
        return (type(self), (str(self), self.found))
