"""Lists of lists in compressed sparse rows, which kernels can read."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import Flags, Ints
from worker.solver.search import bits
from worker.solver.search.jit import kernel


class Links(NamedTuple):
    """For each key, a list: `others[start[key] : start[key + 1]]`."""

    start: Ints
    others: Ints

    @classmethod
    def of(cls, pairs: Ints, size: int) -> "Links":
        start = np.zeros(size + 1, np.int64)
        np.cumsum(np.bincount(pairs[:, 0], minlength=size), out=start[1:])
        return cls(start, pairs[np.argsort(pairs[:, 0], kind="stable"), 1])


class OrLinks(NamedTuple):
    """For each task, its OR lists one after another."""

    start: Ints
    others: Ints
    ends_list: Flags  # by link

    @classmethod
    def of(cls, rows: Ints, size: int) -> "OrLinks":
        """From the rows of `as_or_rows`."""
        rows = rows[np.argsort(rows[:, 0], kind="stable")]
        ends_list = np.ones(len(rows), bool)
        ends_list[:-1] = (rows[1:, 0] != rows[:-1, 0]) | (rows[1:, 2] != rows[:-1, 2])
        return cls(*Links.of(rows, size), ends_list)


def as_pairs(lists: Iterable[Iterable[int]]) -> Ints:
    """Each (key, member), where a list's key is its index."""
    return np.array([(key, other) for key, others in enumerate(lists) for other in others], np.int64).reshape(-1, 2)


def as_or_rows(or_lists: Iterable[Iterable[Iterable[int]]]) -> Ints:
    """Each (task, predecessor, which of the task's OR lists it is in)."""
    rows = [
        (task, other, index)
        for task, lists in enumerate(or_lists)
        for index, options in enumerate(lists)
        for other in options
    ]
    return np.array(rows, np.int64).reshape(-1, 3)


@kernel
def all_linked_in(links: Links, task: int, members: Ints) -> bool:
    """Whether every task that this one links to is in the set."""
    for link in range(links.start[task], links.start[task + 1]):  # noqa: SIM110 (a kernel has no generators)
        if not bits.has(members, links.others[link]):
            return False
    return True


@kernel
def is_unlocked(after_all: Links, after_any: OrLinks, task: int, done: Ints) -> bool:
    """Whether the set has all of the task's AND predecessors, and a member of each of its OR lists."""
    if not all_linked_in(after_all, task, done):
        return False
    is_met = False
    for link in range(after_any.start[task], after_any.start[task + 1]):
        is_met |= bits.has(done, after_any.others[link])
        if after_any.ends_list[link]:
            if not is_met:
                return False
            is_met = False
    return True
