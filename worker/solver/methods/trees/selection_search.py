"""Closes one number of stations, by listing the selections that could beat the incumbent, and packing each.

A selection is a choice of tasks and actions. The relaxation rules out nearly all of them, and each of the others is a
classic line. This is a logic-based Benders decomposition. The selections are listed in passes, the richest first.
"""

import math
import time
from dataclasses import dataclass

import numpy as np

from worker.solver.bounds.priced_rows import PricedRows
from worker.solver.bounds.relaxation import Relaxation
from worker.solver.bounds.shape import Shape
from worker.solver.methods.subproblem import Subproblem
from worker.solver.methods.trees.packing import Packer, Packing, Verdict
from worker.solver.problem.arrays import LEFT_IN, Flags, Floats, Ints
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.dominance import dominated_actions
from worker.solver.search.links import Links
from worker.solver.search.scoring import Scoring
from worker.solver.search.selections import FINISHED, FOUND, Listing, Options, find_next

_FIRST_PASS = 1 / 256  # of the way from the bound down to the cutoff
_SHORT_PASS = 0.01  # seconds
_TURN_SECONDS = 0.03
_MOST_WAITING = 2_000
_GRID = 2.0**-38  # rows are loosened to multiples of this, whose sums are exact


@dataclass
class _Waiting:
    value: float
    packing: Packing
    is_hopeless: bool = False  # no attempt can settle it


class SelectionSearch:
    def __init__(self, subproblem: Subproblem, relaxation: Relaxation, shape: Shape) -> None:
        """`shape` is fixed, with its zones in no order."""
        self.subproblem, self._relaxation, self._shape = subproblem, relaxation, shape
        self._packer = Packer(subproblem, shape, relaxation.sizings)
        # Where only the stations count, the steps are valued by a metric that has a floor.
        self._lead = next(
            (each for each in (subproblem.aim.metric, *subproblem.floors) if subproblem.linear[each].per_action.any()),
            subproblem.aim.metric,
        )
        self._choices: _Choices | None = None
        self._listing: Listing | None = None
        self._waiting: list[_Waiting] = []
        self._listed, self._depth = -math.inf, 0.0  # losses: all up to the first are listed, and this pass adds more
        self._listing_seconds = self._waiting_seconds = self._pass_started_at = 0.0

    @property
    def bound(self) -> float:
        """On the objective, for every plan of the shape that beats the incumbent."""
        if self._choices is None:
            return math.inf
        best = max([self._choices.bound - max(0.0, self._listed), *(each.value for each in self._waiting)])
        if best <= self._cutoff:
            return -math.inf
        return best if self._lead == self.subproblem.aim.metric else math.inf

    @property
    def _cutoff(self) -> float:
        subproblem, lead = self.subproblem, self._lead
        if lead == subproblem.aim.metric:
            return subproblem.cutoff
        return subproblem.floors[lead] - subproblem.linear[lead].tolerance

    def step(self, deadline: Deadline) -> bool:
        """Returns whether another step could help."""
        subproblem, lead = self.subproblem, self.subproblem.linear[self._lead]
        if self._choices is None:
            if rows := self._relaxation.priced_rows(lead, self._shape, subproblem.floors, deadline):
                stations = self._shape.most[-1]
                constant = lead.constant + stations * lead.per_worker_at_best
                self._choices = _Choices(subproblem, rows, lead.per_action, constant, lead.tolerance)
            return True
        started, self._waiting = time.monotonic(), [each for each in self._waiting if each.value > self._cutoff]
        hopeful = [each for each in self._waiting if not each.is_hopeless]
        can_list = self._choices.bound - self._listed > self._cutoff and len(self._waiting) < _MOST_WAITING
        if hopeful and (not can_list or self._waiting_seconds < self._listing_seconds):
            self._waiting.remove(waiting := min(hopeful, key=lambda each: (each.packing.attempts, -each.value)))
            self._attempt(waiting, deadline)
            self._waiting_seconds += time.monotonic() - started
        elif can_list:
            self._list(self._choices, deadline)
            self._listing_seconds += time.monotonic() - started
        return bool(hopeful) or can_list

    def _attempt(self, waiting: _Waiting, deadline: Deadline) -> None:
        verdict = waiting.packing.attempt(deadline)
        if verdict in (Verdict.NOT_YET_KNOWN, Verdict.CANNOT_TELL):
            waiting.is_hopeless = verdict is Verdict.CANNOT_TELL
            self._waiting.append(waiting)

    def _list(self, choices: "_Choices", deadline: Deadline) -> None:
        started, incumbent = time.monotonic(), self.subproblem.incumbent
        while time.monotonic() < started + _TURN_SECONDS and not deadline.passed:
            gap = choices.bound - self._cutoff
            if self._listed >= gap or self.subproblem.incumbent is not incumbent:
                return
            if self._listing is None:
                self._listing, self._depth = Listing.start(choices.options), self._depth or _FIRST_PASS * gap
            most_loss = min(gap, max(0.0, self._listed) + self._depth)
            outcome = find_next(choices.options, self._listing, most_loss + choices.margin)
            if outcome == FOUND and self._listing.loss >= self._listed:
                action, value = choices.selection(self._listing)
                if value > self._cutoff:
                    self._attempt(_Waiting(value, Packing(self._packer, action)), deadline)
            elif outcome == FINISHED:
                self._end_pass(most_loss + choices.margin / 2, self._listing_seconds + time.monotonic() - started)

    def _end_pass(self, listed: float, seconds: float) -> None:
        """Each pass starts from the top again, so it should take about as long as all those before it."""
        is_short = seconds - self._pass_started_at < max(_SHORT_PASS, self._pass_started_at / 2)
        self._listing, self._listed, self._pass_started_at = None, listed, seconds
        self._depth *= 1.6 if is_short else 0.8


