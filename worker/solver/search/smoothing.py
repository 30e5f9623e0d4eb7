"""Branch and bound for the most even loads, when the tasks, their actions and the number of stations are given.

It fills one station after another, depth first, and remembers the sets of tasks that it has finished with. A set of
tasks is one 64-bit word, so this is for small products only. Its loads are plain sums, for one worker, and its
lines are straight or parallel.
"""

from typing import NamedTuple

import numpy as np

from schemas.inputs.metric import Metric
from worker.solver.problem.arrays import CLEAN, HAZARDOUS, LEFT_IN, Floats, Ints
from worker.solver.problem.problem import Problem
from worker.solver.runtime.deadline import Deadline
from worker.solver.search import bits
from worker.solver.search.jit import kernel, kernel_entry

MOST_TASKS, MOST_TOOLS = 40, 62
_NODES_BETWEEN_CLOCK_CHECKS = 50_000
_MEMORY_BITS = 20
_HASH_FACTOR = 6364136223846793005
_NO_ZONE = -1
# Columns of `_Search.nodes`. HERE holds the open station's tasks, and PASSED those that an earlier branch put there.
DONE, HERE, PASSED, UNTRIED, TASK, STATION, ZONE, LOAD, DISPLACED, MAY_CLOSE = range(10)
CLEAN_LEFT, HAZARDOUS_LEFT = 10, 11  # the work still to place
CLEAN_TOOL_TIME, HAZARDOUS_TOOL_TIME = 12, 13  # the most that tools can add to that work
TOOLS, TOOLS_HASH = 14, 15  # the set of the open station's tools, and a hash of all stations' tools
# Columns of `_Search.costs`. IDLE and IDLE_SQUARED are sums over the closed stations. The budgets follow BUDGETS.
PACE, IDLE, IDLE_SQUARED, BUDGETS = range(4)


class Workload(NamedTuple):
    """What is to be spread over the stations."""

    tasks: int  # as a set
    time: Ints  # by task, like the next three
    tools: Ints  # each a set
    earliest: Ints
    latest: Ints
    station_today: Ints  # by task: its station today, or LEFT_IN
    most_displaced: int  # how many tasks may stand elsewhere than today
    budgets: Floats  # by metric: how much the tools may take from it
    per_tool: Floats  # by tool and metric: what it adds at each station, which is 0 at most
    stations: int
    capacity: int
    least_pace: float  # the pace is this, or the largest load if that is more


class _Rules(NamedTuple):
    """By task. The first four are sets of tasks, and `or_lists` has a set for each list, or 0."""

    after_all: Ints
    or_lists: Ints
    apart: Ints
    together: Ints
    zone: Ints
    tool_time: Ints  # by tool, like the next
    tool_hash: Ints


class _Search(NamedTuple):
    nodes: Ints  # by depth
    costs: Floats
    depth: Ints  # one cell
    remembered: Ints  # hashes of the nodes that closed a station
    remembered_cost: Floats
    best_station: Ints  # by task
    best_cost: Floats  # one cell


def as_set(tasks: list[int]) -> int:
    return sum(1 << task for task in set(tasks))


def _as_sets(lists: list[list[int]]) -> Ints:
    return np.array(list(map(as_set, lists)), np.int64)


class Smoother:
    def __init__(self, problem: Problem) -> None:
        size, rules = problem.size, problem.rules
        apart = [[one + other - task for one, other in rules.apart if task in (one, other)] for task in range(size)]
        for task in range(size):
            is_out_of_reach = (rules.first_aisle > rules.last_aisle[task]) | (
                rules.last_aisle < rules.first_aisle[task]
            )
            apart[task] += np.flatnonzero(is_out_of_reach).tolist()
        together = [[mate for group in rules.groups_of.get(task, ()) for mate in group] for task in range(size)]
        or_lists = np.zeros((size, max(map(len, problem.or_lists))), np.int64)
        for task, lists in enumerate(problem.or_lists):
            or_lists[task, : len(lists)] = _as_sets(lists)
        tool_hash = np.random.default_rng(0).integers(0, 2**56, problem.tools.count)
        self._rules = _Rules(
            _as_sets(problem.after_all),
            or_lists,
            _as_sets(apart),
            _as_sets(together),
            problem.zone,
            problem.tools.time,
            tool_hash,
        )
        self._runs = 0
        self._search = _Search(
            nodes=np.zeros((2 * size + 2, TOOLS_HASH + 1), np.int64),
            costs=np.zeros((2 * size + 2, BUDGETS + len(Metric))),
            depth=np.zeros(1, np.int64),
            remembered=np.zeros(2**_MEMORY_BITS, np.int64),
            remembered_cost=np.zeros(2**_MEMORY_BITS),
            best_station=np.zeros(size, np.int64),
            best_cost=np.zeros(1),
        )

    def improve(self, workload: Workload, imbalance: float, deadline: Deadline) -> tuple[Ints | None, bool]:
        """Each task's station in a line of less imbalance, if one was found, and whether the search was complete."""
        search, cutoff, is_start = self._search, imbalance * (1 - 1e-12), True
        search.best_cost[0] = cutoff
        self._runs += 1  # it goes into each hash, so the memory never needs clearing
        while not (is_complete := _branch(self._rules, workload, search, self._runs, is_start)):
            is_start = False
            if deadline.passed:
                break
        return search.best_station.copy() if search.best_cost[0] < cutoff else None, is_complete


