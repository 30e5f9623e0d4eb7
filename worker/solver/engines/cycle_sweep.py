"""An aim in which the cycle time is traded against other goals: branch and bound on spans of cycle time.

A subproblem needs one cycle time. For a span, it gets the room of the span's longest and is charged for
its shortest, so its bound holds for the whole span, and is exact where the charge does not vary.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from schemas.common.exact import ZERO
from schemas.inputs.goals import Blend
from schemas.inputs.metric import Metric
from worker.solver.aims.aim import Aim, is_better, metrics_in, stricter
from worker.solver.methods.subproblem import Subproblem
from worker.solver.pool.plan_pool import PlanPool
from worker.solver.runtime.deadline import Deadline

_GROWTH = 1.15  # of the time for one trial


def blend_with_cycle_time(aim: Aim) -> Blend | None:
    blends = (each for each in (aim.metric, *aim.keep) if isinstance(each, Blend))
    return next((blend for blend in blends if Metric.CYCLE_TIME in metrics_in(blend)), None)


@dataclass(eq=False)
class _Span:
    shortest: int  # in ticks
    longest: int
    bound: Fraction | None = None
    visits: int = 0


class CycleSweep:
    def __init__(self, pool: PlanPool, aim: Aim, blend: Blend, work_on: Callable[[Aim, Deadline], Subproblem]) -> None:
        self._pool, self._aim, self._blend, self._work_on = pool, aim, blend, work_on
        [self._goal] = (goal for goal in blend.goals if goal.metric is Metric.CYCLE_TIME)
        self._others = Blend(tuple(goal for goal in blend.goals if goal is not self._goal))
        self._tick = pool.problem.instance.tick
        self._free = self._goal.target // self._tick  # the longest cycle time that meets the goal
        self._spans = [_Span(0, self._free), _Span(self._free + 1, pool.problem.total_work)]
        self._best: Fraction | None = None

    def run(self, seconds: float, deadline: Deadline) -> None:
        """It alternates between searching a span and searching at the best plan's own cycle time."""
        pool, aim = self._pool, self._aim
        while self._take_stock() and not pool.is_answered(aim) and not deadline.passed:
            span = min(self._spans, key=lambda each: (each.visits, -aim.metric.sign * (each.bound or 0)))
            self._search(span, deadline.within(seconds))
            if (best := pool.best_for(aim)) and not pool.is_answered(aim):
                ticks = max(self._free, best.metrics[Metric.CYCLE_TIME] // self._tick)
                self._work_on(self._relaxed(_Span(ticks, ticks)), deadline.within(seconds))
            seconds *= _GROWTH

    def _take_stock(self) -> bool:
        """Drops the spans that hold nothing better, records what is proven, and returns whether any are left."""
        pool, aim, metric = self._pool, self._aim, self._aim.metric
        if (found := pool.best_for(aim)) and self._promises(metric.of(found.metrics)):
            self._best = metric.of(found.metrics)
        reached = {} if self._best is None else {metric: self._best}
        for span in self._spans:
            span.longest = min(span.longest, pool.problem.capacity(stricter(aim.keep, reached)))
        self._spans = [span for span in self._spans if span.shortest <= span.longest and self._promises(span.bound)]
        bounds = [span.bound for span in self._spans if span.bound is not None]
        if len(bounds) == len(self._spans):
            if known := [*bounds, *reached.values()]:
                pool.prove(aim, max(known, key=lambda value: metric.sign * value))
            else:
                pool.refute(aim)
        return bool(self._spans)

    def _promises(self, value: Fraction | None) -> bool:
        return value is None or self._best is None or is_better(self._aim.metric, value, self._best)

    def _search(self, span: _Span, deadline: Deadline) -> None:
        relaxed = self._relaxed(span)
        subproblem = self._work_on(relaxed, deadline)
        self._spans.remove(span)
        if self._pool.is_refuted(relaxed):
            return
        if (bound := self._pool.bound(relaxed)) is not None:
            bound += self._charge(span.shortest) if self._aim.metric == self._blend else ZERO
            span.bound = bound if span.bound is None or is_better(self._aim.metric, span.bound, bound) else span.bound
        visits = span.visits + (not subproblem.is_over)
        if self._charge(span.shortest) == self._charge(span.longest):
            self._spans.append(_Span(span.shortest, span.longest, span.bound, visits + 1))
            return
        # Splitting at the plan that it found charges that plan in full from now on.
        found = (
            subproblem.incumbent.metrics[Metric.CYCLE_TIME] // self._tick
            if subproblem.is_over and subproblem.incumbent
            else 0
        )
        cut = found if span.shortest < found <= span.longest else (span.shortest + span.longest + 1) // 2
        self._spans += [_Span(span.shortest, cut - 1, span.bound, visits), _Span(cut, span.longest, span.bound, visits)]

    def _charge(self, ticks: int) -> Fraction:
        return self._goal.rate * self._goal.shortfall(ticks * self._tick)

    def _relaxed(self, span: _Span) -> Aim:
        aim, charge = self._aim, self._charge(span.shortest)
        keep = stricter(aim.keep, {Metric.CYCLE_TIME: span.longest * self._tick})
        if self._blend in keep:
            keep[self._others] = keep.pop(self._blend) - charge
        if aim.metric != self._blend:
            return Aim(aim.metric, keep, aim.enough)
        return Aim(self._others, keep, max(ZERO, (aim.enough or ZERO) - charge))
