"""Closes one fixed shape, by listing the selections that could beat the incumbent, and packing each.

A selection is a choice of tasks and actions. The relaxation rules out nearly all of them, and each of the others is a
classic line. This is a logic-based Benders decomposition. A list that is slow to give selections is split in two, as in
branch and bound, and each half gets prices of its own. A core becomes a row of the relaxation.
"""

import math
import time
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from schemas.checking.checker import violations
from worker.solver.bounds.priced_rows import PricedRows
from worker.solver.bounds.shape import Shape
from worker.solver.methods.subproblem import Subproblem
from worker.solver.methods.trees.cores import Cores
from worker.solver.methods.trees.packers import Verdict
from worker.solver.methods.trees.packing import Packing, Packings, is_classic
from worker.solver.methods.trees.selection_list import Selection, SelectionList, Values
from worker.solver.methods.trees.tool_charges import ToolCharges
from worker.solver.pool.plan_pool import SharedSet
from worker.solver.problem.arrays import LEFT_IN, Flags, Floats, Ints
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.dominance import dominated_actions
from worker.solver.search.scoring import Scoring

_TURN_SECONDS, _MOST_FOR_REFUTING = 0.03, 0.15
_MOST_TASKS_REFUTED, _MANY_ZONE_CHANGES = 300, 10
_SECONDS_BEFORE_A_SPLIT = 2e-4  # for each task
_LIGHTER_SHARE, _LEAST_FILL = 0.25, 0.7
_MOST_WAITING, _MOST_LISTS = 2_000, 100


@dataclass(eq=False)
class _Waiting:
    """A selection that is neither packed nor refuted yet."""

    value: float
    action: Ints
    packing: Packing
    is_hopeless: bool = False  # no attempt can settle it
    deferrals: int = 0  # the times that it was left to another process


