"""
CPU times of the maps of movies. It uses only what release 0.1.0 has, so that the two compare:
run ``python - < benchmarks/movies.py`` in a checkout of that release.
"""

from __future__ import annotations

import resource
import time

from sage.all import GF, ZZ

from sage_khinv import Movie, involutive_knots


def main() -> None:
    pretzel = involutive_knots.pretzel
    pretzel(-3, 3, -3).ribbon_disk((1, 7)).map(GF(3)).on_khovanov_homology()  # loads the modules
    disk = pretzel(-9, 9, -9).ribbon_disk((1, 19))
    walk = Movie(involutive_knots.table("8_21b"))
    for kind in ("R1", "IR2", "R2", "IR1", "R2"):
        walk = walk.then(walk.moves(kind)[0])
    double = involutive_knots.torus(2, 3).whitehead_double()
    jobs = {
        "a disk of P(-9, 9, -9) on Kh over Z": lambda: disk.map(ZZ).on_khovanov_homology(),
        "its equivariance, over F2[h]": lambda: disk.map().is_homotopic(disk.tau().map()),
        "five moves of 8_21b on KhI": lambda: walk.map().on_involutive_khovanov_homology(),
        "a move of Wh(3_1) on Kh": lambda: double.moves("IR2")[0].map().on_khovanov_homology(),
        "the equivariant Lee classes of Wh(3_1)": double.equivariant_lee_classes,
    }
    for name, job in jobs.items():
        start = time.process_time()
        job()
        print(f"{time.process_time() - start:7.2f} s  {name}")
    print(f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024:7} MB at the peak")


if __name__ == "__main__":
    main()
