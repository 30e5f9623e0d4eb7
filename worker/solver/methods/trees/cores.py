"""Cores: a few steps that cannot fit a shape together, whatever else is chosen.

Late tasks may overfill the last stations, or links may part more hazardous tasks than there are stations for them. The
relaxation sees neither, so without a core every selection that holds those steps would be packed in vain.
"""

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from worker.solver.bounds.shape import Shape
from worker.solver.methods.subproblem import Subproblem
from worker.solver.methods.trees.packing import Packer, Packing
from worker.solver.problem.arrays import HAZARDOUS, LEFT_IN, Flags, Ints
from worker.solver.runtime.deadline import Deadline

_MOST_STEPS = 8
_MOST_SUSPECTS = 0.6  # of a selection's tasks
_EVERY = 8  # refutations, one is examined


class Core(NamedTuple):
    tasks: Ints
    is_as_long: Flags  # by task of the core and option: whether it takes as long as the core's own action

    def is_in(self, action: Ints) -> bool:
        """`action` is by task. LEFT_IN picks the last option, which is being left in."""
        return bool(self.is_as_long[np.arange(len(self.tasks)), action[self.tasks]].all())

    def ways_around(self, is_allowed: Flags) -> Iterator[Flags]:
        """Divides the selections without this core, by the first of its steps that they lack."""
        is_allowed = is_allowed.copy()
        for task, is_as_long in zip(self.tasks, self.is_as_long, strict=True):
            if (is_allowed[task] & ~is_as_long).any():
                without = is_allowed.copy()
                without[task] &= ~is_as_long
                yield without
            is_allowed[task] &= is_as_long


class Cores:
    def __init__(self, subproblem: Subproblem, shape: Shape) -> None:
        problem = subproblem.problem
        # Priced sizes count on the tasks between two others, which a core may lack.
        self._subproblem, self._packer = subproblem, Packer(subproblem, shape, priced_sizings=())
        self._known: list[Core] = []
        self._refutations = 0
        is_hazardous, follows = problem.zone == HAZARDOUS, problem.follows
        parts_hazardous_tasks = follows[is_hazardous].any(axis=0) & follows[:, is_hazardous].any(axis=1)
        first = problem.rules.first_positions(subproblem.capacity) * problem.rules.has_windows
        self._by_suspicion = np.lexsort((~parts_hazardous_tasks, -first, ~is_hazardous))

    def known_in(self, action: Ints) -> Core | None:
        return next((core for core in self._known if core.is_in(action)), None)

    def learn_from(self, action: Ints, deadline: Deadline) -> None:
        """Takes a selection that does not fit. Each bisection finds one more step of a core."""
        self._refutations += 1
        if self._refutations % _EVERY:
            return
        chosen = self._by_suspicion[action[self._by_suspicion] != LEFT_IN].tolist()
        core, suspects = list[int](), chosen[: int(_MOST_SUSPECTS * len(chosen))]

        def is_refuted_with_first(count: int) -> bool:
            part, tasks = np.full_like(action, LEFT_IN), core + suspects[:count]
            part[tasks] = action[tasks]
            return bool(tasks) and Packing(self._packer, part).is_refuted_without_or_lists(deadline)

        if not is_refuted_with_first(len(suspects)):
            return
        while not is_refuted_with_first(0):
            if len(core) == _MOST_STEPS or not suspects or deadline.passed:
                return
            last = bisect_left(range(1, len(suspects)), True, key=is_refuted_with_first)
            core, suspects = [*core, suspects[last]], suspects[:last]
        time = self._subproblem.time[core]
        is_as_long = time >= time[np.arange(len(core)), action[core], None]
        self._known.append(Core(np.array(core), np.column_stack([is_as_long, np.zeros(len(core), bool)])))
