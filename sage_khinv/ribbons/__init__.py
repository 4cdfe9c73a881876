"""Ribbon surfaces without Sage: their bands, their satellites, their comparison, and the search."""
