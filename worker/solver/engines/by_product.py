"""Finds the fewest positions or stations of a two-sided line whose products share no task.

Such products meet only in which stations are open. So for each floor plan that would beat the incumbent, each product
is solved by itself, as an ordinary instance in which a filler task takes up every closed station.
"""

import time
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product as combinations_of

import numpy as np

from schemas.inputs.action import Action
from schemas.inputs.layout import Side
from schemas.inputs.metric import Metric
from schemas.inputs.plan import ActionKind
from schemas.inputs.task import Task, Variant
from worker.solver.aims.aim import Aim
from worker.solver.methods.portfolio import Portfolio
from worker.solver.methods.subproblem import Subproblem
from worker.solver.pool.plan_pool import PlanPool
from worker.solver.problem.arrays import LEFT_IN
from worker.solver.problem.properties import Property
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.graph_builder import GraphBuilder

_MOST_POSITIONS = 5  # the floor plans grow threefold with each

Floor = tuple[Side | None, ...]  # by position: the side that is closed, if one is


@dataclass
class _Trial:
    """One product on one floor plan."""

    portfolio: Portfolio
    spent: float = 0.0

    @property
    def fits(self) -> bool:
        return self.portfolio.subproblem.achieved is not None

    @property
    def is_refuted(self) -> bool:
        return self.portfolio.subproblem.pool.is_refuted(self.portfolio.subproblem.aim)


class ByProduct:
    needs = Property.INDEPENDENT_PRODUCTS | Property.ONLY_THE_LINE_COUNTS

    def __init__(self, subproblem: Subproblem) -> None:
        self._subproblem, self._products = subproblem, list(subproblem.problem.instance.shares)
        self._trials: dict[tuple[Floor, str], _Trial] = {}
        self._refuted: set[Floor] = set()

    def step(self, deadline: Deadline) -> bool:
        floors = [floor for floor in self._better_floors() if floor not in self._refuted]
        if not floors:
            if self._most_stations(_MOST_POSITIONS + 1) is None:
                self._subproblem.prove_nothing_better()
            return False
        floor = min(floors, key=lambda floor: sum(self._spent(floor, each) for each in self._products))
        open_products = [each for each in self._products if not self._fits(floor, each)]
        if not open_products:
            before = self._subproblem.incumbent
            self._offer(floor)
            return self._subproblem.incumbent is not before
        started, product = time.monotonic(), min(open_products, key=lambda each: self._spent(floor, each))
        if (floor, product) not in self._trials:
            self._trials[floor, product] = _Trial(Portfolio(self._alone(floor, product), {}))
        trial = self._trials[floor, product]
        could_help = trial.portfolio.step(deadline)
        trial.spent += time.monotonic() - started
        if trial.is_refuted:
            self._refuted.add(floor)
        return could_help or trial.is_refuted or trial.fits

    def _spent(self, floor: Floor, product: str) -> float:
        return self._trials[floor, product].spent if (floor, product) in self._trials else 0

    def _fits(self, floor: Floor, product: str) -> bool:
        return (floor, product) in self._trials and self._trials[floor, product].fits

    def _most_stations(self, positions: int) -> int | None:
        """Of a line with so many positions that beats the incumbent."""
        subproblem, nothing = self._subproblem, np.zeros(0, np.int64)
        levels = {subproblem.aim.metric: subproblem.cutoff} | {
            metric: floor - subproblem.linear[metric].tolerance for metric, floor in subproblem.floors.items()
        }
        for stations in range(min(2 * positions, subproblem.most_stations), positions - 1, -1):
            values = (subproblem.linear[each].value(nothing, nothing, positions, stations, nothing) for each in levels)
            if all(value >= level for value, level in zip(values, levels.values(), strict=True)):
                return stations if positions <= subproblem.most_positions else None
        return None

    def _better_floors(self) -> list[Floor]:
        """Every line that beats the incumbent fits one of these, if it is short enough."""
        return [
            floor
            for positions in range(1, _MOST_POSITIONS + 1)
            if (stations := self._most_stations(positions))
            for floor in combinations_of((None, Side.LEFT, Side.RIGHT), repeat=positions)
            if positions + floor.count(None) == stations
        ]

    def _alone(self, floor: Floor, product: str) -> Subproblem:
        whole, instance = self._subproblem, self._subproblem.problem.instance
        cycle_time, unused_id = whole.capacity * instance.tick, max(instance.task, key=len)
        # Where both sides are open, a filler that takes no time keeps the position in being.
        fillers = [
            Task(
                f"{unused_id} {position}",
                {"fill": Action(ActionKind.WORK, time=cycle_time if closed else Fraction(0))},
                required=True,
                earliest_station=position,
                latest_station=position,
                side=closed,
                products={product: Variant()},
            )
            for position, closed in enumerate(floor, 1)
        ]
        alone = replace(
            instance,
            tasks=(*(task for task in instance.tasks if product in task.products), *fillers),
            products=tuple(each for each in instance.products if each.id == product),
            cycle_time=cycle_time,
            max_stations=None,
            current_plan=None,
            before_division=None,
        )
        pool = PlanPool(alone, whole.pool.options)
        aim = Aim(Metric.POSITIONS, {Metric.POSITIONS: Fraction(len(floor))})
        return Subproblem(pool, GraphBuilder(pool.problem), aim, whole.rng, whole.seconds)

    def _offer(self, floor: Floor) -> None:
        """At each station, the products take their turns one after another."""
        whole, steps = self._subproblem, []
        for product in self._products:
            alone = self._trials[floor, product].portfolio.subproblem
            assert alone.incumbent
            arrays, places = alone.incumbent.arrays, alone.problem.places(alone.incumbent.arrays)
            for task in alone.problem.path(arrays):
                number = whole.problem.number.get(alone.problem.tasks[task].id, LEFT_IN)
                if number != LEFT_IN:
                    action = whole.problem.actions[number].index(alone.problem.actions[task][arrays.action[task]])
                    steps.append((number, places[task], action))
        whole.offer_if_better(whole.plan_from(*np.array(steps, np.int64).reshape(-1, 3).T))
