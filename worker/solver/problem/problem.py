"""The instance as arrays, which is how every engine reads it."""

import math
from functools import cached_property

import numpy as np

from schemas.checking.layout import position_numbers, product_path
from schemas.checking.station_load import loads_of
from schemas.inputs.instance import Instance
from schemas.inputs.layout import Layout, Leg, Side
from schemas.inputs.metric import Metric
from schemas.inputs.plan import Plan, Station, Step
from schemas.inputs.precedence import working_order
from worker.solver.aims.aim import Levels, spelled_out
from worker.solver.problem.alternatives import Alternatives
from worker.solver.problem.arrays import ANY_STATION, LEFT_IN, NEVER, Flags, Ints, PlanArrays, any_action
from worker.solver.problem.changeovers import Changeovers
from worker.solver.problem.floor_rules import FloorRules
from worker.solver.problem.layout import places_of, without_gaps
from worker.solver.problem.properties import properties_of
from worker.solver.problem.task_graph import TaskGraph
from worker.solver.problem.tools import Tools


class Problem(TaskGraph):
    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.alternatives, self.tools, self.rules = Alternatives(self), Tools(self), FloorRules(self)
        self.changeovers = Changeovers(self)
        loads, tool_time = self.loads, self.tools.time_by_step()[..., None]
        work = loads.time + loads.safety(loads.variance) + tool_time * loads.is_present[:, None]
        # The peak of a station that does nothing else, without its return changeover.
        self.time_alone: Ints = np.where(self.time == NEVER, NEVER, work.max(axis=2))
        self.properties = properties_of(instance)
        self._possible: dict[int, Flags] = {}

    @cached_property
    def place_today(self) -> Ints:
        """By task and action: its place in the current plan, or LEFT_IN if that is not how it is done today.

        A place that this layout does not have is ANY_STATION, so the task moves wherever it goes.
        """
        place_today = np.full(self.time.shape, LEFT_IN)
        for task, today in self.instance.today.items():
            if today.action in self.instance.task[task].actions:
                number = self.number[task]
                exists = (today.side is None) == (self.sides == 1) and (
                    today.leg is not Leg.EXIT or self.layout is Layout.U
                )
                place = self.task_place_today[number] if exists else ANY_STATION
                place_today[number, self.actions[number].index(today.action)] = place
        return place_today

    @cached_property
    def task_place_today(self) -> Ints:
        """By task: its place in the current plan, even if its action there no longer exists; or LEFT_IN."""
        places = np.full(self.size, LEFT_IN)
        for task, today in self.instance.today.items():
            position, side, is_exit = today.place
            places[self.number[task]] = 2 * (position - 1) + (1 if is_exit or side is Side.RIGHT else 0)
        return places

    @cached_property
    def total_work(self) -> int:
        """No station's peak is higher. The exact safety times are added again, since ours may be short."""
        safety = self.instance.timings.safety
        hidden = (
            sum(safety(max(each.variance)) for task in self.instance.timings.step.values() for each in task.values())
            if self.loads.safety_factor
            else 0
        )
        steps = int(np.where(self.time == NEVER, 0, self.time_alone).max(axis=1).sum())
        return steps + hidden + self.size * self.changeovers.longest

    def capacity(self, keep: Levels) -> int:
        """The largest load that a station may have, in ticks."""
        caps = (self.instance.cycle_time, spelled_out(keep).get(Metric.CYCLE_TIME))
        return min([self.total_work, *(cap // self.instance.tick for cap in caps if cap is not None)])

    def most_stations(self, keep: Levels) -> int:
        caps = (self.instance.max_stations, *map(spelled_out(keep).get, (Metric.STATIONS, Metric.WORKERS)))
        return min([self.size, *(math.floor(cap) for cap in caps if cap is not None)])

    def most_positions(self, keep: Levels) -> int:
        return math.floor(min(self.most_stations(keep), spelled_out(keep).get(Metric.POSITIONS, math.inf)))

    def most_workers(self, keep: Levels) -> int:
        """Of the whole line."""
        room = min(self.max_workers * self.most_stations(keep), self.workers_per_position * self.most_positions(keep))
        return math.floor(min(room, spelled_out(keep).get(Metric.WORKERS, math.inf)))

    def possible_actions(self, capacity: int) -> Flags:
        """By task and action: whether it fits a station, and the task can be reached through others that fit."""
        if capacity not in self._possible:
            self._possible = {capacity: self._find_possible_actions(capacity)}
        return self._possible[capacity]

    def _find_possible_actions(self, capacity: int) -> Flags:
        fits: Flags = self.time_alone <= self.most_work(capacity)
        if self.rules.has_windows:
            first = self.rules.first_positions(self.most_work(capacity))
            fits &= (first <= self.rules.latest.clip(max=self.most_stations({}) - 1))[:, None]
        if self.rules.together:
            fits &= ~self.rules.needs_a_clash(self.most_work(capacity))[:, None]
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
        done, workers = np.flatnonzero(arrays.station != LEFT_IN), np.ones(self.size, np.int64)
        workers[done] = -(-self.peaks(arrays)[arrays.station[done]] // max(1, capacity))
        return arrays._replace(workers=workers.clip(1))

    def peaks(self, arrays: PlanArrays) -> Ints:
        """By station: the most work of any product, without any waiting."""
        peaks: Ints = self.work(arrays).max(axis=1)
        return peaks

    def work(self, arrays: PlanArrays) -> Ints:
        """By station and product."""
        done, work = np.flatnonzero(arrays.station != LEFT_IN), self.tools.time_at_stations(arrays)
        station, variance = arrays.station[done], np.zeros_like(work)
        np.add.at(work, station, self.loads.time[done, arrays.action[done]])
        np.add.at(variance, station, self.loads.variance[done, arrays.action[done]])
        for tasks in self.sequence(arrays) if self.changeovers.take_time else ():
            work[arrays.station[tasks[0]]] += self.changeovers.time_of(tasks)
        return work + self.loads.safety(variance)

    def entering_where_possible(self, arrays: PlanArrays) -> PlanArrays:
        """On a U-line: with the exit leg used only for the tasks that need it, or that are there today.

        Where changeovers take time, each station keeps the order of its steps.
        """
        if not arrays.leg.any():
            return arrays
        station, leg = arrays.station.tolist(), arrays.leg.tolist()
        stays = (self.task_place_today == self.places(arrays)).tolist()

        def has_entered(earlier: int, task: int) -> bool:
            return not leg[earlier] and LEFT_IN < station[earlier] <= station[task]

        has_an_exit = set[int]()
        for task in (task for task in self.path(arrays) if leg[task]):
            if not stays[task] and station[task] not in has_an_exit:
                lists = (*zip(self.after_all[task]), *self.or_lists[task])
                leg[task] = not all(any(has_entered(earlier, task) for earlier in options) for options in lists)
            if leg[task] and self.changeovers.take_time:
                has_an_exit.add(station[task])
        return self.in_path_order(arrays)._replace(leg=np.array(leg, np.int64))

    def in_path_order(self, arrays: PlanArrays) -> PlanArrays:
        """With the turns numbered along the product's path."""
        path, turn = self.path(arrays), np.zeros(self.size, np.int64)
        turn[path] = np.arange(len(path))
        return arrays._replace(turn=turn)

    def exposure(self, arrays: PlanArrays) -> float:
        place = self.places(arrays)
        length, is_left_in = place.max() // 2 + 1, place == LEFT_IN
        passed = np.where(is_left_in | (arrays.leg == 1), length, place // 2)
        return float(np.where(is_left_in, self.urgency_if_left_in, self.urgency) @ passed)

    def overloaded_stations(self, arrays: PlanArrays, capacity: int) -> list[list[int]]:
        """The tasks of each station that does not fit, by the checker's exact arithmetic."""
        stations = zip(self.sequence(arrays), loads_of(self.instance, self.to_plan(arrays)), strict=True)
        return [tasks for tasks, load in stations if load > capacity * self.instance.tick]

    def misses_by_a_hair(self, arrays: PlanArrays, capacity: int) -> bool:
        """Whether a plan that a search found fits only because its safety times err on the short side."""
        return bool(self.loads.safety_factor and self.overloaded_stations(arrays, capacity))

    def empty_plan(self) -> PlanArrays:
        return PlanArrays.unstaffed(np.full(self.size, LEFT_IN), np.zeros(self.size, np.int64))

    def to_arrays(self, plan: Plan) -> PlanArrays:
        arrays = self.empty_plan()
        for station, position in zip(plan, position_numbers(self.instance, plan), strict=True):
            for task, action, leg in station.steps:
                number = self.number[task]
                arrays.station[number] = self.sides * (position - 1) + (1 if station.side is Side.RIGHT else 0)
                arrays.action[number], arrays.workers[number] = self.actions[number].index(action), station.workers
                arrays.leg[number] = leg is Leg.EXIT
        path = self.numbers(task.id for task in product_path(self.instance, plan))
        arrays.turn[path] = np.arange(len(path))
        return arrays

    def places(self, arrays: PlanArrays) -> Ints:
        """By task, with the positions numbered as in the finished plan; or LEFT_IN."""
        return without_gaps(places_of(self.layout, arrays))

    def stops(self, arrays: PlanArrays) -> Ints:
        """By task that is done: a number that grows along the product's path, by position and leg."""
        position = arrays.station // self.sides
        return np.where(arrays.leg, 2 * position.max() + 1 - position, position)

    def path(self, arrays: PlanArrays) -> list[int]:
        """The tasks that are done, in the order in which the product meets them."""
        tasks, stop = np.flatnonzero(arrays.station != LEFT_IN), self.stops(arrays)
        in_turn: list[int] = tasks[np.lexsort((arrays.turn[tasks], stop[tasks]))].tolist()
        if not any(self.or_lists):
            return in_turn
        path, done = [], set[int]()
        for members in _grouped(in_turn, stop):
            path += self._after_their_or_lists(members, done)
            done.update(members)
        return path

    def sequence(self, arrays: PlanArrays) -> list[list[int]]:
        """The stations that are not empty, each with its tasks in their working order."""
        return _grouped(self.path(arrays), arrays.station)

    def to_plan(self, arrays: PlanArrays) -> Plan:
        action, leg = arrays.action.tolist(), arrays.leg.tolist()
        legs = list(Leg) if self.layout is Layout.U else [None]
        place = self.places(arrays).tolist() if self.sides > 1 else []

        def station_of(tasks: list[int]) -> Station:
            steps = tuple(
                Step(self.tasks[task].id, self.actions[task][action[task]], legs[leg[task]]) for task in tasks
            )
            if place:
                return Station(steps, position=place[tasks[0]] // 2 + 1, side=list(Side)[place[tasks[0]] % 2])
            return Station(steps, int(arrays.workers[tasks[0]]))

        return tuple(map(station_of, self.sequence(arrays)))

    def _after_their_or_lists(self, tasks: list[int], done: set[int]) -> list[int]:
        """Mends the order of one stop, for the searches that take no note of turns."""
        turn = {task: index for index, task in enumerate(tasks)}
        if all(
            any(earlier in done or turn.get(earlier, math.inf) < turn[task] for earlier in options)
            for task in tasks
            for options in self.or_lists[task]
        ):
            return tasks
        order = working_order(
            {task: [earlier for earlier in self.after_all[task] if earlier not in done] for task in tasks},
            {task: list(filter(done.isdisjoint, self.or_lists[task])) for task in tasks},
        )
        return order + sorted(set(tasks).difference(order))  # any that are stuck are for the checker to refuse


def _grouped(tasks: list[int], key: Ints) -> list[list[int]]:
    """In the order of the keys, which are by task. Each group keeps the order of `tasks`."""
    groups: dict[int, list[int]] = {}
    for task, each in zip(tasks, key[tasks].tolist(), strict=True):
        groups.setdefault(each, []).append(task)
    return [group for _, group in sorted(groups.items())]
