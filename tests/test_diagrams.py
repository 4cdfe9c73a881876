import random

import pytest

from sage_khinv.diagrams.diagram import Diagram
from sage_khinv.diagrams.involution import InvolutiveDiagram, choose_symmetry, symmetries
from tests.cases import diagram_of, each
from tests.random_diagrams import random_diagram, scrambled

TREFOIL = [[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]


def pairings(items):
    if not items:
        yield {}
        return
    for other in items:
        for rest in pairings([e for e in items[1:] if e != other]):
            yield {items[0]: other, other: items[0], **rest}


def is_symmetry(diagram, tau):
    try:
        InvolutiveDiagram(diagram, tau)
    except ValueError:
        return False
    return True


@each("small")
def test_kinds_of_the_cases(case):
    D = diagram_of(case)
    assert D.diagram.is_knot() == case["kind"].endswith("knot")
    assert bool(D.fixed_edges()) == (case["khi_reduced"] is not None)
    if D.diagram.is_knot():
        assert D.is_strongly_invertible() == (case["kind"] == "strongly invertible knot")
        assert D.is_periodic() != D.is_strongly_invertible()
    assert D in list(symmetries(D.diagram))


@pytest.mark.parametrize("seed", range(40))
def test_the_search_finds_what_trying_every_pairing_finds(seed):
    rng = random.Random(seed)
    diagram = scrambled(rng, random_diagram(rng, rng.randint(1, 4), most_components=3)).diagram
    expected = [tau for tau in pairings(list(diagram.edges)) if is_symmetry(diagram, tau)]
    for axis in (None, rng.choice(diagram.edges)):
        found = sorted(sorted(D.involution.items()) for D in symmetries(diagram, axis))
        assert found == sorted(sorted(t.items()) for t in expected if t.get(axis) == axis)


@pytest.mark.parametrize("seed", range(40))
def test_structure_of_random_diagrams(seed):
    rng = random.Random(seed)
    D = scrambled(rng, random_diagram(rng, rng.randint(1, 20)))
    diagram = D.diagram
    assert D in list(symmetries(diagram))
    assert D.mirror().mirror() == D == D.reverse().reverse()
    assert D.mirror().diagram.writhe() == -diagram.writhe()
    colours = D.lee_colouring()
    assert all(len({colours[e] for e in circle}) == 1 for circle in diagram.seifert_circles())
    assert all(colours[a] != colours[c] for a, _, c, _ in diagram.crossings)
    if D.is_strongly_invertible():
        assert all(colours[e] == colours[image] for e, image in D.involution.items())
    for cycle in D.axis():
        assert [p.after for p in cycle] == [p.before for p in cycle[1:] + cycle[:1]]
    met = len(set(D.fixed_edges()) - set(diagram.loops)) + len(D.fixed_crossings())
    assert sum(map(len, D.axis())) == met


@pytest.mark.parametrize("seed", range(10))
def test_standardized_knots_need_no_involution(seed):
    rng = random.Random(seed)
    D = scrambled(rng, random_diagram(rng, 9, "strongly invertible knot")).standardized()
    assert choose_symmetry(Diagram.from_pd(D.diagram.pd_code())) == D


def test_an_over_strand_is_oriented_by_its_labels():
    pd = [[1, 6, 2, 5], [2, 6, 3, 7], [3, 8, 4, 7], [4, 8, 1, 5]]
    assert Diagram.from_pd(pd).components() == ((1, 2, 3, 4), (5, 6, 7, 8))


def test_the_antipodal_map_is_refused():
    # Three great circles, each over the next: the Borromean rings.
    rings = Diagram.from_pd(
        [[6, 1, 7, 2], [12, 8, 9, 7], [4, 12, 1, 11], [10, 5, 11, 6], [8, 4, 5, 3], [2, 9, 3, 10]]
    )
    crossings = list(rings.crossings)
    antipodal = {e: edges[(k + 2) % 4] for edges in rings.components() for k, e in enumerate(edges)}
    # Change one crossing of each antipodal pair, so that the map exchanges over with under.
    mirror, signs = rings.mirror(), list(rings.signs)
    for x in (0, 1, 2):
        crossings[x], signs[x] = mirror.crossings[x], mirror.signs[x]
    changed = Diagram(crossings, signs)
    with pytest.raises(ValueError, match="antipodal"):
        InvolutiveDiagram(changed, antipodal)
    assert antipodal not in [D.involution for D in symmetries(changed)]


@pytest.mark.parametrize(
    "pd, options, cause",
    [
        ([[1, 3, 2, 4], [2, 4, 3, 1]], {}, "not planar"),
        ([[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 7]], {}, "labels 2 and 7 occur once"),
        ([[1, 5, 2]], {}, "the first crossing has three labels"),
        ([1, 2, 3, 4], {}, "not a list of four labels"),
        ([[1, 1, 2.5, 2.5]], {}, "2.5 is not a label"),
        ([[2, 4, 1, 5], *TREFOIL[1:]], {}, "orient the knot both ways"),
        (TREFOIL, {"axis": 9}, "there is no edge 9"),
        (TREFOIL, {"involution": [[1, 2], [3, 4], [5, 6]]}, "not a symmetry"),
        (TREFOIL, {"involution": [[1, 2], [1, 3]]}, "paired with both"),
        (TREFOIL, {"involution": [[1, 1]]}, "no image"),
        (TREFOIL, {"involution": [1, 2]}, "list of pairs"),
        (TREFOIL, {"involution": [[1, 4], [2, 5], [3, 6]], "axis": 1}, "does not cross edge 1"),
        ([[10 * e for e in c] for c in TREFOIL], {}, "several symmetries.*axis=10"),
        ([[1, 1, 2, 4], [2, 3, 3, 4], [5, 5, 6, 6], [7, 7, 8, 8]], {"axis": 2}, "no symmetry"),
    ],
)
def test_refusals_name_the_cause(pd, options, cause):
    with pytest.raises(ValueError, match=cause):
        choose_symmetry(Diagram.from_pd(pd), **options)
