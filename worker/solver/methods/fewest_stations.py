"""What follows from the fewest stations of a line on which every task is done."""

import numpy as np

from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.properties import Property

# With these, only the number of stations is open.
FIXED_WORK = (
    Property.PLAIN_SUMS | Property.EVERY_TASK_IS_DONE | Property.NO_TOOLS | Property.NO_MOVES | Property.NO_EXPOSURE
)


def prove_at_least(subproblem: Subproblem, fewest: int) -> None:
    """Call this once no plan can have fewer stations, whatever its actions."""
    objective, incumbent = subproblem.objective, subproblem.incumbent
    if fewest > subproblem.most_positions:
        subproblem.pool.refute(subproblem.aim)
    elif incumbent and len(incumbent.found.plan) <= fewest and not subproblem.has_actions_to_choose:
        subproblem.prove_nothing_better()
    else:
        steps = float(np.where(subproblem.possible, objective.per_action, -np.inf).max(axis=1).sum())
        subproblem.prove_bound(objective.constant + steps + objective.per_worker_at_best * fewest)
