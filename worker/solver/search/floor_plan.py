"""A line that can be changed in place, a few tasks at a time, and changed back.

Within a station, tasks are done in the order of their numbers. So the graph must number the tasks
in a working order of the line that it starts from.
"""

from typing import NamedTuple

import numpy as np

from worker.solver.problem import Floats, Ints
from worker.solver.search.graph import Graph
from worker.solver.search.jit import kernel

MOST_CHANGES = 8
# Cells of `FloorPlan.totals`.
PROFIT, MASS, OPEN_STATIONS, IDLE_SQUARED = TOTALS = range(4)


class FloorPlan(NamedTuple):
    station: Ints  # by task; the last station, `outside`, holds the parts left in
    action: Ints
    seat: Ints  # by task: where it is among its station's members
    members: Ints  # by station
    headcount: Ints
    load: Ints
    outside: int
    worth: Floats  # by task and action: its PROFIT and MASS
    totals: Floats  # PROFIT leaves out the stations' cost
    changes: Ints  # (task, station, action) as they were before, since the last commit
    change_count: Ints  # one cell

    @classmethod
    def empty(cls, worth: Floats, stations: int, seats: int) -> "FloorPlan":
        size = len(worth)
        return cls(
            station=np.full(size, stations),
            action=np.zeros(size, np.int64),
            seat=np.zeros(size, np.int64),
            members=np.zeros((stations, seats), np.int64),
            headcount=np.zeros(stations, np.int64),
            load=np.zeros(stations, np.int64),
            outside=stations,
            worth=worth,
            totals=np.zeros(len(TOTALS)),
            changes=np.zeros((MOST_CHANGES, 3), np.int64),
            change_count=np.zeros(1, np.int64),
        )


@kernel
def move(graph: Graph, line: FloorPlan, task: int, station: int, action: int) -> None:
    change = line.changes[line.change_count[0]]
    change[0], change[1], change[2] = task, line.station[task], line.action[task]
    line.change_count[0] += 1
    put(graph, line, task, station, action)


@kernel
def undo(graph: Graph, line: FloorPlan) -> None:
    while line.change_count[0]:
        line.change_count[0] -= 1
        change = line.changes[line.change_count[0]]
        put(graph, line, change[0], change[1], change[2])


@kernel
def put(graph: Graph, line: FloorPlan, task: int, station: int, action: int) -> None:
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
    station, action = line.station[task], line.action[task]
    idle, time = float(graph.capacity - line.load[station]), sign * graph.time[task, action]
    line.totals[IDLE_SQUARED] += time * (time - 2 * idle)
    line.totals[OPEN_STATIONS] += int(line.headcount[station] + sign > 0) - int(line.headcount[station] > 0)
    line.totals[PROFIT] += sign * line.worth[task, action, PROFIT]
    line.totals[MASS] += sign * line.worth[task, action, MASS]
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
    """All but the rule on zones, which each move keeps by itself."""
    for index in range(line.change_count[0]):
        task = line.changes[index, 0]
        station = line.station[task]
        first, last = window(graph, line, task)
        if not (first <= station <= last and _is_unlocked(graph, line, task)):
            return False
        for link in range(graph.before_any.start[task], graph.before_any.start[task + 1]):
            if not _is_unlocked(graph, line, graph.before_any.others[link]):
                return False
        if station != line.outside and (line.load[station] > graph.capacity or _clashes(graph, line, task)):
            return False
    return True


@kernel
def _is_unlocked(graph: Graph, line: FloorPlan, task: int) -> bool:
    station = line.station[task]
    for link in range(graph.after_any.start[task], graph.after_any.start[task + 1]):
        earlier = graph.after_any.others[link]
        if line.station[earlier] < station + (earlier < task):
            return True
    return bool(station == line.outside or graph.after_any.start[task] == graph.after_any.start[task + 1])


@kernel
def _clashes(graph: Graph, line: FloorPlan, task: int) -> bool:
    for link in range(graph.apart.start[task], graph.apart.start[task + 1]):
        if line.station[graph.apart.others[link]] == line.station[task]:
            return True
    return False
