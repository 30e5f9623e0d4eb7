"""A station as a planner reads it: its steps in time, what its load is made of, and how often it is on time."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from schemas.checking.punctuality import Punctuality, in_ticks, punctuality
from schemas.checking.station_load import Work, tools_at, work_at
from schemas.inputs.instance import Instance
from schemas.inputs.plan import ActionKind, Station


@dataclass(frozen=True)
class PlannedTask:
    id: str
    name: str | None
    action: str
    kind: ActionKind
    time: Fraction
    start: Fraction
    revenue: Fraction
    cost: Fraction
    tools: tuple[str, ...]
    splits: str | None
    yields: tuple[str, ...]
    times: Mapping[str, float] | None  # by the products that have it


class ProductLoad(NamedTuple):
    """In floating point, since a large result has thousands."""

    id: str
    load: float
    mean_work: float
    safety_time: float
    on_time_chance: float


class PlannedStation:
    """Its times are those of the product that loads it most, or of the average product."""

    def __init__(self, instance: Instance, station: Station, number: int, pace: Fraction) -> None:
        self._instance, self._station, self._timings = instance, station, instance.timings
        self.number, self.workers = number, station.workers
        self._steps = [self._timings.step[task][action] for task, action in station.steps]
        self._works = [work_at(instance, station, column) for column in range(self._timings.width)]
        self._column = max(self._timings.counted, key=lambda column: self._works[column].ticks)
        self._work: Work = self._works[self._column]
        self._pace = in_ticks(instance, pace)
        self.load = self._timings.load(self._work.ticks, station.workers)
        self.idle_time = pace - self.load
        self.hazardous = any(instance.task[step.task].hazardous for step in station.steps)
        self.tools = tuple(tool.id for tool in tools_at(instance, station))

    @property
    def tool_time(self) -> Fraction:
        return self._work.tools * self._timings.tick

    @property
    def mean_work(self) -> Fraction:
        return self._mean_ticks(self._column) * self._timings.tick

    @property
    def safety_time(self) -> Fraction:
        return (self._work.ticks - self._mean_ticks(self._column)) * self._timings.tick

    def _mean_ticks(self, column: int) -> int:
        work = self._works[column]
        return work.tools + (
            sum(times.likely[column] for times in self._steps) if self._timings.is_fuzzy else work.planned
        )

    @cached_property
    def punctualities(self) -> list[Punctuality]:
        """By column of the instance's timings."""
        return [
            punctuality(self._instance, self._station, column, work, self._pace)
            for column, work in enumerate(self._works)
        ]

    @property
    def on_time_chance(self) -> float:
        return over_the_mix(self._instance, [each.chance for each in self.punctualities])

    @cached_property
    def products(self) -> list[ProductLoad] | None:
        return [self._of_product(column) for column in range(len(self._instance.products))] or None

    def _of_product(self, column: int) -> ProductLoad:
        ticks, mean = self._works[column].ticks, self._mean_ticks(column)
        load = (
            self._as_time(-(-ticks // self.workers))
            if self._timings.rounds_loads
            else self._as_time(ticks, self.workers)
        )
        product, chance = self._instance.products[column], self.punctualities[column].chance
        return ProductLoad(product.id, load, self._as_time(mean), self._as_time(ticks - mean), chance)

    def _as_time(self, ticks: int, divisor: int = 1) -> float:
        tick = self._timings.tick
        top, bottom = ticks * tick.numerator, divisor * tick.denominator
        return top / bottom if top % bottom else top // bottom

    @property
    def tasks(self) -> list[PlannedTask]:
        return list(self._planned())

    def _planned(self) -> Iterator[PlannedTask]:
        """A tool's time is spent just before the first step that uses it."""
        timings, start, in_use = self._timings, 0, set[str]()
        for step, times in zip(self._station.steps, self._steps, strict=True):
            task = self._instance.task[step.task]
            action, amounts = task.actions[step.action], task.amounts[step.action]
            if times.is_present[self._column]:
                start += sum(timings.tool[tool] for tool in action.tools if tool not in in_use)
                in_use.update(action.tools)
            by_product = zip(self._instance.products, times.likely, times.is_present, strict=False)
            yield PlannedTask(
                id=task.id,
                name=task.name,
                action=step.action,
                kind=action.kind,
                time=times.likely[self._column] * timings.tick,
                start=start * timings.tick,
                revenue=amounts.earnings,
                cost=amounts.cost,
                tools=action.tools,
                splits=task.splits,
                yields=task.yields,
                times={product.id: self._as_time(ticks) for product, ticks, has in by_product if has} or None,
            )
            start += times.likely[self._column]


def over_the_mix(instance: Instance, chances: list[float]) -> float:
    """From a chance for each column of the timings: that of the average product, or the mean over the volume."""
    if len(instance.timings.counted) == 1:
        return chances[-1]
    return 1 - sum(float(share) * (1 - each) for share, each in zip(instance.shares.values(), chances, strict=True))
