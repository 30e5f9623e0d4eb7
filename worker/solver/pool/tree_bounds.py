"""What one tree of shapes has proven about an aim, in a form that other trees and other processes can use."""

from typing import NamedTuple


class Sizes(NamedTuple):
    """The numbers that a family of lines can have."""

    hazardous_stations: range
    workers: range

    def overlaps(self, other: "Sizes") -> bool:
        return all(max(one.start, two.start) < min(one.stop, two.stop) for one, two in zip(self, other, strict=True))


class TreeBounds(NamedTuple):
    """Every plan that is worth more than the cutoff has the sizes of an open branch, and is within its bound."""

    cutoff: float
    open: dict[Sizes, float]

    def bound_of(self, sizes: Sizes) -> float:
        return max([self.cutoff, *(bound for theirs, bound in self.open.items() if sizes.overlaps(theirs))])
