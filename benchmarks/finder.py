"""
The finder, on diagrams scrambled by SnapPy's ``backtrack``. It never reads the table here.

With ``--all`` it runs on every invertible knot up to 12 crossings and on 200 larger ones, and
otherwise on a tenth of each. SnapPy's symmetry groups say how many classes there are to find.
Knots of 15 and 16 crossings need the package ``snappy_15_knots``.
"""

from __future__ import annotations

import argparse
import json
import os
import random
import statistics
from collections.abc import Iterator
from functools import cache
from typing import Any

import snappy

from sage_khinv.symmetry.finder import IncompleteSearchError, find_strong_inversions
from sage_khinv.symmetry.generate import knotinfo_knots

from .harness import duration, machine, print_table

SCRAMBLING_MOVES = 50
TIME_LIMIT = 60
INVERTIBLE = ("reversible", "fully amphicheiral")


def cpu() -> float:
    """Return the CPU time of this process and its children."""
    return sum(os.times()[:4])


def class_count(link: Any) -> int:
    """Count the classes of a hyperbolic knot; raise if SnapPy finds no structure."""
    isometries = link.exterior().symmetry_group().isometries()
    count = sum(m[0, 0] == m[1, 1] == -1 for m in (i.cusp_maps()[0] for i in isometries))
    return count and 2 - count % 2


def tabulated(step: int) -> Iterator[tuple[str, Any, int]]:
    """Iterate over the invertible prime knots up to 12 crossings, with their counts."""
    rows = [row for row in knotinfo_knots() if row["symmetry_type"].strip() in INVERTIBLE]
    for row in rows[::step]:
        link = snappy.Link(json.loads(row["pd_notation"]))
        yield row["name"], link, class_count(link) if row["geometric_type"] == "hyperbolic" else 1


def random_knot(crossings: int, alternating: bool, rng: random.Random) -> Any | None:
    """Draw a knot from the census, or for 16 crossings a random diagram that does not simplify."""
    if crossings <= 15:
        return snappy.Link(rng.choice(census(crossings, alternating)))
    link = snappy.random_link(
        crossings, num_components=1, initial_map_gives_link=True, alternating=True, max_tries=10**4
    )
    if alternating:
        return link
    for _ in range(200):
        switched = rng.sample(range(crossings), rng.randint(1, crossings // 2))
        code = [(*c[1:], c[0]) if x in switched else c for x, c in enumerate(link.PD_code())]
        other = snappy.Link(code)
        if not other.simplify("basic") and not other.simplify("global"):
            return other
    return None


@cache
def census(crossings: int, alternating: bool) -> list[str]:
    """Return the names in a part of SnapPy's census of knots."""
    knots = snappy.HTLinkExteriors(
        knots_vs_links="knots", crossings=crossings, alternating=alternating
    )
    return [f"K{crossings}{'na'[alternating]}{k + 1}" for k in range(len(knots))]


def sampled(crossings: int, count: int) -> Iterator[tuple[str, Any, int]]:
    """Iterate over a seeded sample of invertible hyperbolic knots, of which half alternate."""
    rng, seen = random.Random(crossings), set()
    random.seed(crossings)
    while len(seen) < count:
        link = random_knot(crossings, len(seen) % 2 == 0, rng)
        if link is None or link.exterior().solution_type(enum=True) != 1:
            continue
        exterior = link.exterior()
        if exterior.volume() < 2 or not (classes := class_count(link)):
            continue
        if crossings > 15 and snappy.HTLinkExteriors.identify(exterior, extends_to_link=True):
            continue
        if (signature := exterior.isometry_signature()) not in seen:
            seen.add(signature)
            yield f"DT{link.DT_code()}", link, classes


def run(title: str, knots: list[tuple[str, Any, int]]) -> list[object]:
    """Return a row of the report, and print each failure."""
    seconds, sizes, scrambled, complete = [], [], [], 0
    for name, link, classes in knots:
        random.seed(name)
        link.backtrack(SCRAMBLING_MOVES)
        scrambled.append(len(link.crossings))
        code, start = link.PD_code(), cpu()
        try:
            found = find_strong_inversions(code)
        except IncompleteSearchError as error:
            print(f"{name}: {error}", flush=True)
            found = []
        seconds.append(cpu() - start)
        sizes += [len(knot.diagram.crossings) for knot in found]
        if len(found) == classes and seconds[-1] <= TIME_LIMIT:
            complete += 1
        else:
            print(
                f"{name}: {len(found)} of {classes} classes in {duration(seconds[-1])}", flush=True
            )
    times = [duration(statistics.median(seconds)), duration(max(seconds))]
    drawn = [f"{statistics.median(sizes):g}", max(sizes)]
    return [
        title,
        f"{complete} of {len(knots)}",
        f"{statistics.median(scrambled):g}",
        *times,
        *drawn,
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="run on all the knots")
    parser.add_argument("--only", choices=["table", "larger"], help="run one of the two parts")
    arguments = parser.parse_args()
    step = 1 if arguments.all else 10
    print(machine())
    has_15 = bool(census(15, True))
    if not has_15:
        print("Stopping at 14 crossings: snappy_15_knots is not installed.")
    rows = [] if arguments.only == "larger" else [run("3 to 12", list(tabulated(step)))]
    for n in () if arguments.only == "table" else range(13, 17 if has_15 else 15):
        rows.append(run(str(n), list(sampled(n, 50 // step))))
    header = ["crossings", "all classes", "median input", "median CPU", "most CPU"]
    print_table([*header, "median diagram", "largest"], rows)


if __name__ == "__main__":
    main()
