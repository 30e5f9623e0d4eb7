"""Branch and bound on the line's shape: how many hazardous stations, and how many clean ones between.

Most of what the plain relaxation misses is the idle time of hazardous stations. Once the shape is
fixed, the bound is close, few shapes can beat the incumbent, and each can be searched or ruled out.

A second tree fixes only the number of stations of each zone, and leaves their order open. Its bounds are looser, but
one search covers every order. Each tree's bounds cap the other's. A U-line has only this tree, since the product passes
each of its stations twice.
"""

import math
import time
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial

import numpy as np

from worker.solver.bounds.prices import Prices
from worker.solver.bounds.relaxation import Relaxation
from worker.solver.bounds.shape import Shape
from worker.solver.methods.free_beam import search_freely
from worker.solver.methods.packing import Packer, can_pack
from worker.solver.methods.randomized_beam import RandomizedBeam
from worker.solver.methods.selection_search import SelectionSearch
from worker.solver.methods.shaped_beam import search_shape
from worker.solver.methods.subproblem import Subproblem
from worker.solver.mip.selection import select
from worker.solver.problem.arrays import HAZARDOUS, LEFT_IN, Floats, Ints
from worker.solver.problem.properties import Property
from worker.solver.runtime.deadline import Deadline
from worker.solver.runtime.isolation import CrashError
from worker.solver.search.beam.state import Effort

# Limits on the size of relaxations, in coefficients.
_SIZE_PER_SECOND, _LARGEST_SIZE, _MOST_SIZE_KEPT = 15_000, 400_000, 1_500_000
_SIZE_IN_ANY_ORDER = 4  # about, for each task and link
PACK = 0.85
_MOST_BRANCHES = 5_000
_MOST_SEARCHED_IN_ANY_ORDER = 120  # tasks; past this, that tree only gives bounds
_LEAST_SELECTING = 0.8  # seconds
_EVEN_CROWDING = 4  # tasks to a station
_FRESH = 0.01  # the seconds that an untouched branch counts as having had


@dataclass(eq=False)
class Branch:
    shape: Shape
    relaxation: Relaxation
    bound: float
    hazardous: int = 0  # stations: exactly, if the shape fixes them, and else at least
    spent: float = 0.0
    spent_selecting: float = 0.0
    attempts: int = 0
    selected: Floats | None = None  # CBC's choice of tasks
    is_selection_final: bool = False
    prices: Prices | None = None  # of a fixed shape, kept where they took column generation to find
    selections: SelectionSearch | None = None
    spent_packing: float = 0.0

    @cached_property
    def sizes(self) -> tuple[range, range]:
        """The numbers of hazardous stations, and of workers, that its lines can have."""
        shape = self.shape
        return range(
            self.hazardous, 1 + (self.hazardous if shape.fixes_the_hazardous_stations else shape.most[-1])
        ), range(shape.fewest[-1], 1 + shape.most[-1])


