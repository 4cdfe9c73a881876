"""The options of a computation. None of them changes its result."""

from __future__ import annotations

import operator
import os
import re
from pathlib import Path
from typing import Any, NamedTuple

from .machine import available_cores, available_memory

_SIZE = re.compile(
    r"\s*([0-9]{1,20}(?:\.[0-9]{1,20})?)\s*(?:([kmgt])(?:i?b)?|b)?\s*", re.IGNORECASE
)
_MOST_THREADS = 1024
_SHARE_OF_FREE_MEMORY = 0.85


def _integer(value: Any, name: str, least: int) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        number = least - 1
    if number < least or isinstance(value, bool):
        raise ValueError(f"{name} must be a whole number from {least} on, not {value!r:.40}")
    return number


def parse_size(size: Any) -> int:
    """
    Return a number of bytes, given as a number or as text.

    EXAMPLES::

        sage: from sage_khinv.engine.running.options import parse_size
        sage: parse_size("1.5K"), parse_size("8 GiB") == 8 * 2^30
        (1536, True)
    """
    match = _SIZE.fullmatch(size if isinstance(size, str) else "")
    try:
        if match:
            count = int(float(match[1]) * 1024 ** " kmgt".index((match[2] or " ").lower()))
        else:
            count = 0 if isinstance(size, (str, bool)) else int(size)
    except (TypeError, ValueError, OverflowError):
        count = 0
    if count <= 0:
        raise ValueError(
            f"max_memory must be a number of bytes or a size such as '8G', not {size!r:.40}"
        )
    return min(count, 1 << 62)


def format_size(count: float) -> str:
    """Return a number of bytes as people write it."""
    if count >= 1 << 30:
        return f"{count / (1 << 30):,.1f} GB"
    return f"{count / (1 << 20):.0f} MB" if count >= 1 << 20 else f"{count / 1024:.0f} kB"


class Options(NamedTuple):
    """
    The keywords that every computation takes.

    - ``threads`` -- default: all the cores that this process may use
    - ``max_memory`` -- what the computation may add to the process, in bytes or as text such as
      ``"8G"``; default: most of what is free, and never more. Beyond it: ``MemoryError``.
    - ``checkpoint`` -- a folder in which each step is saved, and from which the run resumes
    - ``verify`` -- whether to check the equations of the complex after each step
    - ``progress`` -- whether long runs show a progress bar; default: on a terminal
    - ``order`` -- `0` for the planner's order of the pieces; `1, 2, ...` for other good ones
    """

    threads: int
    max_memory: int
    checkpoint: Path | None
    verify: bool
    progress: bool | None
    order: int
    instruction_set: int = 0  # a position in the kernel's list; only tests and benchmarks set it

    @classmethod
    def parse(
        cls,
        threads: int | None = None,
        max_memory: int | str | None = None,
        checkpoint: str | os.PathLike[str] | None = None,
        verify: bool = False,
        progress: bool | None = None,
        order: int | None = None,
    ) -> Options:
        """Return the options with their defaults filled in."""
        if checkpoint is not None and not (
            isinstance(checkpoint, (str, os.PathLike)) and checkpoint
        ):
            raise ValueError(f"checkpoint must name a folder, not {checkpoint!r:.40}")
        free = available_memory()
        limit = int(_SHARE_OF_FREE_MEMORY * free) if max_memory is None else parse_size(max_memory)
        threads = available_cores() if threads is None else _integer(threads, "threads", 1)
        return cls(
            threads=min(threads, _MOST_THREADS),
            max_memory=min(limit, free),
            checkpoint=None if checkpoint is None else Path(checkpoint).expanduser(),
            verify=bool(verify),
            progress=progress,
            order=0 if order is None else _integer(order, "order", 0),
        )
