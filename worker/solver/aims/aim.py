"""One question for an engine: improve a metric while others keep their levels."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from schemas.checking.metrics import Metrics
from schemas.inputs.goals import Blend
from schemas.inputs.metric import Metric

Criterion = Metric | Blend
Levels = Mapping[Criterion, Fraction]


@dataclass(frozen=True)
class Aim:
    metric: Criterion
    keep: Levels = field(default_factory=dict)  # each of these stays this good or better
    enough: Fraction | None = None  # nothing better than this is needed

    def broken_by(self, metrics: Metrics) -> list[Criterion]:
        return [metric for metric, level in self.keep.items() if is_better(metric, level, metric.of(metrics))]

    @cached_property
    def metrics(self) -> set[Metric]:
        """Every metric that the aim improves or keeps."""
        return {metric for criterion in (self.metric, *self.keep) for metric in metrics_in(criterion)}

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.metric, frozenset(self.keep.items()), self.enough))


def metrics_in(criterion: Criterion) -> list[Metric]:
    return [goal.metric for goal in criterion.goals] if isinstance(criterion, Blend) else [criterion]


def is_better(metric: Criterion, value: Fraction, other: Fraction) -> bool:
    return value > other if metric.sign > 0 else value < other


def stricter(*demands: Levels) -> dict[Criterion, Fraction]:
    """The levels that meet all of the given ones."""
    joined: dict[Criterion, Fraction] = {}
    for levels in demands:
        for metric, level in levels.items():
            if metric not in joined or is_better(metric, level, joined[metric]):
                joined[metric] = level
    return joined


def implies(these: Levels, those: Levels) -> bool:
    return all(metric in these and not is_better(metric, level, these[metric]) for metric, level in those.items())


def spelled_out(levels: Levels) -> Levels:
    """Adds the level that each goal of a blend must reach, which is the level if all its other goals are met."""
    each_goal: list[Levels] = [
        {goal.metric: goal.target - goal.metric.sign * level / goal.rate}
        for blend, level in levels.items()
        if isinstance(blend, Blend)
        for goal in blend.goals
    ]
    return stricter(levels, *each_goal) if each_goal else levels
