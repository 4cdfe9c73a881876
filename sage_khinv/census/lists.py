"""Moved to :mod:`sage_khinv.reading.lists`."""

from ..reading.records import Description

__all__ = ["Description"]
