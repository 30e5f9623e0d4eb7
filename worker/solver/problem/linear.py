"""The metrics that add up, in floating point."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from worker.solver.problem.arrays import Floats, Ints

_COEFFICIENTS = ("per_action", "per_position", "per_worker", "per_tool", "displaced", "exposed")


@dataclass(frozen=True, eq=False)
class Linear:
    """A sum over chosen actions, positions, workers and their tools, signed so that more is better.

    `displaced`, `exposed` and `parts` can only lower its value, so a bound may leave them out.
    """

    per_action: Floats
    per_position: float
    per_worker: float
    per_tool: Floats  # by tool: for each worker who has it
    constant: float
    max_workers: int  # at one position
    displaced: float = 0.0  # for each step of the current plan that is done at another place
    exposed: float = 0.0  # for each unit of exposure
    most_exposure: float = 0.0  # of any plan
    parts: tuple["Linear", ...] = ()  # of a blend: what each has above 0 does not count

    @classmethod
    def blend(cls, parts: Sequence["Linear"], shape: tuple[int, ...], tools: int, max_workers: int) -> "Linear":
        """The sum of the parts' shortfalls from 0."""
        parts = [part for part in parts if part.constant < part.reach]  # the others never fall short
        return cls(
            sum((part.per_action for part in parts), np.zeros(shape)),
            sum(part.per_position for part in parts),
            sum(part.per_worker for part in parts),
            sum((part.per_tool for part in parts), np.zeros(tools)),
            sum(part.constant for part in parts),
            max_workers,
            sum(part.displaced for part in parts),
            sum(part.exposed for part in parts),
            max((part.most_exposure for part in parts), default=0.0),
            tuple(parts),
        )

    @property
    def per_worker_at_best(self) -> float:
        """With the worker's share of a position that has the most workers. Bounds count workers, and not positions."""
        return self.per_worker + self.per_position / self.max_workers

    @cached_property
    def reach(self) -> float:
        """No plan's value is further from the constant than this."""
        per_task = (
            self.per_position + self.displaced + self.max_workers * (self.per_worker + float(self.per_tool.sum()))
        )
        return (
            float(np.abs(self.per_action).sum()) - per_task * len(self.per_action) - self.exposed * self.most_exposure
        )

    @cached_property
    def magnitude(self) -> float:
        """No plan's absolute value is larger than this."""
        return sum(term.reach + abs(term.constant) for term in self.parts or [self])

    @property
    def tolerance(self) -> float:
        """More than the rounding error of a floating-point sum of it."""
        return 1e-15 * (100 + len(self.per_action)) * (self.magnitude or 1)

    def value(
        self,
        tasks: Ints,
        actions: Ints,
        positions: float,
        workers: int,
        tools: Ints,
        displaced: int = 0,
        exposure: float = 0,
    ) -> float:
        """`tools` lists a tool once for each worker who has it."""
        if self.parts:
            return sum(
                min(0.0, part.value(tasks, actions, positions, workers, tools, displaced, exposure))
                for part in self.parts
            )
        summed = float(self.per_action[tasks, actions].sum() + self.per_tool[tools].sum())
        return (
            summed
            + self.per_position * positions
            + self.per_worker * workers
            + self.displaced * displaced
            + self.exposed * exposure
            + self.constant
        )

    def surplus(self, level: float, rate: float) -> "Linear":
        """What it has over the level, times the rate."""
        scaled = {name: rate * getattr(self, name) for name in _COEFFICIENTS}
        return replace(self, **scaled, constant=rate * (self.constant - level))

    def above(self, level: float) -> "Linear":
        """A sum that is the same for every plan that reaches the level, but in which huge costs are clipped.

        A cost of 10^12, set to forbid an action, would otherwise make the rounding error larger than a cent.
        """
        lowest = -2 * max(0.0, float(self.per_action.clip(0).sum()) + self.constant - level) - 1
        return replace(
            self,
            per_action=self.per_action.clip(lowest),
            per_position=max(self.per_position, lowest),
            per_worker=max(self.per_worker, lowest),
            per_tool=self.per_tool.clip(lowest),
        )
