"""The options of a computation. None of them changes its result."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import NamedTuple, SupportsInt, TypedDict

from ..._util.checks import as_integer
from .machine import Room, addresses_per_thread, available_cores, free_addresses, free_memory

_SIZE = re.compile(
    r"\s*([0-9]{1,20}(?:\.[0-9]{1,20})?)\s*(?:([kmgt])(?:i?b)?|b)?\s*", re.IGNORECASE
)
_MOST_THREADS = 1024
SHARE_OF_FREE_MEMORY = 0.85


def parse_threads(threads: int | None) -> int:
    """Return the number of threads that was asked for, by default one for each core."""
    wanted = available_cores() if threads is None else as_integer(threads, "threads", least=1)
    return min(wanted, _MOST_THREADS)


def parse_size(size: SupportsInt | str) -> int:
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


class Keywords(TypedDict, total=False):
    """The options as a user gives them."""

    threads: int | None
    max_memory: int | str | None
    checkpoint: str | os.PathLike[str] | None
    verify: bool
    progress: bool | None
    order: int | None


class Options(NamedTuple):
    """
    The keywords that every computation takes.

    - ``threads`` -- default: all the cores that this process may use
    - ``max_memory`` -- what the computation may add to the process, in bytes or as text such as
      ``"8G"``; default: most of what is free. Beyond it: ``MemoryError``.
    - ``checkpoint`` -- a folder in which each step is saved, and from which the run resumes
    - ``verify`` -- whether to check the equations of the complex after each step
    - ``progress`` -- whether long runs show a progress bar; default: on a terminal
    - ``order`` -- `0` for the planner's order of the pieces; `1, 2, ...` for other good ones

    Under a ``ulimit`` on memory, ``threads`` and ``max_memory`` are lowered until they fit.
    """

    threads: int
    max_memory: int | None  # as stated
    checkpoint: Path | None
    verify: bool
    progress: bool | None
    order: int
    instruction_set: int = 0  # a position in the kernel's list; only tests and benchmarks set it
    narrow: bool = False  # integers that soon overflow; only tests set it
    addresses: Room | None = None  # what a ``ulimit`` leaves beside the threads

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
        threads = parse_threads(threads)
        if addresses := free_addresses():
            # Threads get a third of the room at most. In a tight space malloc opens no arenas.
            each = addresses_per_thread()
            threads = max(1, min(threads, addresses.size // (3 * each)))
            left = max(addresses.size - threads * each, addresses.size // 2)
            addresses = addresses._replace(size=left)
        return cls(
            threads=threads,
            max_memory=None if max_memory is None else parse_size(max_memory),
            checkpoint=None if checkpoint is None else Path(checkpoint).expanduser(),
            verify=bool(verify),
            progress=progress,
            order=0 if order is None else as_integer(order, "order", least=0),
            addresses=addresses,
        )

    def memory_limit(self) -> Room:
        """Return what the computation may add, named by a phrase that says why."""
        size, origin = self.max_memory, ""
        if size is None:
            free = free_memory()
            size = int(SHARE_OF_FREE_MEMORY * free.size)
            origin = f", {SHARE_OF_FREE_MEMORY:.0%} of {free.name}"
        if self.addresses and self.addresses.size < size:
            size, origin = self.addresses.size, f", which is what {self.addresses.name} leaves"
        return Room(size, f"the limit is {format_size(size)}{origin}")
