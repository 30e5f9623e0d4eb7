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
    kind: ActionKind
    time: Fraction
    revenue: Fraction = ZERO
    cost: Fraction = ZERO
    revenue_per: RevenueBasis | None = None  # by default, the usual one for its kind
    tools: tuple[str, ...] = ()


@dataclass(frozen=True)
class Tool:
    id: str
    cost: Fraction = ZERO  # per period, at each station that uses it
    time: Fraction = ZERO  # in each cycle, at each station that uses it


@dataclass(frozen=True)
class Subassembly:
    """One that no task yields is there from the start."""

    id: str
    yielded_by: tuple[str, ...]
    split_by: tuple[str, ...]
    required: bool  # if it is there, some task must split it


@dataclass(frozen=True)
class Task:
    id: str
    actions: Mapping[str, Action]  # by name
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
    splits: str | None = None
    yields: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return task_label(self.id, self.name)

    @property
    def must_be_done(self) -> bool:
        """On a task that splits a subassembly, `required` only asks that some task splits it."""
        return self.required and self.splits is None

    @property
    def quickest(self) -> Fraction:
        return min(action.time for action in self.actions.values())

    @cached_property
    def material(self) -> Fraction:
        """The mass that a destructive action recovers per period."""
        return self.demand * self.weight * self.recyclable_fraction

    @cached_property
    def earnings(self) -> Mapping[str, Fraction]:
        """Revenue per period."""
        sold = {RevenueBasis.PIECE: self.demand, RevenueBasis.MASS: self.material, RevenueBasis.PERIOD: ONE}
        return {
            name: action.revenue * sold[action.revenue_per or RevenueBasis.usual(action.kind)]
            for name, action in self.actions.items()
        }

    @cached_property
    def margins(self) -> Mapping[str, Fraction]:
        """Earnings less the action's own cost."""
        return {name: self.earnings[name] - action.cost for name, action in self.actions.items()}

    def recycled(self, action: str) -> Fraction:
        """Hazardous material does not count as recycled."""
        return self.material if self.actions[action].kind is ActionKind.DESTRUCTIVE and not self.hazardous else ZERO

    def reused(self, action: str) -> Fraction:
        return self.demand if self.actions[action].kind is ActionKind.NON_DESTRUCTIVE else ZERO


@dataclass(frozen=True)
class Instance:
    tasks: tuple[Task, ...]
    station_cost: Fraction = ZERO
    transport_cost: Fraction = ZERO
    cycle_time: Fraction | None = None
    max_stations: int | None = None
    keep_apart: tuple[tuple[str, str], ...] = ()
    keep_together: tuple[tuple[str, ...], ...] = ()
    tools: tuple[Tool, ...] = ()  # as listed
    current_plan: Plan | None = None  # today's line, which need not be valid any more
    units: Units = field(default=Units(), compare=False)

    @cached_property
    def task(self) -> Mapping[str, Task]:
        return {task.id: task for task in self.tasks}

    @cached_property
    def tool(self) -> Mapping[str, Tool]:
        """The tools that some action uses. One that is not listed costs nothing and takes no time."""
        listed = {tool.id: tool for tool in self.tools}
        used = dict.fromkeys(tool for task in self.tasks for action in task.actions.values() for tool in action.tools)
        return {tool: listed.get(tool) or Tool(tool) for tool in used}

    @cached_property
    def subassembly(self) -> Mapping[str, Subassembly]:
        tasks: dict[str, tuple[list[str], list[str]]] = {}
        for task in self.tasks:
            if task.splits is not None:
                tasks.setdefault(task.splits, ([], []))[1].append(task.id)
            for name in task.yields:
                tasks.setdefault(name, ([], []))[0].append(task.id)
        return {
            name: Subassembly(name, tuple(yielded_by), tuple(split_by), any(self.task[t].required for t in split_by))
            for name, (yielded_by, split_by) in tasks.items()
        }

    @cached_property
    def subassemblies(self) -> tuple[Subassembly, ...]:
        return tuple(self.subassembly.values())

    @cached_property
    def place_of(self) -> Mapping[str, int]:
        """By task: its index in `tasks`."""
        return {task.id: index for index, task in enumerate(self.tasks)}

    def labels(self, ids: Iterable[str], joint: str = "and") -> str:
        """These tasks in a sentence, each with its part's name."""
        return listed((self.task[task].label for task in ids), joint)

    @cached_property
    def today(self) -> Mapping[str, Placement]:
        return placements(self.current_plan or ())

    def or_lists(self, task: Task) -> list[tuple[str, ...]]:
        """The task comes after one member of each of these lists."""
        return [options for options in (task.after_any, self.yielders_before(task)) if options]

    def yielders_before(self, task: Task) -> tuple[str, ...]:
        """The tasks that yield what this one splits."""
        return () if task.splits is None else self.subassembly[task.splits].yielded_by

    @property
    def working_order(self) -> list[str]:
        return working_order({t.id: t.after_all for t in self.tasks}, {t.id: self.or_lists(t) for t in self.tasks})

    def time_alone(self, action: Action) -> Fraction:
        """The load of a station that does nothing else."""
        return sum((self.tool[tool].time for tool in action.tools), action.time)

    def least_time_alone(self, task: Task) -> Fraction:
        return min(map(self.time_alone, task.actions.values()))

    def is_too_long(self, task: Task) -> bool:
        limit = self.cycle_time
        return limit is not None and all(self.time_alone(action) > limit for action in task.actions.values())

    @cached_property
    def tick(self) -> Fraction:
        """The time of every action and tool, and so every load, is a whole number of these."""
        times = [action.time for task in self.tasks for action in task.actions.values()]
        return common_unit(times + [tool.time for tool in self.tool.values()])
