"""Tangles, under the path that the manual and saved tangles name."""

from .objects.tangle import (
    InvolutiveTangle,
    SymmetricDecomposition,
    Tangle,
    _restore,  # noqa: F401
    _restore_decomposition,  # noqa: F401
)

__all__ = ["InvolutiveTangle", "SymmetricDecomposition", "Tangle"]
