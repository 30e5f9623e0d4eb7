"""What a step comes to in a period: in money and mass, and in pieces."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from schemas.common.exact import ZERO, total


class Amounts(NamedTuple):
    earnings: Fraction
    cost: Fraction
    recycled: Fraction  # mass
    reused: Fraction  # pieces

    @classmethod
    def total(cls, parts: Iterable["Amounts"]) -> "Amounts":
        return cls(*map(total, zip(cls(ZERO, ZERO, ZERO, ZERO), *parts, strict=True)))

    def times(self, share: Fraction) -> "Amounts":
        return Amounts(*(share * amount for amount in self))

    @property
    def margin(self) -> Fraction:
        return self.earnings - self.cost


class Pieces(NamedTuple):
    """Where the pieces go. Those that are only worked on are just handled."""

    handled: Fraction
    reused: Fraction
    recycled: Fraction
    disposed: Fraction
    unrecovered: Fraction  # unfit or unsold, with no fallback
