"""The answer to a request: a checked plan, and what is proven about it."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from schemas.exact import ZERO, total
from schemas.instance import ActionKind, Instance
from schemas.metrics import Metric, Metrics
from schemas.plan import Plan
from schemas.request import Goal

NO_PLAN_YET = "The solve stopped before it found a plan or proved that there is none."


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class PlannedTask:
    id: str
    name: str | None
    action: ActionKind
    time: Fraction


@dataclass(frozen=True)
class PlannedStation:
    number: int
    load: Fraction
    idle_time: Fraction
    hazardous: bool
    tasks: tuple[PlannedTask, ...]


@dataclass(frozen=True)
class Line:
    """A checked plan, as a planner reads it."""

    instance: Instance
    plan: Plan
    metrics: Metrics

    @property
    def pace(self) -> Fraction:
        """The time each station has per product: the given cycle time, or else the largest load."""
        return self.instance.cycle_time or self.metrics.cycle_time

    @property
    def idle_time(self) -> Fraction:
        return self.pace * len(self.plan) - total(self.metrics.loads)

    @property
    def efficiency(self) -> Fraction | None:
        available = self.pace * len(self.plan)
        return 1 - self.idle_time / available if available else None

    @property
    def stations(self) -> list[PlannedStation]:
        tasks = self.instance.task
        return [
            PlannedStation(
                number=number,
                load=load,
                idle_time=self.pace - load,
                hazardous=tasks[steps[0].task].hazardous,
                tasks=tuple(
                    PlannedTask(task, tasks[task].name, action, tasks[task].actions[action].time)
                    for task, action in steps
                ),
            )
            for number, (steps, load) in enumerate(zip(self.plan, self.metrics.loads, strict=True), 1)
        ]

    @property
    def not_removed(self) -> list[str]:
        done = {step.task for station in self.plan for step in station}
        return [task.id for task in self.instance.tasks if task.id not in done]


@dataclass(frozen=True)
class GoalOutcome:
    goal: Goal
    value: Fraction
    proven: bool

    @property
    def shortfall(self) -> Fraction:
        return self.goal.metric.shortfall(self.value, self.goal.target)

    @property
    def achieved(self) -> bool:
        return self.shortfall == 0

    @property
    def membership(self) -> Fraction | None:
        return self.goal.membership(self.value)


@dataclass(frozen=True)
class Result:
    status: Status
    solve_seconds: float
    line: Line | None = None
    goals: tuple[GoalOutcome, ...] = ()
    efficient: bool = False
    bound: Fraction | None = None
    reason: str | None = None
    warnings: tuple[str, ...] = ()

    @property
    def gap(self) -> Fraction | None:
        if self.line is None or self.bound is None:
            return None
        return relative_gap(self.line.metrics[Metric.PROFIT], self.bound)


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
