"""`engine: auto`: turns each aim into subproblems, which every method works on."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from schemas.inputs.layout import Layout
from worker.solver.aims.aim import Aim, Levels
from worker.solver.engines.base import BaseEngine, Work
from worker.solver.engines.by_product import ByProduct
from worker.solver.engines.exposure_trial import ExposureTrial
from worker.solver.engines.helpers import helper_processes
from worker.solver.engines.straight_line import StraightLine, StraightRelative
from worker.solver.methods.portfolio import FEW_TASKS, Maker, Portfolio
from worker.solver.methods.shares import Role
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
        self._straight, self._process = StraightRelative(pool), 0

    def _run_from_the_first_plan(self, work: Work, deadline: Deadline) -> None:
        helpers = self.threads - 1 if self.pool.problem.size > FEW_TASKS else 0
        with helper_processes(self.pool, helpers, partial(self._help, work, deadline), deadline):
            super()._run_from_the_first_plan(work, deadline)

    def _help(self, work: Work, deadline: Deadline, number: int) -> None:
        self._process, self.rng = number, np.random.default_rng([number, self.pool.options.seed])
        super()._run_from_the_first_plan(work, replace(deadline, at=deadline.at - _HANDOVER_SECONDS))

    def try_all_targets(self, targets: Levels, deadline: Deadline) -> None:
        if len(targets) > 1:
            self.improve(self.pool.reaching(targets), deadline.share(_ALL_TARGETS_SHARE))

    def improve(self, aim: Aim, deadline: Deadline) -> bool:
        self._improve_by_subproblems(aim, deadline)
        return not any(
            each.subproblem.aim == aim and each.is_exhausted for each in self._portfolios
        ) or self.pool.is_answered(aim)

    def _work_on(self, aim: Aim, deadline: Deadline) -> Subproblem:
        """Takes up where an earlier portfolio of the same aim left off."""
        earlier = [portfolio for portfolio in self._portfolios if portfolio.subproblem.aim == aim]
        portfolio = earlier[0] if earlier else self._new_portfolio(self.subproblem(aim))
        self._portfolios = [portfolio, *(other for other in self._portfolios if other is not portfolio)][
            :_PORTFOLIOS_KEPT
        ]
        portfolio.run(deadline.unless(self._watch_for_an_answer(aim)) if self.pool.exchange else deadline)
        return portfolio.subproblem

    def _watch_for_an_answer(self, aim: Aim) -> Callable[[], bool]:
        """Lets even a long step end as soon as another process has answered the aim."""
        pool, is_answered = self.pool, lru_cache(1)(lambda _updates: self.pool.is_answered(aim))

        def has_been_answered() -> bool:
            if pool.exchange:
                pool.exchange.receive()
            return is_answered(pool.updates)

        return has_been_answered

    def _role(self) -> Role:
        """In an analysis of many aims, the processes work on different ones, so they cannot divide the methods."""
        if self.pool.exchange and not self.has_many_aims and self._process < 2:
            return Role.MAIN_METHOD if self._process == 0 else Role.OTHER_METHODS
        return Role.HEURISTICS if self._process else Role.ALL_METHODS

    def _new_portfolio(self, subproblem: Subproblem) -> Portfolio:
        more: dict[str, Maker] = {"by_product": (ByProduct, ())}
        if self.pool.problem.layout is Layout.U:
            more["straight_line"] = StraightLine, (self._straight,)
        if ExposureTrial.suits(subproblem):
            more["exposure_trial"] = ExposureTrial, ()
        return Portfolio(subproblem, more, self._role())
