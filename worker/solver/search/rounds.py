"""Beam searches for one aim, each wider than the last."""

import math

import numpy as np

from schemas.metrics import Metric, Metrics
from worker.solver.aim import Aim
from worker.solver.bounds.relaxation import Prices, Relaxation
from worker.solver.deadline import Deadline
from worker.solver.scoreboard import Scoreboard
from worker.solver.search.beam import beam_search
from worker.solver.search.graph import Network
from worker.solver.search.guide import guide_for
from worker.solver.search.state import Effort

_MOST_KEPT_STEPS = 4_000_000  # width times tasks, which is what memory grows with


class Rounds:
    def __init__(self, board: Scoreboard, network: Network, aim: Aim, rng: np.random.Generator) -> None:
        self.board, self.network, self.aim, self.rng = board, network, aim, rng
        self.problem = board.problem
        self.relaxation = Relaxation(self.problem, self.problem.capacity(aim.keep))
        self.most_stations = self.problem.most_stations(aim.keep)
        self.floors = {
            metric: float(aim.keep[metric]) for metric in (Metric.PROFIT, Metric.RECYCLED) if metric in aim.keep
        }
        self.margins = dict.fromkeys(self.floors, 0.0)
        self.valid: Prices | None = None

    def quick(self, deadline: Deadline) -> None:
        """One greedy pass, which needs no CBC."""
        prices = self.relaxation.unlinked_prices(self.problem.linear[self.aim.metric], self.most_stations)
        self.board.prove_roughly(self.aim, prices.bound)
        self._search(prices, prices, Effort(1, 20, 1), deadline)

    def run(self, width: int, deadline: Deadline) -> None:
        if self.valid is None:
            self.valid = self._prices(self.floors, deadline)
            self.board.prove_roughly(self.aim, self.valid.bound)
        steering = self.valid
        if any(self.margins.values()):
            steering = self._prices(
                {metric: floor + self.margins[metric] for metric, floor in self.floors.items()}, deadline
            )
        width = min(width, _MOST_KEPT_STEPS // self.problem.size)
        if found := self._search(self.valid, steering, Effort(width, 100, 3), deadline):
            # The relaxation loses nothing to idle time, so it must aim above a floor to steer onto it.
            for metric, floor in self.floors.items():
                self.margins[metric] = max(0.0, self.margins[metric] + floor - float(found[metric]))

    def _prices(self, floors: dict[Metric, float], deadline: Deadline) -> Prices:
        return self.relaxation.prices(self.problem.linear[self.aim.metric], floors, self.most_stations, deadline)

    def _search(self, valid: Prices, steering: Prices, effort: Effort, deadline: Deadline) -> Metrics | None:
        tasks, guide = guide_for(self.relaxation, self.aim, valid, steering, self.rng)
        if not len(tasks) or self.problem.required.sum() > self.problem.required[tasks].sum():
            return None
        graph = self.network.graph(tasks, self.relaxation.possible, self.relaxation.capacity)
        found = beam_search(graph, guide, effort, (math.inf, -math.inf), int(self.rng.integers(2**62)), deadline)
        if found is None:
            return None
        layout = self.problem.empty_layout()
        layout.station[tasks], layout.action[tasks] = found
        return self.board.offer(layout)
