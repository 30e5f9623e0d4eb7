"""The loads of one position, as its steps are added in some order. Steps are numbered within the position."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from worker.solver.problem.changeovers import NO_SETUP
from worker.solver.problem.problem import Problem


class Reading(NamedTuple):
    """After some of the steps. Of two with the same steps and setups, the one with no higher ticks is as good."""

    setups: tuple[tuple[int, int], ...]
    ticks: tuple[int, ...]


class Clock(Protocol):
    start: Reading

    def after(self, reading: Reading, steps: Sequence[int]) -> Reading: ...

    def loads(self, reading: Reading) -> list[int]:
        """By side, once every step is added."""


class ChangeoverClock:
    """A reading has each product's first and latest setup, and its work so far."""

    def __init__(self, problem: Problem, tasks: list[int], work: list[int]) -> None:
        """`work` is by product, without changeovers."""
        setups, is_present = problem.changeovers.setup[tasks].tolist(), problem.loads.is_present[tasks].T.tolist()
        labels = sorted(set(setups) - {NO_SETUP})
        number = {label: index for index, label in enumerate(labels)}
        self._setups = [
            [number.get(setup, NO_SETUP) if has_it else NO_SETUP for setup, has_it in zip(setups, own, strict=True)]
            for own in is_present
        ]
        self._onward = problem.changeovers.onward[labels][:, labels].tolist()
        self._back = problem.changeovers.back[labels][:, labels].tolist()
        self.start = Reading(((NO_SETUP, NO_SETUP),) * len(work), tuple(work))

    def after(self, reading: Reading, steps: Sequence[int]) -> Reading:
        if not self._onward:
            return reading
        ends, works = [], []
        for product, setups in enumerate(self._setups):
            (first, latest), work = reading.setups[product], reading.ticks[product]
            for step in steps:
                if (setup := setups[step]) == NO_SETUP:
                    continue
                if first == NO_SETUP:
                    first = setup
                else:
                    work += self._onward[latest][setup]
                latest = setup
            ends.append((first, latest))
            works.append(work)
        return Reading(tuple(ends), tuple(works))

    def loads(self, reading: Reading) -> list[int]:
        returns = (0 if first == NO_SETUP else self._back[latest][first] for first, latest in reading.setups)
        return [max(work + back for work, back in zip(reading.ticks, returns, strict=True))]


class TwoSidedClock:
    """A reading has, for each product in turn, when each step ends and when each side is free.

    A step waits only for the members of an OR list that were added before it, so a load may be overrated.
    """

    _NOT_YET = 2**62

    def __init__(self, times: list[list[int | None]], sides: list[int], waits: list[list[list[int]]]) -> None:
        """`times` is by product and step, and None if it lacks the step. A step waits for one of each of its lists."""
        self._times, self._sides, self._waits = times, sides, waits
        self._width = len(sides) + 2
        self.start = Reading((), (*[self._NOT_YET] * len(sides), 0, 0) * len(times))

    def after(self, reading: Reading, steps: Sequence[int]) -> Reading:
        ticks = list(reading.ticks)
        for product, times in enumerate(self._times):
            first = product * self._width
            for step in steps:
                free = first + len(times) + self._sides[step]
                if (time := times[step]) is None:
                    ticks[first + step] = 0
                else:
                    ready = (min(ticks[first + each] for each in options) for options in self._waits[step])
                    ticks[first + step] = ticks[free] = max([ticks[free], *ready]) + time
        return Reading((), tuple(ticks))

    def loads(self, reading: Reading) -> list[int]:
        return [max(reading.ticks[self._width - 2 + side :: self._width]) for side in (0, 1)]
