"""The solver's top level. docs/method.md explains it."""

import time

from schemas.plan import Plan
from schemas.request import Engine, Request
from schemas.result import Result
from worker.solver.bounds.conflicts import evident_conflict
from worker.solver.deadline import Deadline
from worker.solver.engines.auto import AutoEngine
from worker.solver.engines.cbc import CbcEngine
from worker.solver.problem import Problem
from worker.solver.scoreboard import Report, Scoreboard

_ENGINES = {Engine.AUTO: AutoEngine, Engine.CBC: CbcEngine}


def solve(
    request: Request,
    report: Report = lambda _progress, _result: None,
    started: float | None = None,
    most_threads: int = 1,
    start: Plan | None = None,
) -> Result:
    """`report` gets each better result. The time limit counts from `started`, on the monotonic clock."""
    started, options = started or time.monotonic(), request.options
    board = Scoreboard(request, Problem(request.instance), started, report)
    deadline = Deadline(started + options.time_limit, sooner=board.patience_ends)
    if start is not None:
        board.offer(board.problem.to_layout(start))
    if options.threads > most_threads:
        board.warn(f"options.threads was lowered to {most_threads}, the most that DLBP_MAX_THREADS allows.")

    if conflict := evident_conflict(board.problem):
        board.prove_infeasible(conflict)
    else:
        engine = _ENGINES[options.engine](board, options.seed, min(options.threads, most_threads))
        engine.find_first_plan(deadline)
        engine.run(deadline)
    return board.result()
