"""The best partial plans of one length: a bounded heap, with a hash table to find twins."""

from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import Floats, Ints
from worker.solver.search import bits
from worker.solver.search.bits import NONE
from worker.solver.search.jit import kernel

# A plan's sets of tasks, its sums and its tallies.
DONE, READY, DESTROYED = SETS = range(3)
# SPARE is the price of the open station's unused space, which BOUND loses when the station closes.
# The sums of the `Scoring` follow these, from SCORED on.
RANK, BOUND, SPARE, SCORED = range(4)
HASH, REQUIRED_LEFT, PARENT, HISTORY = TALLIES = range(4)
_SET_COUNT, _TALLY_COUNT = len(SETS), len(TALLIES)


class PartialPlans(NamedTuple):
    sets: Ints
    sums: Floats
    tallies: Ints

    @classmethod
    def empty(cls, count: int, words: int, sums: int) -> "PartialPlans":
        return cls(
            np.zeros((count, len(SETS), words), np.int64),
            np.zeros((count, sums)),
            np.zeros((count, len(TALLIES)), np.int64),
        )


class Layer(NamedTuple):
    plans: PartialPlans
    filled: Ints  # one cell
    heap: Ints  # slots, the lowest rank first
    place: Ints  # by slot: where it is in the heap
    bucket: Ints  # by hash: a slot
    next_in_bucket: Ints

    @classmethod
    def empty(cls, width: int, words: int, sums: int) -> "Layer":
        heap, place, next_in_bucket = np.zeros((3, width), np.int64)
        bucket = np.full(2 << width.bit_length(), NONE)
        return cls(PartialPlans.empty(width, words, sums), np.zeros(1, np.int64), heap, place, bucket, next_in_bucket)


@kernel
def copy_plan(source: PartialPlans, row: int, target: PartialPlans, slot: int) -> None:
    copy_all_but_sums(source, row, target, slot)
    bits.copy(source.sums[row], target.sums[slot])


@kernel
def copy_all_but_sums(source: PartialPlans, row: int, target: PartialPlans, slot: int) -> None:
    for which in range(_SET_COUNT):
        bits.copy(source.sets[row, which], target.sets[slot, which])
    for which in range(_TALLY_COUNT):
        target.tallies[slot, which] = source.tallies[row, which]


@kernel
def add_sums(sums: Floats, more: Floats, target: Floats) -> None:
    """Every plan has the first few, and a loop of fixed length is much quicker."""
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
def admit(layer: Layer, plans: PartialPlans, row: int) -> None:
    """Takes the plan in, unless a twin is as good. A full layer gives up its lowest plan for it."""
    slot = layer.bucket[_bucket_of(layer, plans.tallies[row, HASH])]
    while slot != NONE:
        if _have_same_tasks(layer.plans, slot, plans, row):
            if _is_as_good(layer.plans, slot, plans, row):
                return
            if _is_as_good(plans, row, layer.plans, slot):
                break
        slot = layer.next_in_bucket[slot]
    if slot == NONE:
        slot = _free_slot(layer)
        bucket = _bucket_of(layer, plans.tallies[row, HASH])
        layer.next_in_bucket[slot], layer.bucket[bucket] = layer.bucket[bucket], slot
    copy_plan(plans, row, layer.plans, slot)
    _settle(layer, slot)


@kernel
def pop_lowest(layer: Layer) -> int:
    """For emptying a layer: it takes no plan in until the last is out."""
    slot = layer.heap[0]
    layer.bucket[_bucket_of(layer, layer.plans.tallies[slot, HASH])] = NONE
    layer.filled[0] -= 1
    last = layer.heap[layer.filled[0]]
    layer.place[last] = 0
    _settle(layer, last)
    return int(slot)


@kernel
def _bucket_of(layer: Layer, hashed: int) -> int:
    return hashed & (len(layer.bucket) - 1)


@kernel
def _have_same_tasks(plans: PartialPlans, row: int, others: PartialPlans, other: int) -> bool:
    """Twins can be continued in the same ways."""
    return bool(
        plans.tallies[row, HASH] == others.tallies[other, HASH]
        and bits.same(plans.sets[row, DONE], others.sets[other, DONE])
    )


@kernel
def _is_as_good(plans: PartialPlans, row: int, others: PartialPlans, other: int) -> bool:
    is_as_good = True
    for which in range(SCORED, plans.sums.shape[1]):
        is_as_good &= plans.sums[row, which] >= others.sums[other, which]
    return is_as_good


@kernel
def _free_slot(layer: Layer) -> int:
    if not is_full(layer):
        slot = layer.filled[0]
        layer.place[slot] = slot
        layer.filled[0] += 1
        return int(slot)
    slot = layer.heap[0]
    bucket = _bucket_of(layer, layer.plans.tallies[slot, HASH])
    before = layer.bucket[bucket]
    if before == slot:
        layer.bucket[bucket] = layer.next_in_bucket[slot]
    else:
        while layer.next_in_bucket[before] != slot:
            before = layer.next_in_bucket[before]
        layer.next_in_bucket[before] = layer.next_in_bucket[slot]
    return int(slot)


@kernel
def _settle(layer: Layer, slot: int) -> None:
    """Moves a slot up or down the heap to where its rank belongs."""
    heap, sums = layer.heap, layer.plans.sums
    place, rank = layer.place[slot], sums[slot, RANK]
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
    heap[place], layer.place[slot] = slot, place
