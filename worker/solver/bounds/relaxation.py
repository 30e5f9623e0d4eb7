"""The linear relaxation that forgets where tasks go, and keeps only which are done.

Each zone needs enough station time in total, and a task is done no more than its predecessors.
CBC solves it, but only its dual values are used: any non-negative prices give a valid bound, so
`Prices` recomputes the bound itself and no error of CBC's can make it false.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import mip
import numpy as np

from schemas.metrics import Metric
from worker.solver.deadline import Deadline
from worker.solver.mip.cbc import new_model
from worker.solver.problem import ZONES, Floats, Linear, Problem

_MOST_LINKS = 20_000  # leaving links out only weakens the bound
_SLACK = 1e-7  # in each link, so that CBC passes back no more worth than it must
_PENALTY = 1e4  # for missing a level, against an objective of about 1 per task

Floors = Mapping[Metric, float]  # signed like `Linear`, so each is a lower limit


@dataclass(frozen=True)
class Prices:
    """The objective with every rule of the relaxation priced in."""

    blend: Linear  # the objective, plus each floor at its price
    tick: Floats  # by zone: the price of a tick of station time
    reduced: Floats  # by task and action: its blended worth, less its time, with transfers
    claim: Floats  # by task: the most that it can add to the bound
    bound: float


class Relaxation:
    def __init__(self, problem: Problem, capacity: int) -> None:
        self.problem, self.capacity = problem, capacity
        self.possible = problem.possible_actions(capacity)
        self.time = np.where(self.possible, problem.time, 0)
        tasks = np.flatnonzero(self.possible.any(axis=1)).tolist()
        links = [(task, [earlier]) for task in tasks for earlier in problem.after_all[task]]
        links += [(task, problem.after_any[task]) for task in tasks if problem.after_any[task]]
        self.links = links[:: 1 + sum(len(earlier) for _, earlier in links) // _MOST_LINKS]

    def unlinked_prices(self, objective: Linear, most_stations: int) -> Prices:
        """Prices that ignore precedence and floors, and need no CBC."""
        return self._prices(objective, np.zeros(self.problem.size), most_stations)

    def prices(self, objective: Linear, floors: Floors, most_stations: int, deadline: Deadline) -> Prices:
        problem, model = self.problem, new_model()
        chosen = {(task, action): model.add_var(ub=1) for task, action in np.argwhere(self.possible).tolist()}
        actions: list[list[mip.Var]] = [[] for _ in range(problem.size)]
        for (task, _), variable in chosen.items():
            actions[task].append(variable)
        stations = [model.add_var() for _ in ZONES]

        def scaled(linear: Linear) -> tuple[mip.LinExpr, float]:
            scale = max(float(np.abs(linear.per_action).max()), abs(linear.per_station)) or 1.0
            terms = {variable: linear.per_action[key] / scale for key, variable in chosen.items()}
            return mip.LinExpr(expr=terms | dict.fromkeys(stations, linear.per_station / scale)), scale

        for task, variables in enumerate(actions):
            if len(variables) > 1 or (variables and problem.required[task]):
                model += mip.xsum(variables) == 1 if problem.required[task] else mip.xsum(variables) <= 1
        link_rows = [
            model.add_constr(
                mip.xsum(v for other in earlier for v in actions[other]) - mip.xsum(actions[task]) >= -_SLACK
            )
            for task, earlier in self.links
        ]
        for zone in ZONES:
            in_zone = (key for key in chosen if problem.zone[key[0]] == zone)
            model += mip.xsum(self.time[key] / max(1, self.capacity) * chosen[key] for key in in_zone) <= stations[zone]
        goal, goal_scale = scaled(objective)
        misses, floor_rows = [], []
        for metric, floor in {**floors, Metric.STATIONS: -most_stations}.items():
            linear = problem.linear[metric]
            expression, scale = scaled(linear)
            misses.append(model.add_var())
            row = model.add_constr(expression + misses[-1] >= (floor - linear.constant) / scale)
            floor_rows.append((row, linear, floor, scale))
        model.objective = mip.minimize(_PENALTY * mip.xsum(misses) - goal)
        if model.optimize(max_seconds=deadline.remaining, relax=True) != mip.OptimizationStatus.OPTIMAL:
            return self.unlinked_prices(objective, most_stations)

        def price(row: mip.Constr) -> float:
            return max(0.0, float(row.pi)) * goal_scale

        blend = objective
        for row, linear, floor, scale in floor_rows:
            weight = price(row) / scale
            blend = Linear(
                blend.per_action + weight * linear.per_action,
                blend.per_station + weight * linear.per_station,
                blend.constant + weight * (linear.constant - floor),
            )
        transfer = np.zeros(problem.size)
        for (task, earlier), row in zip(self.links, link_rows, strict=True):
            if amount := price(row):
                transfer[task] -= amount
                transfer[earlier] += amount
        return self._prices(blend, transfer, most_stations)

    def _prices(self, blend: Linear, transfer: Floats, most_stations: int) -> Prices:
        tick = np.full(len(ZONES), -blend.per_station / max(1, self.capacity))
        worth = blend.per_action - tick[self.problem.zone, None] * self.time + transfer[:, None]
        reduced = np.where(self.possible, worth, -np.inf)
        best = reduced.max(axis=1)
        claim = np.where(self.problem.required & np.isfinite(best), best, np.maximum(best, 0))
        per_station = max(0.0, float(tick.max()) * self.capacity + blend.per_station)
        rounding = 1e-14 * (blend.magnitude + float(np.abs(transfer).sum()))
        return Prices(
            blend, tick, reduced, claim, blend.constant + float(claim.sum()) + per_station * most_stations + rounding
        )
