"""The whole line as a mixed-integer program. docs/model.md has the equations, under these names."""

from collections.abc import Iterable, Sequence
from itertools import product

import mip
import numpy as np

from schemas.checking.metrics import SUMS
from schemas.inputs.goals import Blend, Goal
from schemas.inputs.metric import Metric
from worker.solver.aims.aim import Aim, Criterion, Levels
from worker.solver.mip.loops import loop_groups
from worker.solver.problem.arrays import LEFT_IN, ZONES, PlanArrays
from worker.solver.problem.coefficients import Coefficients
from worker.solver.problem.problem import Problem
from worker.solver.runtime.cbc import OBJECTIVE_SCALE, new_model

_ROW_SCALE = 1e2  # a row's largest coefficient
# Rows are loosened by this much, so that rounding never rules out a valid plan.
_ROW_SLACK = 1e-6


class LineModel:
    def __init__(
        self, problem: Problem, coefficients: Coefficients, aim: Aim, levels: Levels, station_count: int
    ) -> None:
        """`levels` are the aim's, with what the best plan so far reaches on its metric."""
        self.problem, self.aim, self.capacity = problem, aim, problem.capacity(levels)
        self.coefficients, self.levels = coefficients, levels
        self.stations = range(station_count)
        self.model = new_model()
        self.tick = _ROW_SCALE / max(1, self.capacity)
        self._add_variables()

        self._do_each_task_at_most_once()
        self._open_stations_in_order()
        self._separate_hazardous_work()
        self._fit_the_cycle_time()
        self._follow_all_predecessors()
        self._follow_any_predecessor()
        self._break_precedence_loops()
        self._keep_pairs_apart()
        self._keep_groups_together()
        self._respect_station_limits()
        self._leave_no_station_empty()
        self._keep_earlier_levels()
        self._set_objective()

    # Variables

    def _add_variables(self) -> None:
        possible = self.problem.possible_actions(self.capacity)
        self.tasks: list[int] = np.flatnonzero(possible.any(axis=1)).tolist()
        self.actions = {task: np.flatnonzero(possible[task]).tolist() for task in self.tasks}
        self.placed = {
            (task, action, station): self.model.add_var(f"placed_{task}_{action}_{station}", var_type=mip.BINARY)
            for task in self.tasks
            for action in self.actions[task]
            for station in self.stations
        }
        self.chosen = {
            (task, action): self.model.add_var(var_type=mip.BINARY)
            for task in self.tasks
            for action in self.actions[task]
        }
        self.opened = {
            (station, zone): self.model.add_var(var_type=mip.BINARY) for station in self.stations for zone in ZONES
        }
        self.unlocked_by: dict[tuple[int, int], mip.Var] = {}

    def done_in(self, task: int, stations: Iterable[int]) -> mip.LinExpr:
        actions = self.actions.get(task, [])
        return mip.xsum(self.placed[task, action, station] for station in stations for action in actions)

    def done_at(self, task: int, station: int) -> mip.LinExpr:
        return self.done_in(task, [station])

    def done_by(self, task: int, station: int) -> mip.LinExpr:
        return self.done_in(task, range(station + 1))

    def done(self, task: int) -> mip.LinExpr:
        return mip.xsum(self.chosen[task, action] for action in self.actions.get(task, []))

    def ready_by(self, earlier: int, task: int, station: int) -> mip.LinExpr:
        """Across a hazard boundary, the earlier task cannot be at the same station."""
        return self.done_by(earlier, station - int(self.problem.zone[earlier] != self.problem.zone[task]))

    def is_open(self, station: int) -> mip.LinExpr:
        return mip.xsum(self.opened[station, zone] for zone in ZONES)

    def load(self, station: int, zones: Sequence[int] = ZONES) -> mip.LinExpr:
        return mip.xsum(
            self.tick * float(self.problem.time[task, action]) * self.placed[task, action, station]
            for task, action in self.chosen
            if self.problem.zone[task] in zones
        )

    # Rules

    def _do_each_task_at_most_once(self) -> None:
        for (task, action), chosen in self.chosen.items():
            self.model += mip.xsum(self.placed[task, action, station] for station in self.stations) == chosen
        for task in self.tasks:
            self.model += self.done(task) == 1 if self.problem.required[task] else self.done(task) <= 1

    def _open_stations_in_order(self) -> None:
        for station in self.stations:
            self.model += self.is_open(station) <= (self.is_open(station - 1) if station else 1)

    def _separate_hazardous_work(self) -> None:
        """A station is opened as hazardous or as clean, and takes tasks of that kind only."""
        for station in self.stations:
            for task in self.tasks:
                self.model += self.done_at(task, station) <= self.opened[station, self.problem.zone[task]]

    def _fit_the_cycle_time(self) -> None:
        for (station, zone), opened in self.opened.items():
            self.model += self.load(station, [zone]) <= (self.tick * self.capacity + _ROW_SLACK) * opened

    def _follow_all_predecessors(self) -> None:
        for task in self.tasks:
            for earlier in self.problem.after_all[task]:
                for station in self.stations:
                    self.model += self.done_by(task, station) <= self.ready_by(earlier, task, station)

    def _follow_any_predecessor(self) -> None:
        for task in self.tasks:
            if options := self.problem.after_any[task]:
                for station in self.stations:
                    ready = mip.xsum(self.ready_by(earlier, task, station) for earlier in options)
                    self.model += self.done_by(task, station) <= ready

    def _break_precedence_loops(self) -> None:
        """Within a loop, each task names the one that unlocks it and ranks after it."""
        for group in loop_groups(self.problem, self.tasks):
            rank = {task: self.model.add_var(ub=len(group) - 1) for task in group}
            for task in group:
                follows = [(earlier, self.done(task)) for earlier in self.problem.after_all[task]]
                for earlier, applies in follows + self._name_the_unlocker(task):
                    if earlier in rank:
                        self.model += rank[task] >= rank[earlier] + 1 - len(group) * (1 - applies)

    def _name_the_unlocker(self, task: int) -> list[tuple[int, mip.LinExpr]]:
        options = [earlier for earlier in self.problem.after_any[task] if earlier != task]
        for earlier in options:
            unlocks = self.unlocked_by[task, earlier] = self.model.add_var(var_type=mip.BINARY)
            for station in self.stations:
                self.model += self.done_by(task, station) + unlocks - 1 <= self.ready_by(earlier, task, station)
        if options:
            self.model += mip.xsum(self.unlocked_by[task, earlier] for earlier in options) == self.done(task)
        return [(earlier, self.unlocked_by[task, earlier]) for earlier in options]

    def _keep_pairs_apart(self) -> None:
        for one, other in self.problem.rules.apart:
            for station in self.stations:
                self.model += self.done_at(one, station) + self.done_at(other, station) <= self.is_open(station)

    def _keep_groups_together(self) -> None:
        """A group has one station at most, and its tasks are done nowhere else."""
        for group in self.problem.rules.together:
            is_here = [self.model.add_var() for _ in self.stations]
            self.model += mip.xsum(is_here) <= 1
            for task, station in product(group, self.stations):
                self.model += self.done_at(task, station) <= is_here[station]

    def _respect_station_limits(self) -> None:
        rules = self.problem.rules
        for (task, _, station), placed in self.placed.items():
            if not rules.earliest[task] <= station <= rules.latest[task]:
                placed.ub = 0

    def _leave_no_station_empty(self) -> None:
        """Where no rule or goal speaks of station numbers, an empty station can just be dropped."""
        if self.problem.rules.earliest.any() or Metric.MOVES in self.aim.metrics:
            for station in self.stations:
                self.model += mip.xsum(self.done_at(task, station) for task in self.tasks) >= self.is_open(station)

    # Goals

    def _keep_earlier_levels(self) -> None:
        """Levels of cycle time and stations are kept already, by the size of the model."""
        for criterion, level in self.aim.keep.items():
            if criterion not in (Metric.CYCLE_TIME, Metric.STATIONS):
                self.model += _scaled(self._value(criterion) - criterion.sign * float(level), _ROW_SCALE) >= -_ROW_SLACK

    def _set_objective(self) -> None:
        value = self._value(self.aim.metric)
        self.model.objective = mip.minimize(-1 * _scaled(value - value.const, OBJECTIVE_SCALE))

    def _value(self, criterion: Criterion) -> mip.LinExpr:
        """Signed, so that more is better."""
        if isinstance(criterion, Blend):
            return mip.xsum(-float(goal.rate) * self._shortfall(goal) for goal in criterion.goals)
        if criterion is Metric.CYCLE_TIME:
            largest = self.model.add_var()
            for station in self.stations:
                self.model += self.load(station) <= largest
            return -float(self.problem.instance.tick) / self.tick * largest
        linear = self.coefficients.linear(criterion, self.levels)
        terms = {variable: float(linear.per_action[key]) for key, variable in self.chosen.items()}
        terms |= dict.fromkeys(self.opened.values(), linear.per_station)
        for (task, action, station), placed in self.placed.items() if linear.displaced else ():
            if self.problem.station_today[task, action] not in (LEFT_IN, station):
                terms[placed] = linear.displaced
        return mip.LinExpr(expr=terms, const=linear.constant)

    def _shortfall(self, goal: Goal) -> mip.LinExpr:
        """What no plan can avoid is a constant, so that a target far out of reach does not swamp its row."""
        miss = goal.metric.sign * float(goal.target) - self._value(goal.metric)
        unit = max(map(abs, miss.expr.values()), default=0) / _ROW_SCALE or 1
        reach = sum(abs(weight) for weight in miss.expr.values()) * (_ROW_SCALE if goal.metric not in SUMS else 1)
        certain, avoidable = max(0.0, miss.const - reach), self.model.add_var()
        if miss.const > -reach:
            self.model += avoidable >= (miss - certain) * (1 / unit)
        return unit * avoidable + certain

    # Plans in and out

    def start_from(self, arrays: PlanArrays) -> None:
        start = []
        position: dict[int, int] = {}
        for station, steps in enumerate(self.problem.to_plan(arrays)):
            tasks = [self.problem.number[step.task] for step in steps]
            start.append(self.opened[station, self.problem.zone[tasks[0]]])
            for task in tasks:
                action = int(arrays.action[task])
                start += [self.placed[task, action, station], self.chosen[task, action]]
                unlockers = (earlier for earlier in self.problem.after_any[task] if earlier in position)
                if (link := (task, next(unlockers, task))) in self.unlocked_by:
                    start.append(self.unlocked_by[link])
                position[task] = station
        if start:
            self.model.start = [(variable, 1.0) for variable in start]

    def plan_from(self, names: Iterable[str]) -> PlanArrays:
        """The plan in which the named variables are 1."""
        arrays = self.problem.empty_plan()
        for name in names:
            if name.startswith("placed_"):
                task, action, station = map(int, name.split("_")[1:])
                arrays.station[task], arrays.action[task] = station, action
        return arrays

    def solution(self) -> PlanArrays:
        return self.plan_from(variable.name for variable in self.placed.values() if variable.x > 0.5)

    # Cuts, for a solution that is valid within CBC's tolerances but not exactly

    def forbid_load(self, arrays: PlanArrays, overloaded: int) -> None:
        steps = [(task, arrays.action[task]) for task in self.tasks if arrays.station[task] == overloaded]
        for station in self.stations:
            self.model += mip.xsum(self.placed[task, action, station] for task, action in steps) <= len(steps) - 1

    def forbid_choice(self, arrays: PlanArrays, from_stations: int) -> None:
        """Rules out exactly these tasks and actions, on lines of this many stations or more."""
        changes = [
            1 - chosen if arrays.station[task] != LEFT_IN and arrays.action[task] == action else chosen
            for (task, action), chosen in self.chosen.items()
        ]
        shorter = 1 - self.is_open(from_stations - 1) if from_stations else 0
        self.model += mip.xsum(changes) + shorter >= 1

    def forbid_plan(self, arrays: PlanArrays) -> None:
        self.model += (
            mip.xsum(
                1 - placed if (arrays.station[task], arrays.action[task]) == (station, action) else placed
                for (task, action, station), placed in self.placed.items()
            )
            >= 1
        )


def _scaled(expression: mip.LinExpr, largest: float) -> mip.LinExpr:
    return expression * (largest / (max(map(abs, expression.expr.values()), default=0) or 1))
