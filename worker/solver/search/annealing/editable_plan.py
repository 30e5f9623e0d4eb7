"""A plan that can be changed in place, a few tasks at a time, and changed back.

Within a station, tasks are done in the order of their numbers. So the graph must number the tasks
in a working order of the plan that it starts from.

It may start from a plan that breaks rules. The tasks at fault are then *unsettled*, until each has
been moved, or left, where it keeps them all.
"""

from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import LEFT_IN, Flags, Floats, Ints
from worker.solver.search.graph import Graph
from worker.solver.search.jit import kernel
from worker.solver.search.rules import placement_rule
from worker.solver.search.scoring import Scoring, is_displaced, judge

MOST_CHANGES = 8
# Cells of `EditablePlan.totals`.
OPEN_STATIONS, IDLE_SQUARED = TOTALS = range(2)
# Rows of `EditablePlan.sums`.
COMMITTED, TRIAL = range(2)
# Columns of `EditablePlan.changes`.
TASK, FROM_STATION, FROM_ACTION, TO_STATION, TO_ACTION = CHANGE = range(5)
# Cells of `EditablePlan.counts`.
CHANGES, VIOLATING = COUNTS = range(2)


class EditablePlan(NamedTuple):
    station: Ints  # by task; the last station, `outside`, holds the parts left in
    action: Ints
    position: Ints  # by task: where it is among its station's members
    is_violating: Flags
    members: Ints  # by station
    task_count: Ints
    load: Ints
    outside: int
    numbered: int  # this many stations must keep their numbers, so none of them may be a gap
    scoring: Scoring
    totals: Floats
    sums: Floats  # those of the scoring; the committed ones leave out what stations add
    changes: Ints  # since the last commit
    counts: Ints

    @classmethod
    def empty(cls, scoring: Scoring, stations: int, numbered: int, most_tasks: int) -> "EditablePlan":
        size = len(scoring.step)
        return cls(
            station=np.full(size, stations),
            action=np.zeros(size, np.int64),
            position=np.zeros(size, np.int64),
            is_violating=np.zeros(size, bool),
            members=np.zeros((stations, most_tasks), np.int64),
            task_count=np.zeros(stations, np.int64),
            load=np.zeros(stations, np.int64),
            outside=stations,
            numbered=min(numbered, stations),
            scoring=scoring,
            totals=np.zeros(len(TOTALS)),
            sums=np.stack([scoring.start] * 2),
            changes=np.zeros((MOST_CHANGES, len(CHANGE)), np.int64),
            counts=np.zeros(len(COUNTS), np.int64),
        )


@kernel
def move(graph: Graph, plan: EditablePlan, task: int, station: int, action: int) -> None:
    change = plan.changes[plan.counts[CHANGES]]
    change[TASK], change[FROM_STATION], change[FROM_ACTION] = task, plan.station[task], plan.action[task]
    change[TO_STATION], change[TO_ACTION] = station, action
    plan.counts[CHANGES] += 1
    _put(graph, plan, task, station, action)


@kernel
def undo(graph: Graph, plan: EditablePlan) -> None:
    while plan.counts[CHANGES]:
        plan.counts[CHANGES] -= 1
        change = plan.changes[plan.counts[CHANGES]]
        _put(graph, plan, change[TASK], change[FROM_STATION], change[FROM_ACTION])


@kernel
def score(plan: EditablePlan) -> tuple[float, float]:
    """With the changes: the penalty for missing floors, and the value."""
    scoring, stations = plan.scoring, plan.totals[OPEN_STATIONS]
    if len(scoring.start) == 1:  # the usual case, and twice as quick without the loops
        return 0.0, min(_changed_sum(plan, 0) + scoring.per_station[0] * stations, scoring.ceiling[0])
    for which in range(len(scoring.start)):
        plan.sums[TRIAL, which] = _changed_sum(plan, which) + scoring.per_station[which] * stations
    return judge(scoring, plan.sums[TRIAL], 0)


@kernel
def _changed_sum(plan: EditablePlan, which: int) -> float:
    total = plan.sums[COMMITTED, which]
    for index in range(plan.counts[CHANGES]):
        change = plan.changes[index]
        total += _adds(plan, which, change[TASK], change[TO_STATION], change[TO_ACTION])
        total -= _adds(plan, which, change[TASK], change[FROM_STATION], change[FROM_ACTION])
    return float(total)


@kernel
def _adds(plan: EditablePlan, which: int, task: int, station: int, action: int) -> float:
    if station == plan.outside:
        return 0.0
    step, displaced = plan.scoring.step[task, action, which], plan.scoring.displaced[which]
    return float(step + displaced if displaced and is_displaced(plan.scoring, task, action, station) else step)


