"""Chooses tasks and actions for one shape of line: its relaxation on CBC, in whole numbers."""

from collections.abc import Callable
from contextlib import closing
from functools import partial
from typing import NamedTuple

import mip
import numpy as np
from mip.cbc import cbc_set_parameter

from worker.solver.bounds.prices import Prices
from worker.solver.bounds.relaxation import Relaxation
from worker.solver.problem.arrays import Floats, Ints
from worker.solver.problem.linear import Linear
from worker.solver.runtime.cbc import OBJECTIVE_SCALE
from worker.solver.runtime.deadline import Deadline
from worker.solver.runtime.isolation import isolated

_CUTOFF_MARGIN = 1e-4  # CBC tightens a cutoff by a few millionths of itself, and would miss a choice that just beats it
_NO_TOOLS = np.zeros(0, np.int64)


class Selection(NamedTuple):
    chosen: Floats | None  # the best choice found above the cutoff, by segment, task and action
    tools: Ints  # each tool of that choice, once for each worker who has it
    is_proven: bool


def select(relaxation: Relaxation, objective: Linear, prices: Prices, cutoff: float, deadline: Deadline) -> Selection:
    """For the shape that the relaxation was last restricted to, and that `prices` came from."""
    with closing(
        isolated(partial(_solve, relaxation, objective, prices, cutoff, deadline.share(0.8)), deadline)
    ) as messages:
        return next(messages, Selection(None, _NO_TOOLS, False))


def _solve(
    relaxation: Relaxation,
    objective: Linear,
    prices: Prices,
    cutoff: float,
    deadline: Deadline,
    send: Callable[[Selection], None],
) -> None:
    """In the forked process, so the relaxation can be changed freely."""
    model = relaxation.model
    loss = (prices.best_worth[0, :, None] - prices.worth)[tuple(relaxation.choices.T)]
    for column in np.flatnonzero(prices.bound - loss < cutoff):
        relaxation.chosen[column].ub = 0
    for task in np.flatnonzero(prices.bound - prices.best_worth[0] < cutoff).tolist():
        model += relaxation.done(task) == 1
    for miss in relaxation.misses:
        miss.ub = 0
    scale = relaxation.maximise(objective, OBJECTIVE_SCALE)
    most_cost = (objective.constant - cutoff) / scale
    model.cutoff = most_cost + 1 + _CUTOFF_MARGIN * abs(most_cost)
    cbc_set_parameter(model.solver, "heur", "off")  # the beam finds plans; CBC is here to prove
    model.cut_passes = 3
    status = model.optimize(max_seconds=deadline.at_most + 0.02)
    chosen = relaxation.solution().round() if model.num_solutions else None
    is_proven = status == (mip.OptimizationStatus.INFEASIBLE if chosen is None else mip.OptimizationStatus.OPTIMAL)
    tools = _NO_TOOLS if chosen is None else relaxation.solution_tools()
    send(Selection(chosen, tools, is_proven and not deadline.passed))  # what CBC says as its time runs out is no proof
