"""`engine: auto`: turns each aim into subproblems, which every method works on."""

from dataclasses import replace
from functools import partial

import numpy as np

from schemas.inputs.metric import Metric
from worker.solver.aims.aim import Aim, Levels, stricter
from worker.solver.engines.base import BaseEngine, Work
from worker.solver.engines.cycle_sweep import CycleSweep, blend_with_cycle_time
from worker.solver.engines.helpers import helper_processes
from worker.solver.methods.portfolio import FEW_TASKS, HELPER_SHARES, SHARES, Portfolio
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
        self._shares = SHARES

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
        if aim.metric is Metric.CYCLE_TIME:
            self._shorten_cycle_time(aim, deadline)
        elif blend := blend_with_cycle_time(aim):
            CycleSweep(self.pool, aim, blend, self._run_portfolio).run(self._first_trial(deadline), deadline)
        else:
            self._run_portfolio(aim, deadline)
        return True

    def _run_portfolio(self, aim: Aim, deadline: Deadline) -> Subproblem:
        """Takes up where an earlier portfolio of the same aim left off."""
        earlier = [portfolio for portfolio in self._portfolios if portfolio.subproblem.aim == aim]
        portfolio = earlier[0] if earlier else Portfolio(self.subproblem(aim), self._shares)
        self._portfolios = [portfolio, *(other for other in self._portfolios if other is not portfolio)][
            :_PORTFOLIOS_KEPT
        ]
        portfolio.run(deadline)
        return portfolio.subproblem

    def _first_trial(self, deadline: Deadline) -> float:
        return min(self.shortest_turn, deadline.remaining / 6)

    def _shorten_cycle_time(self, aim: Aim, deadline: Deadline) -> None:
        """Bisects on the cycle time. Only a refuted trial is a proof, so the others are tried again for longer."""
        pool, tick, seconds = self.pool, self.pool.problem.instance.tick, self._first_trial(deadline)
        low, trials = self._least_cycle_time(aim), 0
        while not pool.is_answered(aim) and not deadline.passed:
            best = pool.best_for(aim)
            high = int(best.metrics[Metric.CYCLE_TIME] / tick) - 1 if best else pool.problem.capacity(aim.keep)
            if low > high:
                low, seconds = min(high, self._least_cycle_time(aim)), 2 * seconds
            # Every third trial is just under the best plan's, since refuting that one ends the stage.
            trial = high if trials % 3 == 2 else low if not trials and aim.enough else (low + high) // 2
            trials += 1
            reaching = pool.reaching(stricter(aim.keep, {Metric.CYCLE_TIME: trial * tick}))
            self.improve(reaching, deadline.within(seconds))
            if not pool.best_for(reaching):
                low = trial + 1
            if pool.is_refuted(reaching):
                pool.prove(aim, (trial + 1) * tick)
                if not best and trial == high:
                    pool.refute(aim)

    def _least_cycle_time(self, aim: Aim) -> int:
        """The least cycle time that is worth trying, in ticks."""
        return int(max(aim.enough or 0, self.pool.bound(aim) or 0) / self.pool.problem.instance.tick)