@kernel_entry
def _branch(rules: _Rules, workload: Workload, search: _Search, run: int, is_start: bool) -> bool:
    """Works for a moment, and returns whether the search is complete."""
    if is_start:
        _start(rules, workload, search)
    for _ in range(_NODES_BETWEEN_CLOCK_CHECKS):
        depth = search.depth[0]
        if depth < 0:
            return True
        node, child, costs = search.nodes[depth], search.nodes[depth + 1], search.costs[depth + 1]
        if not (node[UNTRIED] or node[MAY_CLOSE]):
            search.depth[0] -= 1
            continue
        bits.copy(node, child)
        bits.copy(search.costs[depth], costs)
        if node[UNTRIED]:
            _place_next_task(rules, workload, node, child, costs)
            if not _pay_for_new_tools(rules, workload, node, child, costs):
                continue
        elif not _close_station(workload, search, node, child, costs, run):
            continue
        if child[DISPLACED] <= workload.most_displaced and _bound(workload, child, costs) < search.best_cost[0]:
            child[UNTRIED] = _candidates(rules, workload, child)
            search.depth[0] += 1
    return False


@kernel
def _start(rules: _Rules, workload: Workload, search: _Search) -> None:
    root, costs = search.nodes[0], search.costs[0]
    for column in range(len(root)):
        root[column] = 0
    for task in range(len(workload.time)):
        if workload.tasks >> task & 1:
            root[CLEAN_LEFT + rules.zone[task]] += workload.time[task]
            root[CLEAN_TOOL_TIME + rules.zone[task]] += _time_of(rules, workload.tools[task])
    for metric in range(len(workload.budgets)):
        costs[BUDGETS + metric] = workload.budgets[metric]
    root[ZONE], root[TASK] = _NO_ZONE, bits.NONE
    root[UNTRIED] = _candidates(rules, workload, root)
    costs[PACE], costs[IDLE], costs[IDLE_SQUARED] = workload.least_pace, 0.0, 0.0
    search.depth[0] = 0


@kernel
def _candidates(rules: _Rules, workload: Workload, node: Ints) -> int:
    """The tasks that may join the open station."""
    found, left = 0, workload.tasks & ~(node[DONE] | node[PASSED])
    while left:
        task, left = bits.lowest(0, left), left & (left - 1)
        if (
            not rules.after_all[task] & ~node[DONE]
            and node[LOAD] + workload.time[task] + _time_of(rules, workload.tools[task] & ~node[TOOLS])
            <= workload.capacity
            and _follows_its_or_lists(rules, task, node[DONE])
            and (node[ZONE] == _NO_ZONE or node[ZONE] == rules.zone[task])
            and not (rules.apart[task] & node[HERE] or rules.together[task] & node[DONE] & ~node[HERE])
            and workload.earliest[task] <= node[STATION] <= workload.latest[task]
        ):
            found |= 1 << task
    return found


@kernel
def _follows_its_or_lists(rules: _Rules, task: int, done: int) -> bool:
    is_ready = True
    for index in range(rules.or_lists.shape[1]):
        is_ready &= not rules.or_lists[task, index] or rules.or_lists[task, index] & done != 0
    return is_ready


@kernel
def _place_next_task(rules: _Rules, workload: Workload, node: Ints, child: Ints, costs: Floats) -> None:
    task = bits.lowest(0, node[UNTRIED])
    node[UNTRIED] &= ~(1 << task)
    node[PASSED] |= 1 << task
    child[DONE] |= 1 << task
    child[HERE] |= 1 << task
    child[TASK], child[ZONE], child[MAY_CLOSE] = task, rules.zone[task], True
    child[LOAD] += workload.time[task] + _time_of(rules, workload.tools[task] & ~node[TOOLS])
    child[TOOLS] |= workload.tools[task]
    child[CLEAN_TOOL_TIME + rules.zone[task]] -= _time_of(rules, workload.tools[task])
    child[CLEAN_LEFT + rules.zone[task]] -= workload.time[task]
    child[DISPLACED] += workload.station_today[task] != LEFT_IN and workload.station_today[task] != node[STATION]
    rise = max(0.0, child[LOAD] - costs[PACE])  # each closed station is then idle for that much longer
    costs[IDLE_SQUARED] += rise * (2 * costs[IDLE] + rise * node[STATION])
    costs[IDLE] += rise * node[STATION]
    costs[PACE] += rise


