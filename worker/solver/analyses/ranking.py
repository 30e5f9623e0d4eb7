"""The best plan for one order of the goals, and what is proven about it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from schemas.inputs.goals import Blend, Goal, Tier
from schemas.inputs.metric import Metric
from schemas.inputs.request import Request
from schemas.results.evaluated_plan import GoalOutcome
from schemas.results.result import Result, Status
from worker.solver.aims.aim import Aim, Levels, is_better, stricter
from worker.solver.aims.stages import Stage, stages_of
from worker.solver.pool.plan_pool import CheckedPlan, PlanPool


class Ranking:
    def __init__(self, request: Request, pool: PlanPool, tiers: Sequence[Tier]) -> None:
        self._pool, self.tiers = pool, tiers
        self.stages = stages_of(request, tiers)
        self.best: CheckedPlan | None = None
        self._aims: dict[Stage, Aim] = {}
        self._open: tuple[int, list[Stage]] = (-1, [])  # with the pool's count of updates at the time
        self._blurred = [
            each for each in self.stages if isinstance(each.metric, Blend) and pool.coefficients.is_blurred(each.metric)
        ]
        for stage in self._blurred:
            pool.warn(f"The targets and weights of {stage.metric} differ too much in scale to prove their best trade.")
        pool.collectors.append(self)

    def keep(self, found: CheckedPlan) -> bool:
        if self.best is not None and not self._beats(found, self.best):
            return False
        self.best, self._aims = found, {}
        return True

    def candidates(self, _aim: Aim) -> Iterable[CheckedPlan]:
        return [self.best] if self.best else []

    def _beats(self, found: CheckedPlan, best: CheckedPlan) -> bool:
        for stage in self.stages:
            if (level := stage.level(found.metrics)) != (held := stage.level(best.metrics)):
                return is_better(stage.metric, level, held)
        return False

    def aim(self, stage: Stage) -> Aim:
        """The stage's metric, keeping what the best plan reaches in the earlier stages."""
        if not self._aims:
            keep: Levels = {}
            for each in self.stages:
                self._aims[each] = Aim(each.metric, keep, each.target)
                keep = stricter(keep, {each.metric: each.level(self.best.metrics)}) if self.best else {}
        return self._aims[stage]

    def _value(self, stage: Stage) -> Fraction:
        assert self.best
        return stage.metric.of(self.best.metrics)

    def open_stages(self) -> list[Stage]:
        """The stages that are not proven, given what the best plan reaches in the earlier ones."""
        pool = self._pool
        if self._open[0] != pool.updates:
            self._open = (
                pool.updates,
                [each for each in self.stages if not pool.is_settled(self.aim(each), self._value(each))],
            )
        return self._open[1]

    def worthwhile_stages(self) -> list[Stage]:
        """The open stages, less those within `options.gap` of their bound and the tie-breaks after them.

        A tie-break on the metric of an earlier open stage would only repeat that stage's work.
        """
        worthwhile, has_stopped_short = list[Stage](), False
        for stage in self.open_stages():
            if self._pool.is_close_enough(self.aim(stage), self._value(stage)):
                has_stopped_short = True
            elif not (
                stage.is_tie_break and (has_stopped_short or stage.metric in [each.metric for each in worthwhile])
            ):
                worthwhile.append(stage)
        return worthwhile

    def result(self, goals: Iterable[Goal], without_plan: Result) -> Result:
        if self.best is None:
            return without_plan
        metrics, unproven = self.best.metrics, {*self.open_stages(), *filter(self._value, self._blurred)}
        still_open = [stage for stage in self.stages if stage in unproven]
        settled_run = self.stages.index(still_open[0]) if still_open else len(self.stages)
        settled = {goal.metric for tier in self.tiers[:settled_run] for goal in tier}
        bound = None if self.tiers else self._pool.bound(Aim(Metric.PROFIT))
        return replace(
            without_plan,
            status=Status.OPTIMAL if all(stage.is_tie_break for stage in still_open) else Status.FEASIBLE,
            reason=None,
            evaluated=self.best,
            goals=tuple(
                GoalOutcome(goal, value, goal.metric in settled or not goal.shortfall(value))
                for goal in goals
                for value in [metrics[goal.metric]]
            ),
            efficient=not still_open,
            # The audit lets a plan pass a bound by a rounding error, and by no more.
            bound=None if bound is None else max(bound, metrics[Metric.PROFIT]),
        )
