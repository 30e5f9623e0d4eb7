"""The relaxation with a column for each whole load of a station, solved by column generation.

The plain relaxation lets every station be full, and every tool be in use all the time. Here each step must be covered
by real loads, so idle time and idle tools are paid for. A station's price is set to what the best load is worth, which
a knapsack finds. So the bound is valid after any number of rounds.
"""

import math
from collections.abc import Mapping
from dataclasses import replace

import mip
import numpy as np

from worker.solver.aims.aim import Criterion
from worker.solver.bounds.prices import Prices
from worker.solver.bounds.relaxation import Floors, Relaxation
from worker.solver.bounds.shape import Segment, Shape
from worker.solver.bounds.station_knapsack import StationKnapsack
from worker.solver.problem.arrays import Floats, Ints
from worker.solver.problem.linear import Linear
from worker.solver.problem.problem import Problem
from worker.solver.runtime.deadline import Deadline

_LOADS_PER_ROUND = 8  # for each segment
_COVER_SLACK = 1e-6  # so that CBC gives no step a higher price than it must
_CLOSE_ENOUGH = 2e-3  # to the master problem's value, against an objective of about 1 per task
_SHARE_OF_THE_GAP = 0.03  # or within this share of the way from that value down to the cutoff

Load = frozenset[int]  # of steps, each as its task times the number of actions, plus its action


class LoadRelaxation(Relaxation):
    """Its model holds only some of the loads, so a solution in whole numbers would prove nothing."""

    is_complete = False

    def __init__(
        self,
        problem: Problem,
        objective: Linear,
        floored: Mapping[Criterion, Linear],
        tool_uses: Ints,
        capacity: int,
        segments: tuple[Segment, ...],
        zones: tuple[int, ...],
        known_loads: set[Load],
    ) -> None:
        """Only these `zones` get loads. It starts from `known_loads`, and adds those that its solutions use."""
        self._tool_uses, self._zones, self._known_loads = tool_uses, zones, known_loads
        self._importance = tool_importance(problem, objective)
        self._covers: list[_Cover] = []
        super().__init__(problem, objective, floored, tool_uses, capacity, segments)

    def _add_space_rows(self) -> None:
        super()._add_space_rows()
        tool_column = {key: column for column, key in enumerate(self._tool_steps, len(self.chosen) + len(self.counts))}
        for segment, allowed in enumerate(self._allowed):
            if allowed.any() and self.segments[segment].zone in self._zones:
                knapsack = StationKnapsack(self.problem, allowed, self._tool_uses, self.capacity, self._importance)
                first = len(self._rows)
                for column in np.flatnonzero(self.choices[:, 0] == segment).tolist():
                    self._add_row({column: -1}, -_COVER_SLACK)
                for tool in knapsack.tools.tolist():
                    self._add_row({tool_column[segment, tool]: 1})
                self._add_row({len(self.chosen) + segment: 1})
                self._covers.append(_Cover(self.model, knapsack, self._rows[first:], first))

    def prices(
        self,
        objective: Linear,
        shape: Shape,
        floors: Floors,
        deadline: Deadline,
        fill: float = 1,
        cutoff: float = -math.inf,
    ) -> Prices | None:
        row_floors, scale = self._restrict(shape, floors, fill), self.maximise(objective)
        gross, best = scale * self._coefficients(objective)[0], None
        for cover in self._covers:
            cover.add_known(self._known_loads)
        while (dual := self._solve(scale, deadline)) is not None:
            value = objective.constant - scale * self.model.objective_value  # no bound can be lower
            loads = [cover.price(dual, _CLOSE_ENOUGH * scale / self.problem.size) for cover in self._covers]
            solution = self._solution() if best is None else (best.chosen, best.counts)
            prices = self._prices_from(dual, gross, objective.constant, shape, row_floors, solution)
            best = prices if best is None or prices.bound < best.bound else best
            enough = value + max(_CLOSE_ENOUGH * scale, _SHARE_OF_THE_GAP * min(value - cutoff, scale))
            if best.bound <= max(cutoff, enough) or deadline.passed or not self._add(loads):
                self._known_loads.update(load for cover in self._covers for load in cover.in_use())
                chosen, counts = self._solution()
                return replace(best, chosen=chosen, counts=counts)
        return best

    def _add(self, loads: list[list[Ints]]) -> bool:
        """Takes a list for each cover, and returns whether any load was new."""
        return sum(cover.add(load) for cover, found in zip(self._covers, loads, strict=True) for load in found) > 0


def tool_importance(problem: Problem, objective: Linear) -> Floats:
    """By tool: about how much it takes from the objective at one station, and never 0."""
    importance: Floats = problem.tools.time / max(1, problem.capacity({})) * (-objective.per_worker_at_best or 1)
    return importance - objective.per_tool + 1e-9


class _Cover:
    """The loads of one segment. Its rows are one for each allowed step, one for each tracked tool, and the stations."""

    def __init__(self, model: mip.Model, knapsack: StationKnapsack, rows: list[mip.Constr], first_row: int) -> None:
        self._model, self._knapsack, self._rows = model, knapsack, rows
        self._steps: Ints = np.flatnonzero(knapsack.allowed)
        self._first_tool_row, self._span = len(self._steps), slice(first_row, first_row + len(rows))
        self._columns: dict[Load, mip.Var] = {}
        self._seen: set[Load] = set()

    def price(self, dual: Floats, least_gain: float) -> list[Ints]:
        """Returns loads that would improve the master problem, and raises the station's price in `dual` to match."""
        own = dual[self._span]
        values, tool_prices = own[: self._first_tool_row], own[self._first_tool_row : -1]
        most, loads = self._knapsack.best_loads(values, tool_prices, own[-1] + least_gain, _LOADS_PER_ROUND)
        own[-1] = max(own[-1], most * (1 + 1e-12))
        return loads

    def add(self, items: Ints) -> bool:
        """Returns whether the load is new."""
        load = frozenset(self._steps[items].tolist())
        if not load or load in self._columns:
            return False
        tools = self._first_tool_row + np.flatnonzero(self._knapsack.tools_of(items))
        rows = [self._rows[row] for row in (*items, *tools, -1)]
        self._columns[load] = self._model.add_var(column=mip.Column(rows, [1] * len(items) + [-1] * (len(tools) + 1)))
        return True

    def add_known(self, loads: set[Load]) -> None:
        allowed = set(self._steps.tolist())
        for load in loads - self._seen:
            self.add(np.searchsorted(self._steps, list(load & allowed)))
        self._seen |= loads

    def in_use(self) -> list[Load]:
        return [load for load, column in self._columns.items() if (column.x or 0) > 1e-6]
