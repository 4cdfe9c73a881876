"""
What a user holds: links, tangles, movies and surfaces. They delegate, and compute nothing.

A link has moves, and a move ends in a link. So movies and surfaces are written against the base
class :class:`~.plane_diagram.PlaneDiagram` alone, and links and tangles, which come after them,
register with it. Importing any of these modules therefore loads them all.
"""

from . import link, movie, surface, tangle

__all__ = ["link", "movie", "surface", "tangle"]
