r"""
The fast engine: Kh, KhI, `s` and `(\underline{s}, \overline{s})` over `\GF{2}[h]`, without Sage.

A homology is a sorted list of rows ``(i, q, order, multiplicity)``, where order `0` stands for
`\GF{2}[h]` and order `k` for `\GF{2}[h]/(h^k)`. Every function takes the keywords of
:class:`~sage_khinv.engine.running.options.Options`.

EXAMPLES::

    sage: from sage_khinv import engine
    sage: from sage_khinv.diagrams.constructions import pretzel
    sage: engine.equivariant_rasmussen_invariant(pretzel(-3, 3, -3))
    EquivariantRasmussen(lower=0, upper=2, s=0)
    sage: engine.involutive_khovanov_homology(pretzel(1, -1, 1), reduced=True)
    [(0, 0, 0, 1), (1, 0, 0, 1)]
"""

from .estimates import Estimate, estimate, plan_cost
from .invariants import (
    EquivariantRasmussen,
    equivariant_rasmussen_invariant,
    involutive_khovanov_homology,
    khovanov_homology,
    rasmussen_invariant,
)

__all__ = [
    "EquivariantRasmussen",
    "Estimate",
    "equivariant_rasmussen_invariant",
    "estimate",
    "involutive_khovanov_homology",
    "khovanov_homology",
    "plan_cost",
    "rasmussen_invariant",
]
