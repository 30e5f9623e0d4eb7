"""Dominance between the actions of one task."""

from itertools import permutations

import numpy as np

from worker.solver.problem.arrays import LEFT_IN, NEVER, Flags, Ints
from worker.solver.search.graph_builder import GraphSpec
from worker.solver.search.scoring import Scoring


def dominated_actions(spec: GraphSpec, scoring: Scoring, tool_time: Ints, max_workers: int) -> Flags:
    """By task and action: whether another action can always take its place, at no loss of time or of any sum.

    The other action is charged in full for any tool that only it needs. Of equal actions, the first is kept.
    """
    size, width = spec.time.shape
    uses = np.zeros((width, size, len(tool_time) if len(spec.tool_uses) else 0), bool)
    uses[spec.tool_uses[:, 1], spec.tool_uses[:, 0], spec.tool_uses[:, 2]] = True
    tools, worst = uses.shape[2], scoring.step
    if len(scoring.place_today):
        worst = worst + np.where((scoring.place_today != LEFT_IN)[..., None], scoring.displaced, 0)
    replaces, time, variance = np.zeros((size, width, width), bool), spec.loads.time, spec.loads.variance
    for one, other in permutations(range(width), 2):
        extra = uses[one] & ~uses[other]
        slower = time[:, one] + (extra @ tool_time[:tools])[:, None] * spec.loads.is_present - time[:, other]
        is_as_quick = (spec.time[:, one] < NEVER) & ((slower <= 0) & (variance[:, one] <= variance[:, other])).all(
            axis=1
        )
        is_as_good = (worst[:, one] + max_workers * (extra @ scoring.per_tool[:tools]) >= scoring.step[:, other]).all(
            axis=1
        )
        replaces[:, one, other] = is_as_quick & is_as_good
    is_earlier = np.arange(width)[:, None] < np.arange(width)
    return np.asarray((replaces & (is_earlier | ~replaces.transpose(0, 2, 1))).any(axis=1))
