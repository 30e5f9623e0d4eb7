"""Finds good lines: many narrow beam searches, each with a variation of the best recipe so far."""

import time

import numpy as np

from worker.solver.deadline import Deadline
from worker.solver.floor_rules import ANY_STATION
from worker.solver.problem import LEFT_IN, Layout
from worker.solver.search.state import Effort
from worker.solver.tactics.campaign import Campaign
from worker.solver.tactics.free_beam import search_freely, station_worth, steering_objective
from worker.solver.tactics.recipe import Recipe

_RUN_SHARE = 0.02  # of the time spent so far, for one run
_FORGETTING = 0.01  # of the gap to the bound
_MANY_LIMITS = 0.25  # of the tasks have a latest station
_WIDE_EVERY, _WIDE_FACTOR = 30, 15


class Explore:
    def __init__(self, campaign: Campaign) -> None:
        self.campaign = campaign
        self.recipe = Recipe(by_due_date=bool(np.mean(campaign.problem.rules.latest < ANY_STATION) > _MANY_LIMITS))
        self.best_find: Layout | None = None  # since it was last taken away to be polished
        self._standing: tuple[float, ...] = (-np.inf,)
        self._margins = dict.fromkeys(campaign.floors, 0.0)
        self._width, self._runs, self._spent = 3.0, 0, 0.0

    def step(self, deadline: Deadline) -> bool:
        campaign, started = self.campaign, time.monotonic()
        self._runs += 1
        is_wide = self._runs % _WIDE_EVERY == 0
        recipe = self.recipe if is_wide or self._runs == 1 else self.recipe.varied(campaign)
        found = self._run(recipe, self._width * (_WIDE_FACTOR if is_wide else 1), deadline)
        seconds = time.monotonic() - started
        self._spent += seconds
        if not is_wide:
            growth = 1.15 if seconds < _RUN_SHARE * self._spent else 0.9
            self._width = min(campaign.widest, max(2.0, self._width * growth))
        if found is None:
            self.recipe = self.recipe if self._standing[0] > -np.inf else recipe
            return True

        standing = (*campaign.standing(found), -self._lightest_load(found))
        if not is_wide:
            self._judge(recipe, standing)
        if self.best_find is None or standing[:2] > campaign.standing(self.best_find):
            self.best_find = found
        # The relaxation loses nothing to idle time, so it must aim past a floor to steer onto it.
        for metric, floor in campaign.floors.items():
            miss = floor - campaign.estimate(found, metric)
            self._margins[metric] = max(0.0, 0.9 * self._margins[metric] + 0.7 * miss)
        return True

    def _judge(self, recipe: Recipe, standing: tuple[float, ...]) -> None:
        """The score to beat sinks a little with each failure, so that one lucky run does not end the tuning."""
        if standing >= self._standing:
            self.recipe, self._standing = recipe, standing
        else:
            deficit, value, lightest = self._standing
            lowered = value - _FORGETTING * max(0.0, self.campaign.prices.bound - value)
            self._standing = (deficit, lowered if value - lowered > self.campaign.least_gain else value, lightest)

    def _run(self, recipe: Recipe, width: float, deadline: Deadline) -> Layout | None:
        campaign = self.campaign
        toll_in_stations = recipe.toll(campaign)
        toll = station_worth(campaign, campaign.prices) * toll_in_stations
        floors = {metric: floor + self._margins[metric] for metric, floor in campaign.floors.items()}
        objective, fill = steering_objective(campaign, recipe.toll_belief * toll), 1 - recipe.per_share / 2
        steering = campaign.relaxation.prices(objective, campaign.shape, floors, deadline, fill)
        steering = steering or campaign.prices
        toll = station_worth(campaign, steering) * toll_in_stations
        effort = Effort(
            max(1, round(width * (Recipe.steps / recipe.steps / recipe.dives) ** 0.5)), recipe.steps, recipe.dives
        )
        return search_freely(campaign, steering, toll, recipe, effort, deadline).layout

    def _lightest_load(self, layout: Layout) -> float:
        """Between lines of equal worth, the one nearest to losing a station shows the better recipe."""
        done = np.flatnonzero(layout.station != LEFT_IN)
        loads = np.bincount(layout.station[done], self.campaign.share[done, layout.action[done]])
        return float(loads[loads > 0].min(initial=1))
