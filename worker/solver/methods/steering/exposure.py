"""Steering for exposure: reward the work that leads to urgent tasks, the more the less of it they need."""

from typing import ClassVar

from worker.solver.methods.beam_parameters import Choices
from worker.solver.methods.steering.base import AnnealingSetup, BeamSetup, Steering


class ExposureSteering(Steering):
    choices: ClassVar[Choices] = {
        # In stations' prices for the usual urgent task: for each position that it passes, and for having it done.
        "exposure_weight": [0.3, 0.01, 0.03, 0.1, 1, 3],
        "urgency_reward": [1, 0, 0.03, 0.1, 0.3, 3, 10],
        "reward_for_leading_there": [0.7, 0.3, 1],  # the share of that which goes to the tasks that it needs
    }

    @property
    def applies(self) -> bool:
        return self.subproblem.counts_exposure

    def steer_beam(self, setup: BeamSetup, is_exact: bool) -> None:
        urgency, parameters = self.problem.urgency, setup.parameters
        unit = setup.station_price / urgency[urgency > 0].mean()
        setup.exposed_rank = -unit * parameters["exposure_weight"]
        share, passed_on = self.subproblem.share.max(axis=1) + 1e-9, parameters["reward_for_leading_there"]
        urgent = (urgency * setup.is_chosen).nonzero()[0]
        needs = self.problem.needs_as_flags(urgent.tolist())
        per_share = (urgency[urgent] / (needs @ share)) @ needs
        reward = unit * parameters["urgency_reward"] * (passed_on * per_share * share + (1 - passed_on) * urgency)
        setup.merit = setup.merit + reward[:, None]
        setup.priority = setup.priority + (reward / share * share.mean())[:, None]

    def steer_annealing(self, setup: AnnealingSetup) -> None:
        """Where it is the objective, one position of the usual urgent task sets the scale."""
        if weight := -self.subproblem.objective.exposed:
            unit, rng = weight * self.problem.urgency[self.problem.urgency > 0].mean(), self.subproblem.rng
            setup.temperature = unit * 10 ** rng.uniform(-1, 0.3)
            setup.unevenness = unit * rng.choice([0.3, 1, 3])
