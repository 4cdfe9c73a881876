"""Kob(B) over Z[h, t]: brackets, planar composition, reductions and homotopies."""

import gc
import random
import weakref

import pytest
from random_tangles import random_map, random_tangle
from sage.all import GF, QQ, ZZ, Hom, TestSuite, Zmod, ascii_art, latex

from sage_khinv import Cob, Kob, PlanarArcDiagram, Retraction, Tangle
from sage_khinv.cobordisms.brackets import lee_cycle

STACK = PlanarArcDiagram([[1, 2, 3, 4], [2, 5, 6, 3]], [1, 5, 6, 4])
TREFOIL = Tangle.twist(3).denominator()


def checked(R):
    """Return the retraction, once its identities and its codomain have been checked."""
    R.codomain()._test_differential()
    return Retraction(*R.maps())


def shape(C):
    return sorted((C.degree(a), C[a].q_shift(), C[a].arcs()) for a in C)


@pytest.mark.parametrize("seed", range(8))
def test_bracket_and_its_reductions(seed):
    rng = random.Random(seed)
    T = random_tangle(rng, 4)
    C = T.bracket()
    C._test_differential()
    assert C.tau() is T.tau().bracket()
    total = C.relabel({})
    while True:
        D = total.codomain()
        loops = [(a, k) for a in D for k in range(D[a].number_of_circles())]
        arrows = D.invertible_arrows()
        if arrows and (not loops or rng.random() < 0.5):
            step = D.eliminate(*rng.choice(arrows))
        elif loops:
            step = D.deloop(*rng.choice(loops))
            assert step.inclusion() * step.retraction() == D.identity()
        else:
            break
        total = (checked(step) if rng.random() < 0.2 else step) * total
    checked(total)
    assert shape(D) == shape(checked(C.reduce()).codomain()) == shape(T.reduced_bracket())


@pytest.mark.parametrize("seed", range(5))
def test_hom_complex_and_koszul_signs(seed):
    rng = random.Random(seed)
    A, B = Tangle.twist(2).bracket(), Tangle.twist(-2, sign=-1).bracket().shift(3, 9)
    p, q = rng.choice([-1, 0, 1]), rng.choice([-1, 0, 1])
    f, a = random_map(rng, Hom(A, A), p, -2), random_map(rng, Hom(A, A), q, -2)
    g, b = random_map(rng, Hom(B, B), q, -2), random_map(rng, Hom(B, B), p, -2)
    assert f and g and f.boundary().boundary() == 0
    sign = -1
    assert (f * a).boundary() == f.boundary() * a + sign ** (p % 2) * (f * a.boundary())
    assert STACK(f, g).boundary() == STACK(f.boundary(), g) + sign ** (p % 2) * STACK(
        f, g.boundary()
    )
    assert STACK(f, g) * STACK(a, b) == sign ** (q * q) * STACK(f * a, g * b)
    assert f.shift(1, 2).boundary() == f.boundary().shift(1, 2)


def test_bracket_is_planar_and_so_are_retractions():
    S, T = Tangle.twist(2), Tangle.twist(-1, sign=-1)
    glued = STACK(S.bracket(), T.bracket())
    assert (
        glued.relabel(lambda label: label[0] + label[1]).codomain().labels()
        == STACK(S, T).bracket().labels()
    )
    R = checked(STACK(S.bracket().reduce(), Tangle.twist(-2, sign=-1).bracket().reduce()))
    assert shape(R.codomain().reduce().codomain()) == [(0, 0, [(0, 1), (2, 3)])]
    assert shape(glued.reduce().codomain()) == shape(Tangle.twist(1).bracket())


def test_third_reidemeister_move_has_one_isomorphism():
    braids = (
        [[2, 8, 7, 1], [3, 4, 9, 8], [9, 5, 6, 7]],
        [[3, 8, 7, 2], [7, 9, 6, 1], [8, 4, 5, 9]],
    )
    crossings = [Tangle.twist(1)] * 3
    A, B = (PlanarArcDiagram(D, range(1, 7))(*crossings).reduced_bracket() for D in braids)
    (f,) = Hom(A, B).chain_maps()
    assert f.inverse() * f == A.identity() and f * ~f == B.identity()
    assert len(f.cone().reduce().codomain()) == 0