@kernel
def _time_of(rules: _Rules, tools: int) -> int:
    time = 0
    while tools:
        time, tools = time + rules.tool_time[bits.lowest(0, tools)], tools & (tools - 1)
    return time


@kernel
def _pay_for_new_tools(rules: _Rules, workload: Workload, node: Ints, child: Ints, costs: Floats) -> bool:
    """Returns whether every budget holds."""
    new = child[TOOLS] & ~node[TOOLS]
    while new:
        tool, new = bits.lowest(0, new), new & (new - 1)
        child[TOOLS_HASH] += rules.tool_hash[tool]
        for metric in range(len(workload.budgets)):
            costs[BUDGETS + metric] += workload.per_tool[tool, metric]
            if costs[BUDGETS + metric] < 0:
                return False
    return True


@kernel
def _close_station(workload: Workload, search: _Search, node: Ints, child: Ints, costs: Floats, run: int) -> bool:
    """Returns whether the line should go on from there."""
    idle = costs[PACE] - node[LOAD]
    costs[IDLE] += idle
    costs[IDLE_SQUARED] += idle * idle
    node[MAY_CLOSE] = child[MAY_CLOSE] = child[HERE] = child[PASSED] = child[LOAD] = child[TOOLS] = 0
    child[STATION], child[ZONE], child[TASK] = node[STATION] + 1, _NO_ZONE, bits.NONE
    if child[DONE] == workload.tasks or child[STATION] == workload.stations:
        is_whole = child[DONE] == workload.tasks and child[STATION] == workload.stations
        if is_whole and costs[IDLE_SQUARED] < search.best_cost[0]:
            _record(search, costs[IDLE_SQUARED])
        return False
    if _bound(workload, child, costs) >= search.best_cost[0]:
        return False
    key = run
    for part in (child[DONE], child[STATION], child[DISPLACED], child[TOOLS_HASH], int(costs[PACE])):
        key = ((key ^ key >> 29) + part) * _HASH_FACTOR
    slot = key >> 40 & 2**_MEMORY_BITS - 1
    if search.remembered[slot] == key and search.remembered_cost[slot] <= costs[IDLE_SQUARED]:
        return False
    search.remembered[slot], search.remembered_cost[slot] = key, costs[IDLE_SQUARED]
    return True


@kernel
def _record(search: _Search, cost: float) -> None:
    search.best_cost[0] = cost
    for task in range(len(search.best_station)):
        search.best_station[task] = LEFT_IN
    for depth in range(search.depth[0] + 1):
        if search.nodes[depth, TASK] != bits.NONE:
            search.best_station[search.nodes[depth, TASK]] = search.nodes[depth, STATION]


@kernel
def _bound(workload: Workload, node: Ints, costs: Floats) -> float:
    """As if the work that is left could be cut anywhere, for the best split of the stations between the zones."""
    stations, least = workload.stations - node[STATION], np.inf
    hazardous_work = node[HAZARDOUS_LEFT] + node[HAZARDOUS_TOOL_TIME] + node[LOAD] * (node[ZONE] == HAZARDOUS)
    for hazardous in range(stations + 1):
        cost = _spread(workload, costs[PACE], node, HAZARDOUS, hazardous)
        if cost < least:
            least = min(least, cost + _spread(workload, costs[PACE], node, CLEAN, stations - hazardous))
        if cost < np.inf and not hazardous_work:
            break  # empty hazardous stations could only add to it
    return float(costs[IDLE_SQUARED] + least)


@kernel
def _spread(workload: Workload, pace: float, node: Ints, zone: int, stations: int) -> float:
    """The least imbalance of this many stations, if they share the zone's open load and the work that it has left."""
    cost, load, work = 0.0, int(node[LOAD] * (node[ZONE] == zone)), int(node[CLEAN_LEFT + zone])
    if node[CLEAN_TOOL_TIME + zone]:  # tools fill idle time, as far as there is any
        work += int(max(0.0, min(node[CLEAN_TOOL_TIME + zone], float(stations) * workload.capacity - load - work)))
    if stations > 1 and load * float(stations - 1) > work:
        cost, stations = (pace - load) ** 2, stations - 1
    else:
        work += load
    if not stations:
        return np.inf if work else cost
    each = work // stations
    longer = work - each * stations  # this many get one tick more
    if each + (longer > 0) > workload.capacity:
        return np.inf
    return cost + longer * max(0.0, pace - each - 1) ** 2 + (stations - longer) * max(0.0, pace - each) ** 2
