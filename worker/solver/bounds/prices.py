"""The objective with a relaxation's rules priced in: a bound, and what each choice loses against it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from worker.solver.problem.arrays import Flags, Floats


@dataclass(frozen=True)
class Prices:
    worth: Floats  # by segment, task and action, after paying for space and predecessors; -inf if impossible
    own_worth: Floats  # likewise, without what it pays to predecessors or gets from successors
    transfer: Floats  # by position and task: what it gets, less what it pays, for being done by there
    space: Floats  # likewise: what it pays for its share of a station
    station: Floats  # by segment: the price of all of one station's space
    required: Flags
    constant: float
    chosen: Floats  # the relaxed solution, by segment, task and action
    counts: Floats  # and its stations, by segment and in all

    @cached_property
    def best_worth(self) -> Floats:
        """By segment and task: the most that it can add to the bound there or later. One row more, for never."""
        never = np.where(self.required, -_FORFEIT * (1 + abs(self.constant) + self._largest), 0)
        best = np.vstack([self.worth.max(axis=2), never])
        return np.maximum.accumulate(best[::-1])[::-1]

    @property
    def _largest(self) -> float:
        return float(np.abs(np.where(np.isfinite(self.worth), self.worth, 0)).max(axis=(0, 2)).sum())

    @property
    def bound(self) -> float:
        return self.constant + float(self.best_worth[0].sum())


# A plan never leaves a required task in, so any price for doing so is valid. This one dwarfs the rest.
_FORFEIT = 4
