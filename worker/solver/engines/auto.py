"""`engine: auto`: turns each aim into campaigns, which every tactic works on."""

from dataclasses import replace
from functools import partial

import numpy as np

from schemas.inputs.metric import Metric
from worker.solver.aim import Aim, Levels, stricter
from worker.solver.crew import crew
from worker.solver.deadline import Deadline
from worker.solver.engines.base import BaseEngine, Work
from worker.solver.engines.cycle_sweep import CycleSweep, blend_with_cycle_time
from worker.solver.scoreboard import Scoreboard
from worker.solver.tactics.campaign import Campaign
from worker.solver.tactics.pursuit import FEW_TASKS, HELPER_SHARES, SHARES, Pursuit

_PURSUITS_KEPT = 3
_ALL_TARGETS_SHARE = 0.3
_HANDOVER_SECONDS = 0.05  # helpers stop this much earlier, so that their last plans are in time


class AutoEngine(BaseEngine):
    def __init__(self, board: Scoreboard, threads: int) -> None:
        super().__init__(board, threads)
        self._pursuits: list[Pursuit] = []
        self._shares = SHARES

    def _run_from_the_first_plan(self, work: Work, deadline: Deadline) -> None:
        helpers = self.threads - 1 if self.board.problem.size > FEW_TASKS else 0
        with crew(self.board, helpers, partial(self._help, work, deadline), deadline):
            super()._run_from_the_first_plan(work, deadline)

    def _help(self, work: Work, deadline: Deadline, number: int) -> None:
        self._shares, self.rng = HELPER_SHARES, np.random.default_rng([number, self.board.options.seed])
        super()._run_from_the_first_plan(work, replace(deadline, at=deadline.at - _HANDOVER_SECONDS))

    def try_all_targets(self, targets: Levels, deadline: Deadline) -> None:
        if len(targets) > 1:
            self.improve(self.board.reaching(targets), deadline.share(_ALL_TARGETS_SHARE))

    def improve(self, aim: Aim, deadline: Deadline) -> bool:
        if aim.metric is Metric.CYCLE_TIME:
            self._shorten_cycle_time(aim, deadline)
        elif blend := blend_with_cycle_time(aim):
            CycleSweep(self.board, aim, blend, self._pursue).run(self._first_trial(deadline), deadline)
        else:
            self._pursue(aim, deadline)
        return True

    def _pursue(self, aim: Aim, deadline: Deadline) -> Campaign:
        """Takes up where an earlier pursuit of the same aim left off."""
        earlier = [pursuit for pursuit in self._pursuits if pursuit.campaign.aim == aim]
        pursuit = earlier[0] if earlier else Pursuit(self.campaign(aim), self._shares)
        self._pursuits = [pursuit, *(other for other in self._pursuits if other is not pursuit)][:_PURSUITS_KEPT]
        pursuit.run(deadline)
        return pursuit.campaign

    def _first_trial(self, deadline: Deadline) -> float:
        return min(self.shortest_turn, deadline.remaining / 6)

    def _shorten_cycle_time(self, aim: Aim, deadline: Deadline) -> None:
        """Bisects on the cycle time. Only a refuted trial is a proof, so the others are tried again for longer."""
        board, tick, seconds = self.board, self.board.problem.instance.tick, self._first_trial(deadline)
        low, trials = self._least_cycle_time(aim), 0
        while not board.is_answered(aim) and not deadline.passed:
            best = board.best_for(aim)
            high = int(best.metrics[Metric.CYCLE_TIME] / tick) - 1 if best else board.problem.capacity(aim.keep)
            if low > high:
                low, seconds = min(high, self._least_cycle_time(aim)), 2 * seconds
            # Every third trial is just under the best plan's, since refuting that one ends the stage.
            trial = high if trials % 3 == 2 else low if not trials and aim.enough else (low + high) // 2
            trials += 1
            reaching = board.reaching(stricter(aim.keep, {Metric.CYCLE_TIME: trial * tick}))
            self.improve(reaching, deadline.within(seconds))
            if not board.best_for(reaching):
                low = trial + 1
            if board.is_refuted(reaching):
                board.prove(aim, (trial + 1) * tick)
                if not best and trial == high:
                    board.refute(aim)

    def _least_cycle_time(self, aim: Aim) -> int:
        """In ticks: the least that is worth trying."""
        return int(max(aim.enough or 0, self.board.bound(aim) or 0) / self.board.problem.instance.tick)
