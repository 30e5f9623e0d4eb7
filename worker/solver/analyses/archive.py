"""The plans found so far that no other beats on every metric."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

import numpy as np

from schemas.inputs.metric import Metric
from schemas.results.evaluated_plan import EvaluatedPlan
from worker.solver.aims.aim import Aim
from worker.solver.pool.plan_pool import CheckedPlan
from worker.solver.problem.arrays import Flags, Floats


class Archive:
    """A Pareto archive. A plan's point is its signed values, as floats, which are as precise as the JSON result."""

    def __init__(self, metrics: Sequence[Metric], ties: Sequence[Metric], most_passing: int) -> None:
        self.metrics, self._ties, self._most_passing = metrics, ties, most_passing
        self.plans: list[CheckedPlan] = []
        self.points: Floats = np.zeros((0, len(metrics)))
        # A search for one plan meets many poorer ones in passing. They are the first to go if there are too many.
        self.is_sought: Flags = np.zeros(0, bool)
        self.has_dropped = False  # a plan that no other beats

    def point(self, found: CheckedPlan) -> Floats:
        return np.array([metric.sign * float(found.metrics[metric]) for metric in self.metrics])

    def keep(self, found: CheckedPlan) -> bool:
        point = self.point(found)
        for index in np.flatnonzero((self.points >= point).all(axis=1))[:1]:
            if (self.points[index] != point).any() or self._tie(found) <= self._tie(self.plans[index]):
                return False
        is_beaten = np.array((self.points <= point).all(axis=1))
        is_sought = self.is_sought[is_beaten].any()
        passing = np.flatnonzero(~self.is_sought & ~self._is_extreme())
        too_old = passing[~is_beaten[passing]][: -self._most_passing]
        is_beaten[too_old], self.has_dropped = True, self.has_dropped or len(too_old) > 0
        self.plans = [plan for plan, goes in zip(self.plans, is_beaten.tolist(), strict=True) if not goes] + [found]
        self.points = np.vstack([self.points[~is_beaten], point])
        self.is_sought = np.append(self.is_sought[~is_beaten], is_sought)
        return True

    def candidates(self, aim: Aim) -> Iterable[CheckedPlan]:
        """The two plans that are nearest to the aim's levels, and among those the best on its metric."""
        levels = np.array([metric.sign * float(aim.keep.get(metric, -metric.sign * np.inf)) for metric in self.metrics])
        misses = ((levels - self.points).clip(0) / self.spans).sum(axis=1)
        values = self.points[:, self.metrics.index(aim.metric) if aim.metric in self.metrics else 0]
        return [self.plans[index] for index in np.lexsort((-values, misses))[:2]]

    def mark_sought(self, found: CheckedPlan) -> None:
        self.is_sought[np.flatnonzero((self.points >= self.point(found)).all(axis=1))[:1]] = True

    @property
    def spans(self) -> Floats:
        spans = np.ptp(self.points, axis=0) if self.plans else np.ones(len(self.metrics))
        return np.where(spans > 0, spans, 1)

    def spread(self, count: int, also: EvaluatedPlan | None = None) -> list[CheckedPlan]:
        """Farthest-point sampling among the sought plans. It starts from each metric's best, and from `also`."""
        scaled = self.points / self.spans
        taken: list[int] = np.flatnonzero(self._is_extreme() | [found is also for found in self.plans]).tolist()
        distance = np.where(self.is_sought, np.inf, 0)
        for index in taken:
            distance = np.minimum(distance, np.linalg.norm(scaled - scaled[index], axis=1))
        while len(taken) < count and distance.any():
            taken.append(int(distance.argmax()))
            distance = np.minimum(distance, np.linalg.norm(scaled - scaled[taken[-1]], axis=1))
        return [self.plans[index] for index in taken]

    def at_most(self, count: int, also: EvaluatedPlan | None) -> list[CheckedPlan]:
        """All the plans, or else the sought ones and then the latest."""
        if len(self.plans) <= count:
            return self.plans
        return list(dict.fromkeys([*self.spread(count, also), *reversed(self.plans)]))[:count]

    def _is_extreme(self) -> Flags:
        is_extreme = np.zeros(len(self.plans), bool)
        for values in self.points.T if self.plans else ():
            is_extreme[np.lexsort((*self.points.T[::-1], self.is_sought, values))[-1]] = True
        return is_extreme

    def _tie(self, found: CheckedPlan) -> list[Fraction]:
        return [metric.sign * found.metrics[metric] for metric in self._ties]
