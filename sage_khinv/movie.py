"""Moves and movies, under the path that the manual and saved movies name."""

from .objects.movie import *  # noqa: F403
from .objects.movie import __all__, _load_move, _load_movie  # noqa: F401
