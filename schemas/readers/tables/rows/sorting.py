"""Tells the rows of tasks from the totals, settings, units and remarks that stand among them."""

import re
from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from schemas.common.errors import FaultCode
from schemas.common.words import listed, quoted
from schemas.readers.findings import Findings, Risk
from schemas.readers.tables.cells.amounts import TIME, AmountReader, is_amount
from schemas.readers.tables.cells.grid import CellError, Unreadable, Value, shown
from schemas.readers.tables.cells.numbers import POINT, NumberReader
from schemas.readers.tables.cells.table import Table
from schemas.readers.tables.cells.units import SECONDS, Unit, is_unit, label_readings
from schemas.readers.tables.cells.values import is_blank, read_cell, says_nothing
from schemas.readers.tables.cells.vocabulary import KINDS, plain_word, plain_words, word_set
from schemas.readers.tables.columns.choice import Columns
from schemas.readers.tables.headings.meanings import AMOUNTS, SPREADS
from schemas.readers.tables.lists.settings import holds_a_setting

_TOTALS = word_set(
    "total, totals, subtotal, sum, toplam, summe, zwischensumme, gesamt, gesamtzeit, insgesamt, somme, suma, totale, "
    "totaal, 합계, 총계, 소계, \u03c3"
)
_BESIDE_A_TOTAL = word_set(
    "grand, sub, of, all, the, task, tasks, time, times, work, content, duration, smv, sam, processing, cycle, genel, "
    "ara, süre, zeit, sous, temps, durée, général, tiempo, de, s, sec, min, seconds, minutes"
)
_SUMMARIES = word_set(
    "average, avg, mean, median, max, maximum, min, minimum, count, efficiency, line efficiency, balance delay, "
    "idle time, stations, number of stations, number of tasks, work content, demand, available time, ortalama, "
    "durchschnitt, mittelwert, moyenne, promedio, 평균"
)
_REMARK = re.compile(r"[*#]|notes?\b", re.IGNORECASE)


@dataclass
class Rows:
    tasks: list[int] = field(default_factory=list)
    settings: list[int] = field(default_factory=list)
    units: int | None = None


class SortedTable(NamedTuple):
    """A table whose columns have their meanings, and whose tasks are told from its other rows."""

    table: Table
    columns: Columns
    rows: Rows


def numbers_of(table: Table, columns: Columns, decimal_mark: str | None) -> NumberReader:
    """A reader that has learnt the decimal mark from the table's figures, unless the caller names it."""
    of_figures = columns.holding(*AMOUNTS, *SPREADS, "recyclable_fraction", "success_rate", "observation", "rating")
    cells = (table.sheet.rows[row].get(column) for column in of_figures for row in table.records)
    usual_mark = POINT if table.sheet.delimiter == "," else None
    return NumberReader(
        decimal_mark, (shown(cell) for cell in cells if isinstance(cell, str)), usual_mark, table.findings
    )


def sort_rows(table: Table, columns: Columns, numbers: NumberReader, sure: Collection[int] = ()) -> SortedTable:
    """`sure` has the rows that are tasks even if they have no time, as a bill's parts are."""
    times = columns.holding("time", "observation")
    sorter = _Sorter(_WithAnyTime(table, times), columns, numbers, sure)
    _refuse_shifted_rows(table, columns, sorter.rows.tasks)
    return SortedTable(table, columns, sorter.rows)


class _WithAnyTime(Table):
    """A row has a time if it has one for any product, or in any observation."""

    def __init__(self, table: Table, times: list[int]) -> None:
        super().__init__(table.sheet, table.header, table.columns, table.findings)
        self._times = times if times != [table.columns.get("time")] else []

    def value(self, row: int, name: str) -> Value | None:
        times = map(self.sheet.rows[row].get, self._times if name == "time" else ())
        return next(filter(is_amount, times), super().value(row, name))


