"""`engine: auto`: turns each stage into campaigns, which every tactic works on."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from schemas.metrics import Metric
from worker.solver.aim import Aim, Levels, stricter
from worker.solver.bounds.conflicts import too_few_stations
from worker.solver.crew import crew
from worker.solver.deadline import Deadline
from worker.solver.engines.base import BaseEngine
from worker.solver.scoreboard import Scoreboard
from worker.solver.stages import Stage
from worker.solver.tactics.campaign import Campaign
from worker.solver.tactics.pursuit import FEW_TASKS, HELPER_SHARES, SHARES, Pursuit

_PURSUITS_KEPT = 3
_ALL_TARGETS_SHARE = 0.3
_HANDOVER_SECONDS = 0.05  # helpers stop this much earlier, so that their last plans are in time


class AutoEngine(BaseEngine):
    def __init__(self, board: Scoreboard, seed: int, threads: int) -> None:
        super().__init__(board, seed, threads)
        self._pursuits: list[Pursuit] = []
        self._shares = SHARES

    def run(self, deadline: Deadline) -> None:
        helpers = self.threads - 1 if self.board.problem.size > FEW_TASKS else 0
        with crew(self.board, helpers, partial(self._help, deadline), deadline):
            self._work(deadline)

    def _help(self, deadline: Deadline, number: int) -> None:
        self._shares, self.rng = HELPER_SHARES, np.random.default_rng([number, self.board.request.options.seed])
        self._work(replace(deadline, at=deadline.at - _HANDOVER_SECONDS))

    def _work(self, deadline: Deadline) -> None:
        if len(self.targets) > 1:  # a plan that meets them all settles every goal at once
            self._reach(self.targets, deadline.share(_ALL_TARGETS_SHARE))
        self.work_through_stages(deadline)

    def improve(self, stage: Stage, deadline: Deadline) -> bool:
        board = self.board
        if board.best is None:
            if self._reach({}, deadline).is_refuted:
                board.prove_infeasible(too_few_stations(board.problem))
        elif stage.metric is Metric.CYCLE_TIME:
            self._shorten_cycle_time(stage, deadline)
        else:
            self._pursue(board.aim(stage), deadline)
        return True

    def _pursue(self, aim: Aim, deadline: Deadline) -> Campaign:
        """Takes up where an earlier pursuit of the same aim left off."""
        earlier = [pursuit for pursuit in self._pursuits if pursuit.campaign.aim == aim]
        pursuit = earlier[0] if earlier else Pursuit(self.campaign(aim), self._shares)
        self._pursuits = [pursuit, *(other for other in self._pursuits if other is not pursuit)][:_PURSUITS_KEPT]
        pursuit.run(deadline)
        return pursuit.campaign

    def _reach(self, levels: Levels, deadline: Deadline) -> Campaign:
        """Looks for any plan that reaches all these levels."""
        levels = stricter(levels, {Metric.STATIONS: Fraction(self.board.problem.most_stations(levels))})
        metric = next(metric for metric in (Metric.PROFIT, Metric.RECYCLED, Metric.STATIONS) if metric in levels)
        return self._pursue(Aim(metric, levels, enough=levels[metric]), deadline)

    def _shorten_cycle_time(self, stage: Stage, deadline: Deadline) -> None:
        """Bisects on the cycle time. Only a refuted trial is a proof, so the others are tried again for longer."""
        board, aim, tick = self.board, self.board.aim(stage), self.board.problem.instance.tick
        seconds = min(0.1 + board.problem.size / 2000, deadline.remaining / 6)
        low, trials = self._least_cycle_time(aim), 0
        while board.best and board.aim(stage) == aim and stage in board.worthwhile_stages() and not deadline.passed:
            high = int(board.best.metrics.cycle_time / tick) - 1
            if low > high:
                low, seconds = self._least_cycle_time(aim), 2 * seconds
            # Every third trial is just under the best plan's, since refuting that one ends the stage.
            trial = high if trials % 3 == 2 else low if not trials and aim.enough else (low + high) // 2
            trials += 1
            campaign = self._reach(stricter(aim.keep, {Metric.CYCLE_TIME: trial * tick}), deadline.within(seconds))
            if campaign.is_refuted:
                board.prove(aim, (trial + 1) * tick)
            if board.best.metrics.cycle_time > trial * tick:
                low = trial + 1

    def _least_cycle_time(self, aim: Aim) -> int:
        """In ticks: the least that is worth trying."""
        return int(max(aim.enough or 0, self.board.bound(aim) or 0) / self.board.problem.instance.tick)
