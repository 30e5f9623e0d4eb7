"""Lower bounds on a station's changeovers, from nothing but which setups it has.

The commonest setups each have a *family* of their own, and the rest share one. A set of families is a set of bits. A
tour may pass through any other family on its way, so more steps never lower a bound.
"""

from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import Ints

_MOST_FAMILIES = 7


class SetupTours(NamedTuple):
    family: Ints  # by setup
    rest: Ints  # by the families of the first and the latest step, and the set still to visit: with the return
    whole: Ints  # by the set of a station's families

    @classmethod
    def of(cls, onward: Ints, back: Ints, uses: Ints) -> "SetupTours":
        """`uses` is by setup, and counts its tasks."""
        family = np.argsort(np.argsort(-uses, kind="stable")).clip(max=_MOST_FAMILIES - 1)
        onward, back = _between_families(onward, family), _between_families(back, family)
        count = len(onward)
        np.fill_diagonal(onward, 0)
        for via in range(count):
            onward = np.minimum(onward, onward[:, via, None] + onward[via])
        rest = np.zeros((count, count, 2**count), np.int64)
        whole = np.zeros(2**count, np.int64)
        if count:
            rest[..., 0] = _chained(_chained(onward, back), onward).T
        for families in range(1, 2**count):
            members = [each for each in range(count) if families >> each & 1]
            by_next = [onward[:, each] + rest[:, each, families ^ 1 << each, None] for each in members]
            rest[..., families] = np.minimum.reduce(by_next)
            whole[families] = min(rest[each, each, families] for each in members)
        return cls(family, rest, whole)


def _between_families(times: Ints, family: Ints) -> Ints:
    members = [family == each for each in np.unique(family)]
    least = [[times[earlier][:, later].min() for later in members] for earlier in members]
    return np.array(least, np.int64).reshape(len(members), len(members))


def _chained(first: Ints, second: Ints) -> Ints:
    """The least time of one changeover of each table, one after the other."""
    return np.asarray((first[:, :, None] + second).min(axis=1))
