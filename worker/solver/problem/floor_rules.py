"""The shop-floor rules by task number, and what follows from them without any search."""

import math
from collections import defaultdict
from functools import cached_property
from itertools import combinations, islice

import numpy as np

from schemas.inputs.layout import Layout
from worker.solver.problem.arrays import ANY_STATION, Flags, Ints
from worker.solver.problem.clusters import Clusters, overlapping
from worker.solver.problem.layout import aisles_of
from worker.solver.problem.task_graph import TaskGraph

_MOST_PAIRS = 300  # of groups' members that are tested; leaving pairs out only weakens the bounds


class FloorRules:
    """Positions count from 0."""

    def __init__(self, graph: TaskGraph) -> None:
        instance, self._graph = graph.instance, graph
        self.apart = sorted({(min(pair), max(pair)) for pair in map(graph.numbers, instance.keep_apart)})
        self.together = [graph.numbers(group) for group in instance.keep_together]
        self.earliest = np.array([(task.earliest_station or 1) - 1 for task in graph.tasks])
        self.latest = np.array([(task.latest_station or ANY_STATION + 1) - 1 for task in graph.tasks])
        self.has_windows = bool(self.earliest.any() or (self.latest < ANY_STATION).any())
        self.groups_of: dict[int, list[list[int]]] = {}
        for group in self.together:
            for task in group:
                self.groups_of.setdefault(task, []).append(group)
        self.is_grouped = np.isin(np.arange(graph.size), list(self.groups_of))
        self.first_aisle, self.last_aisle = np.array([aisles_of(instance, task) for task in graph.tasks]).T.copy()
        self.aisle_count = max(graph.sides, int(self.last_aisle.max()) + 1)
        # On a U-line, a task can be at an earlier position than its predecessors.
        self._follows_the_links = graph.layout is not Layout.U
        # Only then must a task that comes between two tasks of a station be at that station too.
        self.has_one_slot = self._follows_the_links and graph.sides == 1
        self._quickest = graph.time.min(axis=1)

    def room_to_share(self, tasks: set[int]) -> float:
        """The ticks that these tasks need at one station; infinite if a rule parts them."""
        listed = list(tasks)
        if (
            len(set(self._graph.zone[listed].tolist())) > 1
            or self.earliest[listed].max() > self.latest[listed].min()
            or self.first_aisle[listed].max() > self.last_aisle[listed].min()
            or any(not tasks.isdisjoint(self._apart_from[task]) for task in tasks)
        ):
            return math.inf
        return int(self._quickest[listed].sum())

    @cached_property
    def cannot_share(self) -> Flags:
        """By task and other task: whether a rule keeps them at different stations."""
        is_before = (self.latest[:, None] < self.earliest) | (self.last_aisle[:, None] < self.first_aisle)
        return np.asarray(is_before | is_before.T | self.is_apart)

    @cached_property
    def is_apart(self) -> Flags:
        """By task and other task: whether they are a pair of `keep_apart`."""
        is_apart = np.zeros((self._graph.size, self._graph.size), bool)
        for one, other in self.apart:
            is_apart[one, other] = is_apart[other, one] = True
        return is_apart

    def clashing(self, most_work: int) -> list[tuple[int, int]]:
        """The pairs of a group that cannot share a station, so that no plan does both."""
        return [pair for pair, room in self._room_for_pairs.items() if room > most_work]

    def needs_a_clash(self, most_work: int) -> Flags:
        """By task: whether doing it would take both tasks of such a pair."""
        pairs = [1 << one | 1 << other for one, other in self.clashing(most_work)]
        return np.array([any(needs & pair == pair for pair in pairs) for needs in self._graph.needs])

    @cached_property
    def _room_for_pairs(self) -> dict[tuple[int, int], float]:
        pairs = (pair for group in self.together for pair in combinations(sorted(group), 2))
        return {pair: self.room_to_share({*pair, *self._between(*pair)}) for pair in islice(pairs, _MOST_PAIRS)}

    def _between(self, one: int, other: int) -> list[int]:
        """The tasks that would have to be at the station of these two."""
        needs = self._graph.needs
        if not (self.has_one_slot and needs[other] >> one & 1):
            return []
        return [task for task in range(one, other) if needs[other] >> task & 1 and needs[task] >> one & 1]

    @cached_property
    def _apart_from(self) -> defaultdict[int, set[int]]:
        apart_from = defaultdict(set)
        for one, other in self.apart:
            apart_from[one].add(other)
        return apart_from

    @cached_property
    def due(self) -> Ints:
        """By task: the last position at which a plan can do it, for the tasks that every plan does."""
        graph = self._graph
        due, zone = np.where(graph.essential, self.latest, ANY_STATION).tolist(), graph.zone.tolist()
        for task in reversed(range(graph.size if self._follows_the_links else 0)):
            for earlier in graph.after_all[task] if due[task] < ANY_STATION else ():
                due[earlier] = min(due[earlier], due[task] - (zone[earlier] != zone[task]))
        return np.array(due)

    def first_positions(self, most_work: int) -> Ints:
        """By task: the first position at which a plan can do it, given its predecessors' limits, zones and work.

        `most_work` is that of one station, here and below.
        """
        if not self._follows_the_links:
            return self.earliest
        graph, first = self._graph, self.earliest.tolist()
        zone, needs = graph.zone.tolist(), self._graph.needs
        work = np.array([np.where(graph.zone == each, self._quickest, 0) for each in (0, 1)])
        for task in range(graph.size):
            for earlier in graph.after_all[task]:
                first[task] = max(first[task], first[earlier] + (zone[earlier] != zone[task]))
            for options in graph.or_lists[task]:
                soonest = min(first[e] + (zone[e] != zone[task]) if e < task else 0 for e in options)
                first[task] = max(first[task], soonest)
            if self.latest[task] < ANY_STATION:
                packed = np.frombuffer(needs[task].to_bytes(graph.size // 8 + 1, "little"), np.uint8)
                by_zone = work @ np.unpackbits(packed, count=graph.size, bitorder="little")
                first[task] = max(first[task], int((-(-by_zone // max(1, most_work * graph.sides))).sum()) - 1)
        return np.array(first)

    def fewest_positions(self, most_work: int) -> float:
        """A lower bound on the number of positions, from these rules. It is infinite if they leave no plan."""
        essential = np.flatnonzero(self._graph.essential)
        if self.together and self._room_for_essential_groups > most_work:
            return math.inf
        if not (self.has_windows and len(essential)):
            return 0
        first = self.first_positions(most_work)
        is_pinned = self._graph.essential & (first == self.due)
        if any(is_pinned[one] and is_pinned[other] and first[one] == first[other] for one, other in self.apart):
            return math.inf
        return math.inf if self._is_overbooked(essential, first, most_work) else int(first[essential].max()) + 1

    @cached_property
    def _room_for_essential_groups(self) -> float:
        graph, clusters = self._graph, Clusters()
        essential = np.flatnonzero(graph.essential).tolist()
        for task in essential:
            clusters.add(task, graph.after_all[task] if self.has_one_slot else [])
        clusters.merge_all(overlapping(self.together, clusters.parents))
        return max(map(self.room_to_share, clusters.all()), default=0)

    def _is_overbooked(self, tasks: Ints, first: Ints, most_work: int) -> bool:
        """Whether some run of positions is too short for the tasks that must be done within it."""
        tasks = tasks[self.due[tasks] < ANY_STATION]
        tasks = tasks[np.argsort(self.due[tasks])]
        for start in np.unique(first[tasks]).tolist():
            within = tasks[first[tasks] >= start]
            in_zone = self._graph.zone[within] == np.arange(2)[:, None]
            by_work = -(-np.cumsum(in_zone * self._quickest[within], axis=1) // max(1, most_work * self._graph.sides))
            needed = np.maximum(by_work, np.cumsum(in_zone, axis=1) > 0).sum(axis=0)
            if (needed > self.due[within] - start + 1).any():
                return True
        return False
