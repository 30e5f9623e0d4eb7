"""The instance as arrays, which is how every engine reads it."""

import math
from functools import cached_property

import numpy as np

from schemas.inputs.instance import Instance
from schemas.inputs.metric import Metric
from schemas.inputs.plan import Plan, Step
from schemas.inputs.precedence import working_order
from worker.solver.aims.aim import Levels, spelled_out
from worker.solver.problem.alternatives import Alternatives
from worker.solver.problem.arrays import LEFT_IN, NEVER, Flags, Ints, PlanArrays, any_action
from worker.solver.problem.floor_rules import FloorRules
from worker.solver.problem.properties import properties_of
from worker.solver.problem.task_graph import TaskGraph
from worker.solver.problem.tools import Tools


class Problem(TaskGraph):
    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.alternatives, self.tools, self.rules = Alternatives(self), Tools(self), FloorRules(self)
        self.time_alone = self.time + self.tools.time_by_step()  # the load of a station that does nothing else
        self.properties = properties_of(instance)
        self._possible: dict[int, Flags] = {}

    @cached_property
    def station_today(self) -> Ints:
        """By task and action: its station in the current plan, or LEFT_IN if that is not how it is done today."""
        station_today = np.full(self.time.shape, LEFT_IN)
        for task, (station, action) in self.instance.today.items():
            if action in self.instance.task[task].actions:
                number = self.number[task]
                station_today[number, self.actions[number].index(action)] = station - 1
        return station_today

    @cached_property
    def task_station_today(self) -> Ints:
        """By task: its station in the current plan, even if its action there no longer exists; or LEFT_IN."""
        today = self.instance.today
        return np.array([today[task.id].station - 1 if task.id in today else LEFT_IN for task in self.tasks])

    @cached_property
    def total_work(self) -> int:
        return int(np.where(self.time == NEVER, 0, self.time_alone).max(axis=1).sum())

    def capacity(self, keep: Levels) -> int:
        """The most ticks of work that a station may hold."""
        caps = (self.instance.cycle_time, spelled_out(keep).get(Metric.CYCLE_TIME))
        return min([self.total_work, *(cap // self.instance.tick for cap in caps if cap is not None)])

    def most_stations(self, keep: Levels) -> int:
        caps = (self.instance.max_stations, spelled_out(keep).get(Metric.STATIONS))
        return min([self.size, *(math.floor(cap) for cap in caps if cap is not None)])

    def possible_actions(self, capacity: int) -> Flags:
        """By task and action: whether it fits a station, and the task can be reached through others that fit."""
        if capacity not in self._possible:
            self._possible = {capacity: self._find_possible_actions(capacity)}
        return self._possible[capacity]

    def _find_possible_actions(self, capacity: int) -> Flags:
        fits: Flags = self.time_alone <= capacity
        if self.rules.has_windows:
            first = self.rules.first_stations(capacity)
            fits &= (first <= self.rules.latest.clip(max=self.most_stations({}) - 1))[:, None]
        return fits & self.alternatives.without_dead_ends(any_action(fits))[:, None]

    def can_do_what_is_required(self, possible: Flags) -> bool:
        """False only if these actions evidently leave no plan."""
        is_possible = any_action(possible)
        return not (self.required & ~is_possible).any() and self.alternatives.can_start(is_possible)

    def loads(self, arrays: PlanArrays) -> Ints:
        """The load of each station, in ticks."""
        done, (stations, tools) = np.flatnonzero(arrays.station != LEFT_IN), self.tools.at_stations(arrays)
        loads = np.zeros(arrays.station.max() + 2, np.int64)
        np.add.at(loads, arrays.station[done], self.time[done, arrays.action[done]])
        np.add.at(loads, stations, self.tools.time[tools])
        return loads

    def empty_plan(self) -> PlanArrays:
        return PlanArrays(np.full(self.size, LEFT_IN), np.zeros(self.size, np.int64))

    def to_arrays(self, plan: Plan) -> PlanArrays:
        arrays = self.empty_plan()
        for station, steps in enumerate(plan):
            for task, action in steps:
                number = self.number[task]
                arrays.station[number], arrays.action[number] = station, self.actions[number].index(action)
        return arrays

    def sequence(self, arrays: PlanArrays) -> list[list[int]]:
        """The stations that are not empty, each with its tasks in a working order."""
        members: dict[int, list[int]] = {}
        for task, station in enumerate(arrays.station.tolist()):
            if station != LEFT_IN:
                members.setdefault(station, []).append(task)
        done: set[int] = set()
        stations = []
        for _, tasks in sorted(members.items()):
            stations.append(self._ordered(tasks, done))
            done.update(tasks)
        return stations

    def to_plan(self, arrays: PlanArrays) -> Plan:
        action = arrays.action.tolist()
        return tuple(
            tuple(Step(self.tasks[task].id, self.actions[task][action[task]]) for task in tasks)
            for tasks in self.sequence(arrays)
        )

    def _ordered(self, tasks: list[int], done: set[int]) -> list[int]:
        if not any(self.or_lists[task] for task in tasks):
            return tasks
        order = working_order(
            {task: [earlier for earlier in self.after_all[task] if earlier not in done] for task in tasks},
            {task: list(filter(done.isdisjoint, self.or_lists[task])) for task in tasks},
        )
        return order + sorted(set(tasks).difference(order))  # any that are stuck are for the checker to refuse
