"""The four invariants through the public API: known values, and the engine against the cube."""

import random

import pytest
from sage.all import GF, QQ, ZZ, Link

from sage_khinv import InvolutiveLink, involutive_knots, khovanov_homology, rasmussen_invariant
from tests import cases
from tests.random_diagrams import KINDS, random_diagram, scrambled


def all_invariants(K, **options):
    found = {
        "kh": K.khovanov_homology(**options).rows(),
        "khi": K.involutive_khovanov_homology(**options).rows(),
        "s": K.rasmussen_invariant(**options),
    }
    if K.fixed_edges():
        found["khi_reduced"] = K.involutive_khovanov_homology(True, **options).rows()
    if K.is_strongly_invertible():
        found["ssi"] = K.equivariant_rasmussen_invariant(**options)
    return found


def check_case(case, algorithm):
    K = InvolutiveLink(case["pd"], involution=case["involution"])
    expected = {name: cases.rows(case[name]) for name in ("kh", "khi", "khi_reduced") if case[name]}
    expected |= {"s": case["s"]} | ({"ssi": tuple(case["ssi"])} if case["ssi"] else {})
    found = all_invariants(K, algorithm=algorithm)
    assert {name: found[name] for name in expected} == expected


def random_links(seed, count, sizes, kind="any"):
    rng = random.Random(seed)
    for _ in range(count):
        crossings = rng.choice(sizes) | (kind == "periodic knot")
        yield InvolutiveLink(random_diagram(rng, crossings, kind))


@cases.each("small")
def test_small_cases_by_scan(case):
    check_case(case, "scan")


@cases.each("small", lambda case: len(case["pd"]) <= 7)
def test_small_cases_by_cube(case):
    check_case(case, "cube")


@pytest.mark.long
@cases.each("small", lambda case: len(case["pd"]) > 7)
def test_larger_cases_by_cube(case):
    check_case(case, "cube")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "count, sizes", [(12, range(2, 6)), pytest.param(60, range(5, 9), marks=pytest.mark.long)]
)
def test_scan_equals_cube(kind, count, sizes):
    for K in random_links(kind, count, sizes, kind):
        assert all_invariants(K) == all_invariants(K, algorithm="cube"), K._diagram
        edge = max(K.involution())
        scan, cube = (
            K.khovanov_homology(True, base_edge=edge, algorithm=a) for a in ("scan", "cube")
        )
        assert scan == cube, K._diagram


@pytest.mark.parametrize("ring", [ZZ, QQ, QQ["h"], GF(3)["h"], GF(2), GF(4, "a")["h"]], ids=str)
def test_scan_equals_cube_over_other_rings(ring):
    for K in random_links(str(ring), 8, range(3, 7)):
        for marked in ({}, {"reduced": True, "base_edge": max(K.involution())}):
            scan = K.khovanov_homology(ring=ring, **marked)
            assert scan == K.khovanov_homology(ring=ring, algorithm="cube", **marked), K._diagram
        if ring.is_field():
            assert K.rasmussen_invariant(ring) == K.rasmussen_invariant(ring, algorithm="cube")


def test_the_integral_cube_equals_sages():
    for code in (
        [[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]],
        [[4, 2, 5, 1], [8, 6, 1, 5], [6, 3, 7, 4], [2, 7, 3, 8]],
    ):
        groups = Link(code).khovanov_homology()
        theirs = [
            (i, q, n, 1) for q in groups for i in groups[q] for n in groups[q][i].invariants()
        ]
        assert khovanov_homology(code, ring=ZZ, algorithm="cube").summands() == sorted(theirs)


def test_labels_orientation_and_order_change_nothing():
    rng = random.Random(1)
    for K in random_links(2, 15, range(8, 17)):
        expected = all_invariants(K)
        assert all_invariants(InvolutiveLink(scrambled(rng, K._diagram))) == expected, K._diagram
        assert all_invariants(K.reverse(), order=rng.randrange(1, 100)) == expected, K._diagram


def test_the_mirror_formula_and_the_inequalities():
    anomalous = involutive_knots.pretzel(-3, 3, -3)
    for K in random_links(3, 30, range(8, 19), "strongly invertible knot"):
        for J in (K, K.connected_sum(anomalous)):
            lower, upper = J.equivariant_rasmussen_invariant()
            assert lower <= J.rasmussen_invariant() <= upper, J._diagram
            assert J.mirror_image().equivariant_rasmussen_invariant() == (-upper, -lower), (
                J._diagram
            )


def test_khi_of_the_mirror_is_dual():
    for K in random_links(4, 15, range(6, 15)):
        ours, dual = (L.involutive_khovanov_homology().at_h_zero() for L in (K, K.mirror_image()))
        assert sorted((1 - i, -q, 0, n) for i, q, _, n in ours.rows()) == dual.rows(), K._diagram


@pytest.mark.parametrize("arguments, options", [((GF(2),), {}), ((), {"ring": GF(2)})])
def test_the_involutive_homology_says_that_it_takes_no_ring(arguments, options):
    with pytest.raises((ValueError, TypeError), match="take no ring") as error:
        involutive_knots.torus(2, 3).involutive_khovanov_homology(*arguments, **options)
    assert "ring=" not in str(error.value)


def test_no_symmetry_is_needed():
    assert khovanov_homology("8_17", True).at_h_zero().rank() == 37  # its determinant
    assert rasmussen_invariant("T(3,4)") == rasmussen_invariant("braid: 1 2 1 2 1 2 1 2") == 6
