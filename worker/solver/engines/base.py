"""What both engines do: find a first plan, and then give each stage its share of the time."""

from abc import ABC, abstractmethod

import numpy as np

from schemas.metrics import Metric
from worker.solver.aim import Aim
from worker.solver.deadline import Deadline
from worker.solver.scoreboard import Scoreboard
from worker.solver.search.graph import Network
from worker.solver.stages import Stage, time_share
from worker.solver.tactics.campaign import Campaign
from worker.solver.tactics.free_beam import greedy


class BaseEngine(ABC):
    def __init__(self, board: Scoreboard, seed: int, threads: int) -> None:
        self.board, self.threads = board, threads
        self.network = Network(board.problem)
        self.rng = np.random.default_rng(seed)
        self.targets = {goal.metric: goal.target for goal in board.request.goals}

    def campaign(self, aim: Aim) -> Campaign:
        return Campaign(self.board, self.network, aim, self.rng)

    def find_first_plan(self, deadline: Deadline) -> None:
        greedy(self.campaign(Aim(Metric.PROFIT)), Deadline(deadline.at))
        if not self.board.problem.required.any():
            self.board.offer(self.board.problem.empty_layout())

    @abstractmethod
    def run(self, deadline: Deadline) -> None:
        """Works until every stage is settled, or the time is up."""

    @abstractmethod
    def improve(self, stage: Stage, deadline: Deadline) -> bool:
        """Returns whether more time could help."""

    def work_through_stages(self, deadline: Deadline) -> None:
        """Time that later stages leave over goes to the open ones again."""
        board, more_time_helps = self.board, True
        while more_time_helps:
            more_time_helps = False
            for stage in board.stages:
                if stage in (worthwhile := board.worthwhile_stages()) and not deadline.passed:
                    board.begin(stage)
                    more_time_helps |= self.improve(stage, deadline.share(time_share(stage, worthwhile)))
