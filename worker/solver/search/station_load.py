"""A station's load, for both searches: it takes a step, gives one back, and says whether it fits.

For each product, the work is the time of its steps, of their tools once each and of their changeovers, and the
safety time for their variance.
A station fits if no product's work is more than its workers have between them.
"""

import math
from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import NEVER, Floats, Ints
from worker.solver.search.graph import Graph
from worker.solver.search.jit import kernel, usually

# What `Loads.by_product` holds. The users of each tool follow, from _USERS on.
_TIME, _VARIANCE, _USERS = range(3)


class Loads(NamedTuple):
    mean: Ints  # by station: its work, as the mean over the products
    tool_users: Ints  # by station and tool: how many of its steps use the tool
    changeovers: Ints  # by station and product; it has no columns unless they take time
    # These two are kept only where the work is no plain sum.
    peak: Ints
    by_product: Ints  # by station and product

    @classmethod
    def empty(cls, graph: Graph, stations: int) -> "Loads":
        tools = len(graph.tool_time) if len(graph.tools.others) else 0
        products = 0 if graph.loads.is_sum else graph.loads.product_count
        return cls(
            mean=np.zeros(stations, np.int64),
            tool_users=np.zeros((stations, tools), np.int64),
            changeovers=np.zeros((stations, graph.loads.product_count if graph.setups.take_time else 0), np.int64),
            peak=np.zeros(stations, np.int64),
            by_product=np.zeros((stations, products, _USERS + tools), np.int64),
        )


@kernel
def has_tools(graph: Graph) -> bool:
    return len(graph.tools.others) > 0


@kernel
def _is_sum(graph: Graph) -> bool:
    return bool(usually(graph.loads.is_sum))


@kernel
def _tool_links(graph: Graph, task: int, action: int) -> tuple[int, int]:
    step = task * graph.time.shape[1] + action
    return graph.tools.start[step], graph.tools.start[step + 1]


@kernel
def _safety(graph: Graph, variance: int) -> int:
    return math.ceil(graph.loads.safety_factor * math.sqrt(variance)) if variance else 0


@kernel
def clear(loads: Loads, station: int) -> None:
    loads.mean[station] = loads.peak[station] = 0
    for tool in range(loads.tool_users.shape[1]):
        loads.tool_users[station, tool] = 0
    for product in range(loads.changeovers.shape[1]):
        loads.changeovers[station, product] = 0
    for product in range(loads.by_product.shape[1]):
        for which in range(loads.by_product.shape[2]):
            loads.by_product[station, product, which] = 0


@kernel
def take(
    graph: Graph, loads: Loads, station: int, task: int, action: int, workers: int, per_tool: Floats, sums: Floats
) -> None:
    """For each tool that the station gains, it adds that tool's row of `per_tool` to `sums`, once for each worker."""
    _change(graph, loads, station, task, action, workers, per_tool, sums, 1)


@kernel
def give_back(
    graph: Graph, loads: Loads, station: int, task: int, action: int, workers: int, per_tool: Floats, sums: Floats
) -> None:
    """Undoes `take`."""
    _change(graph, loads, station, task, action, workers, per_tool, sums, -1)


@kernel
def _change(
    graph: Graph,
    loads: Loads,
    station: int,
    task: int,
    action: int,
    workers: int,
    per_tool: Floats,
    sums: Floats,
    sign: int,
) -> None:
    loads.mean[station] += sign * graph.time[task, action]
    first, end = _tool_links(graph, task, action) if has_tools(graph) else (0, 0)
    for link in range(first, end):
        tool = graph.tools.others[link]
        users = loads.tool_users[station, tool]
        loads.tool_users[station, tool] = users + sign
        if not (users and users + sign):
            loads.mean[station] += sign * graph.tool_time[tool]
            for which in range(len(sums)):
                sums[which] += sign * workers * per_tool[tool, which]
    if not _is_sum(graph):
        _change_each_product(graph, loads, station, task, action, first, end, sign)


