"""The part of the metrics' space where an unknown non-dominated plan could still lie, as a list of boxes.

A box holds everything at least as good as its corner. A plan inside a box splits it into one box for
each metric, which asks for a better value there. The frontier is complete when no box is left.
"""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from schemas.inputs.metric import Metric
from worker.solver.aims.aim import Levels
from worker.solver.pool.plan_pool import CheckedPlan
from worker.solver.problem.arrays import Floats
from worker.solver.problem.coefficients import Coefficients


@dataclass(eq=False)
class Box:
    corner: Levels
    beyond: Floats  # signed values that a plan inside it must beat
    visits: int = 0


class Boxes:
    def __init__(self, metrics: Sequence[Metric], coefficients: Coefficients) -> None:
        self._metrics, self._coefficients = metrics, coefficients
        self._open = deque([Box({}, np.full(len(metrics), -np.inf))])
        self._open_corners: Floats = self._open[0].beyond[None]
        self._empty_corners: Floats = np.zeros((0, len(metrics)))

    def __len__(self) -> int:
        return len(self._open)

    def take(self) -> Box:
        """The caller must split it, close it or put it back."""
        self._open_corners = self._open_corners[1:]
        return self._open.popleft()

    def put(self, box: Box) -> None:
        if not self.is_known_empty(box) and not (self._open_corners <= box.beyond).all(axis=1).any():
            self._open.append(box)
            self._open_corners = np.vstack([self._open_corners, box.beyond])

    def split(self, box: Box, inside: CheckedPlan) -> None:
        for metric in self._metrics:
            self.put(self.beating(box, inside, metric))

    def beating(self, box: Box, inside: CheckedPlan, metric: Metric) -> Box:
        value, beyond = inside.metrics[metric], box.beyond.copy()
        beyond[self._metrics.index(metric)] = metric.sign * float(value)
        return Box({**box.corner, metric: self._coefficients.next_better(metric, value)}, beyond)

    def close(self, box: Box) -> None:
        """Records that the box is proven to hold no plan."""
        others = self._empty_corners[(self._empty_corners < box.beyond).any(axis=1)]
        self._empty_corners = np.vstack([others, box.beyond])

    def is_known_empty(self, box: Box) -> bool:
        return bool((self._empty_corners <= box.beyond).all(axis=1).any())
