"""What every beam search of a subproblem has in common."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from worker.solver.bounds.prices import Prices
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.arrays import NEVER, Floats, Ints, PlanArrays
from worker.solver.problem.properties import Property
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.beam.beam_search import Outcome, beam_search
from worker.solver.search.beam.layer import BOUND, RANK, SCORED, SPARE
from worker.solver.search.beam.state import Effort, Guide, Pruning, carry_table
from worker.solver.search.graph_builder import GraphSpec

_MOST_STEPS = 2_000_000  # in one dive, during which the clock is not read


class TaskOrder(NamedTuple):
    """What a beam may place: the tasks in the order that it tries them, and how they are linked."""

    tasks: Ints
    spec: GraphSpec
    backwards: bool = False

    @classmethod
    def by_priority(cls, spec: GraphSpec, priority: Floats, backwards: bool = False) -> "TaskOrder":
        tasks = np.flatnonzero(spec.is_possible)
        return cls(tasks[np.argsort(-priority[tasks], kind="stable")], spec, backwards)


def new_guide(
    subproblem: Subproblem,
    order: TaskOrder,
    segments: Ints,
    merit: Floats,
    priority: Floats,
    prices: Prices,
    idle_price: float,
) -> Guide:
    """A guide for any number of stations of either zone.

    `segments` says by zone which segment of the prices a station is in. A partial plan's bound falls by each step's
    reduced cost. Its rank is the sum of its steps' `merit`, less the price of its idle time.
    """
    scoring, tasks = subproblem.scoring, order.tasks
    own = segments[subproblem.problem.zone[tasks]], tasks
    step = np.zeros((len(tasks), merit.shape[1], SCORED + len(scoring.start)))
    opening = np.zeros((len(segments), step.shape[-1]))
    step[..., RANK], opening[:, RANK] = merit[tasks] + idle_price * subproblem.share[tasks], -idle_price
    step[..., BOUND] = prices.worth[own] - prices.best_worth[segments.min(), tasks, None]
    step[..., SPARE], opening[:, SPARE] = -prices.space[own], prices.station[segments]
    step[..., SCORED:], opening[:, SCORED:] = scoring.step[tasks], scoring.per_station
    action_order = np.argsort(np.where(order.spec.time < NEVER, -priority, np.nan)[tasks], axis=1, kind="stable")
    return Guide(subproblem.most_stations, np.ones(len(segments), bool), carry_table(0), opening, step, action_order)


def exact_pruning(subproblem: Subproblem, tasks: Ints, prices: Prices) -> Pruning:
    """Looks only for plans that beat the incumbent, and skips a load only where another is surely as good.

    That is the maximal load rule. It holds for a ready task that every better plan does, or that harms no sum. It
    does not hold for a member of a group, nor at a station whose number matters, since a later one might be emptied.
    """
    problem = subproblem.problem
    scores = (subproblem.linear[each] for each in (subproblem.aim.metric, *subproblem.floors))
    gains = (term.per_action >= 0 for score in scores for term in score.parts or [score])
    is_harmless = np.logical_and.reduce([subproblem.possible, *gains]).any(axis=1)
    is_indispensable = problem.essential | (prices.bound - prices.best_worth[0] < subproblem.cutoff)
    fills_up = (is_harmless | is_indispensable) & ~problem.rules.is_grouped
    fills_up &= Property.EARLIER_IS_ALLOWED in problem.properties
    pruning = heuristic_pruning(subproblem, tasks, prices, np.where(fills_up, subproblem.time.max(axis=1), NEVER))
    return pruning._replace(cutoff=subproblem.cutoff, maximal_from=subproblem.numbered_stations)


def heuristic_pruning(subproblem: Subproblem, tasks: Ints, prices: Prices, maximal_time: Ints) -> Pruning:
    """It has no cutoff at the start, so the search returns the best plan that it meets, however poor."""
    scoring = subproblem.scoring.of_tasks(tasks)
    return Pruning(scoring, maximal_time[tasks], 0, prices.bound, -np.inf, subproblem.least_gain)


def run_beam(
    subproblem: Subproblem,
    order: TaskOrder,
    guides: Iterable[Guide],
    pruning: Pruning,
    effort: Effort,
    deadline: Deadline,
) -> Outcome:
    """Offers what it finds. The outcome is exhaustive only if the checker agrees about the floors."""
    problem, tasks = subproblem.problem, order.tasks
    if not len(tasks) or np.count_nonzero(problem.essential[tasks]) < problem.essential.sum():
        return Outcome(None, is_exhaustive=False)
    graph = subproblem.graphs.graph(tasks, order.spec, subproblem.capacity, order.backwards)
    effort = Effort(min(effort.width, subproblem.widest), min(effort.steps, _MOST_STEPS), effort.dives)
    found, is_exhaustive = beam_search(graph, guides, pruning, effort, subproblem.seed(), deadline)
    is_exhaustive &= Property.STATE_IS_THE_TASK_SET in problem.properties
    if found is None:
        return Outcome(None, is_exhaustive)
    arrays = problem.empty_plan()
    arrays.station[tasks] = len(tasks) + 1 - found.station if order.backwards else found.station
    arrays.action[tasks] = found.action
    subproblem.offer_if_better(arrays)
    return Outcome(arrays, is_exhaustive and _is_accounted_for(subproblem, arrays))


def _is_accounted_for(subproblem: Subproblem, arrays: PlanArrays) -> bool:
    """False for a plan that keeps the floors in floating point, but misses one by a hair."""
    (deficit, value), achieved = subproblem.standing(arrays), subproblem.achieved
    return (
        bool(deficit)
        or value <= subproblem.cutoff
        or (achieved is not None and value <= achieved + subproblem.least_gain)
    )
