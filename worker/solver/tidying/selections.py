"""Other choices of tasks and actions that are worth exactly as much as a plan's own."""

from collections.abc import Iterator, Mapping

import numpy as np

from schemas.inputs.metric import Metric
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.arrays import LEFT_IN, Floats, Ints, PlanArrays
from worker.solver.search.smoothing import as_set

_MOST_KEPT = 4_000


def equal_selections(
    subproblem: Subproblem, own: PlanArrays, stations: int, values: Mapping[Metric, float]
) -> Iterator[tuple[Ints, Floats]]:
    """Each task's action or LEFT_IN, and by metric what is then left to spend on tools and on displaced steps.

    The most work comes first, unless tools count: many more choices then pass, so the nearest come first.
    `values` are signed. It decides one task after another, breadth first, and drops a partial choice that can no longer
    end on the values or fit the stations. If too many are left, those nearest to the plan's own stay.
    """
    problem, linears = subproblem.problem, [subproblem.pool.coefficients.linear(metric) for metric in values]
    own_choice = np.where(own.station == LEFT_IN, LEFT_IN, own.action)
    is_open = np.column_stack([~problem.essential, subproblem.possible])
    gains = np.pad(np.stack([each.per_action for each in linears], axis=-1), ((0, 0), (1, 0), (0, 0)))
    most_to_come = _still_to_come(np.where(is_open[..., None], gains, -np.inf).max(axis=1))
    least_to_come = _still_to_come(np.where(is_open[..., None], gains, np.inf).min(axis=1))
    least_to_come += [each.displaced * problem.size + each.per_tool.sum() * stations for each in linears]
    tolerance = np.array([each.tolerance for each in linears])

    surplus = np.array([[each.constant + each.per_worker_at_best * stations for each in linears]]) - list(
        values.values()
    )
    done, distance = np.zeros((2, 1), np.int64)
    choices = np.full((1, problem.size), LEFT_IN, np.int8)
    work = np.zeros((1, 2), np.int64)
    for task in range(problem.size):
        rows, option = np.nonzero(np.broadcast_to(is_open[task], (len(done), is_open.shape[1])))
        choice, needed = option + LEFT_IN, as_set(problem.after_all[task])
        rivals = as_set([rival for tasks in problem.alternatives.exclusive if task in tasks for rival in tasks])
        # Members of an OR list with higher numbers are still undecided.
        or_lists = [as_set(options) for options in problem.or_lists[task] if max(options) < task]
        is_done = choice != LEFT_IN
        surplus, work, done = surplus[rows] + gains[task, option], work[rows], done[rows]
        work[:, problem.zone[task]] += np.where(is_done, subproblem.time[task, choice], 0)
        distance = distance[rows] + (choice != own_choice[task])
        [kept] = np.nonzero(
            (~is_done | np.all([done & (needed | rivals) == needed, *(done & each != 0 for each in or_lists)], axis=0))
            & ((surplus + most_to_come[task] >= -tolerance) & (surplus + least_to_come[task] <= tolerance)).all(axis=1)
            & ((-(-work // max(1, subproblem.capacity))).sum(axis=1) <= stations)
        )
        kept = kept[np.argsort(distance[kept], kind="stable")[:_MOST_KEPT]]
        done, choices = (done | is_done << task)[kept], choices[rows[kept]]
        choices[:, task] = choice[kept]
        surplus, work, distance = surplus[kept], work[kept], distance[kept]

    has_tools = any(each.per_tool.any() for each in linears)
    for row in np.lexsort((-work.sum(axis=1), np.where(has_tools, distance, 0))):
        if problem.alternatives.is_a_complete_route(choices[row] != LEFT_IN):
            yield choices[row].astype(np.int64), surplus[row] + tolerance


def _still_to_come(by_task: Floats) -> Floats:
    """By task: the sum over the later ones."""
    return np.vstack([np.cumsum(by_task[:0:-1], axis=0)[::-1], np.zeros(by_task.shape[1])])
