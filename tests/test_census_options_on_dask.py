"""The options that choose the knots and the invariants give on a cluster what they give here."""

import pytest
from test_census import dask, scheduler  # noqa: F401

from sage_khinv import load_results, run_census

OPTIONS = [{"ring": "Z"}, {"invariants": "s", "ring": "F3"}, {"depth": 3, "homology": True}]


@pytest.mark.long
def test_a_cluster_agrees_with_this_machine(tmp_path, dask, scheduler):  # noqa: F811
    dask("worker", "--nthreads", "1", "--no-nanny")
    for k, options in enumerate([*OPTIONS, {"find": True}]):
        results = []
        for address in (None, scheduler[0]):
            out = tmp_path / f"{k}-{len(results)}.jsonl"
            assert not run_census(["5_2", "8_19"], out, scheduler=address, **options).errors
            varying = {"seconds": 0, "peak_bytes": 0}
            results.append([line | varying for line in load_results(out)])
        assert results[0] == results[1] and len(results[0]) == (2 if "ring" in options else 3)
