"""The error that the finder raises in place of a short list."""

from __future__ import annotations

from typing import Generic, TypeVar

Found = TypeVar("Found")


class IncompleteSearchError(RuntimeError, Generic[Found]):
    r"""
    The finder cannot give every class of symmetries, or cannot tell how many there are.

    The attribute ``found`` lists the symmetric diagrams that it did find. Each shows the right
    link, and no two show the same class.

    EXAMPLES:

    A torus link is not hyperbolic::

        sage: from sage_khinv import IncompleteSearchError
        sage: from sage_khinv.symmetry.involutions import find_involutions
        sage: try:
        ....:     find_involutions("T(2,4)")
        ....: except IncompleteSearchError as error:
        ....:     print(len(error.found))
        1
    """

    def __init__(self, reason: str, found: list[Found]) -> None:
        super().__init__(reason)
        self.found = found

    def __reduce__(self) -> tuple[object, ...]:
        return (type(self), (str(self), self.found))
