"""The best partial lines of one length. They are added until the list is full, and then the worse half is dropped."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from worker.solver.problem.arrays import Floats, Ints
from worker.solver.search import bits
from worker.solver.search.bits import NONE
from worker.solver.search.jit import kernel, rare_kernel

# Columns of `Shortlists.lines`. FIRST, LAST and LOAD are of the last station. WORK is the tasks' time.
# TRAIL leads to the steps before LAST. From SETS on, there is the set of the tasks done, and then that of the ready.
HASH, FIRST, LAST, LOAD, WORK, TRAIL, _SLOT, SETS = range(8)
RANK, REWARD = range(2)
_FIRST_FACTOR, _LAST_FACTOR = 0x2545F4914F6CDD1D, 0x1B03738712FAD5C9


class Shortlists(NamedTuple):
    """The first index of each array is the list. The line of the lowest rank is the best."""

    lines: Ints
    figures: Floats
    filled: Ints
    threshold: Floats  # a line of this rank or more has been dropped; infinite if none has
    table: NDArray[np.int32]  # by hash: a line, with linear probing
    ranks: Floats  # scratch space, for any list

    @classmethod
    def empty(cls, lists: int, width: int, words: int) -> "Shortlists":
        return cls(
            np.empty((lists, 2 * width + 1, SETS + 2 * words), np.int64),
            np.empty((lists, 2 * width + 1, 2)),
            np.zeros(lists, np.int64),
            np.full(lists, np.inf),
            np.full((lists, 2 << (2 * width).bit_length()), NONE, np.int32),
            np.empty(2 * width),
        )


@kernel
def words_of(lists: Shortlists) -> int:
    return int(lists.lines.shape[2] - SETS) // 2


@kernel
def _slot_of(lists: Shortlists, which: int, line: Ints, is_open: bool) -> int:
    """Where the table has the same tasks, or else where they would go. Open lines must also start and end alike."""
    mask, words = lists.table.shape[1] - 1, words_of(lists)
    slot = (line[HASH] + (line[FIRST] * _FIRST_FACTOR + line[LAST] * _LAST_FACTOR >> 20 if is_open else 0)) & mask
    while lists.table[which, slot] != NONE:
        other = lists.lines[which, lists.table[which, slot]]
        is_alike = other[HASH] == line[HASH] and (
            not is_open or (other[FIRST], other[LAST]) == (line[FIRST], line[LAST])
        )
        if is_alike and bits.same(other[SETS : SETS + words], line[SETS : SETS + words]):
            break
        slot = (slot + 1) & mask
    return int(slot)


@kernel
def has_closed_line(lists: Shortlists, which: int, line: Ints) -> bool:
    return bool(lists.table[which, _slot_of(lists, which, line, False)] != NONE)


@kernel
def admit_the_next(lists: Shortlists, which: int, is_open: bool) -> None:
    """The caller has written a line after the list's last. Of two that are alike, the one with less load stays."""
    new = lists.filled[which]
    line = lists.lines[which, new]
    line[_SLOT] = slot = _slot_of(lists, which, line, is_open)
    old = lists.table[which, slot]
    if old == NONE:
        lists.table[which, slot], lists.filled[which] = new, new + 1
        if new + 1 == len(lists.ranks):
            _drop_the_worse_half(lists, which, is_open)
    elif line[LOAD] < lists.lines[which, old, LOAD]:
        bits.copy(line, lists.lines[which, old])
        lists.figures[which, old, RANK] = lists.figures[which, new, RANK]


@kernel
def clear(lists: Shortlists, which: int) -> None:
    for index in range(lists.filled[which]):
        lists.table[which, lists.lines[which, index, _SLOT]] = NONE
    lists.filled[which], lists.threshold[which] = 0, np.inf


@rare_kernel
def _drop_the_worse_half(lists: Shortlists, which: int, is_open: bool) -> None:
    count, kept = lists.filled[which], 0
    for index in range(count):
        lists.ranks[index] = lists.figures[which, index, RANK]
    clear(lists, which)
    lists.threshold[which] = threshold = _median(lists.ranks)
    for index in range(count):
        if lists.figures[which, index, RANK] < threshold:
            line = lists.lines[which, kept]
            bits.copy(lists.lines[which, index], line)
            bits.copy(lists.figures[which, index], lists.figures[which, kept])
            line[_SLOT] = _slot_of(lists, which, line, is_open)
            lists.table[which, line[_SLOT]], kept = kept, kept + 1
    lists.filled[which] = kept


@kernel
def _median(values: Floats) -> float:
    """Hoare's selection. It reorders the values."""
    low, high, middle = 0, len(values) - 1, len(values) // 2
    while low < high:
        pivot, left, right = values[middle], low, high
        while left <= right:
            while values[left] < pivot:
                left += 1
            while values[right] > pivot:
                right -= 1
            if left <= right:
                values[left], values[right] = values[right], values[left]
                left, right = left + 1, right - 1
        low, high = left if right < middle else low, right if middle < left else high
    return float(values[middle])
