"""The order of a station's steps where changeovers take time, for both searches: each joins where it costs least."""

from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import NEVER, Flags, Ints
from worker.solver.problem.changeovers import NO_SETUP
from worker.solver.search.graph import Graph
from worker.solver.search.jit import kernel, rare_kernel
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
def copy_order(orders: Orders, source: int, target: int) -> None:
    for index in range(orders.counts[source, STEPS]):
        orders.tasks[target, index] = orders.tasks[source, index]
    orders.counts[target, STEPS] = orders.counts[source, STEPS]
    orders.counts[target, ENTERING] = orders.counts[source, ENTERING]
    for product in range(orders.ticks.shape[1]):
        orders.ticks[target, product] = orders.ticks[source, product]


@kernel
def leg_range(orders: Orders, row: int, is_exit: bool) -> tuple[int, int]:
    """The indices at which the leg's steps start and end."""
    entering = orders.counts[row, ENTERING]
    return (entering, orders.counts[row, STEPS]) if is_exit else (0, entering)


@rare_kernel
def span_of(orders: Orders, row: int, first: int, end: int, tasks: Ints, low: int, high: int) -> tuple[int, int]:
    """Where those of the tasks that are numbered from `low` to under `high` stand, between two indices of the order.

    It returns the index of the first and that after the last, or `end` and `first` if none is there.
    """
    for task in tasks:
        orders.is_marked[task] = low <= task < high
    start, stop = end, first
    for index in range(first, end if len(tasks) else first):
        if orders.is_marked[orders.tasks[row, index]]:
            start, stop = min(start, index), index + 1
    for task in tasks:
        orders.is_marked[task] = False
    return start, stop


@rare_kernel
def insert(setups: Setups, orders: Orders, row: int, task: int, is_exit: bool, first: int, last: int) -> None:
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
def remove(setups: Setups, orders: Orders, row: int, task: int) -> None:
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
