"""Lists the choices of tasks and actions that keep a relaxation's rows, and lose little of its bound.

It is a depth-first search with forward checking. A choice loses the reduced cost of each task's option, and the price
of each row's surplus.
"""

import math
from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import Floats, Ints
from worker.solver.search.bits import NONE
from worker.solver.search.jit import kernel, kernel_entry
from worker.solver.search.links import Links

FOUND, PAUSED, FINISHED = range(3)
_WORK_BETWEEN_CLOCK_CHECKS = 200_000
# Cells of `Listing.cursor`. DEPTH counts the tasks that are decided.
_DEPTH, _MUST_GO_BACK, _WORK = _CURSOR = range(3)


class Options(NamedTuple):
    """A task's options are its actions, and being left in. They are tried in order.

    The rows' numbers must add up exactly in floating point, since options are taken and given back without end.
    """

    loss: Floats  # by task and option; infinite if it is not allowed
    rows: Links  # by task: the rows that it has entries in
    above_least: Floats  # by entry and option: how much more it adds to the row than the task's least, and
    below_most: Floats  # how much less than its most
    price: Floats  # by row, like the next two
    least_surplus: Floats
    most_surplus: Floats


class Listing(NamedTuple):
    option: Ints  # by task
    tasks: Ints  # those that are decided come first, in that order
    next_option: Ints  # by depth, like the next
    lost: Floats
    least_surplus: Floats  # by row, like the next: given the tasks that are decided
    most_surplus: Floats
    cursor: Ints

    @classmethod
    def start(cls, options: Options) -> "Listing":
        size = len(options.loss)
        lost = np.zeros(size + 1)
        lost[0] = options.price @ options.least_surplus.clip(0)
        surpluses = options.least_surplus.copy(), options.most_surplus.copy()
        option, next_option = np.zeros((2, size), np.int64)
        return cls(option, np.arange(size), next_option, lost, *surpluses, np.zeros(len(_CURSOR), np.int64))


@kernel_entry
def find_next(options: Options, listing: Listing, most_loss: float) -> int:
    """Works for a moment, or until `listing.option` holds another choice. `most_loss` may fall from call to call."""
    cursor = listing.cursor
    pause_at = cursor[_WORK] + _WORK_BETWEEN_CLOCK_CHECKS
    while cursor[_WORK] < pause_at:
        if cursor[_MUST_GO_BACK]:
            if not cursor[_DEPTH]:
                return FINISHED
            _go_back(options, listing, most_loss)
        elif cursor[_DEPTH] == len(listing.tasks):
            cursor[_MUST_GO_BACK] = True
            return FOUND
        else:
            _go_on(options, listing, most_loss)
    return PAUSED


@kernel
def _go_on(options: Options, listing: Listing, most_loss: float) -> None:
    """Decides every task that has one option left. If there is none, it branches where a second option loses most."""
    cursor, first_depth = listing.cursor, listing.cursor[_DEPTH]
    branch, branch_regret, sure_loss = NONE, -1.0, 0.0
    for index in range(first_depth, len(listing.tasks)):
        spare, least, second = most_loss - listing.lost[cursor[_DEPTH]], math.inf, math.inf
        for option in range(options.loss.shape[1]):
            loss = _loss(options, listing, listing.tasks[index], option)
            least, second = min(least, loss), min(second, max(least, loss))
        if least > spare:
            cursor[_MUST_GO_BACK] = True
            return
        if second > spare:
            _decide(options, listing, index, 0, most_loss)
        elif second > branch_regret:
            branch, branch_regret = index, second
        sure_loss += least  # the price of a surplus is convex, so losses together are at least their sum
    if cursor[_DEPTH] == first_depth:
        cursor[_MUST_GO_BACK] = listing.lost[first_depth] + sure_loss > most_loss
        if not cursor[_MUST_GO_BACK]:
            _decide(options, listing, branch, 0, most_loss)


@kernel
def _go_back(options: Options, listing: Listing, most_loss: float) -> None:
    depth = listing.cursor[_DEPTH] = listing.cursor[_DEPTH] - 1
    _apply(options, listing, listing.tasks[depth], -1.0)
    _decide(options, listing, depth, listing.next_option[depth], most_loss)


@kernel
def _decide(options: Options, listing: Listing, index: int, first_option: int, most_loss: float) -> None:
    """Gives the task at this index the next option that it can afford, or else asks to go back."""
    cursor, tasks, depth = listing.cursor, listing.tasks, listing.cursor[_DEPTH]
    task, cursor[_MUST_GO_BACK] = tasks[index], True
    for option in range(first_option, options.loss.shape[1]):
        loss = _loss(options, listing, task, option)
        if loss <= most_loss - listing.lost[depth]:
            tasks[index], tasks[depth] = tasks[depth], task
            listing.option[task], listing.next_option[depth] = option, option + 1
            listing.lost[depth + 1] = listing.lost[depth] + loss
            cursor[_DEPTH], cursor[_MUST_GO_BACK] = depth + 1, False
            _apply(options, listing, task, 1.0)
            return


@kernel
def _loss(options: Options, listing: Listing, task: int, option: int) -> float:
    """Infinite if the option breaks a row."""
    loss = float(options.loss[task, option])
    listing.cursor[_WORK] += 1
    for entry in range(options.rows.start[task], options.rows.start[task + 1] if loss < math.inf else 0):
        row = options.rows.others[entry]
        if listing.most_surplus[row] - options.below_most[entry, option] < 0:
            return math.inf
        surplus = listing.least_surplus[row]
        loss += options.price[row] * (max(0.0, surplus + options.above_least[entry, option]) - max(0.0, surplus))
    return loss


@kernel
def _apply(options: Options, listing: Listing, task: int, sign: float) -> None:
    for entry in range(options.rows.start[task], options.rows.start[task + 1]):
        row, option = options.rows.others[entry], listing.option[task]
        listing.least_surplus[row] += sign * options.above_least[entry, option]
        listing.most_surplus[row] -= sign * options.below_most[entry, option]
