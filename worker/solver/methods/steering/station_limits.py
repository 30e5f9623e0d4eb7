"""How soon each task is needed, if the chosen tasks are to be in time for their latest stations."""

from functools import partial

import numpy as np

from schemas.inputs.precedence import working_order
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.arrays import ANY_STATION, NEVER, Flags, Floats
from worker.solver.search.graph import GraphSpec

_SLIVER = 0.01  # of a station
_HORIZON = 20  # stations: on a longer line, being due a station sooner still counts as much


def urgency(subproblem: Subproblem, spec: GraphSpec, is_chosen: Flags) -> Floats:
    """By task: more the sooner it is needed, and 0 where nothing presses.

    Of its OR predecessors, a task presses one that is to be done anyway, if it can.
    """
    is_possible = spec.time.min(axis=1) < NEVER
    after_all, after_any = ({task: list[int]() for task in np.flatnonzero(is_possible).tolist()} for _ in range(2))
    for lists, pairs in ((after_all, spec.after_all), (after_any, spec.after_any)):
        for task, earlier in pairs[is_possible[pairs[:, 0]]].tolist():
            lists[task].append(earlier)
    order = working_order(after_all, after_any)
    turn = dict(zip(order, range(len(order)), strict=True))

    has_limit = is_chosen & (spec.latest < ANY_STATION)
    share, zone = subproblem.share.max(axis=1), subproblem.problem.zone.tolist()
    ends_by, lasts = np.where(has_limit, spec.latest + 1.0, np.inf).tolist(), share.tolist()
    is_essential, earliest = subproblem.problem.essential.tolist(), spec.earliest.tolist()

    def reluctance(option: int, task: int) -> tuple[bool, bool, float]:
        comes_too_late = turn.get(option, np.inf) > turn[task] and ends_by[option] > ends_by[task]
        return comes_too_late or earliest[option] >= ends_by[task], not is_essential[option], ends_by[option]

    for task in reversed(order):
        if ends_by[task] < np.inf:
            for earlier in after_all[task] + sorted(after_any[task], key=partial(reluctance, task=task))[:1]:
                in_time = ends_by[task] - lasts[task] - (zone[earlier] != zone[task])
                ends_by[earlier] = min(ends_by[earlier], max(in_time, earliest[earlier] + _SLIVER))
    is_pressed = np.isfinite(ends_by)
    last = max(1.0, float(np.where(is_pressed, ends_by, 0).max()))
    soon: Floats = np.where(is_pressed, 1.2 * last - np.array(ends_by).clip(0, last), 0) / min(last, _HORIZON)
    return soon
