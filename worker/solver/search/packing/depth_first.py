"""Fills one position after another, and remembers each set of tasks from which the rest did not fit.

On a U-line, a task is ready once all its predecessors or all its followers have a position (Miltenburg and Wijngaard,
1994). Each load is met once, by taking or passing over the ready tasks in turn, and only maximal loads are kept.
"""

from worker.solver.problem.arrays import CLEAN, HAZARDOUS
from worker.solver.search import bits
from worker.solver.search.bits import NONE
from worker.solver.search.jit import kernel, kernel_entry
from worker.solver.search.packing.bounds import may_fit
from worker.solver.search.packing.loads import cost_of_the_load, next_load
from worker.solver.search.packing.state import FIRST, KIND, PLACED, STEPS, WORKERS, ZONE, Search, Steps

FITS, DOES_NOT_FIT, OUT_OF_STEPS = range(3)
_HASH_FACTOR = 6364136223846793005


@kernel_entry
def pack(steps: Steps, search: Search) -> int:
    if not len(steps.size):
        return FITS
    if not may_fit(steps, search, 0):
        return DOES_NOT_FIT
    level, levels = 0, search.levels
    levels[0, KIND] = NONE
    while level >= 0:
        has_a_load = next_load(steps, search, level)
        if search.cursor[STEPS] < 0:
            return OUT_OF_STEPS
        if not has_a_load:
            _remember_the_failure(steps, search, level)
            level -= 1
        elif search.cursor[PLACED] == len(steps.size):
            return FITS
        else:
            levels[level + 1, CLEAN], levels[level + 1, HAZARDOUS] = levels[level, CLEAN], levels[level, HAZARDOUS]
            levels[level + 1, levels[level, ZONE]] -= levels[level, WORKERS]
            levels[level + 1, KIND], levels[level + 1, FIRST] = NONE, search.cursor[PLACED]
            search.budget[level + 1] = search.budget[level] - cost_of_the_load(steps, search, level)
            if not _has_failed(steps, search, level + 1) and may_fit(steps, search, level + 1):
                level += 1
    return DOES_NOT_FIT


@kernel
def _level_if_it_matters(steps: Steps, level: int) -> int:
    return level if steps.levels_matter else 0


@kernel
def _slot(steps: Steps, search: Search, level: int) -> int:
    hashed = search.levels[level, HAZARDOUS] + 1024 * _level_if_it_matters(steps, level)
    for word in range(len(search.placed)):
        hashed = (hashed ^ search.placed[word] ^ search.placed[word] >> 29) * _HASH_FACTOR
        hashed ^= hashed >> 32
    return int(hashed & (len(search.failed_budget) - 1))


@kernel
def _remember_the_failure(steps: Steps, search: Search, level: int) -> None:
    slot = _slot(steps, search, level)
    bits.copy(search.placed, search.failed_sets[slot])
    search.failed_counts[slot, 0] = search.levels[level, HAZARDOUS]
    search.failed_counts[slot, 1] = _level_if_it_matters(steps, level)
    search.failed_counts[slot, 2] = search.levels[level, CLEAN]
    search.failed_budget[slot] = search.budget[level]


@kernel
def _has_failed(steps: Steps, search: Search, level: int) -> bool:
    """Whether the same tasks were left before, with as many workers and as much budget for them."""
    slot = _slot(steps, search, level)
    return bool(
        search.budget[level] <= search.failed_budget[slot]
        and search.failed_counts[slot, 0] == search.levels[level, HAZARDOUS]
        and search.failed_counts[slot, 1] == _level_if_it_matters(steps, level)
        and search.failed_counts[slot, 2] >= search.levels[level, CLEAN]
        and bits.same(search.failed_sets[slot], search.placed)
    )
