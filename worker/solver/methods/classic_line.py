"""Tasks with fixed times and AND links, in the form that the best-first search reads."""

import numpy as np

from worker.solver.problem.arrays import ZONES, Flags, Floats, Ints
from worker.solver.search import bits
from worker.solver.search.best_first import FixedTasks
from worker.solver.search.links import Links
from worker.solver.search.task_relations import find_direct_links, find_dominated

MOST_TASKS = 1_500  # the tables have their number squared
USUAL_LIKING = 0.02
_MOST_SIZINGS = 6


def fixed_tasks(
    times: Ints, sizes: Floats, zone: Ints, follows: Flags, capacity: int, liking: float = USUAL_LIKING
) -> tuple[Ints, FixedTasks]:
    """Numbers the tasks by their positional weight, and returns that order too.

    `sizes` are by task and sizing, the plain share first. `liking` is how much the search prefers to do long tasks.
    """
    size, as_numbers = len(times), follows.astype(float)
    order = np.lexsort((-as_numbers.sum(axis=1), -(times + as_numbers @ times)))
    sizes = sizes[:, [0, *(1 + np.argsort(-sizes[:, 1:].sum(axis=0))[: _MOST_SIZINGS - 1])]]
    by_zone = (sizes[:, None] * (zone[:, None] == ZONES)[..., None]).reshape(size, -1)
    work = (by_zone + as_numbers @ by_zone).reshape(size, len(ZONES), -1).max(axis=2)
    zone_tail = np.ceil(work[order] - 1e-9).astype(np.int64)
    followers, times, zone, sizes = (
        bits.pack(follows[order].take(order, axis=1)),
        times[order],
        zone[order],
        sizes[order],
    )
    is_dominated, links = np.zeros((size, size), bool), np.empty((size * size // 4, 2), np.int64)
    find_dominated(followers, times, zone, is_dominated)
    link_count = find_direct_links(followers, zone, zone_tail, np.zeros_like(followers), links)
    share = sizes[:, 0]
    return order, FixedTasks(
        capacity,
        times,
        zone,
        Links.of(links[:link_count], size),
        is_dominated,
        zone_tail,
        zone_tail.sum(axis=1),
        np.ascontiguousarray(sizes),
        share + liking * (share**2 / (share.mean() or 1) - share),
    )
