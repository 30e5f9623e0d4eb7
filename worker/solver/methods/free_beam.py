"""Beam searches that may open a station of either zone at any point."""

from dataclasses import replace
from functools import partial

import numpy as np

from schemas.inputs.metric import Metric
from worker.solver.bounds.prices import Prices
from worker.solver.bounds.shape import Shape
from worker.solver.methods.beam_parameters import BeamParameters
from worker.solver.methods.beams import (
    Outcome,
    RankTerms,
    TaskOrder,
    exact_pruning,
    heuristic_pruning,
    new_guide,
    run_beam,
    with_refill_bound,
)
from worker.solver.methods.steering.base import BeamSetup
from worker.solver.methods.steering.registry import steering_for
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.arrays import HAZARDOUS, NEVER, ZONES
from worker.solver.problem.linear import Linear
from worker.solver.runtime.deadline import Deadline
from worker.solver.search import bits
from worker.solver.search.beam.layer import RANK
from worker.solver.search.beam.state import Effort

_CHOSEN = 0.3  # a task done this much in the relaxation counts as chosen


def first_parameters(subproblem: Subproblem) -> BeamParameters:
    steering = steering_for(subproblem)
    return BeamParameters(
        of_rules={name: value for each in steering for name, value in each.first_parameters().items()}
    )


def steering_objective(subproblem: Subproblem, parameters: BeamParameters) -> Linear:
    """The objective less the idle penalties, with a little profit so that ties go the way of the tie-break."""
    objective, profit = subproblem.objective, subproblem.linear[Metric.PROFIT]
    weight = 0.0 if objective is profit else 1e-3 * objective.magnitude / (profit.magnitude or 1)
    idle_penalty = subproblem.station_price(subproblem.prices) * parameters.idle_penalty(subproblem)
    objective = replace(
        objective,
        per_action=objective.per_action + weight * profit.per_action - parameters.penalty_in_selection * idle_penalty,
        per_position=objective.per_position + weight * profit.per_position,
        per_worker=objective.per_worker + weight * profit.per_worker,
        per_tool=objective.per_tool + weight * profit.per_tool,
        constant=0,
    )
    for steering in steering_for(subproblem):
        objective = steering.steer_selection(objective, parameters.of_rules)
    return objective


def greedy(subproblem: Subproblem, deadline: Deadline) -> None:
    """One quick pass, which needs no CBC. If it finds no plan, the rules' own fallbacks follow."""
    usual, prices = first_parameters(subproblem), subproblem.prices
    if not subproblem.is_over:
        search_freely(subproblem, prices, replace(usual, greed=0.1), Effort(1, 20, 1), deadline)
    for fallback in (each for steering in steering_for(subproblem) for each in steering.fallback_parameters()):
        if not (subproblem.is_over or subproblem.incumbent):
            search_freely(subproblem, prices, usual.with_rules(fallback), Effort(3, 20, 1), deadline)


def search_freely(
    subproblem: Subproblem,
    prices: Prices,
    parameters: BeamParameters,
    effort: Effort,
    deadline: Deadline,
    is_exact: bool = False,
    counts: Shape | None = None,
) -> Outcome:
    """`prices` steer it. An exact search looks only for plans that beat the incumbent; any other returns its best.

    With `counts`, which is a fixed shape whose zones are in no order, `prices` must be its own, and bound the search.
    """
    bounding = prices if counts else subproblem.prices
    backwards = parameters.backwards and subproblem.is_reversible
    setup = _plain_setup(subproblem, prices, parameters, backwards, deadline)
    for steering in steering_for(subproblem):
        steering.steer_beam(setup, is_exact)
    spec = setup.spec
    order = TaskOrder.by_priority(spec, np.where(spec.time < NEVER, setup.priority, -np.inf).max(axis=1), backwards)
    rank = RankTerms(setup.merit, setup.priority, setup.station_price, setup.prices)
    guide = new_guide(subproblem, order, np.array(ZONES), bounding, rank)
    if counts:
        guide = guide._replace(
            until=counts.most[-1], most_workers=counts.most[-1], most_hazardous=counts.most[HAZARDOUS]
        )
    guide = guide._replace(displaced_rank=setup.displaced_rank, exposed_rank=setup.exposed_rank)
    guide.opening[:, 0, RANK] += setup.lone_worker_rank
    if setup.tried_last.any():
        guide = guide._replace(tried_last=bits.pack(setup.tried_last[:, order.tasks]))
    if is_exact:
        guide = with_refill_bound(subproblem, order, guide, np.array(ZONES), bounding)
        return run_beam(subproblem, order, [guide], exact_pruning(subproblem, order, bounding), effort, deadline)

    pruning = heuristic_pruning(subproblem, order, subproblem.prices, setup.fills_up)
    if not setup.fills_both_sides:
        guide = guide._replace(opening=guide.opening[:, : subproblem.problem.max_workers].copy())
    guides = [guide]
    if setup.held_back:
        guides.insert(
            0, guide._replace(until=min(guide.until, subproblem.numbered_positions), held_back=setup.held_back)
        )
    return run_beam(subproblem, order, guides, pruning, effort, deadline)


def _plain_setup(
    subproblem: Subproblem, prices: Prices, parameters: BeamParameters, backwards: bool, deadline: Deadline
) -> BeamSetup:
    """A step's merit is its reduced cost, plus the idle penalty that it puts behind it and a reward for being early."""
    problem, possible, price = subproblem.problem, subproblem.possible, subproblem.station_price(prices)
    own_zone = problem.zone, np.arange(problem.size)
    is_chosen = (prices.chosen.sum(axis=(0, 2)) > _CHOSEN) | problem.required
    reduced = prices.worth[own_zone] - prices.best_worth[0, :, None]
    # The prices credit a task with a part of what its successors earn. If it is not chosen, they will not follow it.
    reduced = np.where(is_chosen[:, None], reduced, np.minimum(reduced, prices.own_worth[own_zone]))
    stake = np.where(problem.required, 4 * price * subproblem.share.max(axis=1), prices.best_worth[0].clip(0))
    early_reward = partial(parameters.early_reward, subproblem)
    early = np.where(is_chosen, price * early_reward(backwards) + parameters.greed * stake, 0)
    merit = np.where(possible, reduced, 0) + price * parameters.idle_penalty(subproblem) + early[:, None]
    merit = np.where(merit < 0, parameters.loss_weight * merit, merit)
    return BeamSetup(
        parameters=parameters.of_rules,
        prices=prices,
        station_price=price,
        is_chosen=is_chosen,
        stake=stake,
        early_reward=early_reward,
        deadline=deadline,
        merit=merit,
        priority=np.where(possible, merit + 0.1 * price * subproblem.share, -np.inf),
        displaced_rank=0.0,
        exposed_rank=0.0,
        lone_worker_rank=0.0,
        tried_last=np.zeros((problem.tools.count + len(problem.changeovers.tours.rest), problem.size), bool),
        spec=subproblem.beam_spec,
        fills_up=is_chosen,
    )
