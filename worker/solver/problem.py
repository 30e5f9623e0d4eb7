"""The instance as arrays, which is how every engine reads it.

Tasks are numbered in a working order, whatever order the request lists them in. Times are whole
ticks, so that whether a load fits is decided exactly. Money and mass are floats; they only steer.
"""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from schemas.exact import ZERO
from schemas.instance import ActionKind, Instance
from schemas.metrics import Metric
from schemas.plan import Plan, Step
from schemas.precedence import working_order
from worker.solver.aim import Levels
from worker.solver.linear import Linear
from worker.solver.values import Values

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

    def linear_for(self, levels: Levels) -> dict[Metric, Linear]:
        """`linear`, for a search that has no use for plans below these levels."""
        return {
            metric: linear.above(metric.sign * float(levels[metric])) if metric in levels else linear
            for metric, linear in self.linear.items()
        }

    def _numbers(self, ids: Iterable[str]) -> list[int]:
        return [self.number[task] for task in ids]

    @cached_property
    def values(self) -> dict[Metric, Values]:
        """Signed like `linear`."""

        def options(table: list[list[Fraction]]) -> Iterator[list[Fraction]]:
            for task, row in zip(self.tasks, table, strict=True):
                yield [ZERO] * (not task.required) + [row[ACTIONS.index(kind)] for kind in task.actions]

        left_in = -self.instance.transport_cost * self.size
        return {
            Metric.PROFIT: Values.of(options(self._gains), self.instance.station_cost, left_in),
            Metric.RECYCLED: Values.of(options(self._masses)),
            Metric.STATIONS: Values(ZERO, Fraction(1)),
        }

    @cached_property
    def total_work(self) -> int:
        return int(np.where(self.time == NEVER, 0, self.time).max(axis=1).sum())

    @cached_property
    def zone_changes(self) -> Ints:
        """By task: how often a line that starts clean must change zone before it, at least."""
        zone, changes = self.zone.tolist(), self.zone.tolist()
        for task in range(self.size):
            needed = [changes[earlier] for earlier in self.after_all[task]]
            needed.append(min((changes[earlier] for earlier in self.after_any[task]), default=0))
            changes[task] = max(needed) + (max(needed) + zone[task]) % 2
        return np.array(changes)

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

    def to_layout(self, plan: Plan) -> Layout:
        layout = self.empty_layout()
        for station, steps in enumerate(plan):
            for task, action in steps:
                layout.station[self.number[task]], layout.action[self.number[task]] = station, ACTIONS.index(action)
        return layout

    def sequence(self, layout: Layout) -> list[list[int]]:
        """The stations that are not empty, each with its tasks in a working order."""
        members: dict[int, list[int]] = {}
        for task, station in enumerate(layout.station.tolist()):
            if station != LEFT_IN:
                members.setdefault(station, []).append(task)
        done: set[int] = set()
        stations = []
        for _, tasks in sorted(members.items()):
            stations.append(self._ordered(tasks, done))
            done.update(tasks)
        return stations

    def to_plan(self, layout: Layout) -> Plan:
        action = layout.action.tolist()
        return tuple(
            tuple(Step(self.tasks[task].id, ACTIONS[action[task]]) for task in tasks) for tasks in self.sequence(layout)
        )

    def _ordered(self, tasks: list[int], done: set[int]) -> list[int]:
        if not any(self.after_any[task] for task in tasks):
            return tasks
        order = working_order(
            {task: [earlier for earlier in self.after_all[task] if earlier not in done] for task in tasks},
            {task: self.after_any[task] if done.isdisjoint(self.after_any[task]) else [] for task in tasks},
        )
        return order + sorted(set(tasks).difference(order))  # any that are stuck are for the checker to refuse
