"""From the pairs that a solution puts in order, to the turns of a plan."""

import numpy as np

from schemas.inputs.precedence import working_order
from worker.solver.problem.arrays import LEFT_IN, PlanArrays
from worker.solver.problem.problem import Problem


def with_turns(problem: Problem, arrays: PlanArrays, before: list[tuple[int, ...]]) -> PlanArrays:
    """Puts the tasks in one order that keeps their links, and each of these pairs that shares a station."""
    done, stop = np.flatnonzero(arrays.station != LEFT_IN).tolist(), problem.stops(arrays)
    after_all = {task: list(problem.after_all[task]) for task in done}
    for earlier, task, *_ in before:
        if arrays.station[earlier] == arrays.station[task] != LEFT_IN:
            after_all[task].append(earlier)
    or_lists = {
        task: [[each for each in options if stop[each] <= stop[task]] for options in problem.or_lists[task]]
        for task in done
    }
    order = working_order(after_all, or_lists)
    arrays.turn[order] = np.arange(len(order))
    return arrays
