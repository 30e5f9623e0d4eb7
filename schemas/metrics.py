"""What a plan is worth. Every figure that a caller sees is computed here, exactly."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from schemas.exact import ZERO, total
from schemas.instance import Instance
from schemas.plan import Plan, Station


class Metric(StrEnum):
    PROFIT = "profit"
    RECYCLED = "recycled"
    CYCLE_TIME = "cycle_time"
    STATIONS = "stations"

    @property
    def sign(self) -> int:
        """+1 where higher is better, -1 where lower is."""
        return 1 if self in (Metric.PROFIT, Metric.RECYCLED) else -1

    def shortfall(self, value: Fraction, target: Fraction) -> Fraction:
        return max(ZERO, self.sign * (target - value))


@dataclass(frozen=True)
class Metrics:
    revenue: Fraction
    task_cost: Fraction
    transport_cost: Fraction
    station_cost: Fraction
    recycled: Fraction
    loads: tuple[Fraction, ...]

    @cached_property
    def profit(self) -> Fraction:
        return self.revenue - self.task_cost - self.transport_cost - self.station_cost

    @cached_property
    def cycle_time(self) -> Fraction:
        return max(self.loads, default=ZERO)

    @property
    def stations(self) -> Fraction:
        return Fraction(len(self.loads))

    def __getitem__(self, metric: Metric) -> Fraction:
        value: Fraction = getattr(self, metric.value)
        return value


def load(instance: Instance, station: Station) -> Fraction:
    return total(instance.task[task].actions[action].time for task, action in station)


def measure(instance: Instance, plan: Plan) -> Metrics:
    done = [(instance.task[task], action) for station in plan for task, action in station]
    return Metrics(
        revenue=total(task.earnings[action] for task, action in done),
        task_cost=total(task.actions[action].cost for task, action in done),
        transport_cost=instance.transport_cost * (len(instance.tasks) - len(done)),
        station_cost=instance.station_cost * len(plan),
        recycled=total(task.recycled(action) for task, action in done),
        loads=tuple(load(instance, station) for station in plan),
    )
