"""What both engines do: find a first plan, and then answer the aims that an analysis sets."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from schemas.inputs.metric import Metric
from worker.solver.aim import Aim, Levels
from worker.solver.deadline import Deadline
from worker.solver.scoreboard import Scoreboard
from worker.solver.search.graph import Network
from worker.solver.tactics.campaign import Campaign
from worker.solver.tactics.free_beam import greedy

Work = Callable[[Deadline], None]


class BaseEngine(ABC):
    def __init__(self, board: Scoreboard, threads: int) -> None:
        self.board, self.threads = board, threads
        self.network = Network(board.problem)
        self.rng = np.random.default_rng(board.options.seed)
        self.shortest_turn = 0.1 + board.problem.size / 2000  # seconds; less goes on setting up
        self._usual_turn = board.options.time_limit

    def expect_turns(self, count: int) -> None:
        """So that it sets up nothing too large for one of them."""
        self._usual_turn = self.board.options.time_limit / count

    def campaign(self, aim: Aim) -> Campaign:
        return Campaign(self.board, self.network, aim, self.rng, self._usual_turn)

    def run(self, work: Work, deadline: Deadline) -> None:
        """Does the work once there is a plan."""
        greedy(self.campaign(Aim(Metric.PROFIT)), Deadline(deadline.at))
        self._run_from_the_first_plan(work, deadline)

    def _run_from_the_first_plan(self, work: Work, deadline: Deadline) -> None:
        board, more_time_helps = self.board, True
        while more_time_helps and not (board.latest or board.is_infeasible or deadline.passed):
            more_time_helps = self.improve(board.reaching({}), deadline)
        if board.latest:
            work(deadline)

    @abstractmethod
    def try_all_targets(self, targets: Levels, deadline: Deadline) -> None:
        """Spends a part of the time on a plan that meets them all, which would settle every goal at once."""

    @abstractmethod
    def improve(self, aim: Aim, deadline: Deadline) -> bool:
        """Works until the aim is answered or the time is up. Returns False if more time could not help."""
