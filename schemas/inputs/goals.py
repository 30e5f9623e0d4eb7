"""Goals, and how those of equal priority are traded against each other."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from schemas.common.exact import ONE, ZERO
from schemas.common.limits import MAX_TARGET
from schemas.inputs.metric import LOWER, Metric, MetricValues


@dataclass(frozen=True)
class Goal:
    metric: Metric
    target: Fraction
    limit: Fraction | None = None
    priority: int | None = None  # by default, its place in the list
    weight: Fraction | None = None  # by default, 1
    has_target: bool = True

    @classmethod
    def as_good_as_possible(cls, metric: Metric, priority: int | None = None, weight: Fraction | None = None) -> "Goal":
        """Its `target` is a level that no plan can pass, and is never shown."""
        return cls(metric, ZERO if metric.sign == LOWER else Fraction(MAX_TARGET), None, priority, weight, False)

    def shortfall(self, value: Fraction) -> Fraction:
        return self.metric.shortfall(value, self.target)

    def membership(self, value: Fraction) -> Fraction | None:
        """For a fuzzy goal: 1 at the target or better, 0 at the limit or worse, linear between."""
        return None if self.limit is None else max(ZERO, 1 - self.shortfall(value) / self.scale)

    @property
    def scale(self) -> Fraction:
        """What a shortfall is divided by, so that unlike units can be added."""
        return abs(self.target - (self.limit or 0)) or ONE

    @cached_property
    def rate(self) -> Fraction:
        """What one unit of shortfall counts for, among goals of equal priority."""
        return (self.weight or ONE) / self.scale


Tier = tuple[Goal, ...]


def tiers_of(goals: Sequence[Goal]) -> tuple[Tier, ...]:
    """The goals of each priority, the most important first."""
    tiers: dict[int, Tier] = {}
    for place, goal in enumerate(goals, 1):
        priority = goal.priority or place
        tiers[priority] = (*tiers.get(priority, ()), goal)
    return tuple(tiers[priority] for priority in sorted(tiers))


@dataclass(frozen=True)
class Blend:
    """The weighted, normalised shortfall of several goals. It is judged like a metric."""

    goals: Tier
    sign = LOWER

    def of(self, metrics: MetricValues) -> Fraction:
        return sum((goal.rate * goal.shortfall(metrics[goal.metric]) for goal in self.goals), ZERO)

    def shortfall(self, value: Fraction, target: Fraction) -> Fraction:
        return max(ZERO, value - target)

    def __hash__(self) -> int:
        """Fractions are slow to hash."""
        return hash(tuple(goal.metric for goal in self.goals))

    def __str__(self) -> str:
        return " and ".join(goal.metric for goal in self.goals)
