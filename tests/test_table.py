import subprocess
import sys
from collections import Counter
from random import Random

import pytest
from knot_checks import class_count, knotinfo, knotinfo_pd, same_class, same_link

from sage_khinv import engine
from sage_khinv.diagrams.diagram import Diagram
from sage_khinv.symmetry import generate
from sage_khinv.tables import table

KNOTS = list(dict.fromkeys(entry.knot for entry in table.entries()))


def test_the_counts():
    entries = list(table.entries())
    classes = Counter(entry.crossing_number for entry in entries)
    knots = Counter(entry.crossing_number for entry in entries if entry.letter != "b")
    assert [knots[n] for n in range(3, 13)] == [1, 1, 2, 3, 7, 20, 47, 132, 365, 1032]
    assert [classes[n] for n in range(3, 13)] == [1, 2, 3, 6, 13, 36, 77, 201, 510, 1359]


def test_the_knots_are_the_invertible_ones_of_knotinfo():
    rows = [row for row in knotinfo().values() if int(row["crossing_number"]) <= 12]
    assert Counter(row["name"].partition("_")[0] for row in rows) == table.FAMILIES
    invertible = ("reversible", "fully amphicheiral")
    assert [row["name"] for row in rows if row["symmetry_type"].strip() in invertible] == KNOTS


def test_every_stored_value_is_consistent():
    for entry in table.entries():
        row = knotinfo()[entry.knot]
        assert entry.ssi[0] <= entry.s <= entry.ssi[1]
        # KnotInfo's s is over the rationals; up to 12 crossings the field makes no difference.
        assert entry.s == int(row["rasmussen_invariant"])
        assert entry.alternating == (row["alternating"] == "Y")


def check_knot(name):
    entries, pd = table.classes(name), knotinfo_pd(name)
    for entry in entries:
        assert entry.diagram.diagram.is_knot() and entry.diagram.is_strongly_invertible()
        assert tuple(engine.equivariant_rasmussen_invariant(entry.diagram)) == (*entry.ssi, entry.s)
    if knotinfo()[name]["geometric_type"] != "hyperbolic":
        (entry,) = entries
        homology = engine.khovanov_homology(Diagram.from_pd(pd))
        assert engine.khovanov_homology(entry.diagram.diagram) == homology
        return
    assert len(entries) == class_count(pd)
    assert all(same_link(entry.diagram, pd) for entry in entries)
    if len(entries) == 2:
        a, b = (entry.diagram for entry in entries)
        assert not same_class(a, b)
        amphichiral = knotinfo()[name]["symmetry_type"] == "fully amphicheiral"
        assert entries[0].mirror_is_other == (amphichiral and same_class(a.mirror(), b))


@pytest.mark.parametrize("name", ["3_1", "4_1", "10_124", *Random(0).sample(KNOTS, 30)])
def test_a_sample_of_entries(name):
    check_knot(name)


@pytest.mark.long
def test_all_entries():
    for name in KNOTS:
        check_knot(name)


def test_the_letters_agree_with_the_papers_table():
    for name, ssi, s in (
        ("8_21b", (2, 4), 2),
        ("9_46a", (-2, 0), 0),
        ("9_46b", (-2, 0), 0),
        ("10_141b", (0, 2), 0),
        ("10_144b", (2, 4), 2),
        ("10_160", (2, 4), 4),
        ("10_162", (-4, -2), -2),
        ("10_165", (-4, -2), -2),
    ):
        assert (table.lookup(name).ssi, table.lookup(name).s) == (ssi, s)


@pytest.mark.parametrize("name", ["5_1", "6_3", "8_17", "9_46", "11n_38"])
def test_the_generator_gives_the_classes_and_letters_of_the_table(name):
    for new, old in zip(generate.entries_of(knotinfo()[name]), table.classes(name), strict=True):
        assert new.line().split()[:6] == old.line().split()[:6]
        assert not new.letter or same_class(new.diagram, old.diagram)


def test_spellings():
    entry = table.lookup("11n_38")
    assert all(table.lookup(text) == entry for text in ("11n38", "K11n38", " K11n_38 ", "11n_{38}"))
    assert table.lookup("m11n38") == table.lookup("m(11n_38)") == entry.mirror()
    assert table.lookup("m8_21b").ssi == (-4, -2) and table.lookup("m8_21b").name == "m8_21b"
    assert table.lookup("m3_1").diagram == table.lookup("3_1").diagram.mirror()
    assert table.lookup("0_1").diagram.diagram.loops


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("8_21", "choose 8_21a or 8_21b"),
        ("m9_46", "choose m9_46a or m9_46b"),
        ("11n34", "not invertible"),
        ("8_17a", "not invertible"),
        ("3_1a", "only 3_1"),
        ("8_21c", "only 8_21a and 8_21b"),
        ("10_166", "last of its family is 10_165"),
        ("11_3", "11a_3 or 11n_3"),
        ("8a_1", "Rolfsen"),
        ("13n_1", "stops at 12"),
        ("m(3_1", "not a knot's name"),
        (31, "not a knot's name"),
    ],
)
def test_refusals(name, message):
    with pytest.raises(ValueError, match=message):
        table.lookup(name)


def test_filtering():
    assert [entry.name for entry in table.entries(4)] == ["4_1a", "4_1b"]
    assert len(list(table.entries(range(3, 7)))) == 12
    for crossings in (13, range(20), "8", 2.5):
        with pytest.raises(ValueError):
            table.entries(crossings)


def test_names_need_neither_snappy_nor_sage():
    script = (
        "import sys; from sage_khinv.symmetry.finder import find_strong_inversions as find;"
        "assert len(find('8_21')) == 2;"
        "assert not {'snappy', 'spherogram', 'sage'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True, cwd=table.PATH.parents[2])
