"""How a variation's line differs from that of the request as posted."""

from dataclasses import dataclass
from fractions import Fraction

from schemas.explanations.rebalance import Change, changes_between
from schemas.inputs.metric import Metric
from schemas.inputs.plan import placements
from schemas.results.evaluated_plan import EvaluatedPlan


@dataclass(frozen=True)
class Differences:
    posted: EvaluatedPlan
    varied: EvaluatedPlan

    @property
    def metrics(self) -> dict[Metric, Fraction]:
        """The variation's value, less the posted request's."""
        return {metric: value - self.posted.metrics[metric] for metric, value in self.varied.metrics.by_name.items()}

    @property
    def changes(self) -> list[Change]:
        tasks = {**self.posted.instance.task, **self.varied.instance.task}.values()
        return changes_between(placements(self.posted.plan), placements(self.varied.plan), tasks)
