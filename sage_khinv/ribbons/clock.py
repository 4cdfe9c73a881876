"""The time limit of a search."""

from __future__ import annotations

import time
from typing import SupportsFloat

from .._util.checks import quoted

DEFAULT_SECONDS = 60


class OutOfTime(Exception):
    """The time limit has passed."""


class Clock:
    """A time limit in seconds from now; by default a minute."""

    def __init__(self, seconds: float | None = None) -> None:
        seconds = DEFAULT_SECONDS if seconds is None else seconds
        if (
            isinstance(seconds, bool)
            or not isinstance(seconds, SupportsFloat)
            or not float(seconds) > 0
        ):
            raise ValueError(
                f"the time limit is a positive number of seconds, not {quoted(seconds)}"
            )
        self.seconds = float(seconds)
        self._end = time.monotonic() + self.seconds

    def check(self) -> None:
        """Raise :class:`OutOfTime` if the time is up."""
        if time.monotonic() > self._end:
            raise OutOfTime
