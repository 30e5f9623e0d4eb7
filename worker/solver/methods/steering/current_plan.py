"""Steering for `current_plan`: start from today's line, and stay near it where moves are counted."""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from schemas.inputs.layout import Layout
from worker.solver.methods.beam_parameters import Choices
from worker.solver.methods.steering.base import AnnealingSetup, BeamSetup, Steering
from worker.solver.problem.arrays import LEFT_IN, any_action
from worker.solver.problem.layout import without_gaps
from worker.solver.search.annealing.anneal import Placed

_SPARE_STATIONS = 3  # at the end of today's line
_RESTORE_CHANCE = 64
_PROVABLE_TASKS = 40
_MOST_ANNEALING_MOVES_PER_TASK = 10_000  # many short runs find a few good changes sooner than one long run


class CurrentPlanSteering(Steering):
    choices: ClassVar[Choices] = {"current_plan_weight": [1, 0.03, 0.1, 0.3, 10]}

    @property
    def applies(self) -> bool:
        return self.problem.instance.current_plan is not None

    @property
    def escapes_the_relaxation(self) -> bool:
        return self.subproblem.counts_moves

    def share_factors(self) -> Mapping[str, float]:
        """On a small product, CBC proves the fewest moves several times sooner than the other methods do."""
        if not self.subproblem.counts_moves:
            return {}
        is_small = self.problem.size <= _PROVABLE_TASKS
        return {"annealing": 4} | ({"full_model": 8, "exact_beam": 0.1, "counts": 0.2} if is_small else {})

    def steer_beam(self, setup: BeamSetup, is_exact: bool) -> None:
        """Today's tasks are tried first, station by station and with today's actions, and rank higher in place."""
        if not self.subproblem.counts_moves:
            return
        position, is_todays_step = self.problem.task_place_today // 2, self.problem.place_today != LEFT_IN
        highest = setup.priority.max(axis=1)
        is_free = np.isfinite(highest)  # the others are impossible, or follow the first task of a bundle
        ahead = np.abs(highest[is_free]).max(initial=0) + 1
        priority = ahead * (1.0 + position.max() - position)[:, None] - ~is_todays_step
        setup.priority = np.where((is_free & (position != LEFT_IN))[:, None], priority, setup.priority)
        usual_merit = float(np.abs(setup.merit, where=np.isfinite(setup.merit), out=np.zeros_like(setup.merit)).mean())
        reward = setup.parameters["current_plan_weight"] * (setup.station_price + usual_merit)
        setup.merit, setup.displaced_rank = setup.merit + np.where(is_todays_step, reward, 0), -2.0 * reward
        setup.fills_up = setup.fills_up & ~is_free

    def annealing_start(self, run: int) -> Placed | None:
        """Today's line, as nearly as this subproblem's positions allow."""
        subproblem, problem = self.subproblem, self.problem
        if not (run % 3 == 1 if subproblem.counts_moves else subproblem.incumbent is None):
            return None
        action = np.where(subproblem.possible, problem.place_today, LEFT_IN - 1).argmax(axis=1)
        place = without_gaps(np.where(any_action(subproblem.possible), problem.task_place_today, LEFT_IN))
        has_halves = problem.layout in (Layout.U, Layout.TWO_SIDED)
        fitting = 2 * (place // 2).clip(max=subproblem.most_positions - 1) + (place % 2 if has_halves else 0)
        return Placed(np.where(place == LEFT_IN, LEFT_IN, fitting), action)

    def steer_annealing(self, setup: AnnealingSetup) -> None:
        """The temperature follows what one task gains, since a few moves will not save a station."""
        objective, rng = self.subproblem.objective, self.subproblem.rng
        setup.positions = max(1, setup.positions)
        if not self.subproblem.counts_moves:
            return
        gains = np.abs(objective.per_action[self.subproblem.possible])
        setup.repair = float(gains[gains > 0].mean()) if gains.any() else -objective.displaced or 1
        setup.temperature = setup.repair * 10 ** rng.uniform(-1.5, -0.5)
        setup.unevenness *= rng.choice([0, 0, 0.3, 1])
        setup.moves = min(setup.moves, _MOST_ANNEALING_MOVES_PER_TASK * self.problem.size)
        setup.positions, setup.restore_chance = setup.positions + _SPARE_STATIONS, _RESTORE_CHANCE
