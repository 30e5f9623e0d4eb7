"""The best partial plans with as many workers: a bounded heap, with a hash table to find plans of the same tasks."""

from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import Floats, Ints
from worker.solver.search import bits
from worker.solver.search.bits import NONE
from worker.solver.search.jit import kernel

# A plan's sets of tasks.
DONE, READY = SETS = range(2)
# Its sums. RANK orders the plans of a layer, and BOUND is the most that a plan can still reach.
# SPARE is the price of the open station's unused space, which BOUND loses when the station closes.
# The sums of the `Scoring` follow these, from SCORED on.
RANK, BOUND, SPARE, SCORED = range(4)
# Its whole numbers. It is finished when OWED is 0. A layer stands for one worker, so a plan whose last position has
# several is AHEAD by some layers, which it passes through unchanged. NEXT_POSITION stays 0 where no rule cares,
# and so does HAZARDOUS_WORKERS.
HASH, OWED, PARENT, HISTORY, AHEAD, NEXT_POSITION, HAZARDOUS_WORKERS = TALLIES = range(7)
_SET_COUNT, _TALLY_COUNT = len(SETS), len(TALLIES)


class PartialPlans(NamedTuple):
    sets: Ints
    entered: Ints  # the set of tasks on the entry leg; it has no words unless the exit leg is open
    sums: Floats
    tallies: Ints

    @classmethod
    def empty(cls, count: int, words: int, entered_words: int, sums: int) -> "PartialPlans":
        return cls(
            np.zeros((count, len(SETS), words), np.int64),
            np.zeros((count, entered_words), np.int64),
            np.zeros((count, sums)),
            np.zeros((count, len(TALLIES)), np.int64),
        )


class Layer(NamedTuple):
    plans: PartialPlans
    filled: Ints  # one cell
    heap: Ints  # entries, the lowest rank first
    place: Ints  # by entry: where it is in the heap
    bucket: Ints  # by hash: an entry
    next_in_bucket: Ints

    @classmethod
    def empty(cls, width: int, words: int, entered_words: int, sums: int) -> "Layer":
        heap, place, next_in_bucket = np.zeros((3, width), np.int64)
        bucket = np.full(2 << width.bit_length(), NONE)
        return cls(
            PartialPlans.empty(width, words, entered_words, sums),
            np.zeros(1, np.int64),
            heap,
            place,
            bucket,
            next_in_bucket,
        )


@kernel
def copy_plan(source: PartialPlans, row: int, target: PartialPlans, entry: int) -> None:
    copy_state(source, row, target, entry)
    bits.copy(source.sums[row], target.sums[entry])


@kernel
def copy_state(source: PartialPlans, row: int, target: PartialPlans, entry: int) -> None:
    for which in range(_SET_COUNT):
        bits.copy(source.sets[row, which], target.sets[entry, which])
    bits.copy(source.entered[row], target.entered[entry])
    for which in range(_TALLY_COUNT):
        target.tallies[entry, which] = source.tallies[row, which]


@kernel
def add_sums(sums: Floats, more: Floats, target: Floats) -> None:
    """The first few sums have a loop of their own, since a loop of fixed length is much quicker."""
    for which in range(SCORED + 1):
        target[which] = sums[which] + more[which]
    for which in range(SCORED + 1, len(target)):
        target[which] = sums[which] + more[which]


@kernel
def is_full(layer: Layer) -> bool:
    return bool(layer.filled[0] == len(layer.heap))


@kernel
def lowest_rank(layer: Layer) -> float:
    return float(layer.plans.sums[layer.heap[0], RANK])


