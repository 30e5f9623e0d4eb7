"""The solver's top level."""

import time

from schemas.request import Engine, Request
from schemas.result import Result
from worker.solver.bounds.conflicts import evident_conflict
from worker.solver.deadline import Deadline
from worker.solver.engines import AutoEngine, CbcEngine
from worker.solver.problem import Problem
from worker.solver.scoreboard import Report, Scoreboard

_ENGINES = {Engine.AUTO: AutoEngine, Engine.CBC: CbcEngine}


def solve(request: Request, report: Report = lambda _progress, _result: None, started: float | None = None) -> Result:
    """`report` gets each better result. The time limit counts from `started`, on the monotonic clock."""
    started = started or time.monotonic()
    deadline = Deadline(started + request.options.time_limit)
    board = Scoreboard(request, Problem(request.instance), started, report)
    if conflict := evident_conflict(board.problem):
        board.prove_infeasible(conflict)
        return board.result()

    engine = _ENGINES[request.options.engine](board)
    engine.start(deadline)
    more_time_helps = True
    while more_time_helps and board.open_stages():
        more_time_helps = False
        for stage in board.stages:
            if stage in board.open_stages() and not deadline.passed:
                board.begin(stage)
                more_time_helps |= engine.improve(stage, deadline.share(board.time_share(stage)))
    return board.result()
