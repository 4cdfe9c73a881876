"""Checks of symmetric diagrams by SnapPy's own routines, which the finder does not use."""

import json
import random
from functools import cache

import pytest

from sage_khinv.diagrams.conversion import to_snappy
from sage_khinv.reading import read
from sage_khinv.reading.names import knotinfo_rows
from sage_khinv.symmetry.sakuma import sakuma_link

snappy = pytest.importorskip("snappy")


@cache
def knotinfo():
    pytest.importorskip("database_knotinfo")
    return {row["name"]: row for row in knotinfo_rows()[1:]}


def knotinfo_pd(name):
    return json.loads(knotinfo()[name]["pd_notation"])


def exterior(link):
    manifold = to_snappy(read(link).diagram).exterior()
    for _ in range(50):
        if manifold.solution_type() == "all tetrahedra positively oriented":
            break
        manifold.randomize()
    return manifold


def same_link(first, second):
    """Return whether an isometry keeps the orientation, each cusp and each meridian."""
    isometries = exterior(first).is_isometric_to(exterior(second), return_isometries=True)
    return any(
        isometry.extends_to_link()
        and isometry.cusp_images() == sorted(isometry.cusp_images())
        and all(m[0, 0] * m[1, 1] - m[0, 1] * m[1, 0] == 1 for m in isometry.cusp_maps())
        for isometry in isometries
    )


def same_class(first, second):
    return same_link(sakuma_link(first), sakuma_link(second))


def fingerprint(knot):
    """Return an invariant of the class that serves for sums too."""
    covers = to_snappy(sakuma_link(knot)).exterior(with_hyperbolic_structure=False).covers(4)
    return tuple(sorted((str(cover.homology()), cover.num_cusps()) for cover in covers))


def class_count(link):
    maps = [isometry.cusp_maps()[0] for isometry in exterior(link).symmetry_group().isometries()]
    count = sum(m[0, 0] == m[1, 1] == -1 for m in maps)
    return count and 2 - count % 2


def tangled(link, seed, steps=30):
    """Return a PD code of the same knot after random Reidemeister moves."""
    state = random.getstate()
    random.seed(seed)
    link = to_snappy(read(link).diagram)
    link.backtrack(steps)
    random.setstate(state)
    return link.PD_code()
