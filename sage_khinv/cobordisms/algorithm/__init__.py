"""The paper's algorithm, and the invariants that it gives."""

from .step import Step  # The first release saved steps under this name.

__all__ = ["Step"]
