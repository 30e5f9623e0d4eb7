"""The metrics that add up, in floating point."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Linear:
    """A sum over chosen actions and stations, signed so that more is better."""

    per_action: NDArray[np.float64]
    per_station: float
    constant: float

    @cached_property
    def magnitude(self) -> float:
        """No plan's value is larger, of either sign."""
        return float(np.abs(self.per_action).sum()) + abs(self.per_station) * len(self.per_action) + abs(self.constant)

    @property
    def tolerance(self) -> float:
        """More than a floating-point sum of it can be off by."""
        return 1e-15 * (100 + len(self.per_action)) * (self.magnitude or 1)

    def above(self, level: float) -> "Linear":
        """The same for every plan that reaches the level, with costs that rule a plan out cut down to size.

        A cost of 10^12, set to forbid an action, would otherwise drown the cents in rounding.
        """
        ruinous = -2 * max(0.0, float(self.per_action.clip(0).sum()) + self.constant - level) - 1
        return Linear(self.per_action.clip(ruinous), max(self.per_station, ruinous), self.constant)
