"""What a plan is worth. Every figure that a caller sees is computed here, exactly.

A metric that adds up is one member of `Metric` and one entry of `SUMS`. The request, the result,
the bounds and both engines all read it from there.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from schemas.checking.layout import position_numbers
from schemas.checking.station_load import loads_of, tools_at
from schemas.checking.subassemblies import left_whole
from schemas.common.exact import ONE, ZERO, total
from schemas.inputs.instance import Instance, Subassembly, Tool
from schemas.inputs.layout import Leg
from schemas.inputs.metric import Metric
from schemas.inputs.plan import Plan, placements, steps_of
from schemas.inputs.task import Task


@dataclass(frozen=True)
class Sum:
    """What each piece of a plan adds to a metric. Only a step, or a part left in, may ever make it better."""

    step: Callable[[Instance, Task, str], Fraction] = lambda _instance, _task, _action: ZERO
    left_in: Callable[[Instance, Task], Fraction] = lambda _instance, _task: ZERO  # a task that is not done
    left_whole: Callable[[Instance], Fraction] = lambda _instance: ZERO  # a subassembly
    position: Callable[[Instance], Fraction] = lambda _instance: ZERO
    station: Callable[[Instance], Fraction] = lambda _instance: ZERO
    worker: Callable[[Instance], Fraction] = lambda _instance: ZERO
    tool: Callable[[Tool], Fraction] = lambda _tool: ZERO  # of one worker
    displaced: Fraction = ZERO  # a step of the current plan, done at another place
    exposed: Fraction = ZERO  # one unit of urgency that passes one position


def _is_todays_step(instance: Instance, task: Task, action: str) -> bool:
    return task.id in instance.today and instance.today[task.id].action == action


SUMS: Mapping[Metric, Sum] = {
    Metric.PROFIT: Sum(
        step=lambda _, task, action: task.amounts[action].margin,
        left_in=lambda instance, task: -instance.transport_cost * task.transport_share,
        left_whole=lambda instance: -instance.transport_cost,
        worker=lambda instance: -instance.station_cost,
        tool=lambda tool: -tool.cost,
    ),
    Metric.RECYCLED: Sum(step=lambda _, task, action: task.amounts[action].recycled),
    Metric.STATIONS: Sum(station=lambda _: ONE),
    Metric.REUSED: Sum(step=lambda _, task, action: task.amounts[action].reused),
    Metric.OPERATING_COST: Sum(
        step=lambda _, task, action: task.amounts[action].cost,
        worker=lambda instance: instance.station_cost,
        tool=lambda tool: tool.cost,
    ),
    Metric.MOVES: Sum(
        step=lambda instance, task, action: ZERO if _is_todays_step(instance, task, action) else ONE,
        left_in=lambda instance, task: ONE if task.id in instance.today else ZERO,
        displaced=ONE,
    ),
    Metric.TOOLS: Sum(tool=lambda _: ONE),
    Metric.WORKERS: Sum(worker=lambda _: ONE),
    Metric.POSITIONS: Sum(position=lambda _: ONE),
    Metric.EXPOSURE: Sum(exposed=ONE),
}


def metrics_of(instance: Instance) -> list[Metric]:
    """Those that mean something for this instance."""
    return [metric for metric in Metric if metric is not Metric.MOVES or instance.current_plan is not None]


class Metrics:
    """The figures of a plan whose steps all exist, each computed when it is first asked for."""

    def __init__(self, instance: Instance, plan: Plan) -> None:
        self._instance, self._plan = instance, plan
        self._steps = [(instance.task[task], action) for _, (task, action, _) in steps_of(plan)]
        self._workers = sum(station.workers for station in plan)
        self._values: dict[Metric, Fraction] = {}

    def __getitem__(self, metric: Metric) -> Fraction:
        if metric not in self._values:
            is_summed = metric is not Metric.CYCLE_TIME
            self._values[metric] = self._add_up(SUMS[metric]) if is_summed else max(self.loads, default=ZERO)
        return self._values[metric]

    @property
    def by_name(self) -> dict[Metric, Fraction]:
        return {metric: self[metric] for metric in metrics_of(self._instance)}

    @cached_property
    def loads(self) -> tuple[Fraction, ...]:
        return tuple(loads_of(self._instance, self._plan))

    @cached_property
    def left_in(self) -> list[Task]:
        done = {task.id for task, _ in self._steps}
        return [task for task in self._instance.tasks if task.id not in done]

    @cached_property
    def left_whole(self) -> list[Subassembly]:
        return left_whole(self._instance, {task.id for task, _ in self._steps})

    @cached_property
    def tools(self) -> list[list[Tool]]:
        """By station."""
        return [tools_at(self._instance, station) for station in self._plan]

    @property
    def profit_breakdown(self) -> dict[str, Fraction]:
        transported = total(task.transport_share for task in self.left_in) + len(self.left_whole)
        return {
            "revenue": total(task.amounts[action].earnings for task, action in self._steps),
            "task_cost": total(task.amounts[action].cost for task, action in self._steps),
            "transport_cost": self._instance.transport_cost * transported,
            "station_cost": self._instance.station_cost * self._workers,
            "tool_cost": self._add_up_tools(lambda tool: tool.cost),
        }

    def _add_up(self, parts: Sum) -> Fraction:
        instance = self._instance
        return (
            total(parts.step(instance, task, action) for task, action in self._steps)
            + total(parts.left_in(instance, task) for task in self.left_in)
            + parts.left_whole(instance) * len(self.left_whole)
            + self._add_up_tools(parts.tool)
            + parts.worker(instance) * self._workers
            + parts.station(instance) * len(self._plan)
            + parts.position(instance) * len(set(position_numbers(instance, self._plan)))
            + (parts.displaced and parts.displaced * self._count_displaced())
            + (parts.exposed and parts.exposed * self._exposure())
        )

    def _add_up_tools(self, of_tool: Callable[[Tool], Fraction]) -> Fraction:
        stations = zip(self._plan, self.tools, strict=True)
        return total(total(map(of_tool, tools)) * station.workers for station, tools in stations if tools)

    def _exposure(self) -> Fraction:
        instance, positions = self._instance, position_numbers(self._instance, self._plan)
        length = len(set(positions))
        passed = [
            (instance.task[step.task], length if step.leg is Leg.EXIT else positions[number - 1] - 1)
            for number, step in steps_of(self._plan)
        ]
        passed += [(task, length) for task in self.left_in if task.splits is None]
        return total(task.own_urgency * count for task, count in passed if task.own_urgency)

    def _count_displaced(self) -> int:
        today = self._instance.today
        return sum(
            task in today and today[task].action == new.action and today[task].place != new.place
            for task, new in placements(self._plan).items()
        )
