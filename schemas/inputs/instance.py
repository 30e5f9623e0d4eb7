"""The product and the line it is taken apart on."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from schemas.common.exact import ONE, ZERO, common_unit
from schemas.common.words import listed, task_label
from schemas.inputs.plan import ActionKind, Placement, Plan, placements
from schemas.inputs.precedence import working_order
from schemas.inputs.units import Units


class RevenueBasis(StrEnum):
    PIECE = "piece"
    MASS = "mass"
    PERIOD = "period"

    @classmethod
    def usual(cls, kind: ActionKind) -> "RevenueBasis":
        """A reused part sells by the piece, and its material by mass."""
        return cls.MASS if kind is ActionKind.DESTRUCTIVE else cls.PIECE


@dataclass(frozen=True)
class Action:
    time: Fraction
    revenue: Fraction = ZERO
    cost: Fraction = ZERO
    revenue_per: RevenueBasis | None = None  # by default, the usual one for its kind


@dataclass(frozen=True)
class Task:
    id: str
    actions: Mapping[ActionKind, Action]
    name: str | None = None
    demand: Fraction = ZERO
    weight: Fraction = ZERO
    recyclable_fraction: Fraction = Fraction(1)
    hazardous: bool = False
    required: bool = False
    after_all: tuple[str, ...] = ()
    after_any: tuple[str, ...] = ()
    earliest_station: int | None = None
    latest_station: int | None = None

    @property
    def label(self) -> str:
        return task_label(self.id, self.name)

    @property
    def quickest(self) -> Fraction:
        return min(action.time for action in self.actions.values())

    @cached_property
    def material(self) -> Fraction:
        """The mass that a destructive action recovers per period."""
        return self.demand * self.weight * self.recyclable_fraction

    @cached_property
    def earnings(self) -> Mapping[ActionKind, Fraction]:
        """Revenue per period."""
        sold = {RevenueBasis.PIECE: self.demand, RevenueBasis.MASS: self.material, RevenueBasis.PERIOD: ONE}
        return {
            kind: action.revenue * sold[action.revenue_per or RevenueBasis.usual(kind)]
            for kind, action in self.actions.items()
        }

    @cached_property
    def margins(self) -> Mapping[ActionKind, Fraction]:
        """Earnings less the action's own cost."""
        return {kind: self.earnings[kind] - action.cost for kind, action in self.actions.items()}

    def recycled(self, kind: ActionKind) -> Fraction:
        """Hazardous material does not count as recycled."""
        return self.material if kind is ActionKind.DESTRUCTIVE and not self.hazardous else ZERO


@dataclass(frozen=True)
class Instance:
    tasks: tuple[Task, ...]
    station_cost: Fraction = ZERO
    transport_cost: Fraction = ZERO
    cycle_time: Fraction | None = None
    max_stations: int | None = None
    keep_apart: tuple[tuple[str, str], ...] = ()
    keep_together: tuple[tuple[str, ...], ...] = ()
    current_plan: Plan | None = None  # today's line, which need not be valid any more
    units: Units = field(default=Units(), compare=False)

    @cached_property
    def task(self) -> Mapping[str, Task]:
        return {task.id: task for task in self.tasks}

    def labels(self, ids: Iterable[str], joint: str = "and") -> str:
        """These tasks in a sentence, each with its part's name."""
        return listed((self.task[task].label for task in ids), joint)

    @cached_property
    def today(self) -> Mapping[str, Placement]:
        return placements(self.current_plan or ())

    def or_lists(self, task: Task) -> list[tuple[str, ...]]:
        """The task comes after one member of each of these lists."""
        return [task.after_any] if task.after_any else []

    @property
    def working_order(self) -> list[str]:
        return working_order({t.id: t.after_all for t in self.tasks}, {t.id: self.or_lists(t) for t in self.tasks})

    def is_too_long(self, task: Task) -> bool:
        return self.cycle_time is not None and task.quickest > self.cycle_time

    @cached_property
    def tick(self) -> Fraction:
        """Every task time, and so every load, is a whole number of these."""
        return common_unit(action.time for task in self.tasks for action in task.actions.values())
