"""Branch, bound and remember (Sewell and Jacobson, 2012), for the fewest stations when the tasks' times are fixed.

A node is the set of tasks that the first stations do, and its level is their number. Each set is remembered, so it is
expanded once. The search takes the best node of each level in turn, which is cyclic best-first search. It keeps only
maximal loads, and skips a load in which a task could give way to one that dominates it (Jackson, 1956).
Where every ready task must wait for its earliest station, a station stays empty.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from worker.solver.problem.arrays import CLEAN, HAZARDOUS, ZONES, Flags, Floats, Ints
from worker.solver.search import bits
from worker.solver.search.bits import NONE
from worker.solver.search.jit import kernel, kernel_entry
from worker.solver.search.links import Links, all_linked_in

_ZONE_COUNT = len(ZONES)
_BYTES = 40_000_000
_WORK_BETWEEN_CLOCK_CHECKS = 200_000
# An expansion that runs out of steps is tried again later, with four times as many.
_FIRST_STEPS, _MOST_TRIES, _COST_OF_A_TRY = 3_000, 7, 0.02
_ROUNDING = 1e-9  # in a sum of sizes
_HASH_FACTOR = 6364136223846793005

# Columns of `Search.nodes`. Each level's open nodes form a skew heap, with the lowest key on top.
# HAZARDOUS_STATIONS stays 0 where the zones have no limits of their own.
PARENT, LEVEL, HAZARDOUS_STATIONS, TRIES, LEFT, RIGHT = _NODE = range(6)
# Cells of `Search.cursor`. A plan may have MOST_STATIONS, and ENDING is the last node of the best one.
# Unless MOST_HAZARDOUS is NONE, it limits the hazardous stations, and the clean ones are limited to the rest.
MOST_STATIONS, MOST_HAZARDOUS, ENDING, NODE_COUNT, NEXT_LEVEL, WORK, HAS_DROPPED = _CURSOR = range(7)
# Columns of `Search.frames`. A load may close with no more room than MOST_ROOM; SKIPPED counts the tasks passed over.
_INDEX, _ROOM, _MOST_ROOM, _SKIPPED = _FRAME = range(4)


class FixedTasks(NamedTuple):
    """They are numbered in a working order, with each task after those that dominate it."""

    capacity: int
    time: Ints
    zone: Ints
    after_all: Links
    is_dominated: Flags  # by task and other task: the other takes as long, and all this task's followers follow it too
    zone_tail: Ints  # by task and zone: the fewest stations from its own to the last
    tail: Ints  # the same, for both zones; a latest station raises it
    earliest: Ints  # by task: a level
    apart: Links  # by task: those that may not share its station
    sizes: Floats  # by task and sizing: shares that add up to 1 at most in any station
    weight: Floats  # a node's key is the sum over the tasks that are left


class Search(NamedTuple):
    sets: Ints  # by node, like the next two
    nodes: NDArray[np.int32]
    key: NDArray[np.float32]
    table: NDArray[np.int32]  # by hash: a node plus 1, with linear probing
    top: Ints  # by level, like the next
    debt: Ints  # steps that it has used ahead of the other levels
    cursor: Ints
    # Of the node that is being expanded
    done: Ints
    left: Floats  # by zone and sizing
    work_left: Ints  # by zone, like the next
    stations_left: Ints
    head: Ints  # by task: the longest chain of work up to its end
    candidates: Ints  # the tasks that could be in the next station
    work_from: Ints  # by candidate: its time, and that of all later ones
    skipped: Ints
    frames: Ints  # by the number of tasks in the load

    @classmethod
    def start(
        cls, tasks: FixedTasks, most_stations: int, most_hazardous: int = NONE, most_nodes: float = math.inf
    ) -> "Search":
        size, words = len(tasks.time), bits.words_for(len(tasks.time))
        count, levels = int(min(most_nodes, _BYTES // (8 * words + 40))), max(size, most_stations) + 1
        head, candidates, work_from, skipped = np.zeros((4, size + 1), np.int64)
        search = cls(
            np.zeros((count, words), np.int64),
            np.zeros((count, len(_NODE)), np.int32),
            np.zeros(count, np.float32),
            np.zeros(1 << (3 * count // 2).bit_length(), np.int32),
            np.full(levels, NONE),
            np.zeros(levels, np.int64),
            np.zeros(len(_CURSOR), np.int64),
            np.zeros(words, np.int64),
            np.zeros((len(ZONES), tasks.sizes.shape[1])),
            np.zeros(len(ZONES), np.int64),
            np.zeros(len(ZONES), np.int64),
            head,
            candidates,
            work_from,
            skipped,
            np.zeros((size + 1, len(_FRAME)), np.int64),
        )
        search.nodes[0], search.top[0] = (NONE, 0, 0, 0, NONE, NONE), 0
        search.cursor[[MOST_STATIONS, MOST_HAZARDOUS, ENDING, NODE_COUNT]] = most_stations, most_hazardous, NONE, 1
        return search

    @property
    def is_full(self) -> bool:
        return bool(self.cursor[NODE_COUNT] == len(self.key))

    def stations_of_the_ending(self) -> Ints:
        """By task."""
        size, node = len(self.head) - 1, self.cursor[ENDING]
        station = np.zeros(size, np.int64)
        while node != NONE:
            is_done = np.unpackbits(self.sets[node].view(np.uint8), count=size, bitorder="little") > 0
            station[is_done], node = self.nodes[node, LEVEL] - 1, self.nodes[node, PARENT]
        return station


@kernel_entry
def advance(tasks: FixedTasks, search: Search) -> bool:
    """Works for a moment, or until it finds a plan. Returns whether no open node is left."""
    cursor, empty_levels = search.cursor, 0
    pause_at, ending = cursor[WORK] + _WORK_BETWEEN_CLOCK_CHECKS, cursor[ENDING]
    while empty_levels <= cursor[MOST_STATIONS]:
        if cursor[WORK] > pause_at or cursor[ENDING] != ending:
            return False
        level = cursor[NEXT_LEVEL] if cursor[NEXT_LEVEL] < cursor[MOST_STATIONS] else 0
        cursor[NEXT_LEVEL], cursor[WORK] = level + 1, cursor[WORK] + 1
        if search.top[level] == NONE or cursor[MOST_STATIONS] <= 0:
            empty_levels += 1
            continue
        empty_levels, search.debt[level] = 0, max(0, search.debt[level] - _FIRST_STEPS)
        if not search.debt[level]:
            _take_the_best(tasks, search, level)
    return True


@kernel
def _take_the_best(tasks: FixedTasks, search: Search, level: int) -> None:
    node, cursor = search.top[level], search.cursor
    search.top[level] = _merge(search, search.nodes[node, LEFT], search.nodes[node, RIGHT])
    started, is_complete = cursor[WORK], True
    key = _take_stock(tasks, search, node)
    for zone in range(_ZONE_COUNT):
        if _share_out_stations(search, node) and _list_candidates(tasks, search, level, zone):
            last_step = cursor[WORK] + (_FIRST_STEPS << 2 * search.nodes[node, TRIES])
            is_complete &= _expand(tasks, search, node, zone, key, last_step)
    if _all_must_wait(tasks, search, level) and _share_out_stations(search, node):
        _add_child(tasks, search, node, CLEAN, 0, key)
    search.debt[level] = cursor[WORK] - started
    if not is_complete and search.nodes[node, TRIES] == _MOST_TRIES:
        cursor[HAS_DROPPED] = True
    elif not is_complete:
        search.nodes[node, TRIES] += 1
        _push(search, node, key + _COST_OF_A_TRY * search.nodes[node, TRIES])


@kernel
def _all_must_wait(tasks: FixedTasks, search: Search, level: int) -> bool:
    for task in range(len(tasks.time)):
        is_open = tasks.earliest[task] <= level and not bits.has(search.done, task)
        if is_open and all_linked_in(tasks.after_all, task, search.done):
            return False
    return True


@kernel
def _take_stock(tasks: FixedTasks, search: Search, node: int) -> float:
    """Sums up the tasks that the node has left, and returns its key."""
    key = 0.0
    for zone in range(_ZONE_COUNT):
        search.work_left[zone] = 0
        for sizing in range(search.left.shape[1]):
            search.left[zone, sizing] = 0
    for task in range(len(tasks.time)):
        if not bits.has(search.sets[node], task):
            key += tasks.weight[task]
            search.work_left[tasks.zone[task]] += tasks.time[task]
            for sizing in range(search.left.shape[1]):
                search.left[tasks.zone[task], sizing] += tasks.sizes[task, sizing]
    bits.copy(search.sets[node], search.done)
    search.cursor[WORK] += len(tasks.time)
    return key


@kernel
def _share_out_stations(search: Search, node: int) -> bool:
    """Works out the most stations that each zone can still have, and returns whether its work may fit them."""
    cursor, left, may_fit = search.cursor, search.cursor[MOST_STATIONS] - search.nodes[node, LEVEL], True
    hazardous = cursor[MOST_HAZARDOUS] - search.nodes[node, HAZARDOUS_STATIONS]
    for zone in range(_ZONE_COUNT):
        most = left - _needed_in_zone(search, 1 - zone)
        if cursor[MOST_HAZARDOUS] != NONE:
            most = min(most, hazardous if zone == HAZARDOUS else left - hazardous)
        search.stations_left[zone] = most
        may_fit &= _needed_in_zone(search, zone) <= most
    return may_fit


@kernel
def _needed_in_zone(search: Search, zone: int) -> int:
    most = 0.0
    for sizing in range(search.left.shape[1]):
        most = max(most, search.left[zone, sizing])
    return math.ceil(most - _ROUNDING)


@kernel
def _list_candidates(tasks: FixedTasks, search: Search, level: int, zone: int) -> bool:
    """Returns False if there is none, or if a task that cannot wait is not among them."""
    count, stations_left = 0, search.cursor[MOST_STATIONS] - level
    for task in range(len(tasks.time)):
        head = 0
        if not bits.has(search.done, task):
            for link in range(tasks.after_all.start[task], tasks.after_all.start[task + 1]):
                head = max(head, search.head[tasks.after_all.others[link]])
            is_allowed = tasks.zone[task] == zone and tasks.earliest[task] <= level
            head = min(head + tasks.time[task], tasks.capacity + 1) if is_allowed else tasks.capacity + 1
            if head <= tasks.capacity:
                search.candidates[count], count = task, count + 1
            must_wait = head > tasks.capacity
            if (
                tasks.tail[task] + must_wait > stations_left
                or tasks.zone_tail[task, zone] + must_wait > search.stations_left[zone]
                or tasks.zone_tail[task, 1 - zone] > search.stations_left[1 - zone]
            ):
                return False
        search.head[task] = head
    search.candidates[count], search.work_from[count] = NONE, 0
    for index in range(count - 1, -1, -1):
        search.work_from[index] = search.work_from[index + 1] + tasks.time[search.candidates[index]]
    return bool(count and search.stations_left[zone])


@kernel
def _expand(tasks: FixedTasks, search: Search, node: int, zone: int, key: float, last_step: int) -> bool:
    """Lists the next station's loads depth first, and returns whether it met them all."""
    frames, cursor, depth, most_stations = search.frames, search.cursor, 0, search.cursor[MOST_STATIONS]
    stations_left = most_stations - search.nodes[node, LEVEL]
    index, room, skipped = 0, tasks.capacity, 0
    most_room = _idle_time_to_spare(tasks, search, search.stations_left[zone], zone)
    while cursor[WORK] < last_step and cursor[MOST_STATIONS] == most_stations:
        cursor[WORK] += 1
        task = search.candidates[index]
        if task == NONE or most_room < 0 or room - search.work_from[index] > most_room:
            if task == NONE and depth and room <= most_room and _is_maximal(tasks, search, node, room, skipped):
                _add_child(tasks, search, node, zone, depth, key)
            if not depth:
                return True
            depth -= 1
            index, room = frames[depth, _INDEX], frames[depth, _ROOM]
            most_room, skipped, task = frames[depth, _MOST_ROOM], frames[depth, _SKIPPED], search.candidates[index]
            bits.remove(search.done, task)
        elif not all_linked_in(tasks.after_all, task, search.done):
            index, most_room = index + 1, most_room if tasks.tail[task] < stations_left else -1
            continue
        elif tasks.time[task] <= room and not _is_kept_out(tasks, search, node, task):
            frames[depth, _INDEX], frames[depth, _ROOM] = index, room
            frames[depth, _MOST_ROOM], frames[depth, _SKIPPED] = most_room, skipped
            bits.add(search.done, task)
            index, room, depth = index + 1, room - tasks.time[task], depth + 1
            most_room = min(most_room, _room_for_no_swap(tasks, search, task, skipped))
            continue
        # The task is ready, and is passed over. So the load must end with too little room for it, or keep it out.
        search.skipped[skipped], skipped, index = task, skipped + 1, index + 1
        if tasks.tail[task] >= stations_left:
            most_room = -1
        elif not _could_be_kept_out(tasks, search, node, task):
            most_room = min(most_room, tasks.time[task] - 1)
    bits.copy(search.sets[node], search.done)
    return False


