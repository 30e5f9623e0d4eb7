"""The instance as arrays, which is how every engine reads it."""

import math
from functools import cached_property

import numpy as np

from schemas.checking.station_load import load
from schemas.inputs.instance import Instance
from schemas.inputs.metric import Metric
from schemas.inputs.plan import Plan, Station, Step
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
        loads, tool_time = self.loads, self.tools.time_by_step()[..., None]
        work = loads.time + loads.safety(loads.variance) + tool_time * loads.is_present[:, None]
        # The peak of a station that does nothing else.
        self.time_alone: Ints = np.where(self.time == NEVER, NEVER, work.max(axis=2))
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
        """No station's peak is higher. The exact safety times are added again, since ours may be short."""
        safety = self.instance.timings.safety
        hidden = (
            sum(safety(max(each.variance)) for task in self.instance.timings.step.values() for each in task.values())
            if self.loads.safety_factor
            else 0
        )
        return int(np.where(self.time == NEVER, 0, self.time_alone).max(axis=1).sum()) + hidden

    def capacity(self, keep: Levels) -> int:
        """The largest load that a station may have, in ticks."""
        caps = (self.instance.cycle_time, spelled_out(keep).get(Metric.CYCLE_TIME))
        return min([self.total_work, *(cap // self.instance.tick for cap in caps if cap is not None)])

    def most_stations(self, keep: Levels) -> int:
        caps = (self.instance.max_stations, *map(spelled_out(keep).get, (Metric.STATIONS, Metric.WORKERS)))
        return min([self.size, *(math.floor(cap) for cap in caps if cap is not None)])

    def most_workers(self, keep: Levels) -> int:
        """Of the whole line."""
        return math.floor(
            min(self.max_workers * self.most_stations(keep), spelled_out(keep).get(Metric.WORKERS, math.inf))
        )

    def possible_actions(self, capacity: int) -> Flags:
        """By task and action: whether it fits a station, and the task can be reached through others that fit."""
        if capacity not in self._possible:
            self._possible = {capacity: self._find_possible_actions(capacity)}
        return self._possible[capacity]

    def _find_possible_actions(self, capacity: int) -> Flags:
        fits: Flags = self.time_alone <= self.most_work(capacity)
        if self.rules.has_windows:
            first = self.rules.first_stations(self.most_work(capacity))
            fits &= (first <= self.rules.latest.clip(max=self.most_stations({}) - 1))[:, None]
        return fits & self.alternatives.without_dead_ends(any_action(fits))[:, None]

    def sizes(self, capacity: int) -> Ints:
        """By task, action and product: ticks that add up to no more than a station's workers have between them."""
        return self.loads.sizes(self.most_work(capacity))

    def can_do_what_is_required(self, possible: Flags) -> bool:
        """False only if these actions evidently leave no plan."""
        is_possible = any_action(possible)
        return not (self.required & ~is_possible).any() and self.alternatives.can_start(is_possible)

    def staffed(self, arrays: PlanArrays, capacity: int) -> PlanArrays:
        """With the fewest workers that each station needs. More would make no metric but the cycle time better."""
        if self.max_workers == 1:
            return arrays
        done, work = np.flatnonzero(arrays.station != LEFT_IN), self.tools.time_at_stations(arrays)
        station, variance = arrays.station[done], np.zeros_like(work)
        np.add.at(work, station, self.loads.time[done, arrays.action[done]])
        np.add.at(variance, station, self.loads.variance[done, arrays.action[done]])
        workers = np.ones(self.size, np.int64)
        workers[done] = -(-(work + self.loads.safety(variance)).max(axis=1)[station] // max(1, capacity))
        return arrays._replace(workers=workers.clip(1))

    def overloaded_stations(self, arrays: PlanArrays, capacity: int) -> list[list[int]]:
        """The tasks of each station that does not fit, by the checker's exact arithmetic."""
        stations, limit = zip(self.sequence(arrays), self.to_plan(arrays), strict=True), capacity * self.instance.tick
        return [tasks for tasks, station in stations if load(self.instance, station) > limit]

    def misses_by_a_hair(self, arrays: PlanArrays, capacity: int) -> bool:
        """Whether a plan that a search found fits only because its safety times err on the short side."""
        return bool(self.loads.safety_factor and self.overloaded_stations(arrays, capacity))

    def empty_plan(self) -> PlanArrays:
        return PlanArrays.unstaffed(np.full(self.size, LEFT_IN), np.zeros(self.size, np.int64))

    def to_arrays(self, plan: Plan) -> PlanArrays:
        arrays = self.empty_plan()
        for index, station in enumerate(plan):
            for task, action in station.steps:
                number = self.number[task]
                arrays.station[number], arrays.action[number] = index, self.actions[number].index(action)
                arrays.workers[number] = station.workers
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
            Station(
                tuple(Step(self.tasks[task].id, self.actions[task][action[task]]) for task in tasks),
                int(arrays.workers[tasks[0]]),
            )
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
