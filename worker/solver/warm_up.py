"""Compiles the kernels, or loads them from the cache, before any job's clock starts."""

import gc
import math
from fractions import Fraction

import numpy as np

from schemas.inputs.instance import Instance
from schemas.inputs.metric import Metric
from schemas.inputs.plan import ActionKind
from schemas.inputs.request import Options
from schemas.inputs.task import Action, Task
from worker.solver.aims.aim import Aim
from worker.solver.engines.auto import AutoEngine
from worker.solver.methods.annealing import Annealing
from worker.solver.methods.randomized_beam import RandomizedBeam
from worker.solver.methods.subproblem import Subproblem
from worker.solver.pool.plan_pool import PlanPool
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.smoothing import Smoother
from worker.solver.tidying.tidy_plan import TidyPlan


def warm_up() -> None:
    """A beam search, an annealing run, tidying and a knapsack reach every kernel between them."""
    engine, subproblem = _with_one_task(time_std=None)
    beam, pool = RandomizedBeam(subproblem), engine.pool
    for method in (beam, Annealing(subproblem, beam)):
        method.step(Deadline(math.inf))
    assert pool.latest
    TidyPlan(engine, Smoother(pool.problem), pool.latest, [Metric.PROFIT]).run(Deadline(math.inf))
    for knapsack in (*subproblem.knapsacks, *_with_one_task(time_std=Fraction(1, 2))[1].knapsacks):
        knapsack.best_loads(np.ones(knapsack.allowed.sum()), np.zeros(0), above=0.0, count=1)
    gc.collect()
    gc.freeze()  # or each full collection would walk all of numba, for a tenth of a second
    gc.set_threshold(20_000, 5, 5)  # by default, collecting takes a third of the time that reading a large request does


def _with_one_task(time_std: Fraction | None) -> tuple[AutoEngine, Subproblem]:
    actions = {"any": Action(ActionKind.NON_DESTRUCTIVE, time=Fraction(2), time_std=time_std)}
    pool = PlanPool(Instance((Task("only", actions, required=True),), cycle_time=Fraction(3)), Options())
    engine = AutoEngine(pool, threads=1)
    return engine, engine.subproblem(Aim(Metric.PROFIT))
