"""The time that a station spends between two steps that need the product in different states."""

from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from schemas.common.exact import ZERO

ChangeoverTable = Mapping[str, Mapping[str, Fraction]]  # from one label to another


class Changeovers(NamedTuple):
    """It holds only the labels that some task has."""

    labels: tuple[str, ...]
    usual: Fraction  # between two different labels that `onward` lacks
    onward: ChangeoverTable
    back: ChangeoverTable

    @classmethod
    def among(cls, labels: Collection[str], usual: Fraction, *tables: ChangeoverTable | None) -> "Changeovers":
        onward, back = (
            {
                earlier: {later: time for later, time in row.items() if later in labels}
                for earlier, row in (table or {}).items()
                if earlier in labels
            }
            for table in tables
        )
        return cls(tuple(labels), usual if len(labels) > 1 else ZERO, onward, back)

    def between(self, earlier: str, later: str) -> Fraction:
        return self.onward.get(earlier, {}).get(later, ZERO if earlier == later else self.usual)

    def returning(self, last: str, first: str) -> Fraction:
        """From a station's last step to its first, for the next product."""
        given = self.back.get(last, {}).get(first)
        return self.between(last, first) if given is None else given

    def times(self) -> Iterator[Fraction]:
        """Gives every time above 0 that is given. A large table repeats a few objects, and each of those comes once."""
        given = {
            id(time): time for table in (self.onward, self.back) for row in table.values() for time in row.values()
        }
        return filter(None, (self.usual, *given.values()))
