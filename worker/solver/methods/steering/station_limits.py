"""Steering for `earliest_station` and `latest_station`: due dates, and stations that are kept light on purpose."""

from collections.abc import Mapping
from functools import partial
from typing import ClassVar

import numpy as np

from schemas.inputs.precedence import working_order
from worker.solver.methods.beam_parameters import Choices
from worker.solver.methods.steering.base import BeamSetup, Steering
from worker.solver.problem.arrays import ANY_STATION, Flags, Floats
from worker.solver.search.graph_builder import GraphSpec

_MANY_LIMITS = 0.25  # of the tasks have a latest station
_LEAST_SHARE = 0.01  # of a station
_HORIZON = 20  # stations: on a longer line, being due a station sooner still counts as much


class StationLimitSteering(Steering):
    choices: ClassVar[Choices] = {
        "haste_weight": [3, 0.1, 0.3, 1, 10, 30],
        # A chosen task with at least this share of all tasks after it must not miss its latest station.
        "binding_reach": [1, 0, 0, 0.005, 0.03, 0.2],
        "by_due_date": [False, True],  # tasks that are due are tried in that order alone, and not the largest first
        "quickest_action_first": [False, True],  # for tasks that are due
        # The share of a station that stays free, so that tasks are left for every station up to an earliest one.
        "held_back": [0, 0, 0, 0.03, 0.1, 0.2, 0.4, 0.7, 1],
    }

    @property
    def applies(self) -> bool:
        return self.problem.rules.has_windows

    @property
    def escapes_the_relaxation(self) -> bool:
        return True

    def first_parameters(self) -> Mapping[str, float]:
        has_many_limits = np.mean(self.problem.rules.latest < ANY_STATION) > _MANY_LIMITS
        return {**super().first_parameters(), "by_due_date": bool(has_many_limits)}

    def fallback_parameters(self) -> list[Mapping[str, float]]:
        hurried = {"haste_weight": 30, "by_due_date": True, "quickest_action_first": True}
        return [hurried | {"held_back": share} for share in (0, 0.25, 0.5, 1)]

    def steer_beam(self, setup: BeamSetup, is_exact: bool) -> None:
        subproblem, spec, parameters = self.subproblem, setup.spec, setup.parameters
        weight, share = setup.station_price * parameters["haste_weight"], subproblem.share.max(axis=1)
        haste = weight * self._haste(spec, setup.is_chosen)[:, None]
        is_pinned = setup.is_chosen & (spec.earliest == spec.latest)
        reward = haste * (share + share.mean())[:, None] + np.where(is_pinned, weight, 0)[:, None]
        setup.merit = setup.merit + reward
        setup.priority = setup.priority + (haste if parameters["by_due_date"] else reward)
        if parameters["quickest_action_first"]:
            setup.priority[(haste > 0) & (spec.time > spec.time.min(axis=1, keepdims=True))] = -np.inf
        is_binding = setup.is_chosen & (subproblem.graphs.reach(False).descendants >= parameters["binding_reach"])
        if not is_exact:
            setup.spec = spec._replace(due=np.where(is_binding, np.minimum(spec.due, spec.latest), spec.due))
        if spec.earliest.any():
            setup.held_back = int(parameters["held_back"] * subproblem.capacity)

    def _haste(self, spec: GraphSpec, is_chosen: Flags) -> Floats:
        """By task: more the sooner it is due, and 0 if it has no due date.

        Due dates pass back from the chosen tasks to their predecessors. Of an OR list, the member that gets one is
        a task that is done anyway, if there is such a task.
        """
        after_all, or_lists = spec.links_by_task()
        order = working_order(after_all, or_lists)
        turn = dict(zip(order, range(len(order)), strict=True))
        has_limit = is_chosen & (spec.latest < ANY_STATION)
        ends_by, lasts = np.where(has_limit, spec.latest + 1.0, np.inf).tolist(), self.subproblem.share.max(axis=1)
        is_essential, earliest, zone = self.problem.essential.tolist(), spec.earliest.tolist(), self.problem.zone

        def drawbacks(option: int, task: int) -> tuple[bool, bool, float]:
            comes_too_late = turn.get(option, np.inf) > turn[task] and ends_by[option] > ends_by[task]
            return comes_too_late or earliest[option] >= ends_by[task], not is_essential[option], ends_by[option]

        for task in reversed(order):
            if ends_by[task] < np.inf:
                picked = [min(options, key=partial(drawbacks, task=task)) for options in or_lists[task]]
                for earlier in after_all[task] + picked:
                    in_time = ends_by[task] - lasts[task] - (zone[earlier] != zone[task])
                    ends_by[earlier] = min(ends_by[earlier], max(in_time, earliest[earlier] + _LEAST_SHARE))
        is_due = np.isfinite(ends_by)
        last = max(1.0, float(np.where(is_due, ends_by, 0).max()))
        haste: Floats = np.where(is_due, 1.2 * last - np.array(ends_by).clip(0, last), 0) / min(last, _HORIZON)
        return haste
