"""The instance as arrays, which is how every engine reads it.

Tasks are numbered in a working order, whatever order the request lists them in. Times are whole
ticks, so that whether a load fits is decided exactly. Money and mass are floats; they only steer.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from schemas.exact import ZERO, common_unit
from schemas.instance import ActionKind, Instance
from schemas.metrics import Metric
from schemas.plan import Plan, Step
from schemas.precedence import working_order
from worker.solver.aim import Levels

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

ACTIONS = tuple(ActionKind)
CLEAN, HAZARDOUS = ZONES = (0, 1)
NEVER = 2**62  # the time of an action that a task does not have
LEFT_IN = -1


class Layout(NamedTuple):
    """A plan by task number: its station or LEFT_IN, and its action."""

    station: Ints
    action: Ints


class Linear(NamedTuple):
    """A metric that adds up over chosen actions and stations, signed so that more is better."""

    per_action: Floats
    per_station: float
    constant: float

    @property
    def magnitude(self) -> float:
        """No partial sum is much larger, so rounding errors are small beside this."""
        return float(np.abs(self.per_action).sum()) + abs(self.per_station) * len(self.per_action) + abs(self.constant)


class Problem:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        order = working_order(
            {task.id: task.after_all for task in instance.tasks},
            {task.id: task.after_any for task in instance.tasks},
        )
        self.tasks = [instance.task[task] for task in order]
        self.size = len(order)
        self.number = {task: number for number, task in enumerate(order)}
        self.after_all = [self._numbers(task.after_all) for task in self.tasks]
        self.after_any = [self._numbers(task.after_any) for task in self.tasks]
        self.keep_apart = sorted({(min(pair), max(pair)) for pair in map(self._numbers, instance.keep_apart)})
        self.zone: Ints = np.array([task.hazardous for task in self.tasks], np.int64)
        self.required: Flags = np.array([task.required for task in self.tasks])
        self.time: Ints = np.array(
            [
                [task.actions[kind].time // instance.tick if kind in task.actions else NEVER for kind in ACTIONS]
                for task in self.tasks
            ]
        )
        self._gains = [
            [
                task.earnings[kind] - task.actions[kind].cost + instance.transport_cost
                if kind in task.actions
                else ZERO
                for kind in ACTIONS
            ]
            for task in self.tasks
        ]
        self._masses = [
            [task.recycled(kind) if kind in task.actions else ZERO for kind in ACTIONS] for task in self.tasks
        ]
        self.linear = {
            Metric.PROFIT: Linear(
                np.array(self._gains, float), -float(instance.station_cost), -float(instance.transport_cost * self.size)
            ),
            Metric.RECYCLED: Linear(np.array(self._masses, float), 0.0, 0.0),
            Metric.STATIONS: Linear(np.zeros((self.size, len(ACTIONS))), -1.0, 0.0),
        }

    def _numbers(self, ids: Iterable[str]) -> list[int]:
        return [self.number[task] for task in ids]

    @cached_property
    def unit(self) -> dict[Metric, Fraction]:
        """Every plan's value of a metric is a whole number of its unit."""
        costs = [self.instance.station_cost, self.instance.transport_cost]
        return {
            Metric.PROFIT: common_unit([*costs, *(gain for pair in self._gains for gain in pair)]),
            Metric.RECYCLED: common_unit(mass for pair in self._masses for mass in pair),
            Metric.CYCLE_TIME: self.instance.tick,
            Metric.STATIONS: Fraction(1),
        }

    @cached_property
    def total_work(self) -> int:
        return int(np.where(self.time == NEVER, 0, self.time).max(axis=1).sum())

    def capacity(self, keep: Levels) -> int:
        """The most ticks of work that a station may hold."""
        caps = (self.instance.cycle_time, keep.get(Metric.CYCLE_TIME))
        return min([self.total_work, *(cap // self.instance.tick for cap in caps if cap is not None)])

    def most_stations(self, keep: Levels) -> int:
        caps = (self.instance.max_stations, keep.get(Metric.STATIONS))
        return min([self.size, *(math.floor(cap) for cap in caps if cap is not None)])

    def possible_actions(self, capacity: int) -> Flags:
        """By task and action: it fits a station, and the task is not blocked by one that does not."""
        fits: Flags = self.time <= capacity
        short_enough = np.flatnonzero(fits.any(axis=1)).tolist()
        if len(short_enough) == self.size:
            return fits
        reachable = np.zeros(self.size, bool)
        reachable[
            working_order({task: self.after_all[task] for task in short_enough}, dict(enumerate(self.after_any)))
        ] = True
        return fits & reachable[:, None]

    def empty_layout(self) -> Layout:
        return Layout(np.full(self.size, LEFT_IN), np.zeros(self.size, np.int64))

    def to_plan(self, layout: Layout) -> Plan:
        """Drops empty stations, and puts each station's tasks in a working order."""
        station, action = layout.station.tolist(), layout.action.tolist()
        members: dict[int, list[int]] = {}
        for task in range(self.size):
            if station[task] != LEFT_IN:
                members.setdefault(station[task], []).append(task)
        done: set[int] = set()
        plan = []
        for _, tasks in sorted(members.items()):
            plan.append(tuple(Step(self.tasks[task].id, ACTIONS[action[task]]) for task in self._ordered(tasks, done)))
            done.update(tasks)
        return tuple(plan)

    def _ordered(self, tasks: Sequence[int], done: set[int]) -> list[int]:
        order = working_order(
            {task: [earlier for earlier in self.after_all[task] if earlier not in done] for task in tasks},
            {task: self.after_any[task] if done.isdisjoint(self.after_any[task]) else [] for task in tasks},
        )
        return order + sorted(set(tasks).difference(order))  # any that are stuck are for the checker to refuse
