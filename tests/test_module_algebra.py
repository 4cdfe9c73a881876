"""Submodules, quotients, kernels and the other rings, against counting and Sage's own algebra."""

import inspect
import random
from itertools import product
from pathlib import Path

import pytest
from sage.all import GF, QQ, ZZ, End, Hom, Infinity, TestSuite, dumps, load, loads, matrix, vector

from sage_khinv import (
    BigradedComplex,
    BigradedModule,
    khovanov_homology,
    lee_homology,
    rasmussen_invariant,
)
from sage_khinv.homology.cube import Cube
from sage_khinv.reading import read
from tests.random_diagrams import random_diagram
from tests.test_homology import F2H, disguised

GRADED = [F2H, GF(3)["h"], QQ["h"], QQ["t"], GF(4, "a")["h"]]
RINGS = [*GRADED, ZZ, QQ, GF(5)]
TREFOIL = [[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]


def step(ring):
    return {"h": 2, "t": 4}.get(str(ring.gen()), 0)


def orders(ring):
    return [0, 0, 2, 3, 4, 8, 9] if ring is ZZ else [0, 0, 1, 2, 3] if step(ring) else [0]


def random_module(rng, ring, size=6):
    rows = [
        (rng.randrange(2), step(ring) * rng.randrange(3), rng.choice(orders(ring)), 1)
        for _ in range(size)
    ]
    return BigradedModule(rows, ring)


def monomials(H, i, q):
    """Generators over the ground ring of the bidegree (i, q), with their (position, power)."""
    ring, found = H.base_ring(), {}
    for k, e in enumerate(H.gens()):
        power, rest = divmod(e.bidegree()[1] - q, step(ring) or 1)
        if e.bidegree()[0] == i and power >= 0 and not rest and (step(ring) or not power):
            found[k, power] = ring.gen() ** power * e
    return {key: x for key, x in found.items() if x}


def random_element(rng, H, i, q):
    return H.sum(rng.randint(-3, 3) * x for x in monomials(H, i, q).values())


def random_map(rng, ring):
    H, G, shift = random_module(rng, ring), random_module(rng, ring), -step(ring) * rng.randrange(2)
    images = []
    for e in H.gens():
        i, q = e.bidegree()
        terms = (rng.randint(-3, 3) * y for y in monomials(G, i, q + shift).values())
        images.append(G.sum(y for y in terms if not e.annihilator() * y))
    return H.hom(images, G), shift


def rank_in(G, i, q, elements):
    """The dimension of the span of elements of one bidegree, by Sage's linear algebra."""
    keys, ring = list(monomials(G, i, q)), G.base_ring()
    rows = [[y.monomial_coefficients().get(k, ring(0))[n] for k, n in keys] for y in elements]
    return matrix(ring.base_ring(), len(rows), len(keys), rows).rank()


@pytest.mark.parametrize("ring", GRADED, ids=str)
def test_kernel_image_and_cokernel_equal_linear_algebra(ring):
    """The ranks of all the powers of h, in all bidegrees, determine a module."""
    rng, h, drop = random.Random(1), ring.gen(), step(ring)
    for _ in range(4):
        f, shift = random_map(rng, ring)
        H, G, kernel, image, cokernel = (
            f.domain(),
            f.codomain(),
            f.kernel(),
            f.image(),
            f.cokernel(),
        )

        def images(i, q, f=f, shift=shift):
            return [f(x) for x in monomials(f.domain(), i, q - shift).values()]

        for i, q in product(range(2), range(-4 * drop, 3 * drop, drop)):
            rank = rank_in(G, i, q, images(i, q))
            assert kernel.dimension(i, q - shift) == H.dimension(i, q - shift) - rank
            for k in range(4):
                low = q - k * drop
                ours = [
                    sum(bool(h**k * x) for x in monomials(M, i, q).values())
                    for M in (image, cokernel)
                ]
                moved = [h**k * y for y in monomials(G, i, q).values()]
                assert ours == [
                    rank_in(G, i, low, [h**k * y for y in images(i, q)]),
                    rank_in(G, i, low, moved + images(i, low)) - rank_in(G, i, low, images(i, low)),
                ]


def test_over_the_integers_they_equal_sages():
    def group(M, i):
        annihilators = [e.annihilator() for e in M.gens(i)]
        V = ZZ ** len(annihilators)
        return V / V.span(matrix.diagonal(ZZ, annihilators).rows())

    rng = random.Random(2)
    for _ in range(15):
        f, _ = random_map(rng, ZZ)
        for i in range(2):
            A, B = group(f.domain(), i), group(f.codomain(), i)
            rows, columns = (
                [k for k, e in enumerate(M.gens()) if e.bidegree()[0] == i]
                for M in (f.codomain(), f.domain())
            )
            on_lattices = A.V().hom(f.matrix().matrix_from_rows_and_columns(rows, columns).T, B.V())
            image = on_lattices.image() + B.W()
            theirs = [on_lattices.inverse_image(B.W()) / A.W(), image / B.W(), B.V() / image]
            for ours, M in zip((f.kernel(), f.image(), f.cokernel()), theirs):
                assert ours[i] is BigradedModule([(i, 0, n, 1) for n in M.invariants()], ZZ)


@pytest.mark.parametrize("ring", RINGS, ids=str)
def test_the_sequences_are_exact(ring):
    rng = random.Random(3)
    for _ in range(6):
        f, shift = random_map(rng, ring)
        H, G = f.domain(), f.codomain()
        inclusion, projection = f.kernel().inclusion(), f.cokernel().quotient_map()
        assert inclusion.is_injective() and projection.is_surjective() and not f * inclusion
        assert inclusion.image() == f.kernel() and projection.kernel() == f.image()
        assert (H / f.kernel()).shift(0, shift).is_isomorphic(f.image())
        assert (f.kernel().is_zero(), f.image() == G) == (f.is_injective(), f.is_surjective())
        x = random_element(rng, H, 0, 0) + random_element(rng, H, 1, -step(ring))
        assert f(f.lift(f(x))) == f(x) and f.lift(f(x)) - x in f.kernel()
        assert G(f.image()(f(x))) == f(x) and (x in f.kernel()) == (not f(x))
        y = f.cokernel().an_element()
        assert projection(f.cokernel().lift(y)) == y


@pytest.mark.parametrize("ring", RINGS, ids=str)
def test_sums_and_inverses(ring):
    rng = random.Random(4)
    H, G = random_module(rng, ring), random_module(rng, ring)
    S, (a, b), (p, r) = H.direct_sum(G, maps=True)
    assert (p * a).is_identity() and not r * a and a * p + b * r == End(S).one()
    assert a.image() == r.kernel() and a.cokernel() == G
    _, (a, b), (p, r) = H.direct_sum(H, maps=True)
    shear = End(a.codomain()).one() + 3 * b * p
    assert shear.inverse() == shear**-1 == End(a.codomain()).one() - 3 * b * p
    assert S / S.torsion_submodule() == S.free_part() and S.torsion_submodule() == S.torsion_part()


@pytest.mark.parametrize("ring", [F2H, GF(3)["h"], ZZ], ids=str)
def test_orders_and_divisibility_equal_their_definitions(ring):
    rng, h = random.Random(5), ring.gen()
    for _ in range(15):
        H = random_module(rng, ring)
        x = random_element(rng, H, rng.randrange(2), -step(ring) * rng.randrange(2))
        scalars = {n: n for n in range(1, 73)} if ring is ZZ else {k: h**k for k in range(4)}

        def order(elements, scalars=scalars):
            killing = (k for k, c in scalars.items() if not any(c * y for y in elements))
            return next(killing, Infinity)

        assert x.order() == order([x])
        assert H.torsion_order() == order([e for e in H.gens() if e.is_torsion()])
        if ring is not ZZ and x:
            inside = [k for k in range(6) if x in (h**k * End(H).one()).image()]
            assert x.h_divisibility(modulo_torsion=False) == max(inside) <= x.h_divisibility()


def test_equal_submodules_have_the_same_elements():
    H = BigradedModule([(0, 0, 0, 2)], ZZ)
    x, y = H.gens()
    A, B = H.submodule([x]), H.submodule([y])
    assert A != B and H.submodule([2 * x, 3 * x]) == A and H / A != H / B
    assert H.submodule([x + y, y]) == H == H.submodule(H) and H.submodule([2 * x, y]) != H
    assert A.gen() != B.gen() and A.gen() + B.gen() == x + y and A.gen() not in B
    other = BigradedModule([(0, 0, 0, 1)], ZZ)
    assert other == A and other.gen() not in A and A.gen() not in other
    assert (H / A).quotient([]).cover() is H / A and (H / B).quotient([]).cover() is H / B


def test_a_submodule_of_a_huge_module_is_cheap():
    H = BigradedModule([(0, 0, 3, 10**12)])
    assert H.submodule([F2H.gen() * (H.gen(5) + H.gen(10**11))]).rows() == [(0, -2, 2, 1)]


def objects_of_every_kind():
    H = BigradedModule([(0, 0, 0, 1), (0, 0, 2, 1)], QQ["t"])
    x = H.base_ring().gen() * (H.gen(0) + H.gen(1) / 2)
    h, t = ZZ["h, t"].gens()
    C = BigradedComplex(h.parent(), {0: [1, 5], 1: [5]}, {0: matrix([[h**2 + 4 * t, 6]])})
    found = [C, C.change_ring(ZZ["h"]), C.change_ring(QQ["h"]).filtered_complex()]
    for M, y in ((H, x), (H.submodule([x]), x), (H.quotient([x]), H.gen(1))):
        found += [M, M(y), 2 * End(M).one()]
    return [*found, C.homology(), C.homology_class(1, [h + 1]), t * End(C.homology()).one()]


def test_axioms_and_saving():
    saved = load(str(Path(__file__).parent / "samples" / "homology-2.sobj"))
    for thing, old in zip(objects_of_every_kind(), saved, strict=True):
        TestSuite(thing).run(raise_on_failure=True)
        assert loads(dumps(thing)) == thing == old


def test_no_method_ends_in_an_empty_error():
    things = objects_of_every_kind()
    things += [End(things[3]), End(things[-3]), Hom(things[3], things[6])]
    for thing in things:
        for name in dir(thing):
            if name.startswith(("_", "register", "inject")) or name in ("plot", "rename", "save"):
                continue
            for arguments in ((), (thing,)):
                try:
                    if not inspect.isclass(method := getattr(thing, name)):
                        method(*arguments)
                except NotImplementedError as error:
                    assert str(error) and "please implement" not in str(error), (thing, name)
                except Exception:  # most of these calls make no sense
                    pass


@pytest.mark.parametrize("ring", [F2H, QQ["h"]], ids=str)
def test_the_rees_correspondence(ring):
    rng = random.Random(6)
    for _ in range(4):
        _, C = disguised(rng, ring)
        H, F = C.homology(), C.filtered_complex()
        for j in range(-2, 8, 2):
            assert all(F.projection(j).in_degree(i).is_invertible() for i in C.ranks())
            assert all(F.filtration(j).betti(i) == H.dimension(i, j) for i in C.ranks())
        for i in C.ranks():
            if x := random_element(rng, H, i, -2):
                z = C.representative(x)[i]
                assert F.lift(i, F.project(i, z), -2) == z
                level = F.filtration_degree(i, F.project(i, z))
                assert level == -2 + 2 * x.h_divisibility() == x.at_one().filtration_degree()
                assert F.homology_class(i, F.project(i, z)) == x.at_one()


@pytest.mark.parametrize("field", [QQ, GF(2), GF(3)], ids=str)
def test_lees_homology_equals_the_cubes(field):
    rng = random.Random(7)
    for _ in range(6):
        D = random_diagram(rng, rng.randrange(3, 7)).diagram
        C = Cube(D, field["t"]).complex
        assert khovanov_homology(D, ring=field["t"]) == C.homology(), D
        lee, at_one = lee_homology(D, field), C.filtered_complex().filtration()
        assert all(lee[i].rank() == at_one.betti(i) for i in C.ranks())
        if field is not GF(2):
            assert lee.rank() == 2 ** len(D.components())
            if D.is_knot():
                s = rasmussen_invariant(D, field)
                assert lee.rows() == [(0, s - 1, 0, 1), (0, s + 1, 0, 1)]


@pytest.mark.parametrize("ring", [ZZ["h, t"], GF(2)["h, t"], ZZ["h"]], ids=str)
def test_homology_over_rings_that_are_not_principal(ring):
    cube = Cube(read(TREFOIL).diagram, ring)
    C, h, rng = cube.complex, ring("h"), random.Random(8)
    assert all((C.differential(i + 1) * C.differential(i)).is_zero() for i in range(3))
    H = C.homology()
    assert H.change_ring(F2H) == khovanov_homology(TREFOIL)
    # Kh of the trefoil has R/(h² + 4t) in degree 3, and 2X − h kills all of that degree.
    discriminant = h**2 + 4 * (ring("t") if ring.ngens() == 2 else 0)
    top = [x for x in H.gens() if x.bidegree()[0] == 3]
    assert top and not any(discriminant * x for x in top)
    for x in H.gens():
        ((i, z),) = C.representative(x).items()
        chain = vector(ring, [rng.randrange(3) * h ** rng.randrange(2) for _ in C.degrees(i - 1)])
        y = C.homology_class(i, z + C.differential(i - 1) * chain)
        assert y == x != 0 and hash(y) == hash(x) and y.change_ring(F2H) == x.change_ring(F2H)
    for q in range(1, 11, 2):
        part = C.homogeneous_part(q)
        spanned = H.part(q).submodule(
            (m * x).components().get((x.bidegree()[0], q), 0)
            for x in H.gens()
            for m in {a * b for a in ring("h").powers(5) for b in ring.gens()[-1].powers(3)}
        )
        assert spanned == H.part(q)
        assert all(
            H.part(q)[i].rank() == part.chain_complex().betti(i, QQ if ring.base() is ZZ else GF(2))
            for i in part.ranks()
        )
    f = C.induced_map(C, {i: discriminant * matrix.identity(ring, n) for i, n in C.ranks().items()})
    assert f == discriminant * End(H).one() != 0 and f - f == 0 and not f(top[0])


@pytest.mark.parametrize(
    "call, reason",
    [
        (lambda H: H.submodule([sum(H.gens())]), "not homogeneous"),
        (lambda H: H.hom([H.gen(1), H.gen(1)]).kernel(), "not homogeneous"),
        (lambda H: H.submodule([H.gen(0)])(H.gen(1)), "not in the submodule"),
        (lambda H: H.direct_sum(H.at_h_zero()), "same ring"),
        (lambda H: H.at_h_zero().torsion_order(), "has no h"),
        (lambda H: BigradedComplex(ZZ, {}, {}).change_ring(ZZ["h"]), "not a specialisation"),
        (lambda H: BigradedComplex(F2H, {}, {}).change_ring(QQ), "not a specialisation"),
        (lambda H: BigradedComplex(ZZ, {}, {}).filtered_complex(), "one variable"),
        (lambda H: khovanov_homology(TREFOIL, True, ring=QQ["t"]), "no reduced homology"),
    ],
)
def test_refusals(call, reason):
    with pytest.raises(ValueError, match=reason):
        call(BigradedModule([(0, 0, 0, 1), (1, 2, 2, 1)]))
