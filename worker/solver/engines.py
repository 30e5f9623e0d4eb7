"""The two ways to work on a stage."""

from fractions import Fraction

import numpy as np

from schemas.metrics import Metric
from worker.solver.aim import Aim, stricter
from worker.solver.deadline import Deadline
from worker.solver.mip.exact import ExactSolve
from worker.solver.scoreboard import Scoreboard
from worker.solver.search.graph import Network
from worker.solver.search.rounds import Rounds
from worker.solver.stages import Stage

# In coefficients. Past the first, CBC seldom helps within minutes; past the second, it needs gigabytes.
_USEFUL_MODEL_SIZE = 100_000
_LARGEST_MODEL_SIZE = 3_000_000


class CbcEngine:
    """The full model on CBC alone, from a quick start."""

    def __init__(self, board: Scoreboard) -> None:
        self.board = board
        self.network = Network(board.problem)
        self.rng = np.random.default_rng(board.request.options.seed)

    def start(self, deadline: Deadline) -> None:
        board = self.board
        if not board.problem.required.any():
            board.offer(board.problem.empty_layout())
        targets = {goal.metric: goal.target for goal in board.request.goals}
        for keep in ({}, targets) if targets else ({},):
            rounds = self._rounds(Aim(Metric.PROFIT, keep))
            rounds.quick(deadline)
            if board.open_stages():
                rounds.run(4, deadline)

    def improve(self, stage: Stage, deadline: Deadline) -> bool:
        """Returns whether more time could help."""
        exact = ExactSolve.of(self.board, stage)
        if exact.size <= _LARGEST_MODEL_SIZE:
            return exact.run(deadline)
        self.board.warn(
            f"This instance is beyond engine 'cbc': its model would have millions of coefficients "
            f"({self.board.problem.size:,} tasks). It was not built, and any plan is from the quick start. "
            "Use engine 'auto'."
        )
        return False

    def _rounds(self, aim: Aim) -> Rounds:
        return Rounds(self.board, self.network, aim, self.rng)


class AutoEngine(CbcEngine):
    """Beam search, and then CBC where the model is small enough to be of use."""

    def improve(self, stage: Stage, deadline: Deadline) -> bool:
        self._search(stage, 64, deadline.share(0.3))
        exact = ExactSolve.of(self.board, stage)
        if not self.board.is_settled(stage) and exact.size <= _USEFUL_MODEL_SIZE:
            exact.run(deadline.share(0.9))
        self._search(stage, 2**40, deadline)
        return True

    def _search(self, stage: Stage, widest: int, deadline: Deadline) -> None:
        rounds, width = None, 1
        while width <= widest and not deadline.passed and not self.board.is_settled(stage):
            aim = self._linear_aim(stage)
            if rounds is None or rounds.aim != aim:
                rounds = self._rounds(aim)
            rounds.run(width, deadline)
            width *= 2

    def _linear_aim(self, stage: Stage) -> Aim:
        """A cycle time is sought by fixing one, and looking for a line that keeps the other levels."""
        aim, best = self.board.aim(stage), self.board.best
        if aim.metric is not Metric.CYCLE_TIME:
            return aim
        if best is None:
            return Aim(Metric.PROFIT)
        lowest = aim.enough or Fraction(0)
        trial = best.metrics.cycle_time - (best.metrics.cycle_time - lowest) * Fraction(self.rng.uniform(0.01, 1))
        return Aim(Metric.PROFIT, stricter(aim.keep, {Metric.CYCLE_TIME: trial}))