class ShapeBranching:
    def __init__(self, subproblem: Subproblem, beam: RandomizedBeam, orders_the_zones: bool) -> None:
        self.subproblem, self._beam = subproblem, beam
        root = (
            subproblem.new_relaxation(subproblem.shape.segments) if subproblem.prices_loads else subproblem.relaxation
        )
        self._open = [Branch(subproblem.shape, root, subproblem.prices.bound)]
        self._orders_the_zones = orders_the_zones
        has_blend = any(linear.parts for linear in subproblem.linear.values())
        self._packer = Packer(subproblem) if not orders_the_zones and can_pack(subproblem) and not has_blend else None
        self.other_tree: ShapeBranching | None = None
        self._links = subproblem.problem.link_count + subproblem.problem.size
        self._largest = min(_LARGEST_SIZE, _SIZE_PER_SECOND * subproblem.seconds)

    def step(self, deadline: Deadline) -> bool:
        """Works on the branch that promises most for the time it has had."""
        subproblem, started = self.subproblem, time.monotonic()
        cutoff = subproblem.cutoff
        if self.other_tree:
            self._cap_by(self.other_tree)
        workable = [branch for branch in self._open if branch.bound > cutoff and self._is_workable(branch)]
        if workable:
            branch = min(workable, key=lambda each: (each.spent + _FRESH) / (each.bound - cutoff) ** 2)
            self._work_on(branch, deadline)
            branch.spent += time.monotonic() - started
        self._open = [branch for branch in self._open if branch.bound > subproblem.cutoff]
        if self._open:
            subproblem.prove_bound(max(branch.bound for branch in self._open))
        else:
            subproblem.prove_nothing_better()
        return bool(workable)

    def _cap_by(self, other: "ShapeBranching") -> None:
        """Every line is in one of the other tree's open branches, or cannot beat the incumbent."""
        highest: dict[tuple[range, range], float] = {}
        for branch in other._open:
            highest[branch.sizes] = max(branch.bound, highest.get(branch.sizes, -math.inf))

        @cache
        def bound_of(sizes: tuple[range, range]) -> float:
            meeting = (bound for theirs, bound in highest.items() if all(map(_overlap, sizes, theirs)))
            return max(meeting, default=-math.inf)

        for branch in self._open:
            branch.bound = min(branch.bound, bound_of(branch.sizes))

    def _is_workable(self, branch: Branch) -> bool:
        if branch.shape.fixes_the_hazardous_stations:
            is_searched = (
                self._orders_the_zones
                or self._packer is not None
                or self.subproblem.problem.size <= _MOST_SEARCHED_IN_ANY_ORDER
            )
            return (is_searched or not branch.spent) if branch.shape.is_fixed else len(self._open) < _MOST_BRANCHES
        hazardous = max(branch.shape.fewest[HAZARDOUS], self._hazardous_stations_of_incumbent())
        kept = sum(each.size for each in {other.relaxation for other in self._open})
        # There is a relaxation for each smaller count too. An ordered one also grows with the count.
        each_size = self._links * (hazardous + 1 if self._orders_the_zones else _SIZE_IN_ANY_ORDER)
        return each_size * (hazardous + 1) <= self._largest and kept < _MOST_SIZE_KEPT

    def _hazardous_stations_of_incumbent(self) -> int:
        if not self.subproblem.incumbent:
            return 0
        station = self.subproblem.incumbent.arrays.station
        return len(set(station[self.subproblem.problem.zone == HAZARDOUS].tolist()) - {LEFT_IN})

    def _work_on(self, branch: Branch, deadline: Deadline) -> None:
        subproblem = self.subproblem
        if self._packer and branch.shape.is_fixed and branch.spent and self._pack(self._packer, branch, deadline):
            return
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
        elif not branch.shape.is_fixed:
            self._split_a_count(branch, prices.counts)
        elif not is_tighter:
            self._attempt(branch, prices, deadline)

    def _pack(self, packer: Packer, branch: Branch, deadline: Deadline) -> bool:
        """Returns False if it is the other searches' turn."""
        if self.subproblem.problem.size <= _MOST_SEARCHED_IN_ANY_ORDER and branch.spent_packing > PACK * branch.spent:
            return False
        started = time.monotonic()
        branch.selections = branch.selections or SelectionSearch(packer, branch.relaxation, branch.shape)
        could_help = branch.selections.step(deadline)
        branch.bound = min(branch.bound, branch.selections.bound)
        branch.spent_packing += time.monotonic() - started
        return could_help

    def _split_off_fewest_hazardous(self, branch: Branch) -> None:
        subproblem, count = self.subproblem, branch.shape.fewest[HAZARDOUS]
        passes = 1 if Property.ZONES_IN_SEQUENCE in subproblem.problem.properties else 2
        with_exactly = Shape.alternating if self._orders_the_zones else partial(Shape.unordered, passes=passes)
        exactly = with_exactly(subproblem.most_workers, count, subproblem.problem.workers_per_position)
        self._open.append(Branch(exactly, subproblem.new_relaxation(exactly.segments), branch.bound, count))
        self._open.remove(branch)
        if count < min(subproblem.most_positions, subproblem.problem.zone.sum()):
            self._open.append(
                Branch(Shape.any_order(subproblem.most_workers, count + 1), branch.relaxation, branch.bound, count + 1)
            )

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
        searching = branch.spent - branch.spent_selecting - branch.spent_packing
        may_select = branch.relaxation.is_complete and not branch.is_selection_final
        is_due = searching * crowding > 0.03 + branch.spent_selecting / 2 or (level > 2 and not branch.spent_selecting)
        if level > 1 and may_select and is_due:
            self._select(branch, prices, deadline.within(_LEAST_SELECTING + 2 * branch.spent_selecting))
            branch.spent_selecting += time.monotonic() - started
            return
        chosen = prices.chosen if branch.selected is None or level % 2 else branch.selected
        effort = Effort(20 * 4**level, 200 * 3**level, 1)
        if self._orders_the_zones:
            is_closed = search_shape(self.subproblem, branch.shape, prices, chosen, effort, deadline)
        else:
            is_closed = self._search_in_any_order(branch.shape, replace(prices, chosen=chosen), effort, deadline)
        branch.bound = -math.inf if is_closed else branch.bound
        branch.attempts += not deadline.passed

    def _search_in_any_order(self, shape: Shape, prices: Prices, effort: Effort, deadline: Deadline) -> bool:
        """Returns whether no better plan has this shape."""
        subproblem = self.subproblem
        if Property.STATE_IS_THE_TASK_SET not in subproblem.problem.properties:
            self._beam.follow(prices, deadline)
            return False
        return search_freely(subproblem, prices, self._beam.parameters, effort, deadline, True, shape).is_exhaustive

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


def _overlap(one: range, other: range) -> bool:
    return max(one.start, other.start) < min(one.stop, other.stop)


def _steps(chosen: Floats) -> tuple[Ints, Ints]:
    _, tasks, actions = np.nonzero(chosen)
    return tasks, actions
