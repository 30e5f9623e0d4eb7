"""Improves good lines by annealing: by turns the leader, and the best that exploring has found lately."""

import time

import numpy as np

from schemas.metrics import Metric
from worker.solver.deadline import Deadline
from worker.solver.problem import LEFT_IN, Layout
from worker.solver.search.annealing import Taste, anneal
from worker.solver.tactics.campaign import Campaign
from worker.solver.tactics.explore import Explore
from worker.solver.tactics.free_beam import station_worth

_METRICS = (Metric.PROFIT, Metric.RECYCLED)  # in the order of a floor plan's totals
_MOVES_PER_SECOND = 7e6  # roughly; it only sizes the runs
_RUN_SHARE = 0.5  # of the time spent so far, for one run
_MOST_MOVES_PER_TASK = 200_000


class Polish:
    def __init__(self, campaign: Campaign, explore: Explore) -> None:
        self.campaign, self._explore = campaign, explore
        self._runs, self._spent = 0, 0.0

    def step(self, deadline: Deadline) -> bool:
        campaign, started = self.campaign, time.monotonic()
        self._runs += 1
        start = campaign.leader and campaign.leader.layout
        if self._runs % 2 and self._explore.best_find:
            start, self._explore.best_find = self._explore.best_find, None
        if start is not None and (start.station != LEFT_IN).any():
            size = campaign.problem.size
            moves = min(max(500 * size, _RUN_SHARE * self._spent * _MOVES_PER_SECOND), _MOST_MOVES_PER_TASK * size)
            self._anneal(start, round(min(moves, 0.8 * deadline.remaining * _MOVES_PER_SECOND)), deadline)
        self._spent += time.monotonic() - started
        return True

    def _anneal(self, start: Layout, moves: int, deadline: Deadline) -> None:
        campaign, problem = self.campaign, self.campaign.problem
        stations = problem.sequence(start)
        station = np.full(problem.size, LEFT_IN)
        for number, members in enumerate(stations):
            station[members] = number
        left_in = np.flatnonzero((station == LEFT_IN) & campaign.possible.any(axis=1))
        tasks = np.concatenate([*stations, left_in])
        worth = np.stack([campaign.linear[metric].per_action[tasks] for metric in _METRICS], axis=-1)

        taste = self._taste()
        usual_task = taste.gathering * float(campaign.share[tasks].max(axis=1).mean()) or taste.gathering
        # A long line holds too much order to melt and find again; a short one needs the shaking.
        hottest = usual_task * min(0.5, 30 / len(tasks)) * 10 ** campaign.rng.uniform(-1, 0)
        graph = campaign.network.graph(tasks, campaign.possible, campaign.capacity)
        found = anneal(
            graph,
            worth,
            Layout(station[tasks], start.action[tasks]),
            taste,
            (hottest, hottest / 10),
            moves,
            campaign.seed(),
            deadline,
        )
        if found is not None:
            layout = problem.empty_layout()
            layout.station[tasks], layout.action[tasks] = found
            campaign.offer_if_better(layout)

    def _taste(self) -> Taste:
        campaign, linear = self.campaign, self.campaign.linear
        exchange = np.array(
            [(campaign.objective.magnitude or 1) / (linear[metric].magnitude or 1) for metric in _METRICS]
        )
        floors = [
            campaign.floors.get(metric, -1e300) - linear[metric].constant - linear[metric].tolerance
            for metric in _METRICS
        ]
        return Taste(
            station_cost=-linear[Metric.PROFIT].per_station,
            weight=np.array([float(metric is campaign.aim.metric) for metric in _METRICS]),
            per_station=-float(campaign.aim.metric is Metric.STATIONS),
            floor=np.array(floors),
            penalty=exchange * 10 ** campaign.rng.uniform(-0.5, 1),
            gathering=station_worth(campaign, campaign.prices) * campaign.rng.choice([1, 1, 0.8]),
        )
