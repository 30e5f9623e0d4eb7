"""Shortens a two-sided line without changing any station's work.

Two stations that stand alone can face each other if neither needs the other, since then neither waits. This is list
scheduling: each position takes the first station that is ready, and the first other one that can face it.
"""

from bisect import insort

import numpy as np

from worker.solver.problem.arrays import LEFT_IN, PlanArrays
from worker.solver.problem.problem import Problem

_MOST_TRIED = 50  # to face one station


def paired(problem: Problem, arrays: PlanArrays) -> PlanArrays:
    """The positions get new numbers."""
    positions = _Positions(problem, arrays)
    station, waiting = arrays.station.copy(), list(map(len, positions.needs))
    ready, number = [each for each, count in enumerate(waiting) if not count], 0
    while ready:
        first = ready.pop(0)
        mate = next((each for each in ready[:_MOST_TRIED] if positions.can_face(first, each)), None)
        if mate is None:
            station[positions.tasks[first]] = 2 * number + arrays.station[positions.tasks[first]] % 2
        else:
            ready.remove(mate)
            side = int(0 not in positions.sides[first] or 1 not in positions.sides[mate])
            station[positions.tasks[first]], station[positions.tasks[mate]] = 2 * number + side, 2 * number + 1 - side
        for later in (*positions.needed_by[first], *(() if mate is None else positions.needed_by[mate])):
            waiting[later] -= 1
            if not waiting[later]:
                insort(ready, later)
        number += 1
    return arrays._replace(station=station)


class _Positions:
    """Those of a valid plan, in their order."""

    def __init__(self, problem: Problem, arrays: PlanArrays) -> None:
        path, position = problem.path(arrays), (problem.places(arrays) // 2).tolist()
        count = max(position) + 1
        self.tasks: list[list[int]] = [[] for _ in range(count)]
        self.needs, self.needed_by, self._apart = ([set[int]() for _ in range(count)] for _ in range(3))
        for task in path:
            unlockers = (
                min(position[each] for each in options if position[each] != LEFT_IN)
                for options in problem.or_lists[task]
            )
            self.tasks[position[task]].append(task)
            for earlier in {*(position[each] for each in problem.after_all[task]), *unlockers} - {position[task]}:
                self.needs[position[task]].add(earlier)
                self.needed_by[earlier].add(position[task])
        for one, other in ((position[one], position[other]) for one, other in problem.rules.apart):
            if LEFT_IN not in (one, other):
                self._apart[one].add(other)
                self._apart[other].add(one)
        self._zone = [problem.zone[tasks[0]] for tasks in self.tasks]
        # The sides on which it could stand; none if it has both its stations already.
        first, last = problem.rules.first_aisle, problem.rules.last_aisle
        self.sides = [
            range(0) if np.ptp(arrays.station[tasks]) else range(first[tasks].max(), last[tasks].min() + 1)
            for tasks in self.tasks
        ]

    def can_face(self, one: int, other: int) -> bool:
        has_both_sides = any(1 - side in self.sides[other] for side in self.sides[one])
        return has_both_sides and self._zone[one] == self._zone[other] and other not in self._apart[one]
