"""What can be done: the tasks by number, with their actions and links.

Tasks are numbered in a working order, whatever order the request lists them in. Times are whole
ticks, so that whether a load fits is decided exactly.
"""

from collections.abc import Iterable
from functools import cached_property, reduce
from operator import and_

import numpy as np

from schemas.inputs.instance import Instance
from schemas.inputs.plan import USUAL_ACTIONS
from schemas.inputs.precedence import working_order
from worker.solver.problem.arrays import NEVER, Flags, Floats, Ints
from worker.solver.problem.layout import side_count
from worker.solver.problem.step_loads import StepLoads


class TaskGraph:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        order = _numbering(instance)
        self.tasks = [instance.task[task] for task in order]
        self.size = len(order)
        self.number = {task: number for number, task in enumerate(order)}
        self.after_all = [self.numbers(task.after_all) for task in self.tasks]
        # A task comes after one member of each of its OR lists.
        self.or_lists = [list(map(self.numbers, instance.or_lists(task))) for task in self.tasks]
        self.zone: Ints = np.array([task.hazardous for task in self.tasks], np.int64)
        self.required: Flags = np.array([task.must_be_done for task in self.tasks])
        self.urgency: Floats = np.array([task.own_urgency for task in self.tasks], float)
        # A task that is not done passes every position, unless it is only one way to split a subassembly.
        self.urgency_if_left_in: Floats = np.where([task.splits is None for task in self.tasks], self.urgency, 0)
        self.actions = [list(task.actions) for task in self.tasks]  # an action's number is its place in this list
        width = max(len(USUAL_ACTIONS), *map(len, self.actions))
        self.layout, self.max_workers, self.sides = instance.layout, instance.max_workers, side_count(instance.layout)
        self.workers_per_position = self.max_workers * self.sides  # at most
        self.loads = StepLoads.of(self.tasks, width, instance.timings)
        # The mean over the products, which adds up to no more than any station's peak.
        has_action = np.arange(width) < np.array(list(map(len, self.actions)))[:, None]
        self.time: Ints = np.where(has_action, self.loads.time.sum(axis=2) // self.loads.product_count, NEVER)

    def most_work(self, capacity: int) -> int:
        """The ticks that a station with the most workers has for one product."""
        return capacity * self.max_workers

    def numbers(self, ids: Iterable[str]) -> list[int]:
        return [self.number[task] for task in ids]

    def predecessors(self, task: int) -> list[int]:
        """By any kind of link."""
        return self.after_all[task] + [earlier for options in self.or_lists[task] for earlier in options]

    @cached_property
    def link_count(self) -> int:
        return sum(len(self.predecessors(task)) for task in range(self.size))

    @cached_property
    def essential(self) -> Flags:
        """The tasks that every plan does: the required ones, and those that they must come after."""
        essential = self.required.tolist()
        for task in reversed(range(self.size)):
            for earlier in self.after_all[task] if essential[task] else ():
                essential[earlier] = True
        return np.array(essential)

    @cached_property
    def needs(self) -> list[int]:
        """By task: the set of itself and all that it must come after, as bits. Those all have lower numbers."""
        needs = [1 << task for task in range(self.size)]
        for task in range(self.size):
            for options in (*zip(self.after_all[task]), *self.or_lists[task]):
                needs[task] |= reduce(and_, (needs[earlier] for earlier in options))
        return needs

    @cached_property
    def follows(self) -> Flags:
        """By task and other task: whether the other must come after it."""
        return np.triu(self.needs_as_flags(range(self.size)).T, k=1)

    def needs_as_flags(self, tasks: Iterable[int]) -> Flags:
        """By each of these tasks and by other task: whether the other is in its `needs`."""
        width = self.size // 8 + 1
        packed = np.frombuffer(b"".join(self.needs[task].to_bytes(width, "little") for task in tasks), np.uint8)
        return np.unpackbits(packed.reshape(-1, width), axis=1, count=self.size, bitorder="little") > 0

    @cached_property
    def zone_changes(self) -> Ints:
        """By task: the least number of times that a line which starts clean must change its zone before the task."""
        zone, changes = self.zone.tolist(), self.zone.tolist()
        for task in range(self.size):
            needed = [0, *(changes[earlier] for earlier in self.after_all[task])]
            needed += (min(changes[earlier] for earlier in options) for options in self.or_lists[task])
            changes[task] = max(needed) + (max(needed) + zone[task]) % 2
        return np.array(changes)

    @cached_property
    def forced_zone_changes(self) -> int:
        """On the way to the tasks that every plan does."""
        return int(self.zone_changes[self.essential].max(initial=0))

    def working_order(self, is_allowed: Flags) -> list[int]:
        """The tasks that can be reached through allowed ones alone, in an order in which they can be done."""
        after_all = {task: self.after_all[task] for task in np.flatnonzero(is_allowed).tolist()}
        return working_order(after_all, dict(enumerate(self.or_lists)))

    def reachable(self, is_allowed: Flags) -> Flags:
        """By task: whether a plan that does only allowed tasks can do it."""
        if is_allowed.all():
            return is_allowed
        is_reached = np.zeros(self.size, bool)
        is_reached[self.working_order(is_allowed)] = True
        return is_reached


def _numbering(instance: Instance) -> list[str]:
    """A working order. If there is one that has each task after every task that yields what it splits, it is that."""
    if instance.subassembly:
        after_all = {task.id: (*task.after_all, *instance.yielders_before(task)) for task in instance.tasks}
        order = working_order(after_all, {task.id: [task.after_any] * bool(task.after_any) for task in instance.tasks})
        if len(order) == len(instance.tasks):
            return order
    return instance.working_order
