"""The loader that saved bands name. Nothing imports this module but ``pickle``."""

from ...moves.bands import _load_band

__all__ = ["_load_band"]
