"""The parameters by which a beam search tells a promising partial plan from a poor one.

Ranking by the profit so far would leave every awkward task for last. So each task has an idle penalty, which is a
guess at the idle time that it will cause. Tasks are chosen with their penalties charged, and a partial plan ranks
higher for the penalties that it has behind it. No one setting suits every product, so `randomized_beam.py` tunes them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.arrays import Floats

Choices = Mapping[str, Sequence[float]]

_RULE_VARIATION_CHANCE = 0.3


@dataclass(frozen=True)
class BeamParameters:
    """Weights are in units of a station's price."""

    # The idle penalty
    per_share: float = 0.05
    per_share_squared: float = 0.05
    over_half: float = 0.0
    hazardous: float = 0.1
    per_hazardous_share: float = 0.0
    rebate: float = 0.0
    penalty_in_selection: float = 1.0  # how much of the idle penalty is charged when tasks are chosen
    # Rewards for doing a chosen task early
    descendants: float = 0.3
    longest_chain: float = 0.0
    followers: float = 0.0
    greed: float = 0.0
    noise: float = 0.0
    # The search itself
    loss_weight: float = 2.0
    steps: int = 200
    dives: int = 1
    backwards: bool = False
    # Those that the rules' steering brings, by name
    of_rules: Mapping[str, float] = field(default_factory=dict)

    def varied(self, rng: np.random.Generator, rule_choices: Choices) -> "BeamParameters":
        names = rng.choice(list(_CHOICES), rng.integers(1, 5), replace=False)
        of_rules = {
            name: float(rng.choice(values))
            for name, values in rule_choices.items()
            if rng.random() < _RULE_VARIATION_CHANCE
        }
        return replace(self, **{name: rng.choice(_CHOICES[name]).item() for name in names}).with_rules(of_rules)

    def with_rules(self, values: Mapping[str, float]) -> "BeamParameters":
        return replace(self, of_rules={**self.of_rules, **values})

    def idle_penalty(self, subproblem: Subproblem) -> Floats:
        """By task and action."""
        share, hazardous = subproblem.share, subproblem.problem.zone[:, None]
        size = share / subproblem.problem.max_workers  # against the largest station
        idle_penalty: Floats = (
            share * (self.per_share + self.per_share_squared * size + self.per_hazardous_share * hazardous)
            + self.over_half * (size > 0.5)
            + self.hazardous * hazardous
            - self.rebate * share.mean()
        )
        return idle_penalty

    def early_reward(self, subproblem: Subproblem, backwards: bool) -> Floats:
        """By task: a reward for opening the way to others."""
        reach = subproblem.graphs.reach(backwards)
        noise: Floats = subproblem.rng.random(subproblem.problem.size) * subproblem.share.mean()
        return (
            self.descendants * reach.descendants
            + self.longest_chain * reach.longest_chain
            + self.followers * reach.followers
            + self.noise * noise
        )


_CHOICES: Choices = {
    "per_share": [0, 0.03, 0.06, 0.1, 0.2],
    "per_share_squared": [0, 0.02, 0.05, 0.1, 0.2, 0.4],
    "over_half": [0, 0.02, 0.05, 0.1],
    "hazardous": [0, 0.05, 0.1, 0.2, 0.4, 0.6],
    "per_hazardous_share": [0, 0.2, 0.5],
    "rebate": [0, 0.03, 0.1, 0.25],
    "penalty_in_selection": [0.0, 0.5, 1.0],
    "descendants": [0, 0.03, 0.1, 0.3, 1],
    "longest_chain": [0, 0.03, 0.1, 0.3, 1],
    "followers": [0, 0.003, 0.01, 0.03],
    "greed": [0, 0, 0.03, 0.1, 0.5],
    "noise": [0, 0.02, 0.1],
    "loss_weight": [1, 1.5, 2, 3],
    "steps": [50, 200, 600, 2000],
    "dives": [1, 2],
    "backwards": [False, True],
}
