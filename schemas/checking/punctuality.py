"""How often a station, and the whole line, finish within the cycle.

Normal times are independent, so their chances multiply along the line. For fuzzy times the measure is credibility, of
which the line has the least of its stations'. At a station with both kinds, fuzzy times count at their planning time.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from statistics import NormalDist
from typing import NamedTuple

from schemas.checking.station_load import Work
from schemas.checking.two_sided import Position
from schemas.inputs.instance import Instance
from schemas.inputs.plan import Station
from schemas.inputs.timings import StepTimes

_NORMAL = NormalDist()
_NEVER_CERTAIN = 1 - 1e-12  # or rounding would call a normal time certain to fit
_LEVELS = 500  # so a credibility that takes a bisection is rounded down to three decimals


class Punctuality(NamedTuple):
    """Of one product at one station. One of the two is always 1."""

    probability: float = 1.0
    credibility: float = 1.0

    @property
    def chance(self) -> float:
        return self.probability * self.credibility


def punctuality(instance: Instance, station: Station, column: int, work: Work, pace: float) -> Punctuality:
    """`work` is that of this column of the instance's timings, and `pace` is from `in_ticks`."""
    timings, available = instance.timings, pace * station.workers - work.tools - work.changeovers
    if not (timings.is_normal or timings.is_fuzzy):
        return Punctuality(credibility=float(work.planned + work.waiting <= available))
    steps = [timings.step[step.task][step.action] for step in station.steps]
    if variance := sum(times.variance[column] for times in steps):
        std = math.sqrt(variance) * float(timings.std_unit) / float(timings.tick)
        return Punctuality(probability=min(_NORMAL.cdf((available - work.planned) / std), _NEVER_CERTAIN))
    low, likely, high = (sum(getattr(times, end)[column] for times in steps) for end in ("low", "likely", "high"))
    return Punctuality(credibility=_credibility(low, likely, high, available))


def punctuality_with_waiting(position: Position, side: int, column: int, pace: float) -> Punctuality:
    """For fuzzy times on a two-sided line. The station's end grows with every time, so a bisection finds its level."""

    def fits_at(level: int) -> bool:
        ends = position.schedule(column, lambda times: {column: _at_level(times, column, level)}).ends
        return ends[side] <= pace * _LEVELS

    if fits_at(2 * _LEVELS):
        return Punctuality()
    fitting = bisect_left(range(2 * _LEVELS), True, key=lambda level: not fits_at(level))
    return Punctuality(credibility=max(0, fitting - 1) / (2 * _LEVELS))


def _at_level(times: StepTimes, column: int, level: int) -> int:
    """The low end at level 0, the peak at _LEVELS and the high end at twice that. It is multiplied by _LEVELS."""
    end = times.low if level < _LEVELS else times.high
    return times.likely[column] * _LEVELS + abs(level - _LEVELS) * (end[column] - times.likely[column])


def in_ticks(instance: Instance, pace: Fraction) -> float:
    """An integer where it is one, so that a load which just fits compares exactly."""
    ticks = pace / instance.tick
    return ticks.numerator if ticks.denominator == 1 else float(ticks)


def chance_for_the_line(stations: Sequence[Punctuality]) -> float:
    """That one product passes every station in time."""
    least_credible = min((each.credibility for each in stations), default=1.0)
    return math.prod(each.probability for each in stations) * least_credible


def _credibility(low: int, likely: int, high: int, available: float) -> float:
    """That a triangular fuzzy number is no more than what is available (Liu and Liu, 2002)."""
    if available >= high:
        return 1.0
    if available >= likely:
        return 0.5 + (available - likely) / (2 * (high - likely))
    return (available - low) / (2 * (likely - low)) if available > low else 0.0
