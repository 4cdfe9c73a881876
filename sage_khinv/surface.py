"""Ribbon surfaces, beside the modules of links, tangles and movies."""

from .objects.surface import RibbonDisks, RibbonSurface, SurfaceClass, Witness, ribbon_disks

__all__ = ["RibbonDisks", "RibbonSurface", "SurfaceClass", "Witness", "ribbon_disks"]
