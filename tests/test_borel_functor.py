"""The Borel complex as a functor on τ-complexes."""

import random

import pytest
from random_diagrams import random_diagram
from sage.all import End, TestSuite
from test_tau_complexes import disguised, random_pair

from sage_khinv import InvolutiveTangle, KobTau, Retraction

TREFOIL = InvolutiveTangle([[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]])


@pytest.mark.parametrize("seed", range(3))
def test_it_is_a_functor_on_strict_maps(seed):
    rng = random.Random(seed)
    A = InvolutiveTangle(random_diagram(rng, 3, most_components=2)).tau_bracket()
    R, borel = A.reduce(), KobTau(0).borel_functor(4)
    r, i, h = R.maps()
    u = disguised(rng, A)
    borel(u.codomain())._test_differential()
    assert borel(u * i) == borel(u) * borel(i) and borel(u).induced_map().is_isomorphism()
    assert borel(A.identity()).is_identity() and borel(h).boundary() == borel(i * r) - 1
    assert Retraction(*borel(R).maps()).domain() is borel(A)


def test_small_depths_are_the_complex_and_its_cone():
    A = TREFOIL.tau_bracket()
    assert A.borel(1).relabel(lambda label: label[0]).codomain() is A.complex()
    assert A.borel(2) is (1 - A.involution()).cone()
    TestSuite(KobTau(0).borel_functor(3)).run(raise_on_failure=True)


def test_a_map_that_is_not_strict_stops_at_depth_two():
    A = TREFOIL.tau_bracket()
    u = 1 + random_pair(random.Random(0), A, A, -1).boundary()
    assert u.pair()[1] and u.borel(2).is_chain_map() and u.borel(1).is_chain_map()
    for pair in (u, End(A)(u.forget(), 0)):
        with pytest.raises(ValueError, match="strictly"):
            pair.borel(3)


@pytest.mark.parametrize(
    ("depth", "message"), [(0, "at least 1"), (2.0, "an integer"), (10**9, "the limit is 1000")]
)
def test_a_bad_depth_is_refused(depth, message):
    A = TREFOIL.tau_bracket()
    for call in (A.borel, A.identity().borel, A.reduce().borel, KobTau(0).borel_functor):
        with pytest.raises(ValueError, match=message):
            call(depth)
