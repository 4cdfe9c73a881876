"""The kernel's maps j_n, by the engine's own routes."""

import random

import pytest

from sage_khinv import engine
from sage_khinv.diagrams.constructions import connected_sum, pretzel
from tests.random_diagrams import random_diagram

P = pretzel(-3, 3, -3)


@pytest.mark.parametrize("seed", range(20))
def test_the_identities_hold_and_the_towers_lie_at_the_levels(seed):
    rng = random.Random(seed)
    K = random_diagram(rng, rng.randint(4, 18), "strongly invertible knot")
    depth = rng.randint(3, 6)
    T = engine.borel_invariants(K, depth, verify=True)
    assert T[:2] == engine.borel_invariants(K, 2)
    homology = engine.borel_homology(K, depth, reduced=True, verify=True, order=seed)
    assert [row for row in homology if row[2] == 0] == [(A, s, 0, 1) for A, s in enumerate(T[-1])]


def test_a_sum_resumes(tmp_path):
    K = connected_sum(P, P)
    for _ in range(2):
        assert engine.borel_invariants(K, 3, checkpoint=tmp_path) == [[0], [0, 2], [0, 2, 4]]
    with pytest.raises(ValueError, match="another knot, diagram or invariant"):
        engine.borel_invariants(K, 4, checkpoint=tmp_path)


@pytest.mark.parametrize("depth", [0, 33, 2.0])
def test_bad_depths_are_refused(depth):
    with pytest.raises(ValueError, match="depth"):
        engine.borel_homology(P, depth)
