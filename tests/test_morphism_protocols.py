"""The Hom sets and morphisms of Cob, Kob and KobTau are Sage's own, and behave so."""

import copy

import pytest
from sage.all import GF, QQ, ZZ, End, Hom, Modules, Monoids, TestSuite, prod
from sage.categories.homset import Homset
from sage.categories.morphism import Morphism

from sage_khinv import Cob, InvolutiveTangle, Retraction, Tangle

TANGLE = InvolutiveTangle.twist(1).flanked_by(Tangle.twist(1))


def cobordisms():
    X, Y = Cob(4, QQ["h"]).crossingless_tangles()
    return Hom(X, Y).surface(), Hom(Y, X).surface()


def maps():
    return Tangle.twist(2).bracket().reduce().maps()[:2]


def tau_maps():
    return InvolutiveTangle.twist(2).tau_bracket().reduce().maps()[:2]


each_kind = pytest.mark.parametrize("there_and_back", [cobordisms, maps, tau_maps])


@each_kind
def test_hom_sets(there_and_back):
    f, g = there_and_back()
    X, Y = f.domain(), f.codomain()
    H, E = Hom(X, Y), End(X)
    assert isinstance(H, Homset) and isinstance(f, Morphism)
    assert f.parent() is H is Hom(X, Y, X.category()) is g.parent().reversed()
    assert H.homset_category() is f.category_for() is X.category()
    assert H in Modules(X.base_ring()) and E in Monoids() and H not in Monoids()
    assert f in H and g not in H and 0 in H and E.is_endomorphism_set()
    assert E.one() == E.identity() == X.identity() == E(1) == 1
    for thing in (H, E, f, g * f):
        TestSuite(thing).run(raise_on_failure=True)


@each_kind
def test_arithmetic(there_and_back):
    f, g = there_and_back()
    e, one, h = g * f, End(f.domain()).one(), f.base_ring().gen()
    assert one.is_identity() and not e.is_identity() and not f.is_identity()
    assert e.is_endomorphism() and not f.is_endomorphism()
    assert e == g(f) == g.pre_compose(f) == f.post_compose(g) == prod([g, f]) == copy.copy(e)
    assert f * one == f == f**1 and e**0 == one and e**2 == e * e
    assert 3 * f == ZZ(3) * f == f * 3 == f + f + f and (f - f).is_zero() and -f + f == 0
    assert h * f == f * h != f and (h * f).q_degree() == f.q_degree() - 2
    assert 1 - e == one - e and e + h == e + h * one and f / -1 == -f
    with pytest.raises(TypeError):
        f * GF(5)(2)
    with pytest.raises(TypeError):
        f + g
    with pytest.raises(TypeError, match="applies to morphisms"):
        f(3)
    with pytest.raises(ArithmeticError):
        f / h


def test_tau_is_a_functor_on_tau_maps():
    A = TANGLE.tau_bracket()
    C, tau = A.complex(), A.category().tau_functor()
    dots = [C.hom({(a, a): C[a].dot(k) for a in C}) for k in range(4)]
    k = End(A)(End(C).basis(-1, -2)[0], Hom(C, C.tau()).basis(-2, -4)[0])
    u, v = A.hom(dots[0] + dots[3]), k.boundary()
    assert v.pair()[1] and tau(A) is A.tau() is not A and A.tau().tau() is A
    A.tau()._test_isomorphism()
    assert v.tau().pair() == tuple(f.tau() for f in v.pair()) and v.tau().tau() == v
    assert tau(v).is_chain_map() and tau(k).boundary() == tau(v)
    assert (u * v).tau() == u.tau() * v.tau() and tau(A.identity()).is_identity()
    assert Retraction(*A.reduce().tau().maps()).domain() is A.tau()
