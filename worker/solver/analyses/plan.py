"""`analysis: plan`: the best line for the goals as they are listed."""

from schemas.inputs.goals import tiers_of
from schemas.inputs.request import Request
from schemas.results.result import Result
from worker.solver.analyses.base import BaseAnalysis
from worker.solver.analyses.ranking import Ranking
from worker.solver.analyses.schedule import work_through_stages
from worker.solver.engines.base import BaseEngine
from worker.solver.pool.plan_pool import PlanPool
from worker.solver.runtime.deadline import Deadline


class BestPlan(BaseAnalysis):
    def __init__(self, request: Request, pool: PlanPool) -> None:
        super().__init__(request, pool)
        self._ranking = Ranking(request, pool, tiers_of(request.goals))

    def work(self, engine: BaseEngine, deadline: Deadline) -> None:
        work_through_stages([self._ranking], engine, deadline)

    def result(self, without_plan: Result) -> Result:
        return self._ranking.result(self.request.goals, without_plan)
