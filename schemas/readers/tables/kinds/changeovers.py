"""The changeovers between the tasks' setups, from the sheets that hold them."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from schemas.common.errors import FaultCode, Spot
from schemas.common.words import listed, quoted
from schemas.readers.findings import Findings, Risk
from schemas.readers.tables.cells.amounts import AmountReader
from schemas.readers.tables.cells.grid import Sheet, Value, shown
from schemas.readers.tables.cells.table import Table
from schemas.readers.tables.headings.mapping import ColumnMapping, how_to_map
from schemas.readers.tables.headings.meanings import CHANGEOVERS, IGNORE
from schemas.readers.tables.kinds.tasks import TaskTable
from schemas.readers.tables.lists.changeover_sheets import Block, Entry, blocks_on, is_named_for_changeovers, labels_in
from schemas.readers.tables.lists.settings import read_figure
from schemas.wire.raw import Object

_FORMS = "It needs the columns From, To and Time, or a matrix with the setups along the top and down the side."


class _Found(NamedTuple):
    sheet: Sheet
    blocks: list[Block]


class ChangeoverSheets:
    """Where no task has a setup, the labels may be the tasks' ids, and each task then gets its id as its setup."""

    def __init__(self, sheets: Sequence[Sheet], tasks: TaskTable, mapping: ColumnMapping, findings: Findings) -> None:
        self._findings, self._mapping, self._found = findings, mapping, list[_Found]()
        self._are_ids = not tasks.setups
        self._known = {task.casefold(): task for task in tasks.links.names} if self._are_ids else tasks.setups
        self._ids = {task.casefold() for task in tasks.links.names}
        self.sheets = [sheet for sheet in sheets if self._take(sheet)]  # those that need no other accounting

    def _take(self, sheet: Sheet) -> bool:
        is_asked_for = sheet.is_of_changeovers or bool(self._mapping.take_sheet(sheet.name))
        subject = f"The sheet {quoted(sheet.name or '')}"
        is_named = is_named_for_changeovers(sheet, self._mapping)
        if not is_named and (is_asked_for or sheet.is_hidden or self._are_ids):
            return False
        blocks = blocks_on(sheet, self._mapping)
        labels = {label.text.casefold() for label in labels_in(blocks)}
        if not is_named:
            if not labels or not labels <= self._known.keys() or labels <= self._ids:
                return False
            remedy = f"If it holds something else, use {how_to_map(sheet.name or '', IGNORE)}."
            self._findings.note(f"{subject} was taken for changeovers. {remedy}", Risk.FIGURE)
        elif not blocks:
            if is_asked_for:
                detail = f"No table of changeovers was found. {_FORMS}"
                self._findings.refuse(Spot(sheet.name), detail, FaultCode.MISSING_COLUMN)
            elif not self._are_ids:
                self._findings.note(f"{subject} was not read as changeovers. {_FORMS}", Risk.RULE)
            return is_asked_for
        elif labels and labels.isdisjoint(self._known) and not is_asked_for:
            remedy = f"If a column holds those labels, use {how_to_map('HEADING', 'setup')}."
            self._findings.note(f"{subject} was not read, since no task has a setup that it names. {remedy}", Risk.RULE)
            return True
        self._found.append(_Found(sheet, blocks))
        return True

    def add_to(self, instance: Object, reader: AmountReader, has_a_usual_time: bool) -> None:
        """Call it once the tasks and the settings have settled the unit of time."""
        for sheet, blocks in self._found:
            cells = (sheet.rows[entry.row][entry.column] for block in blocks for entry in block.entries)
            own = reader.beside(shown(cell) for cell in cells if isinstance(cell, str))
            for block in blocks:
                self._read_block(Table(sheet, block.header, {}, self._findings), block, own, instance)
        if self._are_ids and any(block.entries for _, blocks in self._found for block in blocks):
            self._findings.note(
                "The changeovers are between tasks, so each task was given its id as its setup.", Risk.FIGURE
            )
            for task in instance["tasks"]:
                task["setup"] = task["id"]
        elif not has_a_usual_time:
            self._note_a_missing_way_back(instance.get(CHANGEOVERS, {}))

    def _read_block(self, table: Table, block: Block, reader: AmountReader, instance: Object) -> None:
        for label in labels_in([block]):
            if not label.text:
                table.refuse_at(label.row, label.column, "The cell must not be empty.", FaultCode.MISSING)
            elif self._are_ids and label.text.casefold() not in self._known:
                detail = f"No task has the setup or the id {quoted(label.text)}."
                table.refuse_at(label.row, label.column, detail, FaultCode.UNKNOWN_TASK)
        for entry in block.entries:
            earlier, later = (self._known.get(each.text.casefold(), each.text) for each in (entry.earlier, entry.later))
            time = table.read_at(entry.row, entry.column, partial(_time, entry, reader))
            if time is None:
                continue
            if instance.setdefault(entry.field, {}).setdefault(earlier, {}).setdefault(later, time) != time:
                detail = f"The change from {quoted(earlier)} to {quoted(later)} has another time already."
                table.refuse_at(entry.row, entry.column, detail, FaultCode.DUPLICATE)
            self._findings.origins["instance", entry.field, earlier, later] = partial(
                table.spot, entry.row, entry.column
            )
        name = quoted(table.sheet.name or "")
        for field in dict.fromkeys(entry.field for entry in block.entries):
            self._findings.note(f"The {field.replace('_', ' ')} were read from {name}.")
        if block.unread_rows:
            rows = listed(map(str, block.unread_rows))
            self._findings.note(f"In {name}, these rows are in no table, and were not read: {rows}.", Risk.RULE)
        if block.unread:
            self._findings.note(
                f"In {name}, these columns were not read: {listed(map(table.title, block.unread))}.", Risk.FIGURE
            )

    def _note_a_missing_way_back(self, times: Object) -> None:
        """People often fill in half of a matrix, and mean it both ways."""
        pairs = ((earlier, later) for earlier, row in times.items() for later, time in row.items() if time)
        if lone := next(((earlier, later) for earlier, later in pairs if earlier not in times.get(later, ())), None):
            earlier, later = map(quoted, lone)
            note = f"There is a changeover from {earlier} to {later}, and none from {later} to {earlier}."
            self._findings.note(
                f"{note} A pair that is not given takes the changeover time, which is 0 by default.", Risk.FIGURE
            )


def _time(entry: Entry, reader: AmountReader, cell: Value) -> float | None:
    return read_figure("changeover_time", cell, entry.unit, reader)
