"""Covers every task with whole stations, each with its changeovers, by column generation.

Only its dual values are used. Divided by the most that any station is worth at them, they are a sizing.
"""

import math

import mip
import numpy as np

from worker.solver.problem.arrays import Flags, Floats
from worker.solver.runtime.cbc import new_model
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.knapsack import Items, best_values
from worker.solver.search.sequences.beam import Tasks
from worker.solver.search.sequences.pricing import Pricing, best_sequences

_MOST_ROOM = 1024  # units of time in a station
_FIRST_STEPS, _MOST_STEPS = 3_000, 300_000  # for each first task
_CLOSE_ENOUGH = 1e-3  # as a share of the stations
_SMOOTHING = 0.5  # the weight of the best sizing so far in the values that are priced


class SequenceCover:
    def __init__(self, tasks: Tasks, follows: Flags) -> None:
        self._tasks, size, unit = tasks, len(tasks.time), -(-tasks.capacity // _MOST_ROOM)
        self.sizing: Floats = tasks.time / tasks.capacity
        self.most = math.inf  # no sizing adds up to more
        self._model, self._steps = new_model(), _FIRST_STEPS
        self._rows = [self._model.add_constr(self._model.add_var(obj=1) >= 1) for _ in range(size)]
        self._items = Items(np.arange(size), tasks.time // unit, np.zeros(size, np.int64), np.zeros(size))
        self._table = np.zeros((size + 1, tasks.capacity // unit + 1))
        self._known: set[frozenset[int]] = set()
        task, tried, room = np.zeros((3, size + 1), np.int64)
        self._pricing = Pricing(
            self._items.value,
            np.zeros(self._table.shape[1]),
            unit,
            np.ascontiguousarray(follows),
            np.argsort(tasks.onward + tasks.time, axis=1),
            np.zeros((size, size + 1), np.int64),
            task,
            tried,
            room,
            np.zeros(size + 1),
        )

    def improve(self, deadline: Deadline) -> bool:
        """Takes one round, and returns whether another could help."""
        if self._model.optimize(max_seconds=deadline.remaining + 1e-3, relax=True) != mip.OptimizationStatus.OPTIMAL:
            return False
        dual = np.array([row.pi for row in self._rows], float).clip(0)
        self.most, values = float(dual.sum()), self._items.value
        values[:] = _SMOOTHING * self.sizing + (1 - _SMOOTHING) * dual
        best_values(self._items, self._table, self._pricing.most_to_add[None])
        most = best_sequences(self._tasks, self._pricing, 1.0, self._steps) * (1 + 1e-9)
        if values.sum() / most > self.sizing.sum():
            self.sizing = values / most
        found = {frozenset(row[1 : row[0] + 1].tolist()) for row in self._pricing.best if row[0]} - self._known
        self._known |= found
        for tasks in found:
            self._model.add_var(obj=1, column=mip.Column([self._rows[task] for task in tasks], [1] * len(tasks)))
        if not found and most == math.inf:
            self._steps *= 4
        return self._steps <= _MOST_STEPS and self.most - self.sizing.sum() > _CLOSE_ENOUGH * self.most