@kernel
def commit(plan: EditablePlan) -> None:
    for which in range(plan.sums.shape[1]):
        plan.sums[COMMITTED, which] = _changed_sum(plan, which)
    for index in range(plan.counts[CHANGES] if plan.counts[VIOLATING] else 0):
        plan.counts[VIOLATING] -= plan.is_violating[plan.changes[index, TASK]]
        plan.is_violating[plan.changes[index, TASK]] = False
    plan.counts[CHANGES] = 0


@kernel
def _put(graph: Graph, plan: EditablePlan, task: int, station: int, action: int) -> None:
    before = plan.station[task]
    if before != plan.outside:
        last = plan.members[before, plan.task_count[before] - 1]
        plan.members[before, plan.position[task]], plan.position[last] = last, plan.position[task]
        _count(graph, plan, task, -1)
    plan.station[task], plan.action[task] = station, action
    if station != plan.outside:
        plan.members[station, plan.task_count[station]], plan.position[task] = task, plan.task_count[station]
        _count(graph, plan, task, 1)


@kernel
def _count(graph: Graph, plan: EditablePlan, task: int, sign: int) -> None:
    station = plan.station[task]
    idle, time = float(graph.capacity - plan.load[station]), sign * graph.time[task, plan.action[task]]
    plan.totals[IDLE_SQUARED] += time * (time - 2 * idle)
    plan.totals[OPEN_STATIONS] += int(plan.task_count[station] + sign > 0) - int(plan.task_count[station] > 0)
    plan.task_count[station] += sign
    plan.load[station] += time


@kernel
def window(graph: Graph, plan: EditablePlan, task: int) -> tuple[int, int]:
    """The first and last station that its AND links allow; either may be `outside`."""
    first, last = 0, plan.outside - graph.required[task]
    for link in range(graph.after_all.start[task], graph.after_all.start[task + 1]):
        first = max(first, plan.station[graph.after_all.others[link]])
    for link in range(graph.before_all.start[task], graph.before_all.start[task + 1]):
        last = min(last, plan.station[graph.before_all.others[link]])
    return first, last


@kernel
def changes_keep_the_rules(graph: Graph, plan: EditablePlan) -> bool:
    for index in range(plan.counts[CHANGES]):
        task, before = plan.changes[index, TASK], plan.changes[index, FROM_STATION]
        if not keeps_the_rules(graph, plan, task):
            return False
        for link in range(graph.before_any.start[task], graph.before_any.start[task + 1]):
            later = graph.before_any.others[link]
            if not (plan.is_violating[later] or _is_unlocked(graph, plan, later)):
                return False
        if plan.numbered and (_leaves_a_gap(plan, before) or _leaves_a_gap(plan, plan.station[task] - 1)):
            return False
    return True


@kernel
def keeps_the_rules(graph: Graph, plan: EditablePlan, task: int) -> bool:
    """On a settled plan, each move keeps the rule on zones by itself."""
    station = plan.station[task]
    first, last = window(graph, plan, task)
    if not (first <= station <= last and _is_unlocked(graph, plan, task)):
        return False
    if station == plan.outside:
        return True
    for position in range(plan.task_count[station] if plan.counts[VIOLATING] else 0):
        if graph.zone[plan.members[station, position]] != graph.zone[task]:
            return False
    return bool(plan.load[station] <= graph.capacity and _may_stand(graph.rules, plan, task, station))


@kernel
def _is_unlocked(graph: Graph, plan: EditablePlan, task: int) -> bool:
    station = plan.station[task]
    for link in range(graph.after_any.start[task], graph.after_any.start[task + 1]):
        earlier = graph.after_any.others[link]
        if plan.station[earlier] < station + (earlier < task):
            return True
    return bool(station == plan.outside or graph.after_any.start[task] == graph.after_any.start[task + 1])


@kernel
def _leaves_a_gap(plan: EditablePlan, station: int) -> bool:
    """Whether this station, or the last numbered one if that comes first, is empty with work further on."""
    if station < 0 or station >= plan.outside:
        return False
    station = min(station, plan.numbered - 1)
    if plan.task_count[station]:
        return False
    further = 0
    for later in range(station + 1, plan.outside):
        further += plan.task_count[later]
    return further > 0


@kernel
def _station_of(plan: EditablePlan, task: int) -> int:
    return LEFT_IN if plan.station[task] == plan.outside else int(plan.station[task])


_may_stand = placement_rule(_station_of)
