"""How a plan differs from today's line, and what that gains."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from schemas.checking.checker import real_steps, violations
from schemas.checking.metrics import Metrics
from schemas.inputs.instance import Instance
from schemas.inputs.metric import Metric
from schemas.inputs.plan import Placement, Plan, placements
from schemas.inputs.task import Task


class ChangeKind(StrEnum):
    ADDED = "added"
    DROPPED = "dropped"
    MOVED = "moved"
    OTHER_ACTION = "other_action"


@dataclass(frozen=True)
class Change:
    id: str
    name: str | None
    before: Placement | None
    after: Placement | None

    @property
    def change(self) -> ChangeKind:
        if self.before is None or self.after is None:
            return ChangeKind.ADDED if self.after else ChangeKind.DROPPED
        return ChangeKind.OTHER_ACTION if self.before.place == self.after.place else ChangeKind.MOVED


@dataclass(frozen=True)
class Rebalance:
    instance: Instance
    plan: Plan
    metrics: Metrics

    @cached_property
    def current_violations(self) -> list[str]:
        return violations(self.instance, self.instance.current_plan or ())

    @property
    def current_valid(self) -> bool:
        return not self.current_violations

    @cached_property
    def current_metrics(self) -> dict[Metric, Fraction]:
        current = Metrics(self.instance, real_steps(self.instance, self.instance.current_plan or ()))
        return {metric: current[metric] for metric in Metric if metric is not Metric.MOVES}

    @property
    def gains(self) -> dict[Metric, Fraction]:
        """Positive where the new plan is better."""
        return {metric: metric.sign * (self.metrics[metric] - value) for metric, value in self.current_metrics.items()}

    @property
    def changes(self) -> list[Change]:
        return changes_between(self.instance.today, placements(self.plan), self.instance.tasks)


def changes_between(
    before: Mapping[str, Placement], after: Mapping[str, Placement], tasks: Iterable[Task]
) -> list[Change]:
    return [
        Change(task.id, task.name, before.get(task.id), after.get(task.id))
        for task in tasks
        if not _is_the_same(before.get(task.id), after.get(task.id))
    ]


def _is_the_same(before: Placement | None, after: Placement | None) -> bool:
    return (before and (before.place, before.action)) == (after and (after.place, after.action))