@kernel
def _change_each_product(
    graph: Graph, loads: Loads, station: int, task: int, action: int, first: int, end: int, sign: int
) -> None:
    """`first` and `end` are the step's links to its tools."""
    products, total, highest = loads.by_product.shape[1], 0, 0
    for product in range(products):
        own = loads.by_product[station, product]
        for link in range(first, end if graph.loads.is_present[task, product] else first):
            tool = graph.tools.others[link]
            users = own[_USERS + tool]
            own[_USERS + tool] = users + sign
            own[_TIME] += 0 if users and users + sign else sign * graph.tool_time[tool]
        own[_TIME] += sign * graph.loads.time[task, action, product]
        own[_VARIANCE] += sign * graph.loads.variance[task, action, product]
        work = own[_TIME] + _safety(graph, own[_VARIANCE])
        total, highest = total + work, max(highest, work)
    loads.mean[station], loads.peak[station] = total // products if products > 1 else total, highest


@kernel
def set_changeovers(graph: Graph, loads: Loads, station: int, ticks: Ints) -> None:
    """`ticks` are by product. Where the work is no plain sum, its mean and peak follow with the next step."""
    for product in range(len(ticks)):
        more, loads.changeovers[station, product] = ticks[product] - loads.changeovers[station, product], ticks[product]
        if _is_sum(graph):
            loads.mean[station] += more
        else:
            loads.by_product[station, product, _TIME] += more


@kernel
def room_for_changeovers(graph: Graph, loads: Loads, station: int, product: int, workers: int) -> int:
    work = loads.mean[station]
    if not _is_sum(graph):
        work = loads.by_product[station, product, _TIME] + _safety(graph, loads.by_product[station, product, _VARIANCE])
    return int(workers * graph.capacity - work + loads.changeovers[station, product])


@kernel
def equip_more_workers(loads: Loads, station: int, more: int, per_tool: Floats, sums: Floats) -> None:
    """Adds to `sums` what the station's tools come to for this many more workers."""
    for tool in range(loads.tool_users.shape[1]):
        for which in range(len(sums) if loads.tool_users[station, tool] else 0):
            sums[which] += more * per_tool[tool, which]


@kernel
def peak(graph: Graph, loads: Loads, station: int) -> int:
    return int(loads.mean[station] if _is_sum(graph) else loads.peak[station])


@kernel
def room(graph: Graph, loads: Loads, station: int, workers: int) -> int:
    """The idle ticks, as the mean over the products. No step with a longer mean time can fit."""
    return int(workers * graph.capacity - loads.mean[station])


@kernel
def fits(graph: Graph, loads: Loads, station: int, workers: int) -> bool:
    return peak(graph, loads, station) <= workers * graph.capacity


@kernel
def fits_with(graph: Graph, loads: Loads, station: int, task: int, action: int, workers: int) -> bool:
    first, end = _tool_links(graph, task, action) if has_tools(graph) else (0, 0)
    if _is_sum(graph):
        ticks = graph.time[task, action]
        for link in range(first, end):
            tool = graph.tools.others[link]
            ticks += 0 if loads.tool_users[station, tool] else graph.tool_time[tool]
        return bool(ticks <= room(graph, loads, station, workers))
    for product in range(loads.by_product.shape[1]):
        own = loads.by_product[station, product]
        work = own[_TIME] + graph.loads.time[task, action, product]
        work += _safety(graph, own[_VARIANCE] + graph.loads.variance[task, action, product])
        for link in range(first, end if graph.loads.is_present[task, product] else first):
            tool = graph.tools.others[link]
            work += 0 if own[_USERS + tool] else graph.tool_time[tool]
        if work > workers * graph.capacity:
            return False
    return True


@kernel
def takes_with_any_action(graph: Graph, loads: Loads, station: int, task: int, workers: int) -> bool:
    """Whether the task fits and needs no new tool, whichever action it gets. Its mean time is known to fit."""
    for action in range(graph.time.shape[1] if has_tools(graph) or not _is_sum(graph) else 0):
        if graph.time[task, action] < NEVER and (
            lacks_a_tool(graph, loads, station, task, action)
            or not fits_with(graph, loads, station, task, action, workers)
        ):
            return False
    return True


@kernel
def lacks_a_tool(graph: Graph, loads: Loads, station: int, task: int, action: int) -> bool:
    first, end = _tool_links(graph, task, action)
    lacks_one = False
    for link in range(first, end):
        lacks_one |= loads.tool_users[station, graph.tools.others[link]] == 0
    return lacks_one
