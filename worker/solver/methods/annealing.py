"""Improves good plans by annealing: by turns the incumbent, and the best that exploring has found lately."""

import time

import numpy as np

from worker.solver.methods.free_beam import station_price
from worker.solver.methods.randomized_beam import RandomizedBeam
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.arrays import LEFT_IN, Ints, PlanArrays
from worker.solver.problem.task_graph import any_action
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.annealing.anneal import Weights, anneal
from worker.solver.search.annealing.editable_plan import MOST_CHANGES, EditablePlan

_MOVES_PER_SECOND = 7e6  # roughly; it only sizes the runs
_RUN_SHARE = 0.5  # of the time spent so far, for one run
_MOST_MOVES_PER_TASK = 200_000
_SPARE_STATIONS = 3  # at the end of today's plan
_HOMING = 64


class Annealing:
    def __init__(self, subproblem: Subproblem, beam: RandomizedBeam) -> None:
        self.subproblem, self._beam = subproblem, beam
        self._runs, self._spent = 0, 0.0

    def step(self, deadline: Deadline) -> bool:
        subproblem, started = self.subproblem, time.monotonic()
        self._runs += 1
        size = subproblem.problem.size
        moves = min(max(500 * size, _RUN_SHARE * self._spent * _MOVES_PER_SECOND), _MOST_MOVES_PER_TASK * size)
        if subproblem.counts_moves:  # many short tries at a few moves beat one long one
            moves = min(moves, _MOST_MOVES_PER_TASK * size / 20)
        if start := self._start():
            self._anneal(*start, round(min(moves, 0.8 * deadline.remaining * _MOVES_PER_SECOND)), deadline)
        self._spent += time.monotonic() - started
        return True

    def _start(self) -> tuple[PlanArrays, Ints] | None:
        """A plan with its stations numbered from 0, and its possible tasks in a working order."""
        subproblem, problem = self.subproblem, self.subproblem.problem
        is_possible = any_action(subproblem.possible)
        turn_of_today = self._runs % 3 == 1 if subproblem.counts_moves else subproblem.incumbent is None
        if turn_of_today and problem.instance.current_plan is not None:
            return self._current_plan(), np.array(problem.working_order(is_possible), np.int64)
        start = subproblem.incumbent and subproblem.incumbent.arrays
        if self._runs % 2 and self._beam.recent_best:
            start, self._beam.recent_best = self._beam.recent_best, None
        if start is None or not (subproblem.counts_moves or (start.station != LEFT_IN).any()):
            return None
        stations, station = problem.sequence(start), np.full(problem.size, LEFT_IN)
        for number, members in enumerate(stations):
            station[members] = number
        left_in = np.flatnonzero((station == LEFT_IN) & is_possible)
        return PlanArrays(station, start.action), np.concatenate([*stations, left_in])

    def _current_plan(self) -> PlanArrays:
        """As near to it as this subproblem's stations allow. The walk has to mend any rule that it breaks."""
        subproblem, station_today = self.subproblem, self.subproblem.problem.station_today
        action = np.where(subproblem.possible, station_today, LEFT_IN - 1).argmax(axis=1)
        station = np.where(any_action(subproblem.possible), station_today.max(axis=1), LEFT_IN)
        is_done = station != LEFT_IN
        station[is_done] = np.unique(station[is_done], return_inverse=True)[1].clip(max=subproblem.most_stations - 1)
        return PlanArrays(station, action)

    def _anneal(self, start: PlanArrays, tasks: Ints, moves: int, deadline: Deadline) -> None:
        subproblem, rng = self.subproblem, self.subproblem.rng
        graph = subproblem.network.graph(tasks, subproblem.spec, subproblem.capacity)
        scoring = subproblem.scoring.of_tasks(tasks)
        scoring = scoring._replace(penalty=scoring.penalty * 10 ** rng.uniform(-0.5, 1))
        gathering = station_price(subproblem, subproblem.prices) * rng.choice([1, 1, 0.8])
        usual_task = gathering * float(subproblem.share[tasks].max(axis=1).mean()) or gathering
        # A long plan holds too much order to melt and find again; a short one needs the shaking.
        hottest = usual_task * min(0.5, 30 / len(tasks)) * 10 ** rng.uniform(-1, 0)
        stations, homing = int(start.station.max()) + 1, 0
        if subproblem.counts_moves:
            gains = np.abs(subproblem.objective.per_action[tasks])
            usual_task = float(gains[gains > 0].mean()) if gains.any() else -subproblem.objective.displaced or 1
            hottest, gathering = usual_task * 10 ** rng.uniform(-1.5, -0.5), gathering * rng.choice([0, 0, 0.3, 1])
            stations, homing = stations + _SPARE_STATIONS, _HOMING
        most_tasks = max(graph.most_in_station, int(np.bincount(start.station + 1)[1:].max(initial=0))) + MOST_CHANGES
        plan = EditablePlan.empty(
            scoring, min(max(1, stations), subproblem.most_stations), subproblem.numbered_stations, most_tasks
        )
        weights = Weights(float(gathering), float(usual_task), homing)
        start = PlanArrays(start.station[tasks], start.action[tasks])
        found = anneal(graph, plan, start, weights, (hottest, hottest / 10), moves, subproblem.seed(), deadline)
        if found is not None:
            arrays = subproblem.problem.empty_plan()
            arrays.station[tasks], arrays.action[tasks] = found
            subproblem.offer_if_better(arrays)
