"""What each step adds to a station's work, for each product that must fit.

A station's *work* is the time that one product needs there, safety time included. Its *peak* is the most work of any
product, and its load is the peak divided by its workers.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from schemas.inputs.task import Task
from schemas.inputs.timings import Timings
from worker.solver.problem.arrays import Flags, Ints

_LARGEST_SUM = 2**61
# A safety time is computed in floating point. It errs on the short side, so that no valid plan is ever ruled out.
_SHORT_SIDE = 1 - 1e-14


class StepLoads(NamedTuple):
    """Products that are alike in all of this count as one."""

    time: Ints  # by task, action and product, like the next; 0 for an action that does not exist
    variance: Ints
    is_present: Flags  # by task and product
    safety_factor: float  # ticks of safety time for the root of a variance; 0 if no time is normal
    is_sum: bool  # there is one product and no safety time, so the work is a plain sum

    @classmethod
    def of(cls, tasks: Sequence[Task], width: int, timings: Timings) -> "StepLoads":
        by_task = [list(timings.step[task.id].values()) for task in tasks]
        padding = [[[0] * timings.width] * (width - len(steps)) for steps in by_task]
        time = np.array([[each.planned for each in steps] + more for steps, more in zip(by_task, padding, strict=True)])
        variance, factor = np.zeros_like(time), 0.0
        if timings.z:
            coarser = 1 + sum(max(each.variance) for steps in by_task for each in steps) // _LARGEST_SUM
            for task, steps in enumerate(by_task):
                variance[task, : len(steps)] = [[value // coarser for value in each.variance] for each in steps]
            factor = float(timings.z * timings.std_unit / timings.tick) * math.sqrt(coarser) * _SHORT_SIDE
        is_present = np.array([steps[0].is_present for steps in by_task])
        tables = (time, variance, is_present)
        kept = list({b"".join(each[..., at].tobytes() for each in tables): at for at in timings.counted}.values())
        time, variance, is_present = (np.ascontiguousarray(each[..., kept]) for each in tables)
        return cls(time, variance, is_present, factor, is_sum=len(kept) == 1 and not factor)

    @property
    def product_count(self) -> int:
        return int(self.time.shape[2])

    def of_tasks(self, tasks: Ints) -> "StepLoads":
        return self._replace(time=self.time[tasks], variance=self.variance[tasks], is_present=self.is_present[tasks])

    def safety(self, variance: Ints) -> Ints:
        safety: Ints = np.ceil(self.safety_factor * np.sqrt(variance)).astype(np.int64)
        return safety

    def sizes(self, most_work: int) -> Ints:
        """By task, action and product: ticks that add up to no more than `most_work` at any station that fits.

        A step's size is its share of a station that is full of its like. No other station wastes less on it, because
        safety time is concave in the variance.
        """
        if not self.safety_factor:
            return self.time
        alone, room = self.safety_factor * np.sqrt(self.variance), float(max(1, most_work))
        size = ((alone + np.sqrt(alone**2 + 4 * room * self.time)) ** 2 / (4 * room) * _SHORT_SIDE).clip(max=room)
        return np.maximum(self.time, size.astype(np.int64))

    def largest_variance(self, possible: Flags, product: int, most_work: int) -> float:
        """An upper bound for any station, from a fractional knapsack."""
        varies = possible & (self.variance[..., product] > 0)
        size, variance = self.sizes(most_work)[varies, product], self.variance[varies, product].astype(float)
        order = np.argsort(size / variance)
        used, gained = (np.cumsum(np.append(0.0, each[order])) for each in (size, variance))
        return float(np.interp(most_work + 0.5, used, gained)) * (1 + 1e-9)
