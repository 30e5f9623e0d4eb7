"""Whether a line has room for one more task, in words. It says only what is certain."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from schemas.common.words import figure
from schemas.inputs.instance import Instance
from schemas.inputs.layout import Layout
from schemas.inputs.plan import Plan
from schemas.inputs.task import Task


class Room:
    def __init__(self, instance: Instance, plan: Plan, loads: Sequence[Fraction]) -> None:
        self._instance, self._plan, self._loads = instance, plan, loads

    def obstacle(self, task: Task) -> str:
        """What stands in the way of a task whose predecessors are done."""
        instance, timings = self._instance, self._instance.timings
        if instance.products or instance.max_workers > 1 or timings.is_normal or instance.layout is Layout.TWO_SIDED:
            return (
                f"But it needs time at a station, which the other tasks may leave no room for. {self._another_station}"
            )
        lightest = self._lightest_from[task.hazardous][self._first_station(task)]
        needed = None if lightest is None else lightest + task.quickest
        if needed is None:
            kind = "hazardous" if task.hazardous else "clean"
            return f"But no {kind} station stands where it could be done. {self._another_station}"
        if instance.cycle_time is not None and needed > instance.cycle_time:
            time = f"But it takes {figure(task.quickest)}, and no station that could do it has that much time to spare."
            return f"{time} {self._another_station}"
        if needed > self._largest:
            longer = f"from {figure(self._largest)} to at least {figure(needed)}"
            return f"But at these stations it would raise the cycle time needed {longer}. {self._another_station}"
        return "A station may have time for it. Then a tool, a rule or a goal keeps it in, or the line is not the best."

    @cached_property
    def _another_station(self) -> str:
        instance = self._instance
        if len(self._plan) >= (instance.max_stations or len(self._plan) + 1):
            return "The line may have no more stations."
        if instance.station_cost:
            return f"Another station costs {figure(instance.station_cost)}."
        return "Another station would have to be opened for it."

    def _first_station(self, task: Task) -> int:
        """Counted from 0. On a U-line, any station may come after the task's predecessors."""
        if self._instance.layout is not Layout.STRAIGHT:
            return 0
        station = self._station_of
        or_lists = ([station[each] for each in options if each in station] for options in self._instance.or_lists(task))
        return max(
            [0, *(station.get(each, 0) for each in task.after_all), *(min(each, default=0) for each in or_lists)]
        )

    @cached_property
    def _station_of(self) -> dict[str, int]:
        return {step.task: index for index, station in enumerate(self._plan) for step in station.steps}

    @cached_property
    def _largest(self) -> Fraction:
        return max(self._loads, default=Fraction(0))

    @cached_property
    def _lightest_from(self) -> dict[bool, list[Fraction | None]]:
        """By whether they are hazardous, and by a station: the least load of such stations from there on."""
        lightest: dict[bool, list[Fraction | None]] = {False: [None], True: [None]}
        for station, load in zip(reversed(self._plan), reversed(self._loads), strict=True):
            zones = {self._instance.task[step.task].hazardous for step in station.steps} or {False, True}
            for is_hazardous, later in lightest.items():
                candidates = [each for each in (later[-1], load if is_hazardous in zones else None) if each is not None]
                later.append(min(candidates, default=None))
        return {is_hazardous: later[::-1] for is_hazardous, later in lightest.items()}
