"""The time that each step counts for in a station's load, for each product, in whole ticks."""

import math
from collections.abc import Iterable, Mapping, Sequence
from enum import StrEnum
from fractions import Fraction
from statistics import NormalDist
from typing import NamedTuple

from schemas.common.exact import ZERO, as_time, common_unit, rounded_up, total
from schemas.inputs.action import Estimate
from schemas.inputs.task import Task

_PRECISION = Fraction(1, 10**5)  # of a load that has to be rounded up, as a share of itself
_MOST_WORKERS_WITHOUT_ROUNDING = 6
_STD_DIGITS = 7
_FINEST_EXACT_SHARE = 10**4  # with finer shares, an average time is cut to nine decimals like a time in a request


class Mix(StrEnum):
    EACH = "each"
    AVERAGE = "average"


class StepTimes(NamedTuple):
    """Each field has one entry for each column of `Timings`."""

    planned: Sequence[int]
    variance: Sequence[int]  # in units of `Timings.std_unit`, squared
    is_present: Sequence[bool]
    low: Sequence[int]
    likely: Sequence[int]
    high: Sequence[int]


class _Figures(NamedTuple):
    planned: Fraction
    std: Fraction
    low: Fraction
    likely: Fraction
    high: Fraction
    is_fuzzy: bool = False
    quantity: int = 1  # the times are for all these pieces, and `std` is for one of them


_ABSENT = _Figures(ZERO, ZERO, ZERO, ZERO, ZERO)


class _Summary(NamedTuple):
    """All that the choice of the table's units needs to know of one task. A unit is 0 if its values all are."""

    unit: Fraction
    std_unit: Fraction
    is_fuzzy: bool
    least_load: float  # of a step by itself, among those whose loads may be rounded; 0 if there is none


