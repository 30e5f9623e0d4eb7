"""Whether a line has room for one more task, in words. It says only what is certain."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from schemas.common.words import figure, quoted
from schemas.inputs.instance import Instance
from schemas.inputs.layout import Layout
from schemas.inputs.plan import Plan
from schemas.inputs.task import Task

_MOST_PARTNERS = 20  # of one group


class Room:
    def __init__(self, instance: Instance, plan: Plan, loads: Sequence[Fraction]) -> None:
        self._instance, self._plan, self._loads = instance, plan, loads

    def obstacle(self, task: Task, action: str) -> str:
        """What stands in the way of a task whose predecessors are done."""
        instance, timings, time = self._instance, self._instance.timings, task.quantity * task.actions[action].time
        if rules := self._rules_of(task):
            return f"But it needs time at a station that suits its rules: {'; '.join(rules)}."
        has_plain_loads = not (instance.products or instance.max_workers > 1 or timings.is_normal or timings.is_fuzzy)
        if not has_plain_loads or instance.layout is Layout.TWO_SIDED:
            return f"But it needs time at a station, and the other tasks may leave too little. {self._another_station}"
        if (lightest := self._lightest_from[task.hazardous][self._first_station(task)]) is None:
            return f"But the line has no station at which it could be done. {self._another_station}"
        if task.setup is not None and instance.has_changeovers:  # they may add to its time, or a detour may save some
            needs = f"But it needs time at a station, with the changeovers to and from {quoted(task.setup)}"
            return f"{needs}, and the other tasks may leave too little. {self._another_station}"
        if instance.cycle_time is not None and lightest + time > instance.cycle_time:
            spare = f"But that takes {figure(time)}, and no station that could do it has that much time to spare."
            return f"{spare} {self._another_station}"
        if task.actions[action].tools:
            return "But a station that lacks those tools would have to pay for them, and spend their time."
        if lightest + time > self._largest:
            longer = f"from {figure(self._largest)} to at least {figure(lightest + time)}"
            return f"But at these stations it would raise the cycle time needed {longer}. {self._another_station}"
        return "A station has time for it. So a goal keeps it in, or a better line exists."

    def _rules_of(self, task: Task) -> list[str]:
        instance, rules = self._instance, []
        if task.earliest_station:
            rules.append(f"no earlier than {instance.layout.position_word} {task.earliest_station}")
        if task.latest_station:
            rules.append(f"no later than {instance.layout.position_word} {task.latest_station}")
        for word, partners in zip(("apart from", "together with"), self._partners, strict=True):
            if done := [each for each in partners.get(task.id, ()) if each in self._station_of]:
                rules.append(f"{word} {instance.labels(done)}")
        return rules

    @cached_property
    def _partners(self) -> tuple[dict[str, list[str]], ...]:
        """By task: those that it is kept apart from; and those in its groups."""
        partners: tuple[dict[str, list[str]], ...] = ({}, {})
        for own, groups in zip(partners, (self._instance.keep_apart, self._instance.keep_together), strict=True):
            for group in groups:
                for task in group:
                    own.setdefault(task, []).extend(group[:_MOST_PARTNERS])
        return partners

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