class SelectionSearch:
    def __init__(self, subproblem: Subproblem, shape: Shape, sizings: tuple[Floats, ...], charges: ToolCharges) -> None:
        """`shape` has its zones in no order. `charges` are for the objective's tools."""
        self.subproblem, self._shape = subproblem, shape
        self._relaxation = subproblem.relaxation_of_steps(shape.segments, sizings)
        self._packings, self._cores = Packings(subproblem, shape, sizings, charges), Cores(subproblem, shape)
        # Where only the stations count, the steps are valued by a metric that has a floor.
        with_values = (each for each in subproblem.floors if subproblem.linear[each].per_action.any())
        metric = subproblem.aim.metric
        self._metric = metric if subproblem.objective.per_action.any() else next(with_values, metric)
        linear = subproblem.linear[self._metric]
        if self._metric == metric:
            credit = float(charges.credit @ shape.most[:-1])
            linear = replace(linear, per_action=linear.per_action - charges.per_step, constant=linear.constant + credit)
        self._linear = linear
        by_option = np.column_stack([linear.per_action, np.zeros(subproblem.problem.size)])
        self._values = Values(by_option, linear.constant + shape.most[-1] * linear.per_worker_at_best, linear.tolerance)
        self._lists: list[SelectionList] | None = None
        self._waiting: list[_Waiting] = []
        self._most = math.inf
        self._spent_on_new = self._spent_on_waiting = self._spent_on_lighter = self._spent_packing = 0.0
        self._least_fill, self._is_classic = _LEAST_FILL, is_classic(subproblem)
        self._known_cores: list[Flags] = []

    @property
    def bound(self) -> float:
        """On the objective, for every plan of the shape that beats the incumbent."""
        if self._lists is None:
            return math.inf
        values = [each.ceiling for each in self._lists] + [each.value for each in self._waiting]
        if (best := max(values, default=-math.inf)) <= self._cutoff:
            return -math.inf
        return best if self._metric == self.subproblem.aim.metric else math.inf

    @property
    def _cutoff(self) -> float:
        if self._metric == self.subproblem.aim.metric:
            return self.subproblem.cutoff
        return self.subproblem.floors[self._metric] - self._linear.tolerance

    def step(self, known_bound: float, deadline: Deadline) -> bool:
        """Returns whether another step could help. No plan of the shape is worth more than `known_bound`."""
        if self._lists is None and self._is_refuted_by_the_required_steps(deadline.within(_MOST_FOR_REFUTING)):
            self._lists = []
        if self._lists is None:
            is_allowed = self._useful_options
            if rows := self._priced_rows(is_allowed, deadline):
                self._lists = [SelectionList(rows, self._values, self.subproblem.time, is_allowed, math.inf)]
            return rows is not None
        started, cutoff = time.monotonic(), self._cutoff
        if self._metric == self.subproblem.aim.metric and self._packings.budgeted != self._metric:
            self._most = known_bound + self._linear.tolerance  # a selection is worth just what its plans are
        self._lists = [each for each in self._lists if each.ceiling > cutoff]
        self._waiting = [each for each in self._waiting if cutoff < each.value <= self._most]
        hopeful = [each for each in self._waiting if not each.is_hopeless]
        can_list = bool(self._lists) and len(self._waiting) < _MOST_WAITING
        is_lighter_due = self._spent_on_lighter < _LIGHTER_SHARE * (self._spent_on_new + self._spent_on_waiting)
        if hopeful and is_lighter_due and not self._is_classic:
            self._try_a_lighter_selection(deadline.within(_TURN_SECONDS))
            self._spent_on_lighter += time.monotonic() - started
        elif hopeful and (not can_list or self._spent_on_waiting < self._spent_on_new):
            self._waiting.remove(
                waiting := min(hopeful, key=lambda each: (each.packing.attempts + each.deferrals, -each.value))
            )
            self._attempt(waiting, deadline)
            self._spent_on_waiting += time.monotonic() - started
        elif can_list:
            self._take_from(self._lists, deadline)
            self._spent_on_new += time.monotonic() - started
        return bool(hopeful) or can_list

    def _is_refuted_by_the_required_steps(self, deadline: Deadline) -> bool:
        """If they fit, their plan may have an order of zones that no beam finds, so the annealing starts from it."""
        problem = self.subproblem.problem
        if problem.size > _MOST_TASKS_REFUTED:
            return False
        if self._cores.refute_every_plan(1, deadline):
            return True
        suits_the_beam = self._is_classic and problem.forced_zone_changes < _MANY_ZONE_CHANGES
        arrays = None if suits_the_beam else self._cores.last_plan
        if arrays and not violations(problem.instance, problem.to_plan(arrays)):
            self.subproblem.starts.append(arrays)
        return False

    def _try_a_lighter_selection(self, deadline: Deadline) -> None:
        """The richest selections fill the stations, and may all fail. This one leaves some of the clean ones' time."""
        subproblem, is_allowed = self.subproblem, self._useful_options
        fill, (clean, hazardous, _) = subproblem.rng.uniform(self._least_fill, 1), self._shape.most
        counts: tuple[Any, ...] = (fill * clean, hazardous, fill * clean + hazardous)  # a relaxation takes fractions
        shape = self._shape._replace(fewest=counts, most=counts)
        rows = self._relaxation.priced_rows(self._linear, shape, subproblem.floors, is_allowed, deadline)
        listed = rows and SelectionList(rows, self._values, subproblem.time, is_allowed, math.inf)
        while listed and listed.ceiling > self._cutoff:
            if deadline.passed:
                return
            if selection := listed.advance(self._cutoff):
                packing = Packing(self._packings, selection.action)
                if packing.attempt(deadline) is Verdict.NOT_YET_KNOWN:
                    packing.attempt(deadline)
                return
        self._least_fill = fill

    @cached_property
    def _useful_options(self) -> Flags:
        """Without the actions that another beats on the time, the objective and the floors."""
        subproblem, problem = self.subproblem, self.subproblem.problem
        floors = [(subproblem.linear[each], 0.0) for each in subproblem.floors]
        scoring = Scoring.of(subproblem.objective, floors, problem)
        is_useful = np.zeros(subproblem.possible.shape, bool)
        is_useful[self._relaxation.choices[:, 1], self._relaxation.choices[:, 2]] = True
        is_useful &= ~dominated_actions(subproblem.spec, scoring, problem.tools.time, problem.max_workers)
        # An essential task with no action here is left in too, and the packing then finds no valid plan.
        return np.column_stack([is_useful, ~problem.essential | ~is_useful.any(axis=1)])

    def _priced_rows(self, is_allowed: Flags, deadline: Deadline) -> PricedRows | None:
        return self._relaxation.priced_rows(self._linear, self._shape, self.subproblem.floors, is_allowed, deadline)

    def _attempt(self, waiting: _Waiting, deadline: Deadline) -> Verdict:
        exchange, started = self.subproblem.pool.exchange, time.monotonic()
        verdict = (
            _attempt_in_turn(waiting, exchange.packings, deadline) if exchange else waiting.packing.attempt(deadline)
        )
        self._spent_packing += time.monotonic() - started
        if verdict in (Verdict.NOT_YET_KNOWN, Verdict.CANNOT_TELL):
            waiting.is_hopeless = verdict is Verdict.CANNOT_TELL
            self._waiting.append(waiting)
        return verdict

    def _take_from(self, lists: list[SelectionList], deadline: Deadline) -> None:
        subproblem, turn, incumbent = self.subproblem, deadline.within(_TURN_SECONDS), self.subproblem.incumbent
        while lists and not turn.passed and subproblem.incumbent is incumbent:
            richest, started = max(lists, key=lambda each: each.ceiling), time.monotonic()
            if richest.ceiling <= (cutoff := self._cutoff):
                return
            selection = richest.advance(cutoff)
            richest.spent_listing += time.monotonic() - started
            has_a_core = selection and any(
                _has_core(selection.action, each) for each in self._known_cores[richest.cores :]
            )
            if selection and selection.value <= self._most and not has_a_core:
                has_a_core = self._pack_or_learn(selection, deadline)
            richest.spent += time.monotonic() - started
            is_slow = richest.spent_listing > max(_SECONDS_BEFORE_A_SPLIT * subproblem.problem.size, richest.spent / 2)
            if has_a_core:
                self._replace(lists, richest, [richest.is_allowed], deadline)
            elif len(lists) < _MOST_LISTS and is_slow and (halves := richest.halves()):
                self._replace(lists, richest, halves, deadline)

    def _pack_or_learn(self, selection: Selection, deadline: Deadline) -> bool:
        """Returns whether it found a core."""
        verdict = self._attempt(
            _Waiting(selection.value, selection.action, Packing(self._packings, selection.action)), deadline
        )
        may_have_a_core = verdict is Verdict.DOES_NOT_FIT or (verdict is not Verdict.FITS and not self._is_classic)
        if not may_have_a_core or not self._cores.is_due(self._spent_packing):
            return False
        if (core := self._cores.core_of(selection.action, deadline)) is None:
            return False
        self._known_cores.append(core)
        self._relaxation.rule_out(core)
        self._waiting = [each for each in self._waiting if not _has_core(each.action, core)]
        return True

    def _replace(
        self, lists: list[SelectionList], whole: SelectionList, parts: Iterable[Flags], deadline: Deadline
    ) -> None:
        lists.remove(whole)
        for is_allowed in parts:
            rows = self._priced_rows(is_allowed, deadline) or whole.rows  # any prices are valid
            lists.append(SelectionList(rows, self._values, self.subproblem.time, is_allowed, whole.ceiling))
            lists[-1].cores = whole.cores if rows is whole.rows else len(self._known_cores)


def _has_core(action: Ints, core: Flags) -> bool:
    tasks = np.flatnonzero(core.any(axis=1))
    return bool((action[tasks] != LEFT_IN).all() and core[tasks, action[tasks]].all())


def _attempt_in_turn(waiting: _Waiting, shared: SharedSet, deadline: Deadline) -> Verdict:
    """Processes meet the same selections in much the same order, so each leaves to another what that one has begun."""
    refuted = waiting.packing.key
    begun = refuted + bytes([waiting.packing.attempts])
    if refuted in shared:
        return Verdict.DOES_NOT_FIT
    if begun in shared and waiting.deferrals <= waiting.packing.attempts:
        waiting.deferrals += 1
        return Verdict.NOT_YET_KNOWN
    shared.add(begun)
    if (verdict := waiting.packing.attempt(deadline)) is Verdict.DOES_NOT_FIT:
        shared.add(refuted)
    return verdict
