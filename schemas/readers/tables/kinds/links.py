"""Precedence links, wherever they stand: in columns of the task table, in a list of pairs, or in a matrix."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from schemas.common.errors import FaultCode, Spot
from schemas.common.limits import MAX_LINKS
from schemas.common.words import quoted, task_label
from schemas.readers.findings import Findings, Risk
from schemas.readers.tables.cells.grid import CellError, Unreadable, Value, shown
from schemas.readers.tables.cells.id_lists import AND, OR, IdLists
from schemas.readers.tables.cells.table import Table
from schemas.readers.tables.cells.values import says_nothing, yes_or_no

_TOTAL = re.compile(r"(?i)total|sum|count|toplam|\u03a3")


class Origin(NamedTuple):
    table: Table
    row: int
    column: int

    def spot(self) -> Spot:
        return self.table.spot(self.row, self.column)


class Links:
    """The links read so far. Each remembers its cell, so that a loop can be traced to it."""

    def __init__(self, names: Mapping[str, str | None], other_ids: Mapping[str, str], findings: Findings) -> None:
        self.names, self.lists, self.findings = names, IdLists(names, other_ids), findings
        self.after_all: defaultdict[str, dict[str, Origin]] = defaultdict(dict)
        self.after_any: dict[str, dict[str, Origin]] = {}
        self.count = 0
        self.has_an_order = False  # the caller has set one, so the file need not have links

    def label(self, task: str) -> str:
        return task_label(task[:200], self.names.get(task))

    def read_cell(self, origin: Origin, task: str, field: str) -> frozenset[str]:
        """Adds the links between the task and those in the cell, and returns the latter."""
        read = origin.table.read_at(origin.row, origin.column, partial(self._add_cell, origin, task, field))
        return frozenset(read or ())

    def _add_cell(self, origin: Origin, task: str, field: str, value: Value) -> list[str]:
        if field == "after_all" and self.lists.known(value) is None and _is_a_plain_choice(value, self.lists):
            field = "after_any"
        others = self.lists.read(value, self.findings, OR if field == "after_any" else AND)
        self.add(origin, task, field, others)
        return others

    def add(self, origin: Origin, task: str, field: str, others: Sequence[str]) -> None:
        self.count += len(others)
        if self.count > 2 * MAX_LINKS:  # each may be given from both ends
            self.findings.refuse(
                origin.spot(), f"There are more than {MAX_LINKS:,} precedence links.", FaultCode.TOO_LARGE
            )
            self.findings.stop_at_faults()
        if field == "after_any" and others:
            earlier = self.after_any.setdefault(task, {})
            first = next(iter(earlier.values()), origin)
            if earlier and set(others) != set(earlier) and (first.row, first.table) != (origin.row, origin.table):
                raise CellError(
                    f"Row {first.row} gives task {self.label(task)} another choice of predecessors.",
                    FaultCode.INCONSISTENT,
                )
            if earlier and len(others) > 1 and set(others) != set(earlier):
                raise CellError("A task may have only one choice of predecessors.", FaultCode.INCONSISTENT)
            earlier |= dict.fromkeys(others, first)
        for other in others if field != "after_any" else ():
            if field == "successors" and other not in self.names:
                raise CellError(f"Unknown task {quoted(other)}: no task has this id.", FaultCode.UNKNOWN_TASK)
            later, before = (other, task) if field == "successors" else (task, other)
            self.after_all[later].setdefault(before, origin)

    def add_sequence(self, steps: Iterable[Sequence[tuple[str, Origin]]]) -> None:
        """Each step's tasks come after those of the step before."""
        for earlier, later in pairwise(steps):
            for task, origin in later:
                self.add(origin, task, "after_all", [other for other, _ in earlier if other != task])

    def clear(self) -> None:
        self.after_all, self.after_any, self.count = defaultdict(dict), {}, 0

    def read_matrix(self, table: Table, rows: Mapping[int, str], columns: Mapping[int, str], field: str | None) -> None:
        """`field` is what a row's marks are to its task. Without it, that is inferred and noted."""
        marks = [
            (Origin(table, row, column), task, columns[column])
            for row, task in rows.items()
            for column, value in table.sheet.rows[row].items()
            if column in columns and task != columns[column] and _is_marked(table, row, column, value)
        ]
        _refuse_marks_of_unknown_tasks(table, rows, columns)
        if marks and not field:
            place = {task: place for place, task in enumerate(self.names)}
            field = "after_all" if all(place[task] > place[other] for _, task, other in marks) else "successors"
            _, task, other = marks[0]
            first, second = map(self.label, (other, task) if field == "after_all" else (task, other))
            where = f"on the sheet {quoted(table.sheet.name)} " if table.sheet.name else ""
            note = (
                f"The matrix {where}does not say which way it runs. It was read so that {first} comes before {second}."
            )
            self.findings.note(note, Risk.RULE)
        for origin, task, other in marks:
            self.add(origin, task, field or "", [other])


def _is_a_plain_choice(value: Value, lists: IdLists) -> bool:
    """Like "5 or 6". With commas too, it would be unclear what the choice is among."""
    options = re.split(rf"\s(?i:{OR})\s", shown(value))
    return len(options) > 1 and all(lists.task(option.strip()) for option in options)


def _refuse_marks_of_unknown_tasks(table: Table, rows: Mapping[int, str], columns: Mapping[int, str]) -> None:
    """In a row or column whose label is mistyped. One of totals holds counts, and is named so."""
    span, longest = range(min(columns), max(columns) + 2), max(map(len, columns.values()))
    for number, cells in table.sheet.rows.items():
        for column in span if number > table.header else ():
            label = table.headings.get(column) if number in rows else cells.get(min(cells))
            is_stray = (number in rows) != (column in columns) and column not in table.columns.values()
            is_like_an_id = is_stray and len(shown(label)) <= longest + 2 and not _TOTAL.search(shown(label))
            if is_like_an_id and yes_or_no(cells.get(column, "")):
                detail = f"This marks a link, but {quoted(shown(label))} is no task."
                table.refuse_at(number, column, detail, FaultCode.UNKNOWN_TASK)


def _is_marked(table: Table, row: int, column: int, value: Value) -> bool:
    if (is_marked := yes_or_no(value)) is None and not says_nothing(value):
        detail = f"{quoted(shown(value))} is no mark of a link. Use 1 or x, and leave the other cells empty or 0."
        table.refuse_at(row, column, value.cause if isinstance(value, Unreadable) else detail, FaultCode.WRONG_TYPE)
    return bool(is_marked)
