"""A plan that can be changed in place, a few tasks at a time, and changed back.

Within a slot, or both slots of a two-sided position, tasks are done in the order of their numbers. So the graph must
number the tasks in a working order of the plan that it starts from. Where changeovers take time, only linked tasks
keep that order.

It may start from a plan that breaks rules. The tasks at fault are then *violating*, until each has
been moved, or left, where it keeps them all.
"""

from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import Flags, Floats, Ints
from worker.solver.problem.layout import Slots
from worker.solver.search import station_load
from worker.solver.search.graph import Graph, has_changeovers
from worker.solver.search.jit import kernel, usually
from worker.solver.search.scoring import Scoring, counts_exposure, evaluate, is_displaced
from worker.solver.search.station_load import Loads
from worker.solver.search.step_order import Orders, join, leave

MOST_CHANGES = 8
# Cells of `EditablePlan.totals`.
OPEN_STATIONS, IDLE_SQUARED, CHANGEOVERS = TOTALS = range(3)
# Rows of `EditablePlan.sums`. INDIRECT is what the changes since the last commit add through tools and workers.
COMMITTED, INDIRECT, TRIAL = SUMS = range(3)
# Columns of `EditablePlan.changes`.
TASK, FROM_SLOT, FROM_ACTION, TO_SLOT, TO_ACTION = CHANGE = range(5)
# Cells of `EditablePlan.counts`. While it IS_FILLING, each step goes to the end of its leg.
CHANGES, VIOLATING, IS_FILLING = COUNTS = range(3)


