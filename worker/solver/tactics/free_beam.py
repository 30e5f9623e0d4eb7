"""Beam searches that are free to open either kind of station at any point."""

import numpy as np

from schemas.metrics import Metric
from worker.solver.bounds.prices import Prices
from worker.solver.deadline import Deadline
from worker.solver.linear import Linear
from worker.solver.problem import Floats
from worker.solver.search.beam import Outcome
from worker.solver.search.layer import BOUND, RANK, SPARE
from worker.solver.search.state import Effort, Guide, sums_table
from worker.solver.tactics.campaign import Campaign
from worker.solver.tactics.recipe import Recipe

_CHOSEN = 0.3  # a task done this much in the relaxation counts as chosen


def station_worth(campaign: Campaign, prices: Prices) -> float:
    """The price of a station; where they are free, a small one, so that loads still fill up."""
    usual_gain = float(np.abs(campaign.objective.per_action).mean())
    return max(float(prices.station.max()), -campaign.objective.per_station, 0.01 * usual_gain) or 1.0


def steering_objective(campaign: Campaign, toll: Floats) -> Linear:
    """The aim's metric less the tolls, with a little profit so that ties go the way of the tie-break."""
    objective, profit = campaign.objective, campaign.linear[Metric.PROFIT]
    lean = 0.0 if objective is profit else 1e-3 * objective.magnitude / (profit.magnitude or 1)
    return Linear(
        objective.per_action + lean * profit.per_action - toll, objective.per_station + lean * profit.per_station, 0
    )


def search_freely(
    campaign: Campaign,
    steering: Prices,
    toll: Floats,
    recipe: Recipe,
    effort: Effort,
    deadline: Deadline,
    to_prove: bool = False,
) -> Outcome:
    """To prove, it looks only for lines that beat the leader; otherwise it returns its best, however poor."""
    problem, valid, possible = campaign.problem, campaign.prices, campaign.possible
    backwards = recipe.backwards and campaign.network.is_reversible
    own_zone = problem.zone, np.arange(problem.size)
    worth = station_worth(campaign, steering)

    # Prices pass worth back to predecessors. An unchosen task must not be flattered by that.
    is_chosen = (steering.chosen.sum(axis=(0, 2)) > _CHOSEN) | problem.required
    loss = steering.worth[own_zone] - steering.claims[0, :, None]
    loss = np.where(is_chosen[:, None], loss, np.minimum(loss, steering.own_worth[own_zone]))
    urge = np.where(problem.required, 4 * worth * campaign.share.max(axis=1), steering.claims[0].clip(0))
    early = is_chosen * (worth * recipe.head_start(campaign, backwards) + recipe.greed * urge)
    merit = np.where(possible, loss, 0) + toll + early[:, None]
    merit = np.where(merit < 0, recipe.loss_aversion * merit, merit)

    step, opening = campaign.base_tables()
    step[..., RANK], opening[:, RANK] = merit + worth * campaign.share, -worth
    step[..., BOUND] = np.where(possible, valid.worth[own_zone] - valid.claims[0, :, None], 0)
    step[..., SPARE], opening[:, SPARE] = -valid.space[own_zone], valid.station
    priority = np.where(possible, merit + 0.1 * worth * campaign.share, -np.inf)
    tasks = campaign.in_order(priority.max(axis=1))
    guide = Guide(
        campaign.most_stations,
        np.ones(2, bool),
        sums_table((0, 2)),
        opening,
        step[tasks],
        priority.argmax(axis=1)[tasks],
    )
    if to_prove:
        finish = campaign.finish(tasks, valid, campaign.surely_wanted(valid), campaign.cutoff)
    else:
        finish = campaign.finish(tasks, valid, is_chosen, -np.inf)
    return campaign.beam(tasks, [guide], finish, effort, deadline, backwards)


def greedy(campaign: Campaign, deadline: Deadline) -> None:
    """One quick pass, which needs no CBC."""
    recipe = Recipe(greed=0.1)
    toll = station_worth(campaign, campaign.prices) * recipe.toll(campaign)
    search_freely(campaign, campaign.prices, toll, recipe, Effort(1, 20, 1), deadline)
