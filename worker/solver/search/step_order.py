"""The order of a station's steps where changeovers take time, for both searches: each joins where it costs least."""

from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import NEVER, Flags, Ints
from worker.solver.problem.changeovers import NO_SETUP
from worker.solver.search.graph import Graph
from worker.solver.search.jit import kernel, rare_kernel
from worker.solver.search.links import Links
from worker.solver.search.setups import Setups

# Columns of `Orders.counts`. The steps on the entry leg come first.
STEPS, ENTERING = range(2)


class Orders(NamedTuple):
    """Each row is one order. There are none unless changeovers take time."""

    tasks: Ints
    counts: Ints
    ticks: Ints  # by product: its changeovers, with the return
    is_marked: Flags  # by task; this and the next are scratch space
    cost: Ints  # by index, or by product

    @classmethod
    def empty(cls, graph: Graph, rows: int, most_steps: int) -> "Orders":
        products, size = graph.setups.setup.shape
        rows, most_steps = (rows, most_steps) if graph.setups.take_time else (0, 0)
        return cls(
            np.empty((rows, most_steps), np.int64),
            np.zeros((rows, 2), np.int64),
            np.zeros((rows, products), np.int64),
            np.zeros(size, bool),
            np.zeros(most_steps + products, np.int64),
        )


@kernel
def _copy_order(orders: Orders, source: int, target: int) -> None:
    for index in range(orders.counts[source, STEPS]):
        orders.tasks[target, index] = orders.tasks[source, index]
    orders.counts[target, STEPS] = orders.counts[source, STEPS]
    orders.counts[target, ENTERING] = orders.counts[source, ENTERING]
    for product in range(orders.ticks.shape[1]):
        orders.ticks[target, product] = orders.ticks[source, product]


@rare_kernel
def extend(setups: Setups, orders: Orders, row: int, task: int, is_exit: bool) -> None:
    """Writes the order with one more step into the next row.

    An entry leg is filled forwards, so only predecessors are there yet, and an exit leg is filled backwards.
    """
    _copy_order(orders, row, row + 1)
    start, end = _leg_range(orders, row, is_exit)
    links = setups.after if is_exit else setups.before
    first, stop = _span_of(orders, row, start, end, links, task, 0, NEVER)
    _insert(setups, orders, row + 1, task, is_exit, start if is_exit else stop, first if is_exit else end)


@rare_kernel
def join(
    setups: Setups, orders: Orders, row: int, task: int, saved: int, is_undone: bool, is_exit: bool, goes_last: bool
) -> None:
    """The other half of `leave`. The task goes after its linked tasks with lower numbers, and before the others."""
    if is_undone:
        _copy_order(orders, saved, row)
        return
    _copy_order(orders, row, saved + 1)
    start, end = _leg_range(orders, row, is_exit)
    while True:
        first = end if goes_last else _span_of(orders, row, start, end, setups.before, task, 0, task)[1]
        last = end if goes_last else _span_of(orders, row, start, end, setups.after, task, task, NEVER)[0]
        if first <= last:
            _insert(setups, orders, row, task, is_exit, first, last)
            return
        _sort_by_number(orders.tasks[row], start, end)


@kernel
def _sort_by_number(tasks: Ints, start: int, end: int) -> None:
    for index in range(start + 1, end):
        task, at = tasks[index], index
        while at > start and tasks[at - 1] > task:
            tasks[at], at = tasks[at - 1], at - 1
        tasks[at] = task


@kernel
def _leg_range(orders: Orders, row: int, is_exit: bool) -> tuple[int, int]:
    """The indices at which the leg's steps start and end."""
    entering = orders.counts[row, ENTERING]
    return (entering, orders.counts[row, STEPS]) if is_exit else (0, entering)


