"""A line that can be changed in place, a few tasks at a time, and changed back.

Within a station, tasks are done in the order of their numbers. So the graph must number the tasks
in a working order of the line that it starts from.

It may start from a line that breaks rules. The tasks at fault are then *unsettled*, until each has
been moved, or left, where it keeps them all.
"""

from typing import NamedTuple

import numpy as np

from worker.solver.problem import LEFT_IN, Flags, Floats, Ints
from worker.solver.search.graph import Graph
from worker.solver.search.jit import kernel
from worker.solver.search.rules import placement_rule
from worker.solver.search.scoring import Scoring, is_displaced, judge

MOST_CHANGES = 8
# Cells of `FloorPlan.totals`.
OPEN_STATIONS, IDLE_SQUARED = TOTALS = range(2)
# Rows of `FloorPlan.sums`.
COMMITTED, TRIAL = range(2)
# Columns of `FloorPlan.changes`.
TASK, FROM_STATION, FROM_ACTION, TO_STATION, TO_ACTION = CHANGE = range(5)
# Cells of `FloorPlan.counts`.
CHANGES, UNSETTLED = COUNTS = range(2)


class FloorPlan(NamedTuple):
    station: Ints  # by task; the last station, `outside`, holds the parts left in
    action: Ints
    seat: Ints  # by task: where it is among its station's members
    is_unsettled: Flags
    members: Ints  # by station
    headcount: Ints
    load: Ints
    outside: int
    numbered: int  # this many stations must keep their numbers, so none of them may be a gap
    scoring: Scoring
    totals: Floats
    sums: Floats  # those of the scoring; the committed ones leave out what stations add
    changes: Ints  # since the last commit
    counts: Ints

    @classmethod
    def empty(cls, scoring: Scoring, stations: int, numbered: int, seats: int) -> "FloorPlan":
        size = len(scoring.step)
        return cls(
            station=np.full(size, stations),
            action=np.zeros(size, np.int64),
            seat=np.zeros(size, np.int64),
            is_unsettled=np.zeros(size, bool),
            members=np.zeros((stations, seats), np.int64),
            headcount=np.zeros(stations, np.int64),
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
def move(graph: Graph, line: FloorPlan, task: int, station: int, action: int) -> None:
    change = line.changes[line.counts[CHANGES]]
    change[TASK], change[FROM_STATION], change[FROM_ACTION] = task, line.station[task], line.action[task]
    change[TO_STATION], change[TO_ACTION] = station, action
    line.counts[CHANGES] += 1
    _put(graph, line, task, station, action)


@kernel
def undo(graph: Graph, line: FloorPlan) -> None:
    while line.counts[CHANGES]:
        line.counts[CHANGES] -= 1
        change = line.changes[line.counts[CHANGES]]
        _put(graph, line, change[TASK], change[FROM_STATION], change[FROM_ACTION])


@kernel
def score(line: FloorPlan) -> tuple[float, float]:
    """With the changes: the penalty for missing floors, and the value."""
    scoring, stations = line.scoring, line.totals[OPEN_STATIONS]
    if len(scoring.start) == 1:  # the usual case, and twice as quick without the loops
        return 0.0, min(_changed_sum(line, 0) + scoring.per_station[0] * stations, scoring.ceiling[0])
    for which in range(len(scoring.start)):
        line.sums[TRIAL, which] = _changed_sum(line, which) + scoring.per_station[which] * stations
    return judge(scoring, line.sums[TRIAL], 0)


@kernel
def _changed_sum(line: FloorPlan, which: int) -> float:
    total = line.sums[COMMITTED, which]
    for index in range(line.counts[CHANGES]):
        change = line.changes[index]
        total += _adds(line, which, change[TASK], change[TO_STATION], change[TO_ACTION])
        total -= _adds(line, which, change[TASK], change[FROM_STATION], change[FROM_ACTION])
    return float(total)


@kernel
def _adds(line: FloorPlan, which: int, task: int, station: int, action: int) -> float:
    if station == line.outside:
        return 0.0
    step, displaced = line.scoring.step[task, action, which], line.scoring.displaced[which]
    return float(step + displaced if displaced and is_displaced(line.scoring, task, action, station) else step)


@kernel
def commit(line: FloorPlan) -> None:
    for which in range(line.sums.shape[1]):
        line.sums[COMMITTED, which] = _changed_sum(line, which)
    for index in range(line.counts[CHANGES] if line.counts[UNSETTLED] else 0):
        line.counts[UNSETTLED] -= line.is_unsettled[line.changes[index, TASK]]
        line.is_unsettled[line.changes[index, TASK]] = False
    line.counts[CHANGES] = 0


@kernel
def _put(graph: Graph, line: FloorPlan, task: int, station: int, action: int) -> None:
    before = line.station[task]
    if before != line.outside:
        last = line.members[before, line.headcount[before] - 1]
        line.members[before, line.seat[task]], line.seat[last] = last, line.seat[task]
        _count(graph, line, task, -1)
    line.station[task], line.action[task] = station, action
    if station != line.outside:
        line.members[station, line.headcount[station]], line.seat[task] = task, line.headcount[station]
        _count(graph, line, task, 1)


@kernel
def _count(graph: Graph, line: FloorPlan, task: int, sign: int) -> None:
    station = line.station[task]
    idle, time = float(graph.capacity - line.load[station]), sign * graph.time[task, line.action[task]]
    line.totals[IDLE_SQUARED] += time * (time - 2 * idle)
    line.totals[OPEN_STATIONS] += int(line.headcount[station] + sign > 0) - int(line.headcount[station] > 0)
    line.headcount[station] += sign
    line.load[station] += time


@kernel
def window(graph: Graph, line: FloorPlan, task: int) -> tuple[int, int]:
    """The first and last station that its AND links allow; either may be `outside`."""
    first, last = 0, line.outside - graph.required[task]
    for link in range(graph.after_all.start[task], graph.after_all.start[task + 1]):
        first = max(first, line.station[graph.after_all.others[link]])
    for link in range(graph.before_all.start[task], graph.before_all.start[task + 1]):
        last = min(last, line.station[graph.before_all.others[link]])
    return first, last


@kernel
def changes_keep_the_rules(graph: Graph, line: FloorPlan) -> bool:
    for index in range(line.counts[CHANGES]):
        task, before = line.changes[index, TASK], line.changes[index, FROM_STATION]
        if not keeps_the_rules(graph, line, task):
            return False
        for link in range(graph.before_any.start[task], graph.before_any.start[task + 1]):
            later = graph.before_any.others[link]
            if not (line.is_unsettled[later] or _is_unlocked(graph, line, later)):
                return False
        if line.numbered and (_leaves_a_gap(line, before) or _leaves_a_gap(line, line.station[task] - 1)):
            return False
    return True


@kernel
def keeps_the_rules(graph: Graph, line: FloorPlan, task: int) -> bool:
    """On a settled line, each move keeps the rule on zones by itself."""
    station = line.station[task]
    first, last = window(graph, line, task)
    if not (first <= station <= last and _is_unlocked(graph, line, task)):
        return False
    if station == line.outside:
        return True
    for seat in range(line.headcount[station] if line.counts[UNSETTLED] else 0):
        if graph.zone[line.members[station, seat]] != graph.zone[task]:
            return False
    return bool(line.load[station] <= graph.capacity and _may_stand(graph.rules, line, task, station))


@kernel
def _is_unlocked(graph: Graph, line: FloorPlan, task: int) -> bool:
    station = line.station[task]
    for link in range(graph.after_any.start[task], graph.after_any.start[task + 1]):
        earlier = graph.after_any.others[link]
        if line.station[earlier] < station + (earlier < task):
            return True
    return bool(station == line.outside or graph.after_any.start[task] == graph.after_any.start[task + 1])


@kernel
def _leaves_a_gap(line: FloorPlan, station: int) -> bool:
    """Whether this station, or the last numbered one if that comes first, is empty with work further on."""
    if station < 0 or station >= line.outside:
        return False
    station = min(station, line.numbered - 1)
    if line.headcount[station]:
        return False
    further = 0
    for later in range(station + 1, line.outside):
        further += line.headcount[later]
    return further > 0


@kernel
def _station_of(line: FloorPlan, task: int) -> int:
    return LEFT_IN if line.station[task] == line.outside else int(line.station[task])


_may_stand = placement_rule(_station_of)
