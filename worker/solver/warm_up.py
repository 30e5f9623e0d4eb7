"""Compiles the kernels, or loads them from the cache, before any job's clock starts."""

import gc
import math
from fractions import Fraction

from schemas.inputs.instance import Action, Instance, Task
from schemas.inputs.metric import Metric
from schemas.inputs.plan import ActionKind
from schemas.inputs.request import Options
from worker.solver.aim import Aim
from worker.solver.deadline import Deadline
from worker.solver.engines.auto import AutoEngine
from worker.solver.scoreboard import Scoreboard
from worker.solver.search.smoothing import Smoother
from worker.solver.tactics.explore import Explore
from worker.solver.tactics.polish import Polish
from worker.solver.tidying.tidy_line import TidyLine


def warm_up() -> None:
    """A beam search, an annealing run and tidying reach every kernel between them."""
    actions = {ActionKind.NON_DESTRUCTIVE: Action(time=Fraction(2))}
    board = Scoreboard(Instance((Task("only", actions, required=True),), cycle_time=Fraction(3)), Options())
    engine = AutoEngine(board, threads=1)
    campaign = engine.campaign(Aim(Metric.PROFIT))
    explore = Explore(campaign)
    for tactic in (explore, Polish(campaign, explore)):
        tactic.step(Deadline(math.inf))
    assert board.latest
    TidyLine(engine, Smoother(board.problem), board.latest.line, [Metric.PROFIT]).run(Deadline(math.inf))
    gc.collect()
    gc.freeze()  # or each full collection would walk all of numba, for a tenth of a second
