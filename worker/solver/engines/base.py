"""What both engines do: find a first plan, and then answer the aims that an analysis sets."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from schemas.inputs.metric import Metric
from worker.solver.aims.aim import Aim, Levels
from worker.solver.engines.cycle_bisection import shorten_cycle_time
from worker.solver.engines.cycle_sweep import CycleSweep, blend_with_cycle_time
from worker.solver.methods.free_beam import greedy
from worker.solver.methods.subproblem import Subproblem
from worker.solver.pool.plan_pool import PlanPool
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.graph_builder import GraphBuilder

Work = Callable[[Deadline], None]


class BaseEngine(ABC):
    def __init__(self, pool: PlanPool, threads: int) -> None:
        self.pool, self.threads = pool, threads
        self.graphs = GraphBuilder(pool.problem)
        self.rng = np.random.default_rng(pool.options.seed)
        self.shortest_turn = 0.1 + pool.problem.size / 2000  # seconds; a shorter turn would be spent on setting up
        self._usual_turn, self.has_many_aims = pool.options.time_limit, False

    def expect_turns(self, count: int) -> None:
        """Says that the time will be split into this many turns, so that no method is set up too large for one."""
        self._usual_turn, self.has_many_aims = self.pool.options.time_limit / count, count > 1

    def subproblem(self, aim: Aim) -> Subproblem:
        return Subproblem(self.pool, self.graphs, aim, self.rng, self._usual_turn)

    def run(self, work: Work, deadline: Deadline) -> None:
        """Does the work once there is a plan."""
        self.find_a_first_plan(Deadline(deadline.at))
        self._run_from_the_first_plan(work, deadline)

    def find_a_first_plan(self, deadline: Deadline) -> None:
        greedy(self.subproblem(Aim(Metric.PROFIT)), deadline)

    def _run_from_the_first_plan(self, work: Work, deadline: Deadline) -> None:
        pool, more_time_helps = self.pool, True
        while more_time_helps and not (pool.latest or pool.is_infeasible or deadline.passed):
            more_time_helps = self.improve(pool.reaching({}), deadline)
        if pool.latest:
            work(deadline)

    @abstractmethod
    def try_all_targets(self, targets: Levels, deadline: Deadline) -> None:
        """Spends a part of the time on a plan that meets them all, which would settle every goal at once."""

    @abstractmethod
    def improve(self, aim: Aim, deadline: Deadline) -> bool:
        """Works until the aim is answered or the time is up. Returns False if more time could not help."""

    def _improve_by_subproblems(self, aim: Aim, deadline: Deadline) -> None:
        """A subproblem has one cycle time, so an aim in which that can vary takes many."""
        seconds = min(self.shortest_turn, deadline.remaining / 6)
        if aim.metric is Metric.CYCLE_TIME:
            shorten_cycle_time(self.pool, aim, self._improve_by_subproblems, seconds, deadline)
        elif blend := blend_with_cycle_time(aim):
            CycleSweep(self.pool, aim, blend, self._work_on).run(seconds, deadline)
        else:
            self._work_on(aim, deadline)

    @abstractmethod
    def _work_on(self, aim: Aim, deadline: Deadline) -> Subproblem:
        """For an aim with one cycle time."""
