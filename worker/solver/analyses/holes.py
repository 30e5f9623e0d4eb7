"""Where to look next on a frontier: between two of its plans, and far from all that is known."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from schemas.inputs.metric import Metric
from worker.solver.aims.aim import Aim, Criterion
from worker.solver.analyses.archive import Archive
from worker.solver.pool.plan_pool import CheckedPlan
from worker.solver.problem.arrays import Floats

_GUESSES = 600


class Holes:
    def __init__(self, archive: Archive, lead: Metric, rng: np.random.Generator) -> None:
        self._archive, self._lead, self._rng = archive, lead, rng
        self._tried: list[Floats] = []

    def widest(self, plans: Sequence[CheckedPlan]) -> Aim:
        """The aim for the random point that is farthest from every plan and every earlier aim.

        Each point comes from two plans, and takes each metric from the one, from the other, or from half way.
        """
        archive, lead = self._archive, self._archive.metrics.index(self._lead)
        points = np.array([archive.point(found) for found in plans])
        pairs = self._rng.integers(len(plans), size=(_GUESSES, 2))
        halves = self._rng.choice([0, 1, 1, 1, 2], size=(_GUESSES, len(archive.metrics)))
        halves[(halves != 1).all(axis=1) | (len(archive.metrics) == 2)] = halves[:, lead] = 1
        guesses = (halves * points[pairs[:, 0]] + (2 - halves) * points[pairs[:, 1]]) / 2
        # The answer will be at least as good as any plan that already keeps the guess's levels.
        keeps = np.delete(points >= guesses[:, None], lead, axis=2).all(axis=2)
        guesses[:, lead] = np.maximum(guesses[:, lead], np.where(keeps, points[:, lead], -np.inf).max(axis=1))
        gaps = (guesses[:, None] - np.vstack([points, *self._tried])) / archive.spans
        widest = int(np.linalg.norm(gaps, axis=2).min(axis=1).argmax())
        self._tried.append(guesses[widest])

        one, other = (plans[index].metrics for index in pairs[widest])
        levels: dict[Criterion, Fraction] = {
            metric: (half * one[metric] + (2 - half) * other[metric]) / 2
            for metric, half in zip(archive.metrics, halves[widest].tolist(), strict=True)
            if metric is not self._lead
        }
        return Aim(self._lead, levels)