@pytest.mark.parametrize("ring", [(), (GF(2)["h"],), (ZZ,), (QQ, 0, 1), (GF(3)["t"],)])
def test_boundaries_are_found_and_the_identity_is_none(ring):
    rng = random.Random(1)
    C = random_tangle(rng, 3).bracket(*ring)
    for degree in (-2, -1, 0):
        f = sum(random_map(rng, Hom(C, C), degree, q) for q in (-2, -4)).boundary()
        assert f and f.homotopy_to(0).boundary() == f and f.is_homotopic(0)
        assert f.homotopy(0, f.homotopy_to(0))
    assert C.identity().homotopy_to(0) is None and not C.identity().is_homotopic(0)


def test_homotopy_over_the_integers_sees_torsion():
    X = Cob(0, ZZ)()
    C = Kob(0, ZZ)({0: (0, X), 1: (1, X)}, {(0, 1): 6})
    assert [n for n in range(13) if (n * C.identity()).is_homotopic(0)] == [0, 6, 12]
    assert C.change_ring(QQ).identity().is_homotopic(0)
    with pytest.raises(NotImplementedError, match="neither a field nor"):
        C.change_ring(Zmod(4)).identity().homotopy_to(0)


def test_tqft_agrees_with_sages_homology_of_the_cube():
    C = TREFOIL.bracket(ZZ)
    groups = {i: H.invariants() for i, H in C.tqft().homology().items() if H.ngens()}
    assert groups == {0: (0, 0), 2: (0,), 3: (2, 0)}
    assert C.homology().rows() == [
        (0, 1, 0, 1),
        (0, 3, 0, 1),
        (2, 5, 0, 1),
        (3, 7, 2, 1),
        (3, 9, 0, 1),
    ]
    r, i, _ = C.reduce().maps()
    assert r.tqft() * i.tqft() == (r * i).tqft() and r.induced_map().is_isomorphism()


def test_lee_cycle_passes_through_reductions_and_maps():
    T = TREFOIL.mirror_image()
    C, z = T.bracket(QQ["h"]), T.lee_cycle(QQ["h"])
    h, R = C.base_ring().gen(), C.reduce()
    assert C.differential() * z == 0 and z.q_degree() == T.writhe() - len(T.seifert_circles())
    assert R(z) == R.retraction() * z and R.pull(C.identity()) == R.inclusion()
    assert R.retraction().induced_map()(z.homology_class()) == R(z).homology_class()
    for algorithm in ("linear_system", "homology"):
        assert [w.h_divisibility(algorithm) for w in (z, R(z), h**2 * z)] == [1, 1, 3]
        assert (0 * z).h_divisibility(algorithm) > 100


@pytest.mark.parametrize("ring", [(QQ, 0, 1), (GF(3), 0, 1), (GF(2), 1, 0)])
def test_filtered_homology_has_the_ranks_of_the_cube_and_sees_s(ring):
    for T, levels in ((TREFOIL, [1, 3]), (TREFOIL.mirror_image(), [-3, -1])):
        C = T.bracket(*ring)
        assert C.homology().rows() == [(0, q, 0, 1) for q in levels]
        assert {i: n for i, n in C.tqft().betti().items() if n} == {0: 2}
        z = lee_cycle(T._diagram, C._algebra)
        x, R = z.homology_class(), C.reduce()
        assert x.filtration_degree() == levels[0]
        assert R.retraction().induced_map()(x) == R(z).homology_class()
        # The dot has terms of two q-degrees, and acts on a Lee class by a root of X² − hX − t.
        dot = C.hom({(a, a): C[a].dot(("source", 0)) for a in C})
        X, (h, t) = dot.induced_map(), C.category().parameters()
        assert X(x) == (dot * z).homology_class() and X(X(x)) == h * X(x) + t * x
        assert X.matrix().trace() == h and X.matrix().det() == -t


def test_homology_over_the_universal_ring():
    C = TREFOIL.bracket()
    r, i, _ = C.reduce().maps()
    assert (i * r).induced_map() == C.identity().induced_map() != (2 * i * r).induced_map()


