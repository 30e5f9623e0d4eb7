"""Tasks with fixed times and AND links, in the form that the best-first search reads."""

import numpy as np

from worker.solver.problem.arrays import ZONES, Flags, Floats, Ints
from worker.solver.search.best_first import FixedTasks, lengthen_tails
from worker.solver.search.links import Links

MOST_TASKS = 1_500  # the tables have their number squared
USUAL_LIKING = 0.02
_MOST_SIZINGS = 6


def fixed_tasks(
    times: Ints, sizes: Floats, zone: Ints, follows: Flags, capacity: int, liking: float = USUAL_LIKING
) -> tuple[Ints, FixedTasks]:
    """Numbers the tasks by their positional weight, and returns that order too.

    `sizes` are by task and sizing, the plain share first. `liking` is how much the search prefers to do long tasks.
    """
    order = np.lexsort((-follows.sum(axis=1), -(times + follows @ times)))
    follows, times, zone = follows[order][:, order], times[order], zone[order]
    sizes = sizes[order][:, [0, *(1 + np.argsort(-sizes[:, 1:].sum(axis=0))[: _MOST_SIZINGS - 1])]]
    as_numbers = follows.astype(np.float32)
    # No follower of the one fails to follow the other.
    has_its_followers = as_numbers @ (1 - as_numbers).T == 0
    is_dominated = (
        has_its_followers & (times[:, None] <= times) & (zone[:, None] == zone) & np.tri(len(order), k=-1, dtype=bool)
    )
    own_sizes = (sizes * (zone == each)[:, None] for each in ZONES)
    work = np.column_stack([(own + as_numbers @ own).max(axis=1) for own in own_sizes])
    after_all = Links.of(np.argwhere((follows & (as_numbers @ as_numbers == 0)).T), len(order))
    zone_tail, share = np.ceil(work - 1e-9).astype(np.int64), sizes[:, 0]
    lengthen_tails(after_all, zone, zone_tail)
    return order, FixedTasks(
        capacity,
        times,
        zone,
        after_all,
        is_dominated,
        zone_tail,
        zone_tail.sum(axis=1),
        np.ascontiguousarray(sizes),
        share + liking * (share**2 / (share.mean() or 1) - share),
    )
