"""Steering for a two-sided line: how much a beam should prefer positions that have both their stations."""

from collections.abc import Mapping
from typing import ClassVar

from schemas.inputs.metric import Metric
from worker.solver.methods.beam_parameters import Choices
from worker.solver.methods.steering.base import BeamSetup, Steering


class TwoSidedSteering(Steering):
    choices: ClassVar[Choices] = {
        # A station that faces no other never waits, so it packs better. This share of its price is charged for that.
        "lone_station_penalty": [0.02, 0, 0.005, 0.1, 0.5],
        "fills_both_sides": [True, True, False],
    }

    @property
    def applies(self) -> bool:
        return self.problem.sides > 1

    def first_parameters(self) -> Mapping[str, float]:
        is_length_limited = Metric.POSITIONS in self.subproblem.aim.metrics
        return {
            "lone_station_penalty": 0.1 if is_length_limited else 0.02,
            "fills_both_sides": is_length_limited or self.problem.rules.has_windows or self.subproblem.counts_moves,
        }

    def fallback_parameters(self) -> list[Mapping[str, float]]:
        return [{"fills_both_sides": False}, {"fills_both_sides": True, "lone_station_penalty": 0.5}]

    def steer_beam(self, setup: BeamSetup, is_exact: bool) -> None:
        setup.lone_worker_rank = -setup.station_price * setup.parameters["lone_station_penalty"]
        setup.fills_both_sides = bool(setup.parameters["fills_both_sides"])
