"""Shares a little time among the plans of a result, and puts the tidied ones in their place.

A tidied plan has exactly the same value on every goal and tie-break, so all that was proven of the first holds for it.
"""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from weakref import WeakKeyDictionary, WeakSet

from schemas.inputs.layout import Layout
from schemas.inputs.request import Options, Request
from schemas.results.evaluated_plan import EvaluatedPlan
from schemas.results.result import Result
from worker.solver.aims.stages import tie_breaks
from worker.solver.engines.auto import AutoEngine
from worker.solver.pool.plan_pool import CheckedPlan, PlanPool
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.smoothing import MOST_TASKS, MOST_TOOLS, Smoother
from worker.solver.tidying.tidy_plan import TidyPlan

# Shares of the time limit: held back from the search; used if the search ends early; used while it runs.
_RESERVED_SHARE, _LARGEST_SHARE, _MEANWHILE_SHARE = 0.03, 0.1, 0.02
_MOST_SECONDS = 2
_SETTLED_SECONDS = 0.5  # a plan that has lasted this long is worth tidying before the end


class Tidier:
    def __init__(self, request: Request, pool: PlanPool, compose: Callable[[], Result]) -> None:
        self._pool, self._compose = pool, compose
        self._metrics = tie_breaks(request, request.goal_metrics)
        self._time_limit = request.options.time_limit
        self.reserve = min(_RESERVED_SHARE * self._time_limit, _MOST_SECONDS)
        self._tidied: WeakKeyDictionary[EvaluatedPlan, CheckedPlan] = WeakKeyDictionary()
        self._tried, self._finished = WeakSet[EvaluatedPlan](), WeakSet[EvaluatedPlan]()
        self._turn_seconds = 0.02 + pool.problem.size / 5000
        self._rests_until = time.monotonic() + self._turn_seconds / _MEANWHILE_SHARE

    def result(self) -> Result:
        return self._with_tidied_plans(self._compose())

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
        result = self._compose()
        parts = (result, *(result.scenarios or ()), *(result.plans or ()))
        return list(
            dict.fromkeys(
                part.evaluated for part in parts if isinstance(part.evaluated, CheckedPlan) and part.evaluated.plan
            )
        )

    def _tidy(self, plan: CheckedPlan, deadline: Deadline) -> None:
        start = self._tidied.get(plan, plan)
        search = TidyPlan(self._engine, self._smoother, start, self._metrics)
        is_finished, best = search.run(deadline), search.best
        self._tried.add(plan)
        if any(best.metrics[metric] != plan.metrics[metric] for metric in self._metrics):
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
        return Smoother(problem) if is_small and is_plain else None

    def _with_tidied_plans(self, result: Result) -> Result:
        if not self._tidied:
            return result
        return replace(
            result,
            evaluated=result.evaluated and self._tidied.get(result.evaluated, result.evaluated),
            scenarios=result.scenarios and tuple(map(self._with_tidied_plans, result.scenarios)),
            plans=result.plans and tuple(map(self._with_tidied_plans, result.plans)),
        )