class _Choices:
    """The tasks' options, with what each loses of the bound that the rows' prices give."""

    def __init__(self, subproblem: Subproblem, rows: PricedRows, values: Floats, constant: float, error: float) -> None:
        size, width = subproblem.time.shape
        is_allowed = np.zeros((size, width + 1), bool)
        is_allowed[rows.task, rows.action] = _useful_actions(subproblem)[rows.task, rows.action]
        # An essential task with no action here is left in too, and the packing then finds no valid plan.
        is_allowed[:, -1] = ~subproblem.problem.essential | ~is_allowed.any(axis=1)
        keys, index = np.unique(rows.task * len(rows.floor) + rows.row, return_inverse=True)
        task, row = np.divmod(keys, len(rows.floor))
        entries = np.zeros((len(keys), width + 1))
        entries[index, rows.action] = np.ceil(rows.entry / _GRID) * _GRID
        floor = np.floor(rows.floor / _GRID - size) * _GRID
        self._values, self._constant = np.column_stack([values, np.zeros(size)]), constant
        paid = rows.price[row, None] * entries
        worth = self._values.copy()
        np.add.at(worth, task, paid)
        best = np.where(is_allowed, worth, -np.inf).max(axis=1)
        loss = np.where(is_allowed, best[:, None] - worth, np.inf)
        least = np.where(is_allowed[task], entries, np.inf).min(axis=1)
        most = np.where(is_allowed[task], entries, -np.inf).max(axis=1)
        # Of options that lose the same, the quicker is tried first.
        self._order = np.lexsort((np.column_stack([subproblem.time, np.zeros(size)]), loss))
        entries = np.take_along_axis(entries, self._order[task], axis=1)
        self.options = Options(
            np.take_along_axis(loss, self._order, axis=1),
            Links.of(np.column_stack([task, row]), size),
            entries - least[:, None],
            most[:, None] - entries,
            rows.price,
            np.bincount(row, least, len(floor)) - floor,
            np.bincount(row, most, len(floor)) - floor,
        )
        self.margin = 4 * (error + 1e-13 * float(np.abs(paid).sum() + rows.price @ np.abs(floor)))
        self.bound = constant + float(best.sum() - rows.price @ floor) + self.margin / 4

    def selection(self, listing: Listing) -> tuple[Ints, float]:
        """The action by task, or LEFT_IN; and their value."""
        tasks = np.arange(len(self._order))
        option = self._order[tasks, listing.option]
        value = self._constant + float(self._values[tasks, option].sum())
        return np.where(option == self._order.shape[1] - 1, LEFT_IN, option), value


def _useful_actions(subproblem: Subproblem) -> Flags:
    """Without those that another beats on the time, the objective and the floors."""
    problem, floors = subproblem.problem, [(subproblem.linear[each], 0.0) for each in subproblem.floors]
    scoring = Scoring.of(subproblem.objective, floors, problem.place_today)
    return subproblem.possible & ~dominated_actions(subproblem.spec, scoring, problem.tools.time, problem.max_workers)