class _Sorter:
    def __init__(self, table: Table, columns: Columns, numbers: NumberReader, sure: Collection[int]) -> None:
        self._sure = sure
        self._table, self._columns, self._amounts = table, columns, AmountReader(numbers, Findings())
        self.rows = Rows(settings=[row for row in table.sheet.rows if row < table.header])
        self._sum = self._subtotal = Fraction(0)
        self._is_past_the_end = False  # there has been a total or a gap since the last task
        timed = [row for row in table.records if is_amount(table.value(row, "time"))]
        self._last_timed = max(timed, default=0)
        self._last_linked = max((row for row in timed if self._has_links(row) and not self._says_total(row)), default=0)
        self._ids = Counter(shown(table.value(row, "id")) for row in table.records)
        usual = [shown(table.value(row, "id")) for row in timed if row <= (self._last_linked or timed[-1])]
        self._ids_are_codes = sum(map(_is_code, usual)) >= 0.7 * len(usual) > 0
        self._has_had_a_total = False
        self._has_setups = any(self._has(row, "setup") for row in table.records)
        passed_over: dict[Risk, list[int]] = {}
        self.rows.units = next(filter(self._holds_units, (table.header + 1, table.header - 1)), None)
        for row in table.records:
            if row != self.rows.units and (risk := self._sort(row)) is not None:
                passed_over.setdefault(risk, []).append(row)
        for risk, rows in passed_over.items():
            which = listed(f"{row} ({quoted(self._label(row))})" if self._label(row) else str(row) for row in rows)
            subject = f"Rows {which} were" if rows[1:] else f"Row {which} was"
            table.findings.note(f"{subject} taken for a total or a remark, and not for a task.", risk)

    def _sort(self, row: int) -> Risk | None:
        """Returns the risk in passing it over, if it is passed over."""
        table, time = self._table, self._time(row)
        self._is_past_the_end |= row - 1 not in table.sheet.rows and bool(self.rows.tasks)
        names_a_product = self._has(row, "product") and time is not None and not self._says_total(row)
        is_sure = self._has_an_action(row) or (row in self._sure and not self._says_total(row))
        if not (is_sure or names_a_product):
            if self._is_total(row, time):
                risk = Risk.NONE if time is None or self._adds_up(time) else Risk.FIGURE
                self._subtotal, self._is_past_the_end, self._has_had_a_total = Fraction(0), True, True
                return risk
            if not self._has_links(row) and holds_a_setting(table.sheet.rows[row], self._has_setups):
                self.rows.settings.append(row)
                return None
            if not self._has_links(row) and self._is_remark(row, time):
                return Risk.NONE if _REMARK.match(self._label(row)) else Risk.FIGURE
        is_the_sum = row == self._last_timed and len(self.rows.tasks) > 2 and time == self._sum
        if is_the_sum and row not in self._sure and not self._has_links(row):
            note = f"Row {row} was read as a task, though its time is the sum of all the others. Is it a total?"
            table.findings.note(note, Risk.FIGURE)
        if self._is_past_the_end and row > self._last_linked > 0 and not self._has_an_action(row):
            note = (
                f"Row {row} ({quoted(self._label(row))}) was read as a task, though it stands apart and has no links."
            )
            table.findings.note(note, Risk.FIGURE)
        self.rows.tasks.append(row)
        self._sum, self._subtotal = self._sum + (time or 0), self._subtotal + (time or 0)
        self._is_past_the_end = False
        return None

    def _holds_units(self, row: int) -> bool:
        cells = self._table.sheet.rows.get(row, {})
        amounts = [shown(cells.get(self._table.columns.get(name, 0))) for name in (*AMOUNTS, "recyclable_fraction")]
        given = [text for text in amounts if not is_blank(text)]
        is_unlabelled = bool(given) and (not self._has(row, "id") or plain_word(self._label(row)) in ("unit", "units"))
        return is_unlabelled and any(map(is_unit, given)) and not any(map(is_amount, given))

    def _says_total(self, row: int) -> bool:
        """Whatever else the row holds: a spreadsheet's own total row has a count in its last column."""
        words = set(plain_words(self._label(row)))
        return bool(words & _TOTALS) and words <= _TOTALS | _BESIDE_A_TOTAL

    def _is_total(self, row: int, time: Fraction | None) -> bool:
        if self._says_total(row):
            return True
        if self._has(row, "action") or self._has_links(row):
            return False
        is_sum = bool(time and len(self.rows.tasks) > 1 and self._adds_up(time))
        words = {word for cell in self._table.sheet.rows[row].values() for word in plain_words(shown(cell))}
        if self._has(row, "id") or (self._has(row, "name") and row < self._last_timed):
            return is_sum and bool(words & _TOTALS)
        return is_sum or (row > self._last_timed and self._has(row, "time") and not self._has(row, "name"))

    def _adds_up(self, time: Fraction) -> bool:
        return any(abs(time - total) <= total / 200 for total in (self._sum, self._subtotal))

    def _is_remark(self, row: int, time: Fraction | None) -> bool:
        label, is_timed = self._label(row), self._has(row, "time")
        if any(plain_word(name) in _SUMMARIES for name, _, _ in label_readings(label)) or (
            _REMARK.match(label) and not is_timed
        ):
            return True
        if any(self._has(row, name) for name in ("action", "hazardous", "required")):
            return False
        is_unlike_an_id = not self._has(row, "id") or (self._ids_are_codes and not _is_code(label))
        if not (self._is_past_the_end and row > self._last_linked):
            return is_unlike_an_id and not is_timed  # a section's title
        if time is not None:
            return self._has(row, "id") and (is_unlike_an_id or (self._has_had_a_total and self._last_linked > 0))
        is_formula = isinstance(self._table.value(row, "time"), Unreadable)
        return is_unlike_an_id or not (
            self._ids_are_codes or is_formula or self._ids[label] > 1 or row < self._last_timed
        )

    def _label(self, row: int) -> str:
        cells = self._table.sheet.rows[row]
        texts = (self._table.value(row, "id"), self._table.value(row, "name"), cells[min(cells)])
        first = next((each for each in texts if not is_blank(each)), "")
        return shown(first) if self._has(row, "id") or not is_amount(first) else ""

    def _has(self, row: int, name: str) -> bool:
        return not is_blank(self._table.value(row, name))

    def _has_an_action(self, row: int) -> bool:
        return any(KINDS.meaning(self._table.value(row, name)) for name in ("action", "kind"))

    def _has_links(self, row: int) -> bool:
        cells = self._table.sheet.rows[row]
        return self._has(row, "splits") or any(
            not (says_nothing(cell) or (is_unit(shown(cell)) and len(shown(cell)) > 1))
            for cell in map(cells.get, self._columns.links)
        )

    def _time(self, row: int) -> Fraction | None:
        """Good enough to recognise a sum. A fault in the cell is reported when its task is read."""
        with suppress(CellError):
            if amount := read_cell(self._table.value(row, "time"), lambda cell: self._amounts.read(cell, TIME, Unit())):
                return amount.value * SECONDS.get(amount.unit.time or "s", 1)
        return None


def _is_code(task: str) -> bool:
    """Like 12, B or T3.1, and not like a part's name."""
    return len(task) <= 2 or (len(task) <= 8 and " " not in task and any(map(str.isdigit, task)))


def _refuse_shifted_rows(table: Table, columns: Columns, rows: list[int]) -> None:
    """An unquoted delimiter inside a cell moves all that follows into the wrong columns.

    A list of links may run on if it is the last column, and no other holds a list.
    """
    sheet = table.sheet
    widths = {row: sheet.widths[row] for row in rows if row in sheet.widths}
    usual = Counter(widths.values()).most_common(1)
    expected = sheet.widths.get(table.header) or max(columns.meanings)
    may_run_on = list(columns.links) == [expected] and "keep_apart" not in table.columns
    for row, width in widths.items():
        if may_run_on and all(column in sheet.rows[row] for column in range(expected, width + 1)):
            continue
        if width > expected and (width != usual[0][0] or (table.header and max(sheet.rows[row]) > expected)):
            detail = (
                f"The row has {width} cells, and the header {expected}. Quote any that holds a {sheet.delimiter!r}."
            )
            table.refuse(row, None, detail, FaultCode.MALFORMED)
