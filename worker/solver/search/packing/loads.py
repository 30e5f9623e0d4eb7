"""Lists the maximal loads of one level, one at a time. The level's row of the search holds where the list stands."""

import math

from worker.solver.problem.arrays import CLEAN, HAZARDOUS
from worker.solver.search import bits
from worker.solver.search.bits import NONE
from worker.solver.search.jit import kernel, rare_kernel
from worker.solver.search.links import Links
from worker.solver.search.packing.bounds import cost_of_tools, plus_tools
from worker.solver.search.packing.state import (
    AISLE,
    BOTH_SIDES,
    FIRST,
    KIND,
    NEEDED,
    NEXT,
    PLACED,
    POTENTIAL,
    QUEUED,
    STEPS,
    WORKERS,
    ZONE,
    ZONE_COUNT,
    Search,
    Steps,
)
from worker.solver.search.packing.timetable import can_be_appended, has_a_timetable


@kernel
def next_load(steps: Steps, search: Search, level: int) -> bool:
    """Leaves the load's tasks placed. It returns False once there is no other, or the steps have run out."""
    row, cursor, is_stuck = search.levels[level], search.cursor, True
    while cursor[STEPS] >= 0:
        cursor[STEPS] -= 1
        if is_stuck and cursor[PLACED] == row[FIRST]:
            if not _open_the_next_kind(steps, search, level):
                return False
            is_stuck = False
        elif is_stuck:
            is_stuck = not _pass_over(steps, search, level, _take_back(steps, search, level))
        elif row[NEXT] == row[QUEUED]:
            if _can_close(steps, search, level):
                return True
            is_stuck = True
        else:
            task = search.queue[level, row[NEXT]]
            if _fits(steps, search, level, task):
                _take(steps, search, level, task)
            else:
                is_stuck = not _pass_over(steps, search, level, task)
    return False


@rare_kernel
def _open_the_next_kind(steps: Steps, search: Search, level: int) -> bool:
    """Goes on to the next choice of a zone, an aisle and a number of workers that could have a load."""
    row = search.levels[level]
    per_zone = BOTH_SIDES + 1 if steps.is_two_sided else steps.aisles * steps.max_workers
    while row[KIND] + 1 < ZONE_COUNT * per_zone:
        row[KIND] += 1
        row[ZONE], rest = divmod(row[KIND], per_zone)
        if steps.is_two_sided:
            row[AISLE], row[WORKERS] = BOTH_SIDES - rest, 1 if rest else 2
        else:
            row[AISLE], row[WORKERS] = rest % steps.aisles, 1 + rest // steps.aisles
        if row[WORKERS] <= row[row[ZONE]] and _queue_the_candidates(steps, search, level):
            return True
    return False