@kernel
def admit(layer: Layer, plans: PartialPlans, row: int) -> int:
    """Takes the plan in, unless one with the same tasks dominates it. A full layer gives up its lowest plan for it.

    Returns its entry, or NONE. The caller must note its last steps.
    """
    entry = layer.bucket[_bucket_of(layer, plans.tallies[row, HASH])]
    while entry != NONE:
        if _have_same_state(layer.plans, entry, plans, row):
            if _dominates(layer.plans, entry, plans, row):
                return NONE
            if _dominates(plans, row, layer.plans, entry):
                break
        entry = layer.next_in_bucket[entry]
    if entry == NONE:
        entry = _free_entry(layer)
        bucket = _bucket_of(layer, plans.tallies[row, HASH])
        layer.next_in_bucket[entry], layer.bucket[bucket] = layer.bucket[bucket], entry
    copy_plan(plans, row, layer.plans, entry)
    _sift(layer, entry)
    return int(entry)


@kernel
def would_refuse(layer: Layer, plans: PartialPlans, row: int) -> bool:
    """Whether one with the same tasks dominates the plan."""
    entry = layer.bucket[_bucket_of(layer, plans.tallies[row, HASH])]
    while entry != NONE:
        if _have_same_state(layer.plans, entry, plans, row) and _dominates(layer.plans, entry, plans, row):
            return True
        entry = layer.next_in_bucket[entry]
    return False


@kernel
def pop_lowest(layer: Layer) -> int:
    """Removes the lowest plan. This spoils the hash table, so the layer must be emptied before it admits again."""
    entry = layer.heap[0]
    layer.bucket[_bucket_of(layer, layer.plans.tallies[entry, HASH])] = NONE
    layer.filled[0] -= 1
    last = layer.heap[layer.filled[0]]
    layer.place[last] = 0
    _sift(layer, last)
    return int(entry)


@kernel
def _bucket_of(layer: Layer, hashed: int) -> int:
    return hashed & (len(layer.bucket) - 1)


@kernel
def _have_same_state(plans: PartialPlans, row: int, others: PartialPlans, other: int) -> bool:
    return bool(
        plans.tallies[row, HASH] == others.tallies[other, HASH]
        and plans.tallies[row, AHEAD] == others.tallies[other, AHEAD]
        and plans.tallies[row, NEXT_POSITION] == others.tallies[other, NEXT_POSITION]
        and plans.tallies[row, HAZARDOUS_WORKERS] == others.tallies[other, HAZARDOUS_WORKERS]
        and bits.same(plans.sets[row, DONE], others.sets[other, DONE])
    )


@kernel
def _dominates(plans: PartialPlans, row: int, others: PartialPlans, other: int) -> bool:
    is_as_good = True
    for which in range(SCORED, plans.sums.shape[1]):
        is_as_good &= plans.sums[row, which] >= others.sums[other, which]
    return is_as_good


@kernel
def _free_entry(layer: Layer) -> int:
    if not is_full(layer):
        entry = layer.filled[0]
        layer.place[entry] = entry
        layer.filled[0] += 1
        return int(entry)
    entry = layer.heap[0]
    bucket = _bucket_of(layer, layer.plans.tallies[entry, HASH])
    before = layer.bucket[bucket]
    if before == entry:
        layer.bucket[bucket] = layer.next_in_bucket[entry]
    else:
        while layer.next_in_bucket[before] != entry:
            before = layer.next_in_bucket[before]
        layer.next_in_bucket[before] = layer.next_in_bucket[entry]
    return int(entry)


@kernel
def _sift(layer: Layer, entry: int) -> None:
    """Moves an entry up or down the heap to where its rank belongs."""
    heap, sums = layer.heap, layer.plans.sums
    place, rank = layer.place[entry], sums[entry, RANK]
    while True:
        other = 2 * place + 1
        if place > 0 and sums[heap[(place - 1) // 2], RANK] > rank:
            other = (place - 1) // 2
        else:
            if other + 1 < layer.filled[0] and sums[heap[other + 1], RANK] < sums[heap[other], RANK]:
                other += 1
            if other >= layer.filled[0] or sums[heap[other], RANK] >= rank:
                break
        heap[place] = heap[other]
        layer.place[heap[place]] = place
        place = other
    heap[place], layer.place[entry] = entry, place
