"""The maps of movies as Sage morphisms, and over the rings with t."""

import random
from pathlib import Path

import pytest
from random_movies import random_steps
from sage.all import GF, QQ, ZZ, End, Hom, Zmod, dumps, load, loads
from sage.categories.morphism import Morphism

from sage_khinv import (
    InvolutiveLink,
    Move,
    Movie,
    Tangle,
    involutive_knots,
    lee_class,
    lee_homology,
)

TREFOIL = involutive_knots.torus(2, 3)
RZ = ZZ["h, t"]
h, t = RZ.gens()
ARC = Tangle.crossingless([(0, 1)])


def tube(start):
    split = Movie(start).move("saddle", 1, side="left", involutive=False)
    return split.then(split.reverse())


def test_the_protocol():
    move = TREFOIL.moves("R2")[0]
    phi, back = move.map(), move.inverse().map()
    X, Y = phi.domain(), phi.codomain()
    assert isinstance(phi, Morphism) and phi.parent() is Hom(X, Y) and back in Hom(Y, X)
    assert End(X).one().is_identity() and not phi.is_identity()
    assert phi * End(X).one() == phi == End(Y).one() * phi
    assert phi and not phi - phi and phi + phi == Hom(X, Y).zero() == 0 * phi
    assert (back * phi).is_homotopic(1) and (back * phi).on_brackets().is_homotopic(1)
    assert (phi.base_ring().gen() * phi).q_degree() == -2 and phi.tau() == phi
    assert move.map(ZZ) != move.map(QQ) == move.map(ZZ).change_ring(QQ)
    with pytest.raises(ValueError, match="do not meet"):
        phi * phi
    with pytest.raises(TypeError, match="on_khovanov_homology"):
        phi(TREFOIL.lee_class())


def test_a_product_of_maps_is_the_map_of_the_joined_movie():
    steps = random_steps(random.Random(3), TREFOIL._still, 6, 6, morse=True)
    S = Movie([Move._of(step) for step in steps])
    product = S[3:].map() * S[:3].map()
    assert product.is_homotopic(S.map()) and product.on_brackets() == S.map().on_brackets()
    on_cones = product.on_involutive_khovanov_homology()
    assert on_cones and on_cones == S.map().on_involutive_khovanov_homology()


def test_maps_meet_where_movies_do():
    symmetric = TREFOIL.moves("R1")[0]
    ordinary = symmetric.target().moves("RI")[0]
    mixed = ordinary.map() * symmetric.map()
    assert not mixed.is_equivariant() and mixed.is_homotopic(Movie([symmetric, ordinary]).map())
    J = InvolutiveLink(TREFOIL.pd_code()[::-1], involution=TREFOIL.involution())
    assert (Movie(J).map() * Movie(TREFOIL).map()).is_homotopic(Movie(TREFOIL).then(Movie(J)).map())


@pytest.mark.parametrize("start", [ARC, TREFOIL.pd_code()])
def test_two_handles_are_the_discriminant(start):
    """A handle is 2X - h, and X² = hX + t."""
    handle = tube(start).map(RZ)
    assert (handle**2 - (h**2 + 4 * t)).is_homotopic(0)
    assert not (handle**2).is_homotopic(h**2)


@pytest.mark.parametrize(
    "ring, values", [(QQ, (0, 1)), (ZZ, (3, 5)), (GF(7), (1, 1)), (Zmod(9), (1, 3)), (ZZ["h"], ())]
)
def test_a_closed_surface_over_other_rings(ring, values):
    birth = Movie().move("birth", involutive=False)
    S = Movie([birth, *3 * [tube(birth.target())], birth.reverse()])
    a, b = values or (ring.gen(), 0)
    assert S.evaluate(ring, *values) == 2 * (a**2 + 4 * b)
    assert S.map(RZ).change_ring(ring, *values).scalar() == 2 * (a**2 + 4 * b)


def test_moves_at_t_equal_to_one_are_the_specialisations_of_the_graded_ones():
    move = TREFOIL.moves("M2")[0]
    f, g, k, _ = move.homotopy_equivalence(GF(2), h=1, t=1)
    assert f.is_chain_map() and g * f - f.domain().identity() == k.boundary()
    assert f == move.map(GF(2), 1, 1).on_brackets()
    assert f == move.map(GF(2)["h, t"]).on_brackets().change_ring(GF(2), 1, 1)


def test_lees_theory_has_no_generators_in_characteristic_two():
    with pytest.raises(ValueError, match="double root"):
        lee_class(TREFOIL, GF(2), t=1)


def test_lee_generators_go_to_lee_generators():
    """Rasmussen: the factor is a power of the difference 2 of the roots of X² - 1, up to sign."""
    steps = random_steps(random.Random(1), TREFOIL._still.plain, 10, 7)
    for move in map(Move._of, steps):
        phi = move.map(QQ, t=1).on_khovanov_homology()
        x, y = (lee_class(K, QQ, t=1) for K in (move.source(), move.target()))
        assert y and phi(x) in [sign * QQ(2) ** j * y for sign in (1, -1) for j in (-1, 0, 1)]
        assert phi.domain() is lee_homology(TREFOIL)
        assert phi == move.map(QQ["t"]).on_khovanov_homology().at_one()


@pytest.mark.parametrize("ring", [RZ, GF(2)["h, t"]])
def test_homology_over_the_papers_rings(ring):
    move = TREFOIL.moves("R2")[0]
    there, back = (m.map(ring) for m in (move, move.inverse()))
    loop, one = ((phi.on_khovanov_homology()) for phi in (back * there, there.domain().identity()))
    assert loop == one and one != 0 * one
    if there.is_equivariant():
        assert (
            (back * there).on_involutive_khovanov_homology()
            == there.domain().identity().on_involutive_khovanov_homology()
        )
    D = involutive_knots.pretzel(-3, 3, -3).ribbon_disk((1, 7))
    assert not D.map(ring).is_homotopic(D.tau().map(ring))


def combinations():
    """What samples/movie-maps-1.sobj holds."""
    handle, move = tube(ARC).map(RZ), TREFOIL.moves("R1")[0]
    return [
        handle**2 - t,
        handle.parent().zero(),
        move.inverse().map() * move.map(),
        move.map().domain(),
    ]


def test_combinations_are_saved():
    sample = load(str(Path(__file__).parent / "samples" / "movie-maps-1.sobj"))
    assert sample == loads(dumps(combinations())) == combinations()
