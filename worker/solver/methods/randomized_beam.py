"""Finds good lines: many narrow beam searches, each with a variation of the best parameters so far."""

import time

import numpy as np

from worker.solver.methods.beam_parameters import BeamParameters
from worker.solver.methods.free_beam import search_freely, station_price, steering_objective
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.arrays import ANY_STATION, LEFT_IN, PlanArrays
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.beam.state import Effort

_RUN_SHARE = 0.02  # of the time spent so far, for one run
_FORGETTING = 0.01  # of the gap to the bound
_MANY_LIMITS = 0.25  # of the tasks have a latest station
_WIDE_EVERY, _WIDE_FACTOR = 30, 15


class RandomizedBeam:
    def __init__(self, subproblem: Subproblem) -> None:
        self.subproblem = subproblem
        self.parameters = BeamParameters(
            by_due_date=bool(np.mean(subproblem.problem.rules.latest < ANY_STATION) > _MANY_LIMITS)
        )
        self.recent_best: PlanArrays | None = None  # since it was last taken away to be polished
        self._standing: tuple[float, ...] = (-np.inf,)
        self._margins = dict.fromkeys(subproblem.floors, 0.0)
        self._width, self._runs, self._spent = 3.0, 0, 0.0

    def step(self, deadline: Deadline) -> bool:
        subproblem, started = self.subproblem, time.monotonic()
        self._runs += 1
        is_wide = self._runs % _WIDE_EVERY == 0
        parameters = self.parameters if is_wide or self._runs == 1 else self.parameters.varied(subproblem)
        found = self._run(parameters, self._width * (_WIDE_FACTOR if is_wide else 1), deadline)
        seconds = time.monotonic() - started
        self._spent += seconds
        if not is_wide:
            growth = 1.15 if seconds < _RUN_SHARE * self._spent else 0.9
            self._width = min(subproblem.widest, max(2.0, self._width * growth))
        if found is None:
            self.parameters = self.parameters if self._standing[0] > -np.inf else parameters
            return True

        standing = (*subproblem.standing(found), -self._lightest_load(found))
        if not is_wide:
            self._judge(parameters, standing)
        if self.recent_best is None or standing[:2] > subproblem.standing(self.recent_best):
            self.recent_best = found
        # The relaxation loses nothing to idle time, so it must aim past a floor to steer onto it.
        for metric, floor in subproblem.floors.items():
            miss = floor - subproblem.estimate(found, metric)
            self._margins[metric] = max(0.0, 0.9 * self._margins[metric] + 0.7 * miss)
        return True

    def _judge(self, parameters: BeamParameters, standing: tuple[float, ...]) -> None:
        """The score to beat sinks a little with each failure, so that one lucky run does not end the tuning."""
        if standing >= self._standing:
            self.parameters, self._standing = parameters, standing
        else:
            deficit, value, lightest = self._standing
            lowered = value - _FORGETTING * max(0.0, self.subproblem.prices.bound - value)
            self._standing = (deficit, lowered if value - lowered > self.subproblem.least_gain else value, lightest)

    def _run(self, parameters: BeamParameters, width: float, deadline: Deadline) -> PlanArrays | None:
        subproblem = self.subproblem
        penalty_in_stations = parameters.idle_penalty(subproblem)
        idle_penalty = station_price(subproblem, subproblem.prices) * penalty_in_stations
        floors = {metric: floor + self._margins[metric] for metric, floor in subproblem.floors.items()}
        objective, fill = (
            steering_objective(subproblem, parameters.penalty_in_selection * idle_penalty),
            1 - parameters.per_share / 2,
        )
        steering = subproblem.relaxation.prices(objective, subproblem.shape, floors, deadline, fill)
        steering = steering or subproblem.prices
        idle_penalty = station_price(subproblem, steering) * penalty_in_stations
        effort = Effort(
            max(1, round(width * (BeamParameters.steps / parameters.steps / parameters.dives) ** 0.5)),
            parameters.steps,
            parameters.dives,
        )
        return search_freely(subproblem, steering, idle_penalty, parameters, effort, deadline).arrays

    def _lightest_load(self, arrays: PlanArrays) -> float:
        """Between lines of equal worth, the one nearest to losing a station shows the better parameters."""
        done = np.flatnonzero(arrays.station != LEFT_IN)
        loads = np.bincount(arrays.station[done], self.subproblem.share[done, arrays.action[done]])
        return float(loads[loads > 0].min(initial=1))
