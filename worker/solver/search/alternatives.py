"""The alternatives of an AND/OR graph, for both searches."""

from typing import NamedTuple

import numpy as np

from worker.solver.problem.alternatives import Alternatives
from worker.solver.problem.arrays import Flags, Ints
from worker.solver.search.links import Links, as_pairs


class Routes(NamedTuple):
    """Lists of tasks: those that exclude each other, and those that yield or split each required subassembly."""

    applies: Flags  # by task: whether it is in any list
    exclusive_lists: Links  # of each task
    exclusive_tasks: Links  # of each such list
    subassemblies: Links  # of each task: the required ones that it yields or splits
    yielders: Links  # of each required subassembly, like the next two
    splitters: Links
    is_at_start: Flags


class RouteLists:
    """The same lists by the problem's task numbers, from which those of each graph are built."""

    def __init__(self, alternatives: Alternatives) -> None:
        self._exclusive, self._list_count = as_pairs(alternatives.exclusive), len(alternatives.exclusive)
        self._yielders = as_pairs(each.yielders for each in alternatives.required)
        self._splitters = as_pairs(each.splitters for each in alternatives.required)
        self._is_at_start = np.array([not each.yielders for each in alternatives.required], bool)

    def renumbered(self, number: Ints, size: int) -> Routes:
        """`number` is -1 for a task that the graph lacks."""
        exclusive, yielders, splitters = (
            np.column_stack([pairs[:, 0], number[pairs[:, 1]]])[number[pairs[:, 1]] >= 0]
            for pairs in (self._exclusive, self._yielders, self._splitters)
        )
        exclusive = exclusive[np.bincount(exclusive[:, 0])[exclusive[:, 0]] > 1]
        of_required = np.concatenate([yielders, splitters])
        return Routes(
            applies=np.bincount(np.concatenate([exclusive, of_required])[:, 1], minlength=size) > 0,
            exclusive_lists=Links.of(exclusive[:, ::-1], size),
            exclusive_tasks=Links.of(exclusive, self._list_count),
            subassemblies=Links.of(of_required[:, ::-1], size),
            yielders=Links.of(yielders, len(self._is_at_start)),
            splitters=Links.of(splitters, len(self._is_at_start)),
            is_at_start=self._is_at_start,
        )
