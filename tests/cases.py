"""The inputs with known answers; ``data/README.rst`` describes them."""

import json
import os
from pathlib import Path

import pytest

from sage_khinv.diagrams.diagram import Diagram
from sage_khinv.diagrams.involution import choose_symmetry

DATA = Path(__file__).resolve().parent / "data"
LISTS = DATA / "lists"
# Other people's data, which the project does not carry.
FOLDER = Path(os.environ.get("KHINV_CASES", DATA.parents[2] / "shared" / "cases"))


def _read(path):
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    return [json.loads(line) for line in lines]


def load(name):
    """Return the cases of one file; none if it is absent, which makes a parametrized test skip."""
    ours, theirs = _read(DATA / f"{name}.jsonl"), _read(FOLDER / f"{name}.jsonl")
    return ours + [case for case in theirs if not ours or "published" in case]


def each(name, keep=lambda case: True):
    """Return a decorator that runs a test on every ``case`` of one file."""
    cases = [case for case in load(name) if keep(case)]
    ids = [case.get("name") or case.get("published") or case.get("text") for case in cases]
    return pytest.mark.parametrize("case", cases, ids=ids)


def find(name, case_name):
    """Return one case, or skip the test."""
    for case in load(name):
        if case["name"] == case_name:
            return case
    pytest.skip(f"{name}.jsonl is absent")


def diagram_of(case):
    return choose_symmetry(Diagram.from_pd(case["pd"]), involution=case.get("involution"))


def rows(homology):
    return [tuple(row) for row in homology]
