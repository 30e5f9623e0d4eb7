"""Steering for several products: a step that loads them unevenly leaves some idle, and is charged for that."""

from collections.abc import Mapping
from dataclasses import replace
from typing import ClassVar

import numpy as np

from worker.solver.methods.beam_parameters import Choices
from worker.solver.methods.steering.base import BeamSetup, Steering
from worker.solver.problem.arrays import Floats
from worker.solver.problem.linear import Linear


class ProductSteering(Steering):
    # The share of a step's unevenness that is expected to become idle time.
    choices: ClassVar[Choices] = {"unevenness_penalty": [0.4, 0, 0.2, 0.7, 1]}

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

    def _idle_penalty(self, parameters: Mapping[str, float]) -> Floats:
        """By task and action, as a share of the cycle time. Unevenness is the standard deviation over the products."""
        unevenness = self.problem.loads.time.std(axis=2) / max(1, self.subproblem.capacity)
        return np.where(self.subproblem.possible, parameters["unevenness_penalty"] * unevenness, 0)
