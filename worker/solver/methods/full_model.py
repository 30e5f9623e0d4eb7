"""The whole line on CBC, for the rules and goals that the relaxation knows nothing of."""

from worker.solver.methods.subproblem import Subproblem
from worker.solver.mip.exact import ExactSolve
from worker.solver.problem.properties import NOTHING
from worker.solver.runtime.deadline import Deadline

_LARGEST_SIZE = 250_000  # coefficients; CBC finishes no larger model in useful time
_FIRST_SECONDS = 0.5


class FullModel:
    needs = NOTHING

    def __init__(self, subproblem: Subproblem) -> None:
        self.subproblem, self._seconds = subproblem, _FIRST_SECONDS

    def step(self, deadline: Deadline) -> bool:
        """CBC cannot take up where it left off, so each try is three times as long as the last."""
        exact = exact_solve_of(self.subproblem)
        turn, self._seconds = deadline.within(self._seconds), 3 * self._seconds
        return exact.size <= _LARGEST_SIZE and exact.run(turn)


def exact_solve_of(subproblem: Subproblem) -> ExactSolve:
    """It starts from the incumbent, if that keeps the levels."""
    incumbent = subproblem.incumbent
    start = incumbent.found if incumbent and not subproblem.aim.broken_by(incumbent.metrics) else None
    return ExactSolve(subproblem.pool, subproblem.aim, start, subproblem.offer)
