"""Lagrangian prices: the objective with a relaxation's rules priced in. They give a bound, and reduced costs."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from worker.solver.problem.arrays import ZONES, Flags, Floats, Ints
from worker.solver.problem.linear import Linear
from worker.solver.problem.problem import Problem

# A plan never leaves a required task in, so any price for doing so is valid. This one dwarfs the rest.
_FORFEIT = 4


@dataclass(frozen=True)
class Prices:
    # By segment, task and action
    worth: Floats  # what the step adds to the bound, after paying for space and predecessors; -inf if impossible
    own_worth: Floats  # the same, without what it pays to predecessors or gets from successors
    space: Floats  # what it pays for its share of a station and of its tools
    chosen: Floats  # the relaxed solution
    # By segment and tool, for one more worker who has the tool
    tool: Floats  # the price of the space that this adds
    tool_worth: Floats  # what it adds to the bound, which is 0 at most
    # The rest
    transfer: Floats  # by position and task: what it gets, less what it pays, for being done by there
    station: Floats  # by segment: the price of all of one worker's time
    counts: Floats  # the relaxed solution's workers, by segment and in all
    required: Flags
    constant: float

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

    @property
    def sizing(self) -> Floats:
        """By task and action: its share of a station at these prices. With no tools, no load's shares pass 1."""
        price = np.where(self.station > 0, self.station, np.inf)[:, None, None]
        return np.asarray((1 - 1e-9) * (self.space / price).sum(axis=0))

    def with_subassemblies_priced(self, problem: Problem) -> "Prices":
        """For prices that leave out what a task splits and yields."""
        balance, at_start = problem.alternatives.price(self.worth.max(axis=(0, 2)))
        rounding = 1e-14 * float(np.abs(balance).sum())
        return replace(
            self,
            worth=self.worth + balance[:, None],
            own_worth=self.own_worth + balance[:, None],
            constant=self.constant + at_start + rounding,
        )


def plain_prices(problem: Problem, objective: Linear, possible: Flags, tool_uses: Ints, capacity: int) -> Prices:
    """For `Shape.any_order`, without CBC. A step pays for its share of a station and its tools, and links are free."""
    time, per_tick = np.where(possible, problem.time, 0), -objective.per_worker_at_best / max(1, capacity)
    task, action, tool = tool_uses.T
    tool_price, tool_space = per_tick * problem.tools.least_time - objective.per_tool, np.zeros(time.shape)
    np.add.at(
        tool_space,
        (task, action),
        (tool_price / (capacity - problem.tools.least_time).clip(1))[tool] * time[task, action],
    )
    allowed = possible & (problem.zone == np.array(ZONES)[:, None])[..., None]
    space = per_tick * np.where(possible, problem.sizes(capacity).mean(axis=2), 0) + tool_space
    worth = np.where(allowed, objective.per_action - space, -np.inf)
    prices = Prices(
        worth=worth,
        own_worth=worth,
        space=space * allowed,
        chosen=worth,
        tool=np.stack([-objective.per_tool] * len(ZONES)),
        tool_worth=np.zeros((len(ZONES), problem.tools.count)),
        transfer=np.zeros(allowed.shape[:2]),
        station=np.full(len(ZONES), -objective.per_worker_at_best),
        counts=np.zeros(len(ZONES) + 1),
        required=problem.required,
        constant=objective.constant,
    ).with_subassemblies_priced(problem)
    best = prices.worth.max(axis=(0, 2))
    chosen = (prices.worth == best[:, None]) & problem.alternatives.best_route(best)[:, None]
    return replace(prices, chosen=chosen.astype(float))
