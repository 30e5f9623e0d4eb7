"""The exit leg of a U-line, as a beam fills it: from the end of the product's path backwards.

A task may go there once every task that needs it is done. The plan then owes all that the task itself needs.
"""

from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import Flags, Ints
from worker.solver.search import bits
from worker.solver.search.jit import kernel
from worker.solver.search.links import Links, all_linked_in

_OWED_FOR_A_NEED = 2**32  # so much that nothing else which a plan owes, or is owed, can cancel it


class Exits(NamedTuple):
    is_open: bool
    may_exit: Flags  # by task
    needs: Links  # its AND predecessors, and one member of each of its OR lists
    needed_by: Links

    @classmethod
    def of(cls, may_exit: Flags, needs: Ints) -> "Exits":
        """`needs` has rows of (task, predecessor)."""
        size = len(may_exit)
        return cls(bool(may_exit.any()), may_exit, Links.of(needs, size), Links.of(needs[:, ::-1], size))

    @property
    def ready_at_start(self) -> Flags:
        return np.asarray(self.may_exit & (np.diff(self.needed_by.start) == 0))


@kernel
def pass_needs_back(exits: Exits, task: int, done: Ints, entered: Ints, ready: Ints, untried: Ints) -> int:
    """After the task has been done: readies those that may now exit, and returns the change in what is owed."""
    owed = 0
    for link in range(exits.needed_by.start[task], exits.needed_by.start[task + 1]):
        later = exits.needed_by.others[link]
        owed -= bits.has(done, later) and not bits.has(entered, later)
    for link in range(exits.needs.start[task], exits.needs.start[task + 1]):
        earlier = exits.needs.others[link]
        if not bits.has(done, earlier):
            owed += not bits.has(entered, task)
            if (
                exits.may_exit[earlier]
                and not bits.has(ready, earlier)
                and all_linked_in(exits.needed_by, earlier, done)
            ):
                bits.add(ready, earlier)
                bits.add(untried, earlier)
    return owed * _OWED_FOR_A_NEED
