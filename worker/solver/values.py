"""The values that a metric can take, which lets a bound be rounded down to one of them."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from schemas.exact import ZERO, common_unit, total


class Values(NamedTuple):
    """Every plan's value is `offset` plus a whole number of steps."""

    offset: Fraction
    step: Fraction

    @classmethod
    def of(
        cls, options: Iterable[Sequence[Fraction]], per_station: Fraction = ZERO, constant: Fraction = ZERO
    ) -> "Values":
        """For a sum of one option from each list."""
        options = list(options)
        differences = (other - each[0] for each in options for other in each[1:])
        return cls(constant + total(each[0] for each in options), common_unit([per_station, *differences]))

    def at_most(self, value: Fraction) -> Fraction:
        return self.offset + math.floor((value - self.offset) / self.step) * self.step

    def below(self, value: Fraction) -> Fraction:
        return self.offset + (math.ceil((value - self.offset) / self.step) - 1) * self.step
