"""Shortens a U-line without moving any task along the product's path.

Two stations that each use one leg can become one station, if their work fits it. The pairs must be nested along the
path, so the most pairs are found by dynamic programming, like a longest palindromic subsequence.
"""

import numpy as np

from worker.solver.problem.arrays import LEFT_IN, Flags, Ints, PlanArrays
from worker.solver.problem.problem import Problem

_MOST_STOPS = 2_000  # the table has their number squared


def folded(problem: Problem, arrays: PlanArrays, capacity: int) -> PlanArrays:
    """The stations get new numbers, and may be left with more workers than they need."""
    done, last = np.flatnonzero(arrays.station != LEFT_IN), arrays.station.max()
    slot = np.where(arrays.leg, 2 * last + 1 - arrays.station, arrays.station)[done]
    _, first, stop = np.unique(slot, return_index=True, return_inverse=True)  # a stop is a slot that is in use
    if not 1 < len(first) <= _MOST_STOPS:
        return arrays
    station = arrays.station[done[first]]
    is_one_station = station[:, None] == station
    np.fill_diagonal(is_one_station, False)
    may_join = (
        _may_join(problem, arrays, done[first], capacity)
        & ~is_one_station.any(axis=0)
        & ~is_one_station.any(axis=1)[:, None]
    )
    stop_of = np.full(problem.size, LEFT_IN)
    stop_of[done] = stop
    apart = stop_of[np.array(problem.rules.apart, np.int64).reshape(-1, 2)]
    one, other = apart[(apart != LEFT_IN).all(axis=1)].T
    may_join[one, other] = may_join[other, one] = False
    if not np.triu(may_join, 1).any():
        return arrays
    new_station, leg = _nest(may_join + np.where(is_one_station, len(first), 0).astype(np.int32))
    folded_plan = PlanArrays(*(each.copy() for each in problem.in_path_order(arrays)))
    folded_plan.station[done], folded_plan.leg[done] = new_station[stop], leg[stop]
    return folded_plan


def _may_join(problem: Problem, arrays: PlanArrays, tasks: Ints, capacity: int) -> Flags:
    """For the stations of each two of these tasks. Together they need at most their peaks and two changeovers."""
    peak, zone = problem.peaks(arrays)[arrays.station[tasks]], problem.zone[tasks]
    workers = np.maximum.outer(arrays.workers[tasks], arrays.workers[tasks])
    changeovers = 2 * problem.changeovers.longest
    may_join: Flags = (zone[:, None] == zone) & (peak[:, None] + peak + changeovers <= workers * capacity)
    return may_join


def _nest(gain: Ints) -> tuple[Ints, Ints]:
    """Each stop's station and leg, for the nested pairs of the highest gain."""
    count = len(gain)
    best = np.zeros((count + 1, count + 1), np.int32)  # for the stops from the row's up to, but not, the column's
    for first in range(count - 2, -1, -1):
        paired = best[first + 1, first + 1 : count] + gain[first, first + 1 :]
        best[first, first + 2 :] = np.maximum.accumulate(np.maximum(paired, best[first + 1, first + 2 :]))
    (station, leg), first, end = np.zeros((2, count), np.int64), 0, count
    for number in range(count):
        if first == end:
            break
        takes_the_first, takes_the_last = best[first, end] == best[first + 1, end], False
        if not takes_the_first:
            takes_the_first, takes_the_last = best[first, end] != best[first, end - 1], True
        if takes_the_first:
            station[first], first = number, first + 1
        if takes_the_last:
            station[end - 1], leg[end - 1], end = number, 1, end - 1
    return station, leg
