"""A plan with its figures, as a planner reads it."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from schemas.checking.metrics import Metrics
from schemas.checking.product_amounts import Span, amounts_by_product, demand_spans
from schemas.checking.punctuality import chance_for_the_line
from schemas.common.exact import total
from schemas.explanations.better_actions import BetterAction, better_actions
from schemas.explanations.left_in import LeftIn, explain_parts_left_in
from schemas.explanations.rebalance import Rebalance
from schemas.explanations.room import Room
from schemas.inputs.goals import Goal
from schemas.inputs.instance import Instance
from schemas.inputs.layout import Layout
from schemas.inputs.metric import Metric
from schemas.inputs.plan import Plan, steps_of
from schemas.inputs.task import Task
from schemas.results.planned_station import PlannedStation, over_the_mix, planned_stations


class ProductOutcome(NamedTuple):
    """The costs of stations, tools and parts left in belong to the line, and are in no product's figures."""

    id: str
    share: Fraction
    revenue: Fraction
    task_cost: Fraction
    recycled: Fraction
    reused: Fraction
    largest_load: float
    on_time_chance: float


@dataclass(frozen=True, eq=False)
class EvaluatedPlan:
    instance: Instance
    plan: Plan
    metrics: Metrics

    @property
    def pace(self) -> Fraction:
        """The time each station has per product: the given cycle time, or else the largest load."""
        return self.instance.cycle_time or self.metrics[Metric.CYCLE_TIME]

    @property
    def volume(self) -> Fraction | None:
        return self.instance.volume

    @property
    def capacity(self) -> Fraction | None:
        """The products per period that the line can take at the cycle time that it needs."""
        needed, working_time = self.metrics[Metric.CYCLE_TIME], self.instance.working_time
        return working_time / needed / self.instance.busiest_share if working_time and needed else None

    @property
    def profit_per_product(self) -> Fraction | None:
        return self.metrics[Metric.PROFIT] / self.volume if self.volume else None

    @cached_property
    def idle_time(self) -> Fraction:
        return self.pace * len(self.plan) - total(self.metrics.loads)

    @property
    def waiting_time(self) -> Fraction:
        return total(station.waiting_time for station in self.stations)

    @property
    def changeover_time(self) -> Fraction:
        return total(station.changeover_time for station in self.stations)

    @cached_property
    def imbalance(self) -> Fraction:
        """The sum of the stations' squared idle times, which is least when the work is spread evenly."""
        return total((self.pace - load) ** 2 for load in self.metrics.loads)

    @property
    def layout(self) -> Layout:
        return self.instance.layout

    @property
    def units(self) -> dict[str, str]:
        return self.instance.units.named

    @property
    def efficiency(self) -> Fraction | None:
        """Of the workers' time."""
        available = self.pace * self.metrics[Metric.WORKERS]
        work = total(load * station.workers for station, load in zip(self.plan, self.metrics.loads, strict=True))
        return work / available if available else None

    @cached_property
    def stations(self) -> list[PlannedStation]:
        return planned_stations(self.instance, self.plan, self.pace)

    @property
    def on_time_chance(self) -> float:
        return over_the_mix(self.instance, self._chances)

    @cached_property
    def _chances(self) -> list[float]:
        """By column of the instance's timings."""
        columns = range(self.instance.timings.width)
        return [chance_for_the_line([each.punctualities[column] for each in self.stations]) for column in columns]

    @property
    def _steps(self) -> list[tuple[Task, str]]:
        return [(self.instance.task[task], action) for _, (task, action, _) in steps_of(self.plan)]

    @property
    def products(self) -> list[ProductOutcome] | None:
        if not self.instance.products:
            return None
        amounts = amounts_by_product(self.instance, self._steps)
        by_station = [station.products or [] for station in self.stations]
        return [
            ProductOutcome(
                product,
                share,
                *amounts[product],
                largest_load=max((loads[column].load for loads in by_station), default=0),
                on_time_chance=self._chances[column],
            )
            for column, (product, share) in enumerate(self.instance.shares.items())
        ]

    @property
    def demand_spans(self) -> dict[Metric, Span] | None:
        is_fuzzy = any(task.has_fuzzy_demand for task in self.instance.tasks)
        return demand_spans(self._steps, self.metrics) if is_fuzzy else None

    @property
    def not_removed(self) -> list[str]:
        return [task.id for task in self.metrics.left_in]

    @property
    def left_in(self) -> list[LeftIn]:
        return explain_parts_left_in(
            self.instance, self.metrics.left_in, Room(self.instance, self.plan, self.metrics.loads)
        )

    @property
    def better_actions(self) -> list[BetterAction]:
        return better_actions(self.instance, self.plan)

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
