"""Beam searches that are free to open either kind of station at any point."""

from dataclasses import replace

import numpy as np

from schemas.inputs.metric import Metric
from worker.solver.bounds.prices import Prices
from worker.solver.deadline import Deadline
from worker.solver.linear import Linear
from worker.solver.problem import LEFT_IN, NEVER, Floats, Ints
from worker.solver.search.beam import Outcome
from worker.solver.search.layer import BOUND, RANK, SPARE
from worker.solver.search.state import Effort, Guide, carry_table
from worker.solver.tactics.beams import Course, base_tables, finish, finish_to_prove, run_beam
from worker.solver.tactics.bundles import bundle
from worker.solver.tactics.campaign import Campaign
from worker.solver.tactics.recipe import Recipe
from worker.solver.tactics.urgency import urgency

_CHOSEN = 0.3  # a task done this much in the relaxation counts as chosen


def station_worth(campaign: Campaign, prices: Prices) -> float:
    """The price of a station; where they are free, a small one, so that loads still fill up."""
    usual_gain = float(np.abs(campaign.objective.per_action).mean())
    return max(float(prices.station.max()), -campaign.objective.per_station, 0.01 * usual_gain) or 1.0


def steering_objective(campaign: Campaign, toll: Floats) -> Linear:
    """The aim's metric less the tolls, with a little profit so that ties go the way of the tie-break."""
    objective, profit = campaign.objective, campaign.linear[Metric.PROFIT]
    lean = 0.0 if objective is profit else 1e-3 * objective.magnitude / (profit.magnitude or 1)
    return replace(
        objective,
        per_action=objective.per_action + lean * profit.per_action - toll,
        per_station=objective.per_station + lean * profit.per_station,
        constant=0,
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
    backwards = recipe.backwards and campaign.network.is_reversible and not campaign.counts_moves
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

    wiring, is_glued = campaign.wiring, np.zeros(problem.size, bool)
    priority = np.where(possible, merit + 0.1 * worth * campaign.share, -np.inf)
    if problem.rules.together and not to_prove:
        wish = np.where(is_chosen, urge + worth * 0.01, 0)
        wiring, is_glued = bundle(campaign, wish, priority.argmax(axis=1), recipe, deadline)
    if problem.rules.has_windows:
        soon = worth * recipe.hurry * urgency(campaign, wiring, is_chosen)[:, None]
        share, is_pinned = campaign.share.max(axis=1), is_chosen & (wiring.earliest == wiring.latest)
        hurry = soon * (share + share.mean())[:, None] + worth * recipe.hurry * is_pinned[:, None]
        merit, priority = merit + hurry, priority + (soon if recipe.by_due_date else hurry)
        if recipe.haste:
            priority[(soon > 0) & (wiring.time > wiring.time.min(axis=1, keepdims=True))] = -np.inf
    if problem.rules.has_windows and not to_prove:
        insists = is_chosen & (campaign.network.reach(False).descendants >= recipe.insisting)
        wiring = wiring._replace(due=np.where(insists, np.minimum(wiring.due, wiring.latest), wiring.due))
    order, preferred = np.where(is_glued, np.inf, priority.max(axis=1)), priority.argmax(axis=1)
    if campaign.counts_moves:
        order, preferred = _as_done_today(campaign, order, preferred)
    course = Course.by_priority(wiring, order, backwards)
    tasks = course.tasks

    step, opening = base_tables(campaign)
    step[..., RANK], opening[:, RANK] = merit + worth * campaign.share, -worth
    step[..., BOUND] = np.where(possible, valid.worth[own_zone] - valid.claims[0, :, None], 0)
    step[..., SPARE], opening[:, SPARE] = -valid.space[own_zone], valid.station
    loyalty = 0.0
    if campaign.counts_moves:
        loyalty = recipe.loyalty * (worth + float(np.abs(merit).mean()))
        step[..., RANK] += loyalty * (problem.home != LEFT_IN)
    guide = Guide(
        campaign.most_stations, np.ones(2, bool), carry_table(0), opening, step[tasks], preferred[tasks], -2.0 * loyalty
    )
    if to_prove:
        return run_beam(campaign, course, [guide], finish_to_prove(campaign, tasks, valid), effort, deadline)

    sure_time = np.where(
        is_chosen & (not campaign.counts_moves), np.where(wiring.time < NEVER, wiring.time, 0).max(axis=1), NEVER
    )
    guides = [guide]
    if recipe.thinning and campaign.numbered_stations:  # to have tasks left for every station up to the last pinned one
        until = min(guide.until, campaign.numbered_stations)
        guides.insert(0, guide._replace(until=until, held_back=int(recipe.thinning * campaign.capacity)))
    ending = finish(campaign, tasks, valid, np.where(is_glued, 0, sure_time))
    return run_beam(campaign, course, guides, ending, effort, deadline)


def _as_done_today(campaign: Campaign, order: Floats, preferred: Ints) -> tuple[Floats, Ints]:
    """The tasks of the current plan come first, station by station, and with their actions."""
    home = campaign.problem.home
    is_done = home.max(axis=1) != LEFT_IN
    ahead = np.abs(order[np.isfinite(order)]).max(initial=0) + 1
    today = ahead * (1 + home.max() - home.max(axis=1))
    return np.where(is_done & np.isfinite(order), today, order), np.where(is_done, home.argmax(axis=1), preferred)


def greedy(campaign: Campaign, deadline: Deadline) -> None:
    """One quick pass, which needs no CBC. If station limits defeat it, hastier and thinner ones follow."""
    recipes = [Recipe(greed=0.1)]
    if campaign.problem.rules.has_windows:
        recipes += [Recipe(hurry=30, by_due_date=True, haste=True, thinning=thinning) for thinning in (0, 0.25, 0.5, 1)]
    for recipe in recipes:
        if campaign.is_over or (recipe.haste and campaign.leader):
            return
        toll = station_worth(campaign, campaign.prices) * recipe.toll(campaign)
        search_freely(campaign, campaign.prices, toll, recipe, Effort(1 + 2 * recipe.haste, 20, 1), deadline)
