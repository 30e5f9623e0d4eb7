"""Branch and bound on the line's shape: how many hazardous stations, and how many clean ones.

Most of what the plain relaxation misses is the idle time of hazardous stations. Once the shape is fixed, the bound is
close, few shapes can beat the incumbent, and each can be searched or ruled out. There are two such trees, in
`shapes.py` and `counts.py`, and each one's bounds cap the other's.
"""

import math
import time
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cache, cached_property, partial

import numpy as np

from worker.solver.bounds.prices import Prices
from worker.solver.bounds.relaxation import Relaxation
from worker.solver.bounds.shape import Shape
from worker.solver.methods.subproblem import Subproblem
from worker.solver.mip.selection import select
from worker.solver.pool.tree_bounds import Sizes, TreeBounds
from worker.solver.problem.arrays import HAZARDOUS, LEFT_IN, Floats, Ints
from worker.solver.runtime.deadline import Deadline
from worker.solver.runtime.isolation import CrashError
from worker.solver.search.beam.state import Effort

# Limits on the size of relaxations, in coefficients.
_SIZE_PER_SECOND, _LARGEST_SIZE, _MOST_SIZE_KEPT = 15_000, 400_000, 1_500_000
_MOST_BRANCHES, _MANY_ORDERS = 5_000, 500
_LEAST_SELECTING = 0.8  # seconds
_EVEN_CROWDING = 4  # tasks to a station
_TRIAL_SHARE = 0.12  # of the subproblem's time, for which a tree counts as just begun
_FEW_SIZES = 3
_FRESH = 0.01  # the seconds that an untouched branch counts as having had


@dataclass(eq=False)
class Branch:
    shape: Shape
    relaxation: Relaxation
    bound: float
    hazardous: int = 0  # stations: exactly, if the shape fixes them, and else at least
    spent: float = 0.0
    spent_searching: float = 0.0
    spent_selecting: float = 0.0
    spent_packing: float = 0.0
    attempts: int = 0
    selected: Floats | None = None  # CBC's choice of tasks
    is_selection_final: bool = False
    prices: Prices | None = None  # of a fixed shape, kept where they took column generation to find

    @cached_property
    def sizes(self) -> Sizes:
        shape = self.shape
        most_hazardous = self.hazardous if shape.fixes_the_hazardous_stations else shape.most[-1]
        return Sizes(range(self.hazardous, most_hazardous + 1), range(shape.fewest[-1], shape.most[-1] + 1))

    @property
    def has_many_orders(self) -> bool:
        """Whether its numbers of stations are fixed, and can be put in very many orders."""
        workers = self.sizes.workers
        return len(workers) == 1 and math.comb(workers[0], self.hazardous) > _MANY_ORDERS


