"""Every model is a list of stages, each of which improves one metric and keeps the earlier ones.

`base` has one deciding stage, profit. `gp` and `fgp` have one for each goal, and are the same
procedure: dividing a shortfall by a positive constant does not change which plan has the least.
"""

from dataclasses import dataclass
from fractions import Fraction

from schemas.metrics import Metric, Metrics
from schemas.request import Request

# Shares of the time limit. A tie-break can only choose among equals, so it gets little.
_DECIDING, _FIRST_TIE_BREAK, _LATER_TIE_BREAK = 1.0, 0.2, 0.02


@dataclass(frozen=True)
class Stage:
    label: str
    metric: Metric
    target: Fraction | None = None
    is_tie_break: bool = False
    weight: float = _DECIDING

    def level(self, metrics: Metrics) -> Fraction:
        """The plan's value, as far as this stage cares: passing the target earns nothing."""
        value = metrics[self.metric]
        return value if self.target is None or not self.is_met(metrics) else self.target

    def is_met(self, metrics: Metrics) -> bool:
        return self.target is not None and not self.metric.shortfall(metrics[self.metric], self.target)


def stages_of(request: Request) -> list[Stage]:
    deciding = [
        Stage(f"goal {number}: {goal.metric}", goal.metric, goal.target) for number, goal in enumerate(request.goals, 1)
    ]
    ties = dict.fromkeys([request.options.tie_break, Metric.PROFIT, *(goal.metric for goal in request.goals)])
    if not deciding:
        deciding = [Stage("profit", Metric.PROFIT)]
        del ties[Metric.PROFIT]
    weights = [_FIRST_TIE_BREAK if request.goals else _LATER_TIE_BREAK] + [_LATER_TIE_BREAK] * len(ties)
    return deciding + [
        Stage(f"tie-break: {metric}", metric, is_tie_break=True, weight=weight)
        for metric, weight in zip(ties, weights, strict=False)
    ]


def time_share(stage: Stage, worthwhile: list[Stage]) -> float:
    """The part of the time left that a stage may use, so that later ones get theirs."""
    return stage.weight / sum(later.weight for later in worthwhile[worthwhile.index(stage) :])
