"""Lists of lists, as two arrays."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import Ints


class Links(NamedTuple):
    """For each key, a list: `others[start[key] : start[key + 1]]`."""

    start: Ints
    others: Ints

    @classmethod
    def of(cls, pairs: Ints, size: int) -> "Links":
        start = np.zeros(size + 1, np.int64)
        np.cumsum(np.bincount(pairs[:, 0], minlength=size), out=start[1:])
        return cls(start, pairs[np.argsort(pairs[:, 0], kind="stable"), 1])


def as_pairs(lists: Iterable[Iterable[int]]) -> Ints:
    """Each (key, member), where a list's key is its index."""
    return np.array([(key, other) for key, others in enumerate(lists) for other in others], np.int64).reshape(-1, 2)
