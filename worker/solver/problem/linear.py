"""The metrics that add up, in floating point."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from worker.solver.problem.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Linear:
    """A sum over chosen actions and stations, signed so that more is better.

    `displaced` and `parts` can only lower its value, so a bound may leave them out.
    """

    per_action: Floats
    per_station: float
    constant: float
    displaced: float = 0.0  # for each step of the current plan that is done at another station
    parts: tuple["Linear", ...] = ()  # of a blend: what each has above 0 does not count

    @classmethod
    def blend(cls, parts: Sequence["Linear"], shape: tuple[int, ...]) -> "Linear":
        """The sum of the parts' shortfalls from 0."""
        parts = [part for part in parts if part.constant < part.reach]  # the others never fall short
        return cls(
            sum((part.per_action for part in parts), np.zeros(shape)),
            sum(part.per_station for part in parts),
            sum(part.constant for part in parts),
            sum(part.displaced for part in parts),
            tuple(parts),
        )

    @cached_property
    def reach(self) -> float:
        """No plan's value is further from the constant."""
        return float(np.abs(self.per_action).sum()) - (self.per_station + self.displaced) * len(self.per_action)

    @cached_property
    def magnitude(self) -> float:
        """No plan's value is larger, of either sign."""
        return sum(term.reach + abs(term.constant) for term in self.parts or [self])

    @property
    def tolerance(self) -> float:
        """More than a floating-point sum of it can be off by."""
        return 1e-15 * (100 + len(self.per_action)) * (self.magnitude or 1)

    def value(self, tasks: Ints, actions: Ints, stations: int, displaced: int = 0) -> float:
        if self.parts:
            return sum(min(0.0, part.value(tasks, actions, stations, displaced)) for part in self.parts)
        steps = float(self.per_action[tasks, actions].sum())
        return steps + self.per_station * stations + self.displaced * displaced + self.constant

    def surplus(self, level: float, rate: float) -> "Linear":
        """What it has over the level, times the rate."""
        return Linear(
            rate * self.per_action, rate * self.per_station, rate * (self.constant - level), rate * self.displaced
        )

    def above(self, level: float) -> "Linear":
        """The same for every plan that reaches the level, with costs that rule a plan out cut down to size.

        A cost of 10^12, set to forbid an action, would otherwise drown the cents in rounding.
        """
        ruinous = -2 * max(0.0, float(self.per_action.clip(0).sum()) + self.constant - level) - 1
        return replace(self, per_action=self.per_action.clip(ruinous), per_station=max(self.per_station, ruinous))
