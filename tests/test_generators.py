"""Saved classes and maps are coordinates, so the generators must stay as first released."""

import ast
from pathlib import Path

import pytest
from sage.all import QQ, load

from sage_khinv.cobordisms import movies
from sage_khinv.cobordisms.movies.assembly import atoms_of, tau_of
from sage_khinv.cobordisms.movies.orders import standard_order


@pytest.fixture(scope="module")
def released():
    """Written by release 0.1.0. Never regenerate it: a difference is a fault in the code."""
    return load(str(Path(__file__).parent / "samples" / "generators-1.sobj"))


def test_the_order_of_the_crossings_is_the_released_one(released):
    for K, *orders in released["orders"]:
        atoms = atoms_of(K._oriented)
        for order, tau in zip(orders, (None, tau_of(K._diagram)), strict=True):
            found = [piece for piece in standard_order(K._oriented, tau) if piece[0].sign]
            assert found == [tuple(atoms[x] for x in piece) for piece in order]


def test_saved_maps_mean_what_they_meant(released):
    for saved in released["maps"]:
        phi = saved["map"]
        assert phi.on_minimal_complexes() == saved["minimal"]
        assert phi.on_khovanov_homology() == saved["kh"]
        assert phi.is_equivariant() == (saved["khi"] is not None)
        if phi.is_equivariant():
            assert phi.on_involutive_khovanov_homology() == saved["khi"]


def test_saved_classes_mean_what_they_meant(released):
    for K, *classes in released["lee"]:
        assert [K.lee_class(), K.lee_class(QQ["h"]), K.equivariant_lee_classes()] == classes


def test_the_maps_of_movies_take_nothing_from_the_planner():
    imported = {
        name
        for path in Path(movies.__file__).parent.glob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom)
        for dotted in (node.module or "", *(alias.name for alias in node.names))
        for name in dotted.split(".")
    }
    assert "orders" in imported and not imported & {"engine", "scanning", "algorithm"}
