"""Improves good lines by annealing: by turns the leader, and the best that exploring has found lately."""

import time

import numpy as np

from worker.solver.deadline import Deadline
from worker.solver.problem import LEFT_IN, Ints, Layout, any_action
from worker.solver.search.annealing import Taste, anneal
from worker.solver.search.floor_plan import MOST_CHANGES, FloorPlan
from worker.solver.tactics.campaign import Campaign
from worker.solver.tactics.explore import Explore
from worker.solver.tactics.free_beam import station_worth

_MOVES_PER_SECOND = 7e6  # roughly; it only sizes the runs
_RUN_SHARE = 0.5  # of the time spent so far, for one run
_MOST_MOVES_PER_TASK = 200_000
_SPARE_STATIONS = 3  # at the end of today's line
_HOMING = 64


class Polish:
    def __init__(self, campaign: Campaign, explore: Explore) -> None:
        self.campaign, self._explore = campaign, explore
        self._runs, self._spent = 0, 0.0

    def step(self, deadline: Deadline) -> bool:
        campaign, started = self.campaign, time.monotonic()
        self._runs += 1
        size = campaign.problem.size
        moves = min(max(500 * size, _RUN_SHARE * self._spent * _MOVES_PER_SECOND), _MOST_MOVES_PER_TASK * size)
        if campaign.counts_moves:  # many short tries at a few moves beat one long one
            moves = min(moves, _MOST_MOVES_PER_TASK * size / 20)
        if start := self._start():
            self._anneal(*start, round(min(moves, 0.8 * deadline.remaining * _MOVES_PER_SECOND)), deadline)
        self._spent += time.monotonic() - started
        return True

    def _start(self) -> tuple[Layout, Ints] | None:
        """A line with its stations numbered from 0, and its possible tasks in a working order."""
        campaign, problem = self.campaign, self.campaign.problem
        is_possible = any_action(campaign.possible)
        turn_of_today = self._runs % 3 == 1 if campaign.counts_moves else campaign.leader is None
        if turn_of_today and problem.instance.current_plan is not None:
            return self._todays_line(), np.array(problem.working_order(is_possible), np.int64)
        start = campaign.leader and campaign.leader.layout
        if self._runs % 2 and self._explore.best_find:
            start, self._explore.best_find = self._explore.best_find, None
        if start is None or not (campaign.counts_moves or (start.station != LEFT_IN).any()):
            return None
        stations, station = problem.sequence(start), np.full(problem.size, LEFT_IN)
        for number, members in enumerate(stations):
            station[members] = number
        left_in = np.flatnonzero((station == LEFT_IN) & is_possible)
        return Layout(station, start.action), np.concatenate([*stations, left_in])

    def _todays_line(self) -> Layout:
        """As near to it as this campaign's stations allow. The walk has to mend any rule that it breaks."""
        campaign, home = self.campaign, self.campaign.problem.home
        action = np.where(campaign.possible, home, LEFT_IN - 1).argmax(axis=1)
        station = np.where(any_action(campaign.possible), home.max(axis=1), LEFT_IN)
        is_done = station != LEFT_IN
        station[is_done] = np.unique(station[is_done], return_inverse=True)[1].clip(max=campaign.most_stations - 1)
        return Layout(station, action)

    def _anneal(self, start: Layout, tasks: Ints, moves: int, deadline: Deadline) -> None:
        campaign, rng = self.campaign, self.campaign.rng
        graph = campaign.network.graph(tasks, campaign.wiring, campaign.capacity)
        scoring = campaign.scoring.of_tasks(tasks)
        scoring = scoring._replace(penalty=scoring.penalty * 10 ** rng.uniform(-0.5, 1))
        gathering = station_worth(campaign, campaign.prices) * rng.choice([1, 1, 0.8])
        usual_task = gathering * float(campaign.share[tasks].max(axis=1).mean()) or gathering
        # A long line holds too much order to melt and find again; a short one needs the shaking.
        hottest = usual_task * min(0.5, 30 / len(tasks)) * 10 ** rng.uniform(-1, 0)
        stations, homing = int(start.station.max()) + 1, 0
        if campaign.counts_moves:
            gains = np.abs(campaign.objective.per_action[tasks])
            usual_task = float(gains[gains > 0].mean()) if gains.any() else -campaign.objective.displaced or 1
            hottest, gathering = usual_task * 10 ** rng.uniform(-1.5, -0.5), gathering * rng.choice([0, 0, 0.3, 1])
            stations, homing = stations + _SPARE_STATIONS, _HOMING
        seats = max(graph.most_in_station, int(np.bincount(start.station + 1)[1:].max(initial=0))) + MOST_CHANGES
        line = FloorPlan.empty(
            scoring, min(max(1, stations), campaign.most_stations), campaign.numbered_stations, seats
        )
        taste = Taste(float(gathering), float(usual_task), homing)
        start = Layout(start.station[tasks], start.action[tasks])
        found = anneal(graph, line, start, taste, (hottest, hottest / 10), moves, campaign.seed(), deadline)
        if found is not None:
            layout = campaign.problem.empty_layout()
            layout.station[tasks], layout.action[tasks] = found
            campaign.offer_if_better(layout)
