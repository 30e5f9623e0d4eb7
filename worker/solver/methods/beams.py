"""What every beam search of a subproblem has in common."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from worker.solver.aims.aim import Criterion
from worker.solver.bounds.prices import Prices
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.arrays import NEVER, Floats, Ints, PlanArrays
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.beam.beam_search import Outcome, beam_search
from worker.solver.search.beam.layer import SCORED
from worker.solver.search.beam.state import Effort, Finish, Guide
from worker.solver.search.graph import GraphSpec

_MOST_STEPS = 2_000_000  # in one dive, during which the clock is not read


class TaskOrder(NamedTuple):
    """What a beam may place: the tasks in the order it tries them, and how they are linked."""

    tasks: Ints
    spec: GraphSpec
    backwards: bool = False

    @classmethod
    def by_priority(cls, spec: GraphSpec, priority: Floats, backwards: bool = False) -> "TaskOrder":
        tasks = np.flatnonzero(spec.time.min(axis=1) < NEVER)
        return cls(tasks[np.argsort(-priority[tasks], kind="stable")], spec, backwards)


def base_tables(subproblem: Subproblem) -> tuple[Floats, Floats]:
    """A guide's `step` and `opening`, with the scored sums filled in."""
    scoring = subproblem.scoring
    step, opening = (
        np.zeros((*subproblem.possible.shape, SCORED + len(scoring.start))),
        np.zeros((2, SCORED + len(scoring.start))),
    )
    step[..., SCORED:], opening[:, SCORED:] = scoring.step, scoring.per_station
    return step, opening


def finish_to_prove(subproblem: Subproblem, tasks: Ints, prices: Prices) -> Finish:
    """Looks only for lines that beat the incumbent, and skips a load only where another is surely as good.

    That is where a ready task fits which every better plan does, or which harms no sum. Doing it now
    can empty a later station, or part it from its group.
    """
    matters = (term for each in (subproblem.aim.metric, *subproblem.floors) for term in _terms(subproblem, each))
    is_harmless = np.logical_and.reduce([subproblem.possible, *(term >= 0 for term in matters)]).any(axis=1)
    is_indispensable = subproblem.problem.essential | (prices.bound - prices.claims[0] < subproblem.cutoff)
    is_sure = (is_harmless | is_indispensable) & ~subproblem.problem.rules.is_grouped
    sure_time = np.where(is_sure, subproblem.time.max(axis=1), NEVER)
    return finish(subproblem, tasks, prices, sure_time)._replace(
        cutoff=subproblem.cutoff, sure_from=subproblem.numbered_stations
    )


def _terms(subproblem: Subproblem, criterion: Criterion) -> list[Floats]:
    linear = subproblem.linear[criterion]
    return [term.per_action for term in linear.parts or [linear]]


def finish(subproblem: Subproblem, tasks: Ints, prices: Prices, sure_time: Ints) -> Finish:
    """Returns the best line that it meets, however poor."""
    return Finish(subproblem.scoring.of_tasks(tasks), sure_time[tasks], 0, prices.bound, -np.inf, subproblem.least_gain)


def run_beam(
    subproblem: Subproblem,
    order: TaskOrder,
    guides: Iterable[Guide],
    ending: Finish,
    effort: Effort,
    deadline: Deadline,
) -> Outcome:
    """Offers what it finds. The outcome is exhaustive only if the checker agrees about the floors."""
    tasks = order.tasks
    if not len(tasks) or np.count_nonzero(subproblem.problem.essential[tasks]) < subproblem.problem.essential.sum():
        return Outcome(None, is_exhaustive=False)
    graph = subproblem.network.graph(tasks, order.spec, subproblem.capacity, order.backwards)
    effort = Effort(min(effort.width, subproblem.widest), min(effort.steps, _MOST_STEPS), effort.dives)
    found, is_exhaustive = beam_search(graph, guides, ending, effort, subproblem.seed(), deadline)
    if found is None:
        return Outcome(None, is_exhaustive)
    arrays = subproblem.problem.empty_plan()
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