@kernel
def _span_of(
    orders: Orders, row: int, start: int, end: int, links: Links, task: int, low: int, high: int
) -> tuple[int, int]:
    """Where the task's linked tasks that are numbered from `low` to under `high` stand, between two indices.

    It returns the index of the first and that after the last, or `end` and `start` if none is there.
    """
    linked, first, stop = links.others[links.start[task] : links.start[task + 1]], end, start
    for other in linked:
        orders.is_marked[other] = low <= other < high
    for index in range(start, end if len(linked) else start):
        if orders.is_marked[orders.tasks[row, index]]:
            first, stop = min(first, index), index + 1
    for other in linked:
        orders.is_marked[other] = False
    return first, stop


@kernel
def _insert(setups: Setups, orders: Orders, row: int, task: int, is_exit: bool, first: int, last: int) -> None:
    """At the cheapest index from `first` to `last`. Of equal ones it takes the earliest, for its followers' sake."""
    best, least = first, NEVER
    for index in range(first, last + 1):
        orders.cost[index] = 0
    for product in range(len(setups.setup) if first < last else 0):
        _add_the_costs(setups, orders, row, product, setups.setup[product, task], first, last)
    for index in range(first, last + 1):
        if orders.cost[index] < least:
            best, least = index, orders.cost[index]
    for index in range(orders.counts[row, STEPS], best, -1):
        orders.tasks[row, index] = orders.tasks[row, index - 1]
    orders.tasks[row, best] = task
    orders.counts[row, STEPS] += 1
    if not is_exit:
        orders.counts[row, ENTERING] += 1
    time_the_order(setups, orders, row)


@kernel
def _add_the_costs(setups: Setups, orders: Orders, row: int, product: int, new: int, first: int, last: int) -> None:
    """By index: what a step with the new setup would add to the product's changeovers there."""
    opening = closing = earlier = NO_SETUP
    for index in range(0 if new == NO_SETUP else orders.counts[row, STEPS]):
        setup = setups.setup[product, orders.tasks[row, index]]
        if setup != NO_SETUP:
            opening, closing = setup if opening == NO_SETUP else opening, setup
    if opening == NO_SETUP:
        return
    priced = first  # the indices before this have their cost
    for index in range(orders.counts[row, STEPS]):
        later = setups.setup[product, orders.tasks[row, index]]
        if later == NO_SETUP:
            continue
        if earlier == NO_SETUP:
            cost = setups.back[closing, new] + setups.onward[new, later] - setups.back[closing, later]
        else:
            cost = setups.onward[earlier, new] + setups.onward[new, later] - setups.onward[earlier, later]
        while priced <= min(index, last):
            orders.cost[priced] += cost
            priced += 1
        earlier = later
    for index in range(priced, last + 1):
        orders.cost[index] += setups.onward[closing, new] + setups.back[new, opening] - setups.back[closing, opening]


@rare_kernel
def leave(setups: Setups, orders: Orders, row: int, task: int, saved: int, is_undone: bool) -> None:
    """A move keeps the order that it leaves in the row `saved`, and the one that it joins in the next, for undoing."""
    if is_undone:
        _copy_order(orders, saved + 1, row)
        return
    _copy_order(orders, row, saved)
    at = 0
    while orders.tasks[row, at] != task:
        at += 1
    orders.counts[row, STEPS] -= 1
    if at < orders.counts[row, ENTERING]:
        orders.counts[row, ENTERING] -= 1
    for index in range(at, orders.counts[row, STEPS]):
        orders.tasks[row, index] = orders.tasks[row, index + 1]
    time_the_order(setups, orders, row)


@kernel
def time_the_order(setups: Setups, orders: Orders, row: int) -> None:
    for product in range(len(setups.setup)):
        opening, earlier, ticks = NO_SETUP, NO_SETUP, 0
        for index in range(orders.counts[row, STEPS]):
            later = setups.setup[product, orders.tasks[row, index]]
            if later == NO_SETUP:
                continue
            if opening == NO_SETUP:
                opening = later
            else:
                ticks += setups.onward[earlier, later]
            earlier = later
        orders.ticks[row, product] = ticks if opening == NO_SETUP else ticks + setups.back[earlier, opening]
