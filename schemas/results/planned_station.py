"""A station as a planner reads it: its steps in time, what its load is made of, and how often it is on time."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

from schemas.checking.layout import lines_served
from schemas.checking.punctuality import Punctuality, in_ticks, punctuality, punctuality_with_waiting
from schemas.checking.station_load import Work, tools_at, works_of
from schemas.checking.two_sided import Position, positions_of
from schemas.inputs.amounts import Pieces
from schemas.inputs.instance import Instance
from schemas.inputs.layout import Layout, Leg
from schemas.inputs.plan import ActionKind, Plan, Station
from schemas.results.planned_changeovers import PlannedChangeover, planned_changeovers

_LIKELY = attrgetter("likely")


@dataclass(frozen=True)
class PlannedTask:
    id: str
    name: str | None
    note: str | None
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
    leg: Leg | None
    line: str | None  # its product, on parallel lines
    waiting_time: Fraction  # just before it starts
    quantity: int
    piece_of: str | None
    pieces: Pieces
    setup: str | None
    urgency: Fraction
    changeover: PlannedChangeover | None  # just before it, and before the time of its tools


class ProductLoad(NamedTuple):
    """In floating point, since a large result has thousands."""

    id: str
    load: float
    mean_work: float
    waiting_time: float
    safety_time: float
    on_time_chance: float
    changeover_time: float


def planned_stations(instance: Instance, plan: Plan, pace: Fraction) -> list["PlannedStation"]:
    works = works_of(instance, plan, range(instance.timings.width))
    positions = positions_of(instance, plan) if instance.layout is Layout.TWO_SIDED else ()
    mated = {
        each.first_number + side: each for each in positions if each.stations[1:] for side in range(len(each.stations))
    }
    return [
        PlannedStation(instance, station, number, pace, works[number - 1], mated.get(number))
        for number, station in enumerate(plan, 1)
    ]


class PlannedStation:
    """Its times are those of the product that loads it most, of the average product, or of all its lines together."""

    def __init__(
        self,
        instance: Instance,
        station: Station,
        number: int,
        pace: Fraction,
        works: list[Work],
        mated: Position | None,
    ) -> None:
        """`works` are by column of the instance's timings. `mated` is its position, if another station faces it."""
        self._instance, self._station, self._timings = instance, station, instance.timings
        self.number, self.workers, self.position, self.side = number, station.workers, station.position, station.side
        self._steps = [self._timings.step[step.task][step.action] for step in station.steps]
        self._works, self._mated, self._index = works, mated, number - mated.first_number if mated else 0
        self._lines = lines_served(instance, station) if instance.layout is Layout.PARALLEL else None
        self.lines = [instance.products[line].id for line in self._lines or ()] or None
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
    def changeover_time(self) -> Fraction:
        return self._work.changeovers * self._timings.tick

    @property
    def return_changeover(self) -> PlannedChangeover | None:
        return self._changeovers[-1]

    @cached_property
    def _changeovers(self) -> list[PlannedChangeover | None]:
        return planned_changeovers(self._instance, self._station, self._column)

    @property
    def mean_work(self) -> Fraction:
        return self._mean_ticks(self._column) * self._timings.tick

    @property
    def waiting_time(self) -> Fraction:
        return self._waiting_ticks(self._column) * self._timings.tick

    @property
    def safety_time(self) -> Fraction:
        return self._work.ticks * self._timings.tick - self.mean_work - self.waiting_time

    def _waiting_ticks(self, column: int) -> int:
        """When every step takes its most likely time."""
        if not (self._mated and self._timings.is_fuzzy):
            return self._works[column].waiting
        return self._mated.schedule(column, _LIKELY).ends[self._index] - self._mean_ticks(column)

    def _mean_ticks(self, column: int) -> int:
        work = self._works[column]
        return (
            work.tools
            + work.changeovers
            + (sum(times.likely[column] for times in self._steps) if self._timings.is_fuzzy else work.planned)
        )

    @cached_property
    def punctualities(self) -> list[Punctuality]:
        """By column of the instance's timings. A station that is late holds up each of the lines that it serves."""
        columns = range(len(self._works))
        if self._lines is None:
            return list(map(self._punctuality, columns))
        shared = self._punctuality(self._column)
        return [shared if column in (*self._lines, self._column) else Punctuality() for column in columns]

    def _punctuality(self, column: int) -> Punctuality:
        if self._mated and self._timings.is_fuzzy:
            return punctuality_with_waiting(self._mated, self._index, column, self._pace)
        return punctuality(self._instance, self._station, column, self._works[column], self._pace)

    @property
    def on_time_chance(self) -> float:
        return over_the_mix(self._instance, [each.chance for each in self.punctualities])

    @cached_property
    def products(self) -> list[ProductLoad] | None:
        return [self._of_product(column) for column in range(len(self._instance.products))] or None

    def _of_product(self, column: int) -> ProductLoad:
        ticks, mean = self._works[column].ticks, self._mean_ticks(column)
        waiting = self._waiting_ticks(column)
        load = (
            self._as_time(-(-ticks // self.workers))
            if self._timings.rounds_loads
            else self._as_time(ticks, self.workers)
        )
        product, chance = self._instance.products[column], self.punctualities[column].chance
        mean_work, waiting_time, safety_time = map(self._as_time, (mean, waiting, ticks - mean - waiting))
        changeover_time = self._as_time(self._works[column].changeovers)
        return ProductLoad(product.id, load, mean_work, waiting_time, safety_time, chance, changeover_time)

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
        starts = self._mated.schedule(self._column, _LIKELY).starts[self._index] if self._mated else None
        products = self._instance.products
        for index, (step, times) in enumerate(zip(self._station.steps, self._steps, strict=True)):
            task = self._instance.task[step.task]
            action, amounts = task.actions[step.action], task.amounts[step.action]
            if changeover := self._changeovers[index]:
                start += timings.ticks(changeover.time)
            if times.is_present[self._column]:
                start += sum(timings.tool[tool] for tool in action.tools if tool not in in_use)
                in_use.update(action.tools)
            waiting = starts[index] - start if starts else 0
            start += waiting
            by_product = zip(products, times.likely, times.is_present, strict=False)
            yield PlannedTask(
                id=task.id,
                name=task.name,
                note=task.note,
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
                leg=step.leg or (Leg.ENTRY if self._instance.layout is Layout.U else None),
                line=next(iter(task.products)) if self._lines else None,
                waiting_time=waiting * timings.tick,
                quantity=task.quantity_in(products[self._column].id) if self._column < len(products) else task.quantity,
                piece_of=task.piece_of.id if task.piece_of else None,
                pieces=task.pieces(step.action),
                setup=task.setup,
                urgency=task.own_urgency,
                changeover=changeover,
            )
            start += times.likely[self._column]


def over_the_mix(instance: Instance, chances: list[float]) -> float:
    """From a chance for each column of the timings: that of the average product, or the mean over the volume."""
    if len(instance.timings.counted) == 1:
        return chances[-1]
    return 1 - sum(float(share) * (1 - each) for share, each in zip(instance.shares.values(), chances, strict=True))
