"""The whole line as a mixed-integer program. docs/model.md has the equations, under the names of these rows."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain, combinations, pairwise

import mip

from schemas.inputs.metric import Metric
from worker.solver.aims.aim import Aim, Levels
from worker.solver.mip import changeover_rows, load_rows, station_rows, task_rows, timing_rows
from worker.solver.mip.objective import Objective
from worker.solver.mip.turns import with_turns
from worker.solver.mip.variables import ROW_SLACK, Variables
from worker.solver.problem.arrays import LEFT_IN, PlanArrays
from worker.solver.problem.coefficients import Coefficients
from worker.solver.problem.layout import places_of, plan_at

_ROWS = (
    task_rows.do_each_task_at_most_once,
    station_rows.open_positions_in_order,
    station_rows.separate_hazardous_work,
    station_rows.stand_in_one_aisle,
    task_rows.rank_the_tasks,
    changeover_rows.go_round_each_station,
    load_rows.staff_the_stations,
    load_rows.fit_the_cycle_time,
    load_rows.provide_the_tools,
    task_rows.follow_all_predecessors,
    task_rows.follow_any_predecessor,
    task_rows.choose_among_alternatives,
    task_rows.split_only_what_is_there,
    task_rows.split_what_is_required,
    station_rows.keep_pairs_apart,
    station_rows.keep_groups_together,
    station_rows.respect_station_limits,
    timing_rows.order_each_stations_tasks,
    timing_rows.time_both_sides,
)


class LineModel(Variables):
    def __init__(self, coefficients: Coefficients, aim: Aim, levels: Levels, positions: int) -> None:
        """`levels` are the aim's, with what the best plan so far reaches on its metric."""
        problem = coefficients.problem
        counted_tools = coefficients.counted_tools(aim.metrics)
        super().__init__(problem, problem.capacity(levels), positions, counted_tools)
        for add_rows in _ROWS:
            add_rows(self)
        # Where no rule or goal speaks of their numbers, an empty position can just be dropped from the plan.
        if problem.rules.earliest.any() or Metric.MOVES in aim.metrics:
            station_rows.leave_no_position_empty(self)
        objective = Objective(self, coefficients, aim, levels)
        objective.keep_earlier_levels()
        objective.set_objective()

    # Plans in and out

    def start_from(self, arrays: PlanArrays) -> None:
        problem, start, done = self.problem, [], set[int]()
        slot = self.layout.at_place[problem.places(arrays)].tolist()
        for task in problem.path(arrays):
            action, zone, station = int(arrays.action[task]), int(problem.zone[task]), self.layout.station[slot[task]]
            start += [self.opened[station, zone], self.position_opened[station // problem.sides, zone]]
            start += self.further_workers[station, zone][: arrays.workers[task] - 1]
            start += [self.placed[task, action, slot[task]], self.chosen[task, action]]
            for index, options in enumerate(problem.or_lists[task]):
                if (link := (task, index, next(filter(done.__contains__, options)))) in self.unlocked_by:
                    start.append(self.unlocked_by[link])
            done.add(task)
            start += (
                self.equipped[station, *tool] for tool, users in self.tool_users.items() if (task, action) in users
            )
        for tasks in problem.sequence(arrays) if self.before else ():
            start += map(self.before.__getitem__, combinations(tasks, 2))
        start += self._onward_arcs(arrays)
        if start:
            self.model.start = [(variable, 1.0) for variable in dict.fromkeys(start)]

    def _onward_arcs(self, arrays: PlanArrays) -> list[mip.Var]:
        stations = self.problem.sequence(arrays) if self.onward else []
        arcs = (arc for tasks in stations for arc in changeover_rows.arcs_of(self, tasks))
        return [self.onward[arc] for arc in arcs if not arc.is_return]

    def plan_from(self, names: Iterable[str]) -> PlanArrays:
        """The plan in which the named variables are 1."""
        (place, action), numbers = self.problem.empty_plan()[:2], defaultdict(list)
        for kind, *rest in (name.split("_") for name in names):
            numbers[kind].append(tuple(map(int, rest)))
        for task, chosen, slot in numbers["placed"]:
            place[task], action[task] = self.layout.place[slot], chosen
        arrays = plan_at(self.problem.layout, place, action)
        for station, *_ in numbers["worker"]:
            arrays.workers[arrays.station == station] += 1
        return with_turns(self.problem, arrays, numbers["before"]) if self.problem.sides > 1 or self.onward else arrays

    def solution(self) -> PlanArrays:
        variables = chain(
            self.placed.values(), self.before.values(), self.onward.values(), *self.further_workers.values()
        )
        return self.plan_from(variable.name for variable in variables if variable.x > 0.5)

    # Cuts, for a solution that is valid within CBC's tolerances but not exactly

    def forbid_load(self, arrays: PlanArrays, tasks: list[int]) -> None:
        """These steps may share a station only if it has more workers, or other changeovers that are quicker."""
        zone, workers = int(self.problem.zone[tasks[0]]), int(arrays.workers[tasks[0]])
        arcs = changeover_rows.arcs_of(self, tasks)
        spare = workers * self.capacity - self.problem.work(arrays)[arrays.station[tasks[0]]]
        spare += self.problem.changeovers.time_of(tasks)
        for station in self.stations:
            placed = mip.xsum(
                self.placed[task, arrays.action[task], slot] for task in tasks for slot in self.slots_of[station]
            )
            differs = len(tasks) - placed + mip.xsum(self.further_workers[station, zone][workers - 1 : workers])
            self.model += differs + mip.xsum(1 - self.arc_at[arc, station] for arc in arcs) >= 1
            # That row alone would leave every other order to be tried in turn.
            for product, ticks in enumerate(spare.tolist()):
                if (time := self.changeover_time.get((station, zone, product))) is not None:
                    most = self.problem.most_work(self.capacity) - min(0, ticks)
                    self.model += time <= self.tick * (ticks + 0.5 + most * differs) + ROW_SLACK

    def forbid_choice(self, arrays: PlanArrays, from_positions: int) -> None:
        """Rules out exactly these tasks and actions, on lines of this many positions or more."""
        changes = [
            1 - chosen if arrays.station[task] != LEFT_IN and arrays.action[task] == action else chosen
            for (task, action), chosen in self.chosen.items()
        ]
        shorter = 1 - self.is_open(from_positions - 1) if from_positions else 0
        self.model += mip.xsum(changes) + shorter >= 1

    def forbid_plan(self, arrays: PlanArrays) -> None:
        """With these workers or more."""
        place = places_of(self.problem.layout, arrays)
        changes = [
            1 - placed if (place[task], arrays.action[task]) == (self.layout.place[slot], action) else placed
            for (task, action, slot), placed in self.placed.items()
        ]
        changes += (1 - onward for onward in self._onward_arcs(arrays))
        for first, *others in self.problem.sequence(arrays):
            changes += (1 - self.before[pair] for pair in pairwise([first, *others]) if pair in self.before)
            further = self.further_workers[arrays.station[first], self.problem.zone[first]]
            changes += (1 - worker for worker in further[: arrays.workers[first] - 1])
        self.model += mip.xsum(changes) >= 1
