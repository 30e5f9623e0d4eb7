"""The most valuable load of one station, by dynamic programming: a multiple-choice knapsack for each set of tools.

It gives each step one size. Branch and bound then finds the best load that truly fits, and that the links allow.
"""

import math
from typing import NamedTuple

from worker.solver.problem.arrays import NEVER, Floats, Ints
from worker.solver.search import bits
from worker.solver.search.jit import kernel, kernel_entry


class Items(NamedTuple):
    """Steps, with those of one task side by side. A load takes one step of each task at most."""

    task: Ints
    size: Ints
    tools: Ints  # each a set
    value: Floats


@kernel
def _fill_table(items: Items, tools: int, table: Floats) -> int:
    """Row r of the table gets, by room, the most value from the first r tasks that these tools can do.

    Row 0 must be all zero. Returns the last row.
    """
    row, task = 0, bits.NONE
    for item in range(len(items.task)):
        if items.tools[item] & ~tools or items.value[item] <= 0:
            continue
        if items.task[item] != task:
            row, task = row + 1, items.task[item]
            bits.copy(table[row - 1], table[row])
        before, after, value = table[row - 1], table[row, items.size[item] :], items.value[item]
        for room in range(len(after)):
            after[room] = max(after[room], before[room] + value)
    return row


@kernel_entry
def best_values(items: Items, table: Floats, values: Floats) -> None:
    """Fills `values`, by set of tools and room, with the most value that fits."""
    for tools in range(len(values)):
        bits.copy(table[_fill_table(items, tools, table)], values[tools])


@kernel_entry
def best_load(items: Items, tools: int, room: int, table: Floats, taken: Ints) -> int:
    """Writes the items of the best load with these tools into `taken`, and returns their number."""
    row, task, count, is_settled = _fill_table(items, tools, table) + 1, bits.NONE, 0, False
    for item in range(len(items.task) - 1, -1, -1):
        if items.tools[item] & ~tools or items.value[item] <= 0:
            continue
        if items.task[item] != task:
            row, task, is_settled = row - 1, items.task[item], False
        left = room - items.size[item]
        if not is_settled and left >= 0 and table[row - 1, left] + items.value[item] == table[row, room]:
            taken[count], count, room, is_settled = item, count + 1, left, True
    return count


class Sharing(NamedTuple):
    """What limits the tasks that share a station. Each array is by task."""

    later: Ints  # the set of itself and the tasks that can be at no earlier station, and
    earlier: Ints  # the set of those that can be at no later one
    parted: Ints  # the set of those that a rule keeps away
    least_size: Ints  # more than a station's room if it cannot be there


class TrueLoads(NamedTuple):
    """What the items need of each product's time, and the memory for a depth-first search over their loads."""

    time: Ints  # by item and product, like the next
    variance: Ints
    safety_factor: float
    sharing: Sharing
    row: Ints  # by item: the rows of the table that come before its task's; -1 for an item that is left out
    taken: Ints  # by depth, like the next four
    room: Ints
    value: Floats
    time_left: Ints  # and by product, like the next
    variance_sum: Ints
    reach: Ints  # by depth: the sets of tasks that are no earlier, and no later, than some task of the load
    found: Ints  # the last few loads that were the best so far, each as its length and then its items


@kernel_entry
def best_true_loads(
    items: Items, tools: int, table: Floats, loads: TrueLoads, above: float, most_steps: int
) -> tuple[float, int]:
    """Branch and bound over the loads that fit every product, with the table as its bound.

    The caller sets `room` and `time_left` at depth 0. Returns the most that a load is worth, or `above` if that is
    more, or infinity if it gave up; and how many loads it has written into `found`, going round and round.
    """
    _fill_table(items, tools, table)
    _number_the_rows(items, tools, loads.row)
    best, count, depth, item = above, 0, 0, len(items.task)
    for _ in range(most_steps):
        item -= 1
        if item >= 0 and (loads.row[item] < 0 or (depth and items.task[item] == items.task[loads.taken[depth - 1]])):
            continue
        if item < 0 or loads.value[depth] + table[loads.row[item] + 1, loads.room[depth]] <= best:
            if not depth:
                return best, count
            depth -= 1
            item = loads.taken[depth]
            continue
        room, value = loads.room[depth] - items.size[item], loads.value[depth] + items.value[item]
        if room < 0 or value + table[loads.row[item], room] <= best:
            continue
        room -= _size_between(loads, depth, items.task[item])
        if room >= 0 and value + table[loads.row[item], room] > best and _fits_every_product(loads, depth, item):
            loads.taken[depth], depth = item, depth + 1
            loads.room[depth], loads.value[depth] = room, value
            if value > best:
                entry = loads.found[count % len(loads.found)]
                best, count, entry[0] = value, count + 1, depth
                bits.copy(loads.taken, entry[1 : depth + 1])
    return math.inf, count


@kernel
def _number_the_rows(items: Items, tools: int, rows: Ints) -> None:
    row, task = -1, bits.NONE
    for item in range(len(items.task)):
        rows[item] = -1
        if not items.tools[item] & ~tools and items.value[item] > 0:
            row, task = row + (items.task[item] != task), items.task[item]
            rows[item] = row


@kernel
def _size_between(loads: TrueLoads, depth: int, task: int) -> int:
    """Of the tasks that must now be at the station too, since they lie between this one and the load's.

    It writes the load's reach with the task at the next depth.
    """
    sharing, size = loads.sharing, 0
    for word in range(loads.reach.shape[2]):
        later, earlier = loads.reach[depth, 0, word], loads.reach[depth, 1, word]
        before = later & earlier
        later = loads.reach[depth + 1, 0, word] = later | sharing.later[task, word]
        earlier = loads.reach[depth + 1, 1, word] = earlier | sharing.earlier[task, word]
        if later & earlier & sharing.parted[task, word]:
            return NEVER
        new = later & earlier & ~before
        while new:
            other = bits.lowest(word, new)
            size, new = size + (other != task) * sharing.least_size[other], new & (new - 1)
    return size


@kernel
def _fits_every_product(loads: TrueLoads, depth: int, item: int) -> bool:
    """It writes the sums with the item at the next depth."""
    for product in range(loads.time.shape[1]):
        left = loads.time_left[depth + 1, product] = loads.time_left[depth, product] - loads.time[item, product]
        variance = loads.variance_sum[depth, product] + loads.variance[item, product]
        loads.variance_sum[depth + 1, product] = variance
        if left < loads.safety_factor * math.sqrt(variance):
            return False
    return True
