"""One question for an engine: improve a metric while others keep their levels."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from schemas.metrics import Metric, Metrics

Levels = Mapping[Metric, Fraction]


@dataclass(frozen=True)
class Aim:
    metric: Metric
    keep: Levels = field(default_factory=dict)  # each of these metrics stays this good or better
    enough: Fraction | None = None  # nothing better than this is needed

    def broken_by(self, metrics: Metrics) -> list[Metric]:
        return [metric for metric, level in self.keep.items() if metric.shortfall(metrics[metric], level)]


def stricter(*demands: Levels) -> dict[Metric, Fraction]:
    """The levels that meet all of the given ones."""
    joined: dict[Metric, Fraction] = {}
    for levels in demands:
        for metric, level in levels.items():
            if metric not in joined or metric.shortfall(joined[metric], level):
                joined[metric] = level
    return joined


def implies(these: Levels, those: Levels) -> bool:
    return all(metric in these and not metric.shortfall(these[metric], level) for metric, level in those.items())
