"""The best plan so far and what is proven about it. Engines offer both; only this makes results."""

import math
import time
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from schemas.checker import check
from schemas.exact import ZERO
from schemas.metrics import Metric, Metrics
from schemas.request import Request
from schemas.result import NO_PLAN_YET, GoalOutcome, Line, Progress, Result, Status, relative_gap
from worker.solver.aim import Aim, Levels, implies, stricter
from worker.solver.problem import Layout, Problem
from worker.solver.stages import Stage, stages_of

Report = Callable[[Progress, Result], None]


class Best(NamedTuple):
    layout: Layout
    line: Line

    @property
    def metrics(self) -> Metrics:
        return self.line.metrics


class Bound(NamedTuple):
    """No plan that keeps these levels is better than this on this metric."""

    metric: Metric
    keep: Levels
    value: Fraction


class Scoreboard:
    def __init__(self, request: Request, problem: Problem, started: float, report: Report) -> None:
        self.request, self.problem = request, problem
        self.stages = stages_of(request)
        self.best: Best | None = None
        self._bounds = [Bound(Metric.CYCLE_TIME, {}, ZERO)]
        self._infeasible_because: str | None = None
        self._open_stages: list[Stage] | None = None  # until the next plan or bound
        self._warnings: list[str] = []
        self._stage = self.stages[0]
        self._started, self._improved_at = started, math.inf
        self.report = report
        self.trade: Callable[[], None] = lambda: None  # swaps best plans with helper processes, if there are any

    # What engines tell it

    def offer(self, layout: Layout) -> Metrics:
        """Checks a plan, and keeps it if it is the best so far. An invalid plan is a bug, and raises."""
        plan = self.problem.to_plan(layout)
        metrics = check(self.request.instance, plan)
        if self.best is None or self._standing(metrics) > self._standing(self.best.metrics):
            self.best = Best(layout, Line(self.request.instance, plan, metrics))
            self._improved_at, self._open_stages = time.monotonic(), None
            self._publish()
        return metrics

    def prove(self, aim: Aim, value: Fraction) -> None:
        """Records that no plan within the aim's levels is better than the value."""
        known = self.bound(aim)
        if known is None or aim.metric.shortfall(value, known):
            was_open = self.open_stages()
            others = [bound for bound in self._bounds if (bound.metric, bound.keep) != (aim.metric, aim.keep)]
            self._bounds = [*others, Bound(aim.metric, aim.keep, value)]
            self._open_stages = None
            if not self.request.goals or self.open_stages() != was_open:  # otherwise no result shows it
                self._publish()

    def prove_infeasible(self, reason: str) -> None:
        self._infeasible_because = reason

    def warn(self, warning: str) -> None:
        if warning not in self._warnings:
            self._warnings.append(warning)

    def begin(self, stage: Stage) -> None:
        self._stage = stage
        self._publish()

    # What engines ask it

    def aim(self, stage: Stage) -> Aim:
        """The stage's metric, keeping what the best plan reaches in the earlier stages."""
        if self.best is None:
            return Aim(stage.metric, {}, stage.target)
        earlier = self.stages[: self.stages.index(stage)]
        keep = stricter(*({before.metric: before.level(self.best.metrics)} for before in earlier))
        return Aim(stage.metric, keep, stage.target)

    def bound(self, aim: Aim) -> Fraction | None:
        known = [b.value for b in self._bounds if b.metric is aim.metric and implies(aim.keep, b.keep)]
        return min(known, key=lambda value: aim.metric.sign * value, default=None)

    def _is_settled(self, stage: Stage, best: Metrics) -> bool:
        """Nothing is left to gain in this stage, unless an earlier one changes."""
        if stage.is_met(best):
            return True
        bound = self.bound(self.aim(stage))
        return bound is not None and not stage.metric.shortfall(best[stage.metric], bound)

    def open_stages(self) -> list[Stage]:
        if self.best is None:
            return [] if self._infeasible_because else self.stages[:1]
        if self._open_stages is None:
            self._open_stages = [stage for stage in self.stages if not self._is_settled(stage, self.best.metrics)]
        return self._open_stages

    def worthwhile_stages(self) -> list[Stage]:
        """The open stages, less those within `options.gap` of their bound and the tie-breaks after them."""
        worthwhile, has_stopped_short = [], False
        for stage in self.open_stages():
            if self.best and self.is_close_enough(self.aim(stage), self.best.metrics[stage.metric]):
                has_stopped_short = True
            elif not (has_stopped_short and stage.is_tie_break):
                worthwhile.append(stage)
        return worthwhile

    def is_close_enough(self, aim: Aim, value: Fraction) -> bool:
        bound = self.bound(aim)
        return bound is not None and relative_gap(value, bound) <= self.request.options.gap

    def patience_ends(self) -> float:
        """Patience runs from the last better plan, so not before the first."""
        return self._improved_at + (self.request.options.patience or math.inf)

    def result(self) -> Result:
        seconds, warnings = round(time.monotonic() - self._started, 3), tuple(self._warnings)
        if self.best is None:
            status = Status.INFEASIBLE if self._infeasible_because else Status.UNKNOWN
            reason = self._infeasible_because or NO_PLAN_YET
            return Result(status, seconds, reason=reason, warnings=warnings)
        metrics, still_open = self.best.metrics, self.open_stages()
        settled_run = self.stages.index(still_open[0]) if still_open else len(self.stages)
        return Result(
            status=Status.OPTIMAL if all(stage.is_tie_break for stage in still_open) else Status.FEASIBLE,
            solve_seconds=seconds,
            line=self.best.line,
            goals=tuple(
                GoalOutcome(goal, metrics[goal.metric], index < settled_run or self.stages[index].is_met(metrics))
                for index, goal in enumerate(self.request.goals)
            ),
            efficient=not still_open,
            bound=self._profit_bound(metrics),
            warnings=warnings,
        )

    def _profit_bound(self, metrics: Metrics) -> Fraction | None:
        """A plan found after a proof can pass it by a rounding tolerance."""
        bound = None if self.request.goals else self.bound(Aim(Metric.PROFIT))
        return None if bound is None else max(bound, metrics.profit)

    def _standing(self, metrics: Metrics) -> list[Fraction]:
        return [stage.metric.sign * stage.level(metrics) for stage in self.stages]

    def _publish(self) -> None:
        result = self.result()
        number = self.stages.index(self._stage) + 1
        self.report(Progress(self._stage.label, number, len(self.stages), result.solve_seconds), result)
