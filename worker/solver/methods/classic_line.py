"""Tasks with fixed times and AND links, in the form that the best-first search reads."""

from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import ZONES, Flags, Floats, Ints
from worker.solver.search import bits
from worker.solver.search.best_first import FixedTasks
from worker.solver.search.links import Links
from worker.solver.search.task_relations import find_direct_links, find_dominated

MOST_TASKS = 1_500  # the tables have their number squared
USUAL_LIKING = 0.02
_MOST_SIZINGS = 6
_MOST_LIMITS_PASSED_ON = 30  # it only speeds up the search


class StationRules(NamedTuple):
    """The shop-floor rules, on a line with a given number of stations."""

    before: Ints  # by task: the fewest stations before its own
    after: Ints  # by task: the fewest stations after its own
    is_apart: Flags  # by task and other task

    def reversed(self) -> "StationRules":
        return StationRules(self.after, self.before, self.is_apart)

    def merged(self, is_in: Flags) -> "StationRules":
        """`is_in` is by merged task and task."""
        before, after = (np.where(is_in, each, 0).max(axis=1) for each in (self.before, self.after))
        return StationRules(before, after, is_in.astype(float) @ self.is_apart @ is_in.T > 0)


def fixed_tasks(
    times: Ints,
    sizes: Floats,
    zone: Ints,
    follows: Flags,
    capacity: int,
    liking: float = USUAL_LIKING,
    rules: StationRules | None = None,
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
    share, tail = sizes[:, 0], zone_tail.sum(axis=1)
    earliest, apart = np.zeros(size, np.int64), np.zeros((0, 2), np.int64)
    if rules:
        no_later, by_zone = as_numbers[order][:, order] + np.eye(size), by_zone[order]
        earliest = _passed_on(rules.before[order], no_later, by_zone)
        tail = np.maximum(tail, 1 + _passed_on(rules.after[order], no_later.T, by_zone))
        apart = np.argwhere(rules.is_apart[order][:, order])
        # A task gives way only to one whose station is sure to suit it.
        is_dominated &= rules.after[order, None] <= rules.after[order]
        is_dominated[apart[:, 0]] = is_dominated[:, apart[:, 0]] = False
    return order, FixedTasks(
        capacity,
        times,
        zone,
        Links.of(links[:link_count], size),
        is_dominated,
        zone_tail,
        tail,
        earliest,
        Links.of(apart, size),
        np.ascontiguousarray(sizes),
        share + liking * (share**2 / (share.mean() or 1) - share),
    )


def _passed_on(before: Ints, no_later: Floats, sizes: Floats) -> Ints:
    """By task: the fewest stations before its own, given the limits of earlier tasks and the work that lies between."""
    before = before.copy()
    for task in np.flatnonzero(before)[:_MOST_LIMITS_PASSED_ON]:
        later = np.flatnonzero(no_later[task])
        work = (no_later[later][:, later].T @ sizes[later]).reshape(len(later), len(ZONES), -1).max(axis=2)
        before[later] = np.maximum(before[later], before[task] + np.ceil(work - 1e-9).sum(axis=1) - 1)
    return before
