"""One request's way through the solver: its pool, its analysis, the search, and the tidying."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from schemas.checking.checker import violations
from schemas.explanations.advice import advice
from schemas.inputs.plan import Plan
from schemas.inputs.request import Analysis, Engine, Request
from schemas.results.result import Result
from worker.solver.analyses.base import BaseAnalysis
from worker.solver.analyses.conflict import ConflictFinder
from worker.solver.analyses.frontier import Frontier
from worker.solver.analyses.plan import BestPlan
from worker.solver.analyses.priority_orders import PriorityOrders
from worker.solver.engines.auto import AutoEngine
from worker.solver.engines.cbc import CbcEngine
from worker.solver.pool.plan_pool import PlanPool
from worker.solver.runtime.deadline import Deadline
from worker.solver.tidying.tidier import Tidier

_ENGINES = {Engine.AUTO: AutoEngine, Engine.CBC: CbcEngine}
_ANALYSES: dict[Analysis, type[BaseAnalysis]] = {
    Analysis.PLAN: BestPlan,
    Analysis.PRIORITY_ORDERS: PriorityOrders,
    Analysis.FRONTIER: Frontier,
}


class Run:
    def __init__(self, request: Request, most_threads: int) -> None:
        self.request, self._threads = request, min(request.options.threads, most_threads)
        self.pool = pool = PlanPool(request.instance, request.options)
        pool.warnings += [*request.import_notes, *advice(request.instance, request.goals)]
        if request.options.threads > most_threads:
            pool.warn(f"options.threads was lowered to {most_threads}, the most that DLBP_MAX_THREADS allows.")
        self._analysis, self._conflict = _ANALYSES[request.analysis](request, pool), ConflictFinder(pool)
        self.tidier = Tidier(request, pool, self.untidied_result)
        pool.offer_baselines()

    def offer(self, plans: Iterable[Plan]) -> None:
        """Takes in plans from an earlier attempt or from another request, as far as they are valid here."""
        for plan in plans:
            if not violations(self.request.instance, plan):
                self._analysis.resume(self.pool.offer(self.pool.problem.to_arrays(plan)))

    def find_a_first_plan(self, deadline: Deadline) -> None:
        """In one quick pass, which may find none."""
        _ENGINES[self.request.options.engine](self.pool, threads=1).find_a_first_plan(deadline)

    def search(self, deadline: Deadline) -> None:
        """The engine finds a first plan, and then works on the aims that the analysis sets."""
        engine = _ENGINES[self.request.options.engine](self.pool, self._threads)
        engine.run(partial(self._analysis.work, engine), deadline)
        if self.pool.is_infeasible:
            self.pool.begin("finding the conflict", 1, 1)
            self._conflict.narrow(deadline)

    def untidied_result(self) -> Result:
        result = self._analysis.result(self._conflict.result())
        return replace(result, proofs_withdrawn=True) if self.pool.proofs.false_proof else result
