"""Finds good plans by many narrow beam searches, each with a random variation of the best parameters so far."""

import time

import numpy as np

from worker.solver.bounds.prices import Prices
from worker.solver.methods.beam_parameters import BeamParameters
from worker.solver.methods.free_beam import first_parameters, search_freely, steering_objective
from worker.solver.methods.steering.registry import steering_for
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.arrays import LEFT_IN, PlanArrays
from worker.solver.problem.properties import NOTHING
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.beam.state import Effort

_RUN_SHARE = 0.02  # of the time spent so far, for one run
_THRESHOLD_DECAY = 0.01  # of the gap to the bound
_WIDE_EVERY, _WIDE_FACTOR = 30, 15


class RandomizedBeam:
    needs = NOTHING

    def __init__(self, subproblem: Subproblem) -> None:
        self.subproblem = subproblem
        self.parameters = first_parameters(subproblem)
        self.recent_best: PlanArrays | None = None  # since the annealing last took it
        self._choices = {name: values for each in steering_for(subproblem) for name, values in each.choices.items()}
        self._threshold: tuple[float, ...] = (-np.inf,)
        self._margins = dict.fromkeys(subproblem.floors, 0.0)
        self._width, self._runs, self._spent = 3.0, 0, 0.0

    def step(self, deadline: Deadline) -> bool:
        subproblem, parameters, started = self.subproblem, self.parameters, time.monotonic()
        self._runs += 1
        is_wide = self._runs % _WIDE_EVERY == 0
        if self._runs > 1 and not is_wide:
            parameters = parameters.varied(subproblem.rng, self._choices)
        found = self._run(parameters, self._width * (_WIDE_FACTOR if is_wide else 1), deadline)
        seconds = time.monotonic() - started
        self._spent += seconds
        if not is_wide:
            growth = 1.15 if seconds < _RUN_SHARE * self._spent else 0.9
            self._width = min(subproblem.widest, max(2.0, self._width * growth))
        if found is None:
            self.parameters = self.parameters if self._threshold[0] > -np.inf else parameters
            return True

        standing = (*subproblem.standing(found), -self._lightest_load(found))
        if not is_wide:
            self._accept_if_better(parameters, standing)
        if self.recent_best is None or standing[:2] > subproblem.standing(self.recent_best):
            self.recent_best = found
        # The relaxation loses nothing to idle time, so it must aim past a floor for a real plan to reach that floor.
        for metric, floor in subproblem.floors.items():
            miss = floor - subproblem.estimate(found, metric)
            self._margins[metric] = max(0.0, 0.9 * self._margins[metric] + 0.7 * miss)
        return True

    def follow(self, prices: Prices, deadline: Deadline) -> None:
        """One more search, steered by these prices and their choice of tasks."""
        parameters = self.parameters.varied(self.subproblem.rng, self._choices)
        found = self._search(prices, parameters, self._width, deadline)
        self.recent_best = found or self.recent_best

    def _accept_if_better(self, parameters: BeamParameters, standing: tuple[float, ...]) -> None:
        """Threshold accepting: the score to beat sinks with each failure, so one lucky run does not end the tuning."""
        if standing >= self._threshold:
            self.parameters, self._threshold = parameters, standing
        else:
            deficit, value, lightest = self._threshold
            lowered = value - _THRESHOLD_DECAY * max(0.0, self.subproblem.prices.bound - value)
            self._threshold = (deficit, lowered if value - lowered > self.subproblem.least_gain else value, lightest)

    def _run(self, parameters: BeamParameters, width: float, deadline: Deadline) -> PlanArrays | None:
        """The relaxation chooses the tasks, with the idle penalties charged, and its prices steer the beam."""
        subproblem = self.subproblem
        objective = steering_objective(subproblem, parameters)
        floors = {metric: floor + self._margins[metric] for metric, floor in subproblem.floors.items()}
        fill = 1 - parameters.per_share / 2
        prices = subproblem.relaxation.prices(objective, subproblem.shape, floors, deadline, fill)
        return self._search(prices or subproblem.prices, parameters, width, deadline)

    def _search(
        self, prices: Prices, parameters: BeamParameters, width: float, deadline: Deadline
    ) -> PlanArrays | None:
        width *= (BeamParameters.steps / parameters.steps / parameters.dives) ** 0.5
        effort = Effort(max(1, round(width)), parameters.steps, parameters.dives)
        return search_freely(self.subproblem, prices, parameters, effort, deadline).arrays

    def _lightest_load(self, arrays: PlanArrays) -> float:
        """Between plans of equal value, the one that is nearest to losing a station had the better parameters."""
        done = np.flatnonzero(arrays.station != LEFT_IN)
        loads = np.bincount(arrays.station[done], self.subproblem.share[done, arrays.action[done]])
        return float(loads[loads > 0].min(initial=1))
