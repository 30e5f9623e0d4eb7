"""How a beam search tells a promising partial line from a poor one.

Ranking by profit so far would leave every awkward task for last. So each task carries a toll, a
guess at the idle time it will cause. Tasks are chosen with the tolls charged, and a line is ranked
by how much of them it has already paid. No one recipe suits every product, so they are searched for.
"""

from dataclasses import dataclass, fields, replace

import numpy as np

from worker.solver.problem import Floats
from worker.solver.tactics.campaign import Campaign


@dataclass(frozen=True)
class Recipe:
    """Weights are in stations' worth."""

    # Tolls
    per_share: float = 0.05
    per_share_squared: float = 0.05
    over_half: float = 0.0
    hazardous: float = 0.1
    per_hazardous_share: float = 0.0
    rebate: float = 0.0
    toll_belief: float = 1.0  # how much of the toll is charged when tasks are chosen
    # Rewards for doing a chosen task early
    descendants: float = 0.3
    longest_chain: float = 0.0
    followers: float = 0.0
    greed: float = 0.0
    noise: float = 0.0
    # The search itself
    loss_aversion: float = 2.0
    steps: int = 200
    dives: int = 1
    backwards: bool = False

    def varied(self, rng: np.random.Generator) -> "Recipe":
        names = rng.choice([field.name for field in fields(self)], rng.integers(1, 5), replace=False)
        return replace(self, **{name: rng.choice(_CHOICES[name]).item() for name in names})

    def toll(self, campaign: Campaign) -> Floats:
        share, hazardous = campaign.share, campaign.problem.zone[:, None]
        toll: Floats = (
            share * (self.per_share + self.per_share_squared * share + self.per_hazardous_share * hazardous)
            + self.over_half * (share > 0.5)
            + self.hazardous * hazardous
            - self.rebate * share.mean()
        )
        return toll

    def head_start(self, campaign: Campaign, backwards: bool) -> Floats:
        """By task: a reward for opening the way to others."""
        reach = campaign.network.reach(backwards)
        noise: Floats = campaign.rng.random(campaign.problem.size) * campaign.share.mean()
        return (
            self.descendants * reach.descendants
            + self.longest_chain * reach.longest_chain
            + self.followers * reach.followers
            + self.noise * noise
        )


_CHOICES: dict[str, list[float]] = {
    "per_share": [0, 0.03, 0.06, 0.1, 0.2],
    "per_share_squared": [0, 0.02, 0.05, 0.1, 0.2, 0.4],
    "over_half": [0, 0.02, 0.05, 0.1],
    "hazardous": [0, 0.05, 0.1, 0.2, 0.4, 0.6],
    "per_hazardous_share": [0, 0.2, 0.5],
    "rebate": [0, 0.03, 0.1, 0.25],
    "toll_belief": [0.0, 0.5, 1.0],
    "descendants": [0, 0.03, 0.1, 0.3, 1],
    "longest_chain": [0, 0.03, 0.1, 0.3, 1],
    "followers": [0, 0.003, 0.01, 0.03],
    "greed": [0, 0, 0.03, 0.1, 0.5],
    "noise": [0, 0.02, 0.1],
    "loss_aversion": [1, 1.5, 2, 3],
    "steps": [50, 200, 600, 2000],
    "dives": [1, 2],
    "backwards": [False, True],
}