class EditablePlan(NamedTuple):
    slots: Slots
    outside: int  # the slot after the last, which holds the parts left in
    slot: Ints  # by task, like the next three
    action: Ints
    member_index: Ints  # where it is among its station's members
    is_violating: Flags
    members: Ints  # by station, like the next four
    task_count: Ints
    loads: Loads
    workers: Ints  # the fewest that it needs, and 1 if it is empty
    idle: Floats
    orders: Orders  # by station; two more rows for each change hold the orders that it replaced
    is_smoothed: bool  # `idle` is what the load leaves of a cycle, and not the room that other steps could use
    numbered: int  # this many positions must keep their numbers, so none of them may be empty before one that is not
    most_stations: int  # on a two-sided line, whose slots do not limit them
    ends_at: Ints  # by task and product; this and the next are scratch space for timing a two-sided position
    in_turn: Ints
    scoring: Scoring
    totals: Floats
    sums: Floats  # those of the scoring; the committed ones leave out what stations add
    changes: Ints  # since the last commit
    counts: Ints

    @classmethod
    def empty(
        cls,
        graph: Graph,
        scoring: Scoring,
        slots: Slots,
        most_stations: int,
        numbered: int,
        most_in_station: int,
        is_smoothed: bool = False,
    ) -> "EditablePlan":
        size, stations = len(scoring.step), slots.station_count
        sums = np.zeros((len(SUMS), len(scoring.start)))
        left_in = scoring.exposure.elsewhere + scoring.exposure.if_left_in.sum()
        sums[COMMITTED] = scoring.start + scoring.exposure.weight * left_in * (stations // slots.sides)
        return cls(
            slots=slots,
            outside=slots.slot_count,
            slot=np.full(size, slots.slot_count),
            action=np.zeros(size, np.int64),
            member_index=np.zeros(size, np.int64),
            is_violating=np.zeros(size, bool),
            members=np.zeros((stations, most_in_station + MOST_CHANGES), np.int64),
            task_count=np.zeros(stations, np.int64),
            loads=Loads.empty(graph, stations),
            workers=np.ones(stations, np.int64),
            idle=np.full(stations, float(graph.capacity)),
            orders=Orders.empty(graph, stations + 2 * MOST_CHANGES, most_in_station + MOST_CHANGES),
            is_smoothed=is_smoothed,
            numbered=min(numbered, stations // slots.sides),
            most_stations=most_stations,
            ends_at=np.zeros((size, graph.loads.product_count), np.int64),
            in_turn=np.zeros(size, np.int64),
            scoring=scoring,
            totals=np.zeros(len(TOTALS)),
            sums=sums,
            changes=np.zeros((MOST_CHANGES, len(CHANGE)), np.int64),
            counts=np.zeros(len(COUNTS), np.int64),
        )


@kernel
def station_at(plan: EditablePlan, slot: int) -> int:
    return int(plan.slots.station[slot])


@kernel
def position_of(plan: EditablePlan, station: int) -> int:
    """Given a slot, it returns that slot's stop on the product's path."""
    return station >> (plan.slots.sides - 1)


@kernel
def move(graph: Graph, plan: EditablePlan, task: int, slot: int, action: int) -> None:
    change = plan.changes[plan.counts[CHANGES]]
    change[TASK], change[FROM_SLOT], change[FROM_ACTION] = task, plan.slot[task], plan.action[task]
    change[TO_SLOT], change[TO_ACTION] = slot, action
    plan.counts[CHANGES] += 1
    _put(graph, plan, task, slot, action, plan.counts[CHANGES] - 1, False)


@kernel
def undo(graph: Graph, plan: EditablePlan) -> None:
    while plan.counts[CHANGES]:
        plan.counts[CHANGES] -= 1
        change = plan.changes[plan.counts[CHANGES]]
        _put(graph, plan, change[TASK], change[FROM_SLOT], change[FROM_ACTION], plan.counts[CHANGES], True)
    for which in range(
        plan.sums.shape[1] if station_load.has_tools(graph) or graph.max_workers * graph.sides > 1 else 0
    ):
        plan.sums[INDIRECT, which] = 0  # or rounding errors would pile up


@kernel
def score(plan: EditablePlan) -> tuple[float, float]:
    """The penalty for missing floors, and the value, with the changes that are not committed yet."""
    scoring, stations = plan.scoring, plan.totals[OPEN_STATIONS]
    if len(scoring.start) == 1:  # the usual case, and twice as quick without the loops
        return 0.0, min(_changed_sum(plan, 0) + scoring.per_position[0] * stations, scoring.ceiling[0])
    for which in range(len(scoring.start)):
        plan.sums[TRIAL, which] = _changed_sum(plan, which) + scoring.per_position[which] * stations
    return evaluate(scoring, plan.sums[TRIAL], 0)


@kernel
def _changed_sum(plan: EditablePlan, which: int) -> float:
    total = plan.sums[COMMITTED, which] + plan.sums[INDIRECT, which]
    for index in range(plan.counts[CHANGES]):
        change = plan.changes[index]
        total += _step_value(plan, which, change[TASK], change[TO_SLOT], change[TO_ACTION])
        total -= _step_value(plan, which, change[TASK], change[FROM_SLOT], change[FROM_ACTION])
        if counts_exposure(plan.scoring):
            more = _exposure(plan, change[TASK], change[TO_SLOT]) - _exposure(plan, change[TASK], change[FROM_SLOT])
            total += plan.scoring.exposure.weight[which] * more
    return float(total)


@kernel
def _exposure(plan: EditablePlan, task: int, slot: int) -> float:
    """Empty positions count too, so the finished plan's may be lower."""
    exposure, length = plan.scoring.exposure, len(plan.slots.at_place) // 2
    if slot == plan.outside:
        return float(exposure.if_left_in[task] * length)
    is_exit = plan.slots.sides == 1 and plan.slots.place[slot] % 2 == 1
    return float(exposure.urgency[task] * (length if is_exit else plan.slots.place[slot] // 2))


@kernel
def _step_value(plan: EditablePlan, which: int, task: int, slot: int, action: int) -> float:
    if slot == plan.outside:
        return 0.0
    step, displaced = plan.scoring.step[task, action, which], plan.scoring.displaced[which]
    has_moved = displaced != 0 and is_displaced(plan.scoring, task, action, plan.slots.place[slot])
    return float(step + displaced if has_moved else step)


@kernel
def commit(plan: EditablePlan) -> None:
    for which in range(plan.sums.shape[1]):
        plan.sums[COMMITTED, which], plan.sums[INDIRECT, which] = _changed_sum(plan, which), 0
    for index in range(plan.counts[CHANGES] if plan.counts[VIOLATING] else 0):
        plan.counts[VIOLATING] -= plan.is_violating[plan.changes[index, TASK]]
        plan.is_violating[plan.changes[index, TASK]] = False
    plan.counts[CHANGES] = 0


@kernel
def _put(graph: Graph, plan: EditablePlan, task: int, slot: int, action: int, change: int, is_undone: bool) -> None:
    per_tool, indirect = plan.scoring.per_tool, plan.sums[INDIRECT]
    saved = len(plan.task_count) + 2 * change
    if plan.slot[task] != plan.outside:
        station = station_at(plan, plan.slot[task])
        last = plan.members[station, plan.task_count[station] - 1]
        plan.members[station, plan.member_index[task]], plan.member_index[last] = last, plan.member_index[task]
        workers = plan.workers[station]
        if has_changeovers(graph):
            leave(graph.setups, plan.orders, station, task, saved, is_undone)
            _charge_the_order(graph, plan, station)
        station_load.give_back(graph, plan.loads, station, task, plan.action[task], workers, per_tool, indirect)
        _update_totals(graph, plan, station, -1)
    plan.slot[task], plan.action[task] = slot, action
    if slot != plan.outside:
        station = station_at(plan, slot)
        plan.members[station, plan.task_count[station]], plan.member_index[task] = task, plan.task_count[station]
        if has_changeovers(graph):
            is_exit, goes_last = plan.slots.place[slot] % 2 == 1, plan.counts[IS_FILLING] > 0
            join(graph.setups, plan.orders, station, task, saved, is_undone, is_exit, goes_last)
            _charge_the_order(graph, plan, station)
        station_load.take(graph, plan.loads, station, task, action, plan.workers[station], per_tool, indirect)
        _update_totals(graph, plan, station, 1)


@kernel
def _charge_the_order(graph: Graph, plan: EditablePlan, station: int) -> None:
    for product in range(plan.orders.ticks.shape[1]):
        plan.totals[CHANGEOVERS] += plan.orders.ticks[station, product] - plan.loads.changeovers[station, product]
    station_load.set_changeovers(graph, plan.loads, station, plan.orders.ticks[station])


@kernel
def _restaff(graph: Graph, plan: EditablePlan, station: int) -> None:
    needed = -(-station_load.peak(graph, plan.loads, station) // max(1, graph.capacity))
    more = max(1, min(needed, graph.max_workers)) - plan.workers[station]
    if more:
        plan.workers[station] += more
        for which in range(plan.sums.shape[1]):
            plan.sums[INDIRECT, which] += more * plan.scoring.per_worker[which]
        station_load.equip_more_workers(plan.loads, station, more, plan.scoring.per_tool, plan.sums[INDIRECT])


@kernel
def _idle_time(graph: Graph, plan: EditablePlan, station: int) -> float:
    """Once the station has the workers that it needs."""
    if graph.max_workers > 1:
        _restaff(graph, plan, station)
    if plan.is_smoothed:
        return float(graph.capacity - station_load.peak(graph, plan.loads, station) / plan.workers[station])
    return float(station_load.room(graph, plan.loads, station, plan.workers[station]))


@kernel
def _update_totals(graph: Graph, plan: EditablePlan, station: int, more_tasks: int) -> None:
    count = plan.task_count[station]
    is_plain = usually((graph.max_workers == 1) & graph.loads.is_sum)
    idle = float(station_load.room(graph, plan.loads, station, 1)) if is_plain else _idle_time(graph, plan, station)
    plan.totals[IDLE_SQUARED] += (idle - plan.idle[station]) * (idle + plan.idle[station])
    plan.idle[station] = idle
    opened = int(count + more_tasks > 0) - int(count > 0)
    plan.totals[OPEN_STATIONS] += opened
    plan.task_count[station] = count + more_tasks
    if not usually(graph.sides == 1) and opened and plan.task_count[station ^ 1]:
        # `score` charges each station as a position, but this one shares its position.
        for which in range(plan.sums.shape[1]):
            plan.sums[INDIRECT, which] += opened * (plan.scoring.per_worker[which] - plan.scoring.per_position[which])
