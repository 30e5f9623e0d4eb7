"""Proves the leader best, by a beam search that grows until it no longer has to drop any line."""

from worker.solver.deadline import Deadline
from worker.solver.search.state import Effort
from worker.solver.tactics.campaign import Campaign
from worker.solver.tactics.explore import Explore
from worker.solver.tactics.free_beam import search_freely, station_worth


class Exhaust:
    def __init__(self, campaign: Campaign, explore: Explore) -> None:
        self.campaign, self._explore = campaign, explore
        self._effort = Effort(width=max(1, 20_000 // campaign.problem.size**2), steps=500, dives=1)

    def step(self, deadline: Deadline) -> bool:
        campaign, recipe, effort = self.campaign, self._explore.recipe, self._effort
        toll = station_worth(campaign, campaign.prices) * recipe.toll(campaign)
        if search_freely(campaign, campaign.prices, toll, recipe, effort, deadline, to_prove=True).is_exhaustive:
            campaign.prove_nothing_better()
            return False
        if not deadline.passed:
            self._effort = Effort(3 * effort.width, 2 * effort.steps, 1)
        return effort.width < 100 * campaign.widest
