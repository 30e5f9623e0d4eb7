"""The instance as arrays, which is how every engine reads it.

Tasks are numbered in a working order, whatever order the request lists them in. Times are whole
ticks, so that whether a load fits is decided exactly.
"""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from schemas.inputs.instance import Instance
from schemas.inputs.metric import Metric
from schemas.inputs.plan import ActionKind, Plan, Step
from schemas.inputs.precedence import working_order
from worker.solver.aim import Levels, spelled_out
from worker.solver.floor_rules import FloorRules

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


def any_action(flags: Flags) -> Flags:
    """From flags by task and action to flags by task."""
    return flags[:, 0] | flags[:, 1]


class Problem:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        order = instance.working_order
        self.tasks = [instance.task[task] for task in order]
        self.size = len(order)
        self.number = {task: number for number, task in enumerate(order)}
        self.after_all = [self.numbers(task.after_all) for task in self.tasks]
        self.after_any = [self.numbers(task.after_any) for task in self.tasks]
        self.zone: Ints = np.array([task.hazardous for task in self.tasks], np.int64)
        self.required: Flags = np.array([task.required for task in self.tasks])
        self.time: Ints = np.array(
            [
                [task.actions[kind].time // instance.tick if kind in task.actions else NEVER for kind in ACTIONS]
                for task in self.tasks
            ]
        )
        self.rules = FloorRules(self)
        self._possible: dict[int, Flags] = {}

    def numbers(self, ids: Iterable[str]) -> list[int]:
        return [self.number[task] for task in ids]

    @cached_property
    def essential(self) -> Flags:
        """The required tasks, and those that they must come after."""
        essential = self.required.tolist()
        for task in reversed(range(self.size)):
            for earlier in self.after_all[task] if essential[task] else ():
                essential[earlier] = True
        return np.array(essential)

    @cached_property
    def home(self) -> Ints:
        """By task and action: its station in the current plan, or LEFT_IN if that is not how it is done today."""
        home = np.full(self.time.shape, LEFT_IN)
        for task, (station, action) in self.instance.today.items():
            home[self.number[task], ACTIONS.index(action)] = station - 1
        return home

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
        caps = (self.instance.cycle_time, spelled_out(keep).get(Metric.CYCLE_TIME))
        return min([self.total_work, *(cap // self.instance.tick for cap in caps if cap is not None)])

    def most_stations(self, keep: Levels) -> int:
        caps = (self.instance.max_stations, spelled_out(keep).get(Metric.STATIONS))
        return min([self.size, *(math.floor(cap) for cap in caps if cap is not None)])

    def possible_actions(self, capacity: int) -> Flags:
        """By task and action: it fits a station in time, and the task is not blocked by one that does not."""
        if capacity not in self._possible:
            self._possible = {capacity: self._find_possible_actions(capacity)}
        return self._possible[capacity]

    def _find_possible_actions(self, capacity: int) -> Flags:
        fits: Flags = self.time <= capacity
        if self.rules.has_windows:
            first = self.rules.first_stations(capacity)
            fits &= (first <= self.rules.latest.clip(max=self.most_stations({}) - 1))[:, None]
        if any_action(fits).all():
            return fits
        reachable = np.zeros(self.size, bool)
        reachable[self.working_order(any_action(fits))] = True
        return fits & reachable[:, None]

    def working_order(self, is_allowed: Flags) -> list[int]:
        """Of the tasks that can be reached through allowed ones alone."""
        after_all = {task: self.after_all[task] for task in np.flatnonzero(is_allowed).tolist()}
        return working_order(after_all, dict(enumerate(self.after_any)))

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
