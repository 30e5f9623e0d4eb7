"""What follows from the fewest stations of a line on which every task is done."""

import numpy as np

from worker.solver.methods.subproblem import Subproblem


def prove_more_stations(subproblem: Subproblem, too_few: int) -> None:
    """Call this once no plan can have this many stations or fewer, whatever its actions, and one has one more."""
    objective = subproblem.objective
    if too_few == subproblem.most_positions:
        subproblem.pool.refute(subproblem.aim)
    elif not subproblem.has_actions_to_choose:
        subproblem.prove_nothing_better()
    else:
        steps = float(np.where(subproblem.possible, objective.per_action, -np.inf).max(axis=1).sum())
        subproblem.prove_bound(objective.constant + steps + objective.per_worker_at_best * (too_few + 1))