@kernel
def _queue_the_candidates(steps: Steps, search: Search, level: int) -> bool:
    """Returns False if no load of this kind can do enough."""
    row, slot = search.levels[level], search.cursor[PLACED] + level
    search.cursor[STEPS] -= len(steps.size)
    _mark_the_candidates(steps, search, level)
    row[NEXT] = row[QUEUED] = row[POTENTIAL] = 0
    for task in steps.by_priority:
        if search.is_candidate[level, task]:
            row[POTENTIAL] += steps.size[task]
            if not search.waits_before[task] or (steps.is_u_line and not search.waits_after[task]):
                search.queue[level, row[QUEUED]] = task
                row[QUEUED] += 1
        elif search.level[task] == NONE and _cannot_wait(steps, search, level, task):
            return False
    for product in range(search.work.shape[1]):
        search.work[slot, product] = search.variance[slot, product] = search.tools[slot, product] = 0
    later_workers = min(row[row[ZONE]] - row[WORKERS], search.size_left[level, row[ZONE]] // steps.capacity + 1)
    row[NEEDED] = search.size_left[level, row[ZONE]] - later_workers * steps.capacity
    share_of_idle = steps.idle_factor * row[WORKERS] / (row[WORKERS] + later_workers)
    if share_of_idle < 1:
        room = steps.capacity * row[WORKERS]
        row[NEEDED] = room - math.ceil(share_of_idle * (room - row[NEEDED]))
    return bool(row[POTENTIAL] >= row[NEEDED])


@kernel
def _mark_the_candidates(steps: Steps, search: Search, level: int) -> None:
    """A task is one if the longest chain that leads to it fits the station, from either end on a U-line."""
    count = len(steps.size)
    for task in range(count):
        search.is_candidate[level, task] = _chain_fits(steps, search, level, task, steps.before)
    for task in range(count - 1 if steps.is_u_line else NONE, NONE, -1):
        search.is_candidate[level, task] |= _chain_fits(steps, search, level, task, steps.after)


@kernel
def _chain_fits(steps: Steps, search: Search, level: int, task: int, links: Links) -> bool:
    row = search.levels[level]
    if search.level[task] != NONE:
        search.head[task] = 0
        return False
    room, head = steps.capacity * (1 if steps.is_two_sided else row[WORKERS]), 0
    for link in range(links.start[task], links.start[task + 1]):
        head = max(head, search.head[links.others[link]])
    is_in_reach = steps.first_aisle[task] <= row[AISLE] <= steps.last_aisle[task] or _has_both_sides(
        steps, search, level
    )
    is_allowed = is_in_reach and steps.zone[task] == row[ZONE] and steps.earliest[task] <= level
    search.head[task] = min(head + steps.size[task], room + 1) if is_allowed else room + 1
    return bool(search.head[task] <= room)


@kernel
def _has_both_sides(steps: Steps, search: Search, level: int) -> bool:
    return bool(steps.is_two_sided and search.levels[level, AISLE] == BOTH_SIDES)


@kernel
def _cannot_wait(steps: Steps, search: Search, level: int, task: int) -> bool:
    row = search.levels[level]
    tail = steps.tail[task, CLEAN] + steps.tail[task, HAZARDOUS]
    is_short_of_workers = steps.tail[task, row[ZONE]] > row[row[ZONE]] - row[WORKERS]
    return bool(steps.latest[task] <= level or is_short_of_workers or tail > row[CLEAN] + row[HAZARDOUS] - row[WORKERS])


@kernel
def _fits(steps: Steps, search: Search, level: int, task: int) -> bool:
    """It leaves the load with this task in the next slot."""
    slot, room = search.cursor[PLACED] + level, steps.capacity * search.levels[level, WORKERS]
    for product in range(search.work.shape[1]):
        tools = steps.tools[task] if steps.is_present[task, product] else 0
        work = search.work[slot, product] + steps.time[task, product]
        work = plus_tools(work, steps.tool_time, tools & ~search.tools[slot, product])
        variance = search.variance[slot, product] + steps.variance[task, product]
        if work + _safety_time(steps, variance) > room:
            return False
        search.work[slot + 1, product], search.variance[slot + 1, product] = work, variance
        search.tools[slot + 1, product] = search.tools[slot, product] | tools
    for link in range(steps.apart.start[task], steps.apart.start[task + 1]):
        if search.level[steps.apart.others[link]] == level:
            return False
    return True


@kernel
def _safety_time(steps: Steps, variance: int) -> int:
    return math.ceil(steps.safety_factor * math.sqrt(variance)) if variance else 0


@kernel
def _take(steps: Steps, search: Search, level: int, task: int) -> None:
    row, placed = search.levels[level], search.cursor[PLACED]
    bits.copy(row, search.frames[placed])
    search.task_at[placed], search.cursor[PLACED] = task, placed + 1
    search.level[task], search.turn[task] = level, placed
    search.side[task] = row[AISLE] if steps.is_two_sided else min(1, search.waits_before[task])
    bits.add(search.placed, task)
    row[NEXT] += 1
    for link in range(steps.after.start[task], steps.after.start[task + 1]):
        later = steps.after.others[link]
        search.waits_before[later] -= 1
        if not search.waits_before[later] and (search.waits_after[later] or not steps.is_u_line):
            _queue(search, level, later)
    for link in range(steps.before.start[task], steps.before.start[task + 1] if steps.is_u_line else 0):
        earlier = steps.before.others[link]
        search.waits_after[earlier] -= 1
        if not search.waits_after[earlier] and search.waits_before[earlier]:
            _queue(search, level, earlier)


@kernel
def _queue(search: Search, level: int, task: int) -> None:
    if search.is_candidate[level, task] and search.level[task] == NONE:
        search.queue[level, search.levels[level, QUEUED]] = task
        search.levels[level, QUEUED] += 1


@kernel
def _take_back(steps: Steps, search: Search, level: int) -> int:
    """Undoes the last `_take`, and returns its task."""
    search.cursor[PLACED] -= 1
    task = search.task_at[search.cursor[PLACED]]
    bits.copy(search.frames[search.cursor[PLACED]], search.levels[level])
    bits.remove(search.placed, task)
    search.level[task] = NONE
    for link in range(steps.after.start[task], steps.after.start[task + 1]):
        search.waits_before[steps.after.others[link]] += 1
    for link in range(steps.before.start[task], steps.before.start[task + 1] if steps.is_u_line else 0):
        search.waits_after[steps.before.others[link]] += 1
    return int(task)


@kernel
def _pass_over(steps: Steps, search: Search, level: int, task: int) -> bool:
    """Returns whether a load without this task could still do enough."""
    row = search.levels[level]
    row[NEXT], row[POTENTIAL] = row[NEXT] + 1, row[POTENTIAL] - steps.size[task]
    is_free = steps.apart.start[task] == steps.apart.start[task + 1] and _may_be_moved_here(steps, level, task)
    if steps.is_sum and is_free and not steps.tools[task] and not _has_both_sides(steps, search, level):
        row[NEEDED] = max(row[NEEDED], steps.capacity * row[WORKERS] - steps.size[task] + 1)  # or it would fit
    for link in range(steps.together.start[task], steps.together.start[task + 1]):
        if search.level[steps.together.others[link]] == level:
            return False
    return bool(row[POTENTIAL] >= row[NEEDED]) and not _cannot_wait(steps, search, level, task)


@kernel
def _may_be_moved_here(steps: Steps, level: int, task: int) -> bool:
    """Whether a plan stays valid if this task, which fits, comes here from a later level. That may then be empty."""
    is_alone = steps.together.start[task] == steps.together.start[task + 1]
    return bool(is_alone and (steps.may_be_empty or level + 1 >= steps.last_earliest))


@kernel
def _can_close(steps: Steps, search: Search, level: int) -> bool:
    row, placed = search.levels[level], search.cursor[PLACED]
    if placed == row[FIRST] and not (steps.may_be_empty and level < steps.last_earliest and row[WORKERS] == 1):
        return False
    has_both_sides, load = _has_both_sides(steps, search, level), 0
    for index in range(row[FIRST], placed):
        task = search.task_at[index]
        load += steps.size[task]
        for link in range(steps.together.start[task], steps.together.start[task + 1]):
            if search.level[steps.together.others[link]] != level:
                return False
    if load < row[NEEDED] or cost_of_the_load(steps, search, level) > search.budget[level]:
        return False
    if has_both_sides and not has_a_timetable(steps, search, level):
        return False
    tools = _tools_of_the_load(search, level)
    for index in range(row[QUEUED]):
        task = search.queue[level, index]
        is_free = search.level[task] == NONE and _may_be_moved_here(steps, level, task)
        if not is_free or not _fits(steps, search, level, task) or cost_of_tools(steps, steps.tools[task] & ~tools):
            continue
        if not has_both_sides or can_be_appended(steps, search, level, task):
            return False
    return True


@kernel
def _tools_of_the_load(search: Search, level: int) -> int:
    tools = 0
    for product in range(search.tools.shape[1]):
        tools |= search.tools[search.cursor[PLACED] + level, product]
    return tools


@kernel
def cost_of_the_load(steps: Steps, search: Search, level: int) -> float:
    """The two workers of a two-sided position may need other tools, so each tool is only charged once there."""
    workers = search.levels[level, WORKERS]
    tools = cost_of_tools(steps, _tools_of_the_load(search, level)) * (1 if steps.is_two_sided else workers)
    return float(tools + steps.position_cost * (1 - workers / steps.max_workers))