@kernel
def _is_kept_out(tasks: FixedTasks, search: Search, node: int, task: int) -> bool:
    """Whether the load has a task that may not share a station with this one."""
    for link in range(tasks.apart.start[task], tasks.apart.start[task + 1]):
        other = tasks.apart.others[link]
        if bits.has(search.done, other) and not bits.has(search.sets[node], other):
            return True
    return False


@kernel
def _could_be_kept_out(tasks: FixedTasks, search: Search, node: int, task: int) -> bool:
    """Whether the load has such a task, or one is among the candidates that are still to come."""
    for link in range(tasks.apart.start[task], tasks.apart.start[task + 1]):
        other = tasks.apart.others[link]
        is_to_come = other > task and search.head[other] <= tasks.capacity
        if (is_to_come or bits.has(search.done, other)) and not bits.has(search.sets[node], other):
            return True
    return False


@kernel
def _is_maximal(tasks: FixedTasks, search: Search, node: int, room: int, skipped: int) -> bool:
    """With no pairs to keep apart, the limit on the room has made sure of it."""
    for index in range(skipped if len(tasks.apart.others) else 0):
        task = search.skipped[index]
        if tasks.time[task] <= room and not _is_kept_out(tasks, search, node, task):
            return False
    return True


@kernel
def _idle_time_to_spare(tasks: FixedTasks, search: Search, stations: int, zone: int) -> int:
    """If this many stations do the zone's work. It is never more than one station's time."""
    full, rest = divmod(search.work_left[zone], tasks.capacity)
    return int(tasks.capacity * min(stations - full, 2) - rest) if stations >= full else -1


