"""The whole line on CBC, for the rules and goals that the relaxation knows nothing of."""

from worker.solver.deadline import Deadline
from worker.solver.mip.exact import ExactSolve
from worker.solver.tactics.campaign import Campaign

_LARGEST_SIZE = 250_000  # coefficients; CBC finishes no larger model in useful time
_FIRST_SECONDS = 0.5


class Whole:
    def __init__(self, campaign: Campaign) -> None:
        self.campaign, self._seconds = campaign, _FIRST_SECONDS

    def step(self, deadline: Deadline) -> bool:
        """CBC cannot take up where it left off, so each try is three times as long as the last."""
        campaign, leader = self.campaign, self.campaign.leader
        start = leader.found if leader and not campaign.aim.broken_by(leader.metrics) else None
        exact = ExactSolve(campaign.board, campaign.aim, start, campaign.offer)
        turn, self._seconds = deadline.within(self._seconds), 3 * self._seconds
        return exact.size <= _LARGEST_SIZE and exact.run(turn)
