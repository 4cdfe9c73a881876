"""Seeded random walks through the moves."""

from sage_khinv.moves.rules import INVOLUTIVE_KINDS, MORSE_KINDS, ORDINARY_KINDS
from sage_khinv.moves.sites import sites


def random_step(rng, still, most_crossings, morse=False):
    """Choose a kind of move first and then a place, so that the rare kinds get their turn."""
    kinds = [*(ORDINARY_KINDS if still.symmetry is None else INVOLUTIVE_KINDS)]
    kinds += MORSE_KINDS if morse else ()
    room = most_crossings - len(still.diagram.crossings)
    for kind in rng.sample(kinds, len(kinds)):
        found = [
            site for site in sites(still, kind) if site.variant.get("change", 0) <= max(room, 0)
        ]
        if found and (kind not in ("birth", "saddle") or len(still.diagram.components()) < 4):
            return rng.choice(found).step
    raise AssertionError("no move applies")


def random_steps(rng, still, count, most_crossings, morse=False):
    steps = []
    for _ in range(count):
        steps.append(random_step(rng, steps[-1].target if steps else still, most_crossings, morse))
    return steps
