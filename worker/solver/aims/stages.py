"""Every model is a list of stages, each of which improves one metric and keeps the earlier ones.

`base` has one deciding stage, profit. `gp` and `fgp` have one for each priority, and are the same
procedure: dividing a lone shortfall by a positive constant does not change which plan has the least.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from schemas.checking.metrics import Metrics
from schemas.common.exact import ZERO
from schemas.inputs.goals import Blend, Tier
from schemas.inputs.metric import Metric
from schemas.inputs.request import Request
from worker.solver.aims.aim import Criterion, is_better

# Shares of the time limit. A tie-break can only choose among equals, so it gets little.
_DECIDING, _FIRST_TIE_BREAK, _LATER_TIE_BREAK = 1.0, 0.2, 0.02


@dataclass(frozen=True, eq=False)
class Stage:
    label: str
    metric: Criterion
    target: Fraction | None = None
    is_tie_break: bool = False
    weight: float = _DECIDING

    def level(self, metrics: Metrics) -> Fraction:
        """The plan's value, as far as this stage cares: passing the target earns nothing."""
        value = self.metric.of(metrics)
        return self.target if self.target is not None and is_better(self.metric, value, self.target) else value


def tie_breaks(request: Request, goal_metrics: Sequence[Metric] = ()) -> list[Metric]:
    """Of two lines that are otherwise equal, the one nearer to today's is better."""
    last = [] if request.instance.current_plan is None else [Metric.MOVES]
    return list(dict.fromkeys([request.options.tie_break, Metric.PROFIT, *goal_metrics, *last]))


def stages_of(request: Request, tiers: Sequence[Tier]) -> list[Stage]:
    stages = [_deciding(number, tier) for number, tier in enumerate(tiers, 1)]
    ties = tie_breaks(request, [goal.metric for tier in tiers for goal in tier])
    if not stages:
        stages.append(Stage("profit", Metric.PROFIT))
        ties.remove(Metric.PROFIT)
    for metric in ties:
        weight = _FIRST_TIE_BREAK if tiers and metric is ties[0] else _LATER_TIE_BREAK
        stages.append(Stage(f"tie-break: {metric}", metric, is_tie_break=True, weight=weight))
    return stages


def _deciding(number: int, tier: Tier) -> Stage:
    if len(tier) > 1:
        return Stage(f"goal {number}: {Blend(tier)}", Blend(tier), ZERO)
    [goal] = tier
    return Stage(f"goal {number}: {goal.metric}", goal.metric, goal.target if goal.has_target else None)
