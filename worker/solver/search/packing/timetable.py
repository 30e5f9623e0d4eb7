"""Shares a two-sided position's tasks between its stations, and orders them so that both end within the cycle."""

from worker.solver.search.bits import NONE
from worker.solver.search.jit import kernel, rare_kernel
from worker.solver.search.packing.state import FIRST, PLACED, STEPS, Search, Steps

# Columns of `Search.timetable`, before each turn. The first two are when each side is free. OPTION is the next task and
# side to try, START is that of the turn before, and DONE is the work so far.
_OPTION, _START, _DONE = range(2, 5)


@rare_kernel
def has_a_timetable(steps: Steps, search: Search, level: int) -> bool:
    """A depth-first search over the turns, in the order of their starts. It leaves each task's side, turn and end."""
    first, table, total = search.levels[level, FIRST], search.timetable, 0
    count = search.cursor[PLACED] - first
    for index in range(first, first + count):
        search.end[search.task_at[index]] = NONE
        total += steps.size[search.task_at[index]]
    turn = table[0, 0] = table[0, 1] = table[0, _OPTION] = table[0, _START] = table[0, _DONE] = 0
    while turn < count:
        search.cursor[STEPS] -= 1
        if table[turn, _OPTION] == 2 * count:
            turn -= 1
            if turn < 0 or search.cursor[STEPS] < 0:
                return False
            search.end[search.task_at[first + (table[turn, _OPTION] - 1) // 2]] = NONE
            continue
        task, choice = search.task_at[first + table[turn, _OPTION] // 2], table[turn, _OPTION] % 2
        side = choice if table[turn, 0] <= table[turn, 1] else 1 - choice  # the one that is free sooner comes first
        table[turn, _OPTION] += 1
        start = _start_of(steps, search, level, turn, task, side) if search.end[task] == NONE else NONE
        idle = start + max(start, table[turn, 1 - side]) - table[turn, _DONE]
        if (
            start >= table[turn, _START]
            and start + steps.size[task] <= steps.capacity
            and idle + total <= 2 * steps.capacity
        ):
            search.side[task], search.turn[task], search.end[task] = side, first + turn, start + steps.size[task]
            table[turn + 1, side], table[turn + 1, 1 - side] = search.end[task], table[turn, 1 - side]
            table[turn + 1, _OPTION], table[turn + 1, _START] = 0, start
            table[turn + 1, _DONE] = table[turn, _DONE] + steps.size[task]
            turn += 1
    return True


@kernel
def _start_of(steps: Steps, search: Search, level: int, turn: int, task: int, side: int) -> int:
    """It is NONE if the task cannot be done on this side, or one of its predecessors has no turn yet."""
    if not steps.first_aisle[task] <= side <= steps.last_aisle[task]:
        return NONE
    start = search.timetable[turn, side]
    for link in range(steps.before.start[task], steps.before.start[task + 1]):
        earlier = steps.before.others[link]
        if search.level[earlier] == level:
            if search.end[earlier] == NONE:
                return NONE
            start = max(start, search.end[earlier])
    return int(start)


@kernel
def can_be_appended(steps: Steps, search: Search, level: int, task: int) -> bool:
    """To the timetable that was just found."""
    count = search.cursor[PLACED] - search.levels[level, FIRST]
    for side in range(2):
        start = _start_of(steps, search, level, count, task, side)
        if start != NONE and start + steps.size[task] <= steps.capacity:
            return True
    return False
