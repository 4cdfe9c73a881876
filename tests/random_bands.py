"""Seeded random bands, which twist, pass over and under the link, and cross each other."""

from contextlib import suppress

from sage_khinv.moves.bands import Band
from sage_khinv.moves.still import SIDE_NAMES
from sage_khinv.ribbons.cores import overlay, placements, renumbered
from sage_khinv.ribbons.sliding import gathered
from sage_khinv.ribbons.surfaces import DrawnRibbon, surgered
from sage_khinv.ribbons.unlinks import is_unlink


def random_band(rng, still, length):
    """Return an oriented band that crosses ``length`` edges. It may meet an edge twice."""
    start = rng.choice(sorted(still.region_of))
    region, path = still.region_of[start], []
    for _ in range(length):
        edge, hand = rng.choice(sorted(still.regions[region]))
        path.append((edge, rng.choice(["over", "under"])))
        region = still.region_of[edge, 1 - hand]
    end = rng.choice(sorted(still.regions[region]))
    twists = rng.choice([-1, 1] if start[1] != end[1] else [0, 0, 0, -2, 2])
    return Band(*((edge, SIDE_NAMES[hand]) for edge, hand in (start, end)), path, twists)


def random_cores(rng, still, count, longest=2):
    """Return the cores of ``count`` bands, each over the earlier ones where it has to cross."""
    singles = []
    while len(singles) < count:
        band = random_band(rng, still, rng.randint(0, longest))
        try:
            singles.append(rng.choice(placements(still, [band])))
        except ValueError:  # it runs into itself
            continue
    return renumbered([core for (core,) in overlay(still, singles)])


def crossing_cores(rng, still, count, longest=2):
    """Return random cores of which two cross."""
    while not crosses_itself(cores := random_cores(rng, still, count, longest)):
        pass
    return cores


def random_surface(rng, still, count, euler_characteristic):
    """Return a surface with ``count`` random bands."""
    while True:
        cores = random_cores(rng, still, count, longest=1)
        link = surgered(still.diagram, cores)
        if len(link.components()) - count == euler_characteristic and is_unlink(link):
            return DrawnRibbon(still, cores)


def tangled(surface):
    """Return the same surface with feet slid along the knot, if possible so that bands cross."""
    knot = surface.still.diagram
    ways = [gathered(knot, surface.cores, range(e, e + n)) for n in (2, 3) for e in knot.edges[:-2]]
    ways.sort(key=lambda cores: (not crosses_itself(cores), cores == surface.cores))
    for cores in ways:
        with suppress(ValueError):  # a curl that another band crosses has no path
            overlay(surface.still, [cores])
            return DrawnRibbon(surface.still, cores)
    return surface


def crosses_itself(cores):
    return any(stop.edge is None for core in cores for stop in core.stops)
