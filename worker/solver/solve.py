"""The solver's top level. docs/method.md explains it."""

import time
from collections.abc import Iterable
from functools import partial

from schemas.explanations.advice import advice
from schemas.inputs.plan import Plan
from schemas.inputs.request import Analysis, Engine, Request
from schemas.results.result import Result
from worker.solver.analyses.base import BaseAnalysis
from worker.solver.analyses.frontier import Frontier
from worker.solver.analyses.plan import BestPlan
from worker.solver.analyses.priority_orders import PriorityOrders
from worker.solver.bulletin import Bulletin, Report
from worker.solver.deadline import Deadline
from worker.solver.diagnosis import Diagnosis
from worker.solver.engines.auto import AutoEngine
from worker.solver.engines.cbc import CbcEngine
from worker.solver.scoreboard import Scoreboard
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
    board = Scoreboard(instance, options)
    board.warnings += [*request.import_notes, *advice(instance, request.goals)]
    if options.threads > most_threads:
        board.warn(f"options.threads was lowered to {most_threads}, the most that DLBP_MAX_THREADS allows.")
    analysis, diagnosis = _ANALYSES[request.analysis](request, board), Diagnosis(board)
    tidier = Tidier(request, board, lambda: analysis.result(diagnosis.result()))
    bulletin = Bulletin(report, started, tidier, request.analysis is not Analysis.PLAN)
    ends = started + options.time_limit

    def search_ends() -> float:
        return min(board.patience_ends(), ends - bulletin.reserve - (tidier.reserve if board.latest else 0))

    deadline = Deadline(ends, sooner=search_ends)

    board.offer_baselines()
    for plan in starts:
        analysis.resume(board.offer(board.problem.to_layout(plan)))
    board.listener = bulletin

    engine = _ENGINES[options.engine](board, min(options.threads, most_threads))
    engine.run(partial(analysis.work, engine), deadline)
    if board.is_infeasible:
        bulletin.begin("finding the conflict", 1, 1)
        diagnosis.narrow(deadline)
    tidier.finish(Deadline(ends - bulletin.reserve))
    return bulletin.result()
