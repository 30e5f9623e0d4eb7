"""Turns an aim and its prices into what steers a beam search."""

import numpy as np

from schemas.metrics import Metric
from worker.solver.aim import Aim
from worker.solver.bounds.relaxation import Prices, Relaxation
from worker.solver.problem import NEVER, ZONES, Floats, Ints
from worker.solver.search.layer import BOUND, MASS, PROFIT, RANK
from worker.solver.search.state import Guide, sums_table

_SUM_OF = {Metric.PROFIT: PROFIT, Metric.RECYCLED: MASS}


def guide_for(
    relaxation: Relaxation, aim: Aim, valid: Prices, steering: Prices, rng: np.random.Generator
) -> tuple[Ints, Guide]:
    """The tasks in the order to try them, and the guide in that order.

    A line is ranked by the worth it has lost against the relaxation, plus a bonus for the awkward
    tasks it has placed: long ones and hazardous ones. Without it they would all be left for last.
    """
    problem, possible = relaxation.problem, relaxation.possible
    capacity = max(1, relaxation.capacity)
    station_worth = -steering.blend.per_station or 1e-3 * steering.blend.magnitude / problem.size or 1.0
    share = relaxation.time / capacity
    bonus = station_worth * (rng.uniform(0, 0.3) * share**2 + rng.uniform(0, 0.3) * problem.zone[:, None])

    step, opening, idle = sums_table(possible.shape), sums_table((len(ZONES),)), sums_table((len(ZONES),))
    step[..., RANK] = np.where(possible, _loss(steering) + bonus, 0)
    step[..., BOUND] = np.where(possible, _loss(valid), 0)
    idle[:, RANK], idle[:, BOUND] = -station_worth / capacity, -valid.tick
    objective, floor = sums_table(()), sums_table(())
    for metric, which in _SUM_OF.items():
        linear = problem.linear[metric]
        scale = linear.magnitude or 1.0
        if metric is aim.metric or metric in aim.keep or metric is Metric.PROFIT:
            step[..., which], opening[:, which] = linear.per_action / scale, linear.per_station / scale
        objective[which] = scale * (metric is aim.metric)
        floor[which] = (float(aim.keep[metric]) - linear.constant) / scale - 1e-13 if metric in aim.keep else -np.inf

    gain = np.where(possible, problem.linear[Metric.PROFIT].per_action, -np.inf).max(axis=1)
    harmless = problem.required | (gain >= 0) | (Metric.PROFIT not in (aim.metric, *aim.keep))
    rank = np.where(possible, step[..., RANK], -np.inf)
    tasks = np.flatnonzero(possible.any(axis=1))
    tasks = tasks[np.argsort(-rank.max(axis=1)[tasks], kind="stable")]
    return tasks, Guide(
        step=step[tasks],
        opening=opening,
        idle=idle,
        bound=valid.bound - problem.linear[aim.metric].constant,
        preferred_action=rank.argmax(axis=1)[tasks],
        sure_time=np.where(harmless, relaxation.time.max(axis=1), NEVER)[tasks],
        objective=objective,
        objective_per_station=-1.0 if aim.metric is Metric.STATIONS else 0.0,
        floor=floor,
        most_stations=problem.most_stations(aim.keep),
    )


def _loss(prices: Prices) -> Floats:
    """By task and action, as a number that is 0 at best."""
    return prices.reduced - prices.claim[:, None]
