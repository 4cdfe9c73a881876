"""Ribbon surfaces, beside the modules of links, tangles and movies."""

from .objects.surface import RibbonSurface, ribbon_disks

__all__ = ["RibbonSurface", "ribbon_disks"]
