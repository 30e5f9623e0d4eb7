"""The most valuable sequences of steps that fit one station, by branch and bound."""

import math
from typing import NamedTuple

from worker.solver.problem.arrays import Flags, Floats, Ints
from worker.solver.search import bits
from worker.solver.search.jit import kernel, kernel_entry
from worker.solver.search.sequences.beam import Tasks


class Pricing(NamedTuple):
    value: Floats  # by task
    most_to_add: Floats  # by room, in units
    unit: int
    follows: Flags  # by task and other task: whether the other must come after it
    nearest: Ints  # by task: all tasks, by the time that they take as its next step
    best: Ints  # by first task: the length of its best sequence, and then that sequence
    task: Ints  # by depth, like the next three
    tried: Ints
    room: Ints
    worth: Floats


@kernel_entry
def best_sequences(tasks: Tasks, pricing: Pricing, above: float, most_steps: int) -> float:
    """Returns the most that any is worth, or `above` if that is more, or infinity if it gave up on some first task."""
    most = above
    for first in range(len(tasks.time)):
        most = max(most, _best_from(tasks, pricing, first, above, most_steps))
    return most


@kernel
def _best_from(tasks: Tasks, pricing: Pricing, first: int, best: float, most_steps: int) -> float:
    depth, pricing.best[first, 0] = 0, 0
    pricing.task[0], pricing.tried[0] = first, bits.NONE
    pricing.room[0], pricing.worth[0] = tasks.capacity - tasks.time[first], pricing.value[first]
    for _ in range(most_steps):
        last, room, worth = pricing.task[depth], pricing.room[depth], pricing.worth[depth]
        if pricing.tried[depth] == bits.NONE and worth > best and tasks.back[last, first] <= room:
            best, pricing.best[first, 0] = worth, depth + 1
            bits.copy(pricing.task, pricing.best[first, 1 : depth + 2])
        pricing.tried[depth] += 1
        task = pricing.nearest[last, min(pricing.tried[depth], len(tasks.time) - 1)]
        room -= tasks.onward[last, task] + tasks.time[task]
        if room < 0 or pricing.tried[depth] == len(tasks.time):
            if not depth:
                return best
            depth -= 1
            continue
        worth += pricing.value[task]
        if worth + pricing.most_to_add[room // pricing.unit] > best and _may_come_next(pricing, depth, task):
            depth += 1
            pricing.task[depth], pricing.tried[depth] = task, bits.NONE
            pricing.room[depth], pricing.worth[depth] = room, worth
    return math.inf


@kernel
def _may_come_next(pricing: Pricing, depth: int, task: int) -> bool:
    is_barred = False
    for earlier in pricing.task[: depth + 1]:
        is_barred |= earlier == task or pricing.follows[task, earlier]
    return not is_barred
