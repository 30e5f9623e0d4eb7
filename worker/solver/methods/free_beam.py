"""Beam searches that are free to open either kind of station at any point."""

from dataclasses import replace

import numpy as np

from schemas.inputs.metric import Metric
from worker.solver.bounds.prices import Prices
from worker.solver.methods.beam_parameters import BeamParameters
from worker.solver.methods.beams import TaskOrder, base_tables, finish, finish_to_prove, run_beam
from worker.solver.methods.steering.groups import bundle
from worker.solver.methods.steering.station_limits import urgency
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.arrays import LEFT_IN, NEVER, Floats, Ints
from worker.solver.problem.linear import Linear
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.beam.beam_search import Outcome
from worker.solver.search.beam.layer import BOUND, RANK, SPARE
from worker.solver.search.beam.state import Effort, Guide, carry_table

_CHOSEN = 0.3  # a task done this much in the relaxation counts as chosen


def station_price(subproblem: Subproblem, prices: Prices) -> float:
    """The price of a station; where they are free, a small one, so that loads still fill up."""
    usual_gain = float(np.abs(subproblem.objective.per_action).mean())
    return max(float(prices.station.max()), -subproblem.objective.per_station, 0.01 * usual_gain) or 1.0


def steering_objective(subproblem: Subproblem, idle_penalty: Floats) -> Linear:
    """The aim's metric less the idle penalties, with a little profit so that ties go the way of the tie-break."""
    objective, profit = subproblem.objective, subproblem.linear[Metric.PROFIT]
    lean = 0.0 if objective is profit else 1e-3 * objective.magnitude / (profit.magnitude or 1)
    return replace(
        objective,
        per_action=objective.per_action + lean * profit.per_action - idle_penalty,
        per_station=objective.per_station + lean * profit.per_station,
        constant=0,
    )


def search_freely(
    subproblem: Subproblem,
    steering: Prices,
    idle_penalty: Floats,
    parameters: BeamParameters,
    effort: Effort,
    deadline: Deadline,
    to_prove: bool = False,
) -> Outcome:
    """To prove, it looks only for lines that beat the incumbent; otherwise it returns its best, however poor."""
    problem, valid, possible = subproblem.problem, subproblem.prices, subproblem.possible
    backwards = parameters.backwards and subproblem.network.is_reversible and not subproblem.counts_moves
    own_zone = problem.zone, np.arange(problem.size)
    worth = station_price(subproblem, steering)

    # Prices pass worth back to predecessors. An unchosen task must not be flattered by that.
    is_chosen = (steering.chosen.sum(axis=(0, 2)) > _CHOSEN) | problem.required
    loss = steering.worth[own_zone] - steering.claims[0, :, None]
    loss = np.where(is_chosen[:, None], loss, np.minimum(loss, steering.own_worth[own_zone]))
    urge = np.where(problem.required, 4 * worth * subproblem.share.max(axis=1), steering.claims[0].clip(0))
    early = is_chosen * (worth * parameters.head_start(subproblem, backwards) + parameters.greed * urge)
    merit = np.where(possible, loss, 0) + idle_penalty + early[:, None]
    merit = np.where(merit < 0, parameters.loss_aversion * merit, merit)

    spec, is_glued = subproblem.spec, np.zeros(problem.size, bool)
    priority = np.where(possible, merit + 0.1 * worth * subproblem.share, -np.inf)
    if problem.rules.together and not to_prove:
        wish = np.where(is_chosen, urge + worth * 0.01, 0)
        spec, is_glued = bundle(subproblem, wish, priority.argmax(axis=1), parameters, deadline)
    if problem.rules.has_windows:
        soon = worth * parameters.hurry * urgency(subproblem, spec, is_chosen)[:, None]
        share, is_pinned = subproblem.share.max(axis=1), is_chosen & (spec.earliest == spec.latest)
        hurry = soon * (share + share.mean())[:, None] + worth * parameters.hurry * is_pinned[:, None]
        merit, priority = merit + hurry, priority + (soon if parameters.by_due_date else hurry)
        if parameters.haste:
            priority[(soon > 0) & (spec.time > spec.time.min(axis=1, keepdims=True))] = -np.inf
    if problem.rules.has_windows and not to_prove:
        insists = is_chosen & (subproblem.network.reach(False).descendants >= parameters.insisting)
        spec = spec._replace(due=np.where(insists, np.minimum(spec.due, spec.latest), spec.due))
    order, preferred = np.where(is_glued, np.inf, priority.max(axis=1)), priority.argmax(axis=1)
    if subproblem.counts_moves:
        order, preferred = _as_done_today(subproblem, order, preferred)
    task_order = TaskOrder.by_priority(spec, order, backwards)
    tasks = task_order.tasks

    step, opening = base_tables(subproblem)
    step[..., RANK], opening[:, RANK] = merit + worth * subproblem.share, -worth
    step[..., BOUND] = np.where(possible, valid.worth[own_zone] - valid.claims[0, :, None], 0)
    step[..., SPARE], opening[:, SPARE] = -valid.space[own_zone], valid.station
    loyalty = 0.0
    if subproblem.counts_moves:
        loyalty = parameters.loyalty * (worth + float(np.abs(merit).mean()))
        step[..., RANK] += loyalty * (problem.station_today != LEFT_IN)
    guide = Guide(
        subproblem.most_stations,
        np.ones(2, bool),
        carry_table(0),
        opening,
        step[tasks],
        preferred[tasks],
        -2.0 * loyalty,
    )
    if to_prove:
        return run_beam(subproblem, task_order, [guide], finish_to_prove(subproblem, tasks, valid), effort, deadline)

    sure_time = np.where(
        is_chosen & (not subproblem.counts_moves), np.where(spec.time < NEVER, spec.time, 0).max(axis=1), NEVER
    )
    guides = [guide]
    if (
        parameters.thinning and subproblem.numbered_stations
    ):  # to have tasks left for every station up to the last pinned one
        until = min(guide.until, subproblem.numbered_stations)
        guides.insert(0, guide._replace(until=until, held_back=int(parameters.thinning * subproblem.capacity)))
    ending = finish(subproblem, tasks, valid, np.where(is_glued, 0, sure_time))
    return run_beam(subproblem, task_order, guides, ending, effort, deadline)


def _as_done_today(subproblem: Subproblem, order: Floats, preferred: Ints) -> tuple[Floats, Ints]:
    """The tasks of the current plan come first, station by station, and with their actions."""
    station_today = subproblem.problem.station_today
    is_done = station_today.max(axis=1) != LEFT_IN
    ahead = np.abs(order[np.isfinite(order)]).max(initial=0) + 1
    today = ahead * (1 + station_today.max() - station_today.max(axis=1))
    return np.where(is_done & np.isfinite(order), today, order), np.where(
        is_done, station_today.argmax(axis=1), preferred
    )


def greedy(subproblem: Subproblem, deadline: Deadline) -> None:
    """One quick pass, which needs no CBC. If station limits defeat it, hastier and thinner ones follow."""
    trials = [BeamParameters(greed=0.1)]
    if subproblem.problem.rules.has_windows:
        trials += [
            BeamParameters(hurry=30, by_due_date=True, haste=True, thinning=thinning) for thinning in (0, 0.25, 0.5, 1)
        ]
    for parameters in trials:
        if subproblem.is_over or (parameters.haste and subproblem.incumbent):
            return
        idle_penalty = station_price(subproblem, subproblem.prices) * parameters.idle_penalty(subproblem)
        search_freely(
            subproblem, subproblem.prices, idle_penalty, parameters, Effort(1 + 2 * parameters.haste, 20, 1), deadline
        )
