"""Proves the incumbent best, by a beam search that grows until it no longer has to drop any line."""

from worker.solver.methods.free_beam import search_freely, station_price
from worker.solver.methods.randomized_beam import RandomizedBeam
from worker.solver.methods.subproblem import Subproblem
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.beam.state import Effort


class ExactBeam:
    def __init__(self, subproblem: Subproblem, beam: RandomizedBeam) -> None:
        self.subproblem, self._beam = subproblem, beam
        self._effort = Effort(width=max(1, 20_000 // subproblem.problem.size**2), steps=500, dives=1)

    def step(self, deadline: Deadline) -> bool:
        subproblem, parameters, effort = self.subproblem, self._beam.parameters, self._effort
        idle_penalty = station_price(subproblem, subproblem.prices) * parameters.idle_penalty(subproblem)
        if search_freely(
            subproblem, subproblem.prices, idle_penalty, parameters, effort, deadline, to_prove=True
        ).is_exhaustive:
            subproblem.prove_nothing_better()
            return False
        if not deadline.passed:
            self._effort = Effort(3 * effort.width, 2 * effort.steps, 1)
        return effort.width < 100 * subproblem.widest
