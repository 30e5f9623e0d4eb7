"""The selections of one fixed shape that keep the relaxation's rows, listed in passes, the richest first."""

from typing import NamedTuple

import numpy as np

from worker.solver.bounds.priced_rows import PricedRows
from worker.solver.problem.arrays import LEFT_IN, Flags, Floats, Ints
from worker.solver.search.links import Links
from worker.solver.search.selections import FINISHED, FOUND, Listing, Options, find_next

_GRID = 2.0**-38  # rows are loosened to multiples of this, whose sums are exact
_FIRST_PASS = 1 / 256  # of the way from the bound down to the cutoff
_SHORT_PASS = 0.01  # seconds
_LEAST_FRACTION = 0.01


class Values(NamedTuple):
    """What a selection is worth. Here and below, a task's options are its actions and, last, being left in."""

    by_option: Floats  # by task and option
    constant: float
    tolerance: float


class Selection(NamedTuple):
    action: Ints  # by task, or LEFT_IN
    value: float


class SelectionList:
    def __init__(self, rows: PricedRows, values: Values, time: Ints, is_allowed: Flags, ceiling: float) -> None:
        """`is_allowed` is by task and option. The selections that are worth more than `ceiling` are left out."""
        self.rows, self.is_allowed, self._values = rows, is_allowed, values
        size, row_count = len(time), len(rows.floor)
        keys, index = np.unique(rows.task * row_count + rows.row, return_inverse=True)
        task, row = np.divmod(keys, row_count)
        entries = np.zeros((len(keys), is_allowed.shape[1]))
        entries[index, rows.action] = np.ceil(rows.entry / _GRID) * _GRID
        floor, paid = np.floor(rows.floor / _GRID - size) * _GRID, rows.price[row, None] * entries
        worth = np.where(is_allowed, values.by_option, -np.inf)
        np.add.at(worth, task, paid)
        best = worth.max(axis=1)
        # Of options that lose the same, the quicker is tried first.
        self._order = np.lexsort((np.column_stack([time, np.zeros(size)]), -worth))
        least = np.where(is_allowed[task], entries, np.inf).min(axis=1)
        most = np.where(is_allowed[task], entries, -np.inf).max(axis=1)
        entries = np.take_along_axis(entries, self._order[task], axis=1)
        self._options = Options(
            best[:, None] - np.take_along_axis(worth, self._order, axis=1),
            Links.of(np.column_stack([task, row]), size),
            entries - least[:, None],
            most[:, None] - entries,
            rows.price,
            np.bincount(row, least, row_count) - floor,
            np.bincount(row, most, row_count) - floor,
        )
        self._error = values.tolerance + 1e-13 * float(np.abs(paid).sum() + rows.price @ np.abs(floor))
        self._bound = values.constant + float(best.sum() - rows.price @ floor) + self._error
        self.ceiling = min(ceiling, self._bound)  # no selection that is still to be listed is worth more
        self._listing: Listing | None = None
        self._depth = self._spent_before_pass = 0.0
        self.cores = 0  # the number of the search's cores that its rows hold
        self.spent = self.spent_listing = 0.0  # seconds, which the caller adds: with and without the packing

    def advance(self, cutoff: float) -> Selection | None:
        """Works for a moment, and returns a selection that is worth more than the cutoff, if it met one."""
        if self._listing is None:
            self._listing = Listing.start(self._options)
            self._depth = self._depth or max(_FIRST_PASS * (self._bound - cutoff), 4 * self._error)
        lowest = max(cutoff, self.ceiling - self._depth)
        outcome = find_next(self._options, self._listing, self._bound - lowest + self._error)
        if outcome == FOUND:
            tasks = np.arange(len(self._order))
            option = self._order[tasks, self._listing.option]
            value = self._values.constant + float(self._values.by_option[tasks, option].sum())
            if lowest < value <= self.ceiling:
                return Selection(np.where(option == self._order.shape[1] - 1, LEFT_IN, option), value)
        elif outcome == FINISHED:
            # Each pass starts from the top again, so it should take about as long as all those before it.
            is_short = self.spent - self._spent_before_pass < max(_SHORT_PASS, self._spent_before_pass / 2)
            self._listing, self.ceiling, self._spent_before_pass = None, lowest, self.spent
            self._depth *= 1.6 if is_short else 0.8
        return None

    def halves(self) -> tuple[Flags, Flags] | None:
        """The options with and without a step that the relaxation does in part; None if there is no such step."""
        fraction = np.minimum(self.rows.chosen, 1 - self.rows.chosen)
        is_open = self.is_allowed[:, :-1] & (self.is_allowed.sum(axis=1) > 1)[:, None] & (fraction > _LEAST_FRACTION)
        if not is_open.any():
            return None
        # The first such task tends to unlock the others.
        task, action = np.argwhere(is_open)[0]
        with_it, without_it = self.is_allowed.copy(), self.is_allowed.copy()
        with_it[task], without_it[task, action] = np.arange(with_it.shape[1]) == action, False
        return with_it, without_it
