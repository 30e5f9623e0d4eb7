"""The tree that fixes only the number of stations of each zone.

Its bounds are looser than those of `shapes.py`, but one search covers every order of the zones. A U-line has only this
tree, since the product passes each of its stations twice.
"""

import math
import time
from dataclasses import dataclass, replace

from worker.solver.bounds.prices import Prices
from worker.solver.bounds.shape import Shape
from worker.solver.methods.free_beam import search_freely
from worker.solver.methods.randomized_beam import RandomizedBeam
from worker.solver.methods.subproblem import Subproblem
from worker.solver.methods.trees.packing import can_pack, is_best_packed, is_classic
from worker.solver.methods.trees.selection_search import SelectionSearch
from worker.solver.methods.trees.shape_tree import Branch, ShapeTree
from worker.solver.methods.trees.tool_charges import ToolCharges
from worker.solver.problem.arrays import HAZARDOUS, ZONES, Floats
from worker.solver.problem.properties import NOTHING, Property
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.beam.state import Effort

_MOST_TASKS_FOR_THE_BEAM = 120
_PACKING_SHARE, _SHARE_WITH_TOOLS = 0.93, 0.3  # of a branch's time, where the beam takes turns with it
_SECONDS_BEFORE_PRICING, _PRICING_SHARE = 0.03, 0.07  # for one branch; and of the subproblem's time
_LEAST_STEP_PRICED = 0.15  # of a station, on average; smaller steps pack too well for column generation to pay
_SMALL_STEP = 0.2  # of a station, on average; such steps pack well, so the most profitable selections often fit
_TRIAL_SHARE_WITH_SMALL_STEPS = 0.35
_FEWEST_HAZARDOUS_PRICED = 8  # stations
_FAIR_TRIAL, _FAR = 0.5, 5  # seconds; and the ratio of two gaps
_WORTHWHILE = 0.1  # of the gap, for column generation to close


@dataclass
class _Packed:
    search: SelectionSearch
    spent: float = 0.0


