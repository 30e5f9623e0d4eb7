"""The products and the line that they are taken apart on."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from schemas.common.exact import ONE, ZERO, as_time, total
from schemas.common.words import listed
from schemas.inputs.changeovers import Changeovers, ChangeoverTable
from schemas.inputs.layout import Layout
from schemas.inputs.plan import Placement, Plan, placements
from schemas.inputs.precedence import working_order
from schemas.inputs.task import Task
from schemas.inputs.timings import Mix, Timings
from schemas.inputs.units import Units


@dataclass(frozen=True)
class Tool:
    id: str
    cost: Fraction = ZERO  # per period, for each worker of each station that uses it
    time: Fraction = ZERO  # in each cycle, at each station that uses it


@dataclass(frozen=True)
class Subassembly:
    """One that no task yields is there from the start."""

    id: str
    yielded_by: tuple[str, ...]
    split_by: tuple[str, ...]
    required: bool  # if it is there, some task must split it


@dataclass(frozen=True)
class Product:
    id: str
    share: Fraction = ONE  # of the volume, against the other products' shares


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
    confidence: Fraction = Fraction(9, 10)
    products: tuple[Product, ...] = ()
    mix: Mix = Mix.EACH
    max_workers: int = 1
    layout: Layout = Layout.STRAIGHT
    current_plan: Plan | None = None  # today's line, which need not be valid any more
    units: Units = field(default=Units(), compare=False)
    volume: Fraction | None = None  # products per period
    working_time: Fraction | None = None  # per period
    cycle_time_follows_volume: bool = field(default=False, compare=False)  # the request gives none, so it is the takt
    changeover_time: Fraction = ZERO
    changeovers: ChangeoverTable | None = None
    return_changeovers: ChangeoverTable | None = None
    before_division: "Instance | None" = field(default=None, compare=False)

    @property
    def undivided(self) -> "Instance":
        """With the tasks as the request lists them, where `tasks` has the pieces of those that are divisible."""
        return self.before_division or self

    @property
    def busiest_share(self) -> Fraction:
        """The share of the volume that passes the busiest line. It is 1 unless there are parallel lines."""
        return max(self.shares.values(), default=ONE) if self.layout is Layout.PARALLEL else ONE

    @property
    def takt(self) -> Fraction | None:
        """The longest cycle time that keeps up with the volume."""
        if self.volume is None or self.working_time is None:
            return None
        return as_time(self.working_time / (self.volume * self.busiest_share))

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
    def changeover(self) -> Changeovers:
        labels = dict.fromkeys(task.setup for task in self.tasks if task.setup is not None)
        return Changeovers.among(labels, self.changeover_time, self.changeovers, self.return_changeovers)

    @cached_property
    def has_changeovers(self) -> bool:
        """Whether any takes time."""
        return any(self.changeover.times())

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

    def task_names(self, ids: Sequence[str]) -> str:
        """As in "tasks 'a' and 'b'"."""
        return f"{'tasks' if ids[1:] else 'task'} {self.labels(ids)}"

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

    @cached_property
    def shares(self) -> Mapping[str, Fraction]:
        """By product. They add up to 1."""
        volume = total(product.share for product in self.products)
        return {product.id: product.share / volume for product in self.products}

    @cached_property
    def timings(self) -> Timings:
        return self._timings(None)

    def reuse_timings(self, earlier: Timings) -> None:
        """Fills the cache of `timings`, with the rows of `earlier` for every task whose times are the same."""
        vars(self)["timings"] = self._timings(earlier)

    def _timings(self, earlier: Timings | None) -> Timings:
        tool_times = {tool.id: tool.time for tool in self.tool.values()}
        weights = self.shares if self.mix is Mix.AVERAGE else {}
        if self.layout is Layout.PARALLEL:
            weights = dict.fromkeys(self.shares, ONE)
        return Timings(
            self.tasks,
            tool_times,
            set(self.changeover.times()),
            list(self.shares),
            weights,
            self.confidence,
            self.max_workers,
            self.cycle_time,
            earlier,
        )

    @cached_property
    def line_of(self) -> Mapping[str, int]:
        """By task, on parallel lines: the index of its one product."""
        index = {product.id: number for number, product in enumerate(self.products)}
        return {task.id: index[next(iter(task.products))] for task in self.tasks}

    @property
    def tick(self) -> Fraction:
        """Every load is a whole number of these."""
        return self.timings.tick