def test_a_complex_is_freed_with_its_last_reference():
    C = Tangle.twist(3).denominator().bracket(GF(7)["h"])
    assert (C.differential() * C.sigma()).boundary().is_homotopic(0) and C.identity().homotopy_to(
        0
    ) is None
    assert C._minimal_model.retraction().induced_map().is_isomorphism()
    reference = weakref.ref(C)
    del C
    for _ in range(4):
        gc.collect()
    assert reference() is None


@pytest.mark.parametrize("seed", range(3))
def test_the_arrows_of_a_cube_print_as_saddles(seed):
    C = random_tangle(random.Random(seed), 5).bracket()
    d, names = C.differential(), {-1: "m", 0: "s", 1: "Δ"}
    for (a, b), f in d.components().items():
        before, after = C[a].number_of_circles(), C[b].number_of_circles()
        name = names[after - before] if before or after else "S"
        assert str(ascii_art(Hom(C, C)({(a, b): f}))).replace("[-", "[") == f"{a} --[{name}]--> {b}"
        assert "S" in str(ascii_art(Hom(C, C)({(a, b): 2 * f})))


def test_output_and_sages_tests():
    C = Tangle.twist(2).bracket()
    R = C.reduce()
    assert len(C.direct_sum(C)) == 8 and C.truncate(1, 2).degrees() == [1, 2]
    C.direct_sum(C).shift(1)._test_differential()
    for thing in (Kob(4), C, Hom(C, R.codomain()), R.retraction(), R, Kob(4).tau_functor()):
        TestSuite(thing).run(raise_on_failure=True)
        assert str(latex(thing)) and str(ascii_art(thing))
    for thing in (C, C[1, 1], C.differential()[(0, 1), (1, 1)], R.retraction(), R, Tangle.twist(2)):
        assert "<svg" in thing.plot().svg()


E0, E1 = Cob(4).crossingless_tangles()
CROSSING = Tangle.crossing().bracket()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Kob(4)({0: (0, E0), 1: (2, E0)}, {(0, 1): 1}), "raise the degree by 1"),
        (lambda: Kob(4)({0: (0, E0), 1: (1, E1)}, {(0, 1): Hom(E0, E1).surface()}), "q-degree"),
        (lambda: Kob(4)({0: (0, E0), 1: (1, E1)}, {(0, 1): 1}), "must be a cobordism from"),
        (lambda: Kob(4)({0: (0, E0)}, {(0, 1): 1}), "not a pair of labels"),
        (lambda: Kob(2)({0: (0, E0)}), "has 4 ends"),
        (lambda: Kob(4)([E0]), "must be a dict"),
        (lambda: CROSSING.identity() * CROSSING.shift(1).identity(), "do not compose"),
        (lambda: CROSSING.reduce() * CROSSING.shift(1).reduce(), "do not compose"),
        (lambda: CROSSING.reduce().push(CROSSING.shift(1).identity()), "do not compose"),
        (lambda: CROSSING.deloop((0,)), "has no circle 0"),
        (lambda: CROSSING.deloop("x"), "no summand 'x'"),
        (lambda: CROSSING.eliminate((1,), (0,)), "not invertible: it is 0"),
        (lambda: CROSSING.relabel(lambda a: 0), "same label"),
        (lambda: CROSSING.identity().homotopy(0, {}), "not a homotopy"),
        (lambda: CROSSING.differential().cone(), "degree 0, not 1"),
        (lambda: (2 * CROSSING.identity()).inverse(), "no inverse"),
        (lambda: CROSSING.tqft(), "closed complex"),
        (lambda: STACK(CROSSING, CROSSING.change_ring(QQ)), "different rings"),
        (lambda: STACK(CROSSING, E0), "the inputs must be"),
        (lambda: TREFOIL.bracket(QQ, h=2).homology(), "bigraded homology needs"),
        (lambda: TREFOIL.lee_cycle(ZZ["h, t"]), "t = 0"),
        (lambda: TREFOIL.lee_cycle(ZZ["h"]).h_divisibility(), "for a field"),
        (lambda: Tangle([], loops=range(40)).reduced_bracket(), "too many"),
        (lambda: Tangle.twist(10**9), "at most"),
        (lambda: Tangle.twist(30).bracket(), "too large"),
    ],
)
def test_errors_name_their_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()
