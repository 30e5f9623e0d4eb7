"""Clusters of tasks that must share a station: the members of a group, and whatever must come between them."""

from bisect import bisect_left
from collections.abc import Container, Iterable


def overlapping(groups: Iterable[list[int]], done: Container[int]) -> list[set[int]]:
    """The sets of several tasks that must share a station, if just these are done."""
    joined: dict[int, set[int]] = {}
    for group in groups:
        parts = {id(part): part for task in group if task in done for part in [joined.setdefault(task, {task})]}
        largest, *others = sorted(parts.values(), key=len, reverse=True) or [set()]
        for part in others:
            largest |= part
            joined |= dict.fromkeys(part, largest)
    return [part for part in {id(part): part for part in joined.values()}.values() if len(part) > 1]


class Clusters:
    """Tasks are added in a working order. Clusters must be merged in the order of their last tasks."""

    def __init__(self) -> None:
        self.parents: dict[int, list[int]] = {}
        self.turn: dict[int, int] = {}
        self._cluster_of: dict[int, set[int]] = {}
        self._spans: list[tuple[int, int]] = []  # of turns, (last, first); no cluster crosses from one to another

    def add(self, task: int, parents: list[int]) -> None:
        self.turn[task], self.parents[task] = len(self.parents), parents

    def all(self) -> Iterable[set[int]]:
        return {id(cluster): cluster for cluster in self._cluster_of.values()}.values()

    def merge(self, cluster: set[int]) -> None:
        self._cluster_of |= dict.fromkeys(cluster, cluster)
        first, last = self._earliest_affected(cluster), max(map(self.turn.__getitem__, cluster))
        self._spans[bisect_left(self._spans, (first,)) :] = [(last, first)]

    def merge_all(self, sets: Iterable[set[int]]) -> None:
        for tasks in sorted(sets, key=lambda each: max(map(self.turn.__getitem__, each))):
            self.merge(self.around(tasks))

    def around(self, tasks: set[int]) -> set[int]:
        """These tasks, and every task on a path between two of them. A cluster counts as one task."""
        followers: dict[int, list[int]] = {task: [] for task in tasks}
        waiting, first, entries = list(tasks), self._earliest_affected(tasks), dict[int, int]()
        while waiting:
            task = waiting.pop()
            mates: Iterable[int] = ()
            if cluster := self._cluster_of.get(task):  # linked both ways with the one by which it was entered
                mates = (entries[id(cluster)],) if entries.setdefault(id(cluster), task) != task else cluster
            for earlier in (*self.parents[task], *mates):
                if self.turn[earlier] >= first:
                    if earlier not in followers:
                        followers[earlier] = []
                        waiting.append(earlier)
                    followers[earlier].append(task)
        between, waiting = set(tasks), list(tasks)
        while waiting:
            fresh = set(followers[waiting.pop()]) - between
            between |= fresh
            waiting += fresh
        return between

    def _earliest_affected(self, tasks: set[int]) -> int:
        """No task before this turn comes after any of these, even by way of a cluster."""
        first = min(map(self.turn.__getitem__, tasks))
        return min([first, *(start for _, start in self._spans[bisect_left(self._spans, (first,)) :][:1])])
