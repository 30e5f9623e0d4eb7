"""Proves the incumbent best, by a beam search that widens until it drops no plan that the bound allows."""

from worker.solver.methods.free_beam import search_freely
from worker.solver.methods.randomized_beam import RandomizedBeam
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.properties import Property
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.beam.state import Effort


class ExactBeam:
    needs = Property.STATE_IS_THE_TASK_SET

    def __init__(self, subproblem: Subproblem, beam: RandomizedBeam) -> None:
        """It borrows the parameters that `beam` has tuned."""
        self.subproblem, self._beam = subproblem, beam
        self._effort = Effort(width=max(1, 20_000 // subproblem.problem.size**2), steps=500, dives=1)

    def step(self, deadline: Deadline) -> bool:
        subproblem, parameters, effort = self.subproblem, self._beam.parameters, self._effort
        if search_freely(subproblem, subproblem.prices, parameters, effort, deadline, is_exact=True).is_exhaustive:
            subproblem.prove_nothing_better()
            return False
        if not deadline.passed:
            self._effort = Effort(3 * effort.width, 2 * effort.steps, 1)
        return effort.width < 100 * subproblem.widest
