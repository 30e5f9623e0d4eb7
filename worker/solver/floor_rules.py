"""The shop-floor rules by task number, and what follows from them without any search."""

import math
from collections import defaultdict
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from worker.solver.knots import Knots, overlapping

if TYPE_CHECKING:
    from worker.solver.problem import Problem

ANY_STATION = 2**40


class FloorRules:
    """Stations count from 0."""

    def __init__(self, problem: "Problem") -> None:
        instance, self._problem = problem.instance, problem
        self.apart = sorted({(min(pair), max(pair)) for pair in map(problem.numbers, instance.keep_apart)})
        self.together = [problem.numbers(group) for group in instance.keep_together]
        self.earliest = np.array([(task.earliest_station or 1) - 1 for task in problem.tasks])
        self.latest = np.array([(task.latest_station or ANY_STATION + 1) - 1 for task in problem.tasks])
        self.has_windows = bool(self.earliest.any() or (self.latest < ANY_STATION).any())
        self.groups_of: dict[int, list[list[int]]] = {}
        for group in self.together:
            for task in group:
                self.groups_of.setdefault(task, []).append(group)
        self.is_grouped = np.isin(np.arange(problem.size), list(self.groups_of))
        self._quickest = problem.time.min(axis=1)

    @property
    def are_hard(self) -> bool:
        """Whether a task that is ready, and fits, may still have no place at a station of its own."""
        return self.has_windows or bool(self.together)

    def room_to_share(self, tasks: set[int]) -> float:
        """The ticks that these tasks need at one station; infinite if a rule parts them."""
        listed = list(tasks)
        if (
            len(set(self._problem.zone[listed].tolist())) > 1
            or self.earliest[listed].max() > self.latest[listed].min()
            or any(not tasks.isdisjoint(self._apart_from[task]) for task in tasks)
        ):
            return math.inf
        return int(self._quickest[listed].sum())

    @cached_property
    def _apart_from(self) -> defaultdict[int, set[int]]:
        apart_from = defaultdict(set)
        for one, other in self.apart:
            apart_from[one].add(other)
        return apart_from

    @cached_property
    def due(self) -> NDArray[np.int64]:
        """By task: the last station at which any valid plan does it, if every plan must."""
        problem = self._problem
        due, zone = np.where(problem.essential, self.latest, ANY_STATION).tolist(), problem.zone.tolist()
        for task in reversed(range(problem.size)):
            for earlier in problem.after_all[task] if due[task] < ANY_STATION else ():
                due[earlier] = min(due[earlier], due[task] - (zone[earlier] != zone[task]))
        return np.array(due)

    def first_stations(self, capacity: int) -> NDArray[np.int64]:
        """By task: no plan does it earlier, given its predecessors' limits, zones and work."""
        problem, first = self._problem, self.earliest.tolist()
        zone, needs = problem.zone.tolist(), [1 << task for task in range(problem.size)]
        work = np.array([np.where(problem.zone == each, self._quickest, 0) for each in (0, 1)])
        for task in range(problem.size):
            for earlier in problem.after_all[task]:
                needs[task] |= needs[earlier]
                first[task] = max(first[task], first[earlier] + (zone[earlier] != zone[task]))
            options = (first[e] + (zone[e] != zone[task]) if e < task else 0 for e in problem.after_any[task])
            first[task] = max(first[task], min(options, default=0))
            if self.latest[task] < ANY_STATION:
                packed = np.frombuffer(needs[task].to_bytes(problem.size // 8 + 1, "little"), np.uint8)
                by_zone = work @ np.unpackbits(packed, count=problem.size, bitorder="little")
                first[task] = max(first[task], int((-(-by_zone // max(1, capacity))).sum()) - 1)
        return np.array(first)

    def fewest_stations(self, capacity: int) -> float:
        """That any plan has, as far as these rules tell; infinite if they evidently leave no plan."""
        essential = np.flatnonzero(self._problem.essential)
        if self.together and self._room_for_essential_groups > capacity:
            return math.inf
        if not (self.has_windows and len(essential)):
            return 0
        first = self.first_stations(capacity)
        is_pinned = self._problem.essential & (first == self.due)
        if any(is_pinned[one] and is_pinned[other] and first[one] == first[other] for one, other in self.apart):
            return math.inf
        return math.inf if self._is_overbooked(essential, first, capacity) else int(first[essential].max()) + 1

    @cached_property
    def _room_for_essential_groups(self) -> float:
        problem, knots = self._problem, Knots()
        essential = np.flatnonzero(problem.essential).tolist()
        for task in essential:
            knots.add(task, problem.after_all[task])
        knots.tie_all(overlapping(self.together, knots.parents))
        return max(map(self.room_to_share, knots.all()), default=0)

    def _is_overbooked(self, tasks: NDArray[np.int64], first: NDArray[np.int64], capacity: int) -> bool:
        """Whether some run of stations is too short for the tasks that must be done within it."""
        tasks = tasks[self.due[tasks] < ANY_STATION]
        tasks = tasks[np.argsort(self.due[tasks])]
        for start in np.unique(first[tasks]).tolist():
            within = tasks[first[tasks] >= start]
            in_zone = self._problem.zone[within] == np.arange(2)[:, None]
            by_work = -(-np.cumsum(in_zone * self._quickest[within], axis=1) // max(1, capacity))
            needed = np.maximum(by_work, np.cumsum(in_zone, axis=1) > 0).sum(axis=0)
            if (needed > self.due[within] - start + 1).any():
                return True
        return False
