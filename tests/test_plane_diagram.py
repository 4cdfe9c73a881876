"""Links and tangles keep the way they lie in the plane, and equal ones behave alike."""

import random
from pathlib import Path

import pytest
from random_diagrams import random_diagram
from sage.all import dumps, load, loads

from sage_khinv import InvolutiveLink, InvolutiveTangle, Movie, Tangle, involutive_knots

SAMPLES = Path(__file__).parent / "samples"
TREFOIL = involutive_knots.torus(2, 3)
TURNED = TREFOIL.moves("I")[0].target()


def behaviour(K):
    return [repr(m) for m in K.moves()], K._still.lee_colouring()


def walked(rng, K, length=6):
    for _ in range(length):
        kinds = ["I", "birth", "R1", "R2", "M2", "IR1", "saddle"]
        if moves := K.moves(rng.choice(kinds)):
            K = rng.choice(moves).target()
    return K


def nested_tangles():
    """Tangles with a circle in a bounded region, which a code would put beside them."""
    found = [T.moves("birth")[-1].target() for T in (Tangle.twist(3), InvolutiveTangle.twist(3))]
    found[0].rename("a named tangle")
    return found


def test_the_outer_region_tells_links_apart():
    assert TURNED.pd_code() == TREFOIL.pd_code() and TURNED != TREFOIL
    assert behaviour(TURNED) != behaviour(TREFOIL)
    back = TREFOIL.moves("I")[0].inverse().target()
    assert back == TREFOIL and hash(back) == hash(TREFOIL)
    assert behaviour(back) == behaviour(TREFOIL) and back.plot().tikz() == TREFOIL.plot().tikz()
    assert TURNED.plot().tikz() != TREFOIL.plot().tikz()


@pytest.mark.parametrize("seed", range(12))
def test_conversions_and_pickles_keep_the_embedding(seed):
    rng = random.Random(seed)
    K = walked(rng, InvolutiveLink(random_diagram(rng, 4)))
    T = K.tangle()
    for same in (T.link(), InvolutiveLink(T), InvolutiveLink(K), loads(dumps(K))):
        assert same == K and behaviour(same) == behaviour(K)
    assert loads(dumps(T)) == T == InvolutiveTangle(K) != K
    assert behaviour(T) == behaviour(K) and Movie(T).source() == K
    assert loads(dumps(Tangle(K))) == Tangle(K) != T


@pytest.mark.parametrize("seed", range(30))
def test_mirror_images_and_reverses_keep_the_regions(seed):
    rng = random.Random(seed)
    K = walked(rng, InvolutiveLink(random_diagram(rng, 4)))
    edge = rng.choice(sorted(K.involution()))
    for change in (K.__class__.mirror_image, K.__class__.reverse, lambda J: J.reverse(edge)):
        J = change(K)
        J._still.check()
        assert change(J) == K
        if K._embedding is not None:
            outer = [{e for e, _ in L._still.regions[L._still.outer]} for L in (K, J)]
            assert outer[0] == outer[1] and J._still.left == K._still.left


def test_a_link_from_a_code_stays_equal_to_its_code():
    for K in list(involutive_knots.items(range(8))):
        for J in (K[1].mirror_image(), K[1].reverse()):
            assert InvolutiveLink(J.pd_code(), involution=J.involution()) == J
            assert Tangle(J) == Tangle(J.pd_code())


def test_saved_tangles_of_version_2():
    saved = load(str(SAMPLES / "tangles-2.sobj"))
    assert saved == [*nested_tangles(), TURNED.tangle()]
    assert repr(saved[0]) == "a named tangle"
    for T in saved:
        assert type(T)(T._diagram) != T


@pytest.mark.parametrize("spelling", ["3_1", "T(2,3)", "braid: [1, 1, 1]", "P(-1,-1,-1)"])
def test_every_method_that_takes_a_knot_takes_its_spellings(spelling):
    assert InvolutiveLink(spelling).equivariant_rasmussen_invariant() == (2, 2)
    assert TREFOIL.connected_sum(spelling).equivariant_rasmussen_invariant() == (4, 4)
    assert Tangle(spelling).writhe() == InvolutiveTangle(spelling).writhe() == 3


def test_membership_in_the_catalogue():
    assert "3_1" in involutive_knots and "8_17" not in involutive_knots
    assert TREFOIL.cable(2, 1) not in involutive_knots and None not in involutive_knots