class ShapeTree(ABC):
    def __init__(self, subproblem: Subproblem) -> None:
        self.subproblem, segments = subproblem, subproblem.shape.segments
        root = subproblem.new_relaxation(segments) if subproblem.prices_loads else subproblem.relaxation
        self._open = [Branch(subproblem.shape, root, subproblem.prices.bound)]
        self._spent, self._trial_share = 0.0, _TRIAL_SHARE
        self._links = subproblem.problem.link_count + subproblem.problem.size
        self._largest = min(_LARGEST_SIZE, _SIZE_PER_SECOND * subproblem.seconds)

    @abstractmethod
    def _with_exactly(self, hazardous: int) -> Shape:
        """The shape of all lines with this many hazardous stations."""

    @abstractmethod
    def _size_per_link(self, hazardous: int) -> int:
        """About how many coefficients that shape's relaxation has, for each task and link."""

    @abstractmethod
    def _is_worth_work(self, branch: Branch) -> bool:
        """For a branch whose hazardous stations are fixed. The others keep their bounds."""

    @abstractmethod
    def _search(self, shape: Shape, prices: Prices, chosen: Floats, effort: Effort, deadline: Deadline) -> bool:
        """A beam search that prefers the steps of `chosen`. Returns whether no better plan has this fixed shape."""

    @property
    def is_near_a_proof(self) -> bool:
        """A tree counts as near a proof while it has only just begun, and once few numbers of stations are left."""
        is_new = self._spent < self._trial_share * self.subproblem.seconds
        return is_new or len({branch.sizes for branch in self._open}) <= _FEW_SIZES

    def step(self, deadline: Deadline) -> bool:
        """Works on the branch that promises most for the time it has had."""
        subproblem, started, name = self.subproblem, time.monotonic(), type(self).__name__
        cutoff, shared = subproblem.cutoff, subproblem.pool.tree_bounds(subproblem.aim)
        for other in (bounds for tree, bounds in shared.items() if tree != name):
            self._cap_by(other)
        workable = [branch for branch in self._open if branch.bound > cutoff and self._is_workable(branch)]
        if workable:
            branch = min(workable, key=partial(self._charged_time, self._level_to_beat(workable)))
            self._work_on(branch, deadline)
            branch.spent += time.monotonic() - started
        self._spent += time.monotonic() - started
        self._open = [branch for branch in self._open if branch.bound > subproblem.cutoff]
        shared[name] = TreeBounds(
            subproblem.cutoff, {each.sizes: each.bound for each in sorted(self._open, key=_bound)}
        )
        if self._open:
            subproblem.prove_bound(max(map(_bound, self._open)))
        else:
            subproblem.prove_nothing_better()
        return bool(workable)

    def _level_to_beat(self, branches: list[Branch]) -> float:
        """Where the order is forced, the best plan so far is often poor, and would spread the work over every shape."""
        cutoff, top = self.subproblem.cutoff, max(branches, key=_bound)
        return (cutoff + 2 * top.bound) / 3 if top.has_many_orders and self._is_order_forced(top) else cutoff

    def _charged_time(self, level: float, branch: Branch) -> float:
        gain = max(branch.bound - level, (branch.bound - self.subproblem.cutoff) / 20)
        return (branch.spent + _FRESH) / gain**2

    def _is_order_forced(self, branch: Branch) -> bool:
        """Whether the links force three quarters of the changes of zone that its stations allow."""
        return self.subproblem.problem.forced_zone_changes >= 1.5 * branch.hazardous

    def _cap_by(self, other: TreeBounds) -> None:
        bound_of = cache(other.bound_of)
        for branch in self._open:
            branch.bound = min(branch.bound, bound_of(branch.sizes))

    def _is_workable(self, branch: Branch) -> bool:
        if branch.shape.fixes_the_hazardous_stations:
            has_room = branch.shape.is_fixed or len(self._open) < _MOST_BRANCHES
            return has_room and (not branch.spent or self._is_worth_work(branch))
        hazardous = max(branch.shape.fewest[HAZARDOUS], self._hazardous_stations_of_incumbent())
        kept = sum(each.size for each in {other.relaxation for other in self._open})
        # There is a relaxation for each smaller count too.
        needed = self._links * self._size_per_link(hazardous) * (hazardous + 1)
        return needed <= self._largest and kept < _MOST_SIZE_KEPT

    def _hazardous_stations_of_incumbent(self) -> int:
        if not self.subproblem.incumbent:
            return 0
        station = self.subproblem.incumbent.arrays.station
        return len(set(station[self.subproblem.problem.zone == HAZARDOUS].tolist()) - {LEFT_IN})

    def _work_on(self, branch: Branch, deadline: Deadline) -> None:
        subproblem = self.subproblem
        prices = branch.prices or branch.relaxation.prices(
            subproblem.objective, branch.shape, subproblem.floors, deadline, cutoff=subproblem.cutoff
        )
        if prices is None:
            return
        if branch.shape == subproblem.shape and prices.bound < subproblem.prices.bound:
            subproblem.adopt_prices(prices)
        if branch.shape.is_fixed and not branch.relaxation.is_complete and not deadline.passed:
            branch.prices = prices
        is_tighter = prices.bound < branch.bound - 0.1 * (prices.bound - subproblem.cutoff)
        branch.bound = min(branch.bound, prices.bound)
        if branch.bound <= subproblem.cutoff:
            return
        if not branch.shape.fixes_the_hazardous_stations:
            self._split_off_fewest_hazardous(branch)
        elif not self._is_worth_work(branch):
            return
        elif not branch.shape.is_fixed:
            self._split_a_count(branch, prices.counts)
        elif not is_tighter:
            self._attempt(branch, prices, deadline)

    def _split_off_fewest_hazardous(self, branch: Branch) -> None:
        subproblem, count = self.subproblem, branch.shape.fewest[HAZARDOUS]
        exactly = self._with_exactly(count)
        self._open.append(Branch(exactly, subproblem.new_relaxation(exactly.segments), branch.bound, count))
        self._open.remove(branch)
        if count < min(subproblem.most_positions, subproblem.problem.zone.sum()):
            more = Shape.any_order(subproblem.most_workers, count + 1)
            self._open.append(Branch(more, branch.relaxation, branch.bound, count + 1))

    def _split_a_count(self, branch: Branch, counts: Floats) -> None:
        """Branches on a number of workers: the whole line's first, and then each segment's in turn."""
        shape = branch.shape
        index = next(index for index in (-1, *range(len(shape.segments))) if shape.fewest[index] < shape.most[index])
        nearest = int(np.clip(round(counts[index]), shape.fewest[index], shape.most[index]))
        self._open.remove(branch)
        for fewest, most in ((nearest, nearest), (0, nearest - 1), (nearest + 1, shape.most[index])):
            if part := shape.limited(index, fewest, most):
                self._open.append(Branch(part, branch.relaxation, branch.bound, branch.hazardous))

    def _attempt(self, branch: Branch, prices: Prices, deadline: Deadline) -> None:
        """CBC settles shapes with many tasks to a station, and the beam the others, so they take turns."""
        started, level = time.monotonic(), min(branch.attempts, 20)
        # The more tasks a station holds, the more loads the beam must list, and the less pooling loses.
        crowding = (prices.chosen.sum() / max(1, branch.shape.most[-1]) / _EVEN_CROWDING) ** 4
        may_select = branch.relaxation.is_complete and not branch.is_selection_final
        is_due = branch.spent_searching * crowding > 0.03 + branch.spent_selecting / 2
        if level > 1 and may_select and (is_due or (level > 2 and not branch.spent_selecting)):
            self._select(branch, prices, deadline.within(_LEAST_SELECTING + 2 * branch.spent_selecting))
            branch.spent_selecting += time.monotonic() - started
            return
        chosen = prices.chosen if branch.selected is None or level % 2 else branch.selected
        if self._search(branch.shape, prices, chosen, Effort(20 * 4**level, 200 * 3**level, 1), deadline):
            branch.bound = -math.inf
        if not deadline.passed:
            branch.attempts += 1
        branch.spent_searching += time.monotonic() - started

    def _select(self, branch: Branch, prices: Prices, deadline: Deadline) -> None:
        subproblem, objective = self.subproblem, self.subproblem.objective
        try:
            chosen, tools, branch.is_selection_final = select(
                branch.relaxation, objective, prices, subproblem.cutoff, deadline
            )
        except CrashError as error:
            subproblem.pool.warn(f"CBC crashed ({error}); the search went on without it.")
            branch.is_selection_final = True
            return
        if chosen is not None:
            branch.selected = chosen
        if branch.is_selection_final:
            workers = branch.shape.most[-1]
            positions = workers / objective.max_workers
            value = -math.inf if chosen is None else objective.value(*_steps(chosen), positions, workers, tools)
            branch.bound = min(branch.bound, value)


def _bound(branch: Branch) -> float:
    return branch.bound


def _steps(chosen: Floats) -> tuple[Ints, Ints]:
    _, tasks, actions = np.nonzero(chosen)
    return tasks, actions
