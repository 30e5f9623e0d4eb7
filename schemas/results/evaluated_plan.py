"""A plan with its figures, as a planner reads it."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from schemas.checking.metrics import Metrics
from schemas.common.exact import ZERO, total
from schemas.explanations.left_in import LeftIn, explain_parts_left_in
from schemas.explanations.rebalance import Rebalance
from schemas.inputs.goals import Goal
from schemas.inputs.instance import Instance
from schemas.inputs.metric import Metric
from schemas.inputs.plan import ActionKind, Plan, Station


@dataclass(frozen=True)
class PlannedTask:
    id: str
    name: str | None
    action: str
    kind: ActionKind
    time: Fraction
    start: Fraction
    revenue: Fraction
    cost: Fraction
    tools: tuple[str, ...]
    splits: str | None
    yields: tuple[str, ...]


@dataclass(frozen=True)
class PlannedStation:
    number: int
    load: Fraction
    idle_time: Fraction
    hazardous: bool
    tools: tuple[str, ...]
    tool_time: Fraction
    tasks: tuple[PlannedTask, ...]


@dataclass(frozen=True, eq=False)
class EvaluatedPlan:
    instance: Instance
    plan: Plan
    metrics: Metrics

    @property
    def pace(self) -> Fraction:
        """The time each station has per product: the given cycle time, or else the largest load."""
        return self.instance.cycle_time or self.metrics[Metric.CYCLE_TIME]

    @cached_property
    def idle_time(self) -> Fraction:
        return self.pace * len(self.plan) - total(self.metrics.loads)

    @cached_property
    def imbalance(self) -> Fraction:
        """The sum of the stations' squared idle times, which is least when the work is spread evenly."""
        return total((self.pace - load) ** 2 for load in self.metrics.loads)

    @property
    def units(self) -> dict[str, str]:
        return self.instance.units.named

    @property
    def efficiency(self) -> Fraction | None:
        available = self.pace * len(self.plan)
        return 1 - self.idle_time / available if available else None

    @property
    def stations(self) -> list[PlannedStation]:
        tasks, stations = self.instance.task, zip(self.plan, self.metrics.loads, self.metrics.tools, strict=True)
        return [
            PlannedStation(
                number=number,
                load=load,
                idle_time=self.pace - load,
                hazardous=any(tasks[task].hazardous for task, _ in steps),
                tools=tuple(tool.id for tool in tools),
                tool_time=total(tool.time for tool in tools),
                tasks=tuple(self._planned(steps)),
            )
            for number, (steps, load, tools) in enumerate(stations, 1)
        ]

    def _planned(self, steps: Station) -> Iterator[PlannedTask]:
        """A tool's time is spent just before the first step that uses it."""
        start, in_use = ZERO, set[str]()
        for step in steps:
            task = self.instance.task[step.task]
            action = task.actions[step.action]
            start = sum((self.instance.tool[tool].time for tool in action.tools if tool not in in_use), start)
            in_use.update(action.tools)
            yield PlannedTask(
                id=task.id,
                name=task.name,
                action=step.action,
                kind=action.kind,
                time=action.time,
                start=start,
                revenue=task.earnings[step.action],
                cost=action.cost,
                tools=action.tools,
                splits=task.splits,
                yields=task.yields,
            )
            start += action.time

    @property
    def not_removed(self) -> list[str]:
        return [task.id for task in self.metrics.left_in]

    @property
    def left_in(self) -> list[LeftIn]:
        return explain_parts_left_in(self.instance, self.metrics.left_in)

    @property
    def left_whole(self) -> list[str]:
        return [each.id for each in self.metrics.left_whole]

    @property
    def rebalance(self) -> Rebalance | None:
        return None if self.instance.current_plan is None else Rebalance(self.instance, self.plan, self.metrics)


@dataclass(frozen=True)
class GoalOutcome:
    goal: Goal
    value: Fraction
    proven: bool | None = None  # None for a line that was only checked

    @property
    def target(self) -> Fraction | None:
        return self.goal.target if self.goal.has_target else None

    @property
    def shortfall(self) -> Fraction | None:
        return self.goal.shortfall(self.value) if self.goal.has_target else None

    @property
    def achieved(self) -> bool:
        """A goal with no target is achieved once its value is proven to be the best."""
        return self.shortfall == 0 if self.goal.has_target else bool(self.proven)

    @property
    def membership(self) -> Fraction | None:
        return self.goal.membership(self.value)

    @property
    def weighted_shortfall(self) -> Fraction | None:
        is_weighted = self.goal.priority or self.goal.weight
        return self.goal.rate * self.shortfall if is_weighted and self.shortfall is not None else None
