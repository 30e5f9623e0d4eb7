"""A station's load: the time that it needs out of each cycle."""

from fractions import Fraction
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from schemas.checking.two_sided import positions_of
from schemas.inputs.instance import Instance, Tool
from schemas.inputs.layout import Layout
from schemas.inputs.plan import Plan, Station, Step


class Work(NamedTuple):
    """What one product needs at a station, in ticks."""

    planned: int  # the steps' planning times
    tools: int
    safety: int  # for the steps' normal times
    waiting: int = 0  # for the other side of a two-sided line
    changeovers: int = 0  # with the return

    @property
    def ticks(self) -> int:
        return self.planned + self.tools + self.safety + self.waiting + self.changeovers


def tools_at(instance: Instance, station: Station) -> list[Tool]:
    """Each once, in the order of first use."""
    if not instance.tool:
        return []
    used = dict.fromkeys(tool for step in station.steps for tool in _tools_of(instance, step))
    return [instance.tool[tool] for tool in used]


def work_at(instance: Instance, station: Station, column: int) -> Work:
    """For one column of the instance's timings. A product counts only the steps that it has, and their tools."""
    timings, planned, variance, tools = instance.timings, 0, 0, set[str]()
    for step in station.steps:
        times = timings.step[step.task][step.action]
        planned += times.planned[column]
        variance += times.variance[column]
        if timings.tool and times.is_present[column]:
            tools.update(_tools_of(instance, step))
    changeovers = sum(changeovers_after(instance, station, column)) if instance.has_changeovers else 0
    return Work(planned, sum(timings.tool[tool] for tool in tools), timings.safety(variance), changeovers=changeovers)


def changeovers_after(instance: Instance, station: Station, column: int) -> list[int]:
    """By step, in ticks: the changeover to the next step that has a label. After the last one, it is the return."""
    timings, ticks = instance.timings, [0] * len(station.steps)
    labelled = [
        (index, label)
        for index, step in enumerate(station.steps)
        if (label := instance.task[step.task].setup) is not None
        and timings.step[step.task][step.action].is_present[column]
    ]
    for (index, earlier), (_, later) in pairwise(labelled):
        ticks[index] = timings.ticks(instance.changeover.between(earlier, later))
    if labelled:
        (_, first), (index, last) = labelled[0], labelled[-1]
        ticks[index] = timings.ticks(instance.changeover.returning(last, first))
    return ticks


def works_of(instance: Instance, plan: Plan, columns: range) -> list[list[Work]]:
    """By station, and for each of these columns."""
    works = [[work_at(instance, station, column) for column in columns] for station in plan]
    for position in positions_of(instance, plan) if instance.layout is Layout.TWO_SIDED else ():
        for index, column in enumerate(columns if len(position.stations) > 1 else ()):
            ends = position.schedule(column, attrgetter("planned")).ends
            for own, end in zip(works[position.first_number - 1 :], ends, strict=False):
                own[index] = own[index]._replace(waiting=end - own[index].planned)
    return works


def heaviest_works(instance: Instance, plan: Plan) -> list[tuple[int, Work]]:
    """By station: the column that loads it most, of those that must fit, and its work."""
    counted = instance.timings.counted
    return [
        max(zip(counted, works, strict=True), key=lambda each: each[1].ticks)
        for works in works_of(instance, plan, counted)
    ]


def loads_of(instance: Instance, plan: Plan) -> list[Fraction]:
    """By station."""
    heaviest = zip(plan, heaviest_works(instance, plan), strict=True)
    return [instance.timings.load(work.ticks, station.workers) for station, (_, work) in heaviest]


def least_load(instance: Instance, task: str, action: str | None = None) -> Fraction:
    """Of a station that does nothing else, and has the most workers. By default, with the quickest action.

    It leaves out the return changeover, since another step at the station may shorten that.
    """
    timings, actions = instance.timings, instance.task[task].actions if action is None else [action]

    def ticks_of(name: str) -> int:
        works = (work_at(instance, Station((Step(task, name),)), column) for column in timings.counted)
        return max(work.ticks - work.changeovers for work in works)

    return timings.load(min(map(ticks_of, actions)), instance.max_workers)


def is_too_long(instance: Instance, task: str, action: str | None = None) -> bool:
    if instance.cycle_time is None:
        return False
    timings, names = instance.timings, instance.task[task].actions if action is None else [action]
    if not timings.tool and not timings.z:  # this is several times quicker
        planned = (timings.step[task][name].planned[timings.counted.start :] for name in names)
        return timings.load(min(map(max, planned)), instance.max_workers) > instance.cycle_time
    return least_load(instance, task, action) > instance.cycle_time


def _tools_of(instance: Instance, step: Step) -> tuple[str, ...]:
    return instance.task[step.task].actions[step.action].tools
