"""Shares a campaign's time among the tactics."""

import time
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

from worker.solver.deadline import Deadline
from worker.solver.tactics.campaign import Campaign
from worker.solver.tactics.exhaust import Exhaust
from worker.solver.tactics.explore import Explore
from worker.solver.tactics.polish import Polish
from worker.solver.tactics.shapes import Shapes
from worker.solver.tactics.whole import Whole

SHARES = {"explore": 1.0, "polish": 1.0, "exhaust": 0.4, "shapes": 4.0, "whole": 2.0}
HELPER_SHARES = {"explore": 1.0, "polish": 1.0}  # a helper hands over plans, and no proofs
FEW_TASKS = 12  # trying everything is quicker than setting anything else up
_SHARE_OF_BLIND_SHAPES = 0.1  # its bounds ignore shop-floor rules and displaced tasks
_MANY_TASKS = 200  # past this, a proof grows unlikely


class Tactic(Protocol):
    def step(self, deadline: Deadline) -> bool:
        """Works for a while, and returns whether another step could help."""


@dataclass
class _Turn:
    tactic: Tactic
    share: float
    tires: bool = True  # it gets less time while it finds nothing
    spent: float = 0.0
    fruitless: float = 0.0

    @property
    def debt(self) -> float:
        return (self.spent + 3 * self.tires * self.fruitless) / self.share


class Pursuit:
    def __init__(self, campaign: Campaign, shares: Mapping[str, float]) -> None:
        self.campaign, self._shares = campaign, shares
        self._turns: list[_Turn] | None = None

    def run(self, deadline: Deadline) -> None:
        campaign = self.campaign
        campaign.catch_up()
        if self._turns is None and not campaign.is_over and not deadline.passed:
            self._turns = self._prepare(deadline)
        while self._turns and not campaign.is_over and not deadline.passed:
            turn, started, leader = min(self._turns, key=lambda each: each.debt), time.monotonic(), campaign.leader
            if not turn.tactic.step(deadline):
                self._turns.remove(turn)
            seconds = time.monotonic() - started
            turn.spent += seconds
            turn.fruitless = turn.fruitless + seconds if campaign.leader is leader else turn.fruitless / 2
            campaign.catch_up()

    def _prepare(self, deadline: Deadline) -> list[_Turn]:
        campaign, size = self.campaign, self.campaign.problem.size
        explore = Explore(campaign)
        tactics: dict[str, Tactic] = {
            "explore": explore,
            "polish": Polish(campaign, explore),
            "exhaust": Exhaust(campaign, explore),
        }
        if size <= FEW_TASKS and "exhaust" in self._shares:
            tactics["exhaust"].step(deadline)
        if campaign.is_over:
            return []
        campaign.tighten_prices(deadline)
        is_beyond_prices = campaign.counts_moves or campaign.problem.rules.are_hard
        shares = dict(self._shares)
        if is_beyond_prices:
            tactics["whole"] = Whole(campaign)
        if campaign.counts_moves:
            shares = {name: share * (4 if name == "polish" else 1) for name, share in shares.items()}
        turns = [_Turn(tactic, shares[name]) for name, tactic in tactics.items() if name in shares]
        if "shapes" in shares and (_has_choices(campaign) or "exhaust" not in shares):
            share = shares["shapes"] * min(1, _MANY_TASKS / size) * (_SHARE_OF_BLIND_SHAPES if is_beyond_prices else 1)
            turns.append(_Turn(Shapes(campaign), share, tires=False))
        return turns


def _has_choices(campaign: Campaign) -> bool:
    """With one zone and nothing to choose, a line's shape is only its length, which `Exhaust` settles."""
    problem = campaign.problem
    return bool(problem.zone.any() or not problem.required.all() or campaign.possible.all(axis=1).any())