@kernel
def _room_for_no_swap(tasks: FixedTasks, search: Search, task: int, skipped: int) -> int:
    """The most room at which no task that was passed over, and that dominates this one, could take its place."""
    most = tasks.capacity
    for index in range(skipped):
        if tasks.is_dominated[task, search.skipped[index]]:
            most = min(most, tasks.time[search.skipped[index]] - tasks.time[task] - 1)
    return most


@kernel
def _add_child(tasks: FixedTasks, search: Search, parent: int, zone: int, depth: int, key: float) -> None:
    cursor, level, most = search.cursor, search.nodes[parent, LEVEL] + 1, 0.0
    for sizing in range(search.left.shape[1]):
        left = search.left[zone, sizing]
        for index in range(depth):
            left -= tasks.sizes[search.candidates[search.frames[index, _INDEX]], sizing]
        most = max(most, left)
    if math.ceil(most - _ROUNDING) >= search.stations_left[zone]:
        return
    cursor[WORK] += _FIRST_STEPS // 200
    hazardous = search.nodes[parent, HAZARDOUS_STATIONS] + (zone == HAZARDOUS and cursor[MOST_HAZARDOUS] != NONE)
    slot, node = _slot_of_the_set(search, hazardous), cursor[NODE_COUNT]
    if depth and search.table[slot] and search.nodes[search.table[slot] - 1, LEVEL] <= level:
        return
    if node == len(search.key):
        cursor[HAS_DROPPED] = True
        return
    bits.copy(search.done, search.sets[node])
    search.nodes[node, PARENT], search.nodes[node, LEVEL] = parent, level
    search.table[slot] = node + 1 if depth else search.table[slot]  # after an empty station, the set is known
    search.nodes[node, HAZARDOUS_STATIONS] = hazardous
    cursor[NODE_COUNT] += 1
    if bits.count(search.done) == len(tasks.time):
        cursor[ENDING], cursor[MOST_STATIONS] = node, level - 1
        return
    for index in range(depth):
        key -= tasks.weight[search.candidates[search.frames[index, _INDEX]]]
    _push(search, node, key)


