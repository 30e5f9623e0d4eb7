"""Compiles the kernels, or loads them from the cache, before any job's clock starts."""

import gc
import math
import os
import time
from fractions import Fraction

import numpy as np

from schemas.inputs.action import Action
from schemas.inputs.instance import Instance
from schemas.inputs.metric import Metric
from schemas.inputs.plan import ActionKind
from schemas.inputs.request import Options
from schemas.inputs.task import Task
from worker.cores import usable_cores
from worker.solver.aims.aim import Aim
from worker.solver.bounds.shape import Shape
from worker.solver.engines.auto import AutoEngine
from worker.solver.methods.annealing import Annealing
from worker.solver.methods.best_first import BestFirst
from worker.solver.methods.randomized_beam import RandomizedBeam
from worker.solver.methods.sequences import Sequences
from worker.solver.methods.subproblem import Subproblem
from worker.solver.methods.trees.selection_search import SelectionSearch
from worker.solver.methods.trees.tool_charges import ToolCharges
from worker.solver.pool.plan_pool import PlanPool
from worker.solver.runtime.deadline import Deadline
from worker.solver.runtime.isolation import fork
from worker.solver.search.jit import is_cache_empty
from worker.solver.search.smoothing import Smoother
from worker.solver.tidying.tidy_plan import TidyPlan

_FOREVER = Deadline(math.inf)
_LONGEST = 3600  # seconds


def warm_up() -> None:
    """A first compilation takes two cores if it can: a forked process fills the cache with the other half."""
    gc.disable()  # compiling makes millions of objects that last, and collecting would walk them again and again
    must_compile = is_cache_empty()
    helper = must_compile and usable_cores() > 1 and fork(_run_the_other_kernels, Deadline(time.monotonic() + _LONGEST))
    RandomizedBeam(_with_one_task(time_std=None)[1]).step(_FOREVER)
    _run_the_packers()
    if helper:
        os.waitpid(helper, 0)
    _run_the_other_kernels()
    if must_compile:
        gc.collect()
    gc.freeze()  # or each full collection would walk all of numba, for a tenth of a second
    gc.set_threshold(20_000, 5, 5)  # by default, collecting takes a third of the time that reading a large request does
    gc.enable()


def _run_the_packers() -> None:
    for time_std in (None, Fraction(1, 2)):  # they have different packers
        _, each = _with_one_task(time_std)
        search = SelectionSearch(
            each, Shape(each.shape.segments, (1, 0, 1), (1, 0, 1)), (), ToolCharges.none(each.objective)
        )
        each.incumbent = None
        while search.step(math.inf, _FOREVER):
            pass


def _run_the_other_kernels() -> None:
    engine, subproblem = _with_one_task(time_std=None)
    BestFirst(subproblem).step(_FOREVER)
    Annealing(subproblem, RandomizedBeam(subproblem)).step(_FOREVER)
    sequences = Sequences(_with_one_task(time_std=None, setup="any")[1])
    while sequences.step(_FOREVER):
        pass
    plan = engine.pool.latest
    assert plan
    TidyPlan(engine, Smoother(engine.pool.problem), plan, [Metric.PROFIT]).run(_FOREVER)
    _, with_a_spread = _with_one_task(time_std=Fraction(1, 2))
    for knapsack in (*subproblem.knapsacks, *with_a_spread.knapsacks):
        knapsack.best_loads(np.ones(knapsack.allowed.sum()), np.zeros(0), above=0.0, count=1)
        knapsack.best_load_with(0)


def _with_one_task(time_std: Fraction | None, setup: str | None = None) -> tuple[AutoEngine, Subproblem]:
    actions = {"any": Action(ActionKind.NON_DESTRUCTIVE, time=Fraction(2), time_std=time_std)}
    task, changeovers = Task("only", actions, required=True, setup=setup), {"any": {"any": Fraction(1)}}
    pool = PlanPool(Instance((task,), cycle_time=Fraction(3), changeovers=changeovers), Options())
    engine = AutoEngine(pool, threads=1)
    return engine, engine.subproblem(Aim(Metric.PROFIT))
