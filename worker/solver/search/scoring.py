"""What a plan is worth, for both searches: any number of running sums, and the scores made of them.

Score 0 is the one to improve. The others have floors to keep.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import LEFT_IN, Floats, Ints
from worker.solver.problem.linear import Linear
from worker.solver.problem.problem import Problem
from worker.solver.search.bits import NONE, pack
from worker.solver.search.jit import kernel, usually

_NO_FLOOR = -1e300


class Exposure(NamedTuple):
    """The arrays by task are empty if no sum counts the exposure."""

    weight: Floats  # by sum: for each unit
    score: int  # the one that is the exposure itself, or NONE
    urgency: Floats  # by task, like the next
    if_left_in: Floats
    elsewhere: float  # the urgency that is left in with the tasks that the search does not have
    urgent: Ints  # tasks
    needs: Ints  # by urgent task: the set of itself and those before it. Last, the set that every plan does.

    @classmethod
    def of(cls, scores: Sequence[Linear], problem: Problem) -> "Exposure":
        weight = np.array([term.exposed for score in scores for term in score.parts or [score]], float)
        score = next((index for index, each in enumerate(scores) if each.exposed and not each.parts), NONE)
        tasks = slice(None if weight.any() and problem.urgency.any() else 0)
        nothing = np.zeros((0, 0), np.int64)
        return cls(
            weight, score, problem.urgency[tasks], problem.urgency_if_left_in[tasks], 0.0, nothing.ravel(), nothing
        )

    def of_tasks(self, tasks: Ints, problem: Problem) -> "Exposure":
        if not len(self.urgency):
            return self
        urgent = np.flatnonzero(self.urgency[tasks])
        needs = np.vstack([problem.needs_as_flags(tasks[urgent].tolist()), problem.essential])
        return self._replace(
            urgency=self.urgency[tasks],
            if_left_in=self.if_left_in[tasks],
            elsewhere=float(np.delete(self.if_left_in, tasks).sum()),
            urgent=urgent,
            needs=pack(needs[:, tasks]),
        )


class Scoring(NamedTuple):
    step: Floats  # by task, action and sum
    place_today: Ints  # by task and action: its place today, or LEFT_IN; empty if no sum cares
    exposure: Exposure
    per_tool: Floats  # by tool and sum
    displaced: Floats  # by sum, like the next four
    per_position: Floats  # with its first worker
    per_worker: Floats  # for each further one
    start: Floats
    ceiling: Floats
    first_sum: Ints  # by score, and one more
    floor: Floats  # by score
    penalty: Floats  # by score: for each unit below the floor

    @classmethod
    def of(cls, objective: Linear, floors: Sequence[tuple[Linear, float]], problem: Problem) -> "Scoring":
        """A floor of minus infinity adds a sum that only breaks ties."""
        scores = [objective, *(linear for linear, _ in floors)]
        sums = [(term, 0.0 if score.parts else np.inf) for score in scores for term in score.parts or [score]]
        displaced = np.array([term.displaced for term, _ in sums])
        return cls(
            step=np.stack([term.per_action for term, _ in sums], axis=-1),
            place_today=problem.place_today if displaced.any() else problem.place_today[:0],
            exposure=Exposure.of(scores, problem),
            per_tool=np.stack([term.per_tool for term, _ in sums], axis=-1),
            displaced=displaced,
            per_position=np.array([term.per_position + term.per_worker for term, _ in sums], float),
            per_worker=np.array([term.per_worker for term, _ in sums], float),
            start=np.array([term.constant for term, _ in sums], float),
            ceiling=np.array([ceiling for _, ceiling in sums]),
            first_sum=np.cumsum([0, *(len(score.parts) or 1 for score in scores)]),
            floor=np.array([_NO_FLOOR, *(max(_NO_FLOOR, floor - linear.tolerance) for linear, floor in floors)]),
            penalty=np.array([(objective.magnitude or 1) / (score.magnitude or 1) for score in scores]),
        )

    def of_tasks(self, tasks: Ints, problem: Problem) -> "Scoring":
        return self._replace(
            step=self.step[tasks],
            place_today=self.place_today[tasks if len(self.place_today) else tasks[:0]],
            exposure=self.exposure.of_tasks(tasks, problem),
        )


@kernel
def counts_exposure(scoring: Scoring) -> bool:
    return not usually(len(scoring.exposure.urgency) == 0)


@kernel
def is_displaced(scoring: Scoring, task: int, action: int, place: int) -> bool:
    place_today = scoring.place_today[task, action] if len(scoring.place_today) else LEFT_IN
    return bool(place_today != LEFT_IN and place_today != place)


@kernel
def evaluate(scoring: Scoring, sums: Floats, offset: int) -> tuple[float, float]:
    """The penalty for missing floors, and the value, of the sums from the offset on."""
    deficit = 0.0
    for score in range(1, len(scoring.floor)):
        deficit += scoring.penalty[score] * max(0.0, scoring.floor[score] - _score(scoring, sums, offset, score))
    return deficit, _score(scoring, sums, offset, 0)


@kernel
def _score(scoring: Scoring, sums: Floats, offset: int, score: int) -> float:
    value = 0.0
    for which in range(scoring.first_sum[score], scoring.first_sum[score + 1]):
        value += min(sums[offset + which], scoring.ceiling[which])
    return value
