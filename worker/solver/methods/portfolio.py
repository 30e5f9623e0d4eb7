"""An algorithm portfolio: shares a subproblem's time among the methods."""

import time
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

from worker.solver.methods.annealing import Annealing
from worker.solver.methods.best_first import BestFirst, is_classic
from worker.solver.methods.exact_beam import ExactBeam
from worker.solver.methods.full_model import FullModel
from worker.solver.methods.randomized_beam import RandomizedBeam
from worker.solver.methods.shape_branching import ShapeBranching
from worker.solver.methods.steering.registry import steering_for
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.properties import Property
from worker.solver.runtime.deadline import Deadline

SHARES = {
    "beam": 1.0,
    "annealing": 1.0,
    "exact_beam": 0.4,
    "shapes": 4.0,
    "full_model": 2.0,
    "straight_line": 1.5,
    "best_first": 6.0,
}
HELPER_SHARES = {"beam": 1.0, "annealing": 1.0}  # a helper hands over plans, and no proofs
FEW_TASKS = 12  # trying everything is quicker than setting anything else up
_MANY_TASKS = 200  # past this, a proof grows unlikely
_MOST_FOR_BEST_FIRST = 300  # tasks; on longer lines the beams pack better, and keep most of the time
_PROVABLE_TASKS, _MOST_EXACT_FACTOR = 60, 30  # the fewer tasks, the likelier the exact beam is to settle it
_CBC_WAITS = 1.0  # seconds of its share, while the exact beam has its chance
_WEAK_SHAPES_FACTOR = 0.1  # where a rule escapes the relaxation that bounds them


class Method(Protocol):
    def step(self, deadline: Deadline) -> bool:
        """Works for a while, and returns whether another step could help."""


@dataclass
class _Entry:
    method: Method
    share: float
    must_improve: bool = True  # it gets less time while it finds no better plan
    spent: float = 0.0
    since_progress: float = 0.0

    @property
    def charged_time(self) -> float:
        """The method that has been charged least goes next."""
        return (self.spent + 3 * self.must_improve * self.since_progress) / self.share


class Portfolio:
    def __init__(self, subproblem: Subproblem, shares: Mapping[str, float], more: Mapping[str, Method]) -> None:
        """`more` are methods that the engine brings."""
        self.subproblem, self._shares, self._more = subproblem, shares, more
        self._entries: list[_Entry] | None = None
        self._has_called_on_cbc = False

    def run(self, deadline: Deadline) -> None:
        self.subproblem.catch_up()
        while not deadline.passed and self.step(deadline):
            pass

    def step(self, deadline: Deadline) -> bool:
        """Gives one method a turn, and returns whether another step could help."""
        subproblem = self.subproblem
        if self._entries is None and not subproblem.is_over:
            self._entries = self._prepare(deadline)
        elif self._entries and not subproblem.is_over:
            entry = min(self._entries, key=lambda each: each.charged_time)
            started, incumbent = time.monotonic(), subproblem.incumbent
            if not entry.method.step(deadline):
                self._entries.remove(entry)
            seconds, has_improved = time.monotonic() - started, subproblem.incumbent is not incumbent
            entry.spent += seconds
            entry.since_progress = entry.since_progress / 2 if has_improved else entry.since_progress + seconds
            subproblem.catch_up()
            self._call_on_cbc_after_a_near_miss(self._entries)
        return bool(self._entries) and not subproblem.is_over

    def _call_on_cbc_after_a_near_miss(self, entries: list[_Entry]) -> None:
        """The searches would find the same invalid plan again and again, while the full model cuts it off."""
        if self.subproblem.has_missed_by_a_hair and not self._has_called_on_cbc and "full_model" in self._shares:
            self._has_called_on_cbc = True
            entries.append(_Entry(FullModel(self.subproblem), self._shares["full_model"]))

    def _prepare(self, deadline: Deadline) -> list[_Entry]:
        subproblem, size = self.subproblem, self.subproblem.problem.size
        beam = RandomizedBeam(subproblem)
        methods: dict[str, Method] = {
            "beam": beam,
            "annealing": Annealing(subproblem, beam),
            "exact_beam": ExactBeam(subproblem, beam),
            **self._more,
        }
        if size <= FEW_TASKS and "exact_beam" in self._shares:
            methods["exact_beam"].step(deadline)
        if not subproblem.is_over and "best_first" in self._shares and is_classic(subproblem):
            methods["best_first"] = best_first = BestFirst(subproblem)
            if not best_first.has_choices and size <= _MOST_FOR_BEST_FIRST:
                del methods["exact_beam"]
        if subproblem.is_over:
            return []
        subproblem.tighten_prices(deadline)

        steering, factors = steering_for(subproblem), defaultdict[str, float](lambda: 1.0)
        factors["best_first"] = min(1, _MOST_FOR_BEST_FIRST / size) ** 2
        factors["exact_beam"] = min(_MOST_EXACT_FACTOR, max(1, (_PROVABLE_TASKS / size) ** 5))
        for name, factor in (item for each in steering for item in each.share_factors().items()):
            factors[name] *= factor
        if not self._can_prove_by_search():
            del methods["exact_beam"]
        if any(each.escapes_the_relaxation for each in steering) or not self._can_prove_by_search():
            methods["full_model"] = FullModel(subproblem)
        if any(each.escapes_the_relaxation for each in steering):
            factors["shapes"] *= _WEAK_SHAPES_FACTOR
        if self._has_shapes():
            methods["shapes"] = ShapeBranching(subproblem, beam)
            factors["shapes"] *= min(1, _MANY_TASKS / size)
        charged = {"full_model": _CBC_WAITS * ("exact_beam" in methods)}
        return [
            _Entry(
                method, self._shares[name] * factors[name], name not in ("shapes", "best_first"), charged.get(name, 0)
            )
            for name, method in methods.items()
            if name in self._shares
        ]

    def _can_prove_by_search(self) -> bool:
        return Property.STATE_IS_THE_TASK_SET in self.subproblem.problem.properties

    def _has_shapes(self) -> bool:
        """With one zone and nothing to choose, a shape is only the line's length, which the exact beam settles."""
        problem = self.subproblem.problem
        has_choices = (
            problem.zone.any() or not problem.required.all() or (self.subproblem.possible.sum(axis=1) > 1).any()
        )
        return bool(has_choices or "exact_beam" not in self._shares)
