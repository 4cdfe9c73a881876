"""Every ring: KnotJob's and KnotInfo's values, and the engine against the other two algorithms."""

import json
import random
from pathlib import Path

import pytest
from sage.all import GF, QQ, ZZ, dumps, load, loads, matrix, next_prime

from sage_khinv import (
    BigradedComplex,
    BigradedModule,
    involutive_knots,
    khovanov_complex,
    khovanov_homology,
    rasmussen_invariant,
    rasmussen_invariants,
)
from sage_khinv.homology.characteristics import divisibilities
from sage_khinv.reading import read
from tests import cases
from tests.random_diagrams import random_diagram

NAMED = {"Z": ZZ, "Q": QQ, "F2": GF(2), "F3": GF(3)}
FIELDS = [QQ, GF(2), GF(3), GF(5), GF(9, "a"), GF(257), GF(next_prime(2**64))]
RINGS = [ZZ, *FIELDS, *(field["h"] for field in FIELDS)]


def knotjob_values(invariant):
    """One parameter for each value; those of the large diagrams are long runs."""
    return [
        pytest.param(
            case["pd"],
            NAMED[ring],
            value,
            id=f"{case['name']} {ring}",
            marks=[pytest.mark.long] * (len(case["pd"]) > 44),
        )
        for case in cases.load("rings")
        for ring, value in case.get(invariant, {}).items()
    ]


@pytest.mark.parametrize("code, ring, rows", knotjob_values("kh"))
def test_knotjobs_homology(code, ring, rows):
    assert khovanov_homology(code, ring=ring).rows() == cases.rows(rows)


@pytest.mark.parametrize("code, field, s", knotjob_values("s"))
def test_knotjobs_s(code, field, s):
    assert rasmussen_invariant(code, field) == s


@cases.each("rings", lambda case: case.get("s") and len(case["pd"]) <= 24)
def test_knotjobs_s_over_all_fields(case):
    found = rasmussen_invariants(case["pd"])
    assert {ring: found[NAMED[ring]] for ring in case["s"]} == case["s"]


@pytest.mark.parametrize(
    "crossings", [range(3, 12), pytest.param(range(12, 14), marks=pytest.mark.long)], ids=str
)
def test_knotinfos_integral_homology(crossings):
    knots = pytest.importorskip("database_knotinfo").link_list()[1:]
    knots = [knot for knot in knots if int(knot["crossing_number"]) in crossings]
    assert len(knots) == {3: 801, 12: 2176 + 9988}[crossings[0]]
    for knot in knots:
        diagram = read(json.loads(knot["pd_notation"])).link
        for reduced, kind in ((False, "unreduced"), (True, "reduced")):
            theirs = json.loads(knot[f"khovanov_{kind}_integral_vector"])
            expected = BigradedModule([(i, q, order, n) for order, n, i, q in theirs], ZZ)
            assert khovanov_homology(diagram, reduced, ring=ZZ) == expected, (knot["name"], kind)


def test_the_twisted_double_whose_s_over_f3_is_another():
    W = involutive_knots.torus(3, 4).whitehead_double(twist=8)
    assert [rasmussen_invariant(W, field) for field in (GF(3), QQ, GF(2))] == [2, 0, 0]
    assert rasmussen_invariants(W) == {0: 0, 3: 2}


def random_links(seed, count, sizes):
    """Symmetric diagrams, and closures of braids, which have no symmetry."""
    rng = random.Random(seed)
    for n in range(count):
        size = rng.choice(sizes)
        if n % 2:
            yield rng, random_diagram(rng, size).diagram
        else:
            word = [rng.choice([-1, 1, 1]) * rng.randint(1, 3) for _ in range(size)]
            yield rng, read(f"braid: {word}").link


@pytest.mark.parametrize(
    "algorithm, count, sizes",
    [
        ("cube", 12, range(2, 7)),
        ("tangles", 12, range(7, 13)),
        pytest.param("cube", 60, range(5, 9), marks=pytest.mark.long),
        pytest.param("tangles", 100, range(10, 19), marks=pytest.mark.long),
    ],
    ids=str,
)
def test_the_engine_equals_the_other_algorithms(algorithm, count, sizes):
    for rng, D in random_links(algorithm, count, sizes):
        code = D.pd_code(), D.signs, D.loops
        for marked in ({}, {"reduced": True, "base_edge": rng.choice(D.edges)}):
            small = khovanov_complex(D, **marked)
            for ring in (ZZ, *rng.sample(RINGS, 2)):
                theirs = khovanov_homology(D, ring=ring, algorithm=algorithm, **marked)
                assert khovanov_homology(D, ring=ring, **marked) == theirs, (code, ring, marked)
                assert small.change_ring(ring).homology() == theirs, (code, ring, marked)
        everywhere = rasmussen_invariants(D)
        assert everywhere == rasmussen_invariants(D, algorithm=algorithm), code
        assert all(everywhere[field] == rasmussen_invariant(D, field) for field in FIELDS), code


def test_the_complex_over_the_integers_with_h():
    for _, D in random_links(1, 6, range(3, 7)):
        ours, whole = (khovanov_homology(D, ring=ZZ["h"], algorithm=a) for a in ("scan", "cube"))
        assert all(ours.part(q) == whole.part(q) for q in range(-12, 13)), D
        C = ours.complex()
        assert loads(dumps(C)) == C == khovanov_complex(D)
        assert all((C.differential(i + 1) * C.differential(i)).is_zero() for i in C.ranks())
        general = khovanov_complex(D, ring=ZZ["h, t"])
        assert general.change_ring(ZZ["h"]).homogeneous_part(0).homology() == ours.part(0)
        assert general.change_ring(QQ["t"]).homology() == khovanov_homology(D, ring=QQ["t"])


def test_the_primes_at_which_a_divisibility_changes():
    h = ZZ["h"].gen()
    C = BigradedComplex(h.parent(), {-1: [0], 0: [0, 2]}, {-1: matrix([[35], [h]])})
    assert divisibilities(C.homology_class(0, [1, 0])) == {0: 1, 5: 0, 7: 0}
    free = BigradedComplex(h.parent(), {0: [0, 2]}, {})
    assert divisibilities(free.homology_class(0, [11, h])) == {0: 0, 11: 1}
    W = involutive_knots.torus(2, 3).whitehead_double(twist=3)
    s = rasmussen_invariants(W, algorithm="tangles")
    saved = load(str(Path(__file__).parent / "samples" / "rasmussen-1.sobj"))
    assert s == saved == loads(dumps(s)) == rasmussen_invariants(W) == {0: 0, 2: 2}
    assert (saved[GF(8)], saved[101]) == (2, 0)
    for key in (4, -2, "2", ZZ):
        with pytest.raises(KeyError):
            s[key]


@pytest.mark.parametrize("ring", [ZZ, QQ, GF(3)["h"], QQ["h"], QQ["t"], ZZ["h"]], ids=str)
def test_every_ring_takes_the_engines_options(ring, tmp_path):
    K = involutive_knots.torus(3, 4)
    options = {"threads": 2, "verify": True, "order": 1, "max_memory": "1G", "progress": False}
    found = khovanov_homology(K, ring=ring, checkpoint=tmp_path, **options)
    expected = khovanov_homology(K, ring=ring, algorithm="tangles")
    assert any(tmp_path.iterdir())
    assert found.part(11) == expected.part(11) if ring is ZZ["h"] else found == expected
    with pytest.raises(MemoryError):
        khovanov_homology(K.whitehead_double(), ring=ring, max_memory=1000)
