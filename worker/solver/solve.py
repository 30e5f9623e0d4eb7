"""The solver's top level. docs/method.md explains it."""

import time
from collections.abc import Iterable
from functools import partial

from schemas.explanations.advice import advice
from schemas.inputs.plan import Plan
from schemas.inputs.request import Analysis, Engine, Request
from schemas.results.result import Result
from worker.solver.analyses.base import BaseAnalysis
from worker.solver.analyses.conflict import ConflictFinder
from worker.solver.analyses.frontier import Frontier
from worker.solver.analyses.plan import BestPlan
from worker.solver.analyses.priority_orders import PriorityOrders
from worker.solver.analyses.progress import ProgressReporter, Report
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


def solve(
    request: Request,
    report: Report = lambda _progress, _result: None,
    started: float | None = None,
    most_threads: int = 1,
    starts: Iterable[Plan] = (),
) -> Result:
    """`report` gets each better result. The time limit counts from `started`, on the monotonic clock."""
    started, instance, options = started or time.monotonic(), request.instance, request.options
    pool = PlanPool(instance, options)
    pool.warnings += [*request.import_notes, *advice(instance, request.goals)]
    if options.threads > most_threads:
        pool.warn(f"options.threads was lowered to {most_threads}, the most that DLBP_MAX_THREADS allows.")
    analysis, conflict = _ANALYSES[request.analysis](request, pool), ConflictFinder(pool)
    tidier = Tidier(request, pool, lambda: analysis.result(conflict.result()))
    reporter = ProgressReporter(report, started, tidier, request.analysis is not Analysis.PLAN)
    ends = started + options.time_limit

    def search_ends() -> float:
        return min(pool.patience_ends(), ends - reporter.reserve - (tidier.reserve if pool.latest else 0))

    deadline = Deadline(ends, sooner=search_ends)

    # The plans that are known without a search.
    pool.offer_baselines()
    for plan in starts:
        analysis.resume(pool.offer(pool.problem.to_arrays(plan)))
    pool.listener = reporter

    # The engine finds a first plan, and then works on the aims that the analysis sets.
    engine = _ENGINES[options.engine](pool, min(options.threads, most_threads))
    engine.run(partial(analysis.work, engine), deadline)
    if pool.is_infeasible:
        reporter.begin("finding the conflict", 1, 1)
        conflict.narrow(deadline)
    tidier.finish(Deadline(ends - reporter.reserve))
    return reporter.result()
