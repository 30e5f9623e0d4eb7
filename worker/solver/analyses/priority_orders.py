"""`analysis: priority_orders`: the best line for every order of the priorities.

All orders see every plan and every proof, so those that start alike share their work.
"""

from dataclasses import replace
from itertools import permutations

from schemas.inputs.goals import Goal, tiers_of
from schemas.inputs.request import Request
from schemas.results.evaluated_plan import EvaluatedPlan
from schemas.results.result import Result, SharedLine, Status
from worker.solver.analyses.base import BaseAnalysis
from worker.solver.analyses.ranking import Ranking
from worker.solver.analyses.schedule import work_through_stages
from worker.solver.engines.base import BaseEngine
from worker.solver.pool.plan_pool import PlanPool
from worker.solver.runtime.deadline import Deadline


class PriorityOrders(BaseAnalysis):
    def __init__(self, request: Request, pool: PlanPool) -> None:
        super().__init__(request, pool)
        self._rankings = [Ranking(request, pool, order) for order in permutations(tiers_of(request.goals))]

    def work(self, engine: BaseEngine, deadline: Deadline) -> None:
        engine.expect_turns(len(self._rankings))
        work_through_stages(self._rankings, engine, deadline)

    def result(self, without_plan: Result) -> Result:
        """Every ranking keeps the first of equal plans, so the orders that have equal plans share one object."""
        lines: dict[EvaluatedPlan, SharedLine] = {}
        scenarios = []
        for ranking in self._rankings:
            goals = _renumbered(ranking)
            order = tuple(goal.metric for goal in goals)
            scenario = replace(ranking.result(goals, without_plan), order=order, warnings=())
            if scenario.evaluated:
                shared = lines.setdefault(scenario.evaluated, SharedLine(len(lines) + 1, []))
                shared.orders.append(order)
                scenario = replace(scenario, line_number=shared.number)
            scenarios.append(scenario)
        posted = self._rankings[0].result(self.request.goals, without_plan)
        return replace(
            posted,
            status=Status.FEASIBLE if any(each.status is Status.FEASIBLE for each in scenarios) else posted.status,
            efficient=all(each.efficient for each in scenarios),
            scenarios=tuple(scenarios),
            lines=tuple(lines.values()),
        )


def _renumbered(ranking: Ranking) -> list[Goal]:
    is_numbered = any(goal.priority for tier in ranking.tiers for goal in tier)
    return [
        replace(goal, priority=number) if is_numbered else goal
        for number, tier in enumerate(ranking.tiers, 1)
        for goal in tier
    ]
