"""
The cost of the Borel invariants, beside that of the equivariant Rasmussen invariant.

With ``--before FOLDER``, a built checkout of another version, depth 2 is compared with its (s̲, s̄).
"""

from __future__ import annotations

import argparse
import json
import sys
import tempfile
from functools import reduce
from pathlib import Path

from sage_khinv.diagrams.constructions import connected_sum, pretzel

from .harness import KHINV, ROOT, Measurement, duration, machine, measure, print_table, size


def khinv(*words: object, cwd: Path = ROOT) -> Measurement:
    command = [*KHINV, *words, "--threads", 2, "--json"]
    run = measure(command, 1800, 16e9, {"PYTHONPATH": str(cwd)}, cwd=cwd)
    if run.status != 0:
        sys.exit(f"khinv {words[0]} in {cwd}: {run.status}: {run.output}")
    return run


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--before", type=Path, help="a built checkout of another version")
    before = parser.parse_args().before
    print(machine(), flush=True)
    rows = []

    def row(
        title: str, run: Measurement, target: str = "", base: Measurement | None = None
    ) -> None:
        ratio = f"{run.cpu_seconds / base.cpu_seconds:.2f}" if base else ""
        times = duration(run.seconds), duration(run.cpu_seconds)
        rows.append([title, *times, size(run.peak_bytes), ratio, target])

    def in_turn(*jobs: tuple[Path, list[object]]) -> list[Measurement]:
        """Return the best of three runs of each, so that a change in the load touches all."""
        rounds = [[khinv(*words, cwd=folder) for folder, words in jobs] for _ in range(3)]
        best = [min(runs, key=lambda run: run.cpu_seconds) for runs in zip(*rounds)]
        if len({str(json.loads(run.output)["ssi"]) for run in best}) > 1:
            sys.exit(f"the runs disagree: {[run.output for run in best]}")
        return best

    ssi: list[object] = ["ssi", "P(-7,7,-7)", "--whitehead"]
    base, plain, cone = in_turn((before or ROOT, ssi), (ROOT, ssi), (ROOT, [*ssi, "--depth", 2]))
    row(f"ssi of Wh P(-7,7,-7){', before' if before else ''}", base)
    row("ssi of Wh P(-7,7,-7)", plain, "ratio 1.1", base)
    row("depth 2 of Wh P(-7,7,-7)", cone, "ratio 1.1", base)

    ssi = ["ssi", "P(-5,5,-5)", "--whitehead"]
    base, deep = in_turn((ROOT, ssi), (ROOT, [*ssi, "--depth", 4]))
    row("ssi of Wh P(-5,5,-5)", base)
    row("depth 4 of Wh P(-5,5,-5)", deep, "ratio 10", base)

    with tempfile.TemporaryDirectory() as folder:
        table = khinv("census", "--table", "3-12", "--depth", 4, "--out", Path(folder, "out"))
    row("depth 4 of the 2,208 classes", table, "120 s")
    copies = reduce(connected_sum, [pretzel(-3, 3, -3)] * 4)
    row("depth 5 of 4 P(-3,3,-3)", khinv("ssi", copies.diagram.pd_code(), "--depth", 5), "60 s")
    print_table(["job", "time", "CPU time", "peak", "ratio of CPU times", "target"], rows)
    return 0


if __name__ == "__main__":
    sys.exit(main())
