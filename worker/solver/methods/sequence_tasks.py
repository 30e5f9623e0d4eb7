"""Tasks with fixed times, AND links and a changeover for each pair, in the form that the sequence search reads.

Each task takes over the least changeovers that it must cause. Loads stay what they were, but the work is now a closer
bound, and what is left of a changeover is time lost.
"""

from typing import NamedTuple

import numpy as np

from worker.solver.bounds.sizes import station_shares
from worker.solver.problem.arrays import Flags, Floats, Ints
from worker.solver.problem.problem import Problem
from worker.solver.search import bits
from worker.solver.search.links import Links, as_pairs
from worker.solver.search.sequences.beam import Tasks

_MOST_SIZINGS = 3
_MOST_TASKS_COMPARED = 300  # it takes their number cubed
_RETURN_CREDITS = np.linspace(-1, 1, 17)  # as shares of a usual changeover


class Times(NamedTuple):
    """A changeover that no valid station can have is over the capacity."""

    capacity: int
    time: Ints
    onward: Ints  # by task and next task, like the next
    back: Ints

    def reversed(self) -> "Times":
        return self._replace(onward=np.ascontiguousarray(self.onward.T), back=np.ascontiguousarray(self.back.T))


def given_times(problem: Problem, time: Ints, capacity: int) -> Times:
    changeovers, follows = problem.changeovers, problem.follows
    as_numbers, pairs = follows.astype(float), np.ix_(changeovers.setup, changeovers.setup)
    between = (as_numbers * time) @ as_numbers * (1 - 1e-9)
    together = np.where(np.eye(problem.size), time, time[:, None] + time)
    may_share = (problem.zone[:, None] == problem.zone) & (together + between + between.T <= capacity)
    may_follow = may_share & ~follows.T & ~(as_numbers @ as_numbers > 0) & ~np.eye(problem.size, dtype=bool)
    onward, back = changeovers.onward[pairs], changeovers.back[pairs]
    return Times(
        capacity,
        time,
        np.where(may_follow & (together + onward <= capacity), onward, capacity + 1),
        np.where(may_share & ~follows & (together + back <= capacity), back, capacity + 1),
    )


def reduced(given: Times) -> Times:
    """A station has only one return, so a credit for that lets the other changeovers set what the tasks take over."""
    possible = np.concatenate([each[each <= given.capacity] for each in (given.onward, given.back)])
    credits = np.unique((_RETURN_CREDITS * (possible.mean() if len(possible) else 0)).astype(np.int64))
    options = (_reduced(given, credit) for credit in credits.tolist() if credit > -given.capacity)
    # A time below 0 would let a load fall, which the search does not expect.
    usable = (each for each in options if (each.time >= 0).all())
    return max(usable, key=lambda each: each.time.sum() / each.capacity, default=given)


def _reduced(given: Times, credit: int) -> Times:
    capacity = given.capacity + credit
    barred = 4 * (given.capacity + abs(credit))
    onward, back = (
        np.where(each <= given.capacity, each + more, barred)
        for each, more in ((given.onward, 0), (given.back, credit))
    )
    least = np.minimum(onward, back)
    leaving = least.min(axis=1).clip(max=capacity)
    entering = (least - leaving[:, None]).min(axis=0).clip(max=capacity)
    onward, back = ((each - leaving[:, None] - entering).clip(max=capacity + 1) for each in (onward, back))
    return Times(capacity, (given.time + leaving + entering), onward, back)


def may_leave(problem: Problem, given: Times, backwards: bool) -> Flags:
    """By task: whether a station still fits without it, if none of its predecessors is there."""
    changeovers, follows = problem.changeovers, problem.follows.T if backwards else problem.follows
    setup, (onward, back) = (
        changeovers.setup,
        (each.T if backwards else each for each in (changeovers.onward, changeovers.back)),
    )

    def is_no_detour(task: int) -> bool:
        def neighbours(changeover: Ints) -> Ints:
            return np.flatnonzero(
                (changeover <= given.capacity) & ~follows[:, task] & (np.arange(problem.size) != task)
            )

        for into, out_of, direct in (
            (given.onward, given.onward, onward),
            (given.back, given.onward, back),
            (given.onward, given.back, back),
        ):
            earlier, later = neighbours(into[:, task]), neighbours(out_of[task])
            detour = into[earlier, task, None] + given.time[task] + out_of[task, later]
            is_possible = ~follows[later][:, earlier].T if direct is onward else ~follows[earlier][:, later]
            if (is_possible & (detour < direct[setup[earlier]][:, setup[later]])).any():
                return False
        return True

    can_compare, longest = problem.size <= _MOST_TASKS_COMPARED, changeovers.longest
    return np.array(
        [given.time[each] >= longest or (can_compare and is_no_detour(each)) for each in range(problem.size)]
    )


def sequence_tasks(problem: Problem, given: Times, times: Times, hash_key: Ints, backwards: bool) -> Tasks:
    """`times` are the reduced ones."""
    follows = problem.follows.T if backwards else problem.follows
    given, times = (given.reversed(), times.reversed()) if backwards else (given, times)
    links = as_pairs(problem.after_all)[:, ::-1] if backwards else as_pairs(problem.after_all)
    sizings, leaves = _sizings(given, times), may_leave(problem, given, backwards)
    tail = np.ceil((sizings + follows @ sizings).max(axis=1) - 1e-9)
    return Tasks(
        capacity=times.capacity,
        time=times.time,
        onward=times.onward,
        back=times.back,
        before=Links.of(links, problem.size),
        after=Links.of(links[:, ::-1], problem.size),
        hash_key=hash_key,
        sizes=np.ascontiguousarray(sizings[:, 1:]),
        due=bits.pack(tail > np.arange(problem.size + 1)[:, None]),
        may_leave=bits.pack(leaves),
        all_may_leave=bool(leaves.all()),
        least_step=(times.onward + times.time).min(axis=1),
    )


def _sizings(given: Times, times: Times) -> Floats:
    """By task and sizing. The first is the plain share of the reduced time."""
    plain = times.time / times.capacity
    rounded = station_shares(given.time, given.capacity)[1:]
    rounded += station_shares(times.time, times.capacity)[1:]
    near = [each for each in rounded if each.sum() > 0.9 * plain.sum()]
    return np.column_stack([plain, *sorted(near, key=np.sum, reverse=True)[:_MOST_SIZINGS]])
