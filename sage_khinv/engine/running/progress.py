"""The progress bar of a long run."""

from __future__ import annotations

import sys
import time
from typing import Any

from ..planning.forecast import Forecast

_DELAY_SECONDS = 1.0


class Progress:
    """A bar weighted by the cost of the steps. A short run does not even pay for importing it."""

    def __init__(self, forecast: Forecast, wanted: bool | None) -> None:
        self.forecast = forecast
        self.wanted = bool(sys.stderr and sys.stderr.isatty()) if wanted is None else wanted
        self.started = time.monotonic()
        self.bar: Any = None
        self.step = -1
        self.start = self.share = 0.0  # the present step's part of the bar

    def show(self, step: int, fraction: float) -> None:
        """Show that ``step`` steps are done, and ``fraction`` of the next."""
        if not self.wanted or time.monotonic() - self.started < _DELAY_SECONDS:
            return
        if self.bar is None:
            from tqdm import tqdm

            layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"
            self.bar = tqdm(total=1.0, bar_format=layout, leave=False, miniters=0)
        if step != self.step:  # each step improves the forecast
            seconds = [cost.seconds for cost in self.forecast.costs()]
            self.step, step = step, min(step, len(seconds) - 1)
            self.start, self.share = (
                sum(seconds[:step]) / sum(seconds),
                seconds[step] / sum(seconds),
            )
            self.bar.set_description_str(f"step {step + 1} of {len(seconds)}", refresh=False)
        self.bar.update(max(0.0, min(self.start + fraction * self.share, 0.99) - self.bar.n))

    def close(self) -> None:
        """Take the bar away."""
        if self.bar is not None:
            self.bar.close()
