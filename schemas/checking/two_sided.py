"""The timing of a two-sided line, where the stations of a position work on the product at the same time."""

from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from itertools import groupby
from typing import NamedTuple

from schemas.inputs.instance import Instance
from schemas.inputs.plan import Plan, Station, Step
from schemas.inputs.timings import StepTimes

Turn = tuple[int, int]  # a station of the position, and a step of that station; both count from 0
Durations = Callable[[StepTimes], Sequence[int] | Mapping[int, int]]  # picks the kind of time, by column


class Schedule(NamedTuple):
    starts: list[list[int]]  # by station of the position, and step
    ends: list[int]  # by station
    order: list[Turn]  # by the time at which they start
    deadlocks: list[list[Step]]  # each time that the sides wait for each other: the steps at which they stand


class Position:
    """The stations that face each other. A link that no order could keep is left for the checker to report."""

    def __init__(self, instance: Instance, stations: Sequence[Station], first_number: int, done: Set[str]) -> None:
        """`done` holds the tasks of the earlier positions."""
        self._instance, self.stations, self.first_number = instance, stations, first_number
        self._turn_of = {
            step.task: (side, index) for side, each in enumerate(stations) for index, step in enumerate(each.steps)
        }
        # A step waits for the first of each of its lists to end.
        self._waits = [
            [list(self._lists_to_wait_for(step, (side, index), done)) for index, step in enumerate(station.steps)]
            for side, station in enumerate(stations)
        ]

    def _lists_to_wait_for(self, step: Step, turn: Turn, done: Set[str]) -> Iterator[list[Turn]]:
        task = self._instance.task[step.task]
        for options in (*zip(task.after_all), *self._instance.or_lists(task)) if len(self.stations) > 1 else ():
            here = [self._turn_of[earlier] for earlier in options if earlier in self._turn_of]
            is_met = not done.isdisjoint(options) or any(side == turn[0] and index < turn[1] for side, index in here)
            if not is_met and (opposite := [each for each in here if each[0] != turn[0]]):
                yield opposite

    def schedule(self, column: int, kind: Durations) -> Schedule:
        """For one column of the instance's timings. A product skips the steps that it lacks, and the links to them."""
        table = self._instance.timings.step
        times = [[table[step.task][step.action] for step in station.steps] for station in self.stations]
        return self._run([[kind(each)[column] if each.is_present[column] else None for each in side] for side in times])

    def whole_line(self) -> Schedule:
        """With every step and every link. Only its order and its deadlocks mean anything."""
        return self._run([[1] * len(station.steps) for station in self.stations])

    def _run(self, durations: Sequence[Sequence[int | None]]) -> Schedule:
        """Starts the step that can start first, again and again. No later choice could have let it start sooner."""
        schedule = Schedule([[] for _ in durations], [0] * len(durations), [], [])
        ended = {(side, at): 0 for side, each in enumerate(durations) for at, time in enumerate(each) if time is None}

        def start_of(turn: Turn) -> int | None:
            start = schedule.ends[turn[0]]
            for options in () if turn in ended else self._waits[turn[0]][turn[1]]:
                if not (ends := [ended[each] for each in options if each in ended]):
                    return None
                start = max(start, min(ends))
            return start

        while turns := [
            (side, len(each)) for side, each in enumerate(schedule.starts) if len(each) < len(durations[side])
        ]:
            ready = [(start, turn) for turn in turns if (start := start_of(turn)) is not None]
            if not ready:
                schedule.deadlocks.append([self.step_at(turn) for turn in turns])
            start, (side, index) = min(ready, default=(schedule.ends[turns[0][0]], turns[0]))
            schedule.starts[side].append(start)
            schedule.order.append((side, index))
            if (duration := durations[side][index]) is not None:
                schedule.ends[side] = ended[side, index] = start + duration
        return schedule

    def step_at(self, turn: Turn) -> Step:
        return self.stations[turn[0]].steps[turn[1]]


def positions_of(instance: Instance, plan: Plan) -> Iterator[Position]:
    """For a plan whose steps all exist. A station that names no position has one to itself."""
    done: set[str] = set()
    for _, group in groupby(enumerate(plan, 1), key=lambda each: each[1].position or -each[0]):
        numbers, stations = zip(*group, strict=True)
        yield Position(instance, stations, numbers[0], done)
        done.update(step.task for station in stations for step in station.steps)
