"""A moment by which some work must end."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Deadline:
    at: float  # on the monotonic clock
    sooner: Callable[[], float] = lambda: math.inf  # a moment that may move, and ends the work if it is earlier

    @property
    def remaining(self) -> float:
        return max(0.0, min(self.at, self.sooner()) - time.monotonic())

    @property
    def at_most(self) -> float:
        """The seconds left if nothing ends the work sooner."""
        return max(0.0, self.at - time.monotonic())

    @property
    def passed(self) -> bool:
        return self.remaining == 0

    def share(self, fraction: float) -> "Deadline":
        return self if fraction >= 1 else self.within(fraction * self.remaining)

    def within(self, seconds: float) -> "Deadline":
        return Deadline(min(self.at, time.monotonic() + seconds), self.sooner)

    def unless(self, is_pointless: Callable[[], bool]) -> "Deadline":
        return Deadline(self.at, lambda: -math.inf if is_pointless() else self.sooner())
