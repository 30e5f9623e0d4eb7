"""The values that a metric can take, which lets a bound be rounded down to one of them."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from schemas.common.exact import common_unit, total


class Values(NamedTuple):
    """Every plan's value is `offset` plus a whole number of steps."""

    offset: Fraction
    step: Fraction

    @classmethod
    def of(cls, options: Iterable[Sequence[Fraction]], repeated: Sequence[Fraction], constant: Fraction) -> "Values":
        """For a sum of one option from each list, and any number of each of `repeated`."""
        options = list(options)
        differences = (other - each[0] for each in options for other in each[1:])
        return cls(constant + total(each[0] for each in options), common_unit([*repeated, *differences]))

    def at_most(self, value: Fraction) -> Fraction:
        return self.offset + math.floor((value - self.offset) / self.step) * self.step
