"""The most valuable load of one station, by dynamic programming: a multiple-choice knapsack for each set of tools."""

from typing import NamedTuple

from worker.solver.problem.arrays import Floats, Ints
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