class Timings:
    """A table with a column for each product. A line of one product has one column.

    Where a load combines the products, one more column holds their weighted sum: the average product, or the work of
    all parallel lines together.
    """

    def __init__(
        self,
        tasks: Sequence[Task],
        tool_times: Mapping[str, Fraction],
        changeover_times: Iterable[Fraction],
        products: Sequence[str],
        weights: Mapping[str, Fraction],
        confidence: Fraction,
        max_workers: int,
        cycle_time: Fraction | None,
        earlier: "Timings | None" = None,
    ) -> None:
        """`weights` are by product. They are empty if each product must fit by itself.

        The table is the same with or without `earlier`, which only saves work on the tasks whose times it has.
        """
        self._products, self._weights, self._fuzzy_weight = products, weights, 2 * confidence - 1
        self._cuts_averages = common_unit(weights.values()).denominator > _FINEST_EXACT_SHARE
        self.width = max(1, len(products)) + bool(weights)
        self.counted = range(self.width - 1 if weights else 0, self.width)  # the columns that must fit
        self._tasks, self._max_workers = {task.id: task for task in tasks}, max_workers
        z = Fraction(f"{NormalDist().inv_cdf(float(confidence)):.6f}") if confidence < 1 else ZERO
        kept = self._summaries_from(earlier) if earlier else {}
        figures = {
            task.id: {action: self._figures(task, action) for action in task.actions}
            for task in tasks
            if task.id not in kept
        }
        self._summaries: dict[str, _Summary] = kept | {
            task: self._summary(actions.values(), float(z)) for task, actions in figures.items()
        }
        self.is_normal = any(each.std_unit for each in self._summaries.values())
        self.is_fuzzy = any(each.is_fuzzy for each in self._summaries.values())
        self.z = z if self.is_normal else ZERO
        self.std_unit = common_unit(each.std_unit for each in self._summaries.values())
        self.rounds_loads = bool(self.z) or max_workers > _MOST_WORKERS_WITHOUT_ROUNDING
        self.tick = self._choose_tick([*tool_times.values(), *changeover_times], cycle_time)
        self._safety_squared = (self.z * self.std_unit / self.tick) ** 2
        self.tool = {tool: _count(time, self.tick) for tool, time in tool_times.items()}
        rows = {
            task: {action: self._in_ticks(row) for action, row in actions.items()} for task, actions in figures.items()
        }
        if earlier:
            rows |= earlier._rows_in(self.tick, self.std_unit, kept)
        self.step: dict[str, dict[str, StepTimes]] = {task: rows[task] for task in self._tasks}

    def ticks(self, time: Fraction) -> int:
        """Of one of the request's own times."""
        return _count(time, self.tick)

    def safety(self, variance: int) -> int:
        """z times the root of the variance, rounded up to whole ticks."""
        square = -(-variance * self._safety_squared.numerator // self._safety_squared.denominator)
        return math.isqrt(square - 1) + 1 if square else 0

    def load(self, ticks: int, workers: int) -> Fraction:
        """What each worker needs out of a cycle, if one product takes this many ticks."""
        return self.tick * (-(-ticks // workers) if self.rounds_loads else Fraction(ticks, workers))

    def _summaries_from(self, earlier: "Timings") -> dict[str, _Summary]:
        """Returns those of the tasks that have the same figures in both tables."""
        now, before = (
            (each._products, each._weights, each._fuzzy_weight, each._max_workers > 1) for each in (self, earlier)
        )
        if now != before:
            return {}
        return {
            name: earlier._summaries[name]
            for name, task in self._tasks.items()
            if name in earlier._tasks and _have_the_same_times(task, earlier._tasks[name])
        }

    def _rows_in(self, tick: Fraction, std_unit: Fraction, tasks: Iterable[str]) -> dict[str, dict[str, StepTimes]]:
        """Returns these tasks' rows in other units, of which their times must be whole multiples too."""
        if (tick, std_unit) == (self.tick, self.std_unit):
            return {task: self.step[task] for task in tasks}
        ratio, variance_ratio = self.tick / tick, (self.std_unit / std_unit) ** 2

        def converted(row: StepTimes) -> StepTimes:
            planned = _scaled(row.planned, ratio)
            corners = (row.low, row.likely, row.high)
            low, likely, high = (planned if each is row.planned else _scaled(each, ratio) for each in corners)
            return StepTimes(planned, _scaled(row.variance, variance_ratio), row.is_present, low, likely, high)

        return {task: {action: converted(row) for action, row in self.step[task].items()} for task in tasks}

    def _figures(self, task: Task, action: str) -> list[_Figures]:
        row = [self._of_duration(task.duration(action, each), task.quantity_in(each)) for each in self._products]
        row = row or [self._of_duration(task.actions[action].duration, task.quantity)]
        return [*row, self._combined(row)] if self._weights else row

    def _of_duration(self, duration: Estimate | None, quantity: int) -> _Figures:
        if duration is None:
            return _ABSENT
        if not duration.is_fuzzy:
            time = duration.likely if quantity == 1 else duration.likely * quantity
            return _Figures(time, duration.std or ZERO, time, time, time, quantity=quantity)
        likely, (low, high) = duration.likely, duration.ends
        planned = as_time(likely + self._fuzzy_weight * (high - likely))
        return _Figures(planned * quantity, ZERO, low * quantity, likely * quantity, high * quantity, low != high)

    def _combined(self, row: Sequence[_Figures]) -> _Figures:
        def weighted(values: Iterable[Fraction]) -> Fraction:
            exact = total(weight * value for weight, value in zip(self._weights.values(), values, strict=True) if value)
            return as_time(exact) if self._cuts_averages else exact

        planned, quantities = weighted(each.planned for each in row), {each.quantity for each in row if each.std}
        if len(quantities) > 1:  # the root of each product's variance is not rational
            std, quantity = rounded_up(weighted(each.std * _root(each.quantity) for each in row), _STD_DIGITS), 1
        else:
            std, quantity = weighted(each.std for each in row), max(quantities, default=1)
        if not any(each.is_fuzzy for each in row):
            return _Figures(planned, std, planned, planned, planned, quantity=quantity)
        low, likely, high = map(weighted, _corners(row))
        return _Figures(planned, std, low, likely, high, is_fuzzy=True, quantity=quantity)

    def _summary(self, rows: Iterable[Sequence[_Figures]], z: float) -> _Summary:
        every = [each for row in rows for each in row]
        times, stds = [each.planned for each in every], [each.std for each in every if each.std]
        times += [time for each in every if each.is_fuzzy for time in (each.low, each.likely, each.high)]
        alone = (
            float(each.planned) + z * float(each.std) * math.sqrt(each.quantity)
            for each in every
            if each.std or self._max_workers > 1
        )
        unit, std_unit = (common_unit(values) if any(values) else ZERO for values in (times, stds))
        return _Summary(unit, std_unit, any(each.is_fuzzy for each in every), min(filter(None, alone), default=0))

    def _choose_tick(self, other_times: list[Fraction], cycle_time: Fraction | None) -> Fraction:
        """Every load is a whole number of ticks. Where loads are rounded up to that, the cycle time is one too."""
        times = [each.unit for each in self._summaries.values()] + other_times
        if not self.rounds_loads:
            return common_unit(times) / math.lcm(*range(1, self._max_workers + 1))
        alone = (each.least_load for each in self._summaries.values())
        least = min((time for time in (*alone, *map(float, other_times)) if time), default=1) / self._max_workers
        return common_unit([*times, cycle_time or ZERO, Fraction(10) ** math.floor(math.log10(least * _PRECISION))])

    def _in_ticks(self, row: Sequence[_Figures]) -> StepTimes:
        tick = self.tick
        planned = [_count(each.planned, tick) for each in row]
        low = likely = high = planned
        if any(each.is_fuzzy for each in row):
            low, likely, high = ([_count(time, tick) for time in times] for times in _corners(row))
        variance = [0] * len(row)
        if self.is_normal:
            variance = [each.quantity * _count(each.std, self.std_unit) ** 2 for each in row]
        return StepTimes(planned, variance, [each is not _ABSENT for each in row], low, likely, high)


def _have_the_same_times(one: Task, other: Task) -> bool:
    def own_times(task: Task) -> object:
        return task.quantity, [(name, action.duration) for name, action in task.actions.items()]

    def times_by_product(task: Task) -> object:
        return [
            (product, variant.quantity, [(name, action.duration) for name, action in variant.actions.items()])
            for product, variant in task.products.items()
        ]

    return one is other or (
        own_times(one) == own_times(other)
        and (one.products is other.products or times_by_product(one) == times_by_product(other))
    )


def _scaled(counts: Sequence[int], ratio: Fraction) -> list[int]:
    top, bottom = ratio.as_integer_ratio()
    return [count * top // bottom for count in counts]


def _count(value: Fraction, unit: Fraction) -> int:
    """`value // unit`, several times quicker."""
    return value.numerator * unit.denominator // (value.denominator * unit.numerator)


def _root(quantity: int) -> Fraction:
    """Rounded up at the twelfth decimal."""
    return Fraction(math.isqrt(quantity * 10**24 - 1) + 1, 10**12)


def _corners(row: Sequence[_Figures]) -> tuple[list[Fraction], ...]:
    return [each.low for each in row], [each.likely for each in row], [each.high for each in row]
