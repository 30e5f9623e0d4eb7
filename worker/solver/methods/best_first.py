"""Classic line balancing: every task is done, so only the number of stations is open. It is searched from both ends."""

import time

import numpy as np

from worker.solver.bounds.sizes import station_shares
from worker.solver.methods.classic_line import USUAL_LIKING, fixed_tasks
from worker.solver.methods.fewest_stations import FIXED_WORK, prove_at_least
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.arrays import Ints
from worker.solver.problem.properties import Property
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.best_first import ENDING, HAS_DROPPED, MOST_STATIONS, FixedTasks, Search, advance

_TURN_SECONDS = 0.02


class BestFirst:
    needs = Property.ONLY_TIMES_AND_LINKS | FIXED_WORK

    def __init__(self, subproblem: Subproblem, ends: tuple[bool, ...] = (False, True)) -> None:
        """It searches from these ends by turns, each given as whether it is backwards."""
        self.subproblem, self._ends, self._turns = subproblem, ends, 0
        self._time = subproblem.beam_spec.time.min(axis=1)
        self._searches: dict[bool, tuple[Ints, FixedTasks, Search]] = {}
        self._most_stations = subproblem.most_positions

    def step(self, deadline: Deadline) -> bool:
        self._turns += 1
        return self.search_from(self._ends[(self._turns - 1) % len(self._ends)], deadline)

    def search_from(self, backwards: bool, deadline: Deadline) -> bool:
        """Takes one turn from one end of the line, and returns whether another could help."""
        subproblem = self.subproblem
        if subproblem.incumbent:
            self._most_stations = min(self._most_stations, len(subproblem.incumbent.found.plan) - 1)
        if backwards not in self._searches or self._searches[backwards][2].is_full:
            self._searches.pop(backwards, None)
            self._searches[backwards] = self._start(backwards)
        order, tasks, search = self._searches[backwards]
        search.cursor[MOST_STATIONS], ends = self._most_stations, time.monotonic() + _TURN_SECONDS
        while time.monotonic() < ends and not (deadline.passed or search.is_full or subproblem.is_over):
            ending, is_finished = search.cursor[ENDING], advance(tasks, search)
            if search.cursor[ENDING] != ending:
                self._offer(order, search, backwards)
            elif is_finished:
                if not search.cursor[HAS_DROPPED]:
                    prove_at_least(subproblem, self._most_stations + 1)
                return False
        return True

    def _offer(self, order: Ints, search: Search, backwards: bool) -> None:
        station, subproblem = search.stations_of_the_ending(), self.subproblem
        self._most_stations = int(station.max())
        place, action = (
            2 * (station.max() - station if backwards else station),
            subproblem.beam_spec.time.argmin(axis=1),
        )
        subproblem.offer_if_better(subproblem.plan_from(order, place, action[order]))

    def _start(self, backwards: bool) -> tuple[Ints, FixedTasks, Search]:
        """Each new start has its own liking for long tasks."""
        subproblem, problem, capacity = self.subproblem, self.subproblem.problem, self.subproblem.capacity
        follows, sizes = problem.follows, station_shares(self._time, capacity)
        liking = USUAL_LIKING * (10 ** subproblem.rng.uniform(-1, 1) if self._turns > len(self._ends) else 1)
        order, tasks = fixed_tasks(
            self._time, np.column_stack(sizes), problem.zone, follows.T if backwards else follows, capacity, liking
        )
        return order, tasks, Search.start(tasks, self._most_stations)
