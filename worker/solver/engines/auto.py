"""`engine: auto`: turns each aim into subproblems, which every method works on."""

from dataclasses import replace
from functools import partial

import numpy as np

from schemas.inputs.layout import Layout
from worker.solver.aims.aim import Aim, Levels
from worker.solver.engines.base import BaseEngine, Work
from worker.solver.engines.helpers import helper_processes
from worker.solver.engines.straight_line import StraightLine, StraightRelative
from worker.solver.methods.portfolio import FEW_TASKS, Portfolio
from worker.solver.methods.shares import HELPER_SHARES, SHARES
from worker.solver.methods.subproblem import Subproblem
from worker.solver.pool.plan_pool import PlanPool
from worker.solver.runtime.deadline import Deadline

_PORTFOLIOS_KEPT = 3
_ALL_TARGETS_SHARE = 0.3
_HANDOVER_SECONDS = 0.05  # helpers stop this much earlier, so that their last plans are in time


class AutoEngine(BaseEngine):
    def __init__(self, pool: PlanPool, threads: int) -> None:
        super().__init__(pool, threads)
        self._portfolios: list[Portfolio] = []
        self._shares, self._straight = SHARES, StraightRelative(pool)

    def _run_from_the_first_plan(self, work: Work, deadline: Deadline) -> None:
        helpers = self.threads - 1 if self.pool.problem.size > FEW_TASKS else 0
        with helper_processes(self.pool, helpers, partial(self._help, work, deadline), deadline):
            super()._run_from_the_first_plan(work, deadline)

    def _help(self, work: Work, deadline: Deadline, number: int) -> None:
        self._shares, self.rng = HELPER_SHARES, np.random.default_rng([number, self.pool.options.seed])
        super()._run_from_the_first_plan(work, replace(deadline, at=deadline.at - _HANDOVER_SECONDS))

    def try_all_targets(self, targets: Levels, deadline: Deadline) -> None:
        if len(targets) > 1:
            self.improve(self.pool.reaching(targets), deadline.share(_ALL_TARGETS_SHARE))

    def improve(self, aim: Aim, deadline: Deadline) -> bool:
        self._improve_by_subproblems(aim, deadline)
        return True

    def _work_on(self, aim: Aim, deadline: Deadline) -> Subproblem:
        """Takes up where an earlier portfolio of the same aim left off."""
        earlier = [portfolio for portfolio in self._portfolios if portfolio.subproblem.aim == aim]
        portfolio = earlier[0] if earlier else self._new_portfolio(self.subproblem(aim))
        self._portfolios = [portfolio, *(other for other in self._portfolios if other is not portfolio)][
            :_PORTFOLIOS_KEPT
        ]
        portfolio.run(deadline)
        return portfolio.subproblem

    def _new_portfolio(self, subproblem: Subproblem) -> Portfolio:
        is_u_line = self.pool.problem.layout is Layout.U
        more = {"straight_line": partial(StraightLine, subproblem, self._straight)} if is_u_line else {}
        return Portfolio(subproblem, self._shares, more)
