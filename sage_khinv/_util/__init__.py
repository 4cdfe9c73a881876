"""Checks of arguments, partitions, optional imports, versions of saved data, and text tables."""
