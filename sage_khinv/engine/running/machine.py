"""What this process may use: cores and memory, with the limits of its container."""

from __future__ import annotations

import math
import os
import resource
import sys
from collections.abc import Iterator
from pathlib import Path

_PROC = Path("/proc")
_CGROUP = Path("/sys/fs/cgroup")


def _words(path: Path) -> list[str]:
    try:
        return path.read_text().split()
    except OSError:
        return []


def _number(path: Path, key: str | None = None) -> int | None:
    """Return the first word of a file, or the word after ``key``, if it is a number."""
    words = _words(path)
    if key is not None:
        words = words[words.index(key) + 1 :] if key in words else []
    return int(words[0]) if words and words[0].isdigit() else None


def _control_groups(controller: str) -> Iterator[Path]:
    """Iterate over the folders of the control groups, of either version, that hold this process."""
    for line in _words(_PROC / "self/cgroup"):
        _, _, rest = line.partition(":")
        controllers, _, name = rest.partition(":")
        if not controllers or controller in controllers.split(","):
            group = Path(name.lstrip("/"))
            yield from (_CGROUP / controllers / path for path in (group, *group.parents))


def available_cores() -> int:
    """Return the number of cores that this process may keep busy."""
    cores = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    for group in _control_groups("cpu"):
        quota = _words(group / "cpu.max") or [
            *_words(group / "cpu.cfs_quota_us"),
            *_words(group / "cpu.cfs_period_us"),
        ]
        if len(quota) == 2 and quota[0].isdigit():
            cores = min(cores, math.ceil(int(quota[0]) / int(quota[1])))
    return max(1, cores)


def available_memory() -> int:
    """Return the number of bytes that this process can still take."""
    kilobytes = _number(_PROC / "meminfo", "MemAvailable:")
    if kilobytes is not None:
        available = 1024 * kilobytes
    else:  # macOS does not say what is free, so leave room for everything else
        available = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") * 3 // 4
    for group in _control_groups("memory"):
        for limit_file, used_file, cache_key in (
            ("memory.max", "memory.current", "inactive_file"),
            ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
        ):
            limit = _number(group / limit_file)
            if limit is not None:
                cache = _number(group / "memory.stat", cache_key) or 0
                available = min(available, limit - (_number(group / used_file) or 0) + cache)
    return max(0, available)


def resident_memory() -> int:
    """Return the bytes that this process holds; without ``/proc``, the most it has held."""
    kilobytes = _number(_PROC / "self/status", "VmRSS:")
    if kilobytes is not None:
        return 1024 * kilobytes
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else 1024 * peak
