"""A station's load, for both searches: it takes a step, gives one back, and says whether it fits.

It is the time of the station's steps, and of its tools once each.
"""

from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import NEVER, Floats, Ints
from worker.solver.search.graph import Graph
from worker.solver.search.jit import kernel


class Loads(NamedTuple):
    ticks: Ints  # by station
    tool_users: Ints  # by station and tool: how many of its steps use the tool

    @classmethod
    def empty(cls, graph: Graph, stations: int) -> "Loads":
        tools = len(graph.tool_time) if len(graph.tools.others) else 0
        return cls(np.zeros(stations, np.int64), np.zeros((stations, tools), np.int64))


@kernel
def has_tools(graph: Graph) -> bool:
    return len(graph.tools.others) > 0


@kernel
def _tool_links(graph: Graph, task: int, action: int) -> tuple[int, int]:
    step = task * graph.time.shape[1] + action
    return graph.tools.start[step], graph.tools.start[step + 1]


@kernel
def clear(loads: Loads, station: int) -> None:
    loads.ticks[station] = 0
    for tool in range(loads.tool_users.shape[1]):
        loads.tool_users[station, tool] = 0


@kernel
def take(graph: Graph, loads: Loads, station: int, task: int, action: int, per_tool: Floats, sums: Floats) -> None:
    """For each tool that the station gains, it adds that tool's row of `per_tool` to `sums`."""
    loads.ticks[station] += graph.time[task, action]
    if has_tools(graph):
        _count_tools(graph, loads, station, task, action, per_tool, sums, 1)


@kernel
def give_back(graph: Graph, loads: Loads, station: int, task: int, action: int, per_tool: Floats, sums: Floats) -> None:
    """Undoes `take`."""
    loads.ticks[station] -= graph.time[task, action]
    if has_tools(graph):
        _count_tools(graph, loads, station, task, action, per_tool, sums, -1)


@kernel
def _count_tools(
    graph: Graph, loads: Loads, station: int, task: int, action: int, per_tool: Floats, sums: Floats, sign: int
) -> None:
    first, end = _tool_links(graph, task, action)
    for link in range(first, end):
        tool = graph.tools.others[link]
        users = loads.tool_users[station, tool]
        loads.tool_users[station, tool] = users + sign
        if not (users and users + sign):
            loads.ticks[station] += sign * graph.tool_time[tool]
            for which in range(len(sums)):
                sums[which] += sign * per_tool[tool, which]


@kernel
def room(graph: Graph, loads: Loads, station: int) -> int:
    """The idle ticks. No step that takes longer than this can fit."""
    return int(graph.capacity - loads.ticks[station])


@kernel
def fits(graph: Graph, loads: Loads, station: int) -> bool:
    return room(graph, loads, station) >= 0


@kernel
def fits_with(graph: Graph, loads: Loads, station: int, task: int, action: int) -> bool:
    ticks = graph.time[task, action]
    if has_tools(graph):
        first, end = _tool_links(graph, task, action)
        for link in range(first, end):
            tool = graph.tools.others[link]
            ticks += 0 if loads.tool_users[station, tool] else graph.tool_time[tool]
    return bool(ticks <= room(graph, loads, station))


@kernel
def adds_only_its_time(graph: Graph, loads: Loads, station: int, task: int) -> bool:
    """Whether the station has every tool that the task could need, whichever action it gets."""
    lacks_one = False
    for action in range(graph.time.shape[1] if has_tools(graph) else 0):
        lacks_one |= graph.time[task, action] < NEVER and lacks_a_tool(graph, loads, station, task, action)
    return not lacks_one


@kernel
def lacks_a_tool(graph: Graph, loads: Loads, station: int, task: int, action: int) -> bool:
    first, end = _tool_links(graph, task, action)
    lacks_one = False
    for link in range(first, end):
        lacks_one |= loads.tool_users[station, graph.tools.others[link]] == 0
    return lacks_one
