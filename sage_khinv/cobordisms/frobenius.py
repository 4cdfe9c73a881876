"""The first release saved a category under this name of its algebra, so it must resolve."""

from ._data.frobenius import FrobeniusAlgebra

__all__ = ["FrobeniusAlgebra"]
