"""
Dask in an environment that has SnapPy.

Dask takes any module named ``snappy`` for Google's compression library, and then fails to
import. Run as a program, this module is the ``dask`` command with SnapPy hidden.
"""

from __future__ import annotations

import sys
from types import ModuleType

from .._util.requirements import require


def import_distributed() -> ModuleType:
    """Import ``distributed``, with ``snappy`` out of its sight meanwhile."""
    hidden = sys.modules.get("snappy")
    sys.modules["snappy"] = None  # type: ignore[assignment]
    try:
        return require("distributed", "Dask", "cluster")
    finally:
        del sys.modules["snappy"]
        if hidden is not None:
            sys.modules["snappy"] = hidden


# The processes that Dask starts import this module again, under the second name.
if __name__ in ("__main__", "__mp_main__"):
    sys.modules["snappy"] = None  # type: ignore[assignment]
if __name__ == "__main__":
    from dask.cli import run_cli

    run_cli()
