"""The Borel homology and the s_{A,B}: known values, three algorithms, and what theory demands."""

import random
from functools import reduce

import cases
import pytest
from random_diagrams import KINDS, random_diagram, scrambled
from random_movies import random_steps

from sage_khinv import InvolutiveLink, engine, involutive_knots
from sage_khinv.diagrams.constructions import concordance_inverse, connected_sum, pretzel
from sage_khinv.moves.still import Still
from sage_khinv.tables import table

ALGORITHMS = ("scan", "tangles", "cube")
LONG = pytest.mark.long
P = pretzel(-3, 3, -3)
ANOMALOUS = [entry.diagram for entry in table.entries(range(11)) if entry.ssi[0] != entry.ssi[1]]


def triangle(K, depth, algorithm="scan"):
    return [list(row) for row in K.borel_invariants(depth, algorithm=algorithm)]


def random_sum(rng):
    """A sum of anomalous knots. Random small diagrams nearly always have a constant triangle."""
    summands = [K.mirror() if rng.random() < 0.4 else K for K in rng.choices(ANOMALOUS, k=2)]
    return connected_sum(*summands)


@cases.each("borel", lambda case: "pd" in case)
@pytest.mark.parametrize("algorithm", ["scan", "tangles", pytest.param("cube", marks=LONG)])
def test_known_values(case, algorithm):
    K = InvolutiveLink(cases.diagram_of(case))
    assert K.borel_homology(4, algorithm=algorithm).rows() == cases.rows(case["homology"])
    if case.get("levels"):
        assert triangle(K, 4, algorithm) == case["levels"]


@cases.each("borel", lambda case: "published" in case)
@pytest.mark.parametrize("algorithm", ["scan", pytest.param("tangles", marks=LONG)])
def test_known_values_of_published_knots(case, algorithm):
    K = InvolutiveLink(cases.diagram_of(cases.find("published", case["published"])))
    assert triangle(K, 4, algorithm) == case["levels"]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("depth", range(1, 6))
@pytest.mark.parametrize("crossings", [5, pytest.param(7, marks=LONG)])
def test_three_algorithms_agree(kind, depth, crossings):
    rng = random.Random(f"{kind} {depth}")
    D = scrambled(rng, random_diagram(rng, crossings, kind, most_components=3))
    K = InvolutiveLink(D)
    for reduced in (False, True)[: 1 + bool(D.fixed_edges())]:
        scan, *others = (K.borel_homology(depth, reduced, algorithm=a).rows() for a in ALGORITHMS)
        assert others == [scan, scan]
        if depth == 2:
            assert scan == K.involutive_khovanov_homology(reduced).rows()
    if depth == 1:
        assert K.borel_homology(1).rows() == K.khovanov_homology().rows()
    if D.is_strongly_invertible():
        scan, *others = (triangle(K, depth, algorithm) for algorithm in ALGORITHMS)
        assert others == [scan, scan]


@pytest.mark.parametrize("name", ["8_21b", "m9_46a", "10_155a"])
def test_the_scan_and_the_tangles_agree_on_anomalous_knots(name):
    K = involutive_knots.table(name)
    assert triangle(K, 5) == triangle(K, 5, "tangles")
    assert K.borel_homology(5, True).rows() == K.borel_homology(5, True, algorithm="tangles").rows()


@pytest.mark.parametrize("seed", range(16))
def test_inequalities_and_the_mirror_formula(seed):
    rng = random.Random(seed)
    D = random_sum(rng) if seed % 4 else random_diagram(rng, 13, "strongly invertible knot")
    T = engine.borel_invariants(D, 5)
    lower, upper, s = engine.equivariant_rasmussen_invariant(D)
    assert T[:2] == [[s], [lower, upper]] and engine.borel_invariants(D, 3) == T[:3]
    for row, below in zip(T, T[1:]):
        assert below == sorted(below)
        assert all(left <= value <= right for left, value, right in zip(below, row, below[1:]))
    mirror = engine.borel_invariants(scrambled(rng, D.mirror()), 5, order=1, verify=True)
    assert mirror == [[-value for value in reversed(row)] for row in T]


def test_walks_of_involutive_moves_keep_the_invariants():
    def invariants(D):
        return engine.borel_invariants(D, 4), engine.borel_homology(D, 4, reduced=True)

    used = set()
    for seed, start in enumerate([P.mirror(), connected_sum(P, P), ANOMALOUS[0], P], 2):
        expected, most = invariants(start), len(start.diagram.crossings) + 8
        for step in random_steps(random.Random(seed), Still.of(start), 60, most):
            assert invariants(step.target.symmetry) == expected, step.kind
            used.add(step.kind)
    assert used == {"IR1", "IR2", "IR3", "R1", "R2", "M1", "M2", "M3", "I"}


@pytest.mark.parametrize("kind", ["periodic knot", "link", "strongly invertible link"])
def test_walks_keep_the_homology_of_other_symmetric_links(kind):
    rng = random.Random(kind)
    start = random_diagram(rng, 7, kind)
    expected = engine.borel_homology(start, 5)
    for step in random_steps(rng, Still.of(start), 40, 13):
        assert engine.borel_homology(step.target.symmetry, 5) == expected, step.kind


@pytest.mark.parametrize("seed", range(6))
def test_a_knot_plus_its_inverse_has_no_obstruction(seed):
    rng = random.Random(seed)
    J = connected_sum(P, P) if seed == 0 else rng.choice(ANOMALOUS)
    K = InvolutiveLink(connected_sum(J, concordance_inverse(J)))
    assert triangle(K, 4) == [[0] * B for B in (1, 2, 3, 4)] and K.equivariant_genus_bound() == 0


@pytest.mark.parametrize("seed", range(8))
def test_no_bound_exceeds_the_genus_of_seiferts_surface(seed):
    # τ keeps the oriented resolution, so the surface is equivariant once pushed into the ball.
    D = random_diagram(random.Random(seed), 9, "strongly invertible knot")
    genus = (len(D.diagram.crossings) - len(D.diagram.seifert_circles()) + 1) // 2
    assert InvolutiveLink(D).equivariant_genus_bound(5) <= genus


def test_the_bound_is_sharp_for_torus_knots_and_grows_under_sums():
    assert involutive_knots.torus(3, 4).equivariant_genus_bound(5) == 3
    sums = [InvolutiveLink(reduce(connected_sum, [P] * n)) for n in (1, 2, 3)]
    assert [K.equivariant_genus_bound(2) for K in sums] == [1, 1, 1]
    assert [K.equivariant_genus_bound(4) for K in sums] == [1, 2, 3]