class Counts(ShapeTree):
    needs = NOTHING

    def __init__(self, subproblem: Subproblem, beam: RandomizedBeam) -> None:
        super().__init__(subproblem)
        self._beam, self._can_pack = beam, can_pack(subproblem)
        self._is_small = subproblem.problem.size <= _MOST_TASKS_FOR_THE_BEAM
        self.finds_good_plans = is_best_packed(subproblem)
        self._can_size = Property.TIMES_ADD_UP in subproblem.problem.properties and not (
            subproblem.prices_loads or len(subproblem.tool_uses)
        )
        self._has_begun = False
        if self._can_pack and subproblem.share[subproblem.possible].mean() < _SMALL_STEP:
            self._trial_share = _TRIAL_SHARE_WITH_SMALL_STEPS
        self._sized: set[Branch] = set()
        self._packed: dict[tuple[int, ...], _Packed] = {}  # by the workers of each zone, which branches may share

    def step(self, deadline: Deadline) -> bool:
        if not self._has_begun:
            self._has_begun = True
            self._size_the_hazardous_steps(deadline)
        could_help = super().step(deadline)
        self._sized &= set(self._open)
        self._packed = {most: self._packed[most] for each in self._open if (most := each.shape.most) in self._packed}
        return could_help

    def _with_exactly(self, hazardous: int) -> Shape:
        problem = self.subproblem.problem
        passes = 1 if Property.ZONES_IN_SEQUENCE in problem.properties else 2
        return Shape.unordered(self.subproblem.most_workers, hazardous, problem.workers_per_position, passes)

    def _size_per_link(self, hazardous: int) -> int:
        return 4

    def _is_worth_work(self, branch: Branch) -> bool:
        """A branch is left to the other tree if that one's bound on it is far closer."""
        packed = self._packed.get(branch.shape.most) if branch.shape.is_fixed else None
        cutoff = self.subproblem.cutoff
        if packed and packed.spent > _FAIR_TRIAL and (self._is_order_forced(branch) or not branch.has_many_orders):
            return packed.search.bound == math.inf or packed.search.bound - cutoff < _FAR * (branch.bound - cutoff)
        return not branch.shape.is_fixed or self._is_small or self._can_pack

    def _work_on(self, branch: Branch, deadline: Deadline) -> None:
        is_priced = branch.shape.is_fixed and branch.spent > 0
        if is_priced and self._should_size(branch):
            self._size_the_steps(branch, deadline)
        elif not (is_priced and self._can_pack and self._pack(branch, deadline)):
            super()._work_on(branch, deadline)

    def _pack(self, branch: Branch, deadline: Deadline) -> bool:
        """Returns False if it is the beam's turn."""
        if branch.shape.most not in self._packed:
            self._packed[branch.shape.most] = _Packed(self._new_search(branch, deadline))
        packed, started = self._packed[branch.shape.most], time.monotonic()
        branch.bound = min(branch.bound, packed.search.bound)
        share = _PACKING_SHARE if self.finds_good_plans or is_classic(self.subproblem) else _SHARE_WITH_TOOLS
        if self._is_small and branch.spent_packing > share * branch.spent:
            return False
        is_shared = self.subproblem.problem.workers_per_position > 1
        could_help = packed.search.step(math.inf if is_shared else branch.bound, deadline)
        branch.bound = min(branch.bound, packed.search.bound)
        packed.spent += time.monotonic() - started
        branch.spent_packing += time.monotonic() - started
        return could_help

    def _new_search(self, branch: Branch, deadline: Deadline) -> SelectionSearch:
        subproblem, objective, prices = self.subproblem, self.subproblem.objective, branch.prices
        sizings, charges = branch.relaxation.sizings, ToolCharges.none(objective)
        if objective.per_tool[subproblem.tool_uses[:, 2]].any():
            if prices := prices or branch.relaxation.prices(objective, branch.shape, subproblem.floors, deadline):
                charges = ToolCharges.of(prices, objective)
        elif prices and not len(subproblem.tool_uses):
            sizings = (prices.sizing,)
        shape = branch.shape._replace(segments=self._with_exactly(branch.shape.most[HAZARDOUS]).segments)
        return SelectionSearch(subproblem, shape, sizings, charges)

    def _search(self, shape: Shape, prices: Prices, chosen: Floats, effort: Effort, deadline: Deadline) -> bool:
        subproblem, prices = self.subproblem, replace(prices, chosen=chosen)
        if Property.STATE_IS_THE_TASK_SET not in subproblem.properties:
            self._beam.follow(prices, deadline)
            return False
        return search_freely(subproblem, prices, self._beam.parameters, effort, deadline, True, shape).is_exhaustive

    # Column generation finds sizes that count the idle time which a step must cause. They tighten the plain relaxation.

    def _size_the_hazardous_steps(self, deadline: Deadline) -> None:
        """The hazardous steps are few, and links part many of them, so this pays even on the largest products."""
        subproblem, [root] = self.subproblem, self._open
        if self._can_size and subproblem.prices.counts[HAZARDOUS] >= _FEWEST_HAZARDOUS_PRICED:
            prices = self._price_loads(root, (HAZARDOUS,), deadline)
            if prices and prices.bound < subproblem.prices.bound:
                subproblem.adopt_sizing(prices.sizing, deadline)
                root.relaxation, root.bound = subproblem.relaxation, subproblem.prices.bound

    def _should_size(self, branch: Branch) -> bool:
        subproblem = self.subproblem
        is_due = branch.spent > _SECONDS_BEFORE_PRICING and branch not in self._sized
        return is_due and self._can_size and subproblem.can_price_loads(_LEAST_STEP_PRICED)

    def _size_the_steps(self, branch: Branch, deadline: Deadline) -> None:
        subproblem = self.subproblem
        self._sized.add(branch)
        plain = branch.relaxation.prices(subproblem.objective, branch.shape, subproblem.floors, deadline)
        if plain and (prices := self._price_loads(branch, ZONES, deadline)):
            branch.bound = min(branch.bound, prices.bound)
            if plain.bound - prices.bound > _WORTHWHILE * (plain.bound - subproblem.cutoff):
                branch.relaxation = subproblem.new_relaxation(branch.shape.segments, prices.sizing)
                branch.attempts, branch.is_selection_final = 0, False
                self._packed.pop(branch.shape.most, None)

    def _price_loads(self, branch: Branch, zones: tuple[int, ...], deadline: Deadline) -> Prices | None:
        subproblem = self.subproblem
        relaxation, turn = (
            subproblem.new_load_relaxation(branch.shape.segments, zones),
            _PRICING_SHARE * subproblem.seconds,
        )
        return relaxation.prices(
            subproblem.objective, branch.shape, subproblem.floors, deadline.within(turn), cutoff=subproblem.cutoff
        )
