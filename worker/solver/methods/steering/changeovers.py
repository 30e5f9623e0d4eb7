"""Steering for changeovers: put the steps of one setup side by side, and charge for the time between the others."""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from worker.solver.methods.beam_parameters import Choices
from worker.solver.methods.steering.base import AnnealingSetup, BeamSetup, Steering

_SLOWDOWN = 3  # of a move of the annealing


class ChangeoverSteering(Steering):
    choices: ClassVar[Choices] = {"same_setups_first": [True, True, False]}

    @property
    def applies(self) -> bool:
        return self.problem.changeovers.take_time

    def share_factors(self) -> Mapping[str, float]:
        return {"annealing": 2}

    def steer_beam(self, setup: BeamSetup, is_exact: bool) -> None:
        if setup.parameters["same_setups_first"] and self.problem.changeovers.has_few_setups:
            by_family = setup.tried_last[self.problem.tools.count :]
            by_family[:] = self.problem.changeovers.family == np.arange(len(by_family))[:, None]

    def steer_annealing(self, setup: AnnealingSetup) -> None:
        subproblem = self.subproblem
        setup.moves /= _SLOWDOWN
        price = subproblem.station_price(subproblem.prices) * subproblem.rng.choice([0.3, 0.6, 1])
        setup.changeover_price = price / max(1, subproblem.capacity) / self.problem.loads.product_count
