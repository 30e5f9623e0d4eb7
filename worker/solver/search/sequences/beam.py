"""Fills one station after another, and each station one step after another, so that every changeover is known.

A line is *open* while its last station can take more steps, and *closed* once that has paid its return changeover.
The search keeps the best closed lines of each number of stations, and the best open ones of each number of steps.
If it has dropped none, it has met every plan.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from worker.solver.problem.arrays import Floats, Ints
from worker.solver.search import bits
from worker.solver.search.bits import NONE
from worker.solver.search.jit import kernel, kernel_entry
from worker.solver.search.links import Links, all_linked_in
from worker.solver.search.sequences.shortlist import (
    FIRST,
    HASH,
    LAST,
    LOAD,
    RANK,
    REWARD,
    SETS,
    TRAIL,
    WORK,
    Shortlists,
    admit_the_next,
    clear,
    has_closed_line,
    words_of,
)

_LINES_BETWEEN_CLOCK_CHECKS = 20_000
_ROUNDING = 1e-9  # in a sum of sizes
_TIE_BREAK = 2.0**-72  # times a hash, which is under 2 ** 62
_CLOSED, _LISTS = 2, 3  # the other two lists take turns, as the open lines and their children
# Cells of `Search.cursor`. STATIONS counts the closed ones, and GROWING is the list whose lines grow next. The steps of
# closed stations fill `Search.steps` from its start, and those of the open ones from its end. MOST_WORK is that of
# any closed line so far, and ENDING is the last step of a finished one.
STATIONS, GROWING, KEPT_STEPS, OPEN_STEPS, MOST_WORK, ENDING, HAS_DROPPED = _CURSOR = range(7)
_TASK, _BEFORE = range(2)  # of `Search.steps`; a task that opens a station is written as minus one, less its number


class Tasks(NamedTuple):
    capacity: int
    time: Ints
    onward: Ints  # by task and next task, like the next; over the capacity where they cannot be neighbours
    back: Ints
    before: Links
    after: Links
    hash_key: Ints
    sizes: Floats  # by task and sizing: shares that add up to 1 at most in any station
    due: Ints  # by the number of stations that are left: the set of tasks that must be done by then
    may_leave: Ints  # the set of tasks whose station still fits without them, if none of their predecessors is there
    all_may_leave: bool
    least_step: Ints  # by task: the least that a step after it takes


class Ranking(NamedTuple):
    """A line's rank is the time that it has lost to changeovers and to idling, less its rewards."""

    reward: Floats  # by task
    return_weight: float  # of the return changeover that an open station would pay, times the share that it has used


