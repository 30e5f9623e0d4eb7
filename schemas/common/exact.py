"""Exact arithmetic, so that 0.1 + 0.2 is 0.3 and equal profits compare as equal."""

import math
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from schemas.common.limits import TIME_DECIMALS

ZERO, ONE = Fraction(0), Fraction(1)


@lru_cache(maxsize=16_384, typed=True)
def as_written(number: float) -> Fraction:
    """The decimal that the sender meant: 15 digits, which drops binary rounding noise."""
    if isinstance(number, int):
        return Fraction(number)
    return Fraction(Decimal(f"{number:.15g}"))


def as_time(time: Fraction) -> Fraction:
    """Cut, not rounded, to whole ticks: three tasks of 2/3 still fit a cycle time of 2."""
    scale = 10**TIME_DECIMALS
    return time if scale % time.denominator == 0 else Fraction(math.floor(time * scale), scale)


def rounded_up(value: Fraction, digits: int) -> Fraction:
    """To this many significant digits. The value must not be negative."""
    if not value:
        return value
    unit = Fraction(10) ** (math.floor(math.log10(value)) + 1 - digits)
    return math.ceil(value / unit) * unit


def total(values: Iterable[Fraction]) -> Fraction:
    """Like sum(), but several times quicker on decimals, which share few denominators."""
    numerators: defaultdict[int, int] = defaultdict(int)
    for value in values:
        numerators[value.denominator] += value.numerator
    return sum((Fraction(top, bottom) for bottom, top in numerators.items()), ZERO)


def common_unit(values: Iterable[Fraction]) -> Fraction:
    """The largest number of which every value is a whole multiple; 1 if all are zero."""
    top, bottom = 0, 1
    for value in values:
        top, bottom = math.gcd(top, value.numerator), math.lcm(bottom, value.denominator)
    return Fraction(top or 1, bottom)


def plain(value: Fraction) -> int | float:
    """The nearest JSON number."""
    return value.numerator if value.denominator == 1 else float(value)
