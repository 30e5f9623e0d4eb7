"""An algorithm portfolio: shares a subproblem's time among the methods."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Protocol, cast

from worker.solver.methods.annealing import Annealing
from worker.solver.methods.best_first import BestFirst
from worker.solver.methods.exact_beam import ExactBeam
from worker.solver.methods.full_model import FullModel
from worker.solver.methods.randomized_beam import RandomizedBeam
from worker.solver.methods.sequences import Sequences
from worker.solver.methods.shares import SHARES, Role, shares_in_role, time_shares
from worker.solver.methods.subproblem import Subproblem
from worker.solver.methods.trees.counts import Counts
from worker.solver.methods.trees.packing import can_pack
from worker.solver.methods.trees.shape_tree import ShapeTree
from worker.solver.methods.trees.shapes import Shapes
from worker.solver.problem.properties import Property
from worker.solver.runtime.deadline import Deadline

FEW_TASKS = 12  # trying everything is quicker than setting anything else up
_SURCHARGE, _TREE_SURCHARGE = 3, 8
_CBC_WAITS = 1.0  # seconds of its share, while an exact search has its chance
_ENDS = {Role.MAIN_METHOD: (False,), Role.OTHER_METHODS: (True,)}  # whether a classic search runs backwards


class Method(Protocol):
    needs: Property  # everything that its proofs assume, and the only thing that decides whether it may run

    def step(self, deadline: Deadline) -> bool:
        """Works for a while, gives its plans and bounds to the subproblem, and returns whether more could help."""


Maker = tuple[type[Method], tuple[object, ...]]  # a method, and what it takes besides the subproblem


@dataclass
class _Entry:
    name: str
    method: Method
    share: float
    spent: float = 0.0
    since_progress: float = 0.0

    @property
    def charged_time(self) -> float:
        """The method charged least goes next. Time that gave no better plan costs more, unless a proof is near."""
        if isinstance(self.method, Counts) and self.method.finds_good_plans:
            surcharge = 0 if self.method.is_near_a_proof else _SURCHARGE
        elif isinstance(self.method, ShapeTree):
            surcharge = 0 if self.method.is_near_a_proof else _TREE_SURCHARGE
        else:
            surcharge = 0 if isinstance(self.method, BestFirst | Sequences) else _SURCHARGE
        return (self.spent + surcharge * self.since_progress) / self.share


class Portfolio:
    def __init__(self, subproblem: Subproblem, more: Mapping[str, Maker], role: Role = Role.ALL_METHODS) -> None:
        """`more` has the methods that the engine brings."""
        self.subproblem, self._more, self._role = subproblem, more, role
        self._entries: list[_Entry] | None = None
        self._has_called_on_cbc = False

    @property
    def is_exhausted(self) -> bool:
        return self._entries == []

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
            with subproblem.pool.proofs_by(entry.name):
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
        if self.subproblem.has_missed_by_a_hair and not self._has_called_on_cbc and "full_model" in SHARES:
            self._has_called_on_cbc = True
            entries.append(_Entry("full_model", FullModel(self.subproblem), SHARES["full_model"]))

    def _prepare(self, deadline: Deadline) -> list[_Entry]:
        subproblem, beam = self.subproblem, RandomizedBeam(self.subproblem)
        makers: dict[str, Maker] = {
            "beam": (RandomizedBeam, ()),
            "annealing": (Annealing, (beam,)),
            "exact_beam": (ExactBeam, (beam,)),
            "best_first": (BestFirst, (_ENDS.get(self._role, (False, True)),)),
            "sequences": (Sequences, (_ENDS.get(self._role, (False, True)),)),
            "full_model": (FullModel, ()),
            "shapes": (Shapes, ()),
            "counts": (Counts, (beam,)),
            **self._more,
        }
        allowed = [name for name, (method, _) in makers.items() if method.needs in subproblem.properties]
        shares = shares_in_role(subproblem, time_shares(subproblem, allowed), self._role)
        if "exact_beam" in shares and subproblem.problem.size <= FEW_TASKS:
            with subproblem.pool.proofs_by("exact_beam"):
                ExactBeam(subproblem, beam).step(deadline)
        if subproblem.is_over:
            return []
        subproblem.tighten_prices(deadline)

        def made(name: str) -> Method:
            method, arguments = makers[name]
            return beam if name == "beam" else cast(Callable[..., Method], method)(subproblem, *arguments)

        entries = {name: _Entry(name, made(name), share) for name, share in shares.items()}
        if "full_model" in entries and ("exact_beam" in entries or can_pack(subproblem)):
            entries["full_model"].spent = _CBC_WAITS
        return list(entries.values())
