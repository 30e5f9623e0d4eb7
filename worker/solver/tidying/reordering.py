"""Gives each station of a plan its best order of steps. No task changes its station, leg or action."""

import math
from collections import defaultdict

import numpy as np

from schemas.checking.checker import check
from schemas.checking.station_load import loads_of
from worker.solver.pool.plan_pool import CheckedPlan
from worker.solver.problem.arrays import LEFT_IN, ZONES
from worker.solver.problem.problem import Problem
from worker.solver.runtime.deadline import Deadline
from worker.solver.tidying.clocks import ChangeoverClock, Clock, TwoSidedClock
from worker.solver.tidying.step_order import StepOrder, Steps


def has_uneven_urgency(problem: Problem) -> bool:
    """Whether two tasks that could share a station differ in it."""
    return any(len(np.unique(problem.urgency[problem.zone == zone])) > 1 for zone in ZONES)


def reordered(problem: Problem, found: CheckedPlan, deadline: Deadline) -> CheckedPlan:
    """Urgent steps are lifted even if the deadline has passed. It returns the same plan if no order is better."""
    positions = _Positions(problem, found)
    searches = [(tasks, StepOrder(positions.steps(tasks))) for tasks in positions.worth_ordering(deadline)]
    for _, search in searches:
        search.hasten()
    for _, search in searches:
        search.descend(deadline)
    for _, search in searches:
        search.search_exactly(deadline)
    if all(search.order == sorted(search.order) for _, search in searches):
        return found
    arrays = problem.in_path_order(found.arrays)
    for tasks, search in searches:
        arrays.turn[np.array(tasks)[search.order]] = arrays.turn[tasks]
    plan = problem.to_plan(arrays)
    if problem.loads.safety_factor:  # which may hide a tick from the clocks
        loads = zip(loads_of(problem.instance, plan), found.metrics.loads, strict=True)
        if any(new > old for new, old in loads):
            return found
    return CheckedPlan(problem.instance, plan, check(problem.instance, plan), arrays)


class _Positions:
    def __init__(self, problem: Problem, found: CheckedPlan) -> None:
        self._problem, self._arrays = problem, found.arrays
        self._stop, self._station = problem.stops(found.arrays).tolist(), found.arrays.station.tolist()
        self._work = problem.work(found.arrays)
        stations = sorted(set(self._station) - {LEFT_IN})
        self._load = dict(zip(stations, found.metrics.loads, strict=True))

    def worth_ordering(self, deadline: Deadline) -> list[list[int]]:
        """The tasks of each such position, in their present order."""
        problem, positions = self._problem, defaultdict(list)
        for task in problem.path(self._arrays):
            positions[self._station[task] // problem.sides].append(task)
        has_changeovers, urgency = problem.changeovers.take_time and not deadline.passed, problem.urgency.tolist()
        return [
            tasks
            for tasks in positions.values()
            if len({urgency[task] for task in tasks}) > 1 or (has_changeovers and len(tasks) > 1)
        ]

    def steps(self, tasks: list[int]) -> Steps:
        problem, waits = self._problem, self._waits(tasks)
        sides, exact = (
            [self._station[task] % problem.sides for task in tasks],
            [problem.tasks[task].own_urgency for task in tasks],
        )
        scale = math.lcm(*(each.denominator for each in exact))
        clock: Clock
        if problem.sides > 1:
            times = problem.loads.time[tasks, self._arrays.action[tasks]].astype(object)
            times[~problem.loads.is_present[tasks]] = None
            clock, left = TwoSidedClock(times.T.tolist(), sides, waits), self._station[tasks[0]] - sides[0]
            loads = [self._load.get(left + side, 0) // problem.instance.tick for side in (0, 1)]
        else:
            work = self._work[self._station[tasks[0]]]
            clock = ChangeoverClock(problem, tasks, (work - problem.changeovers.time_of(tasks)).tolist())
            loads = [int(work.max())]
        return Steps([int(scale * each) for each in exact], sides, waits, clock, loads, problem.changeovers.take_time)

    def _waits(self, tasks: list[int]) -> list[list[list[int]]]:
        """By step: its links that no earlier stop has met. On a U-line, the exit steps wait for the entry steps."""
        problem, stop, number = self._problem, self._stop, {task: index for index, task in enumerate(tasks)}
        entering = [[number[task]] for task in tasks if not self._arrays.leg[task]]
        waits = []
        for task in tasks:
            own = list(entering) if self._arrays.leg[task] else []
            for options in (*zip(problem.after_all[task]), *problem.or_lists[task]):
                done = [each for each in options if self._station[each] != LEFT_IN and each != task]
                if not any(stop[each] < stop[task] for each in done):
                    own.append([number[each] for each in done if stop[each] == stop[task]])
            waits.append(own)
        return waits
