"""The subassemblies of an AND/OR graph, by task number.

That a task comes after one that yields what it splits is one of its OR lists in `TaskGraph`. The rest is here.
A *route* is a choice of tasks in which no subassembly is split or yielded twice.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from schemas.inputs.precedence import working_order
from worker.solver.problem.arrays import Flags, Floats, Ints
from worker.solver.problem.task_graph import TaskGraph

_ROUNDING = 1e-6  # the best way to split a subassembly has a worth of 0, give or take this


class Subassembly(NamedTuple):
    yielders: list[int]  # none if it is there from the start
    splitters: list[int]
    is_required: bool


class Alternatives:
    def __init__(self, graph: TaskGraph) -> None:
        self._graph, named = graph, graph.instance.subassembly
        parents = {name: {graph.instance.task[task].splits for task in each.yielded_by} for name, each in named.items()}
        order = working_order({name: list(filter(None, parents[name])) for name in named}, dict.fromkeys(named, ()))
        # Each comes before those that it is split into, unless they form a loop.
        self.subassemblies = [
            Subassembly(
                graph.numbers(named[name].yielded_by), graph.numbers(named[name].split_by), named[name].required
            )
            for name in dict.fromkeys([*order, *named])
        ]
        self.required = [each for each in self.subassemblies if each.is_required]
        # Of each of these lists, a plan does one task at most.
        self.exclusive = [tasks for each in self.subassemblies for tasks in each[:2] if len(tasks) > 1]
        self.lists_of: list[list[list[int]]] = [[] for _ in range(graph.size)]  # by task: those that it is in
        for tasks in self.exclusive:
            for task in tasks:
                self.lists_of[task].append(tasks)
        self.has_rivals = self._flags(task for tasks in self.exclusive for task in tasks)
        self.yields_required = self._flags(task for each in self.required for task in each.yielders)
        # By task: how it changes the number of required subassemblies that are there and still whole.
        self.required_change: Ints = np.zeros(graph.size, np.int64)
        for each in self.required:
            self.required_change[each.yielders] += 1
            self.required_change[each.splitters] -= 1
        self.required_at_start = sum(not each.yielders for each in self.required)

    def _flags(self, tasks: Iterable[int]) -> Flags:
        return np.bincount(np.fromiter(tasks, np.int64), minlength=self._graph.size) > 0

    def without_dead_ends(self, is_allowed: Flags) -> Flags:
        """The allowed tasks that can be reached, and that yield no required subassembly which none of them splits."""
        while True:
            is_allowed = self._graph.reachable(is_allowed).copy()
            count = is_allowed.sum()
            for each in reversed(self.required):
                if not is_allowed[each.splitters].any():
                    is_allowed[each.yielders] = False
            if is_allowed.sum() == count:
                return is_allowed

    def can_start(self, is_allowed: Flags) -> bool:
        """Whether an allowed task splits each required subassembly that is there from the start."""
        return all(each.yielders or is_allowed[each.splitters].any() for each in self.required)

    def is_a_complete_route(self, is_done: Flags) -> bool:
        is_exclusive = all(is_done[tasks].sum() <= 1 for tasks in self.exclusive)
        return is_exclusive and self.required_at_start + int(self.required_change @ is_done) == 0

    def not_excluded_by(self, is_done: Flags) -> Flags:
        """The tasks that are done, and those that have no rival among them."""
        excluded = self._flags(task for tasks in self.exclusive if is_done[tasks].any() for task in tasks)
        return is_done | ~excluded

    def price(self, worth: Floats) -> tuple[Floats, float]:
        """Prices each subassembly at the most that splitting it can earn, by dynamic programming.

        `worth` is by task, and minus infinity for an impossible one. A task pays for what it splits and is paid for
        what it yields. This returns each task's balance, and the price of what is there from the start. It is a
        Lagrangian relaxation: the balances and that price add up to at least 0 on every valid plan.
        """
        own, balance, at_start = worth.tolist(), [0.0] * len(worth), 0.0
        for each in reversed(self.subassemblies):
            price = max((own[task] + balance[task] for task in each.splitters), default=0.0)
            price = 0.0 if price == -np.inf or (price < 0 and not each.is_required) else price
            for task in each.splitters:
                balance[task] -= price
            for task in each.yielders:
                balance[task] += price
            at_start += 0.0 if each.yielders else price
        return np.array(balance), at_start

    def most_of(self, worth: Floats) -> float:
        """An upper bound on the sum of `worth` over the tasks of a plan."""
        balance, at_start = self.price(worth)
        return at_start + float((worth + balance).clip(0).sum())

    def best_route(self, worth: Floats) -> Flags:
        """Greedily, from the whole product down: the task of the highest `worth` that splits each subassembly there.

        `worth` includes the balances of `price`. A task that splits nothing is taken if its worth is above 0.
        """
        splits = self._flags(task for each in self.subassemblies for task in each.splitters)
        is_done = ~splits & (worth > 0)
        for each in self.subassemblies:
            if each.splitters and (not each.yielders or is_done[each.yielders].any()):
                best = max(each.splitters, key=worth.__getitem__)
                is_done[best] = worth[best] > (-np.inf if each.is_required else -_ROUNDING)
        return is_done
