"""The time that each step counts for in a station's load, for each product, in whole ticks."""

import math
from collections.abc import Iterable, Mapping, Sequence
from enum import StrEnum
from fractions import Fraction
from statistics import NormalDist
from typing import NamedTuple

from schemas.common.exact import ONE, ZERO, as_time, common_unit, rounded_up, total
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


class Timings:
    """A table with a column for each product. A line of one product has one column.

    Where a load combines the products, one more column holds their weighted sum: the average product, or the work of
    all parallel lines together.
    """

    def __init__(
        self,
        tasks: Sequence[Task],
        tool_times: Mapping[str, Fraction],
        products: Sequence[str],
        weights: Mapping[str, Fraction],
        confidence: Fraction,
        max_workers: int,
        cycle_time: Fraction | None,
    ) -> None:
        """`weights` are by product. They are empty if each product must fit by itself."""
        self._products, self._weights, self._fuzzy_weight = products, weights, 2 * confidence - 1
        self._cuts_averages = common_unit(weights.values()).denominator > _FINEST_EXACT_SHARE
        self.width = max(1, len(products)) + bool(weights)
        self.counted = range(self.width - 1 if weights else 0, self.width)  # the columns that must fit
        figures = {task.id: {action: self._figures(task, action) for action in task.actions} for task in tasks}
        every = [each for actions in figures.values() for row in actions.values() for each in row]
        self.is_normal = any(each.std for each in every)
        self.is_fuzzy = any(each.is_fuzzy for each in every)
        self.z = (
            Fraction(f"{NormalDist().inv_cdf(float(confidence)):.6f}") if self.is_normal and confidence < 1 else ZERO
        )
        self.std_unit = common_unit(each.std for each in every) if self.is_normal else ONE
        self.rounds_loads = bool(self.z) or max_workers > _MOST_WORKERS_WITHOUT_ROUNDING
        self.tick = self._choose_tick(every, list(tool_times.values()), max_workers, cycle_time)
        self._safety_squared = (self.z * self.std_unit / self.tick) ** 2
        self.tool = {tool: _count(time, self.tick) for tool, time in tool_times.items()}
        self.step = {
            task: {action: self._in_ticks(row) for action, row in actions.items()} for task, actions in figures.items()
        }

    def safety(self, variance: int) -> int:
        """z times the root of the variance, rounded up to whole ticks."""
        square = -(-variance * self._safety_squared.numerator // self._safety_squared.denominator)
        return math.isqrt(square - 1) + 1 if square else 0

    def load(self, ticks: int, workers: int) -> Fraction:
        """What each worker needs out of a cycle, if one product takes this many ticks."""
        return self.tick * (-(-ticks // workers) if self.rounds_loads else Fraction(ticks, workers))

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

    def _choose_tick(
        self, every: Sequence[_Figures], tool_times: list[Fraction], max_workers: int, cycle_time: Fraction | None
    ) -> Fraction:
        """Every load is a whole number of ticks. Where loads are rounded up to that, the cycle time is one too."""
        times = [each.planned for each in every] + tool_times
        times += [time for each in every if each.is_fuzzy for time in (each.low, each.likely, each.high)]
        if not self.rounds_loads:
            return common_unit(times) / math.lcm(*range(1, max_workers + 1))
        z = float(self.z)
        alone = [
            float(each.planned) + z * float(each.std) * math.sqrt(each.quantity)
            for each in every
            if each.std or max_workers > 1
        ]
        least = min((time for time in (*alone, *map(float, tool_times)) if time), default=1) / max_workers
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


def _count(value: Fraction, unit: Fraction) -> int:
    """`value // unit`, several times quicker."""
    return value.numerator * unit.denominator // (value.denominator * unit.numerator)


def _root(quantity: int) -> Fraction:
    """Rounded up at the twelfth decimal."""
    return Fraction(math.isqrt(quantity * 10**24 - 1) + 1, 10**12)


def _corners(row: Sequence[_Figures]) -> tuple[list[Fraction], ...]:
    return [each.low for each in row], [each.likely for each in row], [each.high for each in row]
