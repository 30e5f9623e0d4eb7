"""A depth-first search for an order in which a station's steps fit, for the loads that an exact beam must not miss."""

from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import Ints
from worker.solver.problem.changeovers import NO_SETUP
from worker.solver.search import bits
from worker.solver.search.graph import Graph
from worker.solver.search.jit import kernel, rare_kernel
from worker.solver.search.links import Links, OrLinks, is_unlocked
from worker.solver.search.setups import Setups
from worker.solver.search.step_order import STEPS, Orders, time_the_order

FOUND, NO_ORDER_FITS, GAVE_UP = range(3)
_MOST_TRIES = 20_000
# What `OrderSearch.by_product` holds: the setups of the first and the latest step, and the ticks that are left.
_OPENING, _LATEST, ROOM = range(3)


class OrderSearch(NamedTuple):
    done: Ints  # a set
    chosen: Ints  # by turn: an index of the old order, and then its task
    is_forced: Ints  # by turn
    by_product: Ints  # by turn and product

    @classmethod
    def empty(cls, graph: Graph, most_steps: int) -> "OrderSearch":
        turns = most_steps + 1 if graph.setups.take_time else 0
        chosen, is_forced = np.zeros((2, turns), np.int64)
        return cls(
            np.zeros_like(graph.ready), chosen, is_forced, np.zeros((turns, len(graph.setups.setup), 3), np.int64)
        )


@rare_kernel
def find_an_order(
    setups: Setups,
    after_all: Links,
    after_any: OrLinks,
    orders: Orders,
    row: int,
    done_before: Ints,
    search: OrderSearch,
) -> int:
    """It puts the order in the row's place. The caller sets each product's ROOM at turn 0."""
    count, turn = orders.counts[row, STEPS], 0
    bits.copy(done_before, search.done)
    for product in range(search.by_product.shape[1]):
        search.by_product[0, product, _OPENING] = search.by_product[0, product, _LATEST] = NO_SETUP
    search.chosen[0], search.is_forced[0] = bits.NONE, False
    for _ in range(_MOST_TRIES):
        index = _next_choice(setups, after_all, after_any, orders, row, search, turn)
        if index == count:
            if not turn:
                return NO_ORDER_FITS
            turn -= 1
            bits.remove(search.done, orders.tasks[row, search.chosen[turn]])
            continue
        search.chosen[turn] = index
        bits.add(search.done, orders.tasks[row, index])
        if not _may_still_fit(setups, orders, row, search, turn):
            bits.remove(search.done, orders.tasks[row, index])
        elif turn + 1 < count:
            turn += 1
            search.chosen[turn], search.is_forced[turn] = bits.NONE, False
        else:
            for each in range(count):
                search.chosen[each] = orders.tasks[row, search.chosen[each]]
            bits.copy(search.chosen, orders.tasks[row, :count])
            time_the_order(setups, orders, row)
            return FOUND
    return GAVE_UP


@kernel
def _next_choice(
    setups: Setups, after_all: Links, after_any: OrLinks, orders: Orders, row: int, search: OrderSearch, turn: int
) -> int:
    """It returns the number of steps if none is left. A ready step that costs nothing here is the only choice."""
    count = orders.counts[row, STEPS]
    is_first_try, first_ready = search.chosen[turn] == bits.NONE, count
    for index in range(count if search.is_forced[turn] else search.chosen[turn] + 1, count):
        task = orders.tasks[row, index]
        if bits.has(search.done, task) or not is_unlocked(after_all, after_any, task, search.done):
            continue
        if not is_first_try:
            return index
        setup = setups.setup[0, task]
        if setups.may_join_its_like[task] and setup in (NO_SETUP, search.by_product[turn, 0, _LATEST]):
            search.is_forced[turn] = True
            return index
        first_ready = min(first_ready, index)
    return int(first_ready)


@kernel
def _may_still_fit(setups: Setups, orders: Orders, row: int, search: OrderSearch, turn: int) -> bool:
    """It writes the next turn's figures. After the last step, the answer is exact."""
    task, families = orders.tasks[row, search.chosen[turn]], 0
    is_last = turn + 1 == orders.counts[row, STEPS]
    for index in range(orders.counts[row, STEPS]):
        other = orders.tasks[row, index]
        if setups.family[other] != NO_SETUP and not bits.has(search.done, other):
            families |= 1 << setups.family[other]
    for product in range(search.by_product.shape[1]):
        before, after, setup = (
            search.by_product[turn, product],
            search.by_product[turn + 1, product],
            setups.setup[product, task],
        )
        opening, latest, room = before[_OPENING], before[_LATEST], before[ROOM]
        if setup != NO_SETUP:
            room -= 0 if latest == NO_SETUP else setups.onward[latest, setup]
            opening, latest = setup if opening == NO_SETUP else opening, setup
        after[_OPENING], after[_LATEST], after[ROOM] = opening, latest, room
        if latest != NO_SETUP and is_last:
            room -= setups.back[latest, opening]
        elif latest != NO_SETUP:
            room -= setups.least_rest[setups.family_of_setup[opening], setups.family_of_setup[latest], families]
        if room < 0:
            return False
    return True