class Search(NamedTuple):
    most_stations: int
    lists: Shortlists
    steps: NDArray[np.int32]
    met: Ints  # by hash: a set of tasks that a closed line has grown from
    cursor: Ints

    @classmethod
    def start(cls, tasks: Tasks, most_stations: int, width: int) -> "Search":
        size, words = len(tasks.time), len(tasks.may_leave)
        lists = Shortlists.empty(_LISTS, width, words)
        empty_line = lists.lines[0, 0]
        empty_line[:], lists.figures[0, 0], lists.filled[0] = 0, 0, 1
        empty_line[[FIRST, LAST, TRAIL]] = NONE
        empty_line[SETS + words :] = bits.pack(np.diff(tasks.before.start) == 0)
        steps = np.empty((min(4 * width * size, 12_000_000) + 4 * size, 2), np.int32)
        met = np.zeros((1 << min(20 - words // 4, (width * most_stations).bit_length()), words), np.int64)
        search = cls(most_stations, lists, steps, met, np.zeros(len(_CURSOR), np.int64))
        search.cursor[ENDING] = NONE
        return search

    def stations_of_the_ending(self) -> list[list[int]]:
        stations, step = list[list[int]]([[]]), self.cursor[ENDING]
        while step != NONE:
            task, step = self.steps[step].tolist()
            stations[0].insert(0, task if task >= 0 else -1 - task)
            if task < 0 and step != NONE:
                stations.insert(0, [])
        return stations


@kernel_entry
def advance(tasks: Tasks, ranking: Ranking, search: Search) -> bool:
    """Works for a moment, and returns whether the search has ended."""
    lists, cursor, grown, total_work = search.lists, search.cursor, 0, 0
    for time in tasks.time:
        total_work += time
    while grown < _LINES_BETWEEN_CLOCK_CHECKS:
        growing = cursor[GROWING]
        if cursor[KEPT_STEPS] + cursor[OPEN_STEPS] + lists.filled[growing] > len(search.steps):
            lists.filled[growing], cursor[HAS_DROPPED] = 0, True
        # A line must have done this much once its open station is closed.
        least_work = total_work - (search.most_stations - cursor[STATIONS] - 1) * tasks.capacity
        for index in range(lists.filled[growing]):
            _grow(tasks, ranking, search, index, least_work)
        grown += 1 + lists.filled[growing]
        _empty(search, growing)
        cursor[GROWING] = 1 - growing
        if not lists.filled[1 - growing]:
            _start_the_next_station(tasks, search, total_work)
            if cursor[ENDING] != NONE or not lists.filled[1 - growing]:
                return True
    return False


@kernel
def _empty(search: Search, which: int) -> None:
    if search.lists.threshold[which] < np.inf:
        search.cursor[HAS_DROPPED] = True
    clear(search.lists, which)


@kernel
def _grow(tasks: Tasks, ranking: Ranking, search: Search, index: int, least_work: int) -> None:
    """Tries each ready task as the line's next step."""
    lists, growing, words = search.lists, search.cursor[GROWING], words_of(search.lists)
    line, reward = lists.lines[growing, index], lists.figures[growing, index, REWARD]
    first, last, trail = line[FIRST], line[LAST], line[TRAIL]
    if last != NONE:
        if tasks.all_may_leave and _has_been_met(search, line):
            return
        _unlock_the_followers(tasks, line, words)
        search.cursor[OPEN_STEPS] += 1
        trail = _write_step(search, len(search.steps) - search.cursor[OPEN_STEPS], line, trail)
    due = tasks.due[search.most_stations - search.cursor[STATIONS] - 1]
    for word in range(words):
        ready = line[SETS + words + word]
        while ready:
            task, ready = bits.lowest(word, ready), ready & (ready - 1)
            load = tasks.time[task] + (0 if last == NONE else line[LOAD] + tasks.onward[last, task])
            room, work = tasks.capacity - load, line[WORK] + tasks.time[task]
            if room < 0 or work + room < least_work:
                continue
            opening, rewards = task if last == NONE else first, reward + ranking.reward[task]
            rank = _TIE_BREAK * (line[HASH] ^ tasks.hash_key[task]) - work - rewards
            back = tasks.back[task, opening]
            may_close = back <= room and work >= least_work and rank < lists.threshold[_CLOSED]
            if may_close and _has_done(line, task, due):
                _add_child(tasks, lists, _CLOSED, line, opening, task, load, trail, rank, rewards)
            rank += load + ranking.return_weight * min(back, tasks.capacity) * load / tasks.capacity
            if room >= tasks.least_step[task] and rank < lists.threshold[1 - growing]:
                _add_child(tasks, lists, 1 - growing, line, opening, task, load, trail, rank, rewards)


@kernel
def _has_done(line: Ints, task: int, wanted: Ints) -> bool:
    """Whether the line, with this task, has all of the set."""
    missing = 0
    for word in range(len(wanted)):
        missing |= wanted[word] & ~line[SETS + word] & ~(1 << (task & 63) if word == task >> 6 else 0)
    return missing == 0


@kernel
def _add_child(
    tasks: Tasks,
    lists: Shortlists,
    which: int,
    parent: Ints,
    first: int,
    task: int,
    load: int,
    trail: int,
    rank: float,
    rewards: float,
) -> None:
    """The tasks that its step unlocks are added to its ready ones only if it is kept."""
    child, figures = lists.lines[which, lists.filled[which]], lists.figures[which, lists.filled[which]]
    bits.copy(parent[SETS:], child[SETS:])
    bits.add(child[SETS:], task)
    bits.remove(child[SETS + words_of(lists) :], task)
    child[HASH], child[WORK] = parent[HASH] ^ tasks.hash_key[task], parent[WORK] + tasks.time[task]
    child[FIRST], child[LAST], child[LOAD], child[TRAIL] = first, task, load, trail
    figures[RANK], figures[REWARD] = rank, rewards
    admit_the_next(lists, which, which != _CLOSED)


@kernel
def _unlock_the_followers(tasks: Tasks, line: Ints, words: int) -> None:
    for link in range(tasks.after.start[line[LAST]], tasks.after.start[line[LAST] + 1]):
        later = tasks.after.others[link]
        if all_linked_in(tasks.before, later, line[SETS:]):
            bits.add(line[SETS + words :], later)


@kernel
def _write_step(search: Search, step: int, line: Ints, before: int) -> int:
    search.steps[step, _TASK] = -1 - line[LAST] if line[LAST] == line[FIRST] else line[LAST]
    search.steps[step, _BEFORE] = before
    return step


@kernel
def _has_been_met(search: Search, line: Ints) -> bool:
    known = search.met[line[HASH] & (len(search.met) - 1)]
    return bits.same(known, line[SETS:])


@kernel
def _start_the_next_station(tasks: Tasks, search: Search, total_work: int) -> None:
    """The closed lines that no other outdoes become those that grow."""
    lists, cursor, words = search.lists, search.cursor, words_of(search.lists)
    cursor[STATIONS] += 1
    _empty(search, cursor[GROWING])
    for index in range(lists.filled[_CLOSED]):
        line, kept = lists.lines[_CLOSED, index], lists.filled[cursor[GROWING]]
        cursor[MOST_WORK] = max(cursor[MOST_WORK], line[WORK])
        _unlock_the_followers(tasks, line, words)
        is_finished = line[WORK] == total_work and bits.first(line[SETS + words :]) == NONE
        if not is_finished and (
            _has_been_met(search, line) or _is_outdone(tasks, lists, line) or not _may_finish(tasks, search, line)
        ):
            continue
        if cursor[KEPT_STEPS] + cursor[OPEN_STEPS] + len(tasks.time) > len(search.steps):
            cursor[HAS_DROPPED] = True
            break
        grown = lists.lines[cursor[GROWING], kept]
        bits.copy(line, grown)
        bits.copy(line[SETS:], search.met[line[HASH] & (len(search.met) - 1)])
        grown[TRAIL], grown[LAST] = _keep_the_steps(search, line), NONE
        lists.figures[cursor[GROWING], kept, REWARD] = lists.figures[_CLOSED, index, REWARD]
        lists.filled[cursor[GROWING]] += 1
        if is_finished:
            cursor[ENDING] = grown[TRAIL]
    cursor[OPEN_STEPS] = 0
    _empty(search, _CLOSED)


@kernel
def _is_outdone(tasks: Tasks, lists: Shortlists, line: Ints) -> bool:
    """Whether another closed line has done the same tasks and one more. This is the maximal load rule."""
    words, larger = words_of(lists), lists.lines[_CLOSED, lists.filled[_CLOSED]]
    bits.copy(line, larger)
    for word in range(words):
        ready = line[SETS + words + word] & tasks.may_leave[word]
        while ready:
            task, ready = bits.lowest(word, ready), ready & (ready - 1)
            larger[HASH] = line[HASH] ^ tasks.hash_key[task]
            bits.add(larger[SETS:], task)
            if has_closed_line(lists, _CLOSED, larger):
                return True
            bits.remove(larger[SETS:], task)
    return False


@kernel
def _may_finish(tasks: Tasks, search: Search, line: Ints) -> bool:
    stations_left = search.most_stations - search.cursor[STATIONS]
    for sizing in range(tasks.sizes.shape[1]):
        left = 0.0
        for task in range(len(tasks.time)):
            if not bits.has(line[SETS:], task):
                left += tasks.sizes[task, sizing]
        if left > stations_left + _ROUNDING:
            return False
    return bool(stations_left > 0)


@kernel
def _keep_the_steps(search: Search, line: Ints) -> int:
    """Copies the steps of the line's last station to where they last, and returns its last step there."""
    last = step = _write_step(search, search.cursor[KEPT_STEPS], line, line[TRAIL])
    while search.steps[step, _TASK] >= 0:
        source, step = search.steps[step, _BEFORE], step + 1
        search.steps[step - 1, _BEFORE] = step
        search.steps[step, _TASK], search.steps[step, _BEFORE] = (
            search.steps[source, _TASK],
            search.steps[source, _BEFORE],
        )
    search.cursor[KEPT_STEPS] = step + 1
    return last
