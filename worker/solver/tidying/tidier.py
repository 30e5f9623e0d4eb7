"""Shares a little time among the plans of a result, and puts the tidied ones in their place.

A tidied plan has exactly the same value on every goal and tie-break, so all that was proven of the first holds for it.
"""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from weakref import WeakKeyDictionary, WeakSet

from schemas.inputs.layout import Layout
from schemas.inputs.metric import Metric
from schemas.inputs.request import Options, Request
from schemas.results.evaluated_plan import EvaluatedPlan
from schemas.results.result import Result
from worker.solver.aims.stages import tie_breaks
from worker.solver.engines.auto import AutoEngine
from worker.solver.pool.plan_pool import CheckedPlan, PlanPool
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.smoothing import MOST_TASKS, MOST_TOOLS, Smoother
from worker.solver.tidying.reordering import has_uneven_urgency, reordered
from worker.solver.tidying.tidy_plan import TidyPlan

# Shares of the time limit: held back from the search; used if the search ends early; used while it runs.
_RESERVED_SHARE, _LARGEST_SHARE, _MEANWHILE_SHARE = 0.03, 0.1, 0.02
_MOST_SECONDS = 2
_ORDER_SHARE = 0.3  # of a plan's turn, where the order of its steps matters
_SETTLED_SECONDS = 0.5  # a plan that has lasted this long is worth tidying before the end


class Tidier:
    def __init__(self, request: Request, pool: PlanPool, compose: Callable[[], Result]) -> None:
        self._pool, self._compose = pool, compose
        self._metrics = tie_breaks(request, request.goal_metrics)
        self._time_limit = request.options.time_limit
        self.reserve = min(_RESERVED_SHARE * self._time_limit, _MOST_SECONDS)
        self._tidied: WeakKeyDictionary[EvaluatedPlan, CheckedPlan] = WeakKeyDictionary()
        self._tried, self._finished = WeakSet[EvaluatedPlan](), WeakSet[EvaluatedPlan]()
        self._hastened, self._has_uneven_urgency = WeakSet[EvaluatedPlan](), has_uneven_urgency(pool.problem)
        self._turn_seconds = 0.02 + pool.problem.size / 5000
        self._rests_until = time.monotonic() + self._turn_seconds / _MEANWHILE_SHARE

    def result(self) -> Result:
        """Urgent steps come early in every plan that is shown, even if there was no time to tidy it."""
        result = self._compose()
        for plan in _plans_of(result) if self._has_uneven_urgency else ():
            if plan not in self._hastened and plan not in self._tidied:
                self._hastened.add(plan)
                hastened = reordered(self._pool.problem, plan, Deadline(0))
                if hastened is not plan and self._has_the_same_values(hastened, plan):
                    self._tidied[plan] = hastened
        return self._with_tidied_plans(result)

    def tidy_meanwhile(self) -> bool:
        """Tidies for a moment, in case the solve is cancelled. Returns whether the result may have changed."""
        began = time.monotonic()
        if began < max(self._rests_until, self._pool.improved_at + _SETTLED_SECONDS):
            return False
        untried = [plan for plan in self._plans() if plan not in self._tried]
        for plan in untried[:1]:
            self._tidy(plan, Deadline(began + self._turn_seconds))
        self._rests_until = began + max(_SETTLED_SECONDS, (time.monotonic() - began) / _MEANWHILE_SHARE)
        return bool(untried)

    def finish(self, deadline: Deadline) -> None:
        deadline = deadline.within(min(_LARGEST_SHARE * self._time_limit, _MOST_SECONDS))
        plans = [plan for plan in self._plans() if plan not in self._finished]
        for left, plan in zip(range(len(plans), 0, -1), plans, strict=True):
            if not deadline.passed:
                self._tidy(plan, deadline.share(2 / (left + 1)))

    def _plans(self) -> list[CheckedPlan]:
        return _plans_of(self._compose())

    def _has_the_same_values(self, one: CheckedPlan, other: CheckedPlan) -> bool:
        return all(one.metrics[metric] == other.metrics[metric] for metric in self._metrics)

    def _tidy(self, plan: CheckedPlan, deadline: Deadline) -> None:
        start = self._tidied.get(plan, plan)
        search = TidyPlan(self._engine, self._smoother, start, self._metrics)
        if self._has_uneven_urgency or self._pool.problem.changeovers.take_time:
            is_finished = search.run(deadline.share(1 - _ORDER_SHARE))
            best = reordered(self._pool.problem, search.best, deadline)
            is_finished = is_finished and not deadline.passed
        else:
            is_finished, best = search.run(deadline), search.best
        self._tried.add(plan)
        if not self._has_the_same_values(best, plan):
            self._tried.add(self._pool.offer(best.arrays))  # it is better, so the analysis must be told of it
            return
        if best is not plan:
            self._tidied[plan] = best
        if is_finished:
            self._finished.add(plan)

    @cached_property
    def _engine(self) -> AutoEngine:
        """It has a pool of its own, so that tidying neither steers the search nor adds to its proofs."""
        return AutoEngine(self._pool.blank(Options(self.reserve, seed=self._pool.options.seed)), threads=1)

    @cached_property
    def _smoother(self) -> Smoother | None:
        problem = self._pool.problem
        is_small = problem.size <= MOST_TASKS and problem.tools.count <= MOST_TOOLS
        is_plain = problem.loads.is_sum and problem.workers_per_position == 1 and problem.layout is not Layout.U
        counts_order = problem.changeovers.take_time or (Metric.EXPOSURE in self._metrics and problem.urgency.any())
        return Smoother(problem) if is_small and is_plain and not counts_order else None

    def _with_tidied_plans(self, result: Result) -> Result:
        if not self._tidied:
            return result
        return replace(
            result,
            evaluated=result.evaluated and self._tidied.get(result.evaluated, result.evaluated),
            scenarios=result.scenarios and tuple(map(self._with_tidied_plans, result.scenarios)),
            plans=result.plans and tuple(map(self._with_tidied_plans, result.plans)),
        )


def _plans_of(result: Result) -> list[CheckedPlan]:
    plans = (part.evaluated for part in (result, *(result.scenarios or ()), *(result.plans or ())))
    return list(dict.fromkeys(each for each in plans if isinstance(each, CheckedPlan) and each.plan))
