"""Steering for several products: a step that loads them unevenly leaves some idle, and is charged for that."""

from collections.abc import Mapping
from dataclasses import replace
from typing import ClassVar

import numpy as np

from worker.solver.methods.beam_parameters import Choices
from worker.solver.methods.steering.base import AnnealingSetup, BeamSetup, Steering
from worker.solver.problem.arrays import Floats
from worker.solver.problem.linear import Linear


class ProductSteering(Steering):
    # The share of a step's spread over the products that is expected to become idle time.
    choices: ClassVar[Choices] = {"spread_penalty": [0.4, 0, 0.2, 0.7, 1]}

    @property
    def applies(self) -> bool:
        return self.problem.loads.product_count > 1

    def steer_selection(self, objective: Linear, parameters: Mapping[str, float]) -> Linear:
        penalty = self.subproblem.station_price(self.subproblem.prices) * self._idle_penalty(parameters)
        return replace(objective, per_action=objective.per_action - penalty)

    def steer_beam(self, setup: BeamSetup, is_exact: bool) -> None:
        """A partial plan ranks higher for the awkward steps that it has behind it."""
        reward = setup.station_price * self._idle_penalty(setup.parameters)
        setup.merit, setup.priority = setup.merit + reward, setup.priority + reward

    def steer_annealing(self, setup: AnnealingSetup) -> None:
        """Some of a station's mean room can never be filled, so gathering it is worth less."""
        setup.unevenness *= self.subproblem.rng.choice([1, 0.6, 0.6])

    def _idle_penalty(self, parameters: Mapping[str, float]) -> Floats:
        """By task and action, as a share of the cycle time. The spread is the standard deviation over the products."""
        spread = self.problem.loads.time.std(axis=2) / max(1, self.subproblem.capacity)
        return np.where(self.subproblem.possible, parameters["spread_penalty"] * spread, 0)