@kernel
def _slot_of_the_set(search: Search, hazardous: int) -> int:
    """Where the table has it with this many hazardous stations, or else where it would go."""
    hashed, mask = hazardous, len(search.table) - 1
    for word in range(len(search.done)):
        hashed = (hashed ^ search.done[word] ^ search.done[word] >> 29) * _HASH_FACTOR
        hashed ^= hashed >> 32
    slot = hashed & mask
    while search.table[slot]:
        node = search.table[slot] - 1
        if search.nodes[node, HAZARDOUS_STATIONS] == hazardous and bits.same(search.sets[node], search.done):
            break
        slot = (slot + 1) & mask
    return slot


@kernel
def _push(search: Search, node: int, key: float) -> None:
    level = search.nodes[node, LEVEL]
    search.key[node], search.nodes[node, LEFT], search.nodes[node, RIGHT] = key, NONE, NONE
    search.top[level] = _merge(search, search.top[level], node)


@kernel
def _merge(search: Search, one: int, other: int) -> int:
    """Of two skew heaps. Returns the top of the result."""
    top, last = NONE, NONE
    while one != NONE or other != NONE:
        if one == NONE or (other != NONE and search.key[other] < search.key[one]):
            one, other = other, one
        if last == NONE:
            top = one
        else:
            search.nodes[last, LEFT] = one
        if other == NONE:
            break
        last, one = one, search.nodes[one, RIGHT]
        search.nodes[last, RIGHT] = search.nodes[last, LEFT]
    return top
