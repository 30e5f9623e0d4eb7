"""The answer to a request: a checked plan, and what is proven about it."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from schemas.common.errors import Fault
from schemas.common.exact import ZERO
from schemas.inputs.metric import Metric
from schemas.results.differences import Differences
from schemas.results.evaluated_plan import EvaluatedPlan, GoalOutcome

NO_PLAN_YET = "The solve stopped before it found a plan or proved that there is none."


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"

    @property
    def is_proven(self) -> bool:
        return self in (Status.OPTIMAL, Status.INFEASIBLE)


Order = tuple[Metric, ...]


class SharedLine(NamedTuple):
    number: int
    orders: list[Order]


class Range(NamedTuple):
    best: Fraction
    worst: Fraction
    best_proven: bool


@dataclass(frozen=True)
class Result:
    status: Status
    solve_seconds: float
    evaluated: EvaluatedPlan | None = None
    goals: tuple[GoalOutcome, ...] = ()
    efficient: bool = False
    bound: Fraction | None = None
    reason: str | None = None
    warnings: tuple[str, ...] = ()
    conflict: tuple[Fault, ...] | None = None
    proofs_withdrawn: bool | None = None  # a checked plan has beaten a bound
    # Of one scenario
    order: Order | None = None
    line_number: int | None = None
    # Of `priority_orders`
    scenarios: tuple["Result", ...] | None = None
    lines: tuple[SharedLine, ...] | None = None
    # Of `frontier`
    plans: tuple["Result", ...] | None = None
    complete: bool | None = None
    ranges: Mapping[Metric, Range] | None = None
    # Of one variation
    name: str | None = None
    differences: Differences | None = None
    # Of `what_if`
    variations: tuple["Result", ...] | None = None
    own_status: Status | None = None

    @property
    def gap(self) -> Fraction | None:
        if self.evaluated is None or self.bound is None:
            return None
        return relative_gap(self.evaluated.metrics[Metric.PROFIT], self.bound)


@dataclass(frozen=True)
class Progress:
    """What the solver is working on."""

    stage: str
    stage_number: int
    stage_count: int
    elapsed_seconds: float


def relative_gap(value: Fraction, bound: Fraction) -> Fraction:
    """Relative to the larger of the two, so that it stays finite at a profit of zero."""
    return abs(bound - value) / max(abs(bound), abs(value)) if bound != value else ZERO
