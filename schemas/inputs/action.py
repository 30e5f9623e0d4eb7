"""An action: one way to do a task, with its time and its money."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from schemas.common.exact import ONE, ZERO
from schemas.inputs.plan import ActionKind


class RevenueBasis(StrEnum):
    PIECE = "piece"
    MASS = "mass"
    PERIOD = "period"

    @classmethod
    def usual(cls, kind: ActionKind) -> "RevenueBasis":
        """A reused part sells by the piece. Material is sold, and waste is charged for, by mass."""
        return cls.MASS if kind in (ActionKind.DESTRUCTIVE, ActionKind.DISPOSAL) else cls.PIECE


class CostBasis(StrEnum):
    PERIOD = "period"
    PIECE = "piece"


class Estimate(NamedTuple):
    """A time or a demand. It is normal if it has a `std`, and a triangular fuzzy number if it has an end."""

    likely: Fraction
    std: Fraction | None = None
    low: Fraction | None = None
    high: Fraction | None = None

    @property
    def is_fuzzy(self) -> bool:
        return self.low is not None or self.high is not None

    @property
    def ends(self) -> tuple[Fraction, Fraction]:
        return self.likely if self.low is None else self.low, self.likely if self.high is None else self.high

    @property
    def expected(self) -> Fraction:
        return (sum(self.ends) + 2 * self.likely) / 4 if self.is_fuzzy else self.likely


@dataclass(frozen=True)
class Action:
    kind: ActionKind
    time: Fraction  # for one piece
    revenue: Fraction = ZERO
    cost: Fraction = ZERO
    revenue_per: RevenueBasis | None = None  # by default, the usual one for its kind
    tools: tuple[str, ...] = ()
    time_std: Fraction | None = None
    time_low: Fraction | None = None
    time_high: Fraction | None = None
    cost_per: CostBasis | None = None  # by default, the period
    success_rate: Fraction = ONE
    fallback: str | None = None  # the action under which the pieces count that this one does not take

    @property
    def duration(self) -> Estimate:
        return Estimate(self.time, self.time_std, self.time_low, self.time_high)

    @property
    def revenue_basis(self) -> RevenueBasis:
        return self.revenue_per or RevenueBasis.usual(self.kind)


class ActionVariant(NamedTuple):
    """What one product replaces in an action."""

    duration: Estimate | None = None
    revenue: Fraction | None = None
    cost: Fraction | None = None
