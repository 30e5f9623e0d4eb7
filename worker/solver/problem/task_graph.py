"""The tasks by number, with their actions and links.

Tasks are numbered in a working order, whatever order the request lists them in. Times are whole
ticks, so that whether a load fits is decided exactly.
"""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from schemas.inputs.instance import Instance
from schemas.inputs.plan import ActionKind
from schemas.inputs.precedence import working_order
from worker.solver.problem.arrays import NEVER, Flags, Ints

ACTIONS = tuple(ActionKind)


def any_action(flags: Flags) -> Flags:
    """From flags by task and action to flags by task."""
    return flags[:, 0] | flags[:, 1]


class TaskGraph:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        order = instance.working_order
        self.tasks = [instance.task[task] for task in order]
        self.size = len(order)
        self.number = {task: number for number, task in enumerate(order)}
        self.after_all = [self.numbers(task.after_all) for task in self.tasks]
        self.after_any = [self.numbers(task.after_any) for task in self.tasks]
        self.zone: Ints = np.array([task.hazardous for task in self.tasks], np.int64)
        self.required: Flags = np.array([task.required for task in self.tasks])
        self.time: Ints = np.array(
            [
                [task.actions[kind].time // instance.tick if kind in task.actions else NEVER for kind in ACTIONS]
                for task in self.tasks
            ]
        )

    def numbers(self, ids: Iterable[str]) -> list[int]:
        return [self.number[task] for task in ids]

    @cached_property
    def essential(self) -> Flags:
        """The required tasks, and those that they must come after."""
        essential = self.required.tolist()
        for task in reversed(range(self.size)):
            for earlier in self.after_all[task] if essential[task] else ():
                essential[earlier] = True
        return np.array(essential)

    @cached_property
    def zone_changes(self) -> Ints:
        """By task: how often a line that starts clean must change zone before it, at least."""
        zone, changes = self.zone.tolist(), self.zone.tolist()
        for task in range(self.size):
            needed = [changes[earlier] for earlier in self.after_all[task]]
            needed.append(min((changes[earlier] for earlier in self.after_any[task]), default=0))
            changes[task] = max(needed) + (max(needed) + zone[task]) % 2
        return np.array(changes)

    def working_order(self, is_allowed: Flags) -> list[int]:
        """Of the tasks that can be reached through allowed ones alone."""
        after_all = {task: self.after_all[task] for task in np.flatnonzero(is_allowed).tolist()}
        return working_order(after_all, dict(enumerate(self.after_any)))
