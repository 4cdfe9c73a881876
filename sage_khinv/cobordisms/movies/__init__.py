"""
The maps that moves and movies induce.

:mod:`.local` finds the map of a move on the small tangle in which it happens. :mod:`.brackets`
extends it by the identity to a whole bracket. For links, :mod:`.transport` instead carries it
through the :mod:`.scans` that reduce the two diagrams, so that no cube is ever built. All of them
are maps of Kob or τ-maps, between the complexes of :mod:`.assembly`. :mod:`.films` chooses the
route, and :mod:`.induced` is what users hold.
"""
