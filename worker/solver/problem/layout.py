"""The layout, in numbers.

A *position* is a stretch of the line. It has one station, or two that face each other on a two-sided line. Zones, pairs
to keep apart and station limits belong to a position, while a load and a group belong to a station.

A *place* is twice the position, plus 1 for the exit leg or the right side. A task that changes its place has moved.

A *slot* is a place too, but slots are numbered along the product's path, so that precedence can compare them.

An *aisle* is where a worker stands: on one side of a two-sided line, or between two parallel lines. Each task can be
reached from a run of aisles. The other layouts have only one.
"""

from typing import NamedTuple

import numpy as np

from schemas.inputs.instance import Instance
from schemas.inputs.layout import Layout, Side
from schemas.inputs.task import Task
from worker.solver.problem.arrays import LEFT_IN, Ints, PlanArrays


def side_count(layout: Layout) -> int:
    return 2 if layout is Layout.TWO_SIDED else 1


def aisles_of(instance: Instance, task: Task) -> tuple[int, int]:
    """The first and the last from which it can be done."""
    if instance.layout is Layout.TWO_SIDED:
        return int(task.side is Side.RIGHT), int(task.side is not Side.LEFT)
    if instance.layout is Layout.PARALLEL:
        line = instance.line_of[task.id]
        return max(0, line - 1), max(0, min(line, len(instance.products) - 2))
    return 0, 0


def places_of(layout: Layout, arrays: PlanArrays) -> Ints:
    """By task, or LEFT_IN."""
    if layout is Layout.TWO_SIDED:
        return arrays.station
    return np.where(arrays.station == LEFT_IN, LEFT_IN, 2 * arrays.station + arrays.leg)


def plan_at(layout: Layout, place: Ints, action: Ints) -> PlanArrays:
    """The inverse of `places_of`. The tasks of a position take their turns by number."""
    if layout is Layout.TWO_SIDED:
        return PlanArrays.unstaffed(place, action)
    leg = (place % 2 == 1) & (place != LEFT_IN) & (layout is Layout.U)
    return PlanArrays.unstaffed(place // 2, action)._replace(leg=leg.astype(np.int64))


def without_gaps(place: Ints) -> Ints:
    """With the positions that are in use numbered from 0."""
    is_done = place != LEFT_IN
    closed = place.copy()
    closed[is_done] = 2 * np.unique(place[is_done] // 2, return_inverse=True)[1] + place[is_done] % 2
    return closed


class Slots(NamedTuple):
    """The slots of a line with a given number of positions. One more slot holds the parts that are left in."""

    station: Ints  # by slot, like the next
    place: Ints
    at_place: Ints  # by place: its slot, or the last one if the layout has no such place
    sides: int  # this many slots in a row work at the same time

    @classmethod
    def of(cls, layout: Layout, positions: int) -> "Slots":
        place, sides = np.arange(2 * positions), side_count(layout)
        if sides == 1:
            place = np.concatenate([place[::2], place[::-2] if layout is Layout.U else place[:0]])
        at_place = np.full(2 * positions, len(place))
        at_place[place] = np.arange(len(place))
        return cls(np.append(place * sides // 2, positions * sides), np.append(place, LEFT_IN), at_place, sides)

    @property
    def station_count(self) -> int:
        return int(self.station[-1])

    @property
    def slot_count(self) -> int:
        return len(self.station) - 1

    def slots_of(self, station: int) -> list[int]:
        slots: list[int] = np.flatnonzero(self.station == station).tolist()
        return slots
