"""How a beam search tells a promising partial line from a poor one.

Ranking by profit so far would leave every awkward task for last. So each task carries a idle_penalty, a
guess at the idle time it will cause. Tasks are chosen with the idle penalties charged, and a line is ranked
by how much of them it has already paid. No one parameters suits every product, so they are searched for.
"""

from dataclasses import dataclass, replace

from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.arrays import Floats


@dataclass(frozen=True)
class BeamParameters:
    """Weights are in stations' worth."""

    # Tolls
    per_share: float = 0.05
    per_share_squared: float = 0.05
    over_half: float = 0.0
    hazardous: float = 0.1
    per_hazardous_share: float = 0.0
    rebate: float = 0.0
    penalty_in_selection: float = 1.0  # how much of the idle_penalty is charged when tasks are chosen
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
    # For shop-floor rules and moves
    hurry: float = 3.0  # towards latest stations
    insisting: float = 1.0  # a chosen task with this share of all tasks after it must not miss its latest station
    by_due_date: bool = False  # hurried tasks are tried in that order alone, and not the largest first
    haste: bool = False  # they try their quicker action first
    thinning: float = 0.0  # the share of a station kept free, until the last earliest station
    whim: float = 0.0  # how much chance decides which members of a group are done
    loyalty: float = 1.0  # to the current plan

    def varied(self, subproblem: Subproblem) -> "BeamParameters":
        rules, rng = subproblem.problem.rules, subproblem.rng
        applies = {
            "hurry": rules.has_windows,
            "by_due_date": rules.has_windows,
            "haste": rules.has_windows,
            "insisting": rules.has_windows,
            "thinning": rules.earliest.any(),
            "whim": bool(rules.together),
            "loyalty": subproblem.counts_moves,
        }
        usual = [name for name in _CHOICES if name not in applies]
        names = [*rng.choice(usual, rng.integers(1, 5), replace=False)]
        names += [name for name in applies if applies[name] and rng.random() < 0.3]
        return replace(self, **{name: rng.choice(_CHOICES[name]).item() for name in names})

    def idle_penalty(self, subproblem: Subproblem) -> Floats:
        share, hazardous = subproblem.share, subproblem.problem.zone[:, None]
        idle_penalty: Floats = (
            share * (self.per_share + self.per_share_squared * share + self.per_hazardous_share * hazardous)
            + self.over_half * (share > 0.5)
            + self.hazardous * hazardous
            - self.rebate * share.mean()
        )
        return idle_penalty

    def head_start(self, subproblem: Subproblem, backwards: bool) -> Floats:
        """By task: a reward for opening the way to others."""
        reach = subproblem.network.reach(backwards)
        noise: Floats = subproblem.rng.random(subproblem.problem.size) * subproblem.share.mean()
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
    "penalty_in_selection": [0.0, 0.5, 1.0],
    "descendants": [0, 0.03, 0.1, 0.3, 1],
    "longest_chain": [0, 0.03, 0.1, 0.3, 1],
    "followers": [0, 0.003, 0.01, 0.03],
    "greed": [0, 0, 0.03, 0.1, 0.5],
    "noise": [0, 0.02, 0.1],
    "loss_aversion": [1, 1.5, 2, 3],
    "steps": [50, 200, 600, 2000],
    "dives": [1, 2],
    "backwards": [False, True],
    "hurry": [0.1, 0.3, 1, 3, 10, 30],
    "insisting": [0, 0, 0.005, 0.03, 0.2, 1],
    "by_due_date": [False, True],
    "haste": [False, True],
    "thinning": [0, 0, 0, 0.03, 0.1, 0.2, 0.4, 0.7, 1],
    "whim": [0, 0.1, 0.5, 1],
    "loyalty": [0.03, 0.1, 0.3, 1, 10],
}
