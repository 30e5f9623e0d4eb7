"""Shares a subproblem's time among the methods."""

import time
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

from worker.solver.methods.annealing import Annealing
from worker.solver.methods.exact_beam import ExactBeam
from worker.solver.methods.full_model import FullModel
from worker.solver.methods.randomized_beam import RandomizedBeam
from worker.solver.methods.shape_branching import ShapeBranching
from worker.solver.methods.subproblem import Subproblem
from worker.solver.runtime.deadline import Deadline

SHARES = {"beam": 1.0, "annealing": 1.0, "exact_beam": 0.4, "shapes": 4.0, "full_model": 2.0}
HELPER_SHARES = {"beam": 1.0, "annealing": 1.0}  # a helper hands over plans, and no proofs
FEW_TASKS = 12  # trying everything is quicker than setting anything else up
_SHARE_OF_BLIND_SHAPES = 0.1  # its bounds ignore shop-floor rules and displaced tasks
_MANY_TASKS = 200  # past this, a proof grows unlikely


class Method(Protocol):
    def step(self, deadline: Deadline) -> bool:
        """Works for a while, and returns whether another step could help."""


@dataclass
class _Turn:
    method: Method
    share: float
    slows_down: bool = True  # it gets less time while it finds nothing
    spent: float = 0.0
    since_progress: float = 0.0

    @property
    def charged_time(self) -> float:
        return (self.spent + 3 * self.slows_down * self.since_progress) / self.share


class Portfolio:
    def __init__(self, subproblem: Subproblem, shares: Mapping[str, float]) -> None:
        self.subproblem, self._shares = subproblem, shares
        self._turns: list[_Turn] | None = None

    def run(self, deadline: Deadline) -> None:
        subproblem = self.subproblem
        subproblem.catch_up()
        if self._turns is None and not subproblem.is_over and not deadline.passed:
            self._turns = self._prepare(deadline)
        while self._turns and not subproblem.is_over and not deadline.passed:
            turn, started, incumbent = (
                min(self._turns, key=lambda each: each.charged_time),
                time.monotonic(),
                subproblem.incumbent,
            )
            if not turn.method.step(deadline):
                self._turns.remove(turn)
            seconds = time.monotonic() - started
            turn.spent += seconds
            turn.since_progress = (
                turn.since_progress + seconds if subproblem.incumbent is incumbent else turn.since_progress / 2
            )
            subproblem.catch_up()

    def _prepare(self, deadline: Deadline) -> list[_Turn]:
        subproblem, size = self.subproblem, self.subproblem.problem.size
        beam = RandomizedBeam(subproblem)
        methods: dict[str, Method] = {
            "beam": beam,
            "annealing": Annealing(subproblem, beam),
            "exact_beam": ExactBeam(subproblem, beam),
        }
        if size <= FEW_TASKS and "exact_beam" in self._shares:
            methods["exact_beam"].step(deadline)
        if subproblem.is_over:
            return []
        subproblem.tighten_prices(deadline)
        is_beyond_prices = subproblem.counts_moves or subproblem.problem.rules.are_hard
        shares = dict(self._shares)
        if is_beyond_prices:
            methods["full_model"] = FullModel(subproblem)
        if subproblem.counts_moves:
            shares = {name: share * (4 if name == "annealing" else 1) for name, share in shares.items()}
        turns = [_Turn(method, shares[name]) for name, method in methods.items() if name in shares]
        if "shapes" in shares and (_has_choices(subproblem) or "exact_beam" not in shares):
            share = shares["shapes"] * min(1, _MANY_TASKS / size) * (_SHARE_OF_BLIND_SHAPES if is_beyond_prices else 1)
            turns.append(_Turn(ShapeBranching(subproblem), share, slows_down=False))
        return turns


def _has_choices(subproblem: Subproblem) -> bool:
    """With one zone and nothing to choose, a line's shape is only its length, which `ExactBeam` settles."""
    problem = subproblem.problem
    return bool(problem.zone.any() or not problem.required.all() or subproblem.possible.all(axis=1).any())
